"""A gauge's readings as daily levels in metres, without the values no river could have."""

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.messages import Counted, Message, Text, Worded, joined
from abm.readers.table.table import Table
from abm.translation import date_name, listed, numeral

METRES_PER = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048}

# What people and loggers write for "no reading".
GAP_CODES = (
    0, -1, -9, -99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -99999, -999999,
    99.9, 99.99, 999, 999.9, 999.99, 9999, 99999, 999999,
)  # fmt: skip
_WIDEST_SWING = 40.0  # m; about twice that of the Amazon's widest-swinging tributaries
_IMPOSSIBLE_JUMP = 10.0  # m, away from the same week's level


def daily_metres(readings: pd.Series, unit: str | None, table: Table) -> pd.Series:
    readings, place = readings.sort_index(kind="stable"), table.place
    coded = _stand_for_gaps(readings.to_numpy())
    if coded.all():
        raise InputError(
            "{place}: every level is a code for a gap, such as 0. Check the column.", place=place
        )
    if coded.any():
        codes = Worded(listed, [Worded(numeral, code, "g") for code in readings[coded].unique()])
        table.note(
            "Removed {codes} as standing for a gap: {readings}.",
            codes=codes,
            readings=_name_days(readings[coded]),
        )
    readings = readings[~coded]
    if unit is None:
        unit = _likely_unit(readings.to_numpy(), place)
        table.note(
            "The levels state no unit and were read as {unit}; --unit changes that.", unit=unit
        )
    levels = (readings * METRES_PER[unit]).round(6)

    wild = (levels - levels.median()).abs() > _WIDEST_SWING
    if wild.mean() > 0.05:
        raise InputError(
            "{place}: read as {unit}, the levels run from {low:g} to {high:g} m, which no "
            "river does. Use one unit throughout, and name it with --unit.",
            place=place,
            unit=unit,
            low=levels.min(),
            high=levels.max(),
        )
    impossible = (wild | (_jumps(levels) > _IMPOSSIBLE_JUMP)).to_numpy()
    if impossible.all():
        raise InputError(
            "{place}: the levels jump as no river does. Check them, and --unit.", place=place
        )
    if impossible.any():
        table.note("Removed as impossible: {readings}.", readings=_name_days(levels[impossible]))
    daily = levels[~impossible].groupby(level=0).mean().rename("level").rename_axis("date")
    odd = _jumps(daily) > max(1.0, 20 * daily.diff().abs().quantile(0.95))
    if odd.any():
        table.note(
            "Kept, though far from the same week's level: {readings}.",
            readings=_name_days(daily[odd]),
        )
    table.units.setdefault("level", unit)
    return daily


def _likely_unit(values: np.ndarray, place: Text) -> str:
    """Centimetres swing further than any river could in metres, or are whole and large."""
    low, middle, high = np.quantile(values, [0.02, 0.5, 0.98], method="nearest")
    whole = (values == values.round()).all()
    if high - low > _WIDEST_SWING or (whole and middle > 300):
        return "cm"
    if not whole and middle < 300:
        return "m"
    raise InputError(
        "{place}: levels of {low:g} to {high:g} could be metres or centimetres. Add --unit m "
        "or --unit cm.",
        place=place,
        low=low,
        high=high,
    )


def _stand_for_gaps(values: np.ndarray) -> np.ndarray:
    """A code such as 0 is a true level only where the river comes close to it on one side."""
    suspect = np.isin(values, GAP_CODES)
    others = pd.Series(values).mask(suspect)
    if suspect.all():
        return suspect
    swing = others.quantile(0.98) - others.quantile(0.02)
    near = np.fmax(0.1 * swing, 5 * others.dropna().diff().abs().median())
    distance = np.fmin((others.ffill() - values).abs(), (others.bfill() - values).abs())
    return suspect & (distance > near).to_numpy()


def _jumps(levels: pd.Series) -> pd.Series:
    return (levels - levels.rolling("7D", center=True, min_periods=3).median()).abs()


def _name_days(readings: pd.Series) -> Message:
    days = joined([Worded(date_name, day) for day in readings.index[:3]], ", ")
    if (count := len(readings)) > 3:
        return Message("{n:,} readings, on {days} and later", n=count, days=days)
    return Counted("{n} reading, on {days}", "{n} readings, on {days}", count, days=days)
