"""`advise` on the page's terms."""

from dataclasses import dataclass, field
from typing import NamedTuple

from abm.batch.advising.trials import KEEP
from abm.batch.deciding.decision import MOST_RISK
from abm.batch.running.execution import Progress
from abm.calls.advising import advise
from abm.dashboard.logbook import money_in
from abm.dashboard.menu import DRAWS, SEED, YEARS
from abm.errors import InputError
from abm.messages import Message
from abm.readers.amounts import read_large
from abm.report.answer import Answer
from abm.scenario.scenario import Scenario


class Limits(NamedTuple):
    """As the fields hold them: typed money, and percentages."""

    budget: str = ""
    keep: float = round(100 * KEEP)
    risk: float = round(100 * MOST_RISK)


@dataclass(frozen=True)
class Counsel:
    """One fishery's limits, and the answer to those last `asked`, or why there is none."""

    limits: Limits = field(default_factory=Limits)
    asked: Limits | None = None
    answer: Answer | Message | None = None


def advised(fishery: Scenario, limits: Limits, progress: Progress | None = None) -> Answer:
    try:
        budget = read_large("--budget", money_in(limits.budget.strip(), fishery.currency)[0])
        usable = budget is None or budget >= 0
    except InputError:
        usable = False
    if not usable:
        raise InputError("Write the budget as a plain amount, such as 20000, or leave it blank.")
    return advise(
        _with_few_draws(fishery), budget=budget, keep=limits.keep / 100, risk=limits.risk / 100,
        years=YEARS, seed=SEED, progress=progress,
    )  # fmt: skip


def _with_few_draws(fishery: Scenario) -> Scenario:
    """Those that Compare runs."""
    if not fishery.draws:
        return fishery
    first = {
        name: {key: values[:DRAWS] for key, values in getattr(fishery.draws, name).items()}
        for name in ("times", "plus")
    }
    return fishery.model_copy(update={"draws": fishery.draws.model_copy(update=first)})
