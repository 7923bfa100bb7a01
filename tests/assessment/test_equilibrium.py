import json
import math
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from abm.assessment import Production, production
from abm.assessment.production.indicators import band
from abm.errors import InputError
from abm.readers import read_logbook

EFFORT = np.array([100.0, 250, 400, 550, 700, 900, 1200])


def synthetic(effort, catch):
    return pd.DataFrame({"year": 2000 + np.arange(len(effort)), "catch": catch, "effort": effort})


def says(result, words):
    return any(words in warning for warning in result.warnings)


@pytest.fixture(scope="module")
def araguari(araguari_csv):
    return production(read_logbook(araguari_csv).table, price=12, cost=140)


def test_the_figures_of_prestes_et_al_to_the_printed_digit(araguari):
    schaefer, fox, gordon = araguari.schaefer, araguari.fox, araguari.gordon
    assert (round(schaefer.a, 5), round(schaefer.b, 7)) == (29.83918, -0.0197929)
    assert (round(fox.a, 5), round(fox.b, 8)) == (3.24656, -0.00082375)
    for value, printed in [
        (schaefer.msy, 11246.16),
        (schaefer.effort_msy, 753.78),
        (fox.msy, 11478.18),
        (fox.effort_msy, 1213.96),
        (gordon.yield_mey, 9526.97),
        (gordon.effort_mey, 459.07),
        (gordon.yield_open_access, 10711.55),
        (gordon.effort_open_access, 918.13),
    ]:
        assert round(value, 2) == printed
    pressures = [round(row.catch_over_msy, 2) for row in araguari.indicators]
    assert pressures == [0.11, 0.15, 0.39, 0.54, 0.63, 0.55, 1.34]
    assert araguari.indicators[-1].profitability == pytest.approx((12 * 15090 - 140 * 1320) / 15090)


def test_the_araguari_fit_is_called_weak_and_its_two_influential_years_are_named(araguari):
    assert says(araguari, "weak (R² 0.29, p = 0.21)")
    without = {item.year: round(item.msy_without) for item in araguari.influential_years}
    assert without == {2005: 13613, 2010: 6977}
    assert araguari.schaefer.intervals["msy"].high is None


def test_the_regression_agrees_with_scipy():
    from scipy.stats import linregress

    cpue = 30 - 0.01 * EFFORT + np.random.default_rng(1).normal(0, 3, len(EFFORT))
    fit, reference = production(synthetic(EFFORT, EFFORT * cpue)).schaefer, linregress(EFFORT, cpue)
    assert (fit.b, fit.r2) == pytest.approx((reference.slope, reference.rvalue**2))
    assert fit.p_value == pytest.approx(reference.pvalue)


def test_exact_curves_give_their_closed_forms():
    result = production(synthetic(EFFORT, EFFORT * (30 - 0.02 * EFFORT)), price=2, cost=20)
    assert (result.schaefer.msy, result.schaefer.effort_msy) == pytest.approx((11250, 750))
    assert (result.gordon.effort_open_access, result.gordon.effort_mey) == pytest.approx(
        (1000, 500)
    )
    fox = production(synthetic(EFFORT, 30 * EFFORT * np.exp(-EFFORT / 800))).fox
    assert (fox.msy, fox.effort_msy) == pytest.approx((30 * 800 / math.e, 800))


def test_intervals_cover_the_truth_about_95_times_in_100():
    rng = np.random.default_rng(1)
    covered = []
    for seed in range(300):
        catch = EFFORT * (30 - 0.02 * EFFORT + rng.normal(0, 1.5, len(EFFORT)))
        msy = production(synthetic(EFFORT, catch), bootstrap=500, seed=seed).schaefer.intervals
        covered.append(msy["msy"].low <= 11250 <= (msy["msy"].high or math.inf))
    assert np.mean(covered) == pytest.approx(0.95, abs=0.035)  # about three standard errors


def test_a_seed_repeats_and_no_bootstrap_leaves_the_estimate(araguari_csv):
    table = read_logbook(araguari_csv).table
    assert production(table, seed=2) == production(table, seed=2) != production(table, seed=3)
    quick = production(table, bootstrap=0).schaefer
    assert (quick.msy, quick.intervals) == (production(table).schaefer.msy, {})


@pytest.mark.parametrize(
    ("effort", "catch", "reason"),
    [
        (EFFORT, EFFORT * (5 + 0.01 * EFFORT), "does not fall"),
        (EFFORT, EFFORT * 0.1, "does not fall"),
        (EFFORT, EFFORT * 0, "does not fall"),
        (EFFORT * 0 + 5, EFFORT, "No curve"),
        (EFFORT * 0, EFFORT * 0, "No curve"),
        (EFFORT[:1], EFFORT[:1], "No curve"),
    ],
)
def test_no_peak_gives_no_number_and_a_reason(effort, catch, reason):
    result = production(synthetic(effort, catch), price=1, cost=1)
    assert (result.schaefer.msy, result.fox.msy, result.gordon.yield_mey) == (None, None, None)
    assert says(result, reason)
    json.dumps(result.to_dict(), allow_nan=False)


def test_years_of_a_ban_change_nothing():
    effort = np.append(EFFORT, [0, 0])
    result = production(synthetic(effort, effort * (30 - 0.02 * effort)))
    assert result.schaefer.msy == pytest.approx(11250)
    assert says(result, "no effort: 2007, 2008")


def test_narrow_effort_and_a_losing_price_are_told():
    effort = 500 + EFFORT / 10
    result = production(synthetic(effort, effort * (30 - 0.02 * effort)), price=1, cost=31)
    assert result.gordon.effort_open_access == 0
    assert all(
        says(result, words) for words in ("factor of two", "extrapolated", "no fishing pays")
    )


def test_an_unestimated_result_has_the_same_keys(araguari, araguari_csv):
    empty = Production.unestimated("No contrast.", read_logbook(araguari_csv).table).to_dict()
    full = araguari.to_dict()
    assert empty.keys() == full.keys()
    for part in ("schaefer", "fox", "gordon"):
        assert empty[part] == dict.fromkeys(full[part]) | {"intervals": {}}
    assert (len(empty["indicators"]), empty["warnings"]) == (7, ["No contrast."])


def test_the_five_bands_and_their_edges():
    names = [band(pressure) for pressure in (0.79, 0.8, 1.0, 1.3, 2.0)]
    assert names == ["sustainable", "good", "medium", "bad", "unsustainable"]


@pytest.mark.parametrize(
    "options",
    [{"price": 1}, {"price": math.nan, "cost": 1}, {"price": 1, "cost": -1}, {"bootstrap": 10**9}],
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        production(synthetic(EFFORT, EFFORT), **options)


def test_the_fit_imports_nothing_slow():
    check = (
        "import sys, pandas, abm.assessment as a;"
        "a.production(pandas.DataFrame(dict(year=[1, 2, 3], catch=[3, 5, 6], effort=[1, 2, 3])));"
        "slow = {'scipy.stats', 'scipy.optimize', 'matplotlib', 'numba', 'mesa'};"
        "sys.exit(bool(slow & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
