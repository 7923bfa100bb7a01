"""Growth from length frequencies: ELEFAN's settings, its bootstrap and its doubts."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from abm.assessment.interval import Interval
from abm.assessment.lengths.classes import Fish, Frequencies
from abm.assessment.lengths.elefan import K_RANGE, QUICK, THOROUGH, Curve, Peaks, Search
from abm.assessment.regression import fit_line
from abm.errors import InputError
from abm.messages import Message

USUAL_WINDOW = 5  # classes of the usual width
_SEASONAL_GAIN = 0.1  # the further share of the peaks that seasons must explain to be kept
_ENOUGH_MONTHS = 6
_ENOUGH_FISH = 50  # in a sample
_WEAK = 0.5  # share of the peaks explained
_NEAR_LIMIT = 0.01
_SHUFFLES = 19  # for a test at the 5% level


@dataclass(frozen=True)
class Growth:
    """L∞ in cm and K per year. With both given nothing is fitted, and the rest is None.

    `birth` (zero length) and `summer` (fastest growth) are shares of the calendar year.
    """

    linf: float
    k: float
    phi_prime: float
    longevity: float
    amplitude: float | None = None
    summer: float | None = None
    birth: float | None = None
    rn: float | None = None
    moving_average: int | None = None
    intervals: dict[str, Interval] = field(default_factory=dict)

    @classmethod
    def of(cls, curve: Curve) -> Growth:
        return cls(curve.linf, curve.k, curve.phi_prime, -math.log(0.05) / curve.k)

    @property
    def curve(self) -> Curve:
        return Curve(self.linf, self.k, self.birth or 0, self.amplitude or 0, self.summer or 0)


def usual_window(fish: Fish, width: float) -> int:
    """The odd number of classes that spans five of the usual width, and at least three."""
    return max(3, 2 * int(USUAL_WINDOW * fish.usual_width() / width / 2) + 1)


def usual_linf_range(fish: Fish) -> tuple[float, float]:
    """From two thirds of the largest fish to Powell and Wetherall's L∞.

    ELEFAN's score changes little along a ridge toward high L∞ and low K, so it needs a ceiling.
    The mean length of the fish above a cut-off meets the cut-off at L∞, whatever the mortality;
    differences among fish put that point a little high, which suits a ceiling.
    """
    largest = fish.largest
    cuts = np.unique([fish.quantile(share) for share in 1 - np.geomspace(0.5, 0.01, 12)])
    means = [np.average(fish.length, weights=fish.count * (fish.length >= cut)) for cut in cuts]
    line = fit_line(cuts - fish.step / 2, np.array(means))
    meeting = line.intercept / (1 - line.slope) if line and line.slope < 1 else math.inf
    return 2 / 3 * largest, min(max(meeting, largest), 1.5 * largest)


def fit_growth(
    frequencies: Frequencies,
    search: Search,
    window: int,
    *,
    try_seasons: bool,
    bootstrap: int,
    rng: np.random.Generator,
) -> tuple[Growth, list[Curve], list[Message]]:
    """The best curve, the best curve of each resample, and warnings."""
    peaks = Peaks.of(frequencies, window)
    if not peaks.available:
        raise InputError(
            "The samples show no peak of length for a growth curve to follow. Measure more "
            "fish, or give --linf and --k."
        )
    curve, explained = search.best(peaks, THOROUGH, rng)
    warnings = list(_sampling_doubts(frequencies))
    if try_seasons and _months(frequencies) >= _ENOUGH_MONTHS:
        with_seasons = replace(search, seasonal=True)
        rival, more = with_seasons.best(peaks, THOROUGH, rng)
        if more - explained > _SEASONAL_GAIN * peaks.available:
            warnings.append(
                Message(
                    "Seasonal growth was fitted, as it explains {seasonal:.0%} of the peaks "
                    "against {plain:.0%}; --no-seasonal turns it off.",
                    seasonal=more / peaks.available,
                    plain=explained / peaks.available,
                )
            )
            search, curve, explained = with_seasons, rival, more
    draws = [
        search.best(Peaks.of(frequencies.resample(rng), window), QUICK, rng)[0]
        for _ in range(bootstrap)
    ]
    if _months(frequencies) >= _ENOUGH_MONTHS and not _beats_shuffled_dates(peaks, search, rng):
        warnings.append(
            Message(
                "A curve fits as well with the samples' dates shuffled, so the peaks show no "
                "growth through the year. Do not rely on K or on the mortalities; give --linf and "
                "--k."
            )
        )
    share = explained / peaks.available
    growth = replace(
        Growth.of(curve),
        amplitude=curve.amplitude if search.seasonal else None,
        summer=curve.summer if search.seasonal else None,
        birth=curve.birth,
        rn=10**share / 10,
        moving_average=window,
        intervals=_intervals(draws, search) if draws else {},
    )
    return growth, draws, [*warnings, *_fit_doubts(growth, share, search)]


def _beats_shuffled_dates(peaks: Peaks, search: Search, rng: np.random.Generator) -> bool:
    """A gillnet's one standing peak scores well too, but as well in any order of the samples."""
    _, real = search.best(peaks, QUICK, rng)
    for _ in range(_SHUFFLES):
        order = rng.permutation(len(peaks.times))
        shuffled = peaks._replace(
            times=peaks.times[order], sines=peaks.sines[order], cosines=peaks.cosines[order]
        )
        if search.best(shuffled, QUICK, rng)[1] >= real:
            return False
    return True


def _intervals(draws: list[Curve], search: Search) -> dict[str, Interval]:
    free = {"linf": np.ptp(search.linf), "k": np.ptp(search.k), "amplitude": search.seasonal}
    intervals = {}
    for name in [*(name for name in free if free[name]), "phi_prime"]:
        values = np.array([getattr(curve, name) for curve in draws])
        if name in ("linf", "k"):  # an end that only the search's limit holds is no limit
            low, high = getattr(search, name)
            values[_near(values, low)], values[_near(values, high)] = -np.inf, np.inf
        intervals[name] = Interval.of_draws(values)
    return intervals


def _near(value: np.ndarray | float, limit: float) -> np.ndarray:
    return np.abs(value / limit - 1) < _NEAR_LIMIT


def _months(frequencies: Frequencies) -> int:
    assert frequencies.dates is not None
    return len(np.unique(frequencies.dates.astype("datetime64[M]").astype(int) % 12))


def _sampling_doubts(frequencies: Frequencies) -> Iterator[Message]:
    if (months := _months(frequencies)) < _ENOUGH_MONTHS:
        yield Message(
            "The samples cover {months} of the year's months. With under {enough}, growth rests "
            "on guessing that neighbouring peaks are a year apart.",
            months=months,
            enough=_ENOUGH_MONTHS,
        )
    sizes = frequencies.counts.sum(axis=1)
    if small := int((sizes < _ENOUGH_FISH).sum()):
        yield Message(
            "{small} of the {total} samples hold under {enough} fish. Their peaks may be chance, "
            "yet count as much as any other.",
            small=small,
            total=len(sizes),
            enough=_ENOUGH_FISH,
        )
    if (gap := np.diff(frequencies.times).max(initial=0)) > 3:
        yield Message(
            "Two samples are {gap:.0f} years apart, with none between. Check the dates.", gap=gap
        )


def _fit_doubts(growth: Growth, share: float, search: Search) -> Iterator[Message]:
    if share < _WEAK:
        yield Message(
            "The growth curve explains only {share:.0%} of the peaks. The samples may show no "
            "cohorts moving through them; if so, growth and mortality here mean little.",
            share=share,
        )
    low, high = search.linf
    if low < high and (_near(growth.linf, low) or _near(growth.linf, high)):
        yield Message(
            "L∞ lies on a limit of the search, {low:.3g} to {high:.3g} cm, so the limit sets it "
            "and the peaks do not. φ′ is firmer than L∞ or K; --linf-range moves the limits.",
            low=low,
            high=high,
        )
    if search.k == K_RANGE and any(_near(growth.k, limit) for limit in K_RANGE):
        yield Message(
            "K lies on a limit of the search, {low:g} to {high:g} a year, and is not an estimate. "
            "Try wider classes, or give --k.",
            low=K_RANGE[0],
            high=K_RANGE[1],
        )
    k = growth.intervals.get("k")
    if k and (k.low is None or k.high is None or k.high > 3 * k.low):
        yield Message(
            "K is poorly fixed: its interval spans over a factor of three, and so may mortality."
        )
