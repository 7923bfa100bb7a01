"""Depletion tables and interview forms as they are saved."""

import pytest

from abm.errors import InputError
from abm.readers import read_depletion, read_interviews

FORM = "fisher,catch_rate_now,catch_rate_last_year,unfished_low,unfished_high,recovery_years\n"


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "table.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        return tmp_path / "table.csv"

    return save


@pytest.mark.parametrize(
    "text",
    [
        "catch,effort|90,2|60,2|40,3|30,2",
        "catch,effort|90,2|60,2|40,3|30,2|220,9",
        "pass,catch (n),effort|4,30,2|3,40,3|2,60,2|1,90,2",
        "ano,mês,captura,esforço|2019,2,30,2|2019,1,40,3|2018,12,60,2|2018,11,90,2",
        "year,catch,effort|2018,90,2|2018,60,2|2019,40,3|2019,30,2",
        "day,catch,effort|30,90,2|31,60,2|1,40,3|2,30,2",
        "day,catch,effort|1,90,2|2,60,2|3,40,3|4,30,2|Mean,55,2.25",
        "dia;peixes;redes|seg;90;2|ter;60;2|qua;40;3|qui;30;2|Total;220;9",
        "data;captura (t);esforço|04/03/2020;0,03;2|01/03/2020;0,09;2|02/03/2020;0,06;2|"
        "03/03/2020;0,04;3",
        "date,catch,effort|2020-03-01,50,1|2020-03-01,40,1|2020-03-02,60,2|2020-03-03,40,3|"
        "2020-03-04,30,2",
    ],
)
def test_periods_come_in_order_of_time(saved, text):
    table = read_depletion(saved(text)).table
    assert table.to_dict("list") == {"catch": [90, 60, 40, 30], "effort": [2, 2, 3, 2]}


def test_a_species_is_one_however_it_is_spelt(saved):
    text = "espécie,captura,esforço|Curimatã,9,1|curimata,6,1|CURIMATÃ ,4,1"
    assert set(read_depletion(saved(text)).table["species"]) == {"Curimatã"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("catch,effort|9,1|6,1", "2 periods"),
        ("catch,effort", "0 periods"),
        ("day,catch,effort", "0 periods"),
        ("catch,effort|9,1|6,|4,1", "row 3: the effort is blank"),
        ("catch,effort|9,1|6,0|4,1", "row 3: there is a catch but no effort"),
        ("catch,effort|9,1|-6,1|4,1", "row 3.*negative"),
        ("catch,effort|9,1|six,1|4,1", "row 3.*not a number"),
        ("catch,effort|9,1|#DIV/0!,1|4,1|3,1", "row 3.*not a number"),
        ("day,catch|1,9|2,6|3,4", "--effort"),
        ("species,catch,effort|pacu,9,1|,6,1|,4,1", "row 3: the species is blank"),
        ("date,catch,effort|01/02/2020,9,1|02/01/2020,6,1|03/03/2020,4,1", "--date-order"),
    ],
)
def test_bad_depletion_tables(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_depletion(saved(text))


@pytest.mark.parametrize(
    "text",
    [
        FORM + "Max,12.5,14,30,40,3|Ana,8,,20,25,1.5|Mean,10.25,14,25,32.5,2.25",
        "Pescador;Captura atual (g/dia);Captura ano passado (kg/dia);Sem pesca mín.;"
        "Sem pesca máx.;Tempo de recuperação (meses)|"
        "Max;12500;14,0;30;40;36|Ana;8000;não sei;20;25;18",
    ],
)
def test_forms(saved, text):
    table = read_interviews(saved(text)).table.fillna(-1)
    assert list(table) == FORM.strip().split(",")
    assert table.to_numpy().tolist() == [["Max", 12.5, 14, 30, 40, 3], ["Ana", 8, -1, 20, 25, 1.5]]


def test_names_in_another_code_page_are_pointed_out(tmp_path):
    path = tmp_path / "form.csv"
    path.write_bytes(f"{FORM}Лена,8,9,20,25,4".encode("cp1251"))
    assert "--encoding" in read_interviews(path).warnings[0]
    assert read_interviews(path, encoding="cp1251").table["fisher"][0] == "Лена"


def test_a_heading_of_ones_own(saved):
    path = saved(FORM.replace("recovery_years", "Q7") + "Ana,8,9,20,25,4")
    with pytest.raises(InputError, match="--column recovery_years=HEADING"):
        read_interviews(path)
    assert read_interviews(path, columns={"recovery_years": "Q7"}).table["recovery_years"][0] == 4
