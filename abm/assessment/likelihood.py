"""The best fit of a biomass model, and the range of fits that the data cannot tell from it."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from abm.assessment.biomass import HIGHEST, LOWEST, BiomassModel
from abm.assessment.interval import TAIL

_GROWTH_RATES = np.linspace(LOWEST[0], HIGHEST[0], 16)
_CAPACITIES = np.linspace(LOWEST[1], HIGHEST[1], 30)
_FIRST_DEPLETIONS = np.log([0.1, 0.25, 0.5, 1.0, 1.6])
_LEAST_SCATTER = 1e-4  # of the log index; keeps the region open around an exact fit


@dataclass(frozen=True)
class Region:
    """The best point, and points inside its 95% likelihood region that reach each extreme."""

    best: np.ndarray
    points: list[np.ndarray]


def explore(model: BiomassModel) -> Region:
    """Search the whole range of r, so that no starting values are needed."""
    profile = [_descend(model, _start(model, log_r), hold_r=True) for log_r in _GROWTH_RATES]
    profile.sort(key=model.misfit)
    optima = [_descend(model, point) for point in profile[:6]]
    best = min(optima, key=model.misfit)

    limit = _misfit_limit(model, best)
    points = [point for point in (*optima, *profile) if model.misfit(point) <= limit]
    for name, sign in product(model.log_estimates(best), (-1, 1)):
        start = max(points, key=lambda point: sign * model.log_estimates(point)[name])
        points.append(_stretch(model, start, name, sign, limit))
    return Region(best, points)


def at_edge(point: np.ndarray) -> np.ndarray:
    """For each number of a point: −1 at the search's lower limit, 1 at its upper, else 0."""
    size = len(point)
    return (point > HIGHEST[:size] - 1e-3).astype(int) - (point < LOWEST[:size] + 1e-3)


def _start(model: BiomassModel, log_r: float) -> np.ndarray:
    axes = [np.array([log_r]), _CAPACITIES, _FIRST_DEPLETIONS][: model.size]
    return min(np.array(list(product(*axes))), key=model.misfit)


def _descend(model: BiomassModel, start: np.ndarray, hold_r: bool = False) -> np.ndarray:
    from scipy.optimize import least_squares

    free = slice(int(hold_r), model.size)
    held = start[: free.start]
    tolerance = 1e-6 if hold_r else 1e-13
    found = least_squares(
        lambda values: model.residuals(np.concatenate([held, values])),
        start[free],
        bounds=(LOWEST[free], HIGHEST[free]),
        ftol=tolerance,
        xtol=tolerance,
        gtol=tolerance,
        max_nfev=60 if hold_r else 300,
    )
    return np.concatenate([held, found.x])


def _misfit_limit(model: BiomassModel, best: np.ndarray) -> float:
    """The profile-likelihood cut-off, in the t form that allows for a short series."""
    from scipy.special import stdtrit

    spare = len(model.observed) - model.size - 1
    variance = max(model.misfit(best) / spare, _LEAST_SCATTER**2)
    return model.misfit(best) + variance * stdtrit(spare, 1 - TAIL) ** 2


def _stretch(
    model: BiomassModel, start: np.ndarray, name: str, sign: int, limit: float
) -> np.ndarray:
    """The point that takes one quantity farthest up (sign 1) or down within the misfit limit."""
    from scipy.optimize import minimize

    inside = [start]

    def objective(point: np.ndarray) -> float:
        return -sign * model.log_estimates(point)[name]

    def room(point: np.ndarray) -> float:
        left = -np.log(max(model.misfit(point) / limit, 1e-12))
        if left > -1e-4:
            inside.append(point.copy())
        return left

    # Short steps, then longer: a long first step can leap off the ridge into a collapsed stock.
    for reach in (0.1, 0.5, 2.0, 8.0):
        centre = min(inside, key=objective)
        inside[:] = [centre]
        lowest = np.maximum(centre - reach, LOWEST[: model.size])
        highest = np.minimum(centre + reach, HIGHEST[: model.size])
        found = minimize(
            objective,
            centre,
            method="SLSQP",
            bounds=list(zip(lowest, highest, strict=True)),
            constraints={"type": "ineq", "fun": room},
            options={"maxiter": 40, "ftol": 1e-6},
        )
        if found.success and np.abs(found.x - centre).max() < 0.99 * reach:
            break
    return min(inside, key=objective)
