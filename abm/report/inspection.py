"""The words and tables of `inspect`."""

from typing import Any

from abm.readers import Reading
from abm.readers.cells.words import name_rows, quote_all
from abm.readers.inspection import Inspection
from abm.readers.reading import LEFT_OUT
from abm.report.summary import Grid, Summary
from abm.translation import deferred, say

_KINDS = {
    "logbook": deferred("This looks like a logbook of catch and effort. It is for: {commands}."),
    "depletion": deferred("This looks like a depletion experiment. It is for: {commands}."),
    "lengths": deferred("This looks like samples of fish lengths. It is for: {commands}."),
    "interviews": deferred("This looks like interviews with fishers. It is for: {commands}."),
    "gauge": deferred("This looks like a river gauge's record. It is for: {commands}."),
}
_COMMANDS = {
    "logbook": ["assess production", "assess dynamic", "assess state-space", "calibrate"],
    "depletion": ["assess depletion"],
    "lengths": ["assess lengths"],
    "interviews": ["assess interviews"],
    "gauge": ["river", "calibrate --river"],
}
_WIDEST = 8  # columns of cells to show


def figures(found: Inspection) -> dict[str, Any]:
    return {
        "kind": found.kind,
        "commands": _COMMANDS.get(found.kind or "", []),
        "question": found.question,
        "reading": found.reading and found.reading.to_dict(),
    }


def summarise(
    found: Inspection, name: str, cells: tuple[list[str], list[list[str]]] | None
) -> Summary:
    """`cells` are the file's own headings and first rows, to show if it could not be read."""
    findings = [say("No command can read this table as it is.")]
    if found.kind:
        listed = ", ".join(f"piracema {command}" for command in _COMMANDS[found.kind])
        findings = [say(_KINDS[found.kind], commands=listed)]
    grids = reading_grids(found.reading) if found.reading else []
    if cells:
        headings, rows = cells
        shown = [[cell[:30] for cell in row[:_WIDEST]] for row in (headings, *rows)]
        grids.append(Grid(say("The first rows, as the file has them"), shown[0], shown[1:]))
    title = say("The reading of {name}", name=name)
    return Summary(title, findings, grids, list, [], found.warnings, {}, reading=found.reading)


def reading_grids(reading: Reading) -> list[Grid]:
    unused = (
        say("Not used: {names}.", names=quote_all(reading.unused, 40)) if reading.unused else ""
    )
    headings = [say("Read as"), say("Heading"), say("Unit")]
    grids = [Grid(say("Columns"), headings, reading.shown_columns(), unused, prose=True)]
    if reading.left_out:
        rows = [
            [say(LEFT_OUT[reason].tally, count=len(rows)), str(name_rows(rows, 20))]
            for reason, rows in reading.left_out.items()
        ]
        grids.append(Grid(say("Left out"), [say("Why"), say("Where")], rows, prose=True))
    if first := reading.shown_rows():
        cells = [list(row.values()) for row in first]
        units = say("Catch is in kg, length in cm, weight in g, and level in m.")
        grids.append(Grid(say("The first rows, as understood"), list(first[0]), cells, units))
    return grids
