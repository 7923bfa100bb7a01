"""When an instrument or a shock applies."""

from abm.rules.compiler import rule
from abm.rules.state import Record


@rule
def in_force(section: Record, year: int) -> bool:
    return section.start_year <= year <= section.end_year


@rule
def shock(section: Record, year: int) -> float:
    """A shock's multiplier in this year: 1 unless it strikes."""
    if in_force(section, year) and (year - section.start_year) % section.every == 0:
        return section.factor
    return 1.0
