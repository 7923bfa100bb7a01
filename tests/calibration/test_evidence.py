"""Surveys, interviews, lengths and crews in the fit; and what a logbook's rules and age say."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import abm
from abm.errors import InputError
from abm.readers.logbook.read import read_in_detail

DATA = Path(__file__).resolve().parents[2] / "params" / "data"
CLOSED = (12, 1, 2)
CLOSURE = {"closed_season": {"start": "1 Dec", "end": "28 Feb"}}


def level_years():
    """A level catch at a level rate: it fits a stock in any state."""
    rng = np.random.default_rng(1)
    effort = 6000 * rng.lognormal(0, 0.05, 10)
    catch = 5 * effort * rng.lognormal(0, 0.08, 10)
    return pd.DataFrame({"year": range(2011, 2021), "catch": catch, "effort": effort}).round()


def answers(share):
    rng = np.random.default_rng(2)
    now = 40 * share * rng.lognormal(0, 0.15, 30)
    return pd.DataFrame(
        {
            "catch_rate_now": now, "catch_rate_last_year": now, "unfished_low": 36,
            "unfished_high": 44, "recovery_years": rng.uniform(4, 8, 30),
        }
    ).round(1)  # fmt: skip


def fish(z, linf=60, k=0.3):
    """At a steady mortality, ages past the first are exponential."""
    ages = 1 + np.random.default_rng(3).exponential(1 / z, 3000)
    return pd.DataFrame({"length (cm)": (linf * -np.expm1(-k * ages)).round(1)})


def fit(table=None, **given):
    return abm.fit(level_years() if table is None else table, price=5, draws=10, **given)


def sources(answer):
    rows = pd.DataFrame(answer.to_dict()["sources"])
    return rows.set_index("source")


def doubts(fishery):
    return {each.name: each for each in fishery.origin.doubts}


@pytest.mark.parametrize("share", [0.2, 0.6])
def test_interviews_tell_what_a_level_logbook_cannot(share):
    found = sources(fit(interviews=answers(share)))
    assert found.at["interviews", "q50"] == pytest.approx(share, rel=0.1)
    assert found.at["together", "q10"] < share < found.at["together", "q90"]
    assert found.at["interviews", "q90"] / found.at["interviews", "q10"] > 1.8  # shared recall


def test_lengths_of_a_stock_fished_harder_put_it_lower():
    light, heavy = (sources(fit(lengths=fish(z), linf=60, k=0.3, m=0.45)) for z in (0.6, 1.1))
    assert light.at["lengths", "q50"] == pytest.approx(1 - 0.15 / (2 * 0.87 * 0.45), abs=0.1)
    assert heavy.at["together", "q50"] < 0.8 * light.at["together", "q50"]


def test_a_prior_on_depletion_is_where_the_runs_start():
    fishery = fit(priors={"last_depletion": (0.18, 0.22)}).result
    assert fishery.stock.initial_share == pytest.approx(0.2, abs=0.03)


def test_sources_that_disagree_are_named_and_widen_the_range():
    given = {"priors": {"last_depletion": (0.7, 0.9)}}
    agreed, disputed = (fit(interviews=answers(share), **given) for share in (0.75, 0.15))
    assert doubts(agreed.result).keys() & {"sources_disagree", "priors_overruled"} == {
        "priors_overruled"
    }
    assert sources(agreed).at["together", "q10"] > 0.65
    assert "disagree" in disputed.to_dict()["warnings"][0]
    narrow, wide = (sources(each).loc["together"] for each in (agreed, disputed))
    assert wide["q90"] - wide["q10"] > 2 * (narrow["q90"] - narrow["q10"])


def test_one_source_against_two_that_agree_is_the_one_in_doubt():
    given = {"priors": {"last_depletion": (0.75, 0.95)}, "interviews": answers(0.15)}
    record = {"lengths": fish(1.3), "linf": 60, "k": 0.3, "m": 0.45}
    assert sources(fit(**given, **record)).at["together", "q10"] < 0.2


def test_old_lengths_are_dated_and_dispute_no_later_stock():
    old = {"lengths": fish(1.3).assign(date="2012-05-01"), "linf": 60, "k": 0.3, "m": 0.45}
    answer = fit(interviews=answers(0.8), **old)
    assert not any("lengths" in each.model_dump().values() for each in answer.result.origin.doubts)
    assert any("are from 2012" in grid.footnote for grid in answer._summary().grids)


def test_counts_that_fall_under_a_level_catch_rate_are_a_dispute():
    counts = pd.DataFrame({"year": range(2011, 2021), "count": np.geomspace(900, 200, 10).round()})
    answer = fit(index_table=counts)
    assert "sources_disagree" in doubts(answer.result)
    assert sources(answer).at["surveys", "q50"] < sources(answer).at["logbook", "q50"]


def test_evidence_of_one_species_moves_that_species():
    given = {
        "interviews": {"Pacu": answers(0.15)},
        "priors": {"jaraqui.last_depletion": (0.7, 0.9)},
    }
    rows = pd.DataFrame(
        fit(DATA / "species_synthetic.csv", by_species=4, **given).to_dict()["sources"]
    )
    joint = rows[rows["source"] == "together"].set_index("species")["q50"]
    alone = rows[rows["source"] == "logbook"].set_index("species")["q50"]
    assert set(joint.index) == {"pacu", "jaraqui"}
    assert joint["pacu"] < alone["pacu"]
    assert joint["jaraqui"] > alone["jaraqui"]


@pytest.mark.parametrize(
    ("given", "mend"),
    [
        ({"linf": 60}, "Add --lengths"),
        ({"interviews": {"pacu": answers(0.3)}}, "--by-species"),
        ({"index_table": pd.DataFrame({"year": [2019, 2020], "count": [5, 6]})}, "last_depletion"),
        ({"lengths": fish(1).assign(date="1990-05-01"), "linf": 60, "k": 0.3}, "from 1990"),
        ({"lengths": fish(1).assign(ano=2030), "linf": 60, "k": 0.3}, "from 2030"),
        ({"interviews": answers(0.3).assign(data="15/03/2030")}, "from 2030"),
        ({"lengths": fish(0.5), "linf": 60, "k": 0.3, "m": 1.5}, "well under the natural"),
        ({"lengths": fish(1), "linf": 600, "k": 0.3}, "Give it in cm"),
        ({"crew": 0.5}, "Give 1 to 100"),
        ({"crew": float("nan")}, "Give 1 to 100"),
        ({"under": "defeso@2030"}, "after the logbook's last year"),
        ({"under": "defeso@soon"}, "defeso@2005"),
        ({"under": "defeso@20"}, "defeso@2005"),
        ({"crew": 3, "fit": "dynamic", "cost": 3}, "cannot use --crew"),
    ],
)
def test_evidence_that_cannot_be_used_is_refused(given, mend):
    with pytest.raises(InputError, match=mend):
        fit(**given)


@pytest.mark.parametrize(
    ("given", "mend"),
    [
        ({"by_species": 1, "interviews": {"curimatã": answers(0.3)}}, "is pooled"),
        ({"by_species": 4, "lengths": {"pacu": fish(1).assign(species="tambaqui")}}, "holds only"),
        (
            {
                "by_species": 4,
                "index_table": {
                    "pacu": level_years().filter(["year"]).assign(tambaqui=range(20, 0, -2))
                },
            },
            "holds only",
        ),
    ],
)
def test_evidence_is_never_dropped_or_given_to_another_species(given, mend):
    with pytest.raises(InputError, match=mend):
        fit(DATA / "species_synthetic.csv", **given)


def test_a_sample_of_unknown_size_claims_no_status():
    counts = pd.DataFrame({"year": range(2011, 2021), "count": 500 + 20 * (np.arange(10) % 3)})
    answer = fit(coverage="unknown", index_table=counts)
    assert not answer.to_dict().get("sources")
    assert "sample_stated" in doubts(answer.result)
    assert answer.to_dict()["last_year"] == 2020


def months(closed_share, since=2011):
    """Even fishing but for the closed months, which from `since` land that share of the year."""
    rows = pd.DataFrame(
        [(y, m) for y in range(2011, 2021) for m in range(1, 13)], columns=["year", "month"]
    )
    closed = rows["month"].isin(CLOSED) & (rows["year"] >= since)
    effort = np.where(closed, 600 * 3 * closed_share / (1 - closed_share), 600)
    luck = np.random.default_rng(4).lognormal(0, 0.05, len(rows))
    return rows.assign(effort=effort, catch=5 * effort * luck).round()


def share_in_closed_months(fishery, policy):
    runs = [abm.run(fishery.with_policy(policy), 3, n, draw=n).monthly for n in range(10)]
    rows = pd.concat(runs).assign(sold=lambda x: x["reported_catch"] + x["illegal_catch"])
    return rows.loc[rows["month"].isin(CLOSED), "sold"].sum() / rows["sold"].sum()


@pytest.mark.parametrize("share", [0.08, 0.18])
def test_landings_in_closed_months_are_cheating_and_not_a_season(share):
    fishery = fit(months(share), under=CLOSURE).result
    assert doubts(fishery)["closure_not_kept"].share == pytest.approx(share, abs=0.01)
    assert share_in_closed_months(fishery, "current") == pytest.approx(share, abs=0.03)
    assert share_in_closed_months(fishery, "open-access") == pytest.approx(0.25, abs=0.07)
    assert max(fishery.season.outside_income) < 2 * min(fishery.season.outside_income)


def test_the_years_before_a_rule_are_not_taken_for_cheating(tmp_path):
    (rules := tmp_path / "closure.toml").write_text(
        '[closed_season]\nstart = "1 Dec"\nend = "28 Feb"\n'
    )
    undated, dated = (fit(months(0, 2017), under=f"{rules}{year}").result for year in ("", "@2017"))
    assert "closure_not_kept" in doubts(undated)
    assert "closure_not_kept" not in doubts(dated)
    assert doubts(dated)["rules_since"].year == 2017


def test_months_that_were_empty_before_the_rule_too_are_not_taken_for_a_season(tmp_path):
    (rules := tmp_path / "closure.toml").write_text(
        '[closed_season]\nstart = "1 Dec"\nend = "28 Feb"\n'
    )
    fishery = fit(months(0), under=f"{rules}@2017").result
    assert doubts(fishery)["closed_before"].year == 2017
    assert share_in_closed_months(fishery, "open-access") == pytest.approx(0.25, abs=0.07)


def boats(days=5):
    """Thirty boats with crews of 3 to 9, which each make about 12 trips a year."""
    rng = np.random.default_rng(5)
    boat, when = rng.integers(30, size=2880), np.sort(rng.integers(8 * 365, size=2880))
    crew, length = 3 + boat % 7, rng.integers(days - 2, days + 3, len(boat))
    return pd.DataFrame(
        {
            "date": pd.Timestamp("2011-01-01") + pd.to_timedelta(when, "D"), "boat": boat + 100,
            "crew": crew, "days": length,
            "catch": (100 * crew * length * rng.gamma(9, 1 / 9, len(boat))).round(),
        }
    )  # fmt: skip


@pytest.mark.parametrize("how", ["column", "product", "flag"])
def test_boats_have_their_crews_and_trips_their_size(how):
    trips = boats()
    effort = (trips["crew"] * trips["days"]).sum() / 8
    given = {"column": {}, "product": {"effort": "days*crew"}, "flag": {"crew": 5.83}}[how]
    answer = fit(trips.drop(columns=["crew"] * (how == "flag")), **given)
    fishery, table = answer.result, pd.DataFrame(answer.to_dict()["trips"]).set_index("statistic")
    assert fishery.fishers.crew == pytest.approx(5.83, abs=0.2)
    assert np.mean(fishery.history.effort) == pytest.approx(effort, rel=0.03)
    assert fishery.fishers.count == pytest.approx(30, abs=2)
    assert not any("was not used" in each for each in answer.to_dict()["warnings"])
    assert table.at["trip_catch", "logged"] == pytest.approx(trips["catch"].mean(), rel=0.05)
    for name in ("trip_days", "trip_catch", "trips_a_boat"):
        assert table.at[name, "q50"] == pytest.approx(table.at[name, "logged"], rel=0.2), name
    assert not table.at["concentration", "fitted"]


@pytest.mark.parametrize(
    ("heading", "times", "of_boats"),
    [("dias de mar", 0, True), ("effort", 0, True), ("days", 1, False), ("fisher days", 1, False)],
)
def test_a_boats_days_are_told_from_its_crews(heading, times, of_boats, tmp_path):
    trips = boats()
    trips[heading] = trips.pop("days") * trips["crew"] ** times
    trips.to_csv(tmp_path / "trips.csv", index=False)
    assert read_in_detail(tmp_path / "trips.csv", effort=heading)[1].counts_boats == of_boats


def test_trips_longer_than_a_step_are_reported_as_a_miss():
    assert doubts(fit(boats(days=14)).result)["trips_cut"].days == pytest.approx(14, abs=1)


@pytest.mark.parametrize("kept", [1, 4])
def test_a_rise_that_most_species_share_is_not_put_down_to_the_fish(kept):
    rng, years = np.random.default_rng(6), np.repeat(np.arange(2011, 2021), 150)
    better = np.where(years >= 2016, 2.5, 1.0)
    rates = {"jaraqui": 40 * better, "pacu": 25 * better, "curimata": 20 * better}
    rates["tambaqui"] = np.geomspace(30, 8, len(years))
    trips = pd.DataFrame(
        {"year": years, "month": rng.integers(1, 13, len(years)), "days": 5}
        | {f"{n} (kg)": (5 * x * rng.gamma(2, 0.5, len(years))).round() for n, x in rates.items()}
    )
    fishery = fit(trips.assign(boat=rng.integers(8, size=len(years))), by_species=kept).result
    shares = {name: stock.initial_share for name, stock in fishery.species.items()}
    assert min(shares, key=shares.get) == ("tambaqui" if kept == 4 else "others")
    assert doubts(fishery)["shared_change"].times == pytest.approx(2.5, rel=0.2)
    assert doubts(fishery)["landings_collapse"].fish == "tambaqui"
