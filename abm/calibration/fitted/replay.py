"""The fitted fishery set beside its logbook."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from abm.calibration.fitted.records import RECENT, Records
from abm.calibration.fitted.trial import logged, try_fleet
from abm.model.engine import Prepared, reading
from abm.scenario.scenario import Scenario, within_limits

RUNS = 20
_FEWEST_AGENTS = 12


@dataclass(frozen=True)
class Replay:
    """Logged catch and effort, by run. `years` go from the logbook's first with nothing forced;
    `months` and `first_effort` are those of the years that follow its last."""

    years: dict[str, np.ndarray]
    months: dict[str, np.ndarray]
    first_effort: np.ndarray


def replay(fishery: Scenario, records: Records, first_stocks: pd.Series) -> Replay:
    """`first_stocks` are, by draw, the first year's against today's."""
    assert fishery.history is not None
    past, ahead = [], []
    for run, times in enumerate(first_stocks.head(RUNS)):
        today = reading(fishery, run)
        then = _as_it_began(today, records, min(times * today.stock.initial_share, 2), run)
        past.append(_by_month(then, len(fishery.history.catch), run, records.logs_all).sum(axis=2))
        ahead.append(_by_month(today, RECENT, run, records.logs_all))
    years, months = np.swapaxes(past, 0, 1), np.swapaxes(ahead, 0, 1)
    return Replay(
        {"catch": years[0], "effort": years[1]},
        {"catch": months[0].mean(axis=1), "effort": months[1].mean(axis=1)},
        months[1, :, 0].sum(axis=1),
    )


def _by_month(fishery: Scenario, years: int, seed: int, logs_all: bool) -> np.ndarray:
    """Logged catch and effort, by year and month."""
    months, fishers = Prepared(fishery).run(years, seed).monthly, fishery.fishers
    own_table = fishers.count * fishers.subsistence_share * fishers.subsistence_days / 12
    return np.reshape(logged(months, own_table, logs_all), (2, years, 12))


def _as_it_began(today: Scenario, records: Records, share: float, seed: int) -> Scenario:
    """With the first year's stock, and as many fishers as give that year's effort."""
    fishers, years = today.fishers, records.years
    then = today.with_settings({"stock.initial_share": share})
    rate = (years["catch"] / years["effort"]).dropna().iloc[0]
    effort = years["effort"].fillna(years["catch"] / rate).iloc[0]
    size = np.clip(effort / try_fleet(then, {}, seed, records.logs_all).effort, 0.02, 3)
    count = max(round(fishers.count * size), 1)
    return then.with_settings(
        {
            "fishers.count": count,
            "fishers.per_agent": min(fishers.per_agent, count / _FEWEST_AGENTS),
            "fishers.pool": within_limits("fishers.pool", fishers.pool * fishers.count / count),
        }
    )
