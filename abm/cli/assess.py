"""`piracema assess`: a command for each method, as `abm/calls/assess.py` has a call."""

from pathlib import Path
from typing import Annotated, Any

import typer

import abm
from abm.cli.output import AsJson, Force, Out, tell
from abm.cli.present import present
from abm.cli.table_options import Options, Priors, TablePath, flags_of, reported
from abm.errors import InputError
from abm.paths import check_new_file, held, whole_file
from abm.readers import read_depletion, read_gauge, read_interviews, read_lengths, read_logbook
from abm.readers.cells.words import parse_priors
from abm.translation import deferred, say

Number = float | None
Pair = tuple[float, float] | None
_QUESTIONS = {
    "catch_rate_now": deferred("What do you catch in a day, this year?"),
    "catch_rate_last_year": deferred("What did you catch in a day, last year?"),
    "unfished_low": deferred("What is the least you would catch in a day where nobody had fished?"),
    "unfished_high": deferred("And the most?"),
    "recovery_years": deferred("If all fishing stopped, how many years until it was like that?"),
    "total_effort": deferred("Once, for the whole fleet: the fisher-days fished last year."),
}

app = typer.Typer(help="Assess a stock from field data.", no_args_is_help=True)


def _option(metavar: str, text: str, *flags: str) -> Any:
    return typer.Option(*flags, metavar=metavar, help=text)


@app.command()
@flags_of(read_logbook)
@reported
def production(
    path: TablePath,
    price: Annotated[str | None, _option("MONEY", "The price of a kg of fish.")] = None,
    cost: Annotated[
        str | None, _option("MONEY", "The whole cost of one unit of the table's effort.")
    ] = None,
    bootstrap: Annotated[int, typer.Option(help="Resamples for the intervals; 0 for none.")] = 2000,
    seed: Annotated[int, typer.Option(help="The seed of the resampling.")] = 1,
    *,
    table: Options,
) -> Any:
    """Equilibrium MSY and economic yield, from year, catch and effort."""
    return abm.assess.production(
        path, price=price, cost=cost, bootstrap=bootstrap, seed=seed, **table
    )


@app.command()
@flags_of(read_logbook)
@reported
def dynamic(
    path: TablePath,
    first_depletion: Annotated[
        Number,
        _option(
            "SHARE",
            "Fix the first year's biomass at this share of K (1: unfished). "
            "By default it is estimated.",
        ),
    ] = None,
    *,
    table: Options,
) -> Any:
    """MSY and stock status, from year, catch, and index or effort."""
    return abm.assess.dynamic(path, first_depletion=first_depletion, **table)


@app.command()
@flags_of(read_logbook)
@flags_of(read_gauge, into="river_table")
@reported
def state_space(
    path: TablePath,
    index_table: Annotated[
        list[Path] | None, _option("TABLE", "Years, and a column for each further index.")
    ] = None,
    index_timing: Annotated[
        str, _option("start|mean", "The stock that an index measures in a year.")
    ] = "start",
    river: Annotated[Path | None, _option("GAUGE", "Let growth answer to earlier floods.")] = None,
    prior: Priors = None,
    seed: Annotated[int, typer.Option(help="The seed of the sampler.")] = 1,
    *,
    table: Options,
    river_table: Options,
) -> Any:
    """MSY and stock status with their doubt, allowing for good and bad years."""
    return abm.assess.state_space(
        path, index_tables=index_table or [], index_timing=index_timing, river=river,
        river_table=river_table, priors=parse_priors(prior), seed=seed, **table,
    )  # fmt: skip


@app.command()
@flags_of(read_depletion)
@reported
def depletion(
    path: TablePath,
    ricker: Annotated[
        bool, typer.Option("--ricker", help="Count half of each period as past (Ricker).")
    ] = False,
    absolute_slope: Annotated[
        bool,
        typer.Option("--absolute-slope", help="Use a rising slope too, as Lourenço et al. do."),
    ] = False,
    *,
    table: Options,
) -> Any:
    """Population size from a falling catch rate: catch and effort, in order of time."""
    return abm.assess.depletion(path, ricker=ricker, absolute_slope=absolute_slope, **table)


@app.command()
@flags_of(read_lengths)
@reported
def lengths(
    path: TablePath,
    linf: Annotated[Number, _option("CM", "Fix L∞. With --k too, no dates are needed.")] = None,
    k: Annotated[Number, _option("RATE", "Fix K, per year.", "--k")] = None,
    linf_range: Annotated[Pair, _option("LOW HIGH", "Search for L∞ between these, in cm.")] = None,
    seasonal: Annotated[
        bool | None,
        typer.Option(
            "--seasonal/--no-seasonal",
            help="Fit seasonal growth. By default, only if it fits much better.",
            show_default=False,
        ),
    ] = None,
    class_width: Annotated[Number, _option("CM", "By default, a 20th of the range.")] = None,
    moving_average: Annotated[
        int | None, _option("CLASSES", "An odd number. By default, a quarter of the range.")
    ] = None,
    catch_curve: Annotated[
        Pair, _option("FROM TO", "The first and last class midpoint of the line, in cm.")
    ] = None,
    m: Annotated[str, _option("taylor|pauly|RATE", "Natural mortality.", "--m")] = "taylor",
    temperature: Annotated[Number, _option("°C", "The water's mean, for Pauly's M.")] = None,
    bootstrap: Annotated[int, _option("N", "Resamples for the intervals; 0 for none.")] = 100,
    seed: Annotated[int, _option("N", "The seed of the search and the resamples.")] = 0,
    *,
    table: Options,
) -> Any:
    """Growth and mortality, from date, length and count (or a row per fish)."""
    return abm.assess.lengths(
        path, linf=linf, k=k, linf_range=linf_range, seasonal=seasonal, class_width=class_width,
        moving_average=moving_average, catch_curve=catch_curve, m=_rate_or_name(m),
        temperature=temperature, bootstrap=bootstrap, seed=seed, **table,
    )  # fmt: skip


def _rate_or_name(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text.lower()


@app.command()
@reported
def ypr(
    linf: Annotated[float, _option("CM", "Asymptotic length, L∞.", "--linf")],
    k: Annotated[float, _option("RATE", "The growth coefficient K, per year.", "--k")],
    m: Annotated[float, _option("RATE", "Natural mortality, per year.", "--m")],
    winf: Annotated[float, _option("GRAMS", "Asymptotic weight, W∞.", "--winf")],
    tc: Annotated[float, _option("YEARS", "Age at first capture.", "--tc")],
    tr: Annotated[Number, _option("YEARS", "Age at recruitment. By default, --tc.", "--tr")] = None,
    t0: Annotated[float, _option("YEARS", "Age at zero length.", "--t0")] = 0.0,
    f: Annotated[Number, _option("RATE", "Fishing mortality now, per year.", "--f")] = None,
) -> Any:
    """Yield per recruit, F_max and F0.1, from growth and mortality."""
    return abm.assess.ypr(linf=linf, k=k, m=m, winf=winf, tc=tc, tr=tr, t0=t0, f=f)


@app.command()
@flags_of(read_interviews)
def interviews(
    path: Annotated[
        Path | None, typer.Argument(metavar="TABLE", help="The filled-in form: CSV or a workbook.")
    ] = None,
    effort: Annotated[
        str | None,
        _option("DAYS", "The whole fleet's effort last year, if not in the table: fisher-days."),
    ] = None,
    form: Annotated[Path | None, _option("FILE.csv", "Write a blank form, and stop.")] = None,
    example: Annotated[
        Path | None, _option("FILE.csv", "Write a synthetic example, and stop.")
    ] = None,
    draws: Annotated[int, typer.Option(help="Draws from the smoothed answers.")] = 10_000,
    seed: Annotated[int, typer.Option(help="The seed of the draws.")] = 1,
    *,
    table: Options,
    as_json: AsJson = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Stock status and MSY from fishers' answers, after ParFish."""
    if sum(each is not None for each in (path, form, example)) != 1:
        raise InputError("Give one of: a TABLE of answers, --form FILE.csv or --example FILE.csv.")
    if form is not None:
        _hand_out("interviews_form.csv", form, force)
        print(
            say("Fill in a row for each fisher. Catch rates are kg a day, averaged over the year.")
        )
        for column, question in _QUESTIONS.items():
            print(f"  {column:<22}{say(question)}")
    if example is not None:
        _hand_out("interviews_synthetic.csv", example, force)
    if path is None:
        return

    with held(out, force):
        answer = abm.assess.interviews(path, effort=effort, draws=draws, seed=seed, **table)
        present(answer, as_json, out)


def _hand_out(name: str, target: Path, force: bool) -> None:
    from importlib.resources import files

    if target.suffix.lower() != ".csv":
        raise InputError(
            "{target}: the file will be CSV, so give it a name that ends in .csv.", target=target
        )
    check_new_file(target, force)
    with whole_file(target) as draft:
        draft.write_bytes(files("abm.params.data").joinpath(name).read_bytes())
    tell(say("Wrote {file}", file=target))
