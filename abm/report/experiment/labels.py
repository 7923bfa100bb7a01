"""Names and units for axes and tables."""

from abm.model.output.scores import SCORES
from abm.numerals import rough
from abm.report.summary import in_currency
from abm.scenario.dates import MONTHS
from abm.scenario.schema import PARAMETERS
from abm.translation import month_name, say


def score_label(score: str, currency: str) -> str:
    return f"{say(SCORES[score].label)}, {in_currency(SCORES[score].unit, currency)}"


def key_label(key: str) -> str:
    unit = PARAMETERS[key].unit
    return f"{key} ({say(unit)})" if unit not in ("", "date") and unit not in key else key


def shown(value: object) -> str:
    if value in MONTHS:
        return month_name(MONTHS.index(str(value)) + 1, "abbreviated")
    return rough(value) if isinstance(value, float) else str(value)
