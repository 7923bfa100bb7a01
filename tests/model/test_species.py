"""Several species: their balances, their limits as one stock, and the rules that name them."""

import re

import numpy as np
import pandas as pd
import pytest

import abm
from abm.scenario.files import dumps

ARAGUARI = abm.Scenario.load("araguari")
OBEYED = {"compliance.full": True}
PACU_CLOSED = {"closed_season.species": ["pacu"]}
PARTS = ["reported_catch", "illegal_catch", "subsistence_catch", "discarded"]


def split(tmp_path, fishery=ARAGUARI, **species):
    """A fishery with its stock as these species, each of an equal part of the capacity."""
    tables = fishery.model_dump(exclude_none=True)
    stock = tables.pop("stock") | {"capacity": fishery.stock.capacity / len(species)}
    tables["species"] = {name: stock | own for name, own in species.items()}
    (tmp_path / "split.toml").write_text(dumps(tables, 3), encoding="utf-8")
    return abm.Scenario.load(tmp_path / "split.toml")


@pytest.fixture
def pair(tmp_path):
    return split(tmp_path, pacu={"bycatch": 0.2}, jaraqui={"bycatch": 0.2, "price": 11.0})


def means(fishery, species=None, runs=12, years=20):
    results = [abm.run(fishery, years, seed) for seed in range(runs)]
    return pd.DataFrame([(r.species[species] if species else r).scores for r in results]).mean()


@pytest.mark.parametrize(
    "policy",
    ["open-access", "defeso-amazonas+landing-checks", "total-quota", "tradable-quota+reserve"],
)
def test_fish_and_money_balance_for_each_species(policy):
    fishery = abm.Scenario.load("manaus", policy, {"spin_up_years": 3})
    result, kept = abm.run(fishery, 3), 1 - fishery.economy.illegal_discount
    for name, own in result.species.items():
        rows = own.monthly
        closing = rows["biomass"] + rows["growth"] - rows["catch"]
        np.testing.assert_allclose(rows["biomass"][1:], closing[:-1], rtol=1e-11)
        np.testing.assert_allclose(rows["catch"], rows[PARTS].sum(axis=1), rtol=1e-10)
        sold = rows["reported_catch"] + kept * (rows["illegal_catch"] - rows["seized"])
        np.testing.assert_allclose(rows["revenue"], fishery.species[name].price * sold, atol=1e-4)
    for column in ("biomass", "catch", "revenue", "seized", *PARTS):
        whole = sum(own.monthly[column] for own in result.species.values())
        np.testing.assert_allclose(result.monthly[column], whole, rtol=1e-11)


@pytest.mark.parametrize("rules", [PACU_CLOSED, {"individual_quota.share": 0.6}])
def test_the_fishers_gain_what_the_books_say(pair, rules):
    easy = {"compliance.moral_cost": 0.002, "patrols.fine": 0.02, "economy.illegal_discount": 0.2}
    model = abm.FisheryModel(pair.with_settings(rules | easy), rng=2)
    fleet = list(model.fishers)
    before = sum(fisher.wealth for fisher in fleet)
    for _ in range(48):
        model.step()
    year = model.result().annual.iloc[0]
    assert year["fines"] > 0
    gained = sum(fisher.wealth for fisher in fleet) - before
    assert gained == pytest.approx(year["profit"] - year["fines"])


@pytest.mark.parametrize("bycatch", [0.1, 1.0])
@pytest.mark.parametrize("policy", ["open-access", "closed-season", "total-quota"])
def test_two_like_halves_behave_as_one(tmp_path, policy, bycatch):
    one, half = ARAGUARI.with_policy(policy), {"bycatch": bycatch}
    two, one = means(split(tmp_path, one, a=half, b=half)), means(one)
    for score in ("mean_biomass", "catch", "effort"):
        assert two[score] == pytest.approx(one[score], rel=0.05)


def test_with_nothing_shared_each_species_follows_its_own_run(tmp_path):
    """The fleet is closed, or entrants would carry one species' fortunes to the other."""
    still = {"fishers.turnover": 0.0, "fishers.pool": 1.0, "fishers.subsistence_share": 0.0}
    fishery = ARAGUARI.with_settings(still | {"fishers.per_agent": 0.1})
    rates = {"slow": 0.35, "quick": 1.0}
    both = split(
        tmp_path, fishery, **{n: {"growth_rate": r, "bycatch": 0.0} for n, r in rates.items()}
    )
    both = both.with_settings({"targeting.switching": 0.0})
    for name, rate in rates.items():
        half = {
            "stock.growth_rate": rate,
            "stock.capacity": fishery.stock.capacity / 2,
            "stock.catchability": 2 * fishery.stock.catchability,
            "fishers.count": fishery.fishers.count // 2,
        }
        alone, together = means(fishery.with_settings(half), runs=8), means(both, name, runs=8)
        for score in ("mean_biomass", "catch"):
            assert together[score] == pytest.approx(alone[score], rel=0.05)


@pytest.mark.parametrize("policy", ["defeso-amazonas+landing-checks", "tradable-quota+reserve"])
def test_both_engines_give_identical_numbers(policy):
    class Asked(abm.Fisher):
        def step(self):
            super().step()

    fishery = abm.Scenario.load("manaus", policy, {"fishers.per_agent": 250, "spin_up_years": 2})
    usual = abm.run(fishery, 2)
    for other in (abm.run(fishery, 2, engine="agents"), abm.run(fishery, 2, fisher_class=Asked)):
        for name, own in usual.species.items():
            pd.testing.assert_frame_equal(
                own.monthly, other.species[name].monthly, check_exact=True
            )


def test_the_fleet_turns_from_a_closed_species_only_if_it_can_switch(pair):
    def january(fishery):
        runs = (abm.run(fishery, 1, seed).species["jaraqui"].monthly for seed in range(8))
        return sum(months["effort"][0] for months in runs)

    for switching, low, high in ((0.5, 1.4, 2.6), (0.0, 0.9, 1.1)):
        free = pair.with_settings(OBEYED | {"targeting.switching": switching})
        cheap = free.with_settings({"species.pacu.bycatch": 0.0, "species.jaraqui.bycatch": 0.0})
        assert low < january(cheap.with_settings(PACU_CLOSED)) / january(cheap) < high


def test_protected_fish_are_thrown_back_or_sold_and_found(pair):
    banned = pair.with_settings({"ban.species": ["pacu"], "species.pacu.discard_mortality": 0.3})
    obeyed = abm.run(banned.with_settings(OBEYED), 5).species["pacu"].annual.sum()
    assert obeyed[["reported_catch", "illegal_catch", "effort"]].sum() == 0
    assert obeyed["discarded"] / (obeyed["discarded"] + obeyed["released"]) == pytest.approx(0.3)
    # Nobody fishes for pacu at this price, so all that is seized was taken beside jaraqui.
    lax = {"species.pacu.price": 4.0, "compliance.moral_cost": 0.001, "patrols.fine": 0.001}
    for watch in ({"patrols.count": 2}, {"patrols.count": 0, "landing_checks.share": 0.2}):
        species = abm.run(banned.with_settings(lax | watch), 5).species
        pacu = species["pacu"].annual.sum()
        assert 0 < pacu["seized"] < pacu["illegal_catch"]
        assert pacu["effort"] < 0.01 * species["jaraqui"].annual["effort"].sum()


def test_a_quota_that_runs_out_can_choke_the_other_species(pair):
    quota = pair.with_settings(OBEYED | {"total_quota.species": ["pacu"], "total_quota.kg": 500.0})
    free, choked = (
        abm.run(quota.with_settings({"total_quota.choke": c}), 3) for c in (False, True)
    )
    for result in (free, choked):
        assert result.species["pacu"].annual["reported_catch"].between(495, 500 + 1e-6).all()
    landed = [r.species["jaraqui"].annual["reported_catch"].sum() for r in (free, choked)]
    assert landed[1] < 0.3 * landed[0]
    assert free.scores["discarded"] > 0 == choked.scores["discarded"]


def test_a_harvest_rule_sets_a_quota_only_for_its_species(pair):
    result = abm.run(pair.with_settings({"harvest_rule.species": "PACU"}), 5)
    assert result.species["pacu"].annual["quota"].min() > 0
    assert result.species["jaraqui"].annual["quota"].max() == 0


def test_the_listed_species_close_on_their_own_dates():
    result = abm.run(abm.Scenario.load("manaus", "defeso-amazonas", OBEYED), 1)
    shut = {
        name: list(own.monthly["month"][own.monthly["reported_catch"] == 0])
        for name, own in result.species.items()
    }
    assert (shut["jaraqui"], shut["pacu"]) == ([], [1, 2, 12])
    assert shut["tambaqui"] == [1, 2, 3, 10, 11, 12]


def test_a_laws_list_closes_the_whole_of_a_pooled_stock_and_says_so():
    listed, whole = (abm.run(ARAGUARI.with_policy(p), 3) for p in ("defeso-amazonas", "defeso"))
    assert listed.scores == whole.scores
    assert "one pooled stock" in " ".join(listed.warnings)


@pytest.mark.parametrize("setting", ["ban.species=tambaki", "species.tambaki.price=3"])
def test_an_unknown_species_gets_one_line_with_the_nearest(cli, setting):
    outcome = cli("run", "manaus", "--set", setting)
    assert (outcome.code, outcome.stderr.count("\n")) == (2, 1)
    assert "nearest is 'tambaqui'" in outcome.stderr


def test_a_healthy_total_does_not_hide_a_collapse(tmp_path):
    rare = {"growth_rate": 0.1, "capacity": 1000.0, "bycatch": 1.0}
    fishery = split(tmp_path, common={"bycatch": 1.0, "capacity": 6e4}, rare=rare)
    comparison = abm.compare(fishery, ["effort-cap", "open-access"], replicates=6)
    assert comparison.estimate("effort-cap", "biomass_ratio").mean > 1
    assert comparison.estimate("effort-cap", "p50", species="RARE").mean < 0.2
    decision = comparison.to_dict()["decision"]
    assert (decision["risk"]["effort-cap"], decision["weakest"]["effort-cap"]) == (1, "rare")
    page = comparison.report(tmp_path / "out").read_text("utf-8")
    assert "weakest species is rare" in re.sub("<[^>]+>", "", page)


def test_a_batch_keeps_each_species_as_a_run_gives_it(tmp_path):
    fishery = split(tmp_path, **{"=pacu": {}, "NA": {"price": 9.0}})
    (tmp_path / "e.toml").write_text(
        'fishery = "split.toml"\npolicies = ["open-access", "total-quota"]\nreplicates = 2\n'
        "years = 3\n[grid]\n'species.NA.price' = [8.0, 9.0]"
    )
    batch = abm.run_batch(tmp_path / "e.toml", tmp_path / "out")
    last = batch.results.iloc[-1]
    alone = abm.run(fishery.with_policy("total-quota"), 3, int(last["seed"])).species
    scores = batch.species[batch.species["run"] == last["run"]].set_index("species")
    years = batch.species_annual[batch.species_annual["run"] == last["run"]]
    for name, own in alone.items():
        assert scores.loc[name, list(own.scores)].to_dict() == own.scores
        assert list(years["catch"][years["species"] == name]) == list(own.annual["catch"])
    assert ",=" not in (tmp_path / "out" / "species.csv").read_text()
    assert "=pacu" in batch.report().read_text("utf-8")
