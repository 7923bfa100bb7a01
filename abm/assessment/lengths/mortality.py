"""Total, natural and fishing mortality from a catch curve and the growth behind it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from abm.assessment.interval import Interval
from abm.assessment.lengths.catch_curve import CatchCurve
from abm.assessment.lengths.elefan import Curve
from abm.messages import Message

_DRAWS = 4000
_ENOUGH_POINTS = 5
_STRAIGHT = 0.9  # R²


@dataclass(frozen=True)
class Mortality:
    """Rates per year. `m` is the one used: F = Z − M, and `exploitation` is F ÷ Z."""

    z: float | None
    m: float
    f: float | None
    exploitation: float | None
    m_taylor: float
    m_pauly: float | None
    r2: float | None
    intervals: dict[str, Interval]


@dataclass(frozen=True)
class NaturalMortality:
    """Where M comes from: "taylor", "pauly", or the rate itself."""

    source: str | float
    temperature: float | None  # °C, the water's yearly mean

    def taylor(self, growth: Curve) -> float:
        """Taylor (1958): 95% have died by the age of 95% of L∞. With t0 = 0, that makes M = K."""
        return growth.k

    def pauly(self, growth: Curve) -> float | None:
        """Pauly (1980), for total length in cm."""
        if self.temperature is None:
            return None
        return 10**-0.0066 * growth.linf**-0.279 * growth.k**0.6543 * self.temperature**0.4634

    def rate(self, growth: Curve) -> float:
        if isinstance(self.source, str):
            return float(getattr(self, self.source)(growth))
        return self.source


Fit = tuple[Curve, CatchCurve]


def estimate_mortality(best: Fit, plausible: list[Fit], natural: NaturalMortality) -> Mortality:
    """The intervals join the scatter about each catch curve to the doubt about growth."""
    growth, catch_curve = best
    z, m = catch_curve.z, natural.rate(growth)
    f = z - m if z is not None and z >= m else None
    rates = [natural.rate(curve) for curve, _ in plausible]
    intervals = {"m": Interval.of_draws(np.array(rates))} if len(set(rates)) > 1 else {}
    totals = [each.plausible_z(max(40, _DRAWS // len(plausible))) for _, each in plausible]
    zs, ms = np.concatenate([[], *totals]), np.repeat(rates, list(map(len, totals)))
    if z is not None and len(zs):
        fs = np.maximum(zs - ms, 0)
        intervals["z"] = Interval.of_draws(np.maximum(zs, 0))
        if f is not None:
            intervals["f"] = Interval.of_draws(fs)
            intervals["exploitation"] = Interval.of_draws(fs / (fs + ms))
    return Mortality(
        z=z,
        m=m,
        f=f,
        exploitation=None if f is None else f / (f + m),
        m_taylor=natural.taylor(growth),
        m_pauly=natural.pauly(growth),
        r2=catch_curve.line.r2 if catch_curve.line else None,
        intervals=intervals,
    )


def mortality_doubts(mortality: Mortality, catch_curve: CatchCurve) -> Iterator[Message]:
    points, z, m = int(catch_curve.used.sum()), mortality.z, mortality.m
    if z is None:
        if catch_curve.line:
            yield Message(
                "No Z, F or E: the catch curve does not fall with age. Check L∞, choose the "
                "classes with --catch-curve, or narrow them with --class-width."
            )
        else:
            yield Message(
                "No Z, F or E: the catch curve has under 3 usable classes. Check L∞, choose the "
                "classes with --catch-curve, or narrow them with --class-width."
            )
        return
    if points < _ENOUGH_POINTS:
        yield Message("Z rests on only {points} classes.", points=points)
    if mortality.r2 is not None and mortality.r2 < _STRAIGHT:
        yield Message(
            "The catch curve is not straight (R² {r2:.2f}): recruitment, mortality or the gear's "
            "selection varies with size. Look at it, and choose with --catch-curve.",
            r2=mortality.r2,
        )
    if z < m:
        yield Message(
            "No F or E: Z ({z:.3g}) is below M ({m:.3g}). Either fishing is slight, M is too high "
            "or L∞ is too low.",
            z=z,
            m=m,
        )
    elif mortality.m_pauly is not None:
        shares = sorted(max(0, 1 - rate / z) for rate in (mortality.m_taylor, mortality.m_pauly))
        if shares[0] < 0.5 < shares[1]:
            yield Message(
                "Taylor's and Pauly's M put E on opposite sides of 0.5: {low:.2f} and {high:.2f}. "
                "The verdict depends on the formula.",
                low=shares[0],
                high=shares[1],
            )
