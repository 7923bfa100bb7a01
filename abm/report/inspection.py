"""The words and tables of `inspect`."""

from abm.readers import Reading
from abm.readers.cells.words import name_rows, quote_all
from abm.readers.inspection import Inspection
from abm.readers.reading import LEFT_OUT
from abm.report.summary import Grid, Summary

_KINDS = {
    "logbook": "This looks like a logbook of catch and effort. It is for: {commands}.",
    "depletion": "This looks like a depletion experiment. It is for: {commands}.",
    "lengths": "This looks like samples of fish lengths. It is for: {commands}.",
    "interviews": "This looks like interviews with fishers. It is for: {commands}.",
    "gauge": "This looks like a river gauge's record. It is for: {commands}.",
}
_COMMANDS = {
    "logbook": ["assess production", "assess dynamic", "assess state-space", "calibrate"],
    "depletion": ["assess depletion"],
    "lengths": ["assess lengths"],
    "interviews": ["assess interviews"],
    "gauge": ["river", "calibrate --river"],
}
_WIDEST = 8  # columns of cells to show


def commands(found: Inspection) -> list[str]:
    return _COMMANDS.get(found.kind or "", [])


def summarise(
    found: Inspection, name: str, cells: tuple[list[str], list[list[str]]] | None
) -> Summary:
    """`cells` are the file's own headings and first rows, to show if it could not be read."""
    findings = ["No command can read this table as it is."]
    if found.kind:
        listed = ", ".join(f"piracema {command}" for command in commands(found))
        findings = [_KINDS[found.kind].format(commands=listed)]
    grids = reading_grids(found.reading) if found.reading else []
    if cells:
        headings, rows = cells
        shown = [[cell[:30] for cell in row[:_WIDEST]] for row in (headings, *rows)]
        grids.append(Grid("The first rows, as the file has them", shown[0], shown[1:]))
    return Summary(
        f"The reading of {name}", findings, grids, list, [], found.warnings, {},
        reading=found.reading,
    )  # fmt: skip


def reading_grids(reading: Reading) -> list[Grid]:
    used = [[key, name, reading.units.get(key, "")] for key, name in reading.columns.items()]
    unused = f"Not used: {quote_all(reading.unused, 40)}." if reading.unused else ""
    grids = [Grid("Columns", ["Read as", "Heading", "Unit"], used, unused, prose=True)]
    if reading.left_out:
        rows = [
            [LEFT_OUT[reason].tally.format(count=f"{len(rows):,}"), name_rows(rows, 20)]
            for reason, rows in reading.left_out.items()
        ]
        grids.append(Grid("Left out", ["Why", "Where"], rows, prose=True))
    if first := reading.first_rows:
        cells = [list(row.values()) for row in first]
        units = "Catch is in kg, length in cm, weight in g, and level in m."
        grids.append(Grid("The first rows, as understood", list(first[0]), cells, units))
    return grids
