"""A straight line by least squares, with its bootstrap."""

from dataclasses import dataclass

import numpy as np

_ROUNDING = 1e-10  # relative differences below this are floating-point noise


@dataclass(frozen=True)
class Line:
    """y = intercept + slope·x."""

    intercept: float
    slope: float
    unexplained: float  # share of the variance
    points: int

    @property
    def r2(self) -> float:
        return 1 - self.unexplained

    @property
    def p_value(self) -> float:
        """Student's two-sided test of the slope, written in terms of R²."""
        from scipy.special import betainc

        return float(betainc((self.points - 2) / 2, 0.5, self.unexplained))


def varies(values: np.ndarray) -> bool:
    return bool(np.ptp(values) > _ROUNDING * np.abs(values).max())


def fit_line(x: np.ndarray, y: np.ndarray) -> Line | None:
    """None when there are under three points, or x never changes."""
    if len(x) < 3 or not varies(x):
        return None
    if not varies(y):
        return Line(float(y.mean()), 0.0, 1.0, len(x))
    intercept, slope, residuals = _solve(x, y)
    unexplained = min(1.0, float(residuals.var() / y.var()))
    return Line(float(intercept), float(slope), unexplained, len(x))


def student(shares: np.ndarray | float, freedom: int) -> np.ndarray:
    from scipy.special import stdtrit

    return stdtrit(freedom, shares)


def resample_line(
    x: np.ndarray, y: np.ndarray, draws: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Plausible intercepts and slopes, by resampling the residuals.

    The scatter is itself estimated, so each resample is rescaled by a draw of it, as in
    Student's t. Without that, the intervals from a handful of years are too narrow.
    """
    intercept, slope, residuals = _solve(x, y)
    intercept_error, slope_error, _ = _solve(x, rng.choice(residuals, (draws, len(x))))
    scale = np.sqrt(len(x) / rng.chisquare(len(x) - 2, draws))
    return intercept - scale * intercept_error, slope - scale * slope_error


def _solve(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Intercept, slope and residuals, for one y or a stack of them."""
    centred = x - x.mean()
    slope = y @ centred / (centred @ centred)
    intercept = y.mean(axis=-1) - slope * x.mean()
    return intercept, slope, y - intercept[..., None] - slope[..., None] * x
