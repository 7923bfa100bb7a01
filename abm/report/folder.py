"""A summary as files: a self-contained page, its figures and its tables."""

import base64
import csv
import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from importlib.resources import files
from pathlib import Path

import jinja2
from markupsafe import Markup

from abm.paths import is_listed, whole_folder
from abm.report.style import figure
from abm.report.summary import Chart, Summary, records_of
from abm.report.workbook import workbook
from abm.text import inert
from abm.translation import current, say
from abm.version import __version__

PAGE, WORKBOOK = "report.html", "tables.xlsx"


def _template(name: str, summary: Summary) -> jinja2.Template:
    pages = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    pages.filters["marked"] = partial(_marked, names=summary.names)
    source = files(__package__).joinpath(f"{name}.html.jinja").read_text(encoding="utf-8")
    return pages.from_string(source, {"summary": summary, "say": say, "language": current()})


def _marked(text: str, names: Sequence[str]) -> Markup:
    """Headings in quotes, commands in backticks and the user's own names, as code."""
    marks = sorted((name for name in names if len(name) > 3 or name == text), key=len, reverse=True)
    choices = "|".join([r"'[^'\n]{1,80}'", r"`[^`\n]+`", *map(re.escape, filter(None, marks))])
    parts = re.split(rf"(?<![\w.-])({choices})(?![\w-])", text)
    code = Markup('<code translate="no">{}</code>')
    return Markup().join(
        code.format(part[1:-1] if part[0] == part[-1] == "`" else part) if place % 2 else part
        for place, part in enumerate(parts)
    )


def render_brief(summary: Summary) -> str:
    """Its opening and first tables, as a part of some other page."""
    return _template("brief", summary).render()


def render_page(summary: Summary) -> tuple[str, dict[str, bytes]]:
    """The page, and the files that it holds, by name: its figures and its workbook."""
    charts = summary.charts()
    held = {f"{chart.name}.png": _png(chart) for chart in charts} | {WORKBOOK: workbook(summary)}
    html = _template("page", summary).render(
        charts=charts,
        held={name: base64.b64encode(content).decode() for name, content in held.items()},
        workbook=WORKBOOK,
        version=__version__,
    )
    return html, held


def write_folder(summary: Summary, folder: Path, adding: bool = False) -> Path:
    """Write everything in place of the folder's earlier run, or `adding` to it. Gives the page."""
    html, held = render_page(summary)
    with whole_folder(folder, PAGE, adding=adding, ours=_unlisted(folder)) as draft:
        for name, content in held.items():
            (draft / name).write_bytes(content)
        for name, rows in records_of(summary).items():
            if rows:
                with (draft / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
                    writer = csv.writer(file)
                    writer.writerow(map(inert, rows[0]))
                    writer.writerows([inert(row.get(key)) for key in rows[0]] for row in rows)
        for name, text in (summary.files | {PAGE: html}).items():
            (draft / name).parent.mkdir(exist_ok=True)
            (draft / name).write_text(text, encoding="utf-8", errors="replace")
    return folder / PAGE


def _unlisted(folder: Path) -> Iterator[str]:
    """The files of an earlier release's run. Its page holds the figures and the workbook, and
    that has a sheet for each CSV file."""
    if is_listed(folder):
        return
    if (folder / "manifest.json").is_file():
        from abm.batch.storing.results import finished_files

        yield from finished_files(folder)
    with suppress(OSError, KeyError, zipfile.BadZipFile):
        page = (folder / PAGE).read_bytes()
        if not re.search(rb"Piracema \d", page):
            return
        for path in (*folder.glob("*.png"), *folder.glob(WORKBOOK)):
            if b"base64," + base64.b64encode(path.read_bytes()) + b'"' in page:
                yield path.name
        for held in re.findall(rb'base64,(UEsD[^"]*)', page):
            with zipfile.ZipFile(io.BytesIO(base64.b64decode(held))) as book:
                sheets = re.findall(r'<sheet name="(\w+)"', book.read("xl/workbook.xml").decode())
            yield from (f"{sheet}.csv" for sheet in sheets)
            if {"scores", "results", "indices", "front"} & {*sheets}:  # it was of simulations
                yield "scenario.toml"
                yield from (path.name for path in folder.glob("scenario-[0-9]*-*.toml"))
        for path in folder.glob("policies/*.toml"):
            if b'description = "From the search ' in path.read_bytes():
                yield f"policies/{path.name}"
        yield PAGE


def _png(chart: Chart) -> bytes:
    image = io.BytesIO()
    with figure() as canvas:
        chart.draw(canvas)
        canvas.savefig(image, format="png")
    return image.getvalue()
