"""`piracema calibrate`."""

import shlex
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from abm.cli.output import AsJson, Force, check_new_file, print_json, warn
from abm.cli.table_options import Options, TablePath, flags_of, read_river
from abm.errors import InputError
from abm.readers import read_gauge, read_logbook


@flags_of(read_logbook)
@flags_of(read_gauge, into="river_table")
def calibrate(
    path: TablePath,
    price: Annotated[str, typer.Option(metavar="MONEY", help="The price of a kg of fish.")],
    cost: Annotated[
        str,
        typer.Option(
            metavar="MONEY", help="The whole cost of a unit of the table's effort, time included."
        ),
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE.toml", help="The fishery to write.")
    ],
    days_per_effort: Annotated[
        float | None, typer.Option(help="Fisher-days in a unit of the table's effort; 1 if unset.")
    ] = None,
    fishers: Annotated[
        str | None, typer.Option(metavar="N", help="The fleet's size; assumed if unset.")
    ] = None,
    growth_rate: Annotated[
        float | None, typer.Option(help="r per year; if unset, from the dynamic fit or assumed.")
    ] = None,
    fit: Annotated[
        str,
        typer.Option(
            metavar="auto|equilibrium|dynamic", help="auto takes the dynamic fit if identified."
        ),
    ] = "auto",
    river: Annotated[
        Path | None, typer.Option(metavar="GAUGE", help="Fit the flood pulse to this record.")
    ] = None,
    replay: Annotated[
        bool, typer.Option("--replay", help="Replay the record's own years, not a fitted pulse.")
    ] = False,
    currency: Annotated[str, typer.Option(help="The currency's sign, for reports.")] = "",
    *,
    table: Options,
    river_table: Options,
    as_json: AsJson = False,
    force: Force = False,
) -> None:
    """Turn a logbook of year, catch and effort into a fishery file."""
    from abm.calibration.logbook import fit_logbook
    from abm.readers.amounts import read_count, read_price_and_cost

    check_new_file(output, force, inputs=[path, river])
    if replay and river is None:
        raise InputError("--replay needs a record. Add --river GAUGE.")
    logbook = read_logbook(path, **table)
    a_kg, an_effort = read_price_and_cost(price, cost, logbook.table, table["decimal"])
    if a_kg is None or an_effort is None:
        raise InputError("--price and --cost each need a number.")
    fleet = read_count("--fishers", fishers, table["decimal"])
    fitted = fit_logbook(logbook.table, str(path), fit)

    from abm.calibration import fishery, writer
    from abm.model.truth import yield_curve
    from abm.report.summary import number

    warnings, pulse, readings = logbook.warnings, None, [logbook.reading]
    if river is not None:
        from abm.assessment import flood_pulse
        from abm.calibration.river import river_entries

        gauge = read_river(river, river_table, table)
        described = flood_pulse(gauge.levels)
        pulse = river_entries(described, str(river), replay)
        warnings = warnings + gauge.warnings + [f"{river.name}: {w}" for w in described.warnings]
        readings.append(gauge.reading)
    result = fishery.calibrate(
        fitted, name=output.stem, source=path.name, price=a_kg, cost=an_effort, currency=currency,
        days_per_effort=days_per_effort, fishers=fleet, growth_rate=growth_rate, river=pulse,
    )  # fmt: skip
    output.parent.mkdir(parents=True, exist_ok=True)
    output.write_text(writer.fishery_file(result), encoding="utf-8")

    scenario, truth = result.scenario, yield_curve(result.scenario).truth
    warnings = warnings + list(scenario.origin.caveats)
    assumed = [key for key, entry in result.entries.items() if entry.origin == fishery.ASSUMED]
    if as_json:
        found = {"fit": fitted.method, "msy": fitted.msy, "effort_msy": result.effort_msy}
        found |= {"truth": asdict(truth), "assumed": assumed, "warnings": warnings}
        print_json({"file": str(output)} | found)
        return
    for reading in filter(None, readings):
        print(*reading.lines(), sep="\n")
    print(f"Wrote {output}, from Schaefer's {fitted.method} fit.")
    for name, msy, days in (
        ("The table", fitted.msy, result.effort_msy),
        ("Simulated", truth.msy, truth.effort_msy),
    ):
        print(f"  {name}: MSY {number(msy)} kg a year, at {number(days)} fisher-days")
    if "stock.growth_rate" in assumed:
        print(f"  Assumed:   r = {scenario.stock.growth_rate} a year (give --growth-rate)")
    if "fishers.count" in assumed:
        print(f"  Assumed:   {scenario.fishers.count:,} fishers (give --fishers)")
    print(f"Next: piracema compare {shlex.quote(str(output))} --out results")
    warn(warnings)
