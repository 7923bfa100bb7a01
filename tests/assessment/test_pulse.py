"""The flood pulse against sine rivers and the records of Brazil's water agency."""

import numpy as np
import pandas as pd
import pytest

from abm.assessment import flood_pulse
from abm.errors import InputError
from abm.readers import read_gauge


def sine(first="2001-01-01", last="2012-12-31", peak_day=170):
    days = pd.date_range(first, last)
    return pd.Series(20 + 5 * np.cos(2 * np.pi * (days.day_of_year - peak_day) / 365), days)


@pytest.mark.parametrize("peak_day", [170, 1, 183, 360])
def test_a_sine_river_whatever_its_season(peak_day):
    pulse = flood_pulse(sine(peak_day=peak_day))
    assert (pulse.peak, pulse.low) == pytest.approx((25, 15), abs=1e-3)
    assert pulse.peak_day == peak_day
    assert abs((pulse.low_day - peak_day) % 365 - 182.5) < 2
    assert (pulse.first_year, len(pulse.monthly_levels), pulse.warnings) == (2001, 144, [])


def test_a_drought_across_new_year_counts_once():
    levels = sine(peak_day=180)
    levels["2005-12-01":"2006-01-31"] -= 3
    assert sum(low.level < 13 for low in flood_pulse(levels).lows) == 1


def test_short_gaps_are_filled_and_long_ones_end_a_run():
    whole = sine()
    levels = whole.drop(whole["2003-03":"2003-08"].index).drop(whole["2008-06":"2008-06"].index)
    pulse = flood_pulse(levels)
    assert [(gap.first, gap.days) for gap in pulse.gaps] == [
        ("2003-03-01", 184),
        ("2008-06-01", 30),
    ]
    assert pulse.first_year == 2004
    expected = whole["2004":].resample("MS").mean().tolist()
    assert pulse.monthly_levels == pytest.approx(expected, abs=0.05)
    assert not any(peak.date.startswith("2003") for peak in pulse.peaks)


def test_monthly_means_keep_their_months():
    monthly = sine().resample("MS").mean()
    pulse = flood_pulse(monthly)
    assert pulse.monthly_levels == pytest.approx(monthly.tolist())
    assert pulse.gaps == []


def test_a_short_record_gives_no_pulse():
    pulse = flood_pulse(sine(last="2001-04-30"))
    assert pulse.monthly_mean[4:] == [None] * 8
    assert pulse.peak is pulse.low_day is pulse.monthly_levels is None
    with pytest.raises(InputError, match=r"gauge\.csv does not cover"):
        pulse.require_pulse("gauge.csv")


def test_noise_is_not_called_a_pulse():
    levels = sine() * 0 + np.random.default_rng(1).normal(size=len(sine()))
    assert "no regular flood pulse" in flood_pulse(levels).warnings[0]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("14990000_Cotas.csv", ("1902-09-15", "2014-12-30", 13.64, 29.97)),
        ("13150003_Cotas.csv", ("1982-07-01", "2025-09-30", -0.61, 18.34)),
        ("cotas_C_37340000.csv", ("1969-04-24", "2020-12-31", -0.26, 6.38)),
        ("manaus_daily.csv", ("2000-01-01", "2021-10-19", 13.63, 30.02)),
    ],
)
def test_real_records(shared_data, name, expected):
    pulse = flood_pulse(read_gauge(shared_data / name).levels)
    assert (pulse.first, pulse.last, pulse.min, pulse.max) == expected


def test_manaus(shared_data):
    pulse = flood_pulse(read_gauge(shared_data / "14990000_Cotas.csv").levels)
    means = [21.23, 22.71, 23.99, 25.52, 26.97, 27.71, 27.37, 25.69, 22.33, 18.92, 18.56, 19.72]
    assert pulse.monthly_mean == pytest.approx(means, abs=0.005)
    assert (pulse.peak, pulse.peak_sd) == pytest.approx((27.86, 1.15), abs=0.005)
