"""`piracema assess interviews`."""

from pathlib import Path
from typing import Annotated

import typer

import abm
from abm.cli.output import AsJson, Force, Out, tell
from abm.cli.present import present
from abm.cli.table_options import Options, flags_of
from abm.errors import InputError
from abm.paths import check_new_file, check_out
from abm.readers import read_interviews
from abm.translation import deferred, say

_QUESTIONS = {
    "catch_rate_now": deferred("What do you catch in a day, this year?"),
    "catch_rate_last_year": deferred("What did you catch in a day, last year?"),
    "unfished_low": deferred("What is the least you would catch in a day where nobody had fished?"),
    "unfished_high": deferred("And the most?"),
    "recovery_years": deferred("If all fishing stopped, how many years until it was like that?"),
    "total_effort": deferred("Once, for the whole fleet: the fisher-days fished last year."),
}


@flags_of(read_interviews)
def interviews(
    path: Annotated[
        Path | None, typer.Argument(metavar="TABLE", help="The filled-in form: CSV or a workbook.")
    ] = None,
    effort: Annotated[
        str | None,
        typer.Option(
            metavar="DAYS",
            help="The whole fleet's effort last year, if not in the table: fisher-days.",
        ),
    ] = None,
    form: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Write a blank form, and stop.")
    ] = None,
    example: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Write a synthetic example, and stop.")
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

    check_out(out, force)
    answer = abm.assess.interviews(path, effort=effort, draws=draws, seed=seed, **table)
    present(answer, as_json, out)


def _hand_out(name: str, target: Path, force: bool) -> None:
    from importlib.resources import files

    if target.suffix.lower() != ".csv":
        raise InputError(
            "{target}: the file will be CSV, so give it a name that ends in .csv.", target=target
        )
    check_new_file(target, force, [])
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(files("abm.params.data").joinpath(name).read_bytes())
    tell(say("Wrote {file}", file=target))
