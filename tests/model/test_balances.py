"""Conservation laws, closed forms and limits."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import abm
from abm.scenario.files import shipped

POLICIES = list(shipped("policy"))
FLOWS = ["growth", "catch", "reported_catch", "illegal_catch", "seized", "effort", "trips",
         "revenue", "profit", "fines", "subsidy"]  # fmt: skip


def run(fishery, policy=None, changes=None, years=10, seed=1):
    return abm.run(abm.Scenario.load(fishery, policy, changes), years, seed)


def test_an_unfished_stock_follows_the_logistic():
    changes = {"fishers.count": 0, "spin_up_years": 0, "stock.initial_share": 0.05}
    result = run("gordon", None, changes, 20)
    stock, time = result.scenario.stock, np.arange(240) / 12
    exact = stock.capacity / (1 + 19 * np.exp(-stock.growth_rate * time))
    np.testing.assert_allclose(result.monthly["biomass"], exact, rtol=1e-8)


@pytest.mark.parametrize("policy", POLICIES)
def test_fish_balance(policy):
    result = run("araguari", policy)
    for table in (result.annual, result.monthly):
        closing = table["biomass"] + table["growth"] - table["catch"]
        np.testing.assert_allclose(table["biomass"][1:], closing[:-1], rtol=1e-12)
        parts = table["reported_catch"] + table["illegal_catch"] + table["subsistence_catch"]
        np.testing.assert_allclose(table["catch"], parts, rtol=1e-12)
        assert (table["seized"] <= table["illegal_catch"]).all()
        sold = table["reported_catch"] + table["illegal_catch"] - table["seized"]
        np.testing.assert_allclose(table["revenue"], 12 * sold, rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("policy", ["defeso+individual-quota", "reserve+licences"])
def test_fish_and_money_balance_every_step(policy):
    model = abm.FisheryModel("araguari", rng=2, policy=policy)
    gained = []
    for _ in range(96):
        fleet, stock = list(model.fishers), model.biomass
        before = sum(fisher.wealth for fisher in fleet)
        model.step()
        gained.append(sum(fisher.wealth for fisher in fleet) - before)
        books = model.result()._weeks[-1]
        assert model.biomass == pytest.approx(stock + books["growth"] - model.catch, rel=1e-12)
        income = books["profit"] - books["fines"] + books["subsidy"]
        assert gained[-1] == pytest.approx(income, abs=1e-6)
    assert model.result().annual["fines"].sum() > 0


def test_years_agree_with_their_months():
    result = run("araguari", "defeso")
    by_year = result.monthly.groupby("year")
    np.testing.assert_allclose(by_year[FLOWS].sum(), result.annual[FLOWS], rtol=1e-9)
    levels = ["river_level", "mean_biomass", "fishers"]
    np.testing.assert_allclose(by_year[levels].mean(), result.annual[levels], rtol=1e-12)
    np.testing.assert_array_equal(by_year["biomass"].first(), result.annual["biomass"])


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(
    policy=st.sampled_from(POLICIES),
    changes=st.fixed_dictionaries(
        {},
        optional={
            "stock.catchability": st.sampled_from([1e-15, 0.01, 1.0]),
            "stock.growth_rate": st.sampled_from([0.01, 24.0]),
            "stock.process_noise": st.sampled_from([0.0, 1.0]),
            "stock.initial_share": st.sampled_from([0.0, 2.0]),
            "stock.mortality": st.sampled_from([0.0, 24.0]),
            "stock.gross_rates": st.booleans(),
            "economy.price": st.sampled_from([0.0, 1e9]),
            "economy.cost_per_day": st.sampled_from([0.0, 1e6]),
            "economy.price_flexibility": st.sampled_from([0.0, 10.0]),
            "fishers.count": st.sampled_from([0, 1, 300]),
            "grounds.count": st.sampled_from([1, 2, 50]),
            "patrols.count": st.sampled_from([0, 100]),
            "spin_up_years": st.sampled_from([0, 1]),
        },
    ),
)
def test_extreme_fisheries_give_finite_results_and_no_negative_stock(policy, changes):
    result = run("araguari", policy, changes, 4)
    assert np.isfinite(result.monthly.to_numpy()).all()
    assert np.isfinite(list(result.scores.values())).all()
    assert (result.monthly[["biomass", "catch", "effort"]] >= 0).all().all()
    json.dumps(result.to_dict(), allow_nan=False)


def test_a_collapse_and_an_empty_fishery_are_results():
    doomed = {"economy.cost_per_day": 0, "stock.catchability": 0.001}
    assert "collapsed" in " ".join(run("araguari", None, doomed).warnings)
    abandoned = run("araguari", None, {"economy.price": 0.5}, 40)
    assert abandoned.annual["fishers"].iloc[-1] == 0
    assert "fleet left" in " ".join(abandoned.warnings)


def test_years_without_catch_give_no_nan():
    result = run("gordon", "ban", {"compliance.full": True})
    assert result.annual["catch"].sum() == 0
    assert np.isfinite(list(result.scores.values())).all()
    assert result.scores["pnof"] == 1


@pytest.mark.parametrize(
    "limit", ["total_quota.share", "individual_quota.share", "effort_cap.share", "licences.share"]
)
def test_a_limit_that_never_binds_is_called_out(limit):
    assert "never binds" in run("araguari", None, {limit: 20}, 30).warnings[0]


@pytest.mark.parametrize("policy", ["total-quota", "individual-quota"])
def test_reported_catch_fills_a_quota_and_never_passes_it(policy):
    result = run("araguari", policy, {"compliance.full": True}, 20)
    share = result.annual["reported_catch"] / (0.75 * result.truth.msy)
    assert share.max() <= 1 + 1e-12
    assert share.tail(10).min() > 0.97
    assert result.annual["illegal_catch"].sum() == 0


@pytest.mark.parametrize(
    ("start", "end", "closed"), [("15 Nov", "15 Mar", {12, 1, 2}), ("1 Aug", "30 Sep", {8, 9})]
)
def test_an_obeyed_closure_stops_landings_in_its_months_alone(start, end, closed):
    dates = {"closed_season.start": start, "closed_season.end": end, "compliance.full": True}
    landed = (
        run("araguari", "closed-season", dates).monthly.groupby("month")["reported_catch"].sum()
    )
    assert set(landed.index[landed == 0]) == closed


def test_patrols_never_inspect_more_boats_than_they_can():
    changes = {"patrols.detection": 50, "patrols.inspections": 2, "patrols.count": 3}
    inspections = run("araguari", "licences", changes)._weeks["inspections"]
    assert inspections.max() == 6


def test_price_falls_with_landings():
    months = run("araguari", None, {"economy.price_flexibility": 0.5}).monthly
    price = months["revenue"] / months["reported_catch"]
    assert price.corr(months["reported_catch"]) < -0.8


def test_true_reference_points_match_the_textbook():
    result = run("gordon")
    stock, truth = result.scenario.stock, result.truth
    r, k = stock.growth_rate, stock.capacity
    expected = r * k / 4, k / 2, r / 2, r / (2 * stock.catchability)
    assert (truth.msy, truth.bmsy, truth.fmsy, truth.effort_msy) == pytest.approx(
        expected, rel=1e-3
    )


@pytest.mark.parametrize("river", ["flat", "pulse"])
def test_fishing_at_the_true_fmsy_gives_a_ratio_of_one(river):
    # Fish that cost nothing keep a fleet out every day, so its size alone sets F.
    steady = {
        "river.shape": river, "river.low_sd": 0, "river.peak_sd": 0, "river.noise_low": 0,
        "river.noise_high": 0, "economy.cost_per_day": 0, "stock.mortality": 0.5,
        "stock.spawning_sensitivity": 1, "fishers.count": 10,
    }  # fmt: skip
    truth = run("gordon", None, steady).truth
    result = run("gordon", None, steady | {"fishers.trip_days": truth.effort_msy / 480 / 2,
                                           "fishers.count": 20}, 60)  # fmt: skip
    last = result.annual.iloc[-1]
    assert last["catch"] / last["mean_biomass"] / truth.fmsy == pytest.approx(1, abs=1e-3)
    assert last["catch"] == pytest.approx(truth.msy, rel=1e-3)
    assert last["mean_biomass"] == pytest.approx(truth.bmsy, rel=1e-3)


def test_the_river_has_the_shape_of_manaus():
    months = run("araguari", None, {"fishers.count": 0}, 400).monthly
    # Monthly means of the gauge, 1902–2014 (Agência Nacional de Águas).
    gauge = [21.23, 22.71, 23.99, 25.52, 26.97, 27.71, 27.37, 25.69, 22.33, 18.92, 18.56, 19.72]
    usual = months.groupby("month")["river_level"].mean()
    assert np.corrcoef(usual, gauge)[0, 1] > 0.95
    assert (usual.idxmax(), usual.idxmin()) == (6, 11)
    assert months.query("month == 6")["river_level"].std() == pytest.approx(1.15, rel=0.15)


def test_the_assessor_gets_no_number_from_flat_effort():
    result = run("gordon", None, {"spin_up_years": 0, "stock.initial_share": 0.39})
    assert result.assessment.schaefer.msy is None
    assert "factor of two" in result.assessment.warnings[0]
    assert run("gordon", years=30).assessment.schaefer.msy == pytest.approx(11246, rel=0.25)


def test_the_gini_matches_its_definition():
    model = abm.FisheryModel("gordon", rng=1, policy="licences", settings={"spin_up_years": 0})
    days = dict.fromkeys(model.fishers, 0.0)
    for _ in range(48):
        model.step()
        for fisher in days:
            days[fisher] += fisher.days
    pay = np.array([max(fisher.wealth + 10 * days[fisher], 0) for fisher in days])
    exact = np.abs(pay[:, None] - pay).mean() / (2 * pay.mean())
    assert model.result().scores["gini"] == pytest.approx(exact, abs=1e-3)
