"""`piracema advise`."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from abm.batch.advising import advice
from abm.batch.advising.menu import kinds_named
from abm.batch.advising.trials import KEEP, Limits
from abm.batch.deciding.decision import GOAL, MOST_RISK
from abm.batch.running.execution import Progress
from abm.batch.running.runner import open_runner
from abm.batch.storing.journal import open_journal
from abm.model.behaviour.classes import Behaviour
from abm.model.world import check_run, check_whole
from abm.report.advice.summary import summarise
from abm.report.answer import Answer
from abm.scenario.scenario import Scenario, Source

_MOST_YEARS = 100


def advise(
    fishery: Scenario | Source,
    *,
    goal: str = GOAL,
    risk: float = MOST_RISK,
    budget: float | None = None,
    keep: float = KEEP,
    instruments: Sequence[str] | str | None = None,
    years: int = 30,
    seed: int = 1,
    settings: Mapping[str, Any] | None = None,
    out: Source | None = None,
    force: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    fisher_class: Any = None,
    patrol_class: Any = None,
    fleet_class: Any = None,
) -> Answer:
    """Search for the rule, its level and its enforcement that do best on `goal`, within a `risk`
    of depletion, a yearly `budget` for patrols and checks, and a share of the fishers to `keep`.

    The answer's `result` is the fishery under the advised rules. With `out`, the report and
    `advised.toml` are written there, and a stopped search goes on from it.
    """
    check_whole("years", years, 1, _MOST_YEARS)
    check_run(years, seed)
    limits, kinds = Limits(goal, risk, budget, keep), kinds_named(instruments)
    behaviour = Behaviour(fisher_class, patrol_class, fleet_class)
    fishery = fishery if isinstance(fishery, Scenario) else Scenario.load(fishery)
    today = advice.todays(fishery, settings or {})
    with open_journal(Path(out) if out else None, force) as journal:
        with open_runner(years, behaviour, workers, scheduler, progress) as runner:
            found = advice.advise(today, limits, kinds, seed, runner, journal)
        answer = Answer(found.menu.scenario(found.rule), partial(summarise, found), found.to_dict)
        if out:
            answer.report(out, force=True)  # the journal has checked the folder, and holds it
        return answer
