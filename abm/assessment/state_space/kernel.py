"""The posterior density and its sampler, compiled. They call nothing outside this file.

Within a year the stock follows the simulator's dB/dt = r·B·(1 − B/K) − F·B, which has an exact
solution. The unknown of each year is x = ln(mean B ÷ K): with the
catch it fixes F and the stock at both ends of the year. Nothing is projected forward, so a low
stock is as easy as a high one.

Where the whole fleet's effort is known, F answers to the stock as well as moving it:
ln F = response × x + a random walk. Fishers work more in good years, and a fit that does not know
this sees a stock that grows when more is caught, which reads as one that fishing hardly touches.

A chain moves in `theta` (below) and in z, the years' departures from the path that fits that
theta best, scaled by its curvature. The two are then nearly independent.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numba
import numpy as np

from abm.kernel.code_cache import keep_compiled

# theta: ln r, ln MSY, ln of the process sd, the floods' effect; the spawning sensitivity, the
# effort before the record and effort's elasticity to the stock (each none if below 0); ln of the sd
# of effort's other yearly changes; then for each index, ln(q·K) and ln of its sd. Catches and MSY
# are in units of the largest catch.
R, MSY, PROCESS, FLOOD, SPAWNING, EARLIER, RESPONSE, WANDER, INDICES = range(9)
# The rows of `work`, which has a column for each year. The last four are from `_terms`.
_RATE, _CATCH, _OPENING, _BEST, _DIAGONAL, _BELOW, _PATH, _SEEN = range(8)
WORK_ROWS = _SEEN + 4
_MOST_FISHING = 4.0  # F, a year
_LEAST_SETTLED = 0.08  # share of K that earlier fishing is taken to have left
_MOST_STOCK = math.log(3.0)  # of B ÷ K


class Data(NamedTuple):
    catch: np.ndarray
    floods: np.ndarray  # the mean height of earlier years, less the usual
    spawning: np.ndarray  # the spawning months' catch ÷ the first index, less its mean
    log_index: np.ndarray  # by index and year; NaN for a gap
    at_opening: np.ndarray  # by index: 1 if it measures the stock as a year opens, 0 if its mean
    filled: np.ndarray  # the same with no gaps, to start from
    centres: np.ndarray  # of theta's normal priors, and last of ln B/K at the first year's start
    spreads: np.ndarray  # infinite for a flat one; 0 for a parameter that is not used
    # Only for a fleet whose catch follows its effort: catch ÷ the first index, in the first years
    # and in the hardest; and the centre and spread of the prior on the latter's ln(F ÷ F_MSY).
    fleet: np.ndarray
    catch_changes: np.ndarray  # of ln catch, from the year before; NaN where it is not weighed
    stock_seen: np.ndarray  # by year: a reading of ln B/K, and in a second row its precision
    # From lengths, if any: ln Z and its sd; a, b and the sd in ln M = a + b·ln r; and then each
    # year's weight in the F that they show.
    mortality: np.ndarray


def _compiled(function: Callable[..., Any]) -> Any:
    return keep_compiled(numba.njit(nogil=True, error_model="numpy")(function))


@_compiled
def year_ends(x: float, catch: float, r: float) -> tuple[float, float, float, float]:
    """ln B/K at a year's start and end, and the slope of each in x. `catch` is a share of K."""
    mean = math.exp(x)
    fishing, crowding = catch / mean, r * mean
    net = r - fishing if abs(r - fishing) > 1e-6 else 1e-6
    grown, crowded = math.expm1(net), math.expm1(crowding)
    opening = math.log(crowded * net / (grown * r))
    slope = crowding * (1.0 + 1.0 / crowded) + fishing * (1.0 / net - 1.0 - 1.0 / grown)
    return opening, opening + net - crowding, slope, slope + fishing - crowding


@_compiled
def _terms(theta: np.ndarray, data: Data, work: np.ndarray) -> None:
    """For each year: r, the catch ÷ K, and the indices' precision and weighted sum, for those of
    the year's mean and then for those of its opening."""
    r = math.exp(theta[R])
    capacity = 4.0 * math.exp(theta[MSY]) / r
    work[_SEEN:] = 0.0
    for t in range(len(data.catch)):
        work[_SEEN, t] = data.stock_seen[1, t]
        work[_SEEN + 1, t] = data.stock_seen[1, t] * data.stock_seen[0, t]
    for j in range(len(data.log_index)):
        precision, row = math.exp(-2.0 * theta[INDICES + 2 * j + 1]), _SEEN + 2 * data.at_opening[j]
        for t in range(len(data.catch)):
            if not math.isnan(data.log_index[j, t]):
                work[row, t] += precision
                work[row + 1, t] += precision * (data.log_index[j, t] - theta[INDICES + 2 * j])
    harm = max(theta[SPAWNING], 0.0) * math.exp(theta[INDICES]) / capacity
    for t in range(len(data.catch)):
        change = theta[FLOOD] * data.floods[t] - harm * data.spawning[t]
        work[_RATE, t] = r * math.exp(change) if change else r
        work[_CATCH, t] = data.catch[t] / capacity


@_compiled
def first_stock(theta: np.ndarray, data: Data) -> float:
    """The expected ln B/K as the first year opens: where any earlier effort had left it."""
    if not data.spreads[EARLIER]:
        return data.centres[-1]
    pressure = data.fleet[0] * math.exp(theta[INDICES] - theta[MSY]) / 4.0  # F ÷ r
    left = 1.0 - max(theta[EARLIER], 0.0) * pressure
    return math.log(0.5 * (left + math.sqrt(left * left + 4.0 * _LEAST_SETTLED**2)))


@_compiled
def best_path(theta: np.ndarray, data: Data, work: np.ndarray) -> None:
    """By Gauss–Newton. `work` gets the path, and the diagonal and subdiagonal of
    the Cholesky factor of its curvature. Any path would be valid; a good one mixes faster."""
    _terms(theta, data, work)
    rates, catches = work[_RATE], work[_CATCH]
    x, diagonal, below, step = work[_BEST], work[_DIAGONAL], work[_BELOW], work[_PATH]
    years, count, sd = len(x), len(data.log_index), math.exp(theta[PROCESS])
    for t in range(years):
        start = 0.0
        for j in range(count):
            start += (data.filled[j, t] - theta[INDICES + 2 * j]) / count
        x[t] = min(max(start, math.log(catches[t] / 1.5 + 1e-6)), 0.2)
    power, steadiness = 1.0 + max(theta[RESPONSE], 0.0), math.exp(-2.0 * theta[WANDER])
    for _ in range(12):
        expected, weight, carried = first_stock(theta, data), data.spreads[-1] ** -2, 0.0
        for t in range(years):
            opening, closing, slope, onward = year_ends(x[t], catches[t], rates[t])
            slope, miss = max(slope, 0.05), opening - expected
            diagonal[t] = work[_SEEN, t] + (work[_SEEN + 2, t] + weight) * slope * slope
            step[t] = work[_SEEN + 1, t] - work[_SEEN, t] * x[t]
            step[t] += slope * (work[_SEEN + 3, t] - work[_SEEN + 2, t] * opening - weight * miss)
            below[t] = -weight * slope * carried
            if t:
                diagonal[t - 1] += weight * carried * carried
                step[t - 1] += weight * carried * miss
            if not math.isnan(data.catch_changes[t]):
                tie = steadiness * power * power
                pull = tie * (data.catch_changes[t] / power - x[t] + x[t - 1])
                diagonal[t], diagonal[t - 1] = diagonal[t] + tie, diagonal[t - 1] + tie
                step[t], step[t - 1], below[t] = step[t] + pull, step[t - 1] - pull, below[t] - tie
            expected, weight, carried = closing, sd**-2, onward
        for t in range(years):
            if t:
                below[t] /= diagonal[t - 1]
                step[t] -= below[t] * step[t - 1]
            diagonal[t] = math.sqrt(max(diagonal[t] - below[t] ** 2, 1e-6))
            step[t] /= diagonal[t]
        longest = 0.0
        for t in range(years - 1, -1, -1):
            later = below[t + 1] * step[t + 1] if t + 1 < years else 0.0
            step[t] = (step[t] - later) / diagonal[t]
            longest = max(longest, abs(step[t]))
        for t in range(years):
            moved = x[t] + step[t] * min(1.0, 0.7 / longest)
            x[t] = min(max(moved, math.log(catches[t] / 2.5 + 1e-9)), _MOST_STOCK)
        if longest < 0.03:
            break


@_compiled
def _of_lengths(theta: np.ndarray, data: Data, work: np.ndarray) -> float:
    """Z = M + F, with M integrated out to first order."""
    told, fishing = data.mortality, 0.0
    for t in range(len(data.catch)):
        if told[5 + t]:
            fishing += told[5 + t] * work[_CATCH, t] * math.exp(-work[_PATH, t])
    natural = math.exp(told[2] + told[3] * theta[R])
    variance = told[1] ** 2 + (told[4] * natural / (natural + fishing)) ** 2
    return -0.5 * ((told[0] - math.log(natural + fishing)) ** 2 / variance + math.log(variance))


@_compiled
def log_density(theta: np.ndarray, z: np.ndarray, data: Data, work: np.ndarray) -> float:
    """Of theta and z, after `best_path`. `work` gets their yearly means and openings."""
    x, years, sd, total = work[_PATH], len(z), math.exp(theta[PROCESS]), 0.0
    shift, stretch = 0.0, 1.0
    for t in range(years - 1, -1, -1):
        later = work[_BELOW, t + 1] * shift if t + 1 < years else 0.0
        shift = (z[t] - later) / work[_DIAGONAL, t]
        x[t] = work[_BEST, t] + shift
    expected, spread = first_stock(theta, data), data.spreads[-1]
    response, steadiness = max(theta[RESPONSE], 0.0), math.exp(-2.0 * theta[WANDER])
    for t in range(years):
        opening, closing, slope, _ = year_ends(x[t], work[_CATCH, t], work[_RATE, t])
        if not (slope > 0.0 and x[t] < _MOST_STOCK and closing - opening > -_MOST_FISHING):
            return -math.inf
        total -= 0.5 * ((opening - expected) / spread) ** 2
        work[_OPENING, t] = opening
        total -= 0.5 * data.stock_seen[1, t] * (x[t] - data.stock_seen[0, t]) ** 2
        if len(data.fleet):  # the slope as F answers to the stock, and not at a given catch
            crowding = work[_RATE, t] * math.exp(x[t])
            at_given_f = -crowding / math.expm1(-crowding)
            if math.isnan(data.catch_changes[t]):
                slope = at_given_f
            else:
                slope = at_given_f + response * (at_given_f - slope)
                wander = data.catch_changes[t] - (1.0 + response) * (x[t] - x[t - 1])
                total -= theta[WANDER] + 0.5 * steadiness * wander * wander
        stretch *= slope / (work[_DIAGONAL, t] * spread)  # the Jacobian, and the normal's own scale
        if t % 16 == 15:
            total, stretch = total + math.log(stretch), 1.0
        expected, spread = closing, sd
    for j in range(len(data.log_index)):
        level, log_sd = theta[INDICES + 2 * j], theta[INDICES + 2 * j + 1]
        precision, stock = math.exp(-2.0 * log_sd), work[_OPENING] if data.at_opening[j] else x
        for t in range(years):
            if not math.isnan(data.log_index[j, t]):
                total -= log_sd + 0.5 * precision * (data.log_index[j, t] - level - stock[t]) ** 2
    for k in range(len(theta)):
        if data.spreads[k]:
            total -= 0.5 * ((theta[k] - data.centres[k]) / data.spreads[k]) ** 2
    if len(data.fleet):
        hardest = math.log(data.fleet[1] / 2.0) + theta[INDICES] - theta[MSY]
        total -= 0.5 * ((hardest - data.fleet[2]) / data.fleet[3]) ** 2
    if len(data.mortality):
        total += _of_lengths(theta, data, work)
    total += math.log(stretch)
    return total if math.isfinite(total) else -math.inf


@_compiled
def walk(
    theta: np.ndarray, z: np.ndarray, data: Data, past: np.ndarray, seed: int, out: np.ndarray,
    thinning: int,
) -> None:  # fmt: skip
    """Move a chain on, in place. Each row of `out` gets theta, the means, the openings and the
    log density.

    Theta jumps by the difference of two `past` draws (ter Braak and Vrugt 2008), and z by
    preconditioned Crank–Nicolson steps (Cotter et al. 2013).
    """
    np.random.seed(seed)
    size, years, used = len(theta), len(z), data.spreads[:-1] > 0.0
    stride = 2.38 / math.sqrt(2 * used.sum())
    work, spare = np.zeros((WORK_ROWS, years)), np.zeros((WORK_ROWS, years))
    trial, trial_z = np.zeros(size), np.zeros(years)
    best_path(theta, data, work)
    density = log_density(theta, z, data, work)
    for row in range(len(out)):
        for turn in range(thinning):
            one, other = past[np.random.randint(len(past))], past[np.random.randint(len(past))]
            reach = stride * (1.0 if np.random.random() < 0.6 else 0.35)
            for k in range(size):
                trial[k] = theta[k] + reach * (one[k] - other[k]) * used[k]
            best_path(trial, data, spare)
            proposed = log_density(trial, z, data, spare)
            if math.log(np.random.random()) < proposed - density:
                density, work, spare = proposed, spare, work
                for k in range(size):
                    theta[k] = trial[k]
            if turn % 3:
                continue
            fresh, change = (1.0 if np.random.random() < 0.5 else 0.3), 0.0
            for t in range(years):
                trial_z[t] = math.sqrt(1.0 - fresh**2) * z[t] + fresh * np.random.standard_normal()
                change += 0.5 * (trial_z[t] ** 2 - z[t] ** 2)
            proposed = log_density(theta, trial_z, data, work)
            if math.log(np.random.random()) < proposed - density + change:
                density = proposed
                for t in range(years):
                    z[t] = trial_z[t]
        out[row, -1] = log_density(theta, z, data, work)
        for k in range(size):
            out[row, k] = theta[k]
        for t in range(years):
            out[row, size + t] = work[_PATH, t]
            out[row, size + years + t] = work[_OPENING, t]
            out[row, -1] += 0.5 * z[t] ** 2  # leaving theta's own density, near enough
