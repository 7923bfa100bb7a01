"""`piracema calibrate`."""

import shlex
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from abm.cli import scenario_options as options
from abm.cli.output import AsJson, Detail, Force, Out, check_new_file, check_out, print_json, warn
from abm.cli.present import present
from abm.cli.progress import progress_bar
from abm.cli.table_options import Options, Priors, TablePath, flags_of, parse_priors, read_river
from abm.errors import InputError
from abm.readers import read_gauge, read_logbook

if TYPE_CHECKING:
    from abm.calibration.fishery import Calibration
    from abm.calibration.workflow import Outcome


def _text(metavar: str, meaning: str) -> Any:
    return typer.Option(metavar=metavar, help=meaning)


@flags_of(read_logbook)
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
        str | None, _text("POLICY", "The rules while the logbook was written; none if unset.")
    ] = None,
    coverage: Annotated[
        str | None,
        _text("SHARE|TABLE", "The share of landings logged (0.3, 0.2:0.4); or a table by year, of "
              "shares or of all landings."),
    ] = None,
    days_per_effort: Annotated[
        float | None, typer.Option(help="Fisher-days in a unit of the table's effort; 1 if unset.")
    ] = None,
    fishers: Annotated[
        str | None, _text("N", "The fleet's size; if unset, from the boats, or assumed.")
    ] = None,
    growth_rate: Annotated[float | None, typer.Option(help="r per year, if it is known.")] = None,
    seizures: Annotated[Path | None, _text("TABLE", "Kg seized and patrol days, by year.")] = None,
    fit: Annotated[
        str,
        _text("auto|state-space|equilibrium|dynamic", "The last two give no draws, and need "
              "--cost. auto falls back on them if the state-space fit fails."),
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
) -> None:  # fmt: skip
    """Fit a fishery to a logbook, and write it as a file."""
    check_new_file(
        output, force, inputs=[path, river, seizures, *map(Path, filter(None, (coverage, under)))]
    )
    check_out(out, force)
    if out is not None and out.resolve() == output.resolve():
        raise InputError(f"{out} cannot be both the file and the folder. Name another for --out.")

    from abm.calibration.fishery import Calibration
    from abm.calibration.workflow import fit_table
    from abm.calibration.writer import fishery_file
    from abm.report import fit as report

    with progress_bar("Draws") as progress:
        outcome = fit_table(
            path, price=price, cost=cost, cost_measured=cost_measured, under=under, fit=fit,
            coverage=coverage, days_per_effort=days_per_effort, fishers=fishers, seizures=seizures,
            growth_rate=growth_rate, river=river and read_river(river, river_table, table),
            river_name=str(river), replay=replay, currency=currency, name=output.stem, draws=draws,
            priors=parse_priors(prior), settings=options.parse_settings(settings), seed=seed,
            progress=progress, **table,
        )  # fmt: skip
    output.parent.mkdir(parents=True, exist_ok=True)
    output.write_text(fishery_file(outcome.fit), encoding="utf-8")
    payload = {"file": str(output)} | _figures(outcome)
    if not isinstance(outcome.fit, Calibration):
        present(report.summarise(outcome), payload, as_json, out, detail)
    elif as_json:
        print_json(payload | {"warnings": outcome.warnings})
    else:
        _show_curve(outcome, outcome.fit, payload)
        warn(["This fit has no report, so --out is not written."] * bool(out))
    if not as_json:
        print(f"Wrote {output}. Next: piracema compare {shlex.quote(str(output))} --out results")


def _figures(outcome: "Outcome") -> dict[str, Any]:
    from abm.calibration.fishery import ASSUMED, Calibration
    from abm.model.truth import yield_curve

    found = outcome.fit
    truth = yield_curve(found.scenario).truth
    if isinstance(found, Calibration):
        figures = {"fit": found.fit.method, "msy": found.fit.msy, "effort_msy": found.effort_msy}
    else:
        stock = found.stock.centre
        figures = {
            "fit": "state-space",
            "msy": found.stock.assessment.estimates["msy"].median,
            "effort_msy": stock["r"] * stock["k"] / (2 * stock["unfished_rate"]),
            "caveats": [doubt.model_dump() for doubt in found.scenario.origin.doubts],
        }
    assumed = [key for key, entry in found.entries.items() if entry.origin == ASSUMED]
    return figures | {"truth": asdict(truth), "assumed": assumed}


def _show_curve(outcome: "Outcome", found: "Calibration", payload: dict[str, Any]) -> None:
    from abm.report.summary import number

    for reading in outcome.readings:
        print(*reading.lines(), sep="\n")
    print(f"Schaefer's {found.fit.method} fit:")
    for name, row in (("The table", payload), ("Simulated", payload["truth"])):
        msy, days = number(row["msy"]), number(row["effort_msy"])
        print(f"  {name}: MSY {msy} kg a year, at {days} fisher-days")
    if "stock.growth_rate" in payload["assumed"]:
        print(f"  Assumed:   r = {found.scenario.stock.growth_rate} a year (give --growth-rate)")
    if "fishers.count" in payload["assumed"]:
        print(f"  Assumed:   {found.scenario.fishers.count:,} fishers (give --fishers)")
    warn(outcome.warnings)
