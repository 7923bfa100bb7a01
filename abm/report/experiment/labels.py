"""Names and units for axes and tables."""

from abm.model.scores import SCORES
from abm.report.summary import in_currency, rough
from abm.scenario.scenario import PARAMETERS


def score_label(score: str, currency: str) -> str:
    return f"{SCORES[score].label}, {in_currency(SCORES[score].unit, currency)}"


def key_label(key: str) -> str:
    unit = PARAMETERS[key].unit
    return f"{key} ({unit})" if unit not in ("", "date") and unit not in key else key


def shown(value: object) -> str:
    return rough(value) if isinstance(value, float) else str(value)
