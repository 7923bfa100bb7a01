"""An experiment file: what to run, and what to vary."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ValidationError

from abm.batch.running.policies import check_keys, under_policies, with_own_settings
from abm.errors import InputError
from abm.messages import Message, about
from abm.model.behaviour.classes import Behaviour
from abm.model.output.scores import SCORES
from abm.scenario import complaints, files
from abm.scenario.declare import LAST_YEAR, REQUIRED, Section, declarations, parameter, yes_or_no
from abm.scenario.instruments import INSTRUMENTS
from abm.scenario.keys import parse_key
from abm.scenario.policies import CURRENT
from abm.scenario.scenario import Scenario, Source
from abm.scenario.schema import PARAMETERS, check_key
from abm.scenario.settings import check_rivals


def _flatten(table: Any, prefix: str = "") -> Any:
    """TOML nests `patrols.count` unless it is in quotes. Take both."""
    if not isinstance(table, dict):
        return table
    flat: dict[str, Any] = {}
    for key, value in table.items():
        nested = isinstance(value, dict)
        flat |= _flatten(value, f"{prefix}{key}.") if nested else {prefix + key: value}
    return flat


ExperimentSource = Source | Mapping[str, Any]  # a name, a path, or the tables of a file
Keyed = Annotated[dict[str, Any], BeforeValidator(_flatten)]


class Sensitivity(Section):
    """For `piracema sensitivity`."""

    method: Literal["morris", "sobol", "both"] = parameter("both", "", "Which indices to estimate")
    scores: tuple[str, ...] = parameter(("biomass_ratio", "profit"), "", "The scores to explain")
    trajectories: int = parameter(20, "trajectories", "Morris's sample", (2, 10_000))


class Search(Section):
    """For `piracema optimize`."""

    objectives: tuple[str, ...] = parameter(
        ("biomass_ratio", "income", "public_cost"), "", "Scores to trade against each other"
    )
    at_most: dict[str, float] = parameter({}, "", "Ceilings on scores, such as a patrol budget")
    at_least: dict[str, float] = parameter({}, "", "Floors under scores")
    population: int = parameter(24, "policies", "Tried in each generation", (4, 10_000))
    generations: int = parameter(12, "generations", "Length of the search", (1, 10_000))
    choose: int = parameter(4, "policies", "Picked from the trade-off", (1, 20))


class Experiment(Section):
    name: str = parameter("experiment", "", "A name; the file's by default")
    description: str = parameter("", "", "The question that it answers")
    fishery: str = parameter(REQUIRED, "name or path", "The fishery")
    policies: tuple[str, ...] = parameter(("open-access",), "", "The first is the baseline")
    years: int = parameter(30, "years", "Years reported", (1, LAST_YEAR))
    replicates: int = parameter(20, "runs", "For each policy at each point", (1, 1_000_000))
    seed: int = parameter(1, "", "Of the runs and of the design", (0, 2**32 - 1))
    set: Keyed = parameter({}, "", "Keys held at one value")
    grid: Keyed = parameter({}, "", "Keys with a list of values; all combinations are run")
    ranges: Keyed = parameter({}, "", "Keys with [low, high], to be sampled or searched")
    design: Literal["latin-hypercube", "sobol"] = parameter(
        "latin-hypercube", "", "How a batch samples the ranges"
    )
    samples: int = parameter(64, "points", "Points in the ranges", (2, 1_000_000))
    uncertain: Keyed = parameter({}, "", "Keys with [low, high], drawn anew for each replicate")
    hold_msy: bool | None = parameter(
        None, "", "Whether K and q follow r so that MSY stays; if unset, only for an uncertain r"
    )
    sensitivity: Sensitivity = Sensitivity()
    optimize: Search = Search()


_KEYED = ("set", "grid", "ranges", "uncertain")
_OF_SIZE = ("money", "kg", "fisher", "people", "patrols")  # how such units begin
KEYS = {declared.key: declared for declared in declarations(Experiment)}


@dataclass(frozen=True)
class Plan:
    """An experiment with its files read, so that it needs nothing more from any disk."""

    experiment: Experiment
    scenarios: tuple[Scenario, ...]
    label: str  # the file, for messages
    behaviour: Behaviour
    fishery: Scenario  # under today's rules
    written_for: str  # the file's own fishery, if another has taken its place

    @property
    def notes(self) -> list[Message]:
        return foreign_amounts(self.experiment, self.written_for)

    @property
    def identity(self) -> list[str]:
        """All that decides its runs, whatever its files are called."""
        names = {"name", "description", "fishery", "policies"}
        return [
            self.experiment.model_dump_json(exclude=names),
            *(s.model_dump_json() for s in self.scenarios),
        ]


def load_plan(
    source: ExperimentSource,
    fishery: Source | Scenario | None = None,
    settings: Mapping[str, Any] | None = None,
    behaviour: Behaviour | None = None,
) -> Plan:
    """`fishery` takes the place of the file's, and `settings` hold their keys, whatever it says."""
    document = _given(source) if isinstance(source, Mapping) else files.read("experiment", source)
    tables = {"name": document.stem} | document.tables
    if isinstance(own := tables.get("fishery"), Scenario):
        tables["fishery"] = own.name
    written_for = "" if fishery is None else str(tables.get("fishery", ""))
    if fishery is not None:
        tables["fishery"] = fishery.name if isinstance(fishery, Scenario) else os.fspath(fishery)
        fishery = fishery if isinstance(fishery, Scenario) else Scenario.load(fishery)
        if fishery.draws and isinstance(doubts := _flatten(tables.get("uncertain")), dict):
            # The file's doubts were of another fishery. This one's own draws take their place.
            drawn = fishery.draws.times | fishery.draws.plus
            tables["uncertain"] = {key: ends for key, ends in doubts.items() if key not in drawn}
    try:
        experiment = Experiment.model_validate(tables)
    except ValidationError as error:
        raise InputError(complaints.explain(error, KEYS, document)) from None
    if settings:
        for key in settings:
            check_key(key)
        rest = {
            table: {k: v for k, v in getattr(experiment, table).items() if k not in settings}
            for table in _KEYED
        }
        experiment = experiment.model_copy(update=rest | {"set": rest["set"] | dict(settings)})

    grid = {key: _as_stored(key, values) for key, values in experiment.grid.items()}
    experiment = experiment.model_copy(update={"grid": grid})
    for place, fault in _faults(experiment):
        raise InputError(about(document.place(place), fault))
    folder = document.path.parent
    try:
        fishery = fishery or (own if isinstance(own, Scenario) else None)
        fishery = fishery or Scenario.load(_beside(folder, "fishery", experiment.fishery))
        policies = [_beside(folder, "policy", policy) for policy in experiment.policies]
        scenarios = under_policies(fishery, policies)
        varied = [*experiment.grid, *experiment.ranges, *experiment.uncertain]
        check_keys([*experiment.set, *varied], scenarios)
        check_rivals([*experiment.set, *varied])
        resolved = tuple(with_own_settings(scenario, experiment.set) for scenario in scenarios)
    except InputError as error:
        raise InputError(about(document.label, error.message)) from None
    held = {k: x for k, x in experiment.set.items() if parse_key(k).section not in INSTRUMENTS}
    today = with_own_settings(fishery.with_policy(CURRENT), held)
    written_for *= written_for != experiment.fishery
    return Plan(experiment, resolved, document.label, behaviour or Behaviour(), today, written_for)


def foreign_amounts(experiment: Experiment, written_for: str) -> list[Message]:
    """A warning, if it gives kg, money or heads that suited the size of another fishery."""
    limits = {**experiment.optimize.at_most, **experiment.optimize.at_least}
    units = {score: SCORES[score].unit for score in limits}
    units |= {key: PARAMETERS[key].unit for table in _KEYED for key in getattr(experiment, table)}
    keys = [key for key, unit in units.items() if unit.startswith(_OF_SIZE)]
    told = Message(
        "The experiment was written for {fishery}, and these amounts are not scaled to this "
        "fishery: {keys}. Copy the experiment with `piracema show`, and change them.",
        fishery=written_for,
        keys=", ".join(keys),
    )
    return [told] if keys and written_for else []


def _given(tables: Mapping[str, Any]) -> files.Document:
    """A dictionary, as the file that would hold it."""
    plain = {key: _plain(value) for key, value in tables.items() if value is not None}
    return files.document("experiment", Path("experiment"), "", plain)


def _plain(value: Any) -> Any:
    """Tuples, ranges, arrays and paths, as TOML would give them."""
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple | range):
        return list(map(_plain, value))
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _as_stored(key: str, values: Any) -> Any:
    """A folder holds true and false, in whatever language they were typed."""
    is_switch = key in PARAMETERS and PARAMETERS[key].switch and isinstance(values, list)
    return list(map(yes_or_no, values)) if is_switch else values


def _beside(folder: Path, kind: str, name: str) -> str:
    """A path counts from the experiment's own folder, or else from the working one."""
    near = folder / name
    return str(near) if name not in files.shipped(kind) and os.path.isfile(near) else name


def _faults(experiment: Experiment) -> Iterator[tuple[str, Message]]:
    seen: dict[str, str] = {}
    for table in _KEYED:
        for key, values in getattr(experiment, table).items():
            if fault := _key_fault(table, key, values, seen.setdefault(key, table)):
                yield f"{table}.{key}", fault
    search, known = experiment.optimize, ", ".join(SCORES)
    for place, scores in (
        ("sensitivity.scores", experiment.sensitivity.scores),
        ("optimize.objectives", search.objectives),
        ("optimize.at_most", search.at_most),
        ("optimize.at_least", search.at_least),
    ):
        if isinstance(scores, tuple) and not 0 < len(scores) == len(set(scores)):
            yield place, Message("{key} needs one score or more, each once.", key=place)
        for score in (score for score in scores if score not in SCORES):
            fault = Message(
                "{score} is not a score. The scores: {scores}.", score=score, scores=known
            )
            yield place, fault


def _key_fault(table: str, key: str, values: Any, first: str) -> Message | None:
    """`first` is the first table to hold the key."""
    if key in Experiment.model_fields:
        return Message(
            "{key} is inside [{table}]. Move it above the first [table].", key=key, table=table
        )
    if key not in PARAMETERS:
        return complaints.unknown_key(key, PARAMETERS)
    if first != table:
        return Message(
            "{key} is in both [{first}] and [{second}]. Keep one.",
            key=key,
            first=first,
            second=table,
        )
    if table == "grid":
        if not isinstance(values, list) or not values:
            return Message("{key} needs a list of values, such as [0, 1, 2].", key=key)
        if len({repr(value) for value in values}) < len(values):
            return Message("{key} lists a value twice. Keep one.", key=key)
    elif table != "set" and not _is_range(key, values):
        return Message("{key} needs [low, high]: two rising numbers, or two dates.", key=key)
    return None


def _is_range(key: str, values: Any) -> bool:
    if not isinstance(values, list) or len(values) != 2:
        return False
    if PARAMETERS[key].unit == "date":
        return all(isinstance(value, str) for value in values)
    numbers = all(type(value) in (int, float) for value in values)
    return bool(PARAMETERS[key].limits) and numbers and values[0] < values[1]
