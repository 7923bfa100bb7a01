"""The search: many rules on a few draws, and more draws for those that are not clearly beaten.

A part of the search is a generator. It yields the draws that it needs of each rule, so that the
parts that go on side by side are run in one batch.
"""

from collections.abc import Generator, Iterable, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any, NamedTuple

from abm.batch.advising.menu import Rule
from abm.batch.advising.trials import LIFTED, Limits, Standing, Trials, error_of
from abm.batch.deciding.decision import GOAL, safe_enough
from abm.model.output.scores import SCORES

Part = Generator[dict[Rule, int], None, Any]
_CLEARLY = 2.0  # standard errors
_TRIFLE = 0.02  # of the best gain: less does not repay a more complicated rule
_WORTH_A_LAW = 0.005  # of today's revenue: a smaller gain in money is no reason for a change
_WORTH_A_CHANGE = 0.2  # of the gain's spread over the draws, however many there are
_PENALTY = 10.0  # the gain at stake is lost by passing a limit by a tenth
_MARGIN = 0.04  # of the catch: the search would otherwise climb to the very limit on cheating
_RUNNERS_UP = 4
_PAIRED = 4  # instruments


class Found(NamedTuple):
    rule: Rule
    best_of: dict[str, Rule]
    enforced: Rule  # the best with no new instrument
    lifted: dict[str, Rule]  # the best without each limit, where that is another
    runners_up: list[Rule]  # within the limits too, the best first


class Search:
    def __init__(self, trials: Trials, limits: Limits, few: int) -> None:
        self.trials, self.menu = trials, trials.menu
        today = min(trials.standing(self.menu.unchanged).illegal, limits.illegal)
        self.limits = replace(limits, illegal=max(limits.illegal - _MARGIN, today))
        self.few, self.all, self._stake = few, len(trials.turns), 1.0

    def find(self) -> Found:
        menu, some = self.menu, 2 * self.few
        grids = {kind: list(menu.opening(kind)) for kind in menu.kinds}
        self.trials.run({rule: self.few for grid in grids.values() for rule in grid})
        gains = [
            self.trials.standing(rule).gain + self._saving(rule)
            for rule in self.trials.tried.values()
        ]
        self._stake = max(max(gains), 0.2 * (max(gains) - min(gains)), 1e-12)

        *singles, kept = self._play(
            *map(self._best_of, grids.values()), self._best_of([menu.unchanged])
        )
        best_of = dict(zip(grids, singles, strict=True))
        pairs = self._ranked(self._play(*self._pairs(best_of)), self.limits, some)
        pairs = self._play(*(self._climb(pair, some, (2, 1, 1)) for pair in pairs[:3]))
        finalists = [*singles, *pairs, kept]
        (leader,) = self._play(self._race(finalists, self.all))
        (leader,) = self._play(self._climb(leader, self.all, (1, 1, 1), some))
        self._play(self._race(self._simpler(leader), self.all, first=some))
        lifted = self._without_limits(self._chosen())
        self.trials.run(dict.fromkeys(lifted.values(), self.all))  # one may meet the limits too
        rule, *others = self._chosen(), *self._allowed()
        best_of |= {each.levers[0].kind: each for each in (leader, rule) if len(each.levers) == 1}
        lifted = {name: other for name, other in lifted.items() if other != rule}
        return Found(rule, best_of, kept, lifted, [x for x in others if x != rule][:_RUNNERS_UP])

    def _play(self, *parts: Part) -> list[Any]:
        waiting, outcomes = dict(enumerate(parts)), {}
        while waiting:
            wanted: dict[Rule, int] = {}
            for place, part in list(waiting.items()):
                try:
                    wanted |= {rule: max(n, wanted.get(rule, 0)) for rule, n in next(part).items()}
                except StopIteration as end:
                    outcomes[place] = end.value
                    del waiting[place]
            self.trials.run(wanted)
        return [outcomes[place] for place in range(len(parts))]

    def _merit(self, rule: Rule, limits: Limits, count: int | None) -> float:
        standing = self.trials.standing(rule, count)
        excess = sum((past := standing.excesses(limits)).values())
        if len(standing.gains) >= self.all:  # no longer a matter of chance; risk gives way first
            excess += sum(10 if name == "risk" else 100 for name in past)
        elif len(standing.gains) > self.few:
            excess += 0.05 * len(past.keys() - {"risk"})
        return standing.gain - _PENALTY * self._stake * excess

    def _ranked(self, rules: Iterable[Rule], limits: Limits, count: int | None) -> list[Rule]:
        distinct: dict[str, Rule] = {}
        for rule in rules:
            distinct.setdefault(self.menu.key(rule), rule)
        return sorted(distinct.values(), key=lambda r: -self._merit(r, limits, count))

    def _race(
        self, rules: Iterable[Rule], most: int, limits: Limits | None = None, first: int = 0
    ) -> Part:
        """The best of them. Each round has twice the draws, and half the rules at most."""
        rules, limits, count = list(rules), limits or self.limits, min(first or self.few, most)
        while True:
            yield dict.fromkeys(rules, count)
            best, *rest = ranked = self._ranked(rules, limits, count)
            if count >= most:
                return best
            rest = [rule for rule in rest if not self._beaten(rule, best, limits, count)]
            # One that keeps the limits stays in, in case the leader turns out not to.
            within = [r for r in ranked if not self.trials.standing(r, count).excesses(limits)]
            rules = [best, *rest[: max(len(ranked) // 2 - 1, 1)], *within[:1]]
            count = min(2 * count, most)

    def _beaten(self, rule: Rule, best: Rule, limits: Limits, count: int) -> bool:
        ours, theirs = (self.trials.standing(each, count) for each in (rule, best))
        safer = ours.risk < theirs.risk or ours.kept > theirs.kept or ours.cost < theirs.cost
        gaps = theirs.gains - ours.gains
        return gaps.mean() > _CLEARLY * error_of(gaps) and not (safer and theirs.excesses(limits))

    def _climb(
        self, rule: Rule, most: int, strides: Sequence[int], first: int = 0,
        limits: Limits | None = None,
    ) -> Part:  # fmt: skip
        """Step to the best neighbour, until none is better at the finest stride."""
        for stride in strides:
            rules = [rule, *self.menu.neighbours(rule, stride)]
            best = yield from self._race(rules, most, limits, first)
            yield {rule: most}  # the race may have dropped it early, by chance
            best = self._ranked([rule, best], limits or self.limits, most)[0]
            if best == rule and stride == 1:
                break
            rule = best
        return rule

    def _saving(self, rule: Rule) -> float:
        """What the goal would gain if enforcement were free."""
        return self.trials.standing(rule, self.few).cost * (self.limits.goal == GOAL)

    def _best_of(self, grid: list[Rule]) -> Part:
        """First the level that would do best if it were obeyed for nothing, and only then what
        its enforcement is worth. A rule that is poorly enforced looks useless at any level."""
        some, free = 2 * self.few, replace(self.limits, budget=None)
        rule = max(grid, key=lambda r: self._merit(r, free, self.few) + self._saving(r))
        looser = [rule.with_lever(self.menu.at(x, x.level - 2)) for x in rule.levers]
        ways = [way for each in (rule, *looser) for way in self.menu.enforced(each)]
        rule = yield from self._race([rule, *ways], some)
        return (yield from self._climb(rule, some, (1, 1)))

    def _pairs(self, best_of: dict[str, Rule]) -> list[Part]:
        """Of the best instruments; and licences with a cap, as each mends the other's fault."""
        leading = [
            r.levers[0].kind for r in self._ranked(best_of.values(), self.limits, 2 * self.few)
        ]
        pairs = {frozenset(pair): pair for pair in combinations(leading[:_PAIRED], 2)}
        for pair in (("licences", "effort_cap"), ("licences", "individual_quota")):
            if best_of.keys() >= set(pair):
                pairs.setdefault(frozenset(pair), pair)
        found = []
        for pair in pairs.values():
            first, second = (best_of[kind] for kind in pair)
            rules = [
                replace(first, checks=max(first.checks, second.checks))
                .with_lever(self.menu.at(first.levers[0], first.levers[0].level - one))
                .with_lever(self.menu.at(second.levers[0], second.levers[0].level - other))
                for one, other in ((0, 0), (3, 0), (0, 3), (-2, 2))
            ]
            found.append(self._race(rules, 2 * self.few))
        return found

    def _simpler(self, rule: Rule) -> list[Rule]:
        singles = [replace(rule, levers=(lever,)) for lever in rule.levers]
        return [*singles, replace(rule, replacing=False), replace(rule, patrols=0)]

    def _allowed(self) -> dict[Rule, Standing]:
        """Of those run on every draw, the nearest to the limits; the best first."""
        trials, limits = self.trials, self.limits
        full = {r: trials.standing(r) for r in trials.tried.values() if trials.count(r) >= self.all}
        others = {r: sum(x.excesses(replace(limits, risk=1)).values()) for r, x in full.items()}
        within = [rule for rule in full if others[rule] <= min(others.values())]
        safe = safe_enough({rule: full[rule].species for rule in within}, limits.risk)
        return {rule: full[rule] for rule in sorted(safe, key=lambda rule: -full[rule].gain)}

    def _chosen(self) -> Rule:
        """Of those that are as good as the best within error, the simplest."""
        full, limits = self._allowed(), self.limits
        best = next(iter(full.values()))
        revenue = self.menu.today.economy.price * sum(self.menu.usual.catch.values())
        least = _WORTH_A_LAW * revenue * (SCORES[limits.goal].unit == "money a year")

        def as_good(rule: Rule) -> bool:
            gaps = best.gains - full[rule].gains
            doubt = _WORTH_A_CHANGE * gaps.std() * (rule == self.menu.unchanged)
            return bool(gaps.mean() <= max(error_of(gaps), doubt, _TRIFLE * abs(best.gain), least))

        return min(filter(as_good, full), key=lambda r: (self.menu.changes(r), -full[r].gain))

    def _without_limits(self, rule: Rule) -> dict[str, Rule]:
        parts, some = {}, 2 * self.few
        for name, none in LIFTED.items():
            freer = replace(self.limits, **{name: none})
            ranked = self._ranked(self.trials.tried.values(), freer, self.few)[:6]
            if any(name in self.trials.standing(each).excesses(self.limits) for each in ranked):
                parts[name] = self._freed([rule, *ranked], some, freer)
        found = dict(zip(parts, self._play(*parts.values()), strict=True))
        return {name: other for name, other in found.items() if other != rule}

    def _freed(self, rules: list[Rule], most: int, limits: Limits) -> Part:
        rule = yield from self._race(rules, 2 * most, limits, most)
        return (yield from self._climb(rule, most, (2, 1), limits=limits))
