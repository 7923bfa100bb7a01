"""Weight from length: W = a·L^b."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from abm.assessment.interval import TAIL, Interval
from abm.assessment.lengths.catch_curve import slope_error
from abm.assessment.regression import Line, fit_line, student
from abm.messages import Message

_USUAL_B = (2.5, 3.5)
_USUAL_CONDITION = (0.03, 10)  # Fulton's 100·W/L³ in g and cm, from eels to puffers


@dataclass(frozen=True)
class LengthWeight:
    """In g and cm. `winf` is the weight at L∞."""

    a: float
    b: float
    winf: float
    r2: float
    intervals: dict[str, Interval]


def fit_length_weight(
    length: np.ndarray, weight: np.ndarray, linf: float
) -> tuple[LengthWeight | None, list[Message]]:
    """A straight line through the logarithms, with each weighed row counted once."""
    weighed = weight > 0
    x, y = np.log(length[weighed]), np.log(weight[weighed])
    line = fit_line(x, y)
    if line is None or not 0 < line.slope < 10:
        return None, [
            Message("No length–weight fit: it takes 3 weighed fish, heavier as they are longer.")
        ]
    error, freedom = slope_error(x, y, line)
    margins = error * student(np.array([TAIL, 1 - TAIL]), freedom)
    a, b = math.exp(line.intercept), line.slope
    intervals = {"b": Interval(*map(float, b + margins))}
    return LengthWeight(a, b, a * linf**b, line.r2, intervals), list(_doubts(x, y, line))


def _doubts(x: np.ndarray, y: np.ndarray, line: Line) -> Iterator[Message]:
    if not _USUAL_B[0] <= (b := line.slope) <= _USUAL_B[1]:
        yield Message(
            "Weight grows as length to the power {b:.2f}; most fish have 2.5 to 3.5.", b=b
        )
    if odd := int((np.abs(y - line.intercept - b * x) > math.log(2)).sum()):
        yield Message(
            "Weights over twice or under half the fitted one: {odd:,}. Check them.", odd=odd
        )
    if not _USUAL_CONDITION[0] < 100 * np.exp(np.median(y - 3 * x)) < _USUAL_CONDITION[1]:
        yield Message(
            "The weights do not suit the lengths as g and cm. See --length-unit and --weight-unit."
        )
