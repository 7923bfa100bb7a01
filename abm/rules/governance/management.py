"""The harvest rule: a manager sets a species' yearly quota from reported data alone."""

import math

from abm.kernel.compiler import phase, rule
from abm.rules import draws
from abm.rules.ledger import SpeciesYear
from abm.rules.parameters import Params
from abm.rules.state import Fish, Now, Rows

Years = Rows[SpeciesYear]
HOCKEY_STICK, TREND, USER_FUNCTION = range(3)  # the first two as in `harvest_rule.kind`'s choices
_FEWEST_YEARS = 6  # for an assessment
_SLOWEST, _FASTEST = 0.05, 2.0  # r that the assessor will believe, per year
_LEAST_MSY, _MOST_MSY = 0.2, 10.0  # as multiples of the highest catch on record
_COLLAPSED = 0.005  # share of K
_FINEST = 1e-15  # share of a number that a float can just resolve
_GOLDEN = 0.6180339887498949


@rule
def observe(year: SpeciesYear, s: int, now: Now, params: Params) -> None:
    """The manager's figure for effort, and so for catch per effort, has a lognormal error."""
    error = draws.normal_at(now, now.fishing_year, draws.REPORTING, float(s))
    year.observed_effort = year.reported_effort * draws.lognormal(error, params.harvest_rule.error)


@rule
def _has_index(year: SpeciesYear) -> bool:
    return year.reported_catch > 0.0 and year.observed_effort > 0.0


@phase
def trend(years: Years, known: int, params: Params) -> float:
    """The slope of log catch per effort over recent years, or NaN with fewer than three."""
    count = time = time_squared = level = product = 0.0
    for y in range(max(0, known - int(params.harvest_rule.window)), known):
        if _has_index(years[y]):
            index = math.log(years[y].reported_catch / years[y].observed_effort)
            count += 1.0
            time += y
            time_squared += y * y
            level += index
            product += y * index
    if count < 3:
        return math.nan
    return (count * product - time * level) / (count * time_squared - time * time)


@rule
def _next_year(biomass: float, catch: float, growth: float, capacity: float) -> float:
    return max(biomass + growth * biomass * (1.0 - biomass / capacity) - catch, 1e-3 * capacity)


@phase
def _misfit(years: Years, known: int, growth: float, msy: float) -> tuple[float, float]:
    """Squared error of log catch per effort under Schaefer's model, and the stock that it leaves.

    The stock starts unfished, and q takes its best value.
    """
    biomass = capacity = 4.0 * msy / growth
    count = total = squares = 0.0
    for y in range(known):
        opening, biomass = biomass, _next_year(biomass, years[y].reported_catch, growth, capacity)
        if _has_index(years[y]):
            index = years[y].reported_catch / years[y].observed_effort
            residual = math.log(index / (opening + biomass))
            count += 1.0
            total += residual
            squares += residual * residual
    return squares - total * total / count, biomass


@phase
def _lowest_share(years: Years, known: int, growth: float, msy: float) -> float:
    biomass = lowest = capacity = 4.0 * msy / growth
    for y in range(known):
        biomass = _next_year(biomass, years[y].reported_catch, growth, capacity)
        lowest = min(lowest, biomass)
    return lowest / capacity


@phase
def _brink(years: Years, known: int, growth: float, highest: float) -> tuple[float, float]:
    """An MSY too small to have supplied the catches, and how much more would just have done."""
    low, high = _LEAST_MSY * highest, _MOST_MSY * highest
    if _lowest_share(years, known, growth, low) > _COLLAPSED:
        return 0.0, low
    while high - low > _FINEST * high:
        middle = 0.5 * (low + high)
        share = _lowest_share(years, known, growth, middle)
        low, high = (low, middle) if share > _COLLAPSED else (middle, high)
        if _COLLAPSED < share < 4.0 * _COLLAPSED:
            break
    return low, high - low


@phase
def _best_msy(years: Years, known: int, growth: float, highest: float) -> tuple[float, bool]:
    """For one r; and whether arithmetic can tell it from the brink.

    A stock that stayed low lived just above the brink, and its path turns on the last digits of
    MSY. So the scan, and then the golden section, run on the logarithm of the margin above it.
    """
    brink, least_margin = _brink(years, known, growth, highest)
    first, width = math.log(least_margin), math.log(_MOST_MSY * highest / least_margin)
    strides = math.ceil(width)
    stride, centre, least = width / strides, first, math.inf
    for k in range(strides + 1):
        misfit = _misfit(years, known, growth, brink + math.exp(first + k * stride))[0]
        if misfit < least:
            centre, least = first + k * stride, misfit
    low, high = centre - stride, centre + stride
    for _ in range(12):  # each trial falls in the wider side of the best so far
        far = high if high - centre > 0.999 * (centre - low) else low  # a tie, however rounded
        trial = far + _GOLDEN * (centre - far)
        misfit = _misfit(years, known, growth, brink + math.exp(trial))[0]
        if misfit < least:
            trial, centre, least = centre, trial, misfit
        low, high = (trial, high) if trial < centre else (low, trial)
    return brink + math.exp(centre), math.exp(centre) > 4.0 * _FINEST * brink


@phase
def hockey_stick(years: Years, known: int, current: int, params: Params) -> float:
    """Assess the stock, and fish it at a rate that falls to zero with it. NaN if the fit fails."""
    count = highest_catch = 0.0
    for y in range(known):
        count += _has_index(years[y])
        highest_catch = max(highest_catch, years[y].reported_catch)
    if count < _FEWEST_YEARS:
        return math.nan
    growth = msy = biomass = 0.0
    least, fastest = math.inf, _FASTEST
    for k in range(14):
        trial = _SLOWEST * (_FASTEST / _SLOWEST) ** (k / 13)
        trial_msy, resolved = _best_msy(years, known, trial, highest_catch)
        fastest = fastest if resolved else min(fastest, trial)
        misfit, left = _misfit(years, known, trial, trial_msy)
        if misfit < least:
            growth, msy, biomass, least = trial, trial_msy, left, misfit
    next_growth = growth * (_FASTEST / _SLOWEST) ** (1 / 13)
    unsure = fastest < _FASTEST and next_growth > 0.99 * fastest  # a better r could not be tried
    bounded = 1.01 * _SLOWEST < growth < 0.99 * _FASTEST and msy < _MOST_MSY * highest_catch
    if unsure or not bounded:
        return math.nan

    policy, capacity = params.harvest_rule, 4.0 * msy / growth
    for y in range(known, current):  # years not yet reported are taken to have filled their quota
        assumed = years[y].quota if years[y].quota < math.inf else years[known - 1].reported_catch
        biomass = _next_year(biomass, assumed, growth, capacity)
    ramp = (biomass / capacity - policy.limit) / (policy.trigger - policy.limit)
    return policy.target * 0.5 * growth * biomass * min(max(ramp, 0.0), 1.0)


@phase
def advise(years: Years, current: int, fish: Fish, now: Now, params: Params) -> None:
    """Set `fish.advised_quota`. If the advice fails, the last quota stands, less a cut."""
    policy = params.harvest_rule
    known = max(current - int(policy.lag), 0)
    recent = highest = 0.0
    for y in range(known):
        highest = max(highest, years[y].reported_catch)
        recent += years[y].reported_catch / min(known, 3) * (y >= known - 3)
    if now.fishing_year == policy.start_year or fish.advised_quota == math.inf:
        fish.advised_quota = (
            policy.first_share * recent if recent > 0.0 and known >= 3 else math.inf
        )
    last = fish.advised_quota

    if policy.kind == USER_FUNCTION:
        advice = fish.user_advice
    else:
        if policy.kind == TREND:
            advice = last * (1.0 + policy.gain * trend(years, known, params))
        else:
            advice = hockey_stick(years, known, current, params)
        if not math.isnan(advice) and last < math.inf:
            # A quota near zero must still be able to grow.
            most = policy.most_change * max(last, 0.1 * highest)
            advice = max(min(max(advice, last - most), last + most), 0.0)
    years[current].failed_assessment = math.isnan(advice)
    fish.advised_quota = last * (1.0 - policy.fallback_cut) if math.isnan(advice) else advice
