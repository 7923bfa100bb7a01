"""ELEFAN's compiled loops. They call nothing outside this file, so numba's cache is never stale.

A curve is (ln L∞, φ′, birth, amplitude, summer): L∞ and K trade off along a ridge of nearly
constant φ′ = log10 K + 2·log10 L∞, which these coordinates let the search follow.
"""

import math
from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from abm.kernel.code_cache import keep_compiled

_TURN = 2 * math.pi
_LIFETIME = -math.log(0.05)  # K × the age at 95% of L∞
# The loops allocate nothing, so reference counts can go.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}


def _compiled(function: Callable[..., Any]) -> Any:
    """numba caches beside this file or, in a read-only install, in the user's cache folder."""
    return keep_compiled(numba.njit(**_OPTIONS)(function))


@_compiled
def explained(curve: np.ndarray, peaks: Any) -> float:
    """The explained sum of peaks: the scores of the classes that the yearly cohorts pass through.

    A class counts once. So does a peak: at its top, if two cohorts pass through it.
    """
    times, sines, cosines, scores, runs, tops, start, width = peaks
    linf, birth, summer = math.exp(curve[0]), curve[2], curve[4]
    k = 10 ** curve[1] / linf**2
    yearly, oldest = math.exp(-k), math.ceil(_LIFETIME / k)
    swing = curve[3] / _TURN
    along, across = swing * math.cos(_TURN * summer), swing * math.sin(_TURN * summer)
    at_birth = swing * math.sin(_TURN * (birth - summer))
    limit, reach = (linf - start) / width, linf / width  # in classes
    total = 0.0
    for sample in range(len(times)):
        age = times[sample] - birth
        season = along * sines[sample] - across * cosines[sample] - at_birth
        to_grow = reach * math.exp(-k * (age - math.floor(age) + season))
        last, last_run, credit = -1, 0, 0.0
        for _ in range(oldest):
            position = limit - to_grow
            to_grow *= yearly
            if position >= scores.shape[1]:
                break
            if position >= last + 1:
                last = int(position)
                run = runs[sample, last]
                if run and run == last_run:
                    total += tops[sample, last] - credit
                    credit = tops[sample, last]
                else:
                    credit = scores[sample, last]
                    total += credit
                last_run = run
    return total


@_compiled
def score_all(curves: np.ndarray, peaks: Any, sums: np.ndarray) -> None:
    for row in range(len(curves)):
        sums[row] = explained(curves[row], peaks)
