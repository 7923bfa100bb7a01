"""A heading can mislead. Each table here is built from known figures, which must come back."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from abm import InputError
from abm.assessment import flood_pulse
from abm.calls.tables import options_of
from abm.readers import read_gauge, read_lengths, read_logbook
from abm.readers.logbook.indices import read_with_indices
from abm.readers.logbook.read import read_in_detail

RANDOM = np.random.default_rng(5)
DATES = pd.date_range("2015-01-03", "2019-12-28", freq="9D")
N = len(DATES)
KG = RANDOM.lognormal(3.5, 0.6, N).round(1)
TRIPS = pd.DataFrame({"date": DATES, "days": RANDOM.integers(1, 7, N)})
BY_YEAR = pd.Series(KG).groupby(DATES.year).sum().to_numpy()
NUMBERS = np.cumsum(RANDOM.choice([1, 1, 1, 2, 4], N))
YEARS = np.arange(2004, 2020)
INDEX = (np.linspace(0.9, 0.3, 16) * RANDOM.lognormal(0, 0.05, 16)).round(3)
CATCHES = pd.DataFrame({"year": YEARS, "catch (t)": RANDOM.uniform(70, 170, 16).round(1)})
DAYS = pd.date_range("2012-01-01", "2017-12-31")
LEVELS = (6 + 3 * np.sin(2 * np.pi * DAYS.day_of_year.to_numpy() / 365.25)).round(2)


def said(result):
    return " ".join(result.warnings)


@pytest.mark.parametrize(
    ("wrong", "values", "right"),
    [
        ("CatchEntry", NUMBERS, "KgCaught"),
        ("Desembarque", NUMBERS[::-1] + 5000, "Peso (kg)"),
        ("captura_registro", RANDOM.permutation(N) + 1, "kilos capturados"),
        ("catch to date", KG.cumsum().round(1), "weight"),
    ],
)
def test_a_catch_does_not_count_upward(saved, wrong, values, right):
    path = saved(TRIPS.assign(**{wrong: values, right: KG}))
    assert read_logbook(path).table["catch"].to_numpy() == pytest.approx(BY_YEAR)
    assert read_logbook(path, catch=wrong).table["catch"].sum() == pytest.approx(values.sum())


def test_a_refusal_says_why_a_column_was_passed_over(saved):
    with pytest.raises(InputError, match="'Landing' counts on like the number of a record"):
        read_logbook(saved(TRIPS.assign(Landing=NUMBERS)))


@pytest.mark.parametrize("catch", [np.sort(KG.round()), np.arange(N) % 7 + 1.0])
def test_true_catches_may_be_sorted_or_regular(saved, catch):
    assert read_logbook(saved(TRIPS.assign(catch=catch))).table["catch"].sum() == catch.sum()


@pytest.mark.parametrize("heading", ["catch_price", "Preço (R$)", "precio kg", "valor"])
@pytest.mark.parametrize("money", [3 * KG, np.full(N, 3.0)])
def test_a_price_is_told_from_a_sale_by_the_kg_sold(saved, heading, money):
    _, detail = read_in_detail(saved(TRIPS.assign(catch=KG, **{heading: money.round(2)})))
    assert detail.sales["price"].to_numpy() == pytest.approx(3)


def test_a_trips_value_on_each_of_its_rows_is_no_price(saved):
    trips = TRIPS.assign(trip=NUMBERS, price=(3 * KG).round(2))
    rows = [trips.assign(species="a", kg=KG / 4), trips.assign(species="b", kg=3 * KG / 4)]
    _, detail = read_in_detail(saved(pd.concat(rows).sort_values("trip").round({"kg": 4})))
    assert detail.sales["price"].to_numpy() == pytest.approx(3)


def indices(saved, catches, *tables):
    others = [saved(each, "index.csv") for each in tables]
    found = read_with_indices(saved(catches), others, options_of(read_logbook, {}))[1]
    return found.set_index("year")


@pytest.mark.parametrize(
    "beside",
    [
        {"fleet": 3, "cv": 0.1},
        {"unidade": 7},
        {"q_block": [1, 2] * 8},
        {"Malha (mm)": RANDOM.integers(40, 90, 16)},
        {"precision": (0.2 * INDEX).round(4)},
    ],
)
def test_a_code_a_mesh_or_an_error_is_no_index(saved, beside):
    found = indices(saved, CATCHES, pd.DataFrame({"year": YEARS, **beside, "index": INDEX}))
    assert found.to_numpy().ravel() == pytest.approx(INDEX)


@pytest.mark.parametrize("own_table", [True, False])
@pytest.mark.parametrize(
    ("heading", "names"), [("fleet", ["a", "b"]), ("Frota", [1, 2]), ("fuente", ["x", "y"])]
)
def test_series_in_turn_are_kept_apart(saved, heading, names, own_table):
    values = INDEX * np.repeat([1, 3], 8)
    rows = {heading: np.repeat(names, 8), "cpue": values.round(4)}
    tables = [CATCHES, CATCHES[["year"]].assign(**rows)] if own_table else [CATCHES.assign(**rows)]
    found = indices(saved, *tables)
    assert found.iloc[:8, 0].to_numpy() == pytest.approx(values[:8])
    assert found.iloc[8:, 1].to_numpy() == pytest.approx(values[8:])
    assert found.count().tolist() == [8, 8]


def test_a_remark_does_not_split_a_series(saved):
    rows = {"year": YEARS, "status": ["final"] * 12 + ["draft"] * 4, "index": INDEX}
    assert list(indices(saved, CATCHES, pd.DataFrame(rows))) == ["index"]


@pytest.mark.parametrize("day", [1, 15])
@pytest.mark.parametrize("times", [["date"], ["date", "year"], ["year", "month"]])
def test_totals_by_month_and_place_are_not_trips(saved, times, day):
    months = pd.date_range("2016-01-01", periods=48, freq="MS").repeat(3)
    rows = pd.DataFrame(
        {"date": months + pd.Timedelta(days=day - 1), "year": months.year, "month": months.month}
    )
    rows = rows[times].assign(comarca=["East", "West", "Delta"] * 48, catch=KG[:144])
    with pytest.raises(InputError, match="no column for effort"):
        read_logbook(saved(rows))


EMPTY = np.arange(N) % 3 == 0


@pytest.mark.parametrize(
    "mark",
    [
        {"tot_catch_kg": np.where(EMPTY, 0, KG)},
        {"species": np.where(EMPTY, "Sem captura", "pacu")},
        {"species": np.where(EMPTY, "none", "pacu")},
        {"outcome": np.where(EMPTY, "Unsuccessful", "successful")},
        {"resultado": np.where(EMPTY, "sin éxito", "")},
        {"viaje vacío": np.where(EMPTY, "sí", "no")},
        {"catch_outcome": np.where(EMPTY, "0", "1")},
    ],
)
def test_trips_marked_as_empty_keep_their_effort(saved, mark):
    rows = TRIPS.assign(species=np.where(EMPTY, "", "pacu"), catch_kg=np.where(EMPTY, np.nan, KG))
    table = read_logbook(saved(rows.assign(**mark))).table
    assert table["effort"].sum() == TRIPS["days"].sum()
    assert table["catch"].sum() == pytest.approx(KG[~EMPTY].sum())


def test_a_catch_that_was_not_weighed_is_not_zero(saved):
    rows = TRIPS.assign(kg=np.where(EMPTY, np.nan, KG), value=np.where(EMPTY, 0, 3 * KG).round(1))
    assert read_logbook(saved(rows)).table["effort"].sum() == TRIPS["days"][~EMPTY].sum()


def test_part_years_are_named(saved):
    rows = TRIPS.assign(year=DATES.year, catch=KG)
    assert "2019 ends in month 2" in said(read_logbook(saved(rows[DATES < "2019-03"])))
    halves = rows[(DATES.year == 2016) | (DATES.month <= 6)]
    assert "whole: 2015, 2017, 2018, 2019." in said(read_logbook(saved(halves)))
    assert "whole" not in said(read_logbook(saved(rows[DATES.month <= 6])))  # a season


def test_json_with_two_tables_asks(saved):
    def table(kg):
        return [{"year": year, "catch_kg": kg, "effort": 9} for year in range(2012, 2018)]

    path = saved(json.dumps({"sampled": table(4), "fleet": table(40), "tags": [{"a": 1}] * 9}))
    with pytest.raises(InputError, match="several tables: 'sampled', 'fleet'"):
        read_logbook(path)
    assert set(read_logbook(path, sheet="fleet").table["catch"]) == {40}


@pytest.mark.parametrize(("shift", "gap"), [(3, 0), (-1, 0), (3, 60)])
def test_a_moved_zero_is_dated_and_measured(shift, gap):
    levels = pd.Series(LEVELS + RANDOM.normal(0, 0.02, len(DAYS)), DAYS)
    assert "zero" not in said(flood_pulse(levels))
    levels["2015":] += shift
    levels = levels.drop(pd.date_range(end="2014-12-31", periods=gap))
    (leap,) = re.findall(r"leaps by (\S+) m on 2015-01-01", said(flood_pulse(levels)))
    assert float(leap) == pytest.approx(shift, abs=0.15)


@pytest.mark.parametrize(
    "columns",
    [
        {"Variable": "caudal", "Unidad": "m3/s", "Valor": LEVELS},
        {"Valor (m³/s)": LEVELS},
        {"parameter": "Rainfall", "value": LEVELS},
        {"parameter": "Q", "value": LEVELS},
        {"variable": "DO", "unit": "mg/L", "value": LEVELS},
        {"Parâmetro": "Salinidade", "Valor": LEVELS},
        {"NivelRevision": np.where(DAYS.year < 2015, 800, 500)},
    ],
)
def test_what_is_no_level_is_refused_unless_named(saved, columns):
    path = saved(pd.DataFrame({"Fecha": DAYS, **columns}))
    with pytest.raises(InputError, match="not read as the level"):
        read_gauge(path)
    assert len(read_gauge(path, level=list(columns)[-1], unit="cm").levels) == len(DAYS)


def test_the_level_is_found_beside_a_code_or_a_flow(saved):
    rows = {"Fecha": DAYS, "Serie": "nivel (mm)", "Valor": (1000 * LEVELS).round()}
    rows = pd.DataFrame(rows).assign(NivelRevision=np.where(DAYS.year < 2015, 800, 500))
    assert read_gauge(saved(rows)).levels.to_numpy() == pytest.approx(LEVELS)
    path = saved(pd.concat([rows, rows.assign(Serie="caudal", Valor=550)]))
    with pytest.raises(InputError, match="mixes levels with 'caudal'"):
        read_gauge(path)
    levels = read_gauge(path, only={"Serie": "nivel (mm)"}).levels
    assert levels.to_numpy() == pytest.approx(LEVELS)


def test_a_boat_spelt_in_two_ways_is_named(saved):
    trips = TRIPS.assign(trip=NUMBERS, boat="Boa Vista", kg=KG)
    rows = pd.concat([trips.assign(species="a"), trips.assign(species="b", kg=KG + 1)])
    rows = rows.sort_values("trip", ignore_index=True)
    rows.loc[3, "boat"], rows.loc[7, "boat"] = "Boa Vi\tsta", "Estrela"
    logbook = read_logbook(saved(rows))
    assert "spelt in two ways: rows 4, 5." in said(logbook)
    assert "two trips: rows 8, 9." in said(logbook)
    assert logbook.table["effort"].sum() == TRIPS["days"].sum() + TRIPS["days"][3]


@pytest.mark.parametrize("more", [{}, {"species": "pacu"}, {"days": 1}])
def test_rows_entered_twice_are_named(saved, more):
    rows = TRIPS.assign(trip=NUMBERS, catch=KG, **more)
    numbers = ", ".join(str(N + 2 + n) for n in range(16))
    with pytest.raises(InputError, match=f"rows {numbers}: each is an exact repeat"):
        read_logbook(saved(pd.concat([rows, rows[20:36]])))


@pytest.mark.parametrize("form", ["{}", "L{}", "{} cm"])
def test_lengths_across_beside_any_labels(saved, form):
    classes, fish = range(14, 30, 2), [1, 9, 84, 141, 95, 53, 17, 6]
    counts = {form.format(each): [n, 2 * n] for each, n in zip(classes, fish, strict=True)}
    table = read_lengths(saved(pd.DataFrame({"Arte": 1, "Viajes": 12, **counts}))).table
    assert table.groupby("length")["count"].sum().to_dict() == {
        each: 3 * n for each, n in zip(classes, fish, strict=True)
    }


@pytest.mark.parametrize(
    ("heading", "times"),
    [
        ("month", DATES.strftime("%Y-%m-01")),
        ("Mês", DATES.strftime("%m/%Y")),
        ("mes", DATES.strftime("%Y%m")),
        ("dia", DATES.strftime("%d/%m/%Y")),
        ("year", (DATES.year + (DATES.month - 1) / 12).to_numpy().round(3)),
    ],
)
def test_dates_under_other_headings(saved, heading, times):
    table = read_logbook(saved(pd.DataFrame({heading: times, "kg": KG, "effort": 2}))).table
    assert table["catch"].to_numpy() == pytest.approx(BY_YEAR)


def test_a_mid_year_is_its_year(saved):
    table = read_logbook(saved(CATCHES.assign(year=YEARS + 0.5, index=INDEX))).table
    assert table["year"].tolist() == YEARS.tolist()


@pytest.mark.parametrize(
    "headings",
    [
        ["sp9 (kg)", "sp10 (kg)"],
        ["Sp 103 (kg)", "f12_kg"],
        ["Pacu", "Traíra"],
        ["catch_pacu", "catch_x"],
    ],
)
def test_columns_of_species_are_pooled(saved, headings):
    rows = TRIPS.assign(**dict.fromkeys(headings, KG), **{"ice (kg)": 50})
    assert read_logbook(saved(rows)).table["catch"].to_numpy() == pytest.approx(2 * BY_YEAR)


@pytest.mark.parametrize("headings", [["gross (kg)", "gutted (kg)"], ["Pacu", "Canoas"]])
def test_other_columns_are_not_pooled(saved, headings):
    with pytest.raises(InputError, match="no column for the catch"):
        read_logbook(saved(TRIPS.assign(**dict.fromkeys(headings, KG))))


def test_a_logbooks_codes_can_be_named(saved):
    path = saved(TRIPS.assign(pac=KG, pcu=KG, tam=KG + 1))
    names = {"PAC": "pacu", "pcu": "pacu", "tam": "tambaqui"}
    kg = read_in_detail(path, True, species_names=names)[1].species.sum().to_dict()
    assert kg == pytest.approx({"pacu": 2 * KG.sum(), "tambaqui": KG.sum() + N})
    with pytest.raises(InputError, match="no species 'jar'"):
        read_in_detail(path, True, species_names={"jar": "jaraqui"})


@pytest.mark.parametrize("heading", ["index", "CPUE (kg/day)", "gillnet_cpue"])
@pytest.mark.parametrize(
    "beside",
    [
        {"RSE": np.linspace(0.1, 0.3, 16).round(3)},
        {"cpue_rse": np.linspace(0.1, 0.3, 16).round(3)},
        {"sets": 20 + 7 * YEARS % 23},
        {"q025": (0.8 * INDEX - 0.05).round(3), "q975": (1.2 * INDEX + 0.2).round(3)},
    ],
)
def test_what_stands_beside_the_index_is_left_and_named(saved, heading, beside):
    other = saved(pd.DataFrame({"year": YEARS, heading: INDEX, **beside}), "index.csv")
    logbook, found = read_with_indices(saved(CATCHES), [other], options_of(read_logbook, {}))
    assert list(found) == ["year", heading]
    assert f"not read as indices: '{next(iter(beside))}'".lower() in said(logbook).lower()


@pytest.mark.parametrize(
    ("first", "second", "years"),
    [("nets", "hooks", 16), ("cpue", "acoustic survey", 16), ("cpue", "hooks", 10)],
)
def test_several_real_series_are_all_read(saved, first, second, years):
    rows = {first: np.where(np.arange(16) < years, INDEX, np.nan), second: KG[:16]}
    assert list(indices(saved, CATCHES, pd.DataFrame({"year": YEARS, **rows}))) == [first, second]


@pytest.mark.parametrize("years", [YEARS, np.tile(YEARS[:8], 2)])
def test_a_series_may_be_named_on_its_first_row_alone(saved, years):
    fleets = ["gillnet", *[""] * 7, "seine", *[""] * 7]
    found = indices(saved, CATCHES, pd.DataFrame({"year": years, "fleet": fleets, "index": INDEX}))
    assert found["gillnet"].dropna().to_numpy() == pytest.approx(INDEX[:8])
    assert found["seine"].dropna().to_numpy() == pytest.approx(INDEX[8:])


def test_an_occasional_remark_names_no_block(saved):
    notes = ["first year", *[""] * 7, "drought", *[""] * 7]
    rows = pd.DataFrame({"year": YEARS, "notes": notes, "index": INDEX})
    assert list(indices(saved, CATCHES, rows)) == ["index"]


@pytest.mark.parametrize("years", [4, 16])
@pytest.mark.parametrize("inflation", [1, 1.1])
@pytest.mark.parametrize("is_sale", [True, False])
def test_a_yearly_price_is_told_from_a_years_sales(saved, is_sale, inflation, years):
    growth = inflation ** np.arange(16)  # of the price and the fishery alike
    kg, price = (50 * CATCHES["catch (t)"] * growth).round(), 3 * growth
    rows = pd.DataFrame({"year": YEARS, "kg": kg, "days": 400, "price": price * kg**is_sale})
    _, detail = read_in_detail(saved(rows[:years].round(4)))
    assert detail.sales["price"].to_numpy() == pytest.approx(price[:years], rel=1e-3)


@pytest.mark.parametrize("right", ["KgCaught", "Peso (kg)"])
@pytest.mark.parametrize(
    "wrong",
    [
        {"Landing site": 1 + NUMBERS % 4},
        {"catch grade": 1 + NUMBERS % 12},
        {"CatchEntry": 1000 + 10 * np.arange(N)},
        {"Desembarque": 1000 + 10 * np.arange(N)},
        {"CatchEntry": np.cumsum(2 + NUMBERS % 7)},
        {"CatchRevenue": (3 * KG).round(1)},
        {"effort zone": 1 + NUMBERS % 3},
    ],
)
def test_a_code_or_money_yields_to_a_better_column(saved, wrong, right):
    rows = TRIPS.assign(**wrong, **{right: KG})[:90]
    table = read_logbook(saved(rows)).table
    assert table["catch"].sum() == pytest.approx(KG[:90].sum())
    assert table["effort"].sum() == rows["days"].sum()


def test_money_and_codes_are_known_by_their_values(saved):
    days = np.ceil(KG / 20)
    wrong = {"CatchEarnings": (KG * (3 + NUMBERS % 2)).round(1)}
    rows = TRIPS.assign(days=days, KgCaught=KG, **wrong)
    assert read_logbook(saved(rows)).table["catch"].sum() == pytest.approx(KG.sum())
    rows = TRIPS.assign(days=days, kg=KG, effort_class=1 + NUMBERS % 3)
    assert read_logbook(saved(rows)).table["effort"].sum() == days.sum()


@pytest.mark.parametrize(
    ("field", "heading", "values"),
    [
        ("catch", "catch estimated", 20 * np.ceil(KG / 20)),
        ("catch", "catch lake", (2 * KG).round()),
        ("catch", "catch raised", (4 * KG).round()),
        ("effort", "effort nets", 1 + NUMBERS % 3),
        ("effort", "effort canoes", np.ceil(KG / 30)),
        ("effort", "effort", 1 + NUMBERS % 3),
    ],
)
def test_a_true_amount_does_not_yield(saved, field, heading, values):
    rows = TRIPS.assign(**{heading: values, "weight (kg)": KG})
    assert read_logbook(saved(rows)).table[field].sum() == values.sum()


YEARLY = CATCHES.assign(days=400 + YEARS % 7)


def pages(*tables):
    return "\n".join(each.to_csv(index=False) for each in tables)


@pytest.mark.parametrize(
    "tables",
    [
        [YEARLY, YEARLY.assign(**{"catch (t)": KG[:16]})],
        [YEARLY[:12], YEARLY[3:]],
        [TRIPS.assign(kg=KG), TRIPS.assign(kg=4 * KG)],
    ],
)
def test_two_tables_of_the_same_times_ask(saved, tables):
    with pytest.raises(InputError, match=f"row {len(tables[0]) + 3}: a second table begins"):
        read_logbook(saved(pages(*tables)))


@pytest.mark.parametrize(
    "tables",
    [
        [YEARLY[:8], YEARLY[8:]],
        [YEARLY.assign(port="East"), YEARLY.assign(port="West")],
        [TRIPS.assign(kg=KG)[start::step] for start, step in ((0, 2), (1, 3))],
        [TRIPS.assign(date=DATES.year, kg=KG)[start::2] for start in (0, 1)],
    ],
)
def test_pages_of_one_table_are_read_as_one(saved, tables):
    whole = read_logbook(saved(pd.concat(tables))).table
    pd.testing.assert_frame_equal(read_logbook(saved(pages(*tables))).table, whole)


@pytest.mark.parametrize(
    "mark",
    [
        {"remarks": np.where(EMPTY, "none", "fine")},
        {"interview": np.where(EMPTY, "unsuccessful", "successful")},
        {"species": np.where(EMPTY, "None", "pacu"), "kg": np.where(EMPTY, "None", KG)},
    ],
)
def test_a_missing_record_is_no_empty_trip(saved, mark):
    rows = TRIPS.assign(kg=np.where(EMPTY, np.nan, KG)).assign(**mark)
    assert read_logbook(saved(rows)).table["effort"].sum() == TRIPS["days"][~EMPTY].sum()


@pytest.mark.parametrize(
    "columns",
    [
        {"parameter": "H", "flag": "Q"},
        {"parameter": "Water surface elevation", "unit": "mAOD"},
        {"variable": "Pegelstand", "unit": "m"},
        {"parameter": "00065", "parameter status": "Approved", "Unidade": "Manaus/AM"},
    ],
)
def test_a_level_may_go_by_a_symbol_or_its_unit(saved, columns):
    path = saved(pd.DataFrame({"date": DAYS, **columns, "value": LEVELS}))
    assert read_gauge(path).levels.to_numpy() == pytest.approx(LEVELS)


def test_levels_and_flows_under_their_symbols_are_not_averaged(saved):
    rows = pd.DataFrame({"date": DAYS, "parameter": "H", "value": LEVELS})
    path = saved(pd.concat([rows.assign(parameter="Q", value=550), rows]))
    with pytest.raises(InputError, match="Add --only parameter=H"):
        read_gauge(path)
    assert read_gauge(path, only={"parameter": "H"}).levels.to_numpy() == pytest.approx(LEVELS)


def test_a_plainly_named_series_that_moves_with_the_index_is_read(saved):
    hooks = (INDEX * np.random.default_rng(1).lognormal(0, 0.1, 16)).round(3)
    rows = pd.DataFrame({"year": YEARS, "cpue": INDEX, "hooks": hooks})
    assert list(indices(saved, CATCHES, rows)) == ["cpue", "hooks"]
