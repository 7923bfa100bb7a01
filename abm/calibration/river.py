"""A fishery's river, from a gauge record."""

from typing import Any

from abm.assessment import FloodPulse
from abm.calibration.fishery import ASSUMED, DATA, GIVEN, Entry
from abm.errors import InputError
from abm.messages import Text
from abm.scenario.dates import day_at


def river_entries(pulse: FloodPulse, name: Text, replay: bool) -> dict[str, Entry]:
    """The pulse's usual extremes, their days and their spread; and, to replay it, the record."""
    pulse.require_pulse(name)
    found: Any = pulse  # its figures are all there now
    entries = {"river.shape": Entry("record" if replay else "pulse", GIVEN, "")}
    for extreme in ("low", "peak"):
        level, day, spread = (getattr(found, extreme + part) for part in ("", "_day", "_sd"))
        entries[f"river.{extreme}"] = Entry(round(level, 2), DATA, "the gauge")
        entries[f"river.{extreme}_date"] = Entry(day_at((day - 0.5) / 365), DATA, "")
        entries[f"river.{extreme}_sd"] = (
            Entry(0.0, ASSUMED, "the record has one cycle")
            if spread is None
            else Entry(round(spread, 2), DATA, "")
        )
    ripple = round(0.03 * (found.peak - found.low), 3)
    entries["river.noise_low"] = Entry(-ripple, ASSUMED, "3% of the yearly range")
    entries["river.noise_high"] = Entry(ripple, ASSUMED, "")
    if replay:
        if not pulse.monthly_levels:
            raise InputError(
                "{name} has no whole calendar year to replay. Leave out --replay.", name=name
            )
        levels = tuple(round(level, 2) for level in pulse.monthly_levels)
        entries["river.record"] = Entry(levels, DATA, f"monthly, from {pulse.first_year}")
    return entries
