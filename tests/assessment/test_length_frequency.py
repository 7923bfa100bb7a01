"""Length methods against synthetic fish of known growth and mortality, and published answers."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from abm.assessment.lengths.classes import Fish, Frequencies
from abm.assessment.lengths.elefan import Curve, Peaks, restructure
from abm.assessment.lengths.elefan_kernel import explained
from abm.assessment.lengths.fit import lengths
from abm.errors import InputError


def synthetic_fish(linf=36.0, k=0.65, z=1.6, amplitude=0.0, months=24, each=300):
    """Monthly samples of cohorts born each April, caught from about a third of L∞."""
    rng, samples = np.random.default_rng(1), []
    for month in range(months):
        time = (month + 0.5) / 12
        age = (time - 0.3) % 1 + rng.integers(0, 8, 40 * each)
        season = np.sin(2 * np.pi * time) - np.sin(2 * np.pi * (time - age))
        own_linf = rng.normal(linf, 0.05 * linf, len(age))
        length = own_linf * (1 - np.exp(-k * (age + amplitude * season / (2 * np.pi))))
        chance = np.exp(-z * age) / (1 + np.exp(-(length - linf / 3) / (0.03 * linf)))
        caught = rng.choice(length, each, p=chance / chance.sum())
        date = np.datetime64("2012-01-15") + np.timedelta64(round(30.44 * month), "D")
        samples.append(pd.DataFrame({"date": date, "length": caught.round(1)}))
    return pd.concat(samples)


def steady_catch(z=1.2, half=14.0):
    """Expected numbers by class for L∞ 50 and K 0.3, by summing over fine steps of age."""
    age = np.arange(0.0005, 15, 0.001)
    length = 50 * (1 - np.exp(-0.3 * age))
    caught = 1e4 * np.exp(-z * age) / (1 + np.exp(-9 * (age + np.log(1 - half / 50) / 0.3)))
    counts, _ = np.histogram(length, np.arange(6, 51), weights=caught)
    return pd.DataFrame({"length": np.arange(6.5, 50), "count": counts.round()})


@pytest.mark.parametrize("amplitude", [0.0, 0.9])
def test_known_growth_and_mortality_are_recovered(amplitude):
    result = lengths(synthetic_fish(amplitude=amplitude), seasonal=amplitude > 0, bootstrap=40)
    growth = result.growth
    assert growth.linf == pytest.approx(36, rel=0.1)
    assert growth.phi_prime == pytest.approx(np.log10(0.65 * 36**2), abs=0.1)
    assert (growth.amplitude or 0) == pytest.approx(amplitude, abs=0.3)
    interval = result.mortality.intervals["z"]
    assert interval.low < 1.6 < interval.high


def test_a_seed_repeats_and_a_given_value_is_kept():
    table = synthetic_fish(months=8)
    first, again = (lengths(table, linf=36, seasonal=False, bootstrap=0, seed=3) for _ in range(2))
    assert first.to_dict() == again.to_dict()
    assert (first.growth.linf, first.growth.k) == (36, pytest.approx(0.65, rel=0.15))


def test_shuffled_dates_are_flagged():
    table = synthetic_fish(each=100)
    table["date"] = np.random.default_rng(0).permutation(table["date"])
    assert "explains only" in " ".join(lengths(table, seasonal=False, bootstrap=0).warnings)


def test_a_peak_that_never_moves_is_flagged_though_it_fits():
    table = synthetic_fish(months=12)
    options = {"seasonal": False, "bootstrap": 0}
    assert "shuffled" not in " ".join(lengths(table, **options).warnings)
    table["length"] = np.random.default_rng(0).normal(25, 3, len(table)).round(1)
    assert "shuffled" in " ".join(lengths(table, **options).warnings)


def test_the_kernel_follows_the_seasonal_curve():
    curve = Curve(40, 0.8, birth=0.3, amplitude=0.9, summer=0.6)
    dates = np.datetime64("2020-01-10") + 30 * np.arange(12)
    frequencies = Frequencies(0.0, 0.25, np.zeros((12, 160)), dates)
    for counts, time in zip(frequencies.counts, frequencies.times, strict=True):
        counts[:] = 1
        counts[(curve.length((time - 0.3) % 1 + np.arange(4)) / 0.25).astype(int)] = 50
    peaks = Peaks.of(frequencies, 3)
    on_path = peaks.scores[frequencies.counts == 50]
    coordinates = np.array([np.log(40), curve.phi_prime, 0.3, 0.9, 0.6])
    assert explained(coordinates, tuple(peaks)) == pytest.approx(on_path.sum())


def test_restructured_peaks_and_troughs_balance():
    scores = restructure(np.array([0, 3, 9, 30, 8, 2, 5, 14, 6, 1, 0.0]), 5)
    assert scores.sum() == pytest.approx(0, abs=1e-12)
    assert set(np.argsort(scores)[-2:]) == {3, 7}


def test_the_catch_curve_recovers_z_and_first_capture():
    result = lengths(steady_catch(), linf=50, k=0.3, class_width=1, catch_curve=(22, 44), m=0.4)
    mortality = result.mortality
    assert (mortality.z, mortality.f) == pytest.approx((1.2, 0.8), rel=0.01)
    assert mortality.exploitation == pytest.approx(2 / 3, rel=0.01)
    assert result.first_capture.length == pytest.approx(14, rel=0.02)


def test_a_knife_edge_gives_a_rough_first_capture():
    result = lengths(steady_catch(half=1).query("length > 20"), linf=50, k=0.3)
    assert result.first_capture.length == 20
    assert "roughly" in " ".join(result.warnings)


def test_taylor_and_pauly():
    result = lengths(steady_catch(), linf=50, k=0.65, m="pauly", temperature=28)
    # The formula as it is also printed, in natural logarithms.
    pauly = np.exp(-0.0152 - 0.279 * np.log(50) + 0.6543 * np.log(0.65) + 0.463 * np.log(28))
    assert result.mortality.m == pytest.approx(pauly, rel=2e-3)
    assert (result.mortality.m_taylor, round(result.growth.longevity, 2)) == (0.65, 4.61)


def test_no_negative_rate_is_given():
    result = lengths(steady_catch(), linf=50, k=0.3, m=2.0)
    assert (result.mortality.f, result.mortality.exploitation) == (None, None)
    assert "below M" in " ".join(result.warnings)
    rising = lengths(steady_catch(), linf=50, k=0.3, class_width=1, catch_curve=(6, 13))
    assert rising.mortality.z is None


def test_length_weight_is_recovered():
    table = synthetic_fish(months=3)
    noise = np.random.default_rng(2).lognormal(0, 0.1, len(table))
    table["weight"] = 0.02 * table["length"] ** 3.05 * noise
    fit = lengths(table, linf=36, k=0.65).length_weight
    line = stats.linregress(np.log(table["length"]), np.log(table["weight"]))
    expected = stats.t.interval(0.95, len(table) - 2, line.slope, line.stderr)
    assert (fit.intervals["b"].low, fit.intervals["b"].high) == pytest.approx(expected)
    assert fit.winf == pytest.approx(0.02 * 36**3.05, rel=0.03)


def test_daily_landings_are_pooled_by_month():
    days = np.datetime64("2020-01-01") + np.arange(60)
    frequencies = Frequencies.of(Fish.of(pd.DataFrame({"date": days, "length": 20.0})), 1)
    assert frequencies.counts.ravel().tolist() == [31, 29]
    assert frequencies.dates.astype(str).tolist() == ["2020-01-16", "2020-02-15"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": None}, "no dates"),
        ({"k": float("nan")}, "--k"),
        ({"class_width": 1.5}, "multiple of 1"),
        ({"moving_average": 4}, "odd"),
        ({"m": "pauly"}, "--temperature"),
        ({"m": "hoenig"}, "taylor"),
        ({"catch_curve": (30, 20)}, "--catch-curve"),
        ({"linf_range": (40, 60)}, "only one"),
        ({"bootstrap": 5}, "at least 40"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        lengths(steady_catch(), **{"linf": 50, "k": 0.3, **options})


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", ["plain", "seasonal"])
def test_the_public_simulated_sets(shared_data, name, seed):
    table = pd.read_csv(shared_data / f"lengths_{name}.csv")
    growth = lengths(table, seed=seed, bootstrap=0).growth
    assert growth.linf == pytest.approx(80, rel=0.1)
    assert growth.phi_prime == pytest.approx(np.log10(0.5 * 80**2), abs=0.1)
    assert (growth.amplitude is not None) == (name == "seasonal")


def test_alba_scores_as_published_and_the_search_does_better(shared_data):
    table = pd.read_csv(shared_data / "lengths_alba.csv")
    options = {"moving_average": 7, "seasonal": False, "bootstrap": 0}
    assert (
        round(lengths(table, linf_range=(10.19, 10.19), k=1.89, **options).growth.rn, 4) == 0.6937
    )
    assert lengths(table, **options).growth.rn > 0.6937


def test_the_published_catch_curve(shared_data):
    result = lengths(pd.read_csv(shared_data / "lengths_catch_curve.csv"), linf=50, k=0.3)
    assert result.mortality.z == pytest.approx(0.9847515, abs=1e-7)
    assert round(result.first_capture.length, 2) == 14.61
