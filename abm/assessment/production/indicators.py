"""Yearly pressure on the stock, in the five bands that Prestes et al. take from Laxe (2002)."""

from dataclasses import dataclass

from abm.assessment.interval import finite
from abm.assessment.production.yield_curve import Curve, Gordon
from abm.assessment.series import Series
from abm.translation import deferred

# Each band ends just under its number. Results hold the English names.
BANDS = {
    deferred("sustainable"): 0.8,
    deferred("good"): 1.0,
    deferred("medium"): 1.3,
    deferred("bad"): 2.0,
}
LAST_BAND = deferred("unsustainable")


@dataclass(frozen=True)
class Indicator:
    """One year against Schaefer's reference points. Profitability is net income per kg."""

    year: int
    catch: float
    effort: float | None
    cpue: float | None
    catch_over_msy: float | None
    catch_over_msy_band: str | None
    effort_over_effort_msy: float | None
    effort_over_effort_msy_band: str | None
    catch_over_mey: float | None
    catch_over_mey_band: str | None
    profitability: float | None


def band(pressure: float) -> str:
    return next((name for name, end in BANDS.items() if pressure < end), LAST_BAND)


def indicators(
    series: Series, schaefer: Curve, gordon: Gordon, price: float | None, cost: float | None
) -> list[Indicator]:
    def row(year: int, catch: float, effort: float, cpue: float) -> Indicator:
        profitability = None
        if price is not None and cost is not None and catch > 0:
            profitability = finite(price - cost * effort / catch)
        return Indicator(
            int(year),
            float(catch),
            finite(effort),
            finite(cpue),
            *_pressure(catch, schaefer.msy),
            *_pressure(effort, schaefer.effort_msy),
            *_pressure(catch, gordon.yield_mey),
            profitability,
        )

    return list(map(row, series.year, series.catch, series.effort, series.cpue))


def _pressure(value: float, reference: float | None) -> tuple[float | None, str | None]:
    ratio = finite(value / reference) if reference else None
    return ratio, None if ratio is None else band(ratio)
