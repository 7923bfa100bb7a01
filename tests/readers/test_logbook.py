"""Synthetic logbooks, in the forms that people save them."""

import contextlib
import zipfile
from datetime import datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from abm.errors import InputError
from abm.readers import read_logbook

EXPECTED = [[2001, 1234.5, 72], [2002, 980, 451], [2003, 15090, 1320]]
PLAIN = "year,catch (kg),effort\n2001,1234.5,72\n2002,980,451\n2003,15090,1320\n"
BRAZILIAN = "Ano;Captura (kg);Esforço\n2001;1.234,5;72\n2002;980;451\n2003;15.090;1.320\n"


@pytest.fixture
def read(tmp_path):
    def read(text, saved_as="utf-8", **options):
        path = tmp_path / "log.csv"
        path.write_bytes(text.encode(saved_as))
        return read_logbook(path, **options)

    return read


def rows(logbook):
    return logbook.table.round(6).to_numpy().tolist()


def save_workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append(line)
    book.save(path)
    return path


FORMS = {
    "plain": PLAIN,
    "brazilian": BRAZILIAN,
    "tabs": BRAZILIAN.replace(";", "\t"),
    "spaces": PLAIN.replace(" (kg)", "").replace(",", "  "),
    "declared separator": "sep=;\n" + BRAZILIAN,
    "senseless declaration": "sep=²\n" + PLAIN,
    "trailing separators": BRAZILIAN.replace("\n", ";;\n"),
    "blank rows": "\n\n" + BRAZILIAN.replace("\n", "\n;;\n\n"),
    "title naming the fields": "Ano, captura e esforço\nColônia Z-1;;\n\n" + BRAZILIAN,
    "title with the header's words": "Year, catch, effort\n" + PLAIN,
    "long preamble": "Sistema de registro: versão 3, 2018\n" * 30 + BRAZILIAN,
    "totals": BRAZILIAN + "Total;17.304,5;1.843\nMédia;5.768,2;614,3\n",
    "unlabelled total": PLAIN + ",17304.5,1843\n",
    "footnotes": PLAIN
    + "\nSource: the colony, 2010\n* provisional\nCatch in kg, effort in trips\n",
    "repeated header": PLAIN.replace("2003", "year,catch (kg),effort\n2003"),
    "row of units": "Ano;Captura;Esforço\n;t;dias\n2001;1,2345;72\n2002;0,98;451\n2003;15,09;1320",
    "unit in the title": "Em toneladas\nAno;Captura;Dias\n2001;1,2345;72\n2002;0,98;451\n"
    "2003;15,09;1320",
    "a state is not a unit": "Rio Cuiabá (MT)\n" + PLAIN.replace(" (kg)", ""),
    "unit in the cells": "year,catch,trips\n2001,1.2345 t,72\n2002,0.98 t,451\n2003,15.09 t,1320",
    "spanish, unsorted": "Esfuerzo|Año|Desembarque (t)\n1320|2003|15.09\n72|2001|1.2345\n"
    "451|2002|.98",
    "quoted thousands": 'year,catch,effort\n2001,"1,234.5",72\n2002,980,451\n2003,"15,090","1,320"',
    "spaced thousands": BRAZILIAN.replace(".", "\u00a0"),
    "wrapped heading": PLAIN.replace("catch (kg)", '"Total catch\n(kg)"'),
    "seasons": PLAIN.replace("2001", "2001/02").replace("2002", "2002-2003"),
    "a rate beside the catch": "year,catch value (R$),catch_kg,effort\n2001,9,1234.5,72\n"
    "2002,9,980,451\n2003,9,15090,1320",
}


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_every_form_gives_the_same_table(read, text):
    assert rows(read(text)) == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "cp850"])
def test_every_encoding_gives_the_same_table(read, encoding):
    assert rows(read(BRAZILIAN, encoding)) == EXPECTED


@pytest.mark.parametrize(
    ("form", "note"),
    [("totals", "totals or averages: rows 5, 6"), ("row of units", "from t to kg")],
)
def test_changes_are_told(read, form, note):
    assert any(note in warning for warning in read(FORMS[form]).warnings)
    assert read(PLAIN).warnings == []


@pytest.mark.parametrize(
    ("heading", "kg"), [("catch (1000 t)", 1e6), ("Captura (kg/ano)", 1), ("catch_lb", 0.45359237)]
)
def test_units_of_weight(read, heading, kg):
    table = read(PLAIN.replace("catch (kg)", heading)).table
    assert table["catch"][1] == pytest.approx(980 * kg)


def test_three_decimals_or_thousands_is_asked_when_nothing_settles_it(read):
    text = "Ano;Captura (kg);Esforço\n2001;1.234;72\n2002;2.500;45\n2003;3.100;13\n"
    with pytest.raises(InputError, match=r"row 2.*1234 or 1.234.*--decimal"):
        read(text)
    assert read(text, decimal="comma").table["catch"][0] == 1234
    assert read(text, decimal="point").table["catch"][0] == 1.234
    assert read(text.replace(";72", ";72,5")).table["catch"][0] == 1234
    assert read(text.replace("2.500", "2.5")).table["catch"][0] == 1.234
    assert read(text.replace("2.500", "950")).table["catch"][0] == 1234


REFUSALS = {
    "two years": (PLAIN[: PLAIN.index("2003")], "2 years. Give at least 3"),
    "empty": ("\n", "holds no table"),
    "no header": (PLAIN[PLAIN.index("2001") :], "--year"),
    "no catch": (PLAIN.replace("catch", "fruit"), "'fruit \\(kg\\)'.*--catch"),
    "no effort": ("year,catch\n2001,1\n2002,2\n2003,3\n", "--effort"),
    "months are not trips": (
        "ano,mes,captura\n" + "".join(f"{y},{m},5\n" for y in (2001, 2002, 2003) for m in (1, 2)),
        "--effort",
    ),
    "negative": (PLAIN.replace("980", "-980"), "row 3.*negative"),
    "words": (PLAIN.replace("980", "about 980"), "row 3.*not a number"),
    "huge": (PLAIN.replace("980", "1e300"), "row 3.*out of range"),
    "two marks": (BRAZILIAN.replace("980", "980.5"), "decimal comma.*row 3"),
    "split number": (PLAIN.replace("1234.5", "1234,5"), "row 2.*more cells than headings"),
    "repeated year": (PLAIN + "2002,5,5\n", "rows 3, 5.*2002 repeats"),
    "mistyped year": (PLAIN.replace("2002", "202"), "row 3.*202"),
    "blank year": (PLAIN.replace("2002", ""), "row 3.*blank"),
    "two catches": (PLAIN.replace("effort", "Captura (t)"), "both.*--catch"),
    "not a weight": (PLAIN.replace("(kg)", "(numbers)"), "--catch-unit"),
    "a rate": (PLAIN.replace("(kg)", "(kg/day)"), "--catch-unit"),
    "open quote": (PLAIN.replace("980", '"980'), "row 3.*quotation"),
    "paired stray quotes": (
        'year,catch,effort,note\n2001,1,1,"a\n2002,2,2,b\n2003,3,3,"c\n2004,4,4,d\n2005,5,5,e\n',
        "row 2.*quotation",
    ),
    "second table": (PLAIN + "\nyear,catch (t),effort\n2004,1,1\n", "row 6.*second table"),
    "too many rows": (PLAIN + "\n" * 2_000_000, "limit"),
}


@pytest.mark.parametrize(("text", "message"), REFUSALS.values(), ids=REFUSALS)
def test_a_refusal_is_one_line_with_file_place_and_mend(read, text, message):
    with pytest.raises(InputError, match=f"log.csv.*{message}") as refusal:
        read(text)
    assert "\n" not in str(refusal.value)


def test_flags_name_any_column(read):
    text = "Título\nquando,quanto,canoas\n" + PLAIN.split("\n", 1)[1]
    assert rows(read(text, year="Quando", catch="quanto", effort="canoas")) == EXPECTED
    with pytest.raises(InputError, match=r"'boats'.*--effort.*'canoas'"):
        read(text, year="quando", catch="quanto", effort="boats")


def test_gaps_stay_gaps(read):
    logbook = read("year,catch,cpue\n2001,5,\n2002,6,n/a\n2003,7,1.5\n2004,,2\n")
    assert logbook.table["index"].isna().tolist() == [True, True, False]
    assert any("no catch: row 5" in warning for warning in logbook.warnings)


TRIPS = (
    "Data;Pescador;Peso (kg);Dias\n01/02/2001;Ana;10,5;2\n01/02/2001;Rui;20;3\n;Total;30,5;5\n"
    "03/04/2002;Ana;7;1\n05/06/2003;Rui;8;4\n07/08/2003;Ana;4;\n"
)


def test_trips_are_summed_to_years_whatever_the_order_of_day_and_month(read):
    # In 2003 the trip with no effort counts at the other's 2 kg a day.
    assert rows(read(TRIPS)) == [[2001, 30.5, 5], [2002, 7, 1], [2003, 12, 6]]


def test_with_no_effort_column_each_row_is_a_trip(read):
    logbook = read(TRIPS.replace("Dias", "Canoa"))
    assert logbook.table["effort"].tolist() == [2, 1, 2]
    assert logbook.effort_unit == "trips"


def test_two_digit_years_need_their_order(read):
    text = TRIPS.replace("/200", "/0")
    with pytest.raises(InputError, match="--date-order"):
        read(text)
    assert rows(read(text, date_order="dmy")) == rows(read(TRIPS))


def test_effort_repeated_for_each_species_counts_once(read):
    text = "ano,espécie,captura,esforço\n" + "".join(
        f"{year},{fish},10,{year - 2000}\n" for year in (2001, 2002, 2003) for fish in "ab"
    )
    assert rows(read(text)) == [[2001, 20, 1], [2002, 20, 2], [2003, 20, 3]]


def test_a_long_logbook_matches_a_direct_sum(read):
    rng = np.random.default_rng(1)
    days = pd.Timestamp("2000-01-01") + pd.to_timedelta(rng.integers(0, 3650, 50_000), "D")
    trips = pd.DataFrame({"date": days, "catch": rng.gamma(2, 40, len(days)).round(2), "days": 3})
    table = read(trips.to_csv(index=False, sep=";", decimal=",", date_format="%d/%m/%Y")).table
    sums = trips.groupby(days.year)[["catch", "days"]].sum()
    np.testing.assert_allclose(table[["catch", "effort"]], sums)


def test_a_workbook_with_a_cover_sheet_dates_and_numbers_as_text(tmp_path):
    lines = [[None, "Diário"], [], [None, "Data", "Captura (kg)", "Esforço"]]
    lines += [[None, datetime(year, 5, 1, 7), catch, effort] for year, catch, effort in EXPECTED]
    lines[3][2] = "1.234,5"
    path = save_workbook(tmp_path / "log.xlsx", capa=[["Leia-me"]], vazia=[], dados=lines)
    assert rows(read_logbook(path)) == EXPECTED


def test_a_workbook_of_several_tables_asks_for_the_sheet(tmp_path):
    lines = [["year", "catch", "effort"], *EXPECTED]
    path = save_workbook(tmp_path / "log.xlsx", upper=lines[:2], lower=lines)
    with pytest.raises(InputError, match=r"'upper', 'lower'.*--sheet"):
        read_logbook(path)
    assert rows(read_logbook(path, sheet="Lower")) == EXPECTED


def test_a_damaged_or_vast_workbook_is_refused(tmp_path):
    path = save_workbook(tmp_path / "log.xlsx", data=[["year", "catch", "effort"], *EXPECTED])
    (tmp_path / "cut.xlsx").write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="damaged"):
        read_logbook(tmp_path / "cut.xlsx")
    book = openpyxl.load_workbook(path)
    book["data"]["AZ900000"] = "stray"
    book.save(path)
    with pytest.raises(InputError, match="limit"):
        read_logbook(path)


def test_a_zipped_table(tmp_path):
    with zipfile.ZipFile(tmp_path / "log.zip", "w") as archive:
        archive.writestr("readme.txt", "Nothing here.")
        archive.writestr("log.csv", BRAZILIAN.encode("cp1252"))
    assert rows(read_logbook(tmp_path / "log.zip")) == EXPECTED


PIECES = [*',;\t\n" .-/0²\\e', "Total", "2002", "year", "1.234", "mar", "kg", "sep=", "01/02/03"]


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(
    st.sampled_from([PLAIN, BRAZILIAN, TRIPS]),
    st.lists(st.tuples(st.integers(0, 150), st.integers(0, 9), st.sampled_from(PIECES))),
)
def test_a_mangled_file_gives_a_clean_table_or_a_refusal(tmp_path_factory, text, edits):
    for at, length, piece in edits:
        text = text[:at] + piece + text[at + length :]
    path = tmp_path_factory.getbasetemp() / "mangled.csv"
    path.write_text(text, encoding="utf-8")
    with contextlib.suppress(InputError):
        table = read_logbook(path).table
        assert (table["year"].diff().dropna() > 0).all()
        assert (table["catch"] >= 0).all()
