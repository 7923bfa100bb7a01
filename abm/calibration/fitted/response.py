"""How a fleet answers when a day earns more: how far it can add days, and what they cost it.

That decides what licences, caps and quotas gain, so each draw has its own.
"""

from typing import NamedTuple

import numpy as np

from abm.calibration.fitted.assumed import Range
from abm.calibration.fitted.records import Records
from abm.calibration.fitted.seasons import Seasons
from abm.rules.state import STEPS

# All assumed.
_ELASTICITY, _ELASTICITY_SD, _ELASTICITIES = 2.5, 1.2, Range(1.15, 8.0)
_NEAR = 1.5  # times: the shared seasons fit only fleets near the central one
_TIRING, _LEAST_TIRING = (0.4, 0.95), 0.15
_NEAR_TRIP = 1.15  # times, about the longest trip that the logged ones point to
_FEWEST_BOATS, _BOATS_SD = 10, 0.7  # the error of their elasticity, beyond sampling
_MOST_GOING = 0.85  # of the days that boats could fish in the busiest month
_LEAST_SUPPLIES = 0.02  # of what a day earns


class Response(NamedTuple):
    elasticity: float  # of effort, in what a day earns
    tiring: float  # fatigue's part in the spread of a day's cost; the rest is the wage's
    trip_days: float  # the most fisher-days that a boat can fish in a step

    def costs(self, going: float) -> tuple[float, float, float]:
        """Supplies, the mean wage and a full trip's fatigue, each as a share of what a day earns,
        at which boats fish the share `going` of the days that they could."""
        going = min(going, 0.95)
        spread = 1 / (2 * self.elasticity * going)
        fatigue = self.tiring / (2 * self.elasticity * max(going, 0.3))
        wage = float(np.sqrt(spread**2 - fatigue**2))
        grid = (np.arange(60) + 0.5) / 30
        last = np.quantile(wage * grid[:, None] + fatigue * grid, going)  # the last day's cost
        return max(1 - float(last), _LEAST_SUPPLIES), wage, fatigue


class Responses(NamedTuple):
    """Those that the logbook leaves open."""

    centre: Response
    elasticities: Range
    trip_days: Range

    def at(self, shares: np.ndarray) -> Response:
        tiring = _TIRING[0] + shares[1] * (_TIRING[1] - _TIRING[0])
        tiring *= self.centre.tiring / (sum(_TIRING) / 2)
        return Response(self.elasticities.at(shares[0]), tiring, self.trip_days.at(shares[2]))

    def lengthened(self, times: float, most: float) -> "Responses":
        """For trips so many times as long. Where a step has no room for that, boats must be
        staying out for most of it, and so a day more tires them less."""
        longest = min(max(self.centre.trip_days * times, self.trip_days.low), most)
        rest = max(times * self.centre.trip_days / longest, 1.0)
        tiring = max(self.centre.tiring / rest**2, _LEAST_TIRING)
        centre = Response(self.centre.elasticity, tiring, longest)
        near = Range(max(longest / _NEAR_TRIP, self.trip_days.low), min(longest * _NEAR_TRIP, most))
        return Responses(centre, self.elasticities, near)


def responses(records: Records, price: np.ndarray | None, boats: int, longest: float) -> Responses:
    """`longest` is the most days that a boat is known to be able to fish in a step."""
    told, most = _of_boats(records), _ELASTICITIES.high
    if records.seasons:
        *of_seasons, most = _of_seasons(records.seasons, price)
        told.append((of_seasons[0], of_seasons[1]))
    means, variances = np.transpose([(_ELASTICITY, _ELASTICITY_SD**2), *told])
    centre = float(np.clip(np.average(means, weights=1 / variances), _ELASTICITIES.low, most))
    near = Range(max(centre / _NEAR, _ELASTICITIES.low), min(centre * _NEAR, _ELASTICITIES.high))
    lengths = Range(min(_fewest_days(records, boats), longest), longest)
    return Responses(
        Response(centre, sum(_TIRING) / 2, longest), near if told else _ELASTICITIES, lengths
    )


def _fewest_days(records: Records, boats: int) -> float:
    """The least that a boat's limit in a step could be: other work and chores may bind long before
    the calendar does. It is no less than a logged trip, nor than what the busiest boats do."""
    busiest = 1.3 if records.monthly is None else records.monthly["effort"].max()
    peak, more = records.recent["effort"].mean() / boats * busiest / STEPS, 1 / _MOST_GOING
    if records.boats is not None and not records.sampled:
        more = max(more, records.boats.quantile(0.9) / records.boats.mean())
    return float(max(peak * more, records.trip_days or 0))


def _of_boats(records: Records) -> list[tuple[float, float]]:
    """How much more the boats that catch more fish; and that estimate's variance."""
    if records.boats is None or records.skills is None or records.sampled:
        return []
    days = np.log(records.boats[records.boats > 0])
    days = (days - days.groupby("year").transform("mean")).groupby("fisher").mean()
    skills = records.skills.reindex(days.index).dropna()
    if len(skills) < _FEWEST_BOATS or skills.std() < 0.03:
        return []
    (slope, _), variances = np.polyfit(skills, days[skills.index], 1, cov=True)
    return [(slope, variances[0, 0] + _BOATS_SD**2)]


def _of_seasons(seasons: Seasons, price: np.ndarray | None) -> tuple[float, float, float]:
    """The same, from how effort and earnings vary over the year; and last, the most at which the
    leanest month that is fished would still pay."""
    fished = seasons.seen & (seasons.effort > 0.15)
    effort = seasons.effort[fished]
    earned = (seasons.rate if price is None else seasons.rate * price)[fished]
    earned = earned / np.average(earned, weights=effort)
    effort = effort / np.average(effort, weights=effort)
    x, y = earned - earned.mean(), effort - effort.mean()
    slope = (x @ y) / max(x @ x, 1e-9)
    scatter = max(np.mean((y - slope * x) ** 2), 0.05**2) * 4  # months cohere
    most = np.clip(1 / (1 - 0.8 * min(earned.min(), 1)), *_ELASTICITIES[:2])
    return float(slope), float(scatter / max(x @ x, 1e-9)), float(most)
