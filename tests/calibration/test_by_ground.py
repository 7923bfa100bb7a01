"""A fit by ground, on the synthetic logbooks with places and catch rates that are put in here."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import abm

DATA = Path(__file__).resolve().parents[2] / "params" / "data"
PLACES = ["Lago Grande", "Paraná", "Furo", "Igarapé"]
EFFORT, RATES = [0.5, 0.3, 0.12, 0.08], np.array([1.0, 1.5, 0.6, 0.6])


def placed(name, roaming=0.1):
    """Each boat has its own ground, and makes that share of its trips to any other."""
    trips, rng = pd.read_csv(DATA / name, skiprows=1), np.random.default_rng(3)
    boats = trips["boat"].rank(method="dense") / (trips["boat"].nunique() + 1)
    own = np.searchsorted(np.cumsum(EFFORT), boats)
    place = np.where(rng.random(len(trips)) < roaming, rng.choice(4, len(trips), p=EFFORT), own)
    for column in trips.filter(regex="kg|value"):
        trips[column] *= RATES[place]
    return trips.assign(pesqueiro=np.array(PLACES)[place])


def spread(trips, place, catch):
    sums = trips.groupby(place)[["days", catch]].sum()
    rate = sums[catch] / sums["days"] / (sums[catch].sum() / sums["days"].sum())
    return sums["days"] / sums["days"].sum(), rate


def simulated(fishery):
    runs = (abm.run(fishery, 3, seed, trips=True).trips.assign(seed=seed) for seed in range(90, 98))
    return pd.concat(runs)


def switching(trips, boat, place):
    last = trips.groupby(boat)[place].shift()
    return (trips[place] != last)[last.notna()].mean()


def test_effort_catch_rates_and_faithfulness_are_those_of_the_logbook():
    switches = []
    for roaming in (0.03, 0.3):
        trips = placed("trips_synthetic.csv", roaming)
        fishery = abm.calibrate(trips, by_ground=2, under="closed-season", draws=10)
        assert list(fishery.ground) == ["Lago Grande", "Paraná", "others"]
        recent = trips[trips["date"] >= "2022"].replace(dict.fromkeys(PLACES[2:], "others"))
        effort, rate = spread(recent, "pesqueiro", "catch (kg)")
        ours = simulated(fishery)
        our_effort, our_rate = spread(ours, "ground", "catch")
        assert (our_effort - effort).abs().max() < 0.08
        assert (our_rate / rate - 1).abs().max() < 0.2
        switches.append(switching(ours, ["seed", "fisher"], "ground"))
    assert switches[1] > 2 * switches[0]


def test_it_works_with_species_and_the_file_takes_a_rule_that_names_a_ground(tmp_path):
    file = tmp_path / "both.toml"
    abm.calibrate(placed("species_synthetic.csv"), by_ground=4, by_species=1, draws=10, output=file)
    reserve = {"reserve": {"grounds": ["parana"]}}
    fishery = abm.Scenario.load(file, settings={"compliance.full": True})
    assert set(fishery.ground) == set(PLACES)
    result = abm.run(fishery.with_policy(reserve), 3, trips=True)
    assert list(result.grounds["Furo"].species) == ["jaraqui", "others"]
    assert set(result.trips.query("year > 1")["ground"]) == set(PLACES) - {"Paraná"}


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda trips: trips.drop(columns="pesqueiro"), "--ground"),
        (lambda trips: trips.assign(pesqueiro="Furo"), "--by-ground"),
    ],
)
def test_a_logbook_with_no_places_is_refused_with_the_mend(change, said):
    with pytest.raises(abm.InputError, match=said):
        abm.calibrate(change(placed("trips_synthetic.csv")), by_ground=3, draws=10)


def test_a_ground_that_todays_rules_close_keeps_about_its_logged_size(tmp_path):
    trips = placed("trips_synthetic.csv").query("date < '2021' or pesqueiro != 'Furo'")
    (rule := tmp_path / "furo.toml").write_text('format = 4\n[reserve]\ngrounds = ["Furo"]')
    fishery = abm.calibrate(trips, by_ground=4, under=f"{rule}@2021", draws=10)
    catch = trips.groupby("pesqueiro")["catch (kg)"].sum()
    assert fishery.ground["Furo"].share == pytest.approx(catch["Furo"] / catch.sum(), abs=0.05)
