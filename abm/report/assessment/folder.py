"""An assessment as files: a self-contained page, its figures and its tables."""

import base64
import csv
import io
from importlib.resources import files
from pathlib import Path

import jinja2

from abm import __version__
from abm.report.assessment.summary import Chart, Summary
from abm.report.style import figure


def write_folder(summary: Summary, folder: Path) -> Path:
    """Write everything, and return the page's path."""
    charts = summary.charts()
    images = {chart.name: _png(chart) for chart in charts}
    source = files(__package__).joinpath("page.html.jinja").read_text(encoding="utf-8")
    html = jinja2.Template(source, autoescape=True, undefined=jinja2.StrictUndefined).render(
        summary=summary,
        charts=charts,
        images={name: base64.b64encode(image).decode() for name, image in images.items()},
        version=__version__,
    )
    folder.mkdir(parents=True, exist_ok=True)
    for name, image in images.items():
        (folder / f"{name}.png").write_bytes(image)
    # These hold numbers and our own labels only, so no cell can be a user's formula.
    for name, rows in summary.records.items():
        if rows:
            with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
                writer = csv.DictWriter(file, list(rows[0]))
                writer.writeheader()
                writer.writerows(rows)
    page = folder / "report.html"
    page.write_text(html, encoding="utf-8", errors="replace")
    return page


def _png(chart: Chart) -> bytes:
    image = io.BytesIO()
    with figure() as canvas:
        chart.draw(canvas)
        canvas.savefig(image, format="png")
    return image.getvalue()
