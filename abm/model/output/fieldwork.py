"""The synthetic data that a researcher would have collected, in the forms that `assess` reads."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from abm.rules.state import STEPS
from abm.rules.world import World
from abm.scenario.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

_INTERVIEWS = 48  # as in the Manacapuru study of curimatã
_SURVEY = 12  # steps
_NARROWEST_RANGE = 0.05  # either side of the unfished catch rate; assumed


def logged(weeks: NDArray[Any], scenario: Scenario) -> dict[str, NDArray[Any]]:
    years = weeks[: len(weeks) // STEPS * STEPS].reshape(-1, STEPS)
    first = 1 - scenario.spin_up_years
    if scenario.history:  # the years before its logbook are blank
        blank = max(scenario.spin_up_years - len(scenario.history.catch), 0)
        years, first = years[blank:], first + blank
    return {
        "year": np.arange(first, first + len(years)),
        # Added in order, as the manager's books are, so that the two agree to the last digit.
        "catch": years["reported_catch"].cumsum(axis=1)[:, -1],
        "effort": years["reported_effort"].cumsum(axis=1)[:, -1],
    }


def logbook(weeks: NDArray[Any], scenario: Scenario) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(logged(weeks, scenario))


def landings(weeks: NDArray[Any]) -> pd.DataFrame:
    import pandas as pd

    year = weeks[: len(weeks) // STEPS * STEPS][-STEPS:]
    starts = range(0, STEPS - _SURVEY + 1, STEPS // 12)
    start = max(starts, key=lambda week: year["reported_effort"][week : week + _SURVEY].sum())
    survey = year[start : start + _SURVEY]
    return pd.DataFrame(
        {
            "week": range(start + 1, start + 1 + len(survey)),
            "catch": survey["reported_catch"],
            "effort": survey["reported_effort"],
        }
    )


def informants(world: World) -> NDArray[np.float64]:
    """Rows of person, skill, belief and last year's belief, for fishers of two years or more."""
    fishers = world.fishers
    rows = np.flatnonzero(fishers.earlier_belief[: world.now.fleet])[:_INTERVIEWS]
    columns = fishers.person, fishers.skill, fishers.closing_belief, fishers.earlier_belief
    return np.array([column[rows] for column in columns])


def interviews(
    informants: NDArray[np.float64], logbook: pd.DataFrame, scenario: Scenario
) -> pd.DataFrame:
    import pandas as pd

    person, skill, belief, earlier = informants
    habits = scenario.fishers
    unfished = scenario.stock.catchability * scenario.stock.capacity
    doubt = max(habits.perception_error, _NARROWEST_RANGE)
    # The years in which a fisher's own rule of hope takes a rested ground into that range.
    with np.errstate(divide="ignore", invalid="ignore"):
        years = np.log((1 - belief / unfished) / doubt) / habits.optimism
    return pd.DataFrame(
        {
            "fisher": person.astype(int) + 1,
            "catch_rate_now": skill * belief,
            "catch_rate_last_year": skill * earlier,
            "unfished_low": skill * unfished * (1 - doubt),
            "unfished_high": skill * unfished * (1 + doubt),
            "recovery_years": np.where(np.isfinite(years), np.maximum(years, 0), 0),
            "total_effort": logbook["effort"].tail(1).sum(),
        }
    )
