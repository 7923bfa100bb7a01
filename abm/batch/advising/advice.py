"""`advise`: search on half of the draws, and judge what was found on the other half."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from abm.batch.advising.ceiling import ceiling
from abm.batch.advising.hinges import Hinge, hinges
from abm.batch.advising.losers import FOLLOWING, Losers, losers
from abm.batch.advising.menu import Kind, Menu, Rule, Usual
from abm.batch.advising.search import Found, Search
from abm.batch.advising.trials import (
    PLACE,
    Limits,
    Standing,
    Trials,
    error_of,
    keep_with_species,
    run_all,
    spread_evenly,
)
from abm.batch.deciding.decision import GOAL, worth_of
from abm.batch.deciding.paired import PairedRuns
from abm.batch.deciding.statistics import band
from abm.batch.running.chunks import Run
from abm.batch.running.execution import replicate_seed
from abm.batch.running.policies import check_keys, with_own_settings
from abm.batch.running.runner import Runner
from abm.batch.storing.journal import Journal
from abm.errors import InputError
from abm.model.engine import Prepared
from abm.model.output.result import Result, annual_columns
from abm.rules.state import Column
from abm.scenario.changes import changed
from abm.scenario.instruments import INSTRUMENTS
from abm.scenario.joining import Table
from abm.scenario.money import yearly_income
from abm.scenario.policies import CURRENT
from abm.scenario.scenario import Scenario
from abm.scenario.schema import STATED

_FEWEST_TURNS, _MOST_TURNS = 24, 100  # in each half
_TODAY = 3  # years that show what the fleet takes
_WEAK = 0.2  # risk under today's rules, past which a rule may name a species
_CURVE_POINTS = 6
OTHER_WAY = "other_enforcement"


class Curve(NamedTuple):
    """An instrument's mean gain as it tightens, with all else as in its best rule."""

    rules: list[Rule]
    standings: list[Standing]


@dataclass(frozen=True)
class Advice:
    """Every figure is from draws, or seeds, that the search did not see."""

    limits: Limits
    rule: Rule
    trials: Trials
    runs: PairedRuns  # today's rules, and the advised ones if they differ
    best_of: dict[str, Rule]
    enforced: Rule  # today's rules, with the enforcement that suits them best
    lifted: dict[str, Rule]  # what each limit that binds shuts out
    ceiling: Column  # by draw
    curves: dict[str, Curve]
    losers: Losers
    hinges: list[Hinge]
    rivals: int  # other rules that it was set against in finding them
    worth: dict[str, float]  # what knowing each unknown would add to the goal
    measure_next: str | None
    subsidy_buys: dict[str, float] | None  # each mean score with today's subsidy, less without
    searched: int  # rules
    in_the_way: list[str]  # the limits that no rule tried could meet together with the rest

    @property
    def menu(self) -> Menu:
        return self.trials.menu

    @property
    def standing(self) -> Standing:
        return self.trials.standing(self.rule)

    @property
    def changes_nothing(self) -> bool:
        return self.rule == self.menu.unchanged

    @property
    def blocking(self) -> list[str]:
        """The limits without which the risk would be within its own."""
        freed = {name: self.trials.standing(rule) for name, rule in self.lifted.items()}
        within = [name for name, other in freed.items() if other.risk <= self.limits.risk]
        return [name for name in within if name != "risk" and "risk" in self.in_the_way]

    def gain(self, rule: Rule) -> dict[str, float]:
        """In the goal's own sign."""
        gains = self.trials.sign * self.trials.standing(rule).gains + 0.0
        points = dict(zip(("q10", "q50", "q90"), band(gains).tolist(), strict=True))
        return {"mean": float(gains.mean())} | points

    @property
    def costs(self) -> Column:
        """Of patrols and checks in the mean year, by draw."""
        columns = [PLACE["patrol_cost"], PLACE["landing_check_cost"]]
        return self.trials.table(self.rule)[:, columns].sum(axis=1)

    @property
    def usual_boats(self) -> float:
        """The mean fleet under today's rules, against which the boats kept are counted."""
        return float(self.trials.table(self.menu.unchanged)[:, PLACE["fishers"]].mean())

    @property
    def share_won(self) -> float:
        """Of the sole owner's gain in net rent."""
        rents = (
            self.trials.table(r)[:, PLACE["net_rent"]] for r in (self.rule, self.menu.unchanged)
        )
        return float((next(rents) - next(rents)).mean() / max(self.ceiling.mean(), 1e-300))

    def _figures(self, rule: Rule) -> dict[str, Any]:
        standing = self.trials.standing(rule)
        return {
            "policy": self.menu.tables(rule),
            "gain": self.gain(rule),
            "risk": standing.risk,
            "cost": standing.cost,
            "kept": standing.kept,
            "illegal_share": standing.illegal,
            "breaks": list(standing.excesses(self.limits)),
        }

    def to_dict(self) -> dict[str, Any]:
        today, limits = self.menu.today, self.limits
        return {
            "fishery": today.name,
            "goal": limits.goal,
            "limits": {"risk": limits.risk, "budget": limits.budget, "keep": limits.keep},
            "years": self.runs.years,
            "seed": self.runs.seed,
            "settings": changed(today),
            **self._figures(self.rule),
            "changes_nothing": self.changes_nothing,
            "in_the_way": [*self.in_the_way, *self.blocking],
            "current": self._figures(self.menu.unchanged),
            "ceiling": {"gain": float(self.ceiling.mean())},
            "best_of": {kind: self._figures(rule) for kind, rule in self.best_of.items()},
            "enforcement_alone": self._figures(self.enforced),
            "without_limit": {name: self._figures(rule) for name, rule in self.lifted.items()},
            "losers": self.losers._asdict(),
            "turns_on": [hinge._asdict() for hinge in self.hinges],
            "measure_next": self.measure_next,
            "worth": self.worth,
            "subsidy_buys": self.subsidy_buys,
        }


def todays(fishery: Scenario, settings: Mapping[str, Any]) -> Scenario:
    """Under today's rules. What a subsidy or a check would cost can be set where there is none."""
    today, settings = fishery.with_policy(CURRENT), dict(settings)
    if "landing_checks.cost" in settings and not today.landing_checks:
        checked = today.with_settings({"landing_checks.cost": settings.pop("landing_checks.cost")})
        assert checked.landing_checks is not None
        settings[STATED["landing_checks.cost_money"]] = (
            checked.landing_checks.cost or 0
        ) * yearly_income(today)
    for key in STATED.keys() & settings.keys():
        settings[STATED[key]] = settings[key] if today.landing_checks else settings.pop(key)
    if "subsidy.money" in settings and not today.subsidy:
        paid = today.with_settings({"subsidy.money": settings.pop("subsidy.money")})
        today = paid.with_policy({"name": CURRENT} | _instruments(today))
    check_keys(settings, [today])
    today = with_own_settings(today, settings)
    if today.history and today.past_patrols is None:
        today = today.model_copy(update={"past_patrols": today.patrols.count})
    if not (today.fishers.count and Prepared(today).points.levels.msy):
        raise InputError(
            "{fishery} has no fishers, or a stock that dies out even unfished, so there is "
            "nothing to advise. Check fishers.count and the stock.",
            fishery=today.name,
        )
    return today


def _instruments(scenario: Scenario) -> Table:
    return scenario.model_dump(include=set(INSTRUMENTS), exclude_none=True)


def _halves(fishery: Scenario, slow: bool) -> tuple[list[int], list[int]]:
    """The turns of the search, and those kept from it. With few draws, each meets several seeds."""
    draws = fishery.draws.count if fishery.draws else 1
    count = _FEWEST_TURNS if slow else min(max(draws // 2, _FEWEST_TURNS), _MOST_TURNS)
    period = draws if draws > 1 else 2
    turns = range(4 * count + period)
    first, second = ([t for t in turns if t % period % 2 == half][:count] for half in (0, 1))
    return first, second


def keep_today(result: Result) -> Column:
    """Its scores; then the first years' landings by species, days and trips."""
    parts = [annual_columns(each) for each in result.species.values() or [result]]
    books = annual_columns(result)
    landed = [part["reported_catch"] + part["illegal_catch"] for part in parts]
    usual = np.array([*landed, books["effort"], books["trips"]])[:, :_TODAY].mean(axis=1)
    return np.append(keep_with_species(result), usual)


def _opened(
    today: Scenario, kinds: Mapping[str, Kind], runner: Runner, seed: int, goal: str
) -> list[Trials]:
    """Both halves, with today's rules run, and the turns in an order that spreads the stock."""
    halves, names = _halves(today, runner.behaviour.needs_mesa), list(today.species or [""])
    runs = [[Run(today, replicate_seed(seed, turn), turn) for turn in half] for half in halves]
    tables = [np.array(run_all(runner, half, keep_today)) for half in runs]
    width = len(PLACE) + 2 * len(names)
    means = tables[0].mean(axis=0).tolist()
    *catch, days, trips = means[width:]
    risks, ratios = means[len(PLACE) : width : 2], means[len(PLACE) + 1 : width : 2]
    weak = [
        name for _, risk, name in sorted(zip(ratios, risks, names, strict=True)) if risk > _WEAK
    ]
    usual = Usual(
        dict(zip(names, catch, strict=True)), days, sum(catch) / max(trips, 1e-9),
        tuple(weak) if len(names) > 1 else (),
    )  # fmt: skip
    menu, opened = Menu(today, kinds, usual), []
    if not menu.kinds:
        raise InputError(
            "--instruments names nothing that applies here. A ban is tried only for a weak species "
            "among several, a reserve needs two grounds, and agreements need a community with a "
            "lake. Name another."
        )
    for half, table in zip(halves, tables, strict=True):
        order = spread_evenly(table[:, PLACE["weakest_ratio"]].tolist())
        opened.append(Trials(runner, menu, seed, [half[place] for place in order], goal))
        opened[-1].add(menu.unchanged, table[order, :width])
    return opened


class Design(NamedTuple):
    found: Found
    fresh: Trials
    searched: int
    in_the_way: list[str]


def design(
    today: Scenario, limits: Limits, kinds: Mapping[str, Kind], seed: int, runner: Runner
) -> Design:
    """The search alone. A rule that passes a limit on the fresh draws gives way to a runner-up, and
    one that gains nothing there to today's. Risk is too noisy to be judged twice."""
    seen, fresh = _opened(today, kinds, runner, seed, limits.goal)
    found, unchanged = Search(seen, limits, _few(today)).find(), seen.menu.unchanged
    allowed = {"risk", *seen.standing(found.rule).excesses(limits)}
    stays = not seen.standing(unchanged).excesses(limits)
    # The runners-up are much like the winner, and so may all pass the same limit.
    singles = [*found.best_of.values(), found.enforced]
    singles = [rule for rule in singles if not seen.standing(rule).excesses(limits)]
    singles = [rule for rule in singles if seen.standing(rule).gain > 0 or not stays]
    singles.sort(key=lambda rule: -seen.standing(rule).gain)
    for rule in (found.rule, *found.runners_up, *singles, *[unchanged] * stays):
        fresh.run({rule: len(fresh.turns)})
        if fresh.standing(rule).excesses(limits).keys() <= allowed:
            found = found._replace(rule=rule)
            break
    if fresh.standing(found.rule).gain <= 0 and stays:
        found = found._replace(rule=unchanged)
    passed = {*fresh.standing(found.rule).excesses(limits)} - {"risk"}
    passed |= seen.standing(found.rule).excesses(limits).keys() & {"risk"}
    return Design(found, fresh, len(seen.tried), sorted(passed))


def _few(today: Scenario) -> int:
    """The draws that every rule meets. Chance alone moves a paired gain less than doubt does."""
    return 6 if today.draws else 3


def advise(
    today: Scenario,
    limits: Limits,
    kinds: Mapping[str, Kind],
    seed: int,
    runner: Runner,
    journal: Journal | None = None,
) -> Advice:
    runner.raises, in_memory = True, runner.execute
    if journal:
        journal.follow(runner, "advise", today.model_dump_json(), limits, kinds, seed, runner.years)
    few, turns = _few(today), len(_halves(today, runner.behaviour.needs_mesa)[0])
    after = (len(kinds) + 12) * turns + 200 * few  # about so many runs follow the search
    runner.total = (50 * len(kinds) + 180) * few + 10 * turns + after
    (rule, best_of, enforced, lifted, _), fresh, searched, in_the_way = design(
        today, limits, kinds, seed, runner
    )
    menu, runner.total = fresh.menu, runner.done + after

    fresh.run(dict.fromkeys([*best_of.values(), enforced, *lifted.values()], turns))
    ours, top = fresh.standing(rule), ceiling(fresh, rule, best_of.values())
    stake = max(abs(fresh.standing(each).gain) for each in (rule, *best_of.values()))
    rivals = dict(_rivals(fresh, rule, best_of, limits))
    turning = hinges(
        fresh,
        rule,
        rivals,
        2 * few,
        max(abs(ours.gain), stake / 2, 0.2 * top.mean() * (limits.goal == GOAL)),
        limits.risk,
    )
    curves = _curves(fresh, best_of, 2 * few)
    bought = _subsidy_buys(fresh, rule)

    runner.execute = in_memory  # whole years do not go in a journal
    shown = [today, *[menu.scenario(rule)] * (rule != menu.unchanged)]
    kept = runner.paired(shown, seed, fresh.turns, FOLLOWING)
    digests = [(Prepared(s), [d for d, _ in rows]) for s, rows in zip(shown, kept, strict=True)]
    runs = PairedRuns(digests, seed, limits.goal, limits.risk, runner.behaviour.names, fresh.turns)
    runs.decision = replace(runs.decision, choice=shown[-1].policy, at_limit=[])
    people = {s.policy: [p for _, p in rows] for s, rows in zip(shown, kept, strict=True)}
    gains = np.array([fresh.standing(each).gains for each in (rule, *rivals.values())])
    runner.finish()
    return Advice(
        limits, rule, fresh, runs, best_of, enforced,
        {name: other for name, other in lifted.items() if _binds(name, fresh, rule, other, limits)},
        top, curves, losers(runs, people), turning, len(rivals), *worth_of(gains, runs.unknowns),
        bought, searched, in_the_way,
    )  # fmt: skip


def _binds(name: str, fresh: Trials, rule: Rule, other: Rule, limits: Limits) -> bool:
    ours, theirs = fresh.standing(rule), fresh.standing(other)
    gaps, unmet = theirs.gains - ours.gains, ours.excesses(limits)
    helps = gaps.mean() > 2 * error_of(gaps) or (
        unmet and not theirs.excesses(limits).keys() - {name}
    )
    further = theirs.excesses(limits).get(name, 0) > unmet.get(name, 0)
    return further and bool(helps)


def _rivals(
    fresh: Trials, rule: Rule, best_of: Mapping[str, Rule], limits: Limits
) -> Iterator[tuple[str, Rule]]:
    """Today's rules, the two next best instruments, and the advice enforced in the other way."""
    menu, kinds = fresh.menu, [lever.kind for lever in rule.levers]
    others = sorted(best_of, key=lambda kind: -fresh.standing(best_of[kind]).gain)
    found = {CURRENT: menu.unchanged} | {k: best_of[k] for k in others if [k] != kinds}
    ours = fresh.standing(rule).excesses(limits)

    def no_further(other: Rule) -> bool:
        """Past the limits than the advice is."""
        theirs = fresh.standing(other).excesses(limits)
        return all(excess <= ours.get(name, 0) for name, excess in theirs.items())

    within = [name for name, other in found.items() if other != rule and no_further(other)]
    yield from ((name, found[name]) for name in within[:3])
    if rule.levers and bool(rule.checks) != bool(rule.patrols):
        patrols, checks = (0, 0.35) if rule.patrols else (max(menu.unchanged.patrols, 1), 0.0)
        fresh.run({(other := replace(rule, patrols=patrols, checks=checks)): len(fresh.turns)})
        if no_further(other):
            yield OTHER_WAY, other


def _curves(fresh: Trials, best_of: Mapping[str, Rule], count: int) -> dict[str, Curve]:
    menu, ladders = fresh.menu, {}
    for kind, rule in best_of.items():
        (lever,), last = rule.levers, len(menu.kinds[kind].levels) - 1
        levels = {lever.level, *np.linspace(0, last, _CURVE_POINTS).round().astype(int).tolist()}
        ladders[kind] = [rule.with_lever(menu.at(lever, level)) for level in sorted(levels)]
    fresh.run({rule: count for rules in ladders.values() for rule in rules})

    def anchored(rule: Rule, best: Rule) -> Standing:
        """The best rule was run on every draw, which shows the luck of the few."""
        if fresh.count(rule) == len(fresh.turns):
            return fresh.standing(rule)
        ours, few = fresh.standing(rule, count), fresh.standing(best, count).gains
        slope = np.cov(ours.gains, few)[0, 1] / max(few.var(ddof=1), 1e-300)
        return ours._replace(gains=ours.gains + slope * (fresh.standing(best).gain - few.mean()))

    return {
        kind: Curve(rules, [anchored(rule, best_of[kind]) for rule in rules])
        for kind, rules in ladders.items()
        if len(rules) > 1
    }


def _subsidy_buys(fresh: Trials, rule: Rule) -> dict[str, float] | None:
    scenario = fresh.menu.scenario(rule)
    if not scenario.subsidy:
        return None
    runs = [fresh.of(rule, turn, {"subsidy.money": 0.0}) for turn in fresh.turns]
    gaps = (fresh.table(rule) - np.array(run_all(fresh.runner, runs))).mean(axis=0)
    scores = ("public_cost", "net_rent", "income", "fishers", "illegal_share", "biomass_ratio")
    return {score: float(gaps[PLACE[score]]) for score in scores}
