"""Stock status and MSY from fishers' answers, after ParFish."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, fields
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from abm.assessment.interval import TAIL
from abm.assessment.series import numbers_of
from abm.errors import InputError
from abm.messages import Message, Text, Warnings, joined
from abm.translation import deferred

if TYPE_CHECKING:
    import pandas as pd

MIN_FISHERS = 3
MAX_DRAWS = 1_000_000
_ESTIMATED = ("depletion", "msy", "fmsy", "effort_msy", "r", "q", "k")
_FEW_FISHERS = 20
_FASTEST_GROWTH = 2.0  # a year; as in the dynamic fit


class _Answers(NamedTuple):
    catch_rate_now: np.ndarray
    catch_rate_last_year: np.ndarray
    unfished_low: np.ndarray
    unfished_high: np.ndarray
    recovery_years: np.ndarray


DEPLETION_ONLY = deferred(
    "Fishers who count toward depletion only, as their answers give no positive growth or fishing "
    "mortality: {count}."
)


@dataclass(frozen=True)
class Spread:
    """The median and the central 95% of the draws."""

    median: float | None = None
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class Interviews:
    """`depletion` is B/B∞; `k` is B∞ and `msy` a yearly catch, both in the catch rates' unit.

    `p_overfished` is the share of draws with B under B∞/2, and `p_overfishing` of those with last
    year's F over F_MSY. `set_aside` lists the fishers left out, by reason.
    """

    p_overfished: float
    p_overfishing: float | None
    depletion: Spread
    msy: Spread
    fmsy: Spread
    effort_msy: Spread
    r: Spread
    q: Spread
    k: Spread
    total_effort: float | None
    fishers_used: int
    fishers_set_aside: int
    set_aside: dict[str, list[str]]
    warnings: Warnings = Warnings()
    draws: dict[str, np.ndarray] = field(default_factory=dict, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        del values["draws"]
        return {key: asdict(v) if isinstance(v, Spread) else v for key, v in values.items()}


def interviews(
    table: pd.DataFrame, *, total_effort: float | None = None, draws: int = 10_000, seed: int = 1
) -> Interviews:
    """Assess a stock from a row per fisher.

    The columns are `catch_rate_now`, `catch_rate_last_year`, `unfished_low`, `unfished_high` and
    `recovery_years`, and optionally `fisher` and `total_effort`. That is the whole fleet's effort
    last year, in the unit that the catch rates are per; the argument overrides the column.
    """
    if not 100 <= draws <= MAX_DRAWS or seed < 0:
        raise InputError(
            "--draws must be from 100 to {most:,}, and --seed not negative.", most=MAX_DRAWS
        )
    given = _Answers(*(numbers_of(table, name, signed=True) for name in _Answers._fields))
    labels = table["fisher"] if "fisher" in table else range(1, len(table) + 1)
    names = np.array([str(label) for label in labels], object)
    usable, set_aside = _screen(given, names)
    if usable.sum() < MIN_FISHERS:
        counts = [Message("{count} of {total}", count=usable.sum(), total=len(table))]
        counts += [
            Message("{count} with {reason}", count=len(who), reason=Message(reason))
            for reason, who in set_aside.items()
        ]
        raise InputError(
            "Usable interviews: {counts}. Give at least {least}.",
            counts=joined(counts, "; "),
            least=MIN_FISHERS,
        )
    answers = _Answers(*(column[usable] for column in given))
    effort, warnings = _total_effort(table, total_effort)
    drawn, unbalanced = _draw(_shrunk(answers), effort, draws, np.random.default_rng(seed))
    warnings += [
        Message(
            "Set aside for {reason}: {count} of {total} ({names}).",
            reason=Message(reason),
            count=len(who),
            total=len(table),
            names=_some(who),
        )
        for reason, who in set_aside.items()
    ]
    warnings += [*unbalanced, *_doubts(answers, names[usable], len(table), drawn)]
    return Interviews(
        p_overfished=float((drawn["depletion"] < 0.5).mean()),
        p_overfishing=float((drawn["f"] > drawn["fmsy"]).mean()) if "f" in drawn else None,
        **{key: _spread(drawn.get(key)) for key in _ESTIMATED},
        total_effort=effort,
        fishers_used=int(usable.sum()),
        fishers_set_aside=int((~usable).sum()),
        set_aside=set_aside,
        warnings=warnings,
        draws=drawn,
    )


def _screen(answers: _Answers, names: np.ndarray) -> tuple[np.ndarray, dict[str, list[str]]]:
    now, _, low, high, years = answers
    usable, set_aside = np.ones(len(names), bool), {}
    # One whose catch rate is already in the range may rightly answer "no time at all".
    no_time = (years < 0) | ((years == 0) & (now < low))
    for reason, wrong in (
        (deferred("a missing answer"), np.isnan(answers).any(axis=0)),
        (deferred("a catch rate that is not above zero"), (np.array(answers[:4]) <= 0).any(axis=0)),
        (deferred("an unfished range that runs backwards"), low > high),
        (deferred("a catch rate now above the unfished range"), now > high),
        (deferred("a recovery time that is not above zero"), no_time),
    ):
        if (wrong & usable).any():
            set_aside[reason] = list(names[wrong & usable])
        usable &= ~wrong
    return usable, set_aside


def _total_effort(table: pd.DataFrame, given: float | None) -> tuple[float | None, list[Message]]:
    stated = np.array([] if given is None else [given], float)
    if given is None and "total_effort" in table:
        column = numbers_of(table, "total_effort")
        stated = column[~np.isnan(column)]
    if not len(stated):
        return None, [
            Message("MSY, q and B∞ need the whole fleet's effort last year: add --effort.")
        ]
    effort = float(np.median(stated))
    if not 1e-15 < effort < 1e15:
        raise InputError("The fleet's total effort must be a number above zero. See --effort.")
    differs = Message(
        "total_effort differs between rows, and its median, {effort:g}, was used. It is the whole "
        "fleet's, not a fisher's.",
        effort=effort,
    )
    return effort, [differs] if np.ptp(stated) else []


def _shrunk(answers: _Answers) -> _Answers:
    """Catch rates drawn toward their mean, until their spread is that mean's standard error."""
    weight = 1 / math.sqrt(len(answers.recovery_years))
    now, last, low, high = (weight * rates + (1 - weight) * rates.mean() for rates in answers[:4])
    return _Answers(now, last, low, high, answers.recovery_years)


def _draw(
    answers: _Answers, effort: float | None, count: int, rng: np.random.Generator
) -> tuple[dict[str, np.ndarray], list[Message]]:
    """Draws of each quantity that the answers support, and why any are missing."""
    now, last, low, high, years = answers
    unfished = (low + high) / 2
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        # The logistic from today's catch rate to the bottom of the unfished range.
        r = np.log(low * (unfished - now) / (now * (unfished - low))) / years
        # Last year's balance: what fishing took is the fall in the stock plus its growth.
        f = (last - now) / last + r * (1 - last / unfished)
    grows = (now < low) & np.isfinite(r) & (r > 0)
    balances = grows & (f > 0)

    drawn = {"depletion": np.minimum(1, _smooth([now / unfished], count, rng)[0])}
    enough, note = max(MIN_FISHERS, len(now) / 2), None
    if balances.sum() >= enough:
        points = [column[balances] for column in (r, f, unfished)]
        drawn["r"], drawn["f"], unfished_rate = _smooth(points, count, rng)
        if effort is not None:
            drawn["q"] = drawn["f"] / effort
            drawn["k"] = unfished_rate / drawn["q"]
            drawn["msy"] = drawn["r"] * drawn["k"] / 4
            drawn["effort_msy"] = drawn["r"] / (2 * drawn["q"])
        if not balances.all():
            note = Message(
                DEPLETION_ONLY,
                count=(~balances).sum(),
            )
    elif grows.sum() >= enough:
        (drawn["r"],) = _smooth([r[grows]], count, rng)
        note = Message(
            "No MSY: the catch rate changed since last year by more than growth and fishing "
            "can explain. A different flood may be the cause."
        )
    else:
        note = Message(
            "No growth rate or MSY: they need an unfished range with two different ends, both "
            "above today's catch rate."
        )
    if "r" in drawn:
        drawn["fmsy"] = drawn["r"] / 2
    return drawn, [note] if note else []


def _smooth(columns: list[np.ndarray], count: int, rng: np.random.Generator) -> np.ndarray:
    """Draws from a Gaussian kernel density of the logarithms, with Scott's bandwidth."""
    points = np.log(columns)
    points = points[:, np.lexsort(points)]  # so that the order of the rows does not matter
    size, fishers = points.shape
    variances, axes = np.linalg.eigh(np.atleast_2d(np.cov(points)))
    root = (axes * np.sqrt(variances.clip(0))) @ axes.T
    noise = fishers ** (-1 / (size + 4)) * root @ rng.standard_normal((size, count))
    return np.exp(points[:, rng.integers(fishers, size=count)] + noise)


def _spread(draws: np.ndarray | None) -> Spread:
    if draws is None:
        return Spread()
    return Spread(*map(float, np.quantile(draws, [0.5, TAIL, 1 - TAIL])))


def _doubts(
    answers: _Answers, names: np.ndarray, asked: int, drawn: dict[str, np.ndarray]
) -> Iterator[Message]:
    if len(names) < _FEW_FISHERS:
        yield Message(
            "Only {count} interviews were usable: too few to trust the intervals.", count=len(names)
        )
    if len(names) < 0.75 * asked:
        yield Message(
            "Over a quarter of the interviews were set aside. The questions may have been "
            "misunderstood, and the rest may not speak for the fleet."
        )
    rates = np.array(answers[:4])
    if (far := (rates > 10 * np.median(rates, axis=1, keepdims=True)).any(axis=0)).any():
        yield Message(
            "Check the catch rates of {names}: at over ten times the usual answer, they weigh "
            "heavily on the result.",
            names=_some(list(names[far])),
        )
    if np.ptp(drawn["depletion"]) < 1e-9:
        yield Message(
            "Every fisher gave the same picture of the stock, so the intervals show no doubt."
        )
    if "r" in drawn and (r := np.median(drawn["r"])) > _FASTEST_GROWTH:
        yield Message(
            "The answers imply growth of {r:.1f} a year, which few fish reach. Check the years.",
            r=r,
        )


def _some(names: list[str]) -> Text:
    first = ", ".join(name[:40] for name in names[:5])
    more = len(names) - 5
    return Message("{names} and {count:,} more", names=first, count=more) if more > 0 else first
