"""Policies joined by `+`."""

from itertools import permutations

import numpy as np
import pytest

import abm
from abm.scenario.changes import replacements
from abm.scenario.dates import MONTHS, steps_between

MANAUS = abm.Scenario.load("manaus")


@pytest.fixture
def policy(tmp_path):
    def written(text):
        path = tmp_path / f"p{len(list(tmp_path.iterdir()))}.toml"
        path.write_text(text)
        return str(path)

    return written


def closure(name, start, end):
    return f'[closed_season]\nspecies = ["{name}"]\nstart = "{start}"\nend = "{end}"'


def unnamed(scenario):
    return scenario.model_copy(update={"policy": ""})


@pytest.mark.parametrize("seed", range(6))
def test_closures_of_different_species_all_hold_in_any_order(policy, seed):
    rng = np.random.default_rng(seed)
    names = rng.choice(list(MANAUS.species), 2, replace=False)
    days = {name: [f"1 {month}" for month in rng.choice(MONTHS, 2, False)] for name in names}
    parts = [policy(closure(name, *days[name])) for name in names] + ["defeso"] * (seed % 2)
    rest = steps_between("15 Nov", "15 Mar") if seed % 2 else [False] * 48
    joined = [MANAUS.with_policy("+".join(order)) for order in permutations(parts)]
    assert len(set(map(unnamed, joined))) == 1
    for name in MANAUS.species:
        closed = steps_between(*days[name]) if name in days else rest
        assert joined[0].closed_season.steps_of(name) == closed
    assert not any(each.trail.replaced for each in joined)


def test_the_later_dates_of_one_species_win_and_the_earlier_are_named(policy):
    own = policy(closure("Tambaqui", "1 May", "30 Jun"))
    joined = MANAUS.with_policy(f"defeso-amazonas+{own}")
    assert joined.closed_season.steps_of("tambaqui") == steps_between("1 May", "30 Jun")
    assert joined.closed_season.steps_of("pacu") == steps_between("15 Nov", "15 Mar")
    assert 'tambaqui = ["1 Oct", "31 Mar"]' in str(*replacements(joined))


@pytest.mark.parametrize("again", ["current+defeso", "defeso+current", "current+closed-season"])
def test_the_same_law_again_changes_nothing(again):
    today = MANAUS.with_policy("defeso").with_settings({"subsidy.money": 5000})
    assert unnamed(joined := today.with_policy(again)) == unnamed(today)
    assert not replacements(joined)


def test_a_later_rule_keeps_the_amounts_that_it_does_not_name(policy):
    quota, tradable = (
        policy("[individual_quota]\nkg = 900"),
        policy("[individual_quota]\ntradable = true"),
    )
    kept = MANAUS.with_policy(f"{quota}+{tradable}").individual_quota
    assert (kept.kg, kept.tradable) == (900, True)
    replaced = MANAUS.with_policy(f"{quota}+individual-quota")
    assert (replaced.individual_quota.kg, replaced.individual_quota.share) == (None, 0.75)
    assert "individual_quota.kg = 900" in str(*replacements(replaced))


def test_a_replaced_ban_and_replaced_patrols_are_named(policy):
    first = policy('[ban]\nspecies = ["pacu"]\n[patrols]\ncount = 7')
    second = policy('[ban]\nspecies = ["tambaqui"]\n[patrols]\ncount = 3')
    (warning,) = abm.run(MANAUS.with_policy(f"{first}+{second}"), 1).warnings[:1]
    assert 'ban.species = ["pacu"]; patrols.count = 7' in warning


def test_pirarucu_is_closed_all_year_in_amazonas():
    fishery = abm.Scenario.model_validate(
        {"economy": {"price": 1, "cost_per_day": 1},
         "species": {"Pirarucu": {"growth_rate": 0.3, "capacity": 1e4, "catchability": 1e-4}}}
    )  # fmt: skip
    assert all(fishery.with_policy("defeso-amazonas").closed_season.steps_of("Pirarucu"))


def test_a_species_that_its_own_dates_reopen_is_named(policy):
    short, long = (
        policy(closure("tambaqui", *days)) for days in (("1 Jun", "30 Jun"), ("1 Oct", "31 Mar"))
    )
    for joined in (f"defeso+{short}", f"{short}+defeso"):
        assert "the rest are closed: tambaqui" in str(*replacements(MANAUS.with_policy(joined)))
    assert not replacements(MANAUS.with_policy(f"defeso+{long}"))


def test_an_amount_that_nobody_named_is_not_said_to_be_replaced(policy):
    paid = policy("[subsidy]\nmoney = 100")
    assert not replacements(abm.Scenario.load("gordon", f"defeso+{paid}"))
