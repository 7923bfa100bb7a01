"""A fitted fishery, against the synthetic lake whose logbook ships, and against its own logbook."""

import json
import re
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import abm
from abm.assessment.state_space import posterior
from abm.model.engine import Prepared, draw_for_replicate
from abm.report.show import summary_of
from abm.scenario.changes import changed
from abm.scenario.schema import value_of

pytestmark = pytest.mark.xdist_group("fitted")
DATA = Path(__file__).resolve().parents[2] / "params" / "data"
TRIPS = pd.read_csv(DATA / "trips_synthetic.csv", skiprows=1, parse_dates=["date"])
YEARLY = (
    TRIPS.groupby(TRIPS["date"].dt.year.rename("year"))[["catch (kg)", "days"]].sum().reset_index()
)
MSY, LAST_STOCK = 8995, 0.75  # the lake's own, as analysis/synthetic_trips.py prints them


def fit(table=YEARLY, **options):
    return abm.calibrate(table, **{"price": 12, "under": "closed-season", "draws": 12} | options)


def draws_of(fishery, key):
    return np.array(
        [value_of(draw_for_replicate(fishery, n), key) for n in range(fishery.draws.count)]
    )


def doubts(fishery):
    return [doubt.name for doubt in fishery.origin.doubts]


def first_year(fishery, column):
    runs = [abm.run(fishery, 1, seed=n, draw=n).annual for n in range(fishery.draws.count)]
    return np.mean([run[column][0] for run in runs])


@pytest.fixture(scope="module")
def lake():
    return fit(DATA / "trips_synthetic.csv", price=None, draws=24, currency="R$")


@pytest.fixture(scope="module")
def yearly():
    return fit()


def test_the_lakes_stock_and_price_are_recovered(lake):
    msy = draws_of(lake, "stock.growth_rate") * draws_of(lake, "stock.capacity") / 4
    assert msy.min() < MSY < msy.max()
    assert np.median(msy) == pytest.approx(MSY, rel=0.15)
    assert lake.history.stock_low[-1] < LAST_STOCK < lake.history.stock_high[-1]
    last = TRIPS[TRIPS["date"].dt.year >= 2022]
    assert lake.economy.price == pytest.approx(last["value"].sum() / last["catch (kg)"].sum(), 0.02)
    boats = last.groupby(last["date"].dt.year)["boat"].nunique().mean()
    assert lake.fishers.count == pytest.approx(boats, abs=1)


def test_the_first_year_goes_on_from_the_last_logged_ones(lake, yearly):
    for fishery in (lake, yearly):
        recent = YEARLY.tail(3).mean()
        assert first_year(fishery, "reported_effort") == pytest.approx(recent["days"], rel=0.15)
        assert first_year(fishery, "reported_catch") == pytest.approx(recent["catch (kg)"], rel=0.2)
    assert list(abm.run(lake, 2).annual["calendar_year"]) == [2025, 2026]


def test_the_seasons_follow_the_logged_ones(lake):
    months = abm.run(lake, 20).monthly.groupby("month").sum()
    logged = TRIPS.groupby(TRIPS["date"].dt.month)[["catch (kg)", "days"]].sum()
    for ours, theirs in (("reported_catch", "catch (kg)"), ("reported_effort", "days")):
        gaps = (months[ours] / months[ours].sum()).sub(
            logged[theirs] / logged[theirs].sum(), fill_value=0
        )
        assert gaps.abs().sum() / 2 < 0.07


def test_both_engines_give_a_draws_numbers(lake):
    fast, slow = (abm.run(lake, 2, draw=3, engine=e).annual for e in ("compiled", "agents"))
    pd.testing.assert_frame_equal(fast, slow, check_exact=True)


def test_every_policy_starts_from_the_same_stock_and_a_manager_has_the_logbook(lake):
    starts = {
        abm.run(lake.with_policy(p), 1, draw=5).annual["biomass"][0] for p in ("ban", "defeso")
    }
    draw = draw_for_replicate(lake, 5).stock
    assert list(starts) == [pytest.approx(draw.initial_share * draw.capacity)]
    seen = []
    abm.run(lake.with_settings({"harvest_rule.lag": 0}), 1, harvest_rule=seen.append)
    np.testing.assert_allclose(seen[0]["catch"].tail(15), YEARLY["catch (kg)"], rtol=1e-4)


def test_a_policy_replaces_todays_rules_and_current_adds_to_them(lake):
    assert lake.policy == "current"
    assert lake.with_policy("total-quota").closed_season is None
    both = lake.with_policy("open-access").with_policy("current+total-quota")
    assert both.closed_season == lake.closed_season is not None
    assert both.total_quota


def test_a_quota_is_one_amount_in_all_draws(lake):
    quota = lake.with_policy("total-quota")
    amounts = {
        Prepared(draw_for_replicate(quota, n)).params.species[0].total_quota for n in range(8)
    }
    assert list(amounts) == [pytest.approx(0.75 * abm.run(lake, 1).truth.msy)]


def test_an_edit_moves_every_draw_and_a_setting_fixes_it(lake, tmp_path):
    text = lake.to_toml()
    (tmp_path / "same.toml").write_text(text, encoding="utf-8")
    assert abm.Scenario.load(tmp_path / "same.toml") == lake
    fine = lake.patrols.fine_money
    (tmp_path / "my.toml").write_text(text.replace(f"= {fine}", f"= {2 * fine}"), encoding="utf-8")
    edited, key = abm.Scenario.load(tmp_path / "my.toml"), "patrols.fine_money"
    np.testing.assert_allclose(draws_of(edited, key), 2 * draws_of(lake, key))
    assert 690 < draws_of(lake, key).min() < draws_of(lake, key).max() < 6750
    assert set(draws_of(lake.with_settings({key: 5}), key)) == {5}


def test_a_guessed_cost_does_not_move_the_stock_and_a_measured_one_is_kept(yearly):
    cost = yearly.economy.cost_per_day
    for times in (0.5, 2):
        guessed = fit(cost=times * cost)
        assert guessed.stock.initial_share == pytest.approx(yearly.stock.initial_share, rel=0.03)
        assert "cost_moved" in doubts(guessed)
    measured = fit(cost=cost / 2, cost_measured=True)
    np.testing.assert_allclose(draws_of(measured, "economy.cost_per_day"), cost / 2, rtol=0.005)
    assert first_year(measured, "reported_effort") == pytest.approx(YEARLY["days"][-3:].mean(), 0.2)
    books = abm.run(measured.with_settings({"compliance.full": True}), 5).annual.sum()
    spent = (books["revenue"] - books["profit"]) / books["reported_effort"]
    assert spent == pytest.approx(cost / 2, rel=0.15)


def test_under_a_limit_the_cost_is_wide(yearly):
    limited = fit(under="individual-quota")
    assert {"cost_under_limit", "limit_from_logbook"} <= {*doubts(limited)}
    assert np.ptp(np.log(draws_of(limited, "economy.cost_per_day"))) > np.log(1.8)
    assert first_year(limited, "reported_effort") == pytest.approx(YEARLY["days"][-3:].mean(), 0.3)


def test_coverage_raises_a_sample_to_the_whole(yearly):
    shares = pd.DataFrame({"year": YEARLY["year"], "coverage": np.resize([0.2, 0.5, 0.3], 15)})
    sample = YEARLY.set_index("year").mul(shares["coverage"].to_numpy(), axis=0)
    for coverage in (shares, YEARLY[["year", "catch (kg)"]]):
        raised = fit(sample, coverage=coverage)
        np.testing.assert_allclose(raised.history.catch, yearly.history.catch, rtol=1e-3)
        assert raised.stock.capacity == pytest.approx(yearly.stock.capacity, rel=0.1)
    ranged = fit(coverage="0.125:0.5")
    assert ranged.stock.capacity == pytest.approx(4 * yearly.stock.capacity, rel=0.1)
    assert np.ptp(draws_of(ranged, "fishers.count")) > 2 * yearly.fishers.count


def test_an_uneven_sample_is_called_one_before_any_figure(cli, tmp_path):
    rng = np.random.default_rng(0)
    chance = TRIPS["date"].dt.year.map(
        dict(zip(YEARLY["year"], np.resize([0.1, 0.4], 15), strict=True))
    )
    TRIPS[rng.random(len(TRIPS)) < chance].to_csv(tmp_path / "some.csv", index=False)
    path = tmp_path / "my.toml"
    said = cli(
        "calibrate", tmp_path / "some.csv", "--under", "closed-season", "-o", path, "--draws", 10
    )
    for text in (said.stdout, cli("compare", path, "--years", 3).stdout):
        text = " ".join(text.split())
        assert "status is not known" in text
        assert "overfished" not in text
    stored = tomllib.loads(path.read_text(encoding="utf-8"))
    assert stored["origin"]["doubts"][0] == {"name": "sample"}
    assert len(set(stored["history"]["effort"])) == 1


def test_seizures_tell_of_cheating():
    def seized(kg):
        table = pd.DataFrame({"year": [2023, 2024], "seized (kg)": kg, "patrol days": 120})
        fishery = fit(seizures=table, draws=10)
        return first_year(fishery, "seized")

    assert seized(400) > 2 * seized(5)


def test_a_fit_that_fails_never_looks_fitted(cli, araguari_csv, tmp_path, monkeypatch):
    monkeypatch.setattr(posterior, "FOR_ESTIMATES", posterior.Standard(20, 1.0, 1e6, 1))
    path = tmp_path / "my.toml"
    for flags in (
        (),
        ("--cost", 140, "--fit", "state-space"),
        ("--cost", 140, "--under", "defeso"),
    ):
        refused = cli("calibrate", araguari_csv, "--price", 12, "-o", path, *flags)
        assert (refused.code, refused.stderr.count("\n"), path.exists()) == (2, 1, False)
        assert "did not converge" in refused.stderr
    fallen = cli(
        "calibrate", araguari_csv, "--price", 12, "--cost", 140, "-o", path, "--json"
    ).json()
    assert fallen["fit"] == "equilibrium"
    assert any("is not fitted" in warning for warning in fallen["warnings"])
    assert abm.Scenario.load(path).draws is None


@pytest.mark.parametrize(
    ("options", "told"),
    [
        ({"price": None}, "Give --price"),
        ({"coverage": 30}, "0.3, 30%"),
        ({"coverage": YEARLY[["year", "catch (kg)"]].tail(5)}, "lacks 2010"),
        ({"under": "ban"}, "nothing to log"),
        ({"cost_measured": True}, "Give --cost"),
        ({"fishers": 2}, "cannot fish"),
        ({"settings": {"stock.capacity": 1}}, "--prior msy"),
        ({"fit": "dynamic", "cost": 30}, "cannot use --under"),
        ({"seizures": pd.DataFrame({"year": [2020], "kg": [1]})}, "patrol days"),
    ],
)
def test_bad_input_is_named(options, told):
    with pytest.raises(abm.InputError, match=told):
        fit(**options)


def test_a_comparison_runs_each_draw_against_todays_rules(lake):
    comparison = abm.compare(lake, years=8)
    found = comparison.to_dict()
    assert next(iter(found["policies"])) == "current"
    assert found["replicates"] == 24
    assert found["policies"]["closed-season"]["catch"]["difference"]["q90"] == 0
    assert found["policies"]["open-access"]["biomass_ratio"]["difference"]["q90"] < 0
    assert sum(found["decision"]["chance_best"].values()) == pytest.approx(1)
    row = comparison.results.query("policy == 'total-quota' and draw == 7").iloc[0]
    again = abm.run(lake.with_policy("total-quota"), 8, int(row["seed"]), draw=7)
    assert again.scores["catch"] == row["catch"]


def test_a_batch_meets_the_same_draws(lake, cli, tmp_path):
    (tmp_path / "my.toml").write_text(lake.to_toml(), encoding="utf-8")
    (tmp_path / "e.toml").write_text(
        'fishery = "araguari"\npolicies = ["current", "total-quota"]\nyears = 4\nreplicates = 6\n'
        '[uncertain]\n"stock.growth_rate" = [0.4, 1.2]\n'
    )
    flags = ("--fishery", tmp_path / "my.toml", "--set", "patrols.count=3", "--out", tmp_path / "b")
    assert "Only 6 of the fishery's 24 draws" in cli("batch", tmp_path / "e.toml", *flags).stderr
    ours = abm.load_batch(tmp_path / "b").results.sort_values(["policy", "replicate"])
    theirs = abm.compare(
        lake, ["current", "total-quota"], years=4, replicates=6, settings={"patrols.count": 3}
    )
    assert list(ours["catch"]) == list(theirs.results["catch"])


def test_the_report_opens_on_the_decision_and_the_terminal_fits_a_screen(lake, cli, tmp_path):
    (tmp_path / "my.toml").write_text(lake.to_toml(), encoding="utf-8")
    brief = cli("compare", tmp_path / "my.toml", "--years", 4, "--out", tmp_path / "r")
    assert (brief.stdout + brief.stderr).count("\n") <= 24
    page = (tmp_path / "r" / "report.html").read_text(encoding="utf-8")
    assert page.index("Advice:") < page.index("<img") < page.index("<table")
    assert "individual quotas" in brief.stdout


def test_the_subsidy_is_the_laws_and_is_marked_until_it_is_given(tmp_path):
    big = YEARLY.assign(**{"catch (kg)": 50 * YEARLY["catch (kg)"]})
    fishery = fit(big, under="defeso", currency="R$", output=tmp_path / "my.toml")
    assert fishery.subsidy.money == 4 * 998
    assert "[current.subsidy]  # ASSUMED: four minimum" in (tmp_path / "my.toml").read_text()
    assert any("subsidy of R$ 3,992" in each for each in abm.run(fishery, 1).warnings)
    given = fishery.with_settings({"subsidy.money": 4 * 998})
    assert not any("subsidy of" in each for each in abm.run(given, 1).warnings)


def test_an_edit_is_stated_and_a_prior_is_not_called_data(tmp_path):
    path = tmp_path / "my.toml"
    fit(YEARLY.tail(7), output=path)
    text = path.read_text()
    assert re.search(r"(?m)^spawning_sensitivity = .*mostly ASSUMED", text)
    assert not changed(abm.Scenario.load(path))
    path.write_text(re.sub(r"(?m)^price = \S+", "price = 20.0", text))
    assert changed(abm.Scenario.load(path)) == {"economy.price": 20}


def test_a_logbook_of_blank_trips_gives_the_stock_of_its_sums():
    rng = np.random.default_rng(0)
    year = np.repeat(np.arange(12), 300)
    catch = 100.0 * (rng.random(len(year)) < 0.12 * 0.88**year)
    trips = pd.DataFrame({"date": [f"{2000 + y}-{1 + n % 12}-15" for n, y in enumerate(year)]})
    trips = trips.assign(catch=catch, days=1)
    sums = trips.groupby(2000 + year)[["catch", "days"]].sum().reset_index(names="year")
    stocks = [fit(each, under=None, coverage=1).history.stock[-1] for each in (trips, sums)]
    assert stocks[0] == pytest.approx(stocks[1], rel=0.35)


def test_a_limit_is_held_against_the_logged_trips(tmp_path):
    def under(kg):
        (path := tmp_path / "limit.toml").write_text(f"[trip_limit]\nkg = {kg}")
        return doubts(fit(DATA / "trips_synthetic.csv", under=path, draws=10))

    assert not {"cost_under_limit", "limit_passed"} & set(under(1e5))
    assert {"cost_under_limit", "limit_passed"} <= set(under(25))


def test_a_moved_gauge_leads_the_fit_and_every_comparison(cli, tmp_path):
    days = pd.date_range("2012-01-01", "2017-12-31")
    level = 8 + 4 * np.sin(2 * np.pi * days.day_of_year / 365) + 3 * (days.year >= 2015)
    gauge, log, out = (tmp_path / name for name in ("gauge.csv", "log.csv", "my.toml"))
    pd.DataFrame({"date": days, "level (m)": level}).to_csv(gauge, index=False)
    TRIPS[TRIPS["date"] < "2024-07"].to_csv(log, index=False)
    options = ("--under", "defeso", "--river", gauge, "--draws", 20, "--json")
    warnings = json.loads(cli("calibrate", log, "-o", out, *options).stdout)["warnings"]
    assert "+3.0 m on 2015-01-01" in warnings[0]
    assert sum("zero had moved" in each for each in warnings) == 1
    assert not any("counts as a whole year" in each for each in warnings)  # the fit raises it
    assert not any("rows were summed" in each for each in warnings[:3])
    later = abm.compare(out, ["current", "ban"], years=2, robustness_check=False)
    assert "+3.0 m on 2015-01-01" in " ".join(summary_of(later).leading)


def test_a_checks_cost_and_reach_are_drawn_unless_given_and_start_no_checks(yearly):
    reaches = draws_of(yearly.with_policy("current+landing-checks"), "landing_checks.reach")
    assert 0.19 < reaches.min() < 0.3 < 0.6 < reaches.max() < 0.81
    given = fit(settings={"landing_checks.reach": 0.9, "landing_checks.cost_money": 7})
    assert given.landing_checks is None
    checked = given.with_policy("current+landing-checks")
    assert {
        *draws_of(checked, "landing_checks.reach"),
        *draws_of(checked, "landing_checks.cost_money"),
    } == {0.9, 7}


def test_a_policys_patrols_do_not_change_the_logged_past(yearly):
    more = yearly.with_policy({"closed_season": {}, "patrols": {"count": 9}})
    assert (
        abm.run(more, 1, draw=2)
        .logbook.iloc[:-1]
        .equals(abm.run(yearly, 1, draw=2).logbook.iloc[:-1])
    )
    assert (
        Prepared(more).start(1, 1).fishers.every == Prepared(yearly).start(1, 1).fishers.every
    ).all()
