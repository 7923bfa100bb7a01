"""It holds python-calamine to the bound in pyproject.toml."""

import openpyxl
import pytest

from abm.readers import read_logbook


@pytest.mark.parametrize("error", ["#SPILL!", "#CALC!", "#N/A"])
def test_an_error_in_an_unused_cell_leaves_a_workbook_readable(error, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["year", "catch", "effort", "note"])
    for year in range(2000, 2006):
        book.active.append([year, year - 1900, 2020 - year, error])
    book.active["D3"].data_type = "e"
    book.save(tmp_path / "t.xlsx")
    assert read_logbook(tmp_path / "t.xlsx").table["catch"].sum() == 615
