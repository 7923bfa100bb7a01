"""Leased quota, harvest rules, community agreements, and change over time."""

import numpy as np
import pandas as pd
import pytest

import abm
from abm.kernel.compiler import compiled
from abm.kernel.records import layout
from abm.model.engine import Prepared
from abm.model.packing import pack
from abm.model.schedule import run_steps
from abm.model.world import create_world
from abm.rules.governance import management
from abm.rules.ledger import SpeciesYear

OBEYED = {"compliance.full": True}


def run(policy=None, changes=None, years=30, seed=1, fishery="araguari", **arguments):
    return abm.run(abm.Scenario.load(fishery, policy, changes), years, seed, **arguments)


def mean(score, policy, changes=None):
    return np.mean([run(policy, changes, seed=seed).scores[score] for seed in range(24)])


def test_leasing_conserves_quota_and_money_and_moves_quota_to_the_efficient():
    model = abm.FisheryModel(
        "araguari", rng=1, policy="tradable-quota", settings={"fishers.turnover": 0}
    )
    before = model.fishers.agg("wealth", sum)
    for _ in range(48 * 6):
        model.step()
    result = model.result()
    assert result.annual["lease_price"].iloc[-1] > 0
    assert model.fishers.agg("quota", sum) == pytest.approx(0.75 * result.truth.msy, rel=1e-12)
    earned = (result.annual["profit"] - result.annual["fines"]).sum()
    assert model.fishers.agg("wealth", sum) - before == pytest.approx(earned, rel=1e-9)
    efficiency = [f.skill / (f.running_cost + f.outside_income) for f in model.fishers]
    assert np.corrcoef(efficiency, model.fishers.get("quota"))[0, 1] > 0.6


def test_the_lease_price_among_like_fishers_is_the_rent_of_a_kg():
    result = run("tradable-quota", OBEYED | {"economy.fatigue": 0.01}, fishery="gordon")
    late = result.annual.iloc[-1]
    rent = 12 - 20 / (7.012e-5 * late["biomass"])
    assert late["lease_price"] == pytest.approx(rent, rel=0.06)


def test_leasing_raises_profit_and_inequality():
    for score in ("profit", "gini"):
        assert mean(score, "tradable-quota") > 1.03 * mean(score, "individual-quota")


def test_a_slack_quota_leases_for_nothing_and_changes_nothing():
    slack = run("tradable-quota", {"individual_quota.share": 20})
    assert slack.annual["lease_price"].max() == 0
    assert slack.annual["catch"].equals(run().annual["catch"])


def schaefer_history(growth, efforts, capacity=1e5):
    years, biomass = np.zeros(len(efforts), layout(SpeciesYear)), capacity
    for row, effort in enumerate(efforts):
        catch = effort * biomass
        after = biomass + growth * biomass * (1 - biomass / capacity) - catch
        years[row]["reported_catch"], years[row]["observed_effort"] = (
            catch,
            catch / (biomass + after),
        )
        biomass = after
    return years, biomass


def test_the_managers_assessment_recovers_a_known_stock():
    params = pack(abm.Scenario.load("gordon", "harvest-rule"))
    years, biomass = schaefer_history(0.5, [*np.linspace(0.02, 0.42, 18), *[0.15] * 12])
    quota = compiled(management.hockey_stick)(years, 30, 30, params)
    assert quota == pytest.approx(0.8 * 0.25 * biomass, rel=0.08)


@pytest.mark.parametrize("growth", [0.2, 0.45, 0.74, 1.1])
def test_the_managers_assessment_follows_a_stock_that_stays_low(growth):
    settings = {"harvest_rule.limit": 0, "harvest_rule.trigger": 0.01}
    params = pack(abm.Scenario.load("gordon", "harvest-rule", settings=settings))
    pressure = np.minimum(0.1 + 0.15 * np.arange(40), 1.6) * (1 + 0.1 * np.sin(np.arange(40)))
    years, biomass = schaefer_history(growth, pressure * growth / 2)
    quota = compiled(management.hockey_stick)(years, 40, 40, params)
    assert quota == pytest.approx(0.8 * growth / 2 * biomass, rel=0.05)


@pytest.mark.parametrize("kind", ["hockey-stick", "trend"])
def test_a_harvest_rule_rebuilds_the_stock_within_its_bounds(kind):
    result = run("harvest-rule", OBEYED | {"harvest_rule.kind": kind})
    quota = result.annual["quota"]
    assert quota.nunique() > 20
    assert quota.pct_change().abs().max() <= 0.25 + 1e-9
    assert (result.annual["reported_catch"] <= quota * (1 + 1e-12)).all()
    assert mean("final_biomass_ratio", "harvest-rule", OBEYED | {"harvest_rule.kind": kind}) > 1


def test_a_failed_assessment_falls_back_on_the_last_quota_less_the_cut():
    short = {"spin_up_years": 3, "harvest_rule.lag": 0, "harvest_rule.fallback_cut": 0.1}
    result = run("harvest-rule", short, 3)
    assert list(result.annual["failed_assessment"]) == [1, 1, 1]
    np.testing.assert_allclose(result.annual["quota"].pct_change()[1:], -0.1)
    assert "advice failed" in " ".join(result.warnings)


def test_a_users_rule_sees_only_late_and_noisy_reports_at_both_speeds():
    seen = []

    def rule(data):
        seen.append(data)
        return None if len(seen) % 4 == 3 else 0.9 * data["catch"].iloc[-1]

    fast = run("harvest-rule", {"harvest_rule.lag": 2}, 4, harvest_rule=rule)
    assert [data["year"].iloc[-1] for data in seen] == [-2, -1, 0, 1]
    last, true = seen[-1], fast.logbook.iloc[: len(seen[-1])]
    assert last["catch"].equals(true["catch"])
    assert np.log(last["effort"] / true["effort"]).std() == pytest.approx(0.15, rel=0.4)
    quota = fast.annual["quota"]
    assert (quota[2], quota[3]) == (quota[1], 0.9 * fast.annual["reported_catch"][0])
    seen.clear()
    slow = run("harvest-rule", {"harvest_rule.lag": 2}, 4, engine="agents", harvest_rule=rule)
    pd.testing.assert_frame_equal(fast.annual, slow.annual, check_exact=True)


def test_an_agreement_keeps_outsiders_off_and_costs_its_members():
    model = abm.FisheryModel("araguari", rng=1, policy="community-agreement", settings=OBEYED)
    members = sum(fisher.home >= 2 for fisher in model.fishers)
    for _ in range(47):
        model.step()
        assert not any(f.days and f.ground >= 2 and f.home < 2 for f in model.fishers)
    model.step()
    year = model.result().annual.iloc[0]
    assert year["community_cost"] == pytest.approx(members * 0.02 * model.parameters.economy.income)
    assert (year["patrol_cost"], year["inspections"] > 0) == (0, True)


def held(changes):
    return mean("agreement", "community-agreement", changes)


def test_an_agreement_that_asks_nothing_stands_and_one_that_only_costs_fails():
    null = {"community.share": 1, "community.effort_share": 100, "community.dues": 0}
    assert held(null) == 1
    assert held(null | {"community.dues": 0.02}) < 0.3


@pytest.mark.parametrize(
    ("changes", "pays"),
    [
        ({"grounds.mixing": 0.05}, True),
        ({"grounds.mixing": 10}, False),
        ({"grounds.mixing": 0.05, "community.dues": 1}, False),
        ({"community.share": 1, "community.dues": 0}, True),
        ({"community.share": 1, "community.effort_share": 0.1, "community.dues": 0.05}, False),
    ],
)
def test_members_keep_an_agreement_that_truly_pays_them(changes, pays):
    """The truth is their wealth if it never lapses, against that of the same run without it."""
    changes = changes | {"fishers.turnover": 0}
    scenario = abm.Scenario.load("araguari", "community-agreement", changes)

    def wealth(one, seed):
        world = create_world(one, Prepared(one).params, seed, 30)
        run_steps(world, 48 * 50)
        members = world.fishers.home[:40] >= 4 * (1 - scenario.community.share)
        return world.fishers.wealth[:40][members].sum()

    forced, free = (
        scenario.with_settings({"community.quorum": 0}),
        scenario.with_policy("open-access"),
    )
    assert (sum(wealth(forced, seed) - wealth(free, seed) for seed in range(8)) > 0) == pays
    assert held(changes) > 0.8 if pays else held(changes) < 0.3


def test_one_who_would_pass_a_quota_saves_none_of_it_and_breaks_no_rule_until_it_is_gone():
    class Brazen(abm.Fisher):
        def will_break_rule(self):
            return True

    class Honest(abm.Fisher):
        def will_break_rule(self):
            return False

    def first_year(kind):
        model = abm.FisheryModel("araguari", rng=1, policy="individual-quota", fisher_class=kind)
        for _ in range(48):
            model.step()
        return model.result().monthly

    brazen, honest = first_year(Brazen), first_year(Honest)
    assert brazen["catch"][:3].equals(run(years=1).monthly["catch"][:3])
    assert brazen["illegal_catch"][:3].sum() == 0 < brazen["illegal_catch"][11]
    assert honest["catch"].equals(run("individual-quota", OBEYED, 1).monthly["catch"])


@pytest.mark.parametrize("policy", ["total-quota", "tradable-quota", "harvest-rule"])
def test_a_quota_runs_from_the_start_of_the_fishing_year(policy):
    result = run(policy, OBEYED | {"fishing_year_start": "1 Jul"}, 12)
    free = run(None, {"fishing_year_start": "1 Jul"}, 1)
    assert result.monthly["catch"][:6].equals(free.monthly["catch"][:6])
    landed = result.monthly["reported_catch"][6:-6].to_numpy().reshape(-1, 12).sum(axis=1)
    filled = landed / result.annual["quota"][:-1]
    assert 0.98 < filled.max() <= 1 + 1e-12


def test_a_users_rule_is_asked_as_each_fishing_year_opens():
    seen = []

    def rule(data):
        seen.append(data["catch"].iloc[-1])
        return 9000

    changes = {"fishing_year_start": "1 Oct", "harvest_rule.lag": 0}
    fast = run("harvest-rule", changes, 3, harvest_rule=rule)
    assert len(seen) == 3
    assert seen[-1] == pytest.approx(fast.monthly["reported_catch"][21:33].sum())
    slow = run("harvest-rule", changes, 3, engine="agents", harvest_rule=rule)
    pd.testing.assert_frame_equal(fast.annual, slow.annual, check_exact=True)


@pytest.mark.parametrize(
    ("policy", "section"),
    [("ban", "ban"), ("closed-season", "closed_season"), ("reserve", "reserve"),
     ("licences", "licences"), ("effort-cap", "effort_cap"), ("total-quota", "total_quota"),
     ("tradable-quota", "individual_quota"), ("harvest-rule", "harvest_rule"),
     ("community-agreement", "community")],
)  # fmt: skip
def test_an_instrument_acts_only_in_its_years(policy, section):
    timed = run(policy, {f"{section}.start_year": 4, f"{section}.end_year": 7}, 10).annual
    assert timed["catch"][:3].equals(run(years=3).annual["catch"])
    binding = set(timed["year"][timed["held_back"] > 0])
    assert binding
    assert binding <= {4, 5, 6, 7}


def test_a_patrol_budget_ends():
    years = run("closed-season", {"patrols.end_year": 3}, 6).annual
    assert list(years["patrol_cost"] > 0) == [True] * 3 + [False] * 3
    assert years["seized"][3:].sum() == 0


def test_droughts_and_dams_shrink_the_flood_by_their_factor():
    usual = run(years=6).monthly
    changes = {"drought.factor": 0.5, "drought.start_year": 2, "drought.every": 3}
    dry, dammed = run(None, changes, 6).monthly, run(None, {"dam.factor": 0.25}, 6).monthly
    june = usual["month"] == 6
    left = (dry["river_level"] - 17.56)[june] / (usual["river_level"] - 17.56)[june]
    np.testing.assert_allclose(left, [1, 0.5, 1, 1, 0.5, 1])
    assert dammed["river_level"].std() == pytest.approx(0.25 * usual["river_level"].std())


@pytest.mark.parametrize(
    ("changes", "factor"),
    [
        ({"price_shock.factor": 1.25}, 1 / 1.25),
        ({"fuel_shock.factor": 1.6}, 1.3),  # running costs are half of the whole
        ({"fishers.gear_improvement": 0.01}, np.exp(-0.295)),
    ],
)
def test_shocks_move_gordons_point_as_theory_says(changes, factor):
    stock = run(None, changes, fishery="gordon").annual["mean_biomass"].iloc[-1]
    assert stock == pytest.approx(factor * 20 / (12 * 7.012e-5), rel=0.025)


def test_growth_answers_to_earlier_floods():
    dry = {"drought.factor": 0.3, "drought.start_year": 2, "drought.end_year": 2}
    calm = {f"river.{name}": 0 for name in ("low_sd", "peak_sd", "noise_low", "noise_high")}
    plain, late = (
        run(None, dry | calm | {"stock.flood_effect": effect}, 3).annual["growth"]
        for effect in (0, 2)
    )
    np.testing.assert_allclose(late[:2], plain[:2], rtol=1e-9)
    assert late[2] < 0.85 * plain[2]


def test_both_engines_agree_under_everything_at_once():
    changes = {
        "drought.factor": 0.6, "drought.every": 2, "dam.factor": 0.9, "price_shock.factor": 1.2,
        "fuel_shock.factor": 1.1, "fishers.gear_improvement": 0.02, "stock.flood_effect": 1,
        "community.patience": 1, "patrols.end_year": 3, "reserve.start_year": 2,
    }  # fmt: skip
    policy = "tradable-quota+harvest-rule+community-agreement+defeso"
    fast, slow = (run(policy, changes, 5, engine=engine) for engine in ("compiled", "agents"))
    for name in ("annual", "monthly", "logbook", "landings", "interviews"):
        pd.testing.assert_frame_equal(getattr(fast, name), getattr(slow, name), check_exact=True)
