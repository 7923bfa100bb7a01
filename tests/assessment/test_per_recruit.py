import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad

from abm.assessment.ypr import ypr
from abm.errors import InputError

THREADFIN = {"linf": 29, "k": 0.37, "m": 1.1, "winf": 286, "t0": -0.2, "tr": 0.4}


@pytest.mark.parametrize(
    ("inputs", "f_max", "peak"),
    [
        ({"linf": 35.7, "k": 0.65, "m": 0.65, "winf": 1102, "tc": 1.07}, 1.291, 193.62),
        ({"linf": 35.6, "k": 0.57, "m": 0.56, "winf": 1094, "tc": 1.23}, 1.118, 195.54),
    ],
)
def test_curimata(inputs, f_max, peak):
    result = ypr(**inputs)
    assert round(result.f_max, 3) == f_max
    assert result.yield_max == pytest.approx(peak, rel=5e-4)  # W∞ is known to four digits


@pytest.mark.parametrize(("tc", "f_max", "f_01"), [(0.4, 0.935, 0.561), (1.0, 2.279, 0.854)])
def test_threadfin(tc, f_max, f_01):
    result = ypr(**THREADFIN, tc=tc)
    assert (round(result.f_max, 3), round(result.f_01, 3)) == (f_max, f_01)


def test_yield_is_the_integral_of_catch_over_age():
    def landed(age):
        alive = np.exp(-1.1 * (age - 0.4) - 0.7 * (age - 1))
        return 0.7 * alive * 286 * (1 - np.exp(-0.37 * (age + 0.2))) ** 3

    now = ypr(**THREADFIN, tc=1, f=0.7).current
    assert now.yield_per_recruit == pytest.approx(quad(landed, 1, np.inf)[0])


def test_the_maximum_vanishes_at_the_age_of_greatest_cohort_weight():
    age = np.linspace(0, 5, 50_001)
    best = age[np.argmax(np.exp(-1.1 * age) * (1 - np.exp(-0.37 * (age + 0.2))) ** 3)]
    assert ypr(**THREADFIN, tc=best - 0.01).f_max > 10
    late = ypr(**THREADFIN, tc=best + 0.01)
    assert (late.f_max, late.yield_max) == (None, None)
    assert late.f_01 > 0
    assert "no maximum" in late.warnings[0]


def test_the_published_tables(shared_data):
    for row in pd.read_csv(shared_data / "yield_per_recruit.csv").itertuples():
        now = ypr(
            linf=30, k=row.K, m=row.M, winf=row.Winf, tc=row.tc, tr=row.tr, t0=row.t0, f=row.F
        ).current
        assert now.yield_per_recruit == pytest.approx(row.yield_per_recruit, abs=1e-6)
        if not np.isnan(row.biomass_per_recruit):
            assert now.biomass_per_recruit == pytest.approx(row.biomass_per_recruit, abs=1e-6)


@pytest.mark.parametrize(
    "wrong",
    [{"m": 0}, {"k": np.nan}, {"winf": np.inf}, {"tr": 2}, {"t0": 2}, {"f": -1}, {"tc": 90}],
)
def test_impossible_inputs_are_refused(wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        ypr(**{**THREADFIN, "tc": 1, **wrong})
