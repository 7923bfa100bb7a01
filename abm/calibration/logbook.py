"""What a logbook fixes: MSY, effort at MSY and, with a long enough record, r."""

from dataclasses import dataclass

import pandas as pd

from abm import assessment
from abm.assessment.interval import Interval
from abm.assessment.production.fit import NO_PRICE
from abm.errors import InputError
from abm.messages import Message, messages_in

_WIDEST_RANGE = (0.5, 2.0)  # multiples of MSY that `compare` will try
# An interval leaves out the model's own error. On albacore the equilibrium MSY is 1.55 times the
# dynamic one, so the low case must reach at least that far.
_NARROWEST_RANGE = {"equilibrium": (0.6, 1.2), "dynamic": (0.8, 1.2)}


@dataclass(frozen=True)
class LogbookFit:
    method: str
    msy: float  # kg a year
    effort_msy: float  # in the table's effort
    growth_rate: float | None
    msy_range: tuple[float, float]
    caveats: list[Message]
    recent_catch: float  # kg a year, over the table's last three


def fit_logbook(table: pd.DataFrame, name: str, method: str = "auto") -> LogbookFit:
    """Schaefer's model: the dynamic fit where it is identified, else the equilibrium one."""
    reasons, recent = [], float(table["catch"].tail(3).mean())
    if method != "equilibrium":
        result = assessment.dynamic(table)
        fit = result.schaefer
        caveats = _about_schaefer(messages_in(result))
        if "effort" not in table:
            caveats.append(
                Message(
                    "The table has no effort, so effort is kg ÷ index; a cost is per unit of that."
                )
            )
        # A fit that its residuals reject is made only when asked for, and carries that caveat.
        usable = fit.identified or (fit.rejected and method == "dynamic")
        if usable and fit.msy and fit.effort_msy:
            spread = _range(fit.msy, fit.intervals.get("msy"), "dynamic")
            return LogbookFit("dynamic", fit.msy, fit.effort_msy, fit.r, spread, caveats, recent)
        if method == "dynamic":
            raise InputError(
                "{name}: the dynamic fit is not identified by this table. Use --fit "
                "equilibrium; `piracema assess dynamic` says why.",
                name=name,
            )
        reasons = [
            Message("The table does not identify the dynamic fit, so the equilibrium fit is used.")
        ]

    production = assessment.production(table)
    curve = production.schaefer
    if curve.b is None:
        raise InputError(
            "{name}: no fit. Give three or more years with catch and unequal effort.", name=name
        )
    if not (curve.msy and curve.effort_msy):
        raise InputError(
            "{name}: catch per effort does not fall as effort rises (the slope is not "
            "negative), so the table shows no MSY. Add years of heavier or lighter fishing.",
            name=name,
        )
    spread = _range(curve.msy, curve.intervals.get("msy"), "equilibrium")
    caveats = reasons + _about_schaefer(messages_in(production))
    return LogbookFit("equilibrium", curve.msy, curve.effort_msy, None, spread, caveats, recent)


def _about_schaefer(warnings: list[Message]) -> list[Message]:
    return [each for each in warnings if each.values.get("name") != "Fox" and each != NO_PRICE]


def _range(msy: float, interval: Interval | None, method: str) -> tuple[float, float]:
    interval = interval or Interval(None, None)
    lowest, highest = _WIDEST_RANGE
    low = max((interval.low or 0) / msy, lowest)
    high = highest if interval.high is None else min(interval.high / msy, highest)
    least, most = _NARROWEST_RANGE[method]
    return round(min(low, least), 2), round(max(high, most), 2)
