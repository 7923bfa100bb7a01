"""Least squares among the paths that obey the model.

Those paths form a surface of two or three dimensions. Each step is Levenberg and Marquardt's along
it, and Newton's back onto it. SciPy's constrained methods take minutes on a long series.
"""

from dataclasses import dataclass

import numpy as np

from abm.assessment.dynamic.model import BiomassModel

_WALL = 100.0  # weight of a step past the search's limits
_PULL = 10.0
_LONGEST_STEP = 0.7  # in any logarithm


@dataclass(frozen=True)
class Pull:
    """Draws a sum of a point's numbers, with these weights, toward a target."""

    weights: np.ndarray
    target: float


def misfit(model: BiomassModel, point: np.ndarray, pull: Pull | None = None) -> float:
    """The sum of squares; the likelihood is greatest where this is least."""
    residuals, outside = model.residuals(point), _WALL * _outside(model, point)
    pulled = _PULL * (pull.weights @ point - pull.target) if pull else 0.0
    return float(residuals @ residuals + outside @ outside + pulled**2)


def balance(model: BiomassModel, point: np.ndarray, tries: int) -> np.ndarray | None:
    """A nearby path that obeys the model, if one is found."""
    for _ in range(tries):
        misses, slopes = model.imbalance(point)
        if np.abs(misses).max() < 1e-12:
            return point
        try:
            step = slopes.T @ np.linalg.solve(slopes @ slopes.T, misses)
        except np.linalg.LinAlgError:
            return None
        point = point - _shortened(step)
    return None


def descend(
    model: BiomassModel, point: np.ndarray, tolerance: float, pull: Pull | None = None
) -> np.ndarray:
    """From a balanced point to the nearest least misfit."""
    least, damping = misfit(model, point, pull), 1e-4
    for _ in range(300):
        # The last columns of Q are at right angles to every constraint.
        along = np.linalg.qr(model.imbalance(point)[1].T, "complete")[0][:, -model.size :]
        while True:
            step = _step(model, point, along, damping, pull)
            promised = least - misfit(model, point + step, pull)
            if 0 <= promised <= tolerance * least + 1e-24 or damping > 1e9:
                return point
            trial = balance(model, point + step, 8)
            gained = 0.0 if trial is None else least - misfit(model, trial, pull)
            damping *= (
                0.2 if gained > 0.7 * abs(promised) else 1 if gained > 0.3 * abs(promised) else 6
            )
            if trial is not None and gained > 0:
                point, least = trial, least - gained
                break
    return point


def _step(
    model: BiomassModel, point: np.ndarray, along: np.ndarray, damping: float, pull: Pull | None
) -> np.ndarray:
    """The best step in the plane that touches the surface, where every residual is linear."""
    seen = along[2 + model.observed]
    seen = seen - seen.sum(axis=0) / len(seen)
    curvature = seen.T @ seen + damping * np.eye(model.size)
    downhill = seen.T @ model.residuals(point)
    if pull:
        slope = pull.weights @ along
        curvature += _PULL**2 * np.outer(slope, slope)
        downhill += _PULL**2 * slope * (pull.target - pull.weights @ point)
    step, held = np.zeros(len(point)), None
    for _ in range(4):  # until the limits that hold it back are those that it reaches
        outside = _outside(model, point + step)
        if held is not None and np.array_equal(held, outside != 0):
            break
        held = outside != 0
        walls = _WALL * along[held]
        push = walls.T @ (_WALL * (step - outside)[held])
        step = _shortened(along @ np.linalg.solve(curvature + walls.T @ walls, downhill + push))
    return step


def _outside(model: BiomassModel, point: np.ndarray) -> np.ndarray:
    lowest, highest = model.limits
    return point - np.minimum(np.maximum(point, lowest), highest)


def _shortened(step: np.ndarray) -> np.ndarray:
    return step / max(1.0, np.abs(step).max() / _LONGEST_STEP)
