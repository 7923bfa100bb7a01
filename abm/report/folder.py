"""A summary as files: a self-contained page, its figures and its tables."""

import base64
import csv
import io
from importlib.resources import files
from pathlib import Path

import jinja2

from abm import __version__
from abm.report.style import figure
from abm.report.summary import Chart, Summary
from abm.text import inert


def _template(name: str) -> jinja2.Template:
    source = files(__package__).joinpath(f"{name}.html.jinja").read_text(encoding="utf-8")
    return jinja2.Template(source, autoescape=True, undefined=jinja2.StrictUndefined)


def render_brief(summary: Summary) -> str:
    """Its opening and first tables, as a part of some other page."""
    return _template("brief").render(summary=summary)


def render_page(summary: Summary) -> tuple[str, dict[str, bytes]]:
    """The page, and its figures by name."""
    charts = summary.charts()
    images = {chart.name: _png(chart) for chart in charts}
    html = _template("page").render(
        summary=summary,
        charts=charts,
        images={name: base64.b64encode(image).decode() for name, image in images.items()},
        version=__version__,
    )
    return html, images


def write_folder(summary: Summary, folder: Path) -> Path:
    """Write everything, and return the page's path."""
    html, images = render_page(summary)
    folder.mkdir(parents=True, exist_ok=True)
    for name, image in images.items():
        (folder / f"{name}.png").write_bytes(image)
    for name, rows in summary.records.items():
        if rows:
            with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
                writer = csv.writer(file)
                writer.writerow(map(inert, rows[0]))
                writer.writerows([inert(row.get(key)) for key in rows[0]] for row in rows)
    for name, text in (summary.files | {"report.html": html}).items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8", errors="replace")
    return folder / "report.html"


def _png(chart: Chart) -> bytes:
    image = io.BytesIO()
    with figure() as canvas:
        chart.draw(canvas)
        canvas.savefig(image, format="png")
    return image.getvalue()
