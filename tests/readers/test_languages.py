import pandas as pd
import pytest

from abm.errors import InputError
from abm.languages import language
from abm.readers import read_lengths, read_logbook
from abm.readers.logbook.companions import read_seizures
from abm.readers.logbook.read import read_in_detail
from abm.readers.table.field import Hints

LOGBOOK = "year,catch,effort\n2020,1200.5,10\n2021,900,12\n2022,800,14\n"


@pytest.mark.parametrize(
    ("code", "told"),
    [
        ("pt", "linha 3, coluna 'catch': 'x' não é um número"),
        ("es", "fila 3, columna 'catch': 'x' no es un número"),
    ],
)
def test_an_error_is_translated_but_for_the_users_own_words(saved, code, told):
    with language(code), pytest.raises(InputError, match=told):
        read_logbook(saved(LOGBOOK.replace("900", "x")))


def test_a_reading_is_shown_in_the_language_and_kept_in_english(saved):
    english = read_logbook(saved(LOGBOOK)).reading
    with language("pt"):
        reading = read_logbook(saved(LOGBOOK)).reading
        assert reading.to_dict() == english.to_dict()
        assert "captura = 'catch'" in reading.lines()[1]
        assert reading.shown_rows()[0]["captura"] == "1200,5"


@pytest.mark.parametrize("code", ["en", "pt", "es"])
def test_the_part_year_warnings_are_known_in_any_language(saved, code):
    trips = pd.DataFrame({"date": pd.date_range("2019-01-05", "2023-02-20", freq="W"), "catch": 40})
    with language(code):
        logbook, detail = read_in_detail(saved(trips))
    (warning,) = map(str, detail.part_years)
    assert warning.startswith("2023")
    assert warning in logbook.warnings


@pytest.mark.parametrize(
    "header", ["ano,apreendido (kg),dias de patrulha", "año,decomisado (kg),días de patrulla"]
)
def test_the_headings_advised_for_seizures_are_understood(saved, header):
    seized, _ = read_seizures(saved(f"{header}\n2020,50,10\n2021,70,12\n"), Hints())
    assert seized.loc[2021].tolist() == [70, 12]


@pytest.mark.parametrize("heading", ["peso médio", "peso medio"])
def test_the_heading_advised_for_mean_weights_is_understood(saved, heading):
    samples = read_lengths(saved(f"talla,conteo,{heading}\n20,4,100\n22,7,130\n24,3,170\n"))
    assert samples.table["weight"].tolist() == [100, 130, 170]
