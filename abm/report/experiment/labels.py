"""Names and units for axes and tables."""

from abm.model.output.scores import SCORES
from abm.numerals import number, rough
from abm.report.summary import in_currency
from abm.scenario.dates import MONTHS
from abm.scenario.schema import PARAMETERS
from abm.translation import deferred, month_name, say

# The scores' units that are written in a way of their own. An amount of money names its currency.
MONEY = {"money": "", "money a year": deferred("a year")}
SHARES = {"share", "share of years", "share of replicates"}
RATIOS = {"× B_MSY", "0 to 1"}


def score_label(score: str, currency: str) -> str:
    return f"{say(SCORES[score].label)}, {in_currency(SCORES[score].unit, currency)}"


def in_sentence(score: str) -> str:
    label = say(SCORES[score].label)
    return label if label.isupper() else label[0].lower() + label[1:]


def tick(value: float, _: object) -> str:
    return number(round(value, 10))


def key_label(key: str) -> str:
    unit = PARAMETERS[key].unit
    return f"{key} ({say(unit)})" if unit not in ("", "date") and unit not in key else key


def shown(value: object) -> str:
    if value in MONTHS:
        return month_name(MONTHS.index(str(value)) + 1, "abbreviated")
    return rough(value) if isinstance(value, float) else str(value)
