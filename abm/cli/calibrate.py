"""`piracema calibrate`."""

import shlex
from pathlib import Path
from typing import Annotated, Any

import typer

import abm
from abm.cli import scenario_options as options
from abm.cli.output import AsJson, Detail, Force, Out
from abm.cli.present import present
from abm.cli.progress import progress_bar
from abm.cli.table_options import Options, Priors, TablePath, flags_of
from abm.readers import read_gauge, read_logbook
from abm.readers.cells.words import parse_priors
from abm.readers.logbook.read import read_in_detail
from abm.translation import say


def _text(metavar: str, meaning: str, *flags: str) -> Any:
    return typer.Option(*flags, metavar=metavar, help=meaning)


@flags_of(read_logbook, read_in_detail)
@flags_of(read_gauge, into="river_table")
def calibrate(
    path: TablePath,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE.toml", help="The fishery to write.")
    ],
    price: Annotated[
        str | None, _text("MONEY", "The price of a kg of fish; from the table if it has prices.")
    ] = None,
    cost: Annotated[
        str | None,
        _text("MONEY", "A guess at the whole cost of a unit of the table's effort, time included."),
    ] = None,
    cost_measured: Annotated[
        bool, typer.Option("--cost-measured", help="The cost was measured: keep it as given.")
    ] = False,
    under: Annotated[
        str | None,
        _text(
            "POLICY", "The rules in force; none if unset. Write defeso@2005 if they began in 2005."
        ),
    ] = None,
    coverage: Annotated[
        str | None,
        _text(
            "SHARE|TABLE",
            "The share of landings logged (0.3, 0.2:0.4, or unknown for a sample); or a table by "
            "year, of shares or of all landings.",
        ),
    ] = None,
    by_species: Annotated[
        int | None, _text("N", "Fit the N most landed species apart, and pool the rest.")
    ] = None,
    by_ground: Annotated[
        int | None, _text("N", "Keep the N most fished grounds apart, and pool the rest.")
    ] = None,
    ground: Annotated[str | None, _text("COLUMN", "The column of those grounds.")] = None,
    species_table: Annotated[
        Path | None, _text("TABLE", "The species of each trip, if in a table of their own.")
    ] = None,
    days_per_effort: Annotated[
        float | None, typer.Option(help="Fisher-days in a unit of the table's effort; 1 if unset.")
    ] = None,
    fishers: Annotated[
        str | None, _text("N", "The number of boats; if unset, from the table, or assumed.")
    ] = None,
    crew: Annotated[
        float | None, _text("N", "People in a boat; if unset, from the table, or 1.")
    ] = None,
    growth_rate: Annotated[float | None, typer.Option(help="r per year, if it is known.")] = None,
    seizures: Annotated[Path | None, _text("TABLE", "Kg seized and patrol days, by year.")] = None,
    index_table: Annotated[
        list[str] | None, _text("[SPECIES=]TABLE", "Surveys or counts of the stock, by year.")
    ] = None,
    interviews: Annotated[
        list[str] | None, _text("[SPECIES=]TABLE", "Fishers' answers, as in `assess interviews`.")
    ] = None,
    lengths: Annotated[
        list[str] | None, _text("[SPECIES=]TABLE", "Lengths of fish, as in `assess lengths`.")
    ] = None,
    linf: Annotated[
        list[str] | None, _text("[SPECIES=]CM", "L∞ for those lengths; fitted if unset.")
    ] = None,
    k: Annotated[
        list[str] | None,
        _text("[SPECIES=]RATE", "Their growth coefficient; fitted if unset.", "--k"),
    ] = None,
    m: Annotated[
        list[str] | None, _text("[SPECIES=]RATE", "Their natural mortality; k if unset.", "--m")
    ] = None,
    fit: Annotated[
        str,
        _text(
            "auto|state-space|equilibrium|dynamic",
            "The last two give no draws, and need "
            "--cost. auto falls back on them if the state-space fit fails.",
        ),
    ] = "auto",
    river: Annotated[Path | None, _text("GAUGE", "Fit the flood pulse to this record.")] = None,
    replay: Annotated[
        bool, typer.Option("--replay", help="Replay the record's own years, not a fitted pulse.")
    ] = False,
    currency: Annotated[str, typer.Option(help="Its sign. With R$, fines are Brazil's.")] = "",
    prior: Priors = None,
    settings: options.Set = None,
    draws: Annotated[int, typer.Option(help="Readings of the fishery to keep.")] = 200,
    seed: options.Seed = 1,
    *,
    table: Options,
    river_table: Options,
    as_json: AsJson = False,
    detail: Detail = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Fit a fishery to a logbook, and write it as a file."""
    with progress_bar(say("Draws")) as progress:
        answer = abm.fit(
            path, output=output, out=out, force=force, price=price, cost=cost,
            cost_measured=cost_measured, under=under, fit=fit, coverage=coverage,
            by_species=by_species, species_table=species_table, days_per_effort=days_per_effort,
            fishers=fishers, crew=crew, seizures=seizures, growth_rate=growth_rate, river=river,
            river_table=river_table, replay=replay, currency=currency, draws=draws, seed=seed,
            priors=parse_priors(prior), settings=options.parse_settings(settings),
            index_table=index_table or None, interviews=interviews or None, lengths=lengths or None,
            linf=linf or None, k=k or None, m=m or None, progress=progress, by_ground=by_ground,
            ground=ground, **table,
        )  # fmt: skip
    present(answer, as_json, out, detail, written=True)
    if not as_json:
        typed = shlex.quote(str(output))
        print(
            say(
                "Wrote {output}. Next: piracema advise {typed} --out results",
                output=output,
                typed=typed,
            )
        )
