"""What a sole owner would earn, who knew each draw and needed no patrol.

Such an owner counts a fish left in the river as worth a share of its price, and fishes wherever the
rest pays. So the fleet is run with no rule at lower prices, and its catch is then valued at the
true one. The owner could also copy any rule that was tried, for nothing.
"""

from collections.abc import Iterable

import numpy as np

from abm.batch.advising.menu import Rule
from abm.batch.advising.trials import PLACE, Trials, run_all
from abm.batch.running.chunks import Run
from abm.batch.running.execution import replicate_seed
from abm.model.output.result import Result, annual_columns
from abm.rules.state import Column

_SHARES = (0.85, 0.7, 0.57, 0.45, 0.33)  # of the price, that the owner fishes for


def keep_owners_profit(result: Result) -> Column:
    books, shock = annual_columns(result), result.scenario.price_shock
    withheld = books["revenue"] * (1 / shock.factor - 1) if shock else 0.0
    return np.array([np.mean(books["profit"] + withheld)])


def ceiling(trials: Trials, advised: Rule, others: Iterable[Rule]) -> Column:
    """The gain in net rent over today's rules, by draw."""
    menu, profits = trials.menu, [trials.table(r)[:, PLACE["profit"]] for r in (advised, *others)]
    obeyed = [trials.of(advised, turn, {"compliance.full": True}) for turn in trials.turns]
    profits.append(np.array(run_all(trials.runner, obeyed))[:, PLACE["profit"]])
    if menu.today.price_shock is None:
        free = menu.today.with_policy("open-access")
        taxed = [free.with_settings({"price_shock.factor": share}) for share in _SHARES]
        runs = [Run(s, replicate_seed(trials.seed, t), t) for t in trials.turns for s in taxed]
        kept = run_all(trials.runner, runs, keep_owners_profit)
        profits += list(np.reshape(kept, (-1, len(taxed))).T)
    today = trials.table(menu.unchanged)
    best: Column = np.max([*profits, today[:, PLACE["profit"]]], axis=0)
    return best - today[:, PLACE["net_rent"]]
