"""Amounts in money, landing checks, the discount on illegal fish, and claimants with no boat."""

import numpy as np
import pandas as pd
import pytest

import abm

ASHORE = {"patrols.count": 0}
EVERYTHING = {
    "patrols.fine_money": 70, "patrols.fine_per_kg": 2, "economy.illegal_discount": 0.1,
    "subsidy.money": 100, "claims.accepted": 0.9, "economy.price_flexibility": 0.4,
}  # fmt: skip


def run(policy, changes=None, years=10, seed=1, **arguments):
    return abm.run(abm.Scenario.load("araguari", policy, changes), years, seed, **arguments)


def means(policy, changes=None, years=20):
    return pd.DataFrame([run(policy, changes, years, seed).scores for seed in range(16)]).mean()


def poached(policy, changes=None):
    scores = means(policy, changes, 10)
    return scores["illegal_share"] * scores["catch"]


def test_money_gives_what_the_same_multiples_of_income_give():
    policy = "defeso+landing-checks+community-agreement"
    incomes = {"patrols.fine": 0.5, "patrols.cost": 2, "subsidy.amount": 0.25}
    money = {"patrols.fine_money": 1685, "patrols.cost_money": 6740, "subsidy.money": 842.5}
    first, second = run(policy, incomes), run(policy, money | {"landing_checks.cost_money": 6.74})
    pd.testing.assert_frame_equal(first.annual, second.annual, rtol=1e-12)


def test_a_fine_is_so_much_an_offence_and_so_much_a_kg():
    law = {"patrols.fine_money": 700, "patrols.fine_per_kg": 20, "patrols.fines_collected": 0.25}
    model = abm.FisheryModel("araguari", rng=1, policy="ban", settings=law)
    due = 0.0
    for _ in range(44):
        model.step()
        due += sum(700 + 20 * f.catch for f in model.fishers if f.illegal and f.inspected)
    assert model.result().monthly["fines"].sum() == pytest.approx(0.25 * due)
    assert due > 0


def test_patrols_and_checks_cost_what_they_are_said_to():
    costs = {"patrols.cost_money": 50_000, "landing_checks.cost_money": 10}
    result = run("ban+landing-checks", costs)
    years = result.annual
    np.testing.assert_allclose(years["patrol_cost"], 2 * 50_000)
    np.testing.assert_allclose(years["landing_check_cost"], 10 * 0.2 * 48 * years["fishers"])
    assert result.scores["public_cost"] == pytest.approx(1e5 + years["landing_check_cost"].mean())


@pytest.mark.parametrize(
    "policy", ["ban", "closed-season", "total-quota", "individual-quota", "effort-cap", "licences"]
)
def test_landing_checks_work_with_no_patrol(policy):
    none, few, many = (
        poached(policy, ASHORE | {"landing_checks.share": share}) for share in (0, 0.1, 0.6)
    )
    assert many < few < none
    assert many < 0.3 * none


def test_checks_reach_their_share_of_landings_and_fishers_learn_it():
    model = abm.FisheryModel("araguari", rng=1, policy="ban+landing-checks", settings=ASHORE)
    assert model.fishers.agg("risk", np.mean) == pytest.approx(0.05)
    for _ in range(48 * 4):
        model.step()
    assert model.fishers.agg("risk", np.mean) == pytest.approx(0.2, abs=0.04)
    years = model.result().annual.sum()
    assert years["landings_checked"] / years["trips"] == pytest.approx(0.2, abs=0.035)
    assert (years["seized_on_river"], years["inspections"], years["patrol_cost"]) == (0, 0, 0)


def test_seizures_are_reported_by_where_they_were_made():
    both, river = run("ban+landing-checks").annual, run("ban").annual
    np.testing.assert_allclose(both["seized_on_river"] + both["seized_at_landing"], both["seized"])
    assert both[["seized_on_river", "seized_at_landing"]].sum().min() > 0
    assert river["seized_on_river"].equals(river["seized"])


def test_a_check_cannot_tell_where_a_fish_was_caught():
    alone, checked = run("reserve"), run("reserve+landing-checks")
    pd.testing.assert_frame_equal(alone.annual, checked.annual)
    assert "nothing to find" in " ".join(checked.warnings)
    slack = run("reserve+licences+landing-checks", {"licences.share": 20}).annual.sum()
    assert slack["seized_at_landing"] == 0 < min(slack["landings_checked"], slack["illegal_catch"])


def test_illegal_fish_sells_for_less_and_so_less_is_caught():
    years = run("closed-season", {"economy.illegal_discount": 0.1}).annual
    sold = years["reported_catch"] + 0.9 * (years["illegal_catch"] - years["seized"])
    np.testing.assert_allclose(years["revenue"], 12 * sold)
    kept = [poached("ban", {"economy.illegal_discount": share}) for share in (0, 0.2, 0.4, 1)]
    assert kept == sorted(kept, reverse=True)
    assert kept[-1] == 0


def test_a_fine_for_each_kg_deters():
    assert poached("ban", {"patrols.fine_per_kg": 100}) < 0.8 * poached("ban")


@pytest.mark.parametrize("start", ["1 Jan", "8 Aug"])
def test_the_fishers_money_balances_under_every_new_rule(start):
    changes = EVERYTHING | {"fishing_year_start": start, "fishers.turnover": 0}
    policy = "defeso+tradable-quota+landing-checks+community-agreement"
    model = abm.FisheryModel("araguari", rng=2, policy=policy, settings=changes)
    before = model.fishers.agg("wealth", sum)
    for _ in range(48 * 3):
        model.step()
    gained = model.fishers.agg("wealth", sum) - before
    assert gained == pytest.approx(3 * model.result().scores["income"], rel=1e-9)
    assert model.result().scores["seized_at_landing"] > 0


@pytest.mark.parametrize("spin_up", [0, 20])
def test_both_engines_agree_under_every_new_rule(spin_up):
    changes = EVERYTHING | {"fishing_year_start": "15 May", "spin_up_years": spin_up}
    policy = "defeso+tradable-quota+harvest-rule+landing-checks+community-agreement+reserve"
    fast, slow = (run(policy, changes, 4, engine=engine) for engine in ("compiled", "agents"))
    for name in ("annual", "monthly", "logbook", "interviews"):
        pd.testing.assert_frame_equal(getattr(fast, name), getattr(slow, name), check_exact=True)


def test_claimants_cost_the_state_and_catch_nothing():
    easy = {"claims.accepted": 1, "claims.cost": 0, "subsidy.money": 1000, "compliance.full": True}
    paid, unpaid = run("defeso", easy), run("closed-season", {"compliance.full": True})
    years = paid.annual
    np.testing.assert_allclose(years["claimants"] + years["fishers"], 60)
    np.testing.assert_allclose(years["claimant_subsidy"], 1000 * years["claimants"])
    assert paid.scores["public_cost"] == pytest.approx(60_000)
    # A payment that everyone gets, boat or no boat, is no reason to fish.
    np.testing.assert_allclose(years["catch"], unpaid.annual["catch"], rtol=1e-9)


def test_the_harder_it_is_to_claim_with_no_boat_the_more_buy_one():
    fleets = [
        means("defeso", {"claims.accepted": share, "fishers.pool": 5})["fishers"]
        for share in (1, 0.9, 0.5)
    ]
    assert fleets == sorted(fleets)
    assert fleets[-1] > 2 * fleets[0]


def test_with_such_claims_the_pools_ceiling_no_longer_sets_the_result():
    def drawn_in(pool, accepted):
        changes = {"fishers.pool": pool, "claims.accepted": accepted}
        return means("defeso", changes)["fishers"] / means("closed-season", changes)["fishers"]

    assert drawn_in(8, 0) > 2 * drawn_in(3, 0)
    assert drawn_in(8, 1) == pytest.approx(drawn_in(3, 1), rel=0.15)
    assert "ceiling" in " ".join(run("defeso", years=30).warnings)
    assert not run("defeso", {"claims.accepted": 1}, 30).warnings
