"""The fitted fishery set beside its logbook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from abm.calibration.fitted.records import RECENT, Records
from abm.calibration.fitted.trial import logged_catch, logged_effort, try_fleet
from abm.model.engine import Prepared, draw_for_replicate
from abm.scenario.fitted import Rules
from abm.scenario.instruments import in_force
from abm.scenario.keys import key_of
from abm.scenario.scenario import Scenario
from abm.scenario.schema import stocks_of, within_limits

RUNS = 20
_FEWEST_AGENTS = 12


@dataclass(frozen=True)
class Replay:
    """Logged catch and effort, by run. `years` go from the logbook's first with nothing forced;
    `months` and `first_effort` are those of the years that follow its last."""

    years: dict[str, np.ndarray]
    months: dict[str, np.ndarray]
    first_effort: np.ndarray
    species: dict[str, "Replay"]  # each one's catch, beside the whole fleet's effort

    def first_effort_share(self, records: Records) -> float:
        """The first simulated year's effort ÷ that of the last logged years."""
        return float(self.first_effort.mean() / records.recent["effort"].mean())


def replay(
    fishery: Scenario, records: Records, species: Mapping[str, Records], first_stocks: np.ndarray
) -> Replay:
    """`first_stocks` are, by draw and species, the first year's against today's."""
    assert fishery.history is not None
    past, ahead, logs_all = [], [], [each.logs_all for each in species.values()]
    for run, times in enumerate(first_stocks[:RUNS]):
        today = draw_for_replicate(fishery, run)
        then = _as_it_began(today, records, times, run, logs_all)
        past.append(_by_month(then, len(fishery.history.catch), run, logs_all).sum(axis=2))
        ahead.append(_by_month(today, RECENT, run, logs_all))
    years, months = np.swapaxes(past, 0, 1), np.swapaxes(ahead, 0, 1)

    def of(rows: slice, parts: dict[str, Replay]) -> Replay:
        return Replay(
            {"catch": years[rows].sum(axis=0), "effort": years[-1]},
            {"catch": months[rows].sum(axis=0).mean(axis=1), "effort": months[-1].mean(axis=1)},
            months[-1, :, 0].sum(axis=1),
            parts,
        )

    return of(slice(-1), {name: of(slice(s, s + 1), {}) for s, name in enumerate(species) if name})


def _by_month(fishery: Scenario, years: int, seed: int, logs_all: Sequence[bool]) -> np.ndarray:
    """Each species' logged catch, and last the effort; by year and month."""
    result, fishers = Prepared(fishery).run(years, seed), fishery.fishers
    subsistence = fishers.count * fishers.subsistence_share * fishers.subsistence_days / 12
    subsistence *= fishers.crew
    books = [each.monthly for each in result.species.values()] or [result.monthly]
    catches = [logged_catch(*each) for each in zip(books, logs_all, strict=True)]
    effort = logged_effort(result.monthly, subsistence, any(logs_all))
    return np.reshape([*catches, effort], (-1, years, 12))


def _as_it_began(
    today: Scenario, records: Records, times: np.ndarray, seed: int, logs_all: Sequence[bool]
) -> Scenario:
    """With the first year's stocks, and as many fishers as give that year's effort."""
    fishers, years, stocks = today.fishers, records.years, stocks_of(today).items()
    then = today.with_settings(
        {
            key_of(name, "initial_share"): min(factor * stock.initial_share, 2)
            for (name, stock), factor in zip(stocks, times, strict=True)
        }
    )
    if records.since:
        then = then.model_copy(update={"current": Rules()})
    rate = (years["catch"] / years["effort"]).dropna().iloc[0]
    effort = years["effort"].fillna(years["catch"] / rate).iloc[0]
    size = np.clip(effort / try_fleet(then, {}, seed, logs_all).effort, 0.02, 3)
    count = max(round(fishers.count * size), 1)
    if records.since:  # the spin-up, and the years before, have no rules
        later = records.since - int(years.index[0]) + 1
        then = then.with_settings({f"{name}.start_year": later for name in in_force(then)})
    return then.with_settings(
        {
            "fishers.count": count,
            "fishers.per_agent": min(fishers.per_agent, count / _FEWEST_AGENTS),
            "fishers.pool": within_limits("fishers.pool", fishers.pool * fishers.count / count),
        }
    )
