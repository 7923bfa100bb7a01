"""Gauge records as they are saved, on synthetic levels."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest

from abm.errors import InputError
from abm.readers import read_gauge

DAYS = pd.date_range("2020-01-01", periods=400)
METRES = pd.Series((20 + 5 * np.sin(np.arange(400) / 58)).round(2), DAYS)


def write(tmp_path, content, name="gauge.csv"):
    path = tmp_path / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def table(levels=METRES, header="date,level", line="{0:%Y-%m-%d},{1}"):
    return "\n".join([header, *(line.format(*row) for row in levels.items())])


def export(rows, kind="Cota", end="\n"):
    """Each row is (consistency, date, daily mean or not, the days' levels)."""
    days = [f"{kind}{day:02}" for day in range(1, 32)]
    lines = [
        "Sistema de Informações Hidrológicas",
        "NivelConsistencia: 1 = Bruto, 2 = Consistido",
        "",
        ";".join(["EstacaoCodigo;NivelConsistencia;Data;Hora;MediaDiaria", *days]),
    ]
    for consistency, month, mean, levels in rows:
        cells = [*levels, *[""] * (31 - len(levels))]
        lines.append(";".join(map(str, [123, consistency, month, "", mean, *cells])))
    return end.join([*lines, ""]).encode("latin-1")


ROWS = [
    (1, "01/03/2021", 0, [900, 900]),
    (1, "01/03/2021", 1, [12, 11, 9]),
    (2, "01/03/2021", 1, [10, "", 8]),
    (2, "01/02/2021", 1, [-5, 0, 4]),
]
EXPECTED = {"02-01": -0.05, "02-02": 0, "02-03": 0.04, "03-01": 0.1, "03-02": 0.11, "03-03": 0.08}


def by_day(path):
    return {f"{day:%m-%d}": level for day, level in read_gauge(path).levels.items()}


@pytest.mark.parametrize("end", ["\n", ";\r\n"])
def test_hidroweb_takes_checked_daily_means(tmp_path, end):
    assert by_day(write(tmp_path, export(ROWS, end=end))) == EXPECTED


def test_hidroweb_saved_again_month_first(tmp_path):
    content = export(ROWS).replace(b"01/03/", b"3/1/").replace(b"01/02/", b"2/1/")
    assert by_day(write(tmp_path, content)) == EXPECTED


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


@pytest.mark.parametrize("nested", [False, True])
def test_the_levels_are_found_in_hidrowebs_zip(tmp_path, nested):
    members = {
        "123_Vazoes.csv": export(ROWS, kind="Vazao"),
        "123_ResumoDescarga.csv": b"EstacaoCodigo;Data;Cota;Vazao\n123;15/03/2021;250;31\n",
        "123_Cotas.csv": export(ROWS),
    }
    if nested:
        members = {f"{name}.zip": zipped({name: member}) for name, member in members.items()}
    assert by_day(write(tmp_path, zipped(members), "station.zip")) == EXPECTED


@pytest.mark.parametrize(
    "content",
    [
        table(),
        table(METRES[::-1]),
        table(METRES, "Data;Nível (m)", "{0:%d/%m/%Y};{1}").replace(".", ","),
        table(METRES * 100, "dia,cota", "{0:%m/%d/%Y},{1:.0f}"),
        table(METRES * 1000, "fecha,altura (mm)", "{0:%Y-%m-%d %H:%M},{1:.0f}"),
        table(METRES / 0.3048, "date,gage height (feet)"),
        table(METRES, "ano,mês,dia,cota", "{0.year},{0.month},{0.day},{1}"),
    ],
    ids=["plain", "newest first", "Brazilian", "bare cm", "mm", "feet", "three columns"],
)
def test_plain_tables(tmp_path, content):
    levels = read_gauge(write(tmp_path, content)).levels
    assert list(levels.index) == list(DAYS)
    assert levels.to_numpy() == pytest.approx(METRES.to_numpy())


@pytest.mark.parametrize("value", [0, -999, 9999, 245.3, 2.45])
def test_impossible_values_are_removed_and_named(tmp_path, value):
    levels = METRES.copy()
    levels["2020-03-10"] = value
    gauge = read_gauge(write(tmp_path, table(levels)))
    assert gauge.levels.to_dict() == METRES.drop("2020-03-10").to_dict()
    assert "2020-03-10" in " ".join(gauge.warnings)


def test_a_table_of_months(tmp_path):
    path = write(tmp_path, "ano;mês;cota (m)\n2020;dez;19,5\n2021;jan;21,25\n")
    assert by_day(path) == {"12-01": 19.5, "01-01": 21.25}


def test_a_river_that_falls_to_zero_keeps_its_zeros(tmp_path):
    levels = (METRES - 17).clip(lower=0).round(2)
    assert read_gauge(write(tmp_path, table(levels))).levels.to_dict() == levels.to_dict()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("date,level\n01/02/2020,1.5\n02/02/2020,1.6\n", "--date-order"),
        ("date,level\n2020-02-01,15\n2020-02-02,16\n", "--unit m or --unit cm"),
        ("date,level\n2020-02-01,1.5\n,1.6\n", "row 3: the level has no date"),
        ("date,level\n2020-02-01,1.5\n2020-02-02,1.5\n2200-02-03,1.6\n", "row 4: the year 2200"),
        ("date,level\n2020-02-01,0\n2020-02-02,0\n", "code for a gap"),
        ("date,level\n", "no levels"),
        (export([]), "no levels"),
        ("date,flow\n2020-02-01,1.5\n", "--level"),
        ("station,date,level\nA,2020-02-01,1.5\nB,2020-02-01,9.5\n", "several stations"),
        (table(METRES * 100, "date,level (m)"), "no river does"),
    ],
    ids=lambda value: value[-25:],
)
def test_what_cannot_be_read_is_refused(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read_gauge(write(tmp_path, content))
