"""Growth, mortality and length at first capture, from the lengths of the fish caught."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from abm.assessment.interval import Interval
from abm.assessment.lengths.catch_curve import CatchCurve
from abm.assessment.lengths.classes import Fish, Frequencies
from abm.assessment.lengths.elefan import K_RANGE, Curve, Search
from abm.assessment.lengths.growth import Growth, fit_growth, usual_linf_range, usual_window
from abm.assessment.lengths.mortality import (
    Fit,
    Mortality,
    NaturalMortality,
    estimate_mortality,
    mortality_doubts,
)
from abm.assessment.lengths.weight import LengthWeight, fit_length_weight
from abm.assessment.limits import check_range
from abm.errors import InputError
from abm.messages import Counted, Message, Warnings

if TYPE_CHECKING:
    import pandas as pd

MAX_BOOTSTRAP = 2000
_ENOUGH_FISH = 500
_ENOUGH_CLASSES = 10


@dataclass(frozen=True)
class FirstCapture:
    """The length (cm) at which the gear keeps half the fish, and its age in years, with t0 = 0."""

    length: float | None = None
    age: float | None = None
    intervals: dict[str, Interval] = field(default_factory=dict)


@dataclass(frozen=True)
class Lengths:
    """The result of `lengths`. `frequencies` and `catch_curve` hold the arrays behind it."""

    growth: Growth
    mortality: Mortality
    first_capture: FirstCapture
    length_weight: LengthWeight | None
    frequencies: Frequencies
    catch_curve: CatchCurve
    warnings: Warnings = Warnings()

    def to_dict(self) -> dict[str, Any]:
        curve = self.catch_curve
        points = zip(curve.length, curve.age, curve.log_rate, curve.used, strict=True)
        return {
            "growth": asdict(self.growth),
            "mortality": asdict(self.mortality),
            "first_capture": asdict(self.first_capture),
            "length_weight": self.length_weight and asdict(self.length_weight),
            "class_width": self.frequencies.width,
            "catch_curve": [
                {"length": float(cm), "age": float(age), "log_rate": float(y), "used": bool(used)}
                for cm, age, y, used in points
            ],
            "warnings": self.warnings,
        }


def lengths(
    table: pd.DataFrame,
    *,
    linf: float | None = None,
    k: float | None = None,
    linf_range: tuple[float, float] | None = None,
    seasonal: bool | None = None,
    class_width: float | None = None,
    moving_average: int | None = None,
    catch_curve: tuple[float, float] | None = None,
    m: float | str = "taylor",
    temperature: float | None = None,
    bootstrap: int = 100,
    seed: int = 0,
) -> Lengths:
    """Assess a table of `length` (cm) and, if it has them, `date`, `count` and `weight` (g).

    ELEFAN I fits whichever of `linf` and `k` is not given, and needs dates. Growth is seasonal if
    that fits much better, unless `seasonal` decides. `catch_curve` gives the first and last class
    midpoint of the line. `m` is "taylor", "pauly" (which needs `temperature`, °C) or a yearly rate.
    """
    _check_growth(linf, k, linf_range, class_width, moving_average)
    _check_mortality(catch_curve, m, temperature)
    check_range("--bootstrap", bootstrap, 0, MAX_BOOTSTRAP)
    check_range("--seed", seed, 0, 2**64)
    if 0 < bootstrap < 40:
        raise InputError(
            "--bootstrap is {bootstrap}. Give 0 for no intervals, or at least 40.",
            bootstrap=bootstrap,
        )
    fish = Fish.of(table)
    frequencies = Frequencies.of(fish, class_width or fish.usual_width())
    if linf and k:
        growth = Growth.of(Curve(linf, k))
        draws, growth_doubts = [growth.curve], list[Message]()
    elif fish.date is None:
        raise InputError(
            "The table has no dates, so growth cannot be fitted. Add a column of dates "
            "(--date names it), or give both --linf and --k."
        )
    else:
        limits = (linf, linf) if linf else linf_range or usual_linf_range(fish)
        growth, draws, growth_doubts = fit_growth(
            frequencies,
            Search(limits, (k, k) if k else K_RANGE, bool(seasonal)),
            moving_average or usual_window(fish, frequencies.width),
            try_seasons=seasonal is None,
            bootstrap=bootstrap,
            rng=np.random.default_rng(seed),
        )

    best, *plausible = (
        (curve, CatchCurve.of(frequencies, curve, catch_curve)) for curve in (growth.curve, *draws)
    )
    mortality = estimate_mortality(best, plausible, NaturalMortality(m, temperature))
    first_capture = _first_capture(best, plausible)
    warnings = [
        *_data_doubts(fish, frequencies, growth),
        *growth_doubts,
        *mortality_doubts(mortality, best[1]),
    ]
    if (last := best[1].plus_group) is not None:
        warnings.append(
            Message(
                "The last class, at {last:g} cm, breaks the fall in numbers, so it seems to hold "
                "all larger fish too. It is left off the catch curve, unless --catch-curve takes "
                "it in.",
                last=last,
            )
        )
    if first_capture.length is None and (midpoint := best[1].first_half_kept()):
        edge = max(0, midpoint - frequencies.width / 2)
        first_capture = FirstCapture(edge, float(growth.curve.age(edge)))
        warnings.append(
            Message(
                "Too few small classes rise toward the catch curve to fit the gear's selection. "
                "First capture is put, roughly, at the start of the first class that is at least "
                "half caught."
            )
        )
    length_weight = None
    if fish.weight is not None:
        length_weight, weight_doubts = fit_length_weight(fish.length, fish.weight, growth.linf)
        warnings += weight_doubts
    return Lengths(growth, mortality, first_capture, length_weight, frequencies, best[1], warnings)


def _check_growth(
    linf: float | None,
    k: float | None,
    linf_range: tuple[float, float] | None,
    class_width: float | None,
    moving_average: int | None,
) -> None:
    check_range("--linf", linf, 0.1, 5000, "cm")
    check_range("--k", k, 0.01, 20, "a year")
    check_range("--class-width", class_width, 0.001, 500, "cm")
    check_range("--moving-average", moving_average, 3, 99, "classes")
    if moving_average is not None and moving_average % 2 != 1:
        raise InputError(
            "--moving-average is {moving_average}. Give an odd number of classes.",
            moving_average=moving_average,
        )
    if linf_range is not None:
        if linf is not None:
            raise InputError("--linf fixes L∞ and --linf-range searches for it. Give only one.")
        check_range(Message("The start of --linf-range"), linf_range[0], 0.1, 5000, "cm")
        check_range(Message("The end of --linf-range"), linf_range[1], linf_range[0], 5000, "cm")


def _check_mortality(
    catch_curve: tuple[float, float] | None, m: float | str, temperature: float | None
) -> None:
    if catch_curve is not None:
        check_range(Message("The start of --catch-curve"), catch_curve[0], 0, 5000, "cm")
        check_range(Message("The end of --catch-curve"), catch_curve[1], catch_curve[0], 5000, "cm")
    check_range("--temperature", temperature, 1, 40, "°C")
    if not isinstance(m, str):
        check_range("--m", m, 0.001, 20, "a year")
    elif m not in ("taylor", "pauly"):
        raise InputError("--m is {m!r}. Give taylor, pauly or a yearly rate such as 0.6.", m=m[:40])
    elif m == "pauly" and temperature is None:
        raise InputError("Pauly's M needs the water's yearly mean in °C. Add --temperature.")


def _first_capture(best: Fit, plausible: list[Fit]) -> FirstCapture:
    def length(fit: Fit) -> float | None:
        growth, age = fit[0], fit[1].half_selected()
        return None if age is None else float(-growth.linf * np.expm1(-growth.k * age))

    draws = np.array([each for fit in plausible if (each := length(fit)) is not None])
    known = length(best) is not None and 2 * len(draws) > len(plausible) > 1
    intervals = {"length": Interval.of_draws(draws)} if known else {}
    return FirstCapture(length(best), best[1].half_selected(), intervals)


def _data_doubts(fish: Fish, frequencies: Frequencies, growth: Growth) -> Iterator[Message]:
    total = fish.count.sum()
    if (fish.count % 1).any():
        yield Message(
            "Some counts are not whole. If they are shares or raised numbers, intervals mislead."
        )
    elif total < _ENOUGH_FISH:
        yield Counted(
            "Only {n:.0f} fish was measured; with under {enough}, all this is rough.",
            "Only {n:.0f} fish were measured; with under {enough}, all this is rough.",
            total,
            enough=_ENOUGH_FISH,
        )
    if (classes := int(frequencies.counts.any(axis=0).sum())) < _ENOUGH_CLASSES:
        yield Message(
            "The fish fill too few length classes to show much: {classes}.", classes=classes
        )
    dates = 0 if fish.date is None else len(np.unique(fish.date))
    if dates > len(frequencies.counts) and growth.rn is not None:
        yield Message(
            "The {dates:,} dates were pooled by month, into {samples} samples.",
            dates=dates,
            samples=len(frequencies.counts),
        )
    if (above := fish.count[fish.length > growth.linf].sum() / total) > 0.05:
        yield Message(
            "{above:.0%} of the fish are longer than L∞, which is likely too low, as is Z then.",
            above=above,
        )
    if fish.largest < 0.7 * growth.linf:
        yield Message(
            "The largest fish are {largest:.3g} cm, far short of L∞. Check that both are in cm; a "
            "gear that misses large fish makes Z too high.",
            largest=fish.largest,
        )
    if (growth.amplitude or 0) > 0.3:
        yield Message(
            "The catch curve takes ages from growth without its seasons, which can bias Z."
        )
