"""Synthetic lengths and levels, laid out as people lay them out."""

import gzip

import numpy as np
import pandas as pd
import pytest

from abm.assessment import lengths
from abm.errors import InputError
from abm.readers import read_gauge, read_lengths

RNG = np.random.default_rng(1)
CM = (15 + RNG.gamma(4, 4, 300)).round(1)
CLASSES = pd.DataFrame({"length (cm)": range(22, 58, 4), "n": [8, 30, 90, 74, 59, 45, 32, 20, 10]})
DAYS = pd.date_range("2019-01-01", "2020-12-31")
METRES = (20 + 5 * np.sin(np.arange(len(DAYS)) / 58)).round(2)
RIVER = pd.DataFrame({"date": DAYS, "level (m)": METRES})
PARTS = RIVER.assign(Ano=DAYS.year, Mes=DAYS.month, Dia=DAYS.day)


@pytest.mark.parametrize(
    "columns",
    [
        {"No.": np.arange(300) + 1, "Length (cm)": CM},
        {"N": RNG.permutation(300) + 1001, "Length (cm)": CM},
        {"Nº": np.arange(300) % 25 + 1, "Comprimento": CM},
        {"Latitud": 8.8, "Longitud": RNG.uniform(73, 76, 300).round(1), "LT (cm)": CM},
        {"Longitud": -RNG.uniform(73, 76, 300).round(1), "Talla": CM},
        {"Longitud": CM},
        {"Longitud (W)": -RNG.uniform(73, 76, 300).round(1), "LT": CM},
        {"Lat": 3.1, "Long": 60.2, "TL": CM},
        {"Long. total (cm)": CM},
        {"No.": np.repeat([3, 7, 12], 100), "Length": CM},
        {"Length": np.r_[CM[:100] * 10, CM[100:]], "Unit": ["mm"] * 100 + ["cm"] * 200},
        {"Length": CM, "Sex": "M"},
        {"Length": CM, "Stage": np.where(CM > 30, "mature", "young")},
    ],
    ids=lambda columns: ", ".join(columns),
)
def test_only_lengths_are_read_as_lengths_and_only_counts_as_counts(saved, columns):
    table = read_lengths(saved(pd.DataFrame(columns))).table
    assert table["length"].tolist() == pytest.approx(CM.tolist())
    assert table["count"].sum() == 300


@pytest.mark.parametrize(
    "rows",
    [
        pd.DataFrame({"Length": CLASSES["length (cm)"], 2018: CLASSES["n"] - 3, 2019: 3}),
        "Date," + CLASSES.set_index("length (cm)").T.to_csv()[1:].replace("\nn", "\n2020-03-15"),
        pd.concat(
            CLASSES.assign(sex=sex, n=n)
            for sex, n in (("F", CLASSES["n"] - 3), ("M", 3), ("both", CLASSES["n"]))
        ),
        "Length,Frequency,\n,Male,Female\n"
        + CLASSES.eval("n = n - 3\nf = 3").to_csv(index=False)[16:],
        CLASSES.assign(share=CLASSES["n"] / 3.68).set_axis(
            ["Classe", "Frequência absoluta", "Frequência relativa (%)"], axis=1
        ),
    ],
    ids=[
        "years across",
        "lengths across",
        "a total by sex",
        "a heading over both",
        "counts beside shares",
    ],
)
def test_classes_give_their_own_counts(saved, rows):
    table = read_lengths(saved(rows)).table
    assert table.groupby("length")["count"].sum().tolist() == CLASSES["n"].tolist()


@pytest.mark.parametrize(
    ("heading", "names", "by_class"),
    [
        ("Stock", ["A", "B"], False),
        ("Lago", ["Grande", "Preto"], False),
        ("Nome", ["Prochilodus nigricans", "Triportheus angulatus"], False),
        ("Grupo", ["A", "B"], True),
        ("Nome comum", ["Tambaqui", "Pacu"], False),
        ("Spp", ["LMB", "BLG"], False),
    ],
)
def test_two_stocks_lengths_are_not_pooled(saved, heading, names, by_class):
    first = CLASSES if by_class else pd.DataFrame({"length (cm)": CM})
    second = first.assign(**{"length (cm)": first["length (cm)"] - 12})
    path = saved(
        pd.concat([first.assign(**{heading: names[0]}), second.assign(**{heading: names[1]})])
    )
    with pytest.raises(InputError, match="--only"):
        read_lengths(path)
    chosen = read_lengths(path, only={heading: names[0]}).table
    assert chosen["length"].tolist() == first["length (cm)"].tolist()


def test_the_numbers_of_a_few_chosen_fish_are_not_counts(saved):
    chosen = pd.DataFrame({"Número": np.arange(300) + 1, "Talla": CM})[::7]
    assert read_lengths(saved(chosen)).table["count"].sum() == len(chosen)


def test_every_slip_of_a_ladder_is_named(saved):
    top = CM.max()
    with pytest.raises(InputError, match="rows 302, 303, 304, 305,"):
        read_lengths(saved(pd.DataFrame({"length": [*CM, *(top * 1.6 ** np.arange(1, 5))]})))


def test_weights_are_found_by_their_words_and_two_lengths_are_a_question(saved):
    path = saved(pd.DataFrame({"tl_cm": CM, "sl_cm": 0.8 * CM, "wt_g": CM**3 / 100}))
    with pytest.raises(InputError, match="'tl_cm' and 'sl_cm'"):
        read_lengths(path)
    assert read_lengths(path, length="tl_cm").table["weight"].tolist() == pytest.approx(CM**3 / 100)


@pytest.mark.parametrize(("z", "last"), [(0.9, 45), (0.6, 49), (1.5, 37)])
def test_a_last_class_that_holds_all_larger_fish_is_left_off_the_catch_curve(z, last):
    edges = np.arange(20, last + 2, 2.0)
    alive = 50_000 * (1 - edges / 60) ** (z / 0.3)
    table = pd.DataFrame({"length": edges[:-1] + 1, "count": -np.diff(alive).round()})
    assert not any("last class" in w for w in lengths(table, linf=60, k=0.3).warnings)
    table.loc[len(table) - 1, "count"] = alive[-2].round()
    result = lengths(table, linf=60, k=0.3)
    assert result.mortality.z == pytest.approx(z, rel=0.02)
    assert any(f"last class, at {last} cm" in warning for warning in result.warnings)


FEET = (METRES / 0.3048).round(6)
GAUGES = {
    "a column of units": RIVER[["date"]].assign(Level=FEET, Unit="ft"),
    "units that change": RIVER[["date"]].assign(
        Level=np.where(DAYS.year == 2019, METRES * 100, METRES).round(2),
        Unidade=np.where(DAYS.year == 2019, "cm", "m"),
    ),
    "stamps in UTC": pd.DataFrame(
        {
            "Timestamp (UTC+07:00)": (DAYS - pd.Timedelta(hours=7)).strftime("%Y-%m-%dT%H:%MZ"),
            "Level (m)": METRES,
        }
    ),
    "stamps in the heading's zone": RIVER.set_axis(["Data (GMT-4)", "Cota (m)"], axis=1),
    "days across": PARTS.pivot(index=["Ano", "Mes"], columns="Dia", values="level (m)").to_csv(),
    "months across": PARTS.pivot(index=["Ano", "Dia"], columns="Mes", values="level (m)").to_csv(),
    "a last row of means": PARTS.pivot(index=["Ano", "Dia"], columns="Mes", values="level (m)")
    .to_csv() + f"Promedio,{',21.5' * 12}\n",
    "years across": PARTS.pivot(index=["Mes", "Dia"], columns="Ano", values="level (m)").to_csv(),
    "an unknown heading of dates": RIVER.rename(columns={"date": "Dt"}),
    "twice a day": pd.concat(
        RIVER.assign(**{"Leitura das": when, "level (m)": (METRES + rise).round(2)})
        for when, rise in (("manhã", -0.02), ("tarde", 0.02))
    ),
    "comments and a legend": "# A date, a level and a stage, all invented\n" * 120
    + "#  11  00060  Discharge, cubic feet a second\n#  11  00065  Gage height, feet (Mean)\n"
    + "agency\tdatetime\t11_00060\t11_00065\t11_00065_cd\n5s\t20d\t14n\t14n\t10s\n"
    + RIVER[["date"]].assign(q=5000, h=FEET, cd="A").set_axis(["X"] * len(DAYS)).to_csv(
        sep="\t", header=False
    ),
    "JSON": f'{{"items": {RIVER.astype({"date": str}).to_json(orient="records")}}}',
    "a web page": RIVER.rename(columns={"date": "Data/Hora"}).to_html(index=False),
}  # fmt: skip


@pytest.mark.parametrize("layout", GAUGES)
def test_every_layout_gives_the_rivers_own_levels(saved, layout):
    levels = read_gauge(saved(GAUGES[layout], "gauge.xls")).levels
    assert levels.index.tolist() == DAYS.tolist()
    assert levels.tolist() == pytest.approx(METRES.tolist(), abs=1e-5)


def test_a_yearbooks_page_takes_its_year_from_the_title(saved):
    page = PARTS[:365].pivot(index="Dia", columns="Mes", values="level (m)")
    page.columns = [
        "Jan",
        "Fev",
        "Março",
        "Abr",
        "Maio",
        "Jun",
        "Jul",
        "Ago",
        "Set",
        "Out",
        "Nov",
        "Dez",
    ]
    text = f"Cotas (m) de 2019\n{page.to_csv()}Média{',21.5' * 12}\n"
    assert read_gauge(saved(text)).levels.tolist() == METRES[:365].tolist()


@pytest.mark.parametrize("names", [["Alto", "Baixo"], [14990000, 13150003], None])
def test_two_stations_are_told_by_their_repeated_dates(saved, names):
    both = pd.concat([RIVER, RIVER.assign(**{"level (m)": METRES - 6})])
    if names is None:
        with pytest.raises(InputError, match="several stations"):
            read_gauge(saved(both))
        return
    path = saved(both.assign(Ref=np.repeat(names, len(DAYS))))
    with pytest.raises(InputError, match=f"--only Ref={names[0]}"):
        read_gauge(path)
    assert read_gauge(path, only={"Ref": str(names[0])}).levels.tolist() == METRES.tolist()


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("Cota_Adotada_Status", 0, 2),
        ("Qualidade", "ok", "Suspeito"),
        ("Flag", "", "E"),
        ("QC", 1, 3),
    ],
)
def test_flagged_levels_are_left_out_and_counted(saved, heading, good, bad):
    rows = pd.DataFrame({"Data": DAYS, "Cota_Adotada": METRES, heading: good})
    rows.loc[90, ["Cota_Adotada", heading]] = METRES[90] + 7, bad
    gauge = read_gauge(saved(rows))
    assert gauge.levels.max() == METRES.max()
    assert gauge.reading.left_out == {"flagged": [92]}


def test_a_file_of_another_kind_is_named(tmp_path):
    (tmp_path / "data.rda").write_bytes(gzip.compress(b"RDX3\nX\n"))
    with pytest.raises(InputError, match=r"R data file.*write\.csv"):
        read_gauge(tmp_path / "data.rda")
