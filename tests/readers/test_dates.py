import numpy as np
import pytest

from abm.errors import InputError
from abm.readers.cells.column import Column
from abm.readers.cells.dates import read_dates


def dates(*cells, order=None):
    column = Column.of("log.csv", "Data", np.array(cells, dtype=object), np.arange(len(cells)) + 2)
    return [str(day) for day in read_dates(column, order)]


@pytest.mark.parametrize(
    "cell",
    [
        "2024-03-15",
        "2024/3/15",
        "15/03/2024",
        "3/15/2024",
        "15.03.2024 07:30",
        "2024-03-15T23:30:00-04:00",
        "20240315",
        "15 de março de 2024",
        "March 15, 2024",
        "15-mar-2024",
        45366,
        45366.5,
    ],
)
def test_a_date_with_one_meaning_is_read(cell):
    assert dates(cell) == ["2024-03-15"]


@pytest.mark.parametrize(
    ("cell", "day"),
    [
        ("15 de novembro de 2020", "2020-11-15"),
        ("1 dic 2019", "2019-12-01"),
        ("set/2020", "2020-09-01"),
        ("1º de fev. de 2020", "2020-02-01"),
        ("martes, 3 de noviembre del 2020", "2020-11-03"),
        ("15 de enero de 2.020", "2020-01-15"),
        ("15 de outubro de 2020 às 14h30", "2020-10-15"),
        ("terça-feira, 17/11/2020", "2020-11-17"),
        ("mar. 17/11/2020", "2020-11-17"),
    ],
)
def test_portuguese_and_spanish_dates_are_read(cell, day):
    assert dates(cell) == [day]


def test_the_other_rows_settle_the_order():
    assert dates("01/02/2024", "13/02/2024")[0] == "2024-02-01"
    assert dates("01/02/2024", "02/13/2024")[0] == "2024-01-02"


def test_an_open_order_is_asked_for():
    with pytest.raises(InputError, match=r"row 2.*2024-01-02 or 2024-02-01.*--date-order"):
        dates("01/02/2024", "03/04/2024")
    assert dates("01/02/2024", order="dmy") == ["2024-02-01"]


@pytest.mark.parametrize("cell", ["31/02/2024", "02/13/2024", "15/03", "soon"])
def test_a_date_that_does_not_fit_is_refused(cell):
    with pytest.raises(InputError, match=r"row 4.*is not a date"):
        dates("13/02/2024", "14/02/2024", cell)
