"""Solving one fleet by simulation: its costs, and the K and q that go with them.

A day costs supplies, a wage forgone that is uniform from 0 to twice its mean, and a fatigue that
rises through the trip. Effort is then near linear in what a day earns: how widely those last two
spread the cost of a day sets its elasticity.
"""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.special import logit

from abm.calibration.fitted.records import Records
from abm.calibration.fitted.response import Response
from abm.calibration.fitted.seasons import MONTHS, Seasons
from abm.calibration.fitted.stock import Stocks
from abm.calibration.fitted.trial import Trial, try_fleet
from abm.rules.state import STEPS
from abm.scenario.keys import key_of
from abm.scenario.scenario import Scenario
from abm.scenario.schema import PARAMETERS, stocks_of, value_of, within_limits

_TRAVEL = 0.2  # of what a day earns; assumed
_LEAST_FIXED = 0.1  # share of the whole cost; assumed
_MOST_RELUCTANCE = 10.0
_ROOM_TO_GO, _SHORTEST = 0.3, 0.6  # reluctance; and share of the longest trip. Both assumed
_LEAST_WAGE = 0.1
DETERRENTS = ("compliance.moral_cost", "patrols.detection", "economy.illegal_discount")
_LENIENCY, _MOST_LIFT = (-4.0, 6.0), math.log(1.6)  # assumed
# Fishers turn to a species that gets easier, so its catch moves by more than its catchability.
# A rare target's moves by far more, so the steps also shrink from trial to trial.
_DAMPING, _HALVED_AFTER = 0.35, 10


@dataclass
class FleetSolver:
    """Costs are in days' earnings on today's stock."""

    fishery: Scenario
    stock: Stocks
    species: dict[str, Records]
    effort: float  # logged fisher-days a year, to be matched
    response: Response
    seed: int
    settings: dict[str, Any] = field(default_factory=dict)  # that hold in every trial
    deterrents: tuple[str, ...] = ()  # those of `DETERRENTS` that may be solved
    leniency: float = 0.0  # ln of the times by which they are weakened
    earlier: dict[str, Any] = field(default_factory=dict)  # the seasons before today's rules

    def __post_init__(self) -> None:
        stock, fishers = self.stock, self.fishery.fishers
        prices = self._prices = np.array([each.price for each in stocks_of(self.fishery).values()])
        self._worth = prices * stock["unfished_rate"] * stock["share"]
        self.earnings = float(self._worth.sum())
        self._trials, self.logs_all = 0, [records.logs_all for records in self.species.values()]
        self.trip_days = self.response.trip_days
        self.reluctance = PARAMETERS["fishers.reluctance"].default
        self._illegal = np.array([records.illegal_share for records in self.species.values()])
        self._lifts = np.zeros(len(prices))  # of each species' ln catchability in closed months
        self.days_each = self.effort / fishers.count
        going = self.days_each / (STEPS * self.trip_days)
        self.supplies, self.wage, self.fatigue = self.response.costs(going)
        self.trips = 1 - 0.5 / self.response.elasticity
        self.fixed, self.thrift = 1 - self.trips, 1.0
        self.growth_rate, self.capacity = stock["r"], stock["k"]
        self.unfished_rate, self.new_year = stock["unfished_rate"], np.ones(len(prices))

    @property
    def cost(self) -> float:
        return self.trips + self.fixed

    def weighted(self, by_species: np.ndarray) -> np.ndarray:
        """The mean, by each species' part in the earnings."""
        return self._worth / self.earnings @ by_species

    def each(self, name: str, values: np.ndarray) -> dict[str, float]:
        """Settings of one parameter, for every species."""
        return {key_of(s, name): float(x) for s, x in zip(self.species, values, strict=True)}

    def solved(self) -> dict[str, Any]:
        daily, whole = self.supplies + self.wage, max(self.cost, 1e-6)
        found = {
            **self.each("growth_rate", self.growth_rate),
            **self.each("capacity", self.capacity),
            **self.each("catchability", self.unfished_rate / self.capacity),
            **self.each("initial_share", self.stock["share"] * self.new_year),
            **self.each("spawning_sensitivity", self.stock["spawning"]),
            "economy.cost_per_day": whole * self.earnings,
            "economy.daily_scale": self.thrift * daily / whole,
            "economy.time_share": self.wage / daily,
            "economy.fatigue": self.fatigue / daily,
            "economy.travel": _TRAVEL / daily,
            "economy.fixed_days": self.fixed * self.days_each / whole / self.fishery.fishers.crew,
            "fishers.reluctance": self.reluctance,
            "fishers.trip_days": self.trip_days / self.fishery.fishers.crew,
        }
        for key in self.deterrents if self._illegal.any() else ():
            # Scruples go first: only if fishers cheat more than that allows is the law weak too.
            weakened = self.leniency if key == DETERRENTS[0] else max(self.leniency - 1, 0)
            found[key] = self.settings.get(key, value_of(self.fishery, key)) * math.exp(-weakened)
        return self.settings | {key: within_limits(key, float(x)) for key, x in found.items()}

    def trial(self, fishery: Scenario | None = None, **changes: Any) -> Trial:
        return try_fleet(fishery or self.fishery, self.solved() | changes, self.seed, self.logs_all)

    def match_stock(self, trial: Trial) -> None:
        """The fit saw only the logged catch, only growth net of the spawners' loss, and no
        seasons in the stock."""
        stock, self.new_year = self.stock, trial.new_year.clip(0.6, 1.4)
        self._trials += 1
        self.unfished_rate = self.unfished_rate * self._damped(stock["unfished_rate"] / trial.rate)
        self.capacity = stock["k"] * trial.unlogged.clip(max=5.0)
        loss = (stock["spawning"] * trial.spawning_fishing).clip(max=2)
        self.growth_rate = stock["r"] * np.exp(loss)

    def _common(self, short: np.ndarray) -> np.ndarray:
        """How many times the earnings fall short, if each species' catch does by `short`."""
        return (1 / self.weighted(1 / short)).clip(0.5, 2)

    def _damped(self, short: np.ndarray) -> np.ndarray:
        pace = _DAMPING / (1 + self._trials / _HALVED_AFTER)
        return self._common(short) * (short * self.weighted(1 / short)).clip(0.2, 5) ** pace

    def _match_effort(self, trial: Trial) -> None:
        self.match_stock(trial)
        if self._illegal.any():
            self._match_cheating(trial)
        self.trips, self.days_each = trial.trip_costs / self.earnings, trial.days_each
        short = float(self._common(self.stock["unfished_rate"] / trial.rate))
        excess = min(max(trial.effort / self.effort * short, 0.5), 2.0)
        if self.thrift == 1:
            self.wage *= excess
            if excess < 1 and self.wage < _LEAST_WAGE:  # everyone goes whenever it pays at all
                self.supplies *= excess**0.25
        elif self.reluctance < _MOST_RELUCTANCE or excess < 1:
            self.reluctance = min(max((1 + self.reluctance) * excess - 1, 0), _MOST_RELUCTANCE)
        else:
            self.trip_days /= excess

    def _match_cheating(self, trial: Trial) -> None:
        """The share of the catch that is logged in the closed season. What is peculiar to one
        species, or more than a fleet with nothing to fear would land, is put down to the fish."""
        logged, simulated = (logit(x.clip(0.003, 0.97)) for x in (self._illegal, trial.illegal))
        short, pace = (logged - simulated) * (self._illegal > 0), 1 / (1 + self._trials / 20)
        common = float(np.average(short, weights=self._illegal * self._worth / self._prices))
        wanted = self.leniency + 1.5 * pace * min(max(common, -1), 1)
        self.leniency = min(max(wanted, _LENIENCY[0]), _LENIENCY[1])
        rest = short - common * (self._illegal > 0) * bool(
            self.deterrents and wanted == self.leniency
        )
        self._lifts = (self._lifts + 0.2 * pace * rest.clip(-1, 1)).clip(-_MOST_LIFT, _MOST_LIFT)

    def settle(self, rounds: int, seasons: Seasons | None = None) -> None:
        """Find the costs at which the fleet fishes as logged, and neither grows nor shrinks."""
        for turn in range(rounds):
            trial = self.trial()
            self._match_effort(trial)
            if turn:
                change = np.clip(1.2 * trial.growth, -0.12, 0.12) / math.sqrt(1 + turn / 3)
                self.fixed = max(self.fixed + change * max(self.cost, 1), 0.0)
            if seasons:
                self._match_seasons(trial, seasons)

    def pay(self, cost: float, rounds: int, seasons: Seasons | None = None) -> None:
        """Keep the effort, at this whole cost. Where the trips alone would cost more, they are
        made cheaper, and fishers ask more of a margin before they go."""
        if cost * (1 - _LEAST_FIXED) < self.trips:
            self.thrift = cost * (1 - 2 * _LEAST_FIXED) / self.trips
            self.trips *= self.thrift
            self.reluctance = min(1.5 * (1 / self.thrift - 1), _MOST_RELUCTANCE)
            rounds *= 2
        for _ in range(rounds):
            self.fixed = cost - self.trips
            self._match_effort(trial := self.trial())
            if self.thrift < 1:
                self._shorten_trips(trial)
                cut = min(cost * (1 - _LEAST_FIXED) / self.trips, 1.0)
                self.thrift, self.trips = self.thrift * cut, self.trips * cut
            if seasons:
                self._match_seasons(trial, seasons)
        self.trips = min(self.trips, cost)
        self.fixed = cost - self.trips

    def _shorten_trips(self, trial: Trial) -> None:
        """Cheaper days make fuller trips. While boats hang back, they can go more often instead."""
        logged = next(iter(self.species.values())).trip_days
        if logged and self.reluctance > _ROOM_TO_GO:
            shorter = self.trip_days * min(logged / trial.trip_days, 1.0)
            self.trip_days = max(shorter, _SHORTEST * self.response.trip_days)

    def _match_seasons(self, trial: Trial, seasons: Seasons) -> None:
        effort, seen = trial.effort_by_month / np.maximum(seasons.shown, 0.5), seasons.seen
        self._match_catch_rates(trial, effort)
        excess = effort / effort[seen].sum() / (seasons.effort / seasons.effort[seen].sum())
        self.wage *= self._bend("season.outside_income", excess, seen)

    def _match_catch_rates(self, trial: Trial, effort: np.ndarray) -> None:
        """`effort`, like the logged rates, is that of a month left open."""
        short, known = np.ones((len(self.species), 12)), []
        for s, records in enumerate(self.species.values()):
            assert records.seasons is not None
            rate = trial.catch_by_month[s] / np.maximum(records.seasons.shown, 0.5) / effort
            known.append(fished := records.seasons.seen & (effort > 0.01 * effort.mean()))
            if fished.any():
                ratio = (records.seasons.rate / rate)[fished]
                short[s, fished] = ratio / np.exp(np.log(ratio).mean())
        for s, (name, by) in enumerate(zip(self.species, self._damped(short), strict=True)):
            if known[s].any():
                self._bend(key_of(name, "season"), by, known[s], self._lifts[s])

    def _bend(self, key: str, by: np.ndarray, known: np.ndarray, lift: float = 0.0) -> float:
        """Move a season in the `known` months. The rest are drawn straight across, or follow the
        years before the rules. Gives the change in its mean, which is scaled back to 1."""
        old, shape = np.array(self.settings[key]), np.log(self.earlier.get(key, np.ones(12)))
        logs = np.log(old) + 0.7 * np.log(np.clip(by, 0.5, 2)) - shape
        logs = np.interp(MONTHS, MONTHS[known], logs[known], period=12) + shape + lift * ~known
        season = np.exp(
            np.clip(logs, np.median(logs) - math.log(10), np.median(logs) + math.log(30))
        )
        self.settings[key] = tuple(float(f"{x:.3g}") for x in season / season.mean())
        return float(season.mean() / old.mean())
