"""The rules that the search can try, as steps on ladders, and as the tables of a policy's file."""

import difflib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from abm.errors import InputError
from abm.messages import Message
from abm.model.engine import Prepared, with_limits_fixed
from abm.rules.state import PROTECTED
from abm.scenario.dates import MONTHS, day_at
from abm.scenario.instruments import AGREEMENTS, Agreements, in_force
from abm.scenario.joining import Table, join
from abm.scenario.money import in_money, mean_crew
from abm.scenario.scenario import Scenario
from abm.translation import deferred

ADVISED = "advised"
CHECKS = (0.0, 0.05, 0.1, 0.15, 0.25, 0.35, 0.5, 0.75, 1.0)  # share of landings
PATROLS = (0, 1, 2, 3, 4, 6, 8, 12, 20, 30, 50)
_MOST_LAKES = 20  # the largest, of which any may be protected
_LAW = ("subsidy", "fines")  # searched only on request
_STAYS = ("subsidy", *AGREEMENTS)  # today's, whatever else is replaced


def _falling(first: float, ratio: float, count: int) -> tuple[float, ...]:
    return tuple(first * ratio**step for step in range(count))


class Kind(NamedTuple):
    """`levels` run from loose to tight. The search opens with the `first` of them, by place."""

    levels: tuple[float, ...]
    first: tuple[int, ...]
    unit: str = deferred("times today's amount")
    key: str = ""  # of its table, that holds the amount; with none, the level is the amount
    options: tuple[Any, ...] = (None,)
    of_species: bool = False
    caution: Message | None = None  # where the model makes it too easy


# A limit's level is a multiple of what today's fleet takes.
_QUOTA = Kind(
    _falling(2, 0.89, 21), (4, 6, 8, 10, 13), deferred("kg a year"), "kg", of_species=True
)
KINDS = {
    "closed_season": Kind(
        tuple(range(1, 10)), (2, 5), deferred("months"), options=tuple(range(12)), of_species=True
    ),  # its option is the first month
    "total_quota": _QUOTA,
    "individual_quota": _QUOTA._replace(options=(True, False)),  # tradable, or not
    "licences": Kind(
        tuple(n / 20 for n in range(20, 1, -1)), (0, 3, 6, 10, 14), deferred("licences"), "count"
    ),
    "effort_cap": Kind(
        _falling(1.4, 0.89, 20), (2, 5, 7, 10, 13), deferred("fisher-days a year"), "days"
    ),
    "trip_limit": Kind(
        _falling(2, 0.85, 14), (3, 5, 7, 9), deferred("kg a trip"), "kg",
        caution=Message(
            "Simulated fishers cannot answer a trip limit with more trips, as real ones do, so its "
            "gain is overstated."
        ).weighing(6),
    ),
    "reserve": Kind((0.1, 0.25, 0.4, 0.5, 0.75), (1, 3), deferred("share of the river"), "share"),
    "agreements": Kind(
        (0.6, 0.4, 0.3, 0.2, 0.15, 0.1), (2, 4), deferred("share of the count"), "quota_share",
        options=(0.03, 0.01, 0.06),  # the dues, in yearly incomes
    ),
    "harvest_rule": Kind(
        _falling(1.3, 0.87, 11), (2, 5, 8), options=("hockey-stick", "trend"), of_species=True,
        caution=Message(
            "A harvest rule needs full landing records and a yearly assessment, whose cost is not "
            "counted."
        ).weighing(4),
    ),
    "ban": Kind((0,), (0,), of_species=True),  # of weak species alone
    "subsidy": Kind((1.5, 1, 0.75, 0.5, 0.25, 0), (1, 3, 5)),
    "fines": Kind((0.5, 1, 2, 4, 8), (2, 4)),
}  # fmt: skip
_UNITS = {  # that turn on the option
    "hockey-stick": deferred("share of assessed F_MSY"),
    "trend": deferred("share of recent catches"),
}


class Lever(NamedTuple):
    kind: str
    level: int  # its place among the kind's
    option: Any = None
    species: tuple[str, ...] = ()  # all, if empty
    closed: frozenset[str] | None = None  # the named grounds that it protects, if not the usual

    @property
    def unit(self) -> str:
        return _UNITS.get(self.option, KINDS[self.kind].unit)


@dataclass(frozen=True)
class Rule:
    """Levers on top of today's rules, or `replacing` them; and their enforcement."""

    levers: tuple[Lever, ...]
    patrols: int
    checks: float
    replacing: bool = False

    def with_lever(self, lever: Lever) -> "Rule":
        levers = {each.kind: each for each in (*self.levers, lever)}
        return replace(self, levers=tuple(levers[kind] for kind in KINDS if kind in levers))


class Usual(NamedTuple):
    """What the fleet takes in a year under today's rules."""

    catch: Mapping[str, float]  # kg, by species
    days: float
    trip: float  # kg a trip
    weak: tuple[str, ...]  # the species at risk, the weakest first


def kinds_named(names: Sequence[str] | str | None) -> dict[str, Kind]:
    if names is None:
        return {name: kind for name, kind in KINDS.items() if name not in _LAW}
    quota = KINDS["individual_quota"]._replace(options=(True,))
    known = {name: (name, kind) for name, kind in KINDS.items()}
    known |= {"tradable_quota": ("individual_quota", quota), "fine": known["fines"]}
    found = {}
    for typed in filter(str.strip, names.split(",") if isinstance(names, str) else names):
        if (name := typed.strip().lower().replace("-", "_")) not in known:
            raise InputError(
                "--instruments names {name!r}, which cannot be searched. The nearest is "
                "{nearest}. Give some of {names}.",
                name=typed.strip()[:40],
                nearest=difflib.get_close_matches(name[:40], known, 1, 0)[0],
                names=", ".join(KINDS),
            )
        found[known[name][0]] = known[name][1]
    if not found:
        raise InputError("--instruments is empty. Give some of {names}.", names=", ".join(KINDS))
    return found


def as_decreed(amount: float) -> float:
    return float(f"{amount:.2g}")


def rules_in_amounts(scenario: Scenario) -> dict[str, Table]:
    """Its instruments as a policy's file would state them, with no share of MSY or of the fleet."""
    fixed, basis, tables = with_limits_fixed(scenario), Prepared(scenario).basis, {}
    for name, rule in in_force(fixed).items():
        table = rule.model_dump(mode="json", exclude_none=True)
        if name == "licences":
            table["count"] = round(rule.amounts(basis)["count"])
        elif name == "subsidy":
            table = {k: x for k, x in table.items() if k != "amount"} | rule.amounts(basis)
        elif name == "landing_checks" and scenario.check_money is not None:
            table = {k: x for k, x in table.items() if k not in ("cost_money", "reach")}
        if table.get("start_year") == 1:
            del table["start_year"]
        tables[name] = {k: x for k, x in table.items() if rule.RIVALS.get(k) not in table}
    return tables


class Menu:
    def __init__(self, today: Scenario, kinds: Mapping[str, Kind], usual: Usual) -> None:
        self.today, self.usual, self.basis = today, usual, Prepared(today).basis
        self.rules = rules_in_amounts(today)
        checks = today.landing_checks.share if today.landing_checks else 0.0
        self.unchanged = Rule((), today.patrols.count, checks)
        self.replaceable = any(name not in (*_STAYS, "landing_checks") for name in self.rules)
        weak = usual.weak if 0 < len(usual.weak) < len(usual.catch) else usual.weak[:1]
        self._scopes = list(dict.fromkeys([(), usual.weak[:1], tuple(sorted(weak))]))
        network = today.network
        self._claimed = Agreements().territories(network, ~network.marks(None))
        self.kinds = {
            name: kind
            for name, kind in kinds.items()
            if (name != "ban" or usual.weak) and (name != "reserve" or today.grounds.count > 1)
            if name != "agreements" or (self._claimed and not today.community)
        }
        self._scenarios: dict[str, Scenario] = {}
        self._keys: dict[Rule, str] = {}

    def scopes(self, kind: str) -> list[tuple[str, ...]]:
        return self._scopes[kind == "ban" :] if self.kinds[kind].of_species else [()]

    def opening(self, name: str) -> Iterator[Rule]:
        """A coarse grid, strongly enforced."""
        kind = self.kinds[name]
        options = kind.options[::2] if name == "closed_season" else kind.options[:1]
        plain = self.unchanged
        if name not in _LAW:
            plain = Rule((), 2 * max(plain.patrols, 1), 0.0 if name == "reserve" else 0.75)
        if name == "agreements":  # its members keep the watch
            plain = self.unchanged
        if name == "reserve":
            singles = (frozenset([lake]) for lake in self._lakes(name))
            yield from (plain.with_lever(Lever(name, 0, closed=each)) for each in singles)
        for species in self.scopes(name)[:2]:
            for option in options:
                yield from (plain.with_lever(Lever(name, n, option, species)) for n in kind.first)

    def enforced(self, rule: Rule) -> Iterator[Rule]:
        """Each of the main ways to enforce it, and the same in place of today's rules."""
        usual = max(self.unchanged.patrols, 1)
        ways = [(0, 0.0), (0, 0.15), (0, 0.35), (0, 0.75), (usual, 0.0), (2 * usual, 0.0)]
        yield from (replace(rule, patrols=count, checks=share) for count, share in ways)
        if self.replaceable:
            yield replace(rule, replacing=not rule.replacing)

    def neighbours(self, rule: Rule, stride: int) -> Iterator[Rule]:
        for lever in rule.levers:
            yield from map(rule.with_lever, self._beside(lever, stride))
            if len(rule.levers) > 1:
                yield replace(rule, levers=tuple(x for x in rule.levers if x != lever))
        yield from (replace(rule, checks=share) for share in _either_side(CHECKS, rule.checks))
        yield from (replace(rule, patrols=count) for count in _either_side(PATROLS, rule.patrols))
        if self.replaceable:
            yield replace(rule, replacing=not rule.replacing)

    def _beside(self, lever: Lever, stride: int) -> Iterator[Lever]:
        kind = self.kinds[lever.kind]
        for level in (lever.level - stride, lever.level + stride):
            yield self.at(lever, level)
        if lever.kind == "closed_season":
            yield from (lever._replace(option=(lever.option + shift) % 12) for shift in (-1, 1))
        else:
            yield from (lever._replace(option=option) for option in kind.options)
        yield from (lever._replace(species=species) for species in self.scopes(lever.kind))
        if lever.kind in ("reserve", "agreements") and self.today.ground:
            closed = self._closed(lever)
            toggled = (closed ^ {lake} for lake in self._lakes(lever.kind))
            most = len(self.today.ground)
            yield from (
                lever._replace(closed=each)
                for each in toggled
                if lever.kind == "agreements" or 0 < len(each) < most
            )

    def _lakes(self, kind: str) -> list[str]:
        """Those that a reserve or the agreements could protect. With no lake, any named ground."""
        network = self.today.network
        places = np.flatnonzero(network.is_lake if network.is_lake.any() else network.marks(None))
        if kind == "agreements":
            places = np.array([g for each in self._claimed for g in each.guarded])
        largest = places[np.argsort(-network.share[places], kind="stable")][:_MOST_LAKES]
        return [network.names[g] for g in largest] * network.named

    def _closed(self, lever: Lever) -> frozenset[str]:
        network = self.today.network
        if lever.closed is not None:
            return lever.closed
        if lever.kind == "agreements":
            places = [g for each in self._claimed for g in each.of_use(PROTECTED)]
        else:
            among = network.is_lake if network.is_lake.any() else None
            places = network.farthest(KINDS["reserve"].levels[lever.level], among)
            places = places[: len(network) - 1] or network.farthest(1, among)[:1]
        return frozenset(network.names[g] for g in places)

    def at(self, lever: Lever, level: int) -> Lever:
        level = min(max(level, 0), len(self.kinds[lever.kind].levels) - 1)
        resized = lever.kind == "reserve" and level != lever.level
        return lever._replace(level=level, closed=None if resized else lever.closed)

    def tables(self, rule: Rule) -> dict[str, Table]:
        tables = {k: x for k, x in self.rules.items() if k in _STAYS or not rule.replacing}
        tables["patrols"] = {"count": rule.patrols}
        for lever in rule.levers:
            name = "patrols" if lever.kind == "fines" else lever.kind
            table = self._table(lever, tables) | (
                {"species": [*lever.species]} if lever.species else {}
            )
            if name == "closed_season" and name in tables:
                table = join(name, tables[name], table, self.today.species or ())
            tables[name] = table
        if tables.get("subsidy", {}).get("money") == 0:
            del tables["subsidy"]
        tables.pop("landing_checks", None)
        if rule.checks:
            tables["landing_checks"] = self.rules.get("landing_checks", {}) | {"share": rule.checks}
        return tables

    def _table(self, lever: Lever, tables: Mapping[str, Table]) -> Table:
        level, usual, boats = KINDS[lever.kind].levels[lever.level], self.usual, self.basis.fishers
        match lever.kind:
            case "closed_season":
                end = day_at((lever.option + level) / 12 - 1e-3).replace("29 Feb", "28 Feb")
                return {"start": f"1 {MONTHS[lever.option]}", "end": end}
            case "total_quota":
                return self._quota(level, lever.species)
            case "individual_quota":
                return self._quota(level, lever.species) | {"tradable": lever.option}
            case "licences":
                count = level * boats
                return {"count": max(round(count if count < 200 else as_decreed(count)), 1)}
            case "effort_cap":
                holders = max(min(tables.get("licences", {}).get("count", boats), boats), 1)
                holders *= mean_crew(self.today)
                return {"days": float(f"{as_decreed(level * usual.days / holders) * holders:.12g}")}
            case "trip_limit":
                return {"kg": as_decreed(level * usual.trip)}
            case "reserve" if self.today.ground:
                return {
                    "grounds": [name for name in self.today.ground if name in self._closed(lever)]
                }
            case "agreements":
                names, closed = self.today.network.names, self._closed(lever)
                lakes = [names[g] for each in self._claimed for g in each.guarded]
                uses = {
                    "protected": [name for name in lakes if name in closed],
                    "managed": [name for name in lakes if name not in closed],
                }
                listed = ("protected", "food_only", "managed", "grounds")
                kept = {k: x for k, x in tables.get("agreements", {}).items() if k not in listed}
                terms = {"quota_share": level, "dues": lever.option}
                return kept | terms | {use: names for use, names in uses.items() if names}
            case "reserve":
                count = len(self.basis.network)
                return {"share": round(min(max(round(level * count), 1), count - 1) / count, 4)}
            case "harvest_rule" if lever.option == "trend":
                return {"kind": lever.option, "first_share": as_decreed(level)}
            case "harvest_rule":
                return {"kind": lever.option, "target": as_decreed(level)}
            case "subsidy":
                paid = rules_in_amounts(self.today.with_policy({"subsidy": {}}))["subsidy"]["money"]
                paid = float(self.rules.get("subsidy", {"money": paid})["money"])
                return {"money": paid if level == 1 else as_decreed(level * paid)}
            case "fines":
                fine = as_decreed(level * in_money(self.today, "patrols.fine"))
                return tables["patrols"] | {"fine_money": fine}
            case "ban":
                return {}
        raise NotImplementedError(lever.kind)

    def amount(self, rule: Rule) -> float:
        """Of a rule with one lever, in that lever's unit."""
        (lever,), kind = rule.levers, KINDS[rule.levers[0].kind]
        if lever.kind == "reserve" and (scenario := self.scenario(rule)).reserve:
            closed = scenario.reserve.covered_grounds(scenario.network)
            return float(scenario.network.share[closed].sum())
        if kind.key:
            return float(self.tables(rule)[lever.kind][kind.key])
        return kind.levels[lever.level]

    def _quota(self, level: float, species: Sequence[str]) -> Table:
        """Of several species, one that is overfished starts from its MSY."""
        catch, msy = self.usual.catch, self.basis.msy
        if not self.basis.has_species:
            return {"kg": as_decreed(level * sum(catch.values()))}
        kg = {n: as_decreed(level * min(catch[n], msy[n])) or 1.0 for n in species or catch}
        return {"kg": sum(kg.values())} | ({"split": kg} if len(kg) > 1 else {})

    def key(self, rule: Rule) -> str:
        """Rules that round to the same decree share one."""
        if rule not in self._keys:
            self._keys[rule] = repr(sorted(self.tables(rule).items()))
        return self._keys[rule]

    def scenario(self, rule: Rule) -> Scenario:
        if (key := self.key(rule)) not in self._scenarios:
            self._scenarios[key] = self.today.with_policy({"name": ADVISED} | self.tables(rule))
        return self._scenarios[key]

    def changes(self, rule: Rule) -> int:
        """How many things would be new to fishers and officers. Today's rules have none."""
        today, then = self.tables(self.unchanged), self.tables(rule)
        changed = [name for name in today | then if today.get(name) != then.get(name)]
        return len(changed) + len(rule.levers) + bool(changed and rule.patrols and rule.checks)


def _either_side(ladder: Sequence[Any], value: float) -> list[Any]:
    return [x for x in ladder if x < value][-1:] + [x for x in ladder if x > value][:1]
