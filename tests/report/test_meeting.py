"""A report that is taken to a meeting: its workbook, on paper and on a phone."""

import io
import re
import zipfile
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

import abm
from abm.batch.advising.menu import KINDS
from abm.report.answer import summary_in
from abm.report.folder import render_page

HOSTILE = '=HYPERLINK("x") <b>1</b>'
PER_MM = 96 / 25.4  # pixels


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("meeting")
    (folder / "own.toml").write_text(f"name = '{HOSTILE}'\n[licences]\ncount = 9\n")
    policies = ["current", "defeso", "total-quota", "individual-quota", str(folder / "own.toml")]
    comparison = abm.compare("araguari", policies, years=6, replicates=6)
    with abm.language("pt"):
        comparison.report(folder / "out")
    return folder / "out"


def test_the_workbook_holds_the_pages_tables_and_text_stays_text(folder):
    content = (folder / "tables.xlsx").read_bytes()
    with zipfile.ZipFile(io.BytesIO(content)) as parts:
        assert not any(re.search(rb"<f[ >]", parts.read(name)) for name in parts.namelist())
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert sum(name[0].isdigit() for name in book.sheet_names) == page.count("<table")
    assert any(row[0].startswith(HOSTILE) for row in sheets[0])
    assert "<b>1" not in page
    # The risk is a number there, and a percentage on the page.
    risks = [row[-1] for row in sheets[0] if isinstance(row[-1], float)]
    first = page[page.index("<tbody>") : page.index("</tbody>")]
    assert [f"{risk:.0%}" for risk in risks] == re.findall(r"<td>([^<]*)</td></tr>", first)
    assert len(risks) == 5


@pytest.mark.xdist_group("browser")
def test_the_decision_is_on_the_first_a4_page_and_a_phone_need_not_pan(folder, chromium):
    page = chromium.new_page(viewport={"width": round(180 * PER_MM), "height": 600})
    page.goto((folder / "report.html").as_uri())
    page.emulate_media(media="print")
    table = page.locator(".table").first.bounding_box()
    assert table["y"] + table["height"] < 267 * PER_MM
    overflows = "document.documentElement.scrollWidth > innerWidth"
    assert not page.evaluate(overflows)
    page.emulate_media(media="screen")
    page.set_viewport_size({"width": 360, "height": 700})
    assert not page.evaluate(overflows)
    page.close()


@pytest.mark.xdist_group("browser")
@pytest.mark.parametrize("fishery", ["araguari", "format_2.toml", "format_3.toml"])
def test_the_advice_is_on_the_first_a4_page_in_each_language(fishery, chromium, request, tmp_path):
    path = request.config.rootpath / "tests/scenario" / fishery
    answer = abm.advise(path if path.is_file() else fishery, years=3, instruments="licences")
    page = chromium.new_page(viewport={"width": round(180 * PER_MM), "height": 600})
    page.emulate_media(media="print")
    for code in ("en", "pt", "es"):
        with abm.language(code):
            summary = summary_in(answer)
            # A whole search is slow, so its table is stood in for: a row for every instrument.
            best_of, *others = summary.grids
            rows = [best_of.rows[-1]] * (2 + len(KINDS))
            whole = replace(summary, grids=[replace(best_of, rows=rows), *others])
            page.set_content(
                render_page(replace(whole, charts=lambda s=summary: s.charts()[:1]))[0]
            )
        parts = page.locator(".advice, .table:first-of-type, .warnings")
        assert parts.count() == len(summary.advice) + 2
        bottoms = parts.evaluate_all("all => all.map(each => each.getBoundingClientRect().bottom)")
        assert max(bottoms) < 267 * PER_MM
    page.close()
