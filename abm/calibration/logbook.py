"""What a logbook fixes: MSY, effort at MSY and, with a long enough record, r."""

from dataclasses import dataclass

import pandas as pd

from abm import assessment
from abm.assessment.interval import Interval
from abm.errors import InputError

FITS = ("auto", "equilibrium", "dynamic")
_WIDEST_RANGE = (0.5, 2.0)  # multiples of MSY that `compare` will try


@dataclass(frozen=True)
class LogbookFit:
    method: str
    msy: float  # kg a year
    effort_msy: float  # in the table's effort
    growth_rate: float | None
    msy_range: tuple[float, float] | None
    caveats: list[str]


def fit_logbook(table: pd.DataFrame, name: str, method: str = "auto") -> LogbookFit:
    """Schaefer's model: the dynamic fit where it is identified, else the equilibrium one."""
    if method not in FITS:
        raise InputError(f"--fit {method} is not a choice. Give {', '.join(FITS)}.")
    reasons = []
    if method != "equilibrium":
        result = assessment.dynamic(table)
        fit = result.schaefer
        caveats = _about_schaefer(result.warnings)
        if fit.identified and fit.msy and fit.effort_msy:
            spread = _range(fit.msy, fit.intervals.get("msy"))
            return LogbookFit("dynamic", fit.msy, fit.effort_msy, fit.r, spread, caveats)
        if method == "dynamic":
            raise InputError(
                f"{name}: the dynamic fit is not identified by this table. Use --fit equilibrium; "
                "`piracema assess dynamic` says why."
            )
        reasons = ["The table does not identify the dynamic fit, so the equilibrium fit is used."]

    production = assessment.production(table)
    curve = production.schaefer
    if curve.b is None:
        raise InputError(f"{name}: no fit. Give three or more years with catch and unequal effort.")
    if not (curve.msy and curve.effort_msy):
        raise InputError(
            f"{name}: catch per effort does not fall as effort rises (the slope is not negative), "
            "so the table shows no MSY. Add years of heavier or lighter fishing."
        )
    spread = _range(curve.msy, curve.intervals.get("msy"))
    caveats = reasons + _about_schaefer(production.warnings)
    return LogbookFit("equilibrium", curve.msy, curve.effort_msy, None, spread, caveats)


def _about_schaefer(warnings: list[str]) -> list[str]:
    return [warning for warning in warnings if not warning.startswith(("Fox", "Gordon"))]


def _range(msy: float, interval: Interval | None) -> tuple[float, float] | None:
    if interval is None:
        return None
    lowest, highest = _WIDEST_RANGE
    low = max((interval.low or 0) / msy, lowest)
    high = highest if interval.high is None else min(interval.high / msy, highest)
    return round(min(low, 0.9), 2), round(max(high, 1.1), 2)
