"""`piracema assess ypr`."""

from typing import Annotated, Any

import typer

import abm
from abm.cli.output import AsJson, Force, Out
from abm.cli.present import present
from abm.paths import check_out


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text)


def ypr(
    linf: Annotated[float, _option("--linf", "CM", "Asymptotic length, L∞.")],
    k: Annotated[float, _option("--k", "RATE", "The growth coefficient K, per year.")],
    m: Annotated[float, _option("--m", "RATE", "Natural mortality, per year.")],
    winf: Annotated[float, _option("--winf", "GRAMS", "Asymptotic weight, W∞.")],
    tc: Annotated[float, _option("--tc", "YEARS", "Age at first capture.")],
    tr: Annotated[
        float | None, _option("--tr", "YEARS", "Age at recruitment. By default, --tc.")
    ] = None,
    t0: Annotated[float, _option("--t0", "YEARS", "Age at zero length.")] = 0.0,
    f: Annotated[float | None, _option("--f", "RATE", "Fishing mortality now, per year.")] = None,
    as_json: AsJson = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Yield per recruit, F_max and F0.1, from growth and mortality."""
    check_out(out, force)
    answer = abm.assess.ypr(linf=linf, k=k, m=m, winf=winf, tc=tc, tr=tr, t0=t0, f=f)
    present(answer, as_json, out)
