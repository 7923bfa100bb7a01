from datetime import date

import openpyxl
import pytest

from abm.errors import InputError
from abm.readers.lengths.read import read_lengths

EXPECTED = {("2012-01-15", 10.5): 2, ("2012-01-15", 11.5): 1, ("2012-02-15", 11.5): 3}
FISH = [("01", "10,5")] * 2 + [("01", "11,5")] + [("02", "11,5")] * 3


@pytest.fixture
def read(tmp_path):
    def read_text(text, **options):
        (tmp_path / "fish.csv").write_text(text, encoding="utf-8")
        return read_lengths(tmp_path / "fish.csv", **options)

    return read_text


def counted(samples):
    table = samples.table.query("count > 0")
    return table.groupby([table["date"].dt.strftime("%F"), "length"])["count"].sum().to_dict()


@pytest.mark.parametrize(
    "text",
    [
        "date,length,count\n2012-01-15,10.5,2\n2012-01-15,11.5,1\n2012-02-15,11.5,3\n",
        "Data;Comprimento padrão (cm)\n" + "".join(f"15/{m}/2012;{cm}\n" for m, cm in FISH),
        "Ano;Mês;CT (mm);N\n2012;jan;105;2\n2012;jan;115;1\n2012;fev;115;3\nTotal;;;6\n",
        "Lengths 2012-01-15\n\nML,2012-01-15,2012-02-15,Total\n10.5,2,,2\n11.5,1,3,4\nSum,3,3,6\n",
        "Talla/Fecha;15/01/2012;15/02/2012\n10,5;2;0\n11,5;1;3\n",
        "Medidas em mm\nClasse;15/01/2012;15/02/2012\n100-110;2;-\n110-120;1;3\n",
        "length\t1/15/2012\t2/15/2012\n10 - 10.9\t2\t0\n11 - 11.9\t1\t3\n",
        "Lower limit (cm),2012-01-15,2012-02-15\n10,2,0\n11,1,3\n",
    ],
)
def test_every_layout_gives_the_same_fish(read, text):
    assert counted(read(text)) == EXPECTED


def test_a_wide_workbook_with_true_dates(tmp_path):
    book = openpyxl.Workbook()
    for row in (["ML", date(2012, 1, 15), date(2012, 2, 15)], [10.5, 2, None], [11.5, 1, 3]):
        book.active.append(row)
    book.save(tmp_path / "fish.xlsx")
    assert counted(read_lengths(tmp_path / "fish.xlsx")) == EXPECTED


def test_weights_are_in_grams_and_never_a_possible_sum(read):
    samples = read("length (cm),count,weight (kg)\n20,1,0.2\n21,3,0.75\n")
    assert samples.table["weight"].fillna(0).tolist() == [200, 0]
    assert "could be sums" in " ".join(samples.warnings)
    means = read("length (cm),count,mean weight (kg)\n20,1,0.2\n21,3,0.25\n")
    assert means.table["weight"].tolist() == [200, 250]


def test_one_species_is_picked(read):
    text = "espécie,length\nCurimatã,20\nJaraqui,15\ncurimata,22\n"
    assert read(text, only_species="Curimatã").table["length"].tolist() == [20, 22]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("species,length\nA,20\nB,15\n", "--only-species"),
        ("ML,01/02/2012,01/03/2012\n10,1,2\n11,2,3\n", "row 1.*--date-order"),
        ("ML,15/01/2012,31/02/2012\n10,1,2\n11,2,3\n", "31/02/2012"),
        ("ML,2012-01-15,2012-01-15\n10,1,2\n11,2,3\n", "Rename one"),
        ("ML,2012-01-15,2012-02-15\n10,1,2\n10,2,3\n", "row 3.*twice"),
        ("ML,Jan,Feb\n" + "".join(f"{cm},4,5\n" for cm in range(10, 20)), "--count"),
        ("date,length\n2012-01-15,20\n,21\n", "row 3.*blank"),
        ("length,count\n20,1\n21,-2\n", "row 3.*negative"),
        ("length\n23.5\n24.1\n235\n", "row 4.*twice the length"),
        ("length\n23,5\n24,1\n", "commas split"),
        ("length,count\n10-12,1\n12-14,2\n14-18,3\n", "row 4.*width"),
        ("length,count\n10-12,1\n12-14,2\n14+,3\n", "row 4.*both its limits"),
        ("length,count\n10,0\n", "no fish"),
    ],
)
def test_what_could_be_misread_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
