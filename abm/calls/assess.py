"""`piracema assess`: a call for each method. Its table is a path or a DataFrame, and its keywords
are the command's flags."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from functools import partial
from typing import Any

from abm import assessment, readers
from abm.calls.tables import naming, options_of, read_river
from abm.readers.amounts import Amount, read_amount, read_price_and_cost
from abm.readers.frames import Table, as_file
from abm.readers.logbook.indices import read_with_indices
from abm.report.answer import Answer

__all__ = ["depletion", "dynamic", "interviews", "lengths", "production", "state_space", "ypr"]
Number = float | None
Pair = tuple[float, float] | None


def production(
    table: Table,
    *,
    price: Amount = None,
    cost: Amount = None,
    bootstrap: int = 2000,
    seed: int = 1,
    **reading: Any,
) -> Answer:
    """Equilibrium MSY and economic yield, from year, catch and effort."""
    from abm.report.assessment.production import summarise

    with as_file(table, reading) as path:
        logbook = readers.read_logbook(path, **reading)
    a_kg, an_effort = read_price_and_cost(price, cost, logbook.table, reading.get("decimal"))
    result = assessment.production(
        logbook.table, price=a_kg, cost=an_effort, bootstrap=bootstrap, seed=seed
    )
    summary = partial(summarise, result, logbook, path.name, a_kg, an_effort)
    return Answer(result, summary, result.to_dict)


def dynamic(table: Table, *, first_depletion: Number = None, **reading: Any) -> Answer:
    """MSY and stock status, from year, catch, and index or effort."""
    from abm.report.assessment.dynamic import summarise

    with as_file(table, reading) as path:
        logbook = readers.read_logbook(path, **reading)
    result = assessment.dynamic(logbook.table, first_depletion=first_depletion)
    summary = partial(summarise, result, logbook, path.name, first_depletion)
    return Answer(result, summary, result.to_dict)


def state_space(
    table: Table,
    *,
    index_tables: Sequence[Table] = (),
    index_timing: str = "start",
    river: Table | None = None,
    river_table: Mapping[str, Any] | None = None,
    priors: Mapping[str, tuple[float, float]] | None = None,
    seed: int = 1,
    **reading: Any,
) -> Answer:
    """MSY and stock status with their doubt. `river_table` has the --river- flags."""
    from abm.report.assessment.state_space import summarise

    with as_file(table, reading) as path, ExitStack() as files:
        others = [files.enter_context(as_file(each)) for each in index_tables]
        logbook, indices = read_with_indices(
            path, others, options_of(readers.read_logbook, reading)
        )
        gauge = None if river is None else read_river(river, river_table, reading)
        with naming(path):
            result = assessment.state_space(
                logbook.table, indices=indices, index_timing=index_timing,
                levels=gauge.levels if gauge else None, priors=priors, seed=seed,
            )  # fmt: skip
    return Answer(result, partial(summarise, result, logbook, gauge, path.name), result.to_dict)


def depletion(
    table: Table, *, ricker: bool = False, absolute_slope: bool = False, **reading: Any
) -> Answer:
    """Population size from a falling catch rate: catch and effort, in order of time."""
    from abm.report.assessment.depletion import summarise

    with as_file(table, reading) as path:
        removals = readers.read_depletion(path, **reading)
        with naming(path):
            result = assessment.depletion(
                removals.table, ricker=ricker, absolute_slope=absolute_slope
            )
    return Answer(result, partial(summarise, result, removals, path.name, ricker), result.to_dict)


def lengths(
    table: Table,
    *,
    linf: Number = None,
    k: Number = None,
    linf_range: Pair = None,
    seasonal: bool | None = None,
    class_width: Number = None,
    moving_average: int | None = None,
    catch_curve: Pair = None,
    m: float | str = "taylor",
    temperature: Number = None,
    bootstrap: int = 100,
    seed: int = 0,
    **reading: Any,
) -> Answer:
    """Growth and mortality, from date, length and count (or a row per fish)."""
    from abm.report.assessment.lengths import summarise

    with as_file(table, reading) as path:
        samples = readers.read_lengths(path, **reading)
    result = assessment.lengths(
        samples.table, linf=linf, k=k, linf_range=linf_range, seasonal=seasonal,
        class_width=class_width, moving_average=moving_average, catch_curve=catch_curve, m=m,
        temperature=temperature, bootstrap=bootstrap, seed=seed,
    )  # fmt: skip
    return Answer(result, partial(summarise, result, samples, path.name, m), result.to_dict)


def ypr(
    *,
    linf: float,
    k: float,
    m: float,
    winf: float,
    tc: float,
    tr: Number = None,
    t0: float = 0.0,
    f: Number = None,
) -> Answer:
    """Yield per recruit, F_max and F0.1, from growth and mortality."""
    from abm.report.assessment.ypr import summarise

    result = assessment.ypr(linf=linf, k=k, m=m, winf=winf, tc=tc, tr=tr, t0=t0, f=f)
    return Answer(result, partial(summarise, result, tr), result.to_dict)


def interviews(
    table: Table, *, effort: Amount = None, draws: int = 10_000, seed: int = 1, **reading: Any
) -> Answer:
    """Stock status and MSY from fishers' answers, after ParFish."""
    from abm.report.assessment.interviews import summarise

    with as_file(table, reading) as path:
        answers = readers.read_interviews(path, **reading)
        days = read_amount("--effort", effort, reading.get("decimal"), doubtful=True)
        with naming(path):
            result = assessment.interviews(answers.table, total_effort=days, draws=draws, seed=seed)
    return Answer(result, partial(summarise, result, answers, path.name), result.to_dict)
