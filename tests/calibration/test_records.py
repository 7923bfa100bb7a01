"""What is taken from a logbook before any fit."""

import numpy as np
import pandas as pd
import pytest

from abm.calibration.fitted import recording
from abm.calibration.fitted.catch_rate import standardise
from abm.calibration.fitted.records import records_of
from abm.calibration.request import as_file
from abm.errors import InputError
from abm.readers.logbook.companions import read_coverage
from abm.readers.logbook.read import read_in_detail
from abm.readers.table.field import Hints
from abm.scenario.fitted import Rules

SEASON = 1 + 0.4 * np.cos(2 * np.pi * np.arange(12) / 12)


def trips(count=6000):
    """The stock halves in ten years, while better boats and better months take over."""
    rng = np.random.default_rng(0)
    year = rng.integers(10, size=count)
    boat = np.clip(2 * year + rng.integers(12, size=count), 0, 29)
    month = np.where(rng.random(count) < year / 20, 0, rng.integers(12, size=count))
    days = rng.integers(1, 8, size=count)
    rate = 0.5 ** (year / 9) * SEASON[month] * np.exp(boat / 40) * rng.gamma(8, 1 / 8, count)
    columns = {"year": 2000 + year, "month": month + 1, "fisher": boat, "effort": days}
    return pd.DataFrame(columns | {"catch": 10 * rate * days})


def records(table):
    with as_file(table) as path:
        return records_of(*read_in_detail(path, decimal="point"), 1.0, None, Rules())


def test_the_index_allows_for_boats_and_months():
    rows = trips()
    sums = rows.groupby("year").sum()
    raw, effects = sums["catch"] / sums["effort"], standardise(rows)
    assert raw.iloc[-1] / raw.iloc[0] > 0.8
    assert effects.years.iloc[-1] / effects.years.iloc[0] == pytest.approx(0.5, abs=0.05)
    np.testing.assert_allclose(records(rows).seasons.rate, SEASON, atol=0.05)


def test_a_last_year_that_ends_early_is_raised_to_a_whole_one():
    rows = trips()
    cut = records(rows[(rows["year"] < 2009) | (rows["month"] <= 6)])
    assert "part_year" in [each.name for each in cut.caveats]
    assert cut.years["effort"].iloc[-1] == pytest.approx(
        rows.query("year == 2009")["effort"].sum(), 0.2
    )


@pytest.mark.parametrize(
    ("spoil", "name"),
    [
        (
            lambda t: t.assign(effort=t["effort"] * np.where(t["year"] > 2005, 3, 1)),
            "effort_recounted",
        ),
        (lambda t: t.assign(effort=t["effort"].where(t["year"] != 2004, 4)), "effort_constant"),
        (lambda t: t[(t["year"] != 2004) | (t.index % 5 < 2)], "forms_missing"),
        (lambda t: t, None),
    ],
)
def test_a_change_in_the_keeping_is_noticed(spoil, name):
    assert [each.name for each in recording.breaks(spoil(trips()), True)] == [name] * bool(name)


def test_a_sample_is_told_from_a_growing_fleet():
    rows = trips()
    assert not recording.is_sample(rows[rows.index % 10 <= rows["year"] - 2000], 1)
    assert recording.is_sample(rows[(rows["year"] % 2 == 0) | (rows.index % 3 == 0)], 1)
    assert recording.is_sample(rows.assign(fisher=rows.index % 2000), 1)


@pytest.mark.parametrize(
    "text",
    ["ano;cobertura\n2001;0,25\n2002;0,5\n", "year,coverage (%)\n2001,25\n2002,50\n",
     "year,coverage\n2001,25%\n2002,50%\n"],
)  # fmt: skip
def test_shares_are_read_as_people_write_them(text, tmp_path):
    (tmp_path / "c.csv").write_text(text)
    assert read_coverage(tmp_path / "c.csv", Hints())[0]["coverage"].to_dict() == {
        2001: 0.25,
        2002: 0.5,
    }


def test_a_share_just_over_one_is_not_taken_for_a_percentage(tmp_path):
    (tmp_path / "c.csv").write_text("year,coverage\n2001,0.8\n2002,1.05\n")
    with pytest.raises(InputError, match="up to 100%"):
        read_coverage(tmp_path / "c.csv", Hints())


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("Preço (R$/kg)", (4, 9)),
        ("Valor", (40, 270)),
        ("Valor total", (310, 310)),
        ("Preço/kg", ("R$ 4,00", " R$9,00 ")),
        ("Precio", ("S/. 4.00", "S/ 9")),
        ("Value", ("40 €", "270 €")),
    ],
)
def test_a_price_is_found_however_a_trip_gives_it(heading, values):
    rows = [
        {"Viagem": n, "Data": f"{2001 + n % 3}-0{1 + n % 9}-15", "Espécie": fish, "Kg": kg,
         "Dias": 1 + n % 4, heading: value}
        for n in range(30)
        for fish, kg, value in zip(("pacu", "piau"), (10, 30), values, strict=True)
    ]  # fmt: skip
    with as_file(pd.DataFrame(rows)) as path:
        sales = read_in_detail(path)[1].sales
    assert np.average(sales["price"], weights=sales["catch"]) == pytest.approx(310 / 40)


@pytest.mark.parametrize(
    ("name", "options"), [("kenya_trips", {"undated": "skip"}), ("seychelles_trips", {})]
)
def test_the_public_logbooks_are_seen_to_be_samples(shared_data, name, options):
    found = records_of(*read_in_detail(shared_data / f"{name}.csv", **options), 1.0, None, Rules())
    assert found.caveats[0].name == "sample"


def crewed(**more):
    return pd.DataFrame(
        {"Data": f"{2001 + n % 3}-0{1 + n % 9}-15", "Kg": 10 + n, "Dias de pesca": 1 + n % 2,
         "Nº pescadores": 2 + n % 2} | {name: cells[n % 2] for name, cells in more.items()}
        for n in range(30)
    )  # fmt: skip


def test_prices_in_two_currencies_are_not_mixed():
    with as_file(crewed(Preço=("R$ 4,00", "US$ 1,00"))) as path:
        logbook, detail = read_in_detail(path)
    assert detail.sales is None
    assert any("row 2, column 'Preço'" in warning for warning in logbook.warnings)


def test_a_crew_is_pointed_out_and_multiplies_the_days_if_asked():
    with as_file(crewed(**{"Esforço (dias*redes)": (7, 7)})) as path:
        asked = read_in_detail(path, effort="Dias de pesca")[0]
        assert any('--effort "Dias de pesca*Nº pescadores"' in each for each in asked.warnings)
        logbook = read_in_detail(path, effort="Dias de pesca*Nº pescadores")[0]
        assert logbook.table["effort"].sum() == 15 * (1 * 2 + 2 * 3)
        assert read_in_detail(path, effort="esforço (dias*redes)")[0].table["effort"].sum() == 210
