"""The best fit of a biomass model, and the range of fits that the data cannot tell from it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from abm.assessment.dynamic.descent import Pull, balance, descend, misfit
from abm.assessment.dynamic.model import HIGHEST, LOWEST, BiomassModel
from abm.assessment.interval import TAIL

_GROWTH_RATES = (0.05, 0.2, 0.45, 0.9, 1.6)
_MEAN_DEPLETIONS = (0.1, 0.3, 0.6, 0.9)
_LEAST_SCATTER = 1e-4  # of the log index; keeps the region open around an exact fit
_ROUGH, _FINE = 1e-6, 1e-13  # tolerances, as shares of the misfit


@dataclass(frozen=True)
class Region:
    """The best point, and points inside its 95% likelihood region that reach each extreme."""

    best: np.ndarray
    points: list[np.ndarray]


def optima(model: BiomassModel) -> list[np.ndarray]:
    """The local best fits, the best first. They are sought from all over, so need no guess."""
    found = [descend(model, start, _ROUGH) for start in _starts(model)]
    found.sort(key=partial(misfit, model))
    return [descend(model, found[0], _FINE), *found[1:]] if found else []


def explore(model: BiomassModel, found: list[np.ndarray], lengthening: float) -> Region:
    """The region round the first of these optima, if the scatter's variance counts
    `lengthening` times."""
    from scipy.special import stdtrit

    # The profile-likelihood cut-off, in the t form that allows for a short series.
    least, spare = misfit(model, found[0]), len(model.observed) - model.size - 1
    variance = max(least / spare, _LEAST_SCATTER**2) * lengthening
    limit = least + variance * stdtrit(spare, 1 - TAIL) ** 2
    points = [point for point in found if misfit(model, point) <= limit]
    for weights, sign in product(_quantities(model), (-1, 1)):
        start = max(points, key=lambda point: sign * weights @ point)
        points.append(_stretch(model, start, sign * weights, limit))
    return Region(found[0], points)


def at_edge(point: np.ndarray) -> np.ndarray:
    """For r, K and the first B/K: −1 at the search's lower limit, 1 at its upper, else 0."""
    return (point[:3] > HIGHEST - 1e-3).astype(int) - (point[:3] < LOWEST + 1e-3)


def _starts(model: BiomassModel) -> Iterator[np.ndarray]:
    """Stocks that follow the index at each level, and whose growth about covers the catches."""
    shape = np.interp(np.arange(-1, len(model.catch) + 2), model.observed, model.log_index)
    shape = np.exp(np.convolve(shape - shape.max(), [0.25, 0.5, 0.25], "valid"))
    for r, mean in product(_GROWTH_RATES, _MEAN_DEPLETIONS):
        level = np.clip(mean * shape / shape.mean(), 0.005, 1.2)
        supplied = r * level[:-1] @ model.room(level[:-1]) + level[0] - level[-1]
        k = np.clip(model.catch.sum() / max(supplied, 1e-9), 1.0, 500.0)
        if (start := balance(model, np.log([r, k, *level]), 40)) is not None:
            yield start


def _quantities(model: BiomassModel) -> np.ndarray:
    """The weights of each reported quantity, whose logarithm is linear in a point."""
    count = len(model.catch) + 3
    logs = np.array([[*model.log_estimates(each).values()] for each in np.eye(count + 1, count)])
    return (logs[:-1] - logs[-1]).T


def _stretch(
    model: BiomassModel, inside: np.ndarray, weights: np.ndarray, limit: float
) -> np.ndarray:
    """The point that takes one quantity farthest up within the misfit limit."""
    near, far, stride = float(weights @ inside), math.inf, 0.02
    inside = descend(model, inside, _ROUGH, Pull(weights, near))  # off the region's rim
    first, within, beyond = near, misfit(model, inside) - limit, math.inf
    for turn in range(80):
        if far == math.inf:
            target, stride = near + stride, min(2 * stride, 1.0)
        else:  # false position, with a halving now and then in case it stalls
            target = near + (far - near) * (within / (within - beyond) if turn % 3 else 0.5)
        point = descend(model, inside, _ROUGH, Pull(weights, target))
        if (excess := misfit(model, point) - limit) <= 0:
            inside, near, within = point, target, excess
        else:
            far, beyond = target, excess
        if within > -1e-5 * limit or far - near < 1e-3 * (near - first):
            break
    return inside
