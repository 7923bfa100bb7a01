"""The two calendars, and when an instrument or a shock applies."""

from abm.kernel.compiler import rule
from abm.rules.parameters import Params, Shock, Terms, Timed
from abm.rules.state import STEPS, Now


@rule
def in_force(section: Timed | Terms, year: int) -> bool:
    return section.start_year <= year <= section.end_year


@rule
def strikes(section: Shock, year: int) -> bool:
    return in_force(section, year) and (year - section.start_year) % section.every == 0


@rule
def shock(section: Shock, year: int) -> float:
    """A shock's multiplier in this year: 1 unless it strikes."""
    return section.factor if strikes(section, year) else 1.0


@rule
def fishing_week(step: int, params: Params) -> int:
    """A step's place in its fishing year, from 0."""
    return (step - int(params.normal.opening_week)) % STEPS


@rule
def fishing_year(step: int, params: Params) -> int:
    return (step - int(params.normal.opening_week)) // STEPS + 1


@rule
def past_years(now: Now, params: Params) -> int:
    """Whole fishing years before this one, the spin-up's included; −1 before the first opens."""
    return now.fishing_year - 1 + int(params.spin_up_years)
