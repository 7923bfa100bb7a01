"""`piracema assess lengths`."""

from typing import Annotated, Any

import typer

import abm
from abm.cli.output import AsJson, Force, Out
from abm.cli.present import present
from abm.cli.table_options import Options, TablePath, flags_of
from abm.paths import check_out
from abm.readers import read_lengths


def _help(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


Number = float | None
Pair = tuple[float, float] | None


@flags_of(read_lengths)
def lengths(
    path: TablePath,
    linf: Annotated[Number, _help("CM", "Fix L∞. With --k too, no dates are needed.")] = None,
    k: Annotated[Number, typer.Option("--k", metavar="RATE", help="Fix K, per year.")] = None,
    linf_range: Annotated[Pair, _help("LOW HIGH", "Search for L∞ between these, in cm.")] = None,
    seasonal: Annotated[
        bool | None,
        typer.Option(
            "--seasonal/--no-seasonal",
            help="Fit seasonal growth. By default, only if it fits much better.",
            show_default=False,
        ),
    ] = None,
    class_width: Annotated[Number, _help("CM", "By default, a 20th of the range.")] = None,
    moving_average: Annotated[
        int | None, _help("CLASSES", "An odd number. By default, a quarter of the range.")
    ] = None,
    catch_curve: Annotated[
        Pair, _help("FROM TO", "The first and last class midpoint of the line, in cm.")
    ] = None,
    m: Annotated[
        str, typer.Option("--m", metavar="taylor|pauly|RATE", help="Natural mortality.")
    ] = "taylor",
    temperature: Annotated[Number, _help("°C", "The water's mean, for Pauly's M.")] = None,
    bootstrap: Annotated[int, _help("N", "Resamples for the intervals; 0 for none.")] = 100,
    seed: Annotated[int, _help("N", "The seed of the search and the resamples.")] = 0,
    *,
    table: Options,
    as_json: AsJson = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Growth and mortality, from date, length and count (or a row per fish)."""
    check_out(out, force)
    answer = abm.assess.lengths(
        path, linf=linf, k=k, linf_range=linf_range, seasonal=seasonal, class_width=class_width,
        moving_average=moving_average, catch_curve=catch_curve, m=_rate_or_name(m),
        temperature=temperature, bootstrap=bootstrap, seed=seed, **table,
    )  # fmt: skip
    present(answer, as_json, out)


def _rate_or_name(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text.lower()
