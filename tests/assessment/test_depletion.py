"""Depletion estimates against published answers and known populations."""

import numpy as np
import pandas as pd
import pytest

from abm.assessment import depletion
from abm.errors import InputError
from abm.readers import read_depletion

EFFORT = np.array([8.0, 12, 5, 10, 9, 14, 7, 11])


def removals(population, q, rng=None):
    catches = []
    for effort in EFFORT:
        left = population - sum(catches)
        catches.append(rng.binomial(left, q * effort) if rng else left * q * effort)
    return pd.DataFrame({"catch": catches, "effort": EFFORT})


def test_smallmouth_bass(shared_data):
    table = read_depletion(shared_data / "smallmouth_bass.csv").table
    plain, corrected = depletion(table), depletion(table, ricker=True)
    interval = plain.leslie.intervals["population"]
    assert plain.leslie.population == pytest.approx(1060.296, abs=1e-3)
    assert (interval.low, interval.high) == pytest.approx((669.96, 1450.63), abs=0.01)
    assert plain.leslie.catchability == pytest.approx(0.01484403, abs=1e-8)
    assert plain.delury.population == pytest.approx(1098.503, abs=1e-3)
    assert plain.delury.catchability == pytest.approx(0.01319375, abs=1e-8)
    assert round(corrected.leslie.population) == 1078
    assert round(corrected.delury.population) == 1150


@pytest.mark.parametrize("scale", [1e-3, 1, 1e6])
def test_exact_removals_give_the_population_in_any_unit(scale):
    result = depletion(removals(5000 * scale, 0.015))
    for fit in (result.leslie, result.mao):
        assert (fit.population, fit.catchability) == pytest.approx((5000 * scale, 0.015), rel=1e-5)


def test_rickers_correction_suits_continuous_fishing():
    left = 5000 * np.exp(-0.015 * np.r_[0, EFFORT.cumsum()])
    table = pd.DataFrame({"catch": -np.diff(left), "effort": EFFORT})
    assert depletion(table, ricker=True).delury.population == pytest.approx(5000, rel=0.005)
    assert depletion(table).delury.population < 0.95 * 5000
    assert "--ricker" in " ".join(depletion(table).warnings)


@pytest.mark.parametrize(
    ("method", "ricker"), [("leslie", False), ("delury", True), ("mao", False)]
)
def test_intervals_cover_a_known_population(method, ricker):
    rng = np.random.default_rng(1)
    results = [depletion(removals(2000, 0.015, rng), ricker=ricker) for _ in range(300)]
    intervals = [getattr(result, method).intervals["population"] for result in results]
    assert np.mean([each.low <= 2000 <= (each.high or np.inf) for each in intervals]) > 0.9


def with_slope(total, mean_effort, slope, periods=10):
    cumulated = mean_effort * np.arange(periods)
    rate = total / periods / mean_effort + slope * (cumulated - cumulated.mean())
    return pd.DataFrame({"catch": rate * mean_effort, "effort": mean_effort})


@pytest.mark.parametrize(
    ("total", "mean_effort", "slope", "population"),
    [
        (6380, 4.52, -5.2e-3, 271734.64),
        (9108, 6.48, -2.8e-3, 502195.49),
        (8079, 8.60, -4.2e-3, 223671.10),
        (1914, 9.10, 7.5e-3, 28058.64),
        (1259, 8.30, 2.5e-3, 60707.95),
        (583, 4.59, -1.07e-2, 11871),  # printed as 17,879, which its inputs do not give
    ],
)
def test_table_1_of_lourenco_et_al(total, mean_effort, slope, population):
    """Their landings are not published, so the series are made to have the printed inputs."""
    table = with_slope(total, mean_effort, slope)
    result = depletion(table, absolute_slope=True)
    assert result.mao_one_period.population == pytest.approx(population, rel=0.0011)
    escaped = (1 - abs(slope) * mean_effort) ** len(table)
    assert result.mao_slope.population == pytest.approx(total / (1 - escaped))


@pytest.mark.parametrize("slope", [0, 0.05])
def test_a_catch_rate_that_does_not_fall_gives_no_estimate(slope):
    result = depletion(with_slope(1000, 5, slope))
    for method in ("leslie", "delury", "mao", "mao_slope", "mao_one_period"):
        assert getattr(result, method).population is None
    assert "slope is not negative" in result.warnings[0]


@pytest.mark.parametrize(
    ("catches", "warning"),
    [
        ([50, 30, 55, 35, 38], "no upper limit"),
        ([100, 99, 98, 97, 96], "too little"),
        ([300, 80, 60, 55, 52, 50, 49, 48], "straight line"),
        ([90, 40, 0, 10], "left out of DeLury"),
        ([90, 0, 0], "DeLury's fit needs"),
        ([0, 0, 0], "needs some catch"),
    ],
)
def test_broken_assumptions_are_named(catches, warning):
    assert warning in " ".join(depletion(pd.DataFrame({"catch": catches, "effort": 1})).warnings)


def test_species_are_assessed_apart():
    pacu, jaraqui = removals(900, 0.02), removals(4000, 0.01)
    table = pd.concat([pacu.assign(species="pacu"), jaraqui.assign(species="jaraqui")])
    result = depletion(table.sort_index(kind="stable"))
    assert result.species["pacu"].leslie.population == pytest.approx(900)
    assert result.species["jaraqui"].leslie.population == pytest.approx(4000)
    assert result.leslie.population is None


@pytest.mark.parametrize("effort", [[1, 0, 1, 1], [1, np.nan, 1, 1], [1, -1, 1, 1]])
def test_a_catch_needs_its_effort(effort):
    with pytest.raises(InputError, match="effort"):
        depletion(pd.DataFrame({"catch": [9, 7, 5, 3], "effort": effort}))
