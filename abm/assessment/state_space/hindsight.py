"""The fit done again: as it would have stood in earlier years, and from a low start."""

from dataclasses import dataclass

import numpy as np

from abm.assessment.state_space.posterior import FOR_MEDIANS, Posterior
from abm.assessment.state_space.priors import Prior

_PEELS = 5
_FEWEST_YEARS = 5  # with an index, before a peel
_FEWEST_PEELS = 3
_LOW_START = Prior(0.25, 0.2)  # of K
_AS_GOOD = 1.15  # times the scatter about the fit


@dataclass(frozen=True)
class Peel:
    """A fit to the indices before `year`. It has median B ÷ B_MSY and biomass by year, that one
    included, and the value that it predicts there for each index."""

    year: int
    b_over_bmsy: list[float]
    predicted: dict[str, float]
    biomass: list[float]


def peels(full: Posterior, priors: dict[str, Prior], seed: int) -> list[Peel]:
    """Those that converge, the latest first."""
    record, found = full.record, []
    seen = record.years[np.any([values > 0 for values in record.indices.values()], axis=0)]
    for year in seen[_FEWEST_YEARS:][::-1][:_PEELS].tolist():
        if not (earlier := record.until(year)).indices or not earlier.catch.any():
            continue
        fit = Posterior.of(earlier, priors, seed, FOR_MEDIANS)
        if fit.meets(FOR_MEDIANS):
            indices = {n: float(np.median(fit.expected_index(n)[:, -1])) for n in earlier.indices}
            ratios, sizes = np.median([fit.b_over_bmsy, fit.biomass], axis=1).tolist()
            found.append(Peel(year, ratios, indices, sizes))
    return found


def if_started_low(full: Posterior, priors: dict[str, Prior], seed: int) -> float | None:
    """The last B ÷ B_MSY, had the stock been depleted from the start; None if the data deny that.
    An index with little trend fits a stock that was always low as well as one always high."""
    low = Posterior.of(full.record, priors | {"first_depletion": _LOW_START}, seed, FOR_MEDIANS)
    worse = max(
        np.median(low.observation_sd(name)) / np.median(full.observation_sd(name))
        for name in full.record.indices
    )
    stays = np.median(low.parameters["first_depletion"]) < _LOW_START.range[1]
    if low.meets(FOR_MEDIANS) and stays and worse < _AS_GOOD:
        return float(np.median(low.b_over_bmsy[:, -1]))
    return None


def mohns_rho(draws: np.ndarray, paths: list[list[float]]) -> float | None:
    """The mean share by which the earlier fits' `paths`, in their last year with an index, were
    above what the whole record's `draws` say of that year."""
    now = np.median(draws, axis=0)
    errors = [path[-2] / now[len(path) - 2] - 1 for path in paths]
    return float(np.mean(errors)) if len(errors) >= _FEWEST_PEELS else None


def mase(full: Posterior, found: list[Peel]) -> float | None:
    """The error in predicting ln index a year ahead, ÷ that of "the same as last time"."""
    errors, naive = [], []
    for peel in found:
        at = peel.year - full.record.years[0]
        for name, predicted in peel.predicted.items():
            values = full.record.indices[name]
            if values[at] > 0:
                errors.append(abs(np.log(values[at] / predicted)))
                naive.append(abs(np.log(values[at] / values[:at][values[:at] > 0][-1])))
    return float(sum(errors) / sum(naive)) if len(errors) >= _FEWEST_PEELS and sum(naive) else None
