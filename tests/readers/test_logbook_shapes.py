"""One synthetic fishery, laid out as people lay it out. Every layout must give its own sums."""

import re
import shlex

import numpy as np
import openpyxl
import pandas as pd
import pytest

from abm.errors import InputError
from abm.readers import read_depletion, read_logbook


def fishery(seed=0, trips=240):
    """A row for each fish. Several boats land on one day."""
    rng = np.random.default_rng(seed)
    days = pd.Timestamp("2015-01-01") + pd.to_timedelta(rng.choice(1460, trips // 3), "D")
    sets = pd.DataFrame(
        {
            "date": np.sort(rng.choice(days, trips)),
            "trip": 100 + np.arange(trips),
            "boat": rng.choice(["Ana", "Rui", "Zé", "Bia", "Téo"], trips),
            "hours": rng.integers(2, 15, trips),
        }
    ).drop_duplicates(["date", "boat"])
    fish = sets.loc[sets.index.repeat(rng.integers(1, 8, len(sets)))].reset_index(drop=True)
    fish["species"] = rng.choice(["Pacu", "Jaraqui", "Tambaqui"], len(fish))
    fish["length (cm)"] = rng.integers(20, 60, len(fish))
    fish["weight (kg)"] = rng.integers(5, 400, len(fish)) / 10
    return fish


FISH = fishery()
KEYS = ["date", "trip", "boat", "hours"]
TRIPS = FISH.groupby(KEYS, as_index=False)["weight (kg)"].sum().round({"weight (kg)": 1})
SPECIES = (
    FISH.groupby([*KEYS, "species"], as_index=False)["weight (kg)"].sum().round({"weight (kg)": 1})
)
YEARS = TRIPS.groupby(TRIPS["date"].dt.year.rename("year"))[["weight (kg)", "hours"]].sum().round(1)
YEARLY = YEARS.reset_index()
BY_SPECIES = (
    FISH.groupby([FISH["date"].dt.year.rename("year"), "species"])["weight (kg)"]
    .sum()
    .round(1)
    .reset_index()
    .merge(YEARLY[["year", "hours"]])
)


def once(rows, columns):
    """These columns, written only on a trip's first row."""
    rows = rows.astype(dict.fromkeys(columns, str))
    rows.loc[rows["trip"].duplicated(), columns] = ""
    return rows


def with_total(name):
    return pd.concat([BY_SPECIES, YEARLY.assign(species=name)]).sort_values("year", kind="stable")


def subtotals():
    blocks = [
        pd.concat([rows.astype({"date": str}), YEARS.loc[[year]]])
        for year, rows in TRIPS.groupby(TRIPS["date"].dt.year)
    ]
    return pd.concat(blocks)


def tonnes_from(year):
    late = YEARLY["year"] >= year
    catch = YEARLY["weight (kg)"] / np.where(late, 1000, 1)
    return YEARLY[["year", "hours"]].assign(catch=catch, Unidade=np.where(late, "toneladas", "Kg"))


def two_headings(top, below):
    wide = BY_SPECIES.pivot(index=["year", "hours"], columns="species", values="weight (kg)")
    wide = wide.assign(total=wide.sum(axis=1).round(1), value=1234).reset_index()
    return f"{top}\n{below}\n{wide.to_csv(index=False, header=False)}"


def few_share_a_day():
    """Each trip has a day of its own, but for a few pairs."""
    order = TRIPS.groupby(TRIPS["date"].dt.year).cumcount()
    paired = (order % 12 == 1) & (TRIPS["boat"] != TRIPS["boat"].shift())
    days = TRIPS["date"].dt.to_period("Y").dt.start_time + pd.to_timedelta(
        4 * (order - paired), "D"
    )
    dates = days.set_axis(TRIPS["trip"])
    return SPECIES.assign(date=SPECIES["trip"].map(dates)).drop(columns="trip")


TOTALS = FISH.drop(columns="weight (kg)").merge(TRIPS[["trip", "weight (kg)"]])
LAYOUTS = {
    "trips": TRIPS,
    "anonymous trips": TRIPS[["date", "hours", "weight (kg)"]],
    "a species of a trip": SPECIES,
    "a species, by boat": SPECIES.drop(columns="trip"),
    "a fish": FISH,
    "a fish, shuffled": FISH.sample(frac=1, random_state=1),
    "a fish, by boat": FISH.drop(columns="trip").rename(columns={"boat": "Vessel name"}),
    "a fish, with no species": FISH[["date", "trip", "hours", "weight (kg)"]],
    "a trip's number under another heading": FISH.drop(columns="boat").rename(
        columns={"trip": "Registro"}
    ),
    "the trip's total on each fish": TOTALS,
    "the trip's total on each species": TOTALS.drop(columns="length (cm)")
    .drop_duplicates()
    .rename(columns={"weight (kg)": "TotalCatch_kg"}),
    "a boat under another heading": few_share_a_day().rename(columns={"boat": "Lancha"}),
    "a landing's number": SPECIES.rename(columns={"trip": "Nº do desembarque"}),
    "a landing's code": SPECIES.rename(columns={"trip": "landing_id"}),
    "effort on the first row, then 0": SPECIES.assign(
        hours=SPECIES["hours"].mask(SPECIES["trip"].duplicated(), 0)
    ),
    "effort shared out": SPECIES.assign(
        hours=SPECIES["hours"] / SPECIES.groupby("trip")["hours"].transform("size")
    ),
    "a column for each species, and a total": TRIPS.rename(
        columns={"weight (kg)": "Total (kg)"}
    ).join(SPECIES.pivot(index="trip", columns="species", values="weight (kg)"), on="trip"),
    "a heading over fleets": two_headings(
        "Año,Horas,Desembarque (kg),,,,", ",,Artesanal,Industrial,Indígena,Total,Valor"
    ),
    "numbered months across": TRIPS.pivot_table(
        "weight (kg)", TRIPS["date"].dt.year.rename("year"), TRIPS["date"].dt.month, "sum"
    )
    .round(1)
    .join(YEARS["hours"])
    .reset_index(),
    "effort written once": once(SPECIES, ["hours"]).drop(columns=["trip", "boat"]),
    "date and effort written once": once(SPECIES, ["date", "hours", "boat"]).drop(columns="trip"),
    "the total written once": once(TOTALS, ["weight (kg)"]),
    "a total called all": with_total("all"),
    "a total called anything": with_total("Pescado"),
    "a total with no name": with_total(""),
    "unlabelled subtotals": subtotals(),
    "hours and minutes": TRIPS.assign(hours=TRIPS["hours"].astype(str) + ":00"),
    "a column of units": tonnes_from(2017),
    "a counter headed index": YEARLY.assign(index=range(len(YEARLY))),
    "a rate and no catch": TRIPS.assign(cpue=TRIPS["weight (kg)"] / TRIPS["hours"]).drop(
        columns="weight (kg)"
    ),
    "a heading over the species": two_headings(
        "Ano,Horas,Captura (kg),,,,", ",,Jaraqui,Pacu,Tambaqui,Geral,R$"
    ),
    "that heading above the others": two_headings(
        ",,Captura (kg),,,,", "Ano,Horas,Jaraqui,Pacu,Tambaqui,Total,Valor"
    ),
    "years across": YEARS.T.to_csv(index_label="item"),
    "years across, by species": pd.concat(
        [BY_SPECIES.pivot(index="species", columns="year", values="weight (kg)"), YEARS.T[1:]]
    ).to_csv(index_label=""),
    "months across": TRIPS.pivot_table(
        "weight (kg)", TRIPS["date"].dt.year.rename("year"), TRIPS["date"].dt.strftime("%b"), "sum"
    )
    .round(1)
    .join(YEARS["hours"])
    .reset_index(),
    "headings by their words": TRIPS.rename(
        columns={"date": "Data/Hora", "hours": "Horas no rio", "weight (kg)": "Weight_kg"}
    ),
    "a year beside two dates": TRIPS.rename(columns={"date": "Data de saída"}).assign(
        **{"Ano": TRIPS["date"].dt.year, "Data de chegada": TRIPS["date"]}
    ),
    "JSON": YEARLY.to_json(orient="records"),
    "a web page": YEARLY.to_html(index=False),
}


def check(logbook):
    assert logbook.table["year"].tolist() == YEARS.index.tolist()
    assert logbook.table[["catch", "effort"]].to_numpy() == pytest.approx(YEARS.to_numpy())
    assert "index" not in logbook.table


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_fisherys_own_sums(saved, layout):
    check(read_logbook(saved(LAYOUTS[layout])))


def two_stocks(heading, names, measure):
    other = YEARLY.assign(**{"weight (kg)": YEARLY["weight (kg)"].to_numpy()[::-1] / 3})
    both = pd.concat([YEARLY.assign(**{heading: names[0]}), other.assign(**{heading: names[1]})])
    return both.rename(columns={"hours": measure})


QUESTIONS = {
    "stocks": two_stocks("Stock", ["North", "South"], "effort"),
    "stocks under any heading": two_stocks("Unidade de gestão", ["Alto rio", "Baixo"], "effort"),
    "stocks by number": two_stocks("Cod", [27, 31], "effort"),
    "boats under any heading": SPECIES.drop(columns="trip").rename(columns={"boat": "Dono"}),
    "a catch that repeats": TOTALS.drop(columns="length (cm)"),
    "a total that is more than its parts": pd.concat(
        [
            BY_SPECIES.assign(**{"weight (kg)": BY_SPECIES["weight (kg)"] / 2}),
            with_total("all")[3::4],
        ]
    ),
}


@pytest.mark.parametrize("layout", QUESTIONS)
def test_a_doubt_is_a_question_and_its_first_flag_settles_it(saved, cli, layout):
    path = saved(QUESTIONS[layout])
    asked = cli("assess", "production", path)
    assert (asked.code, asked.stdout) == (2, "")
    flag = shlex.split(re.search(r'--[\w-]+ ("[^"]+"|[^ ,]*\w)', asked.stderr)[0])
    annual = pd.DataFrame(cli("assess", "production", path, *flag, "--json").json()["indicators"])
    assert annual[["catch", "effort"]].to_numpy() == pytest.approx(YEARS.to_numpy())


@pytest.mark.parametrize("heading", ["Species", "Fleet", "Survey"])
def test_indices_of_different_things_are_never_averaged(saved, heading):
    path = saved(two_stocks(heading, ["A", "B"], "index"))
    with pytest.raises(InputError, match=f"--only {heading}=A"):
        read_logbook(path)
    chosen = read_logbook(path, only={heading.lower(): "a"})
    assert chosen.table["index"].tolist() == YEARS["hours"].tolist()
    assert chosen.reading.left_out == {"unselected": [6, 7, 8, 9]}


@pytest.mark.parametrize("seed", range(12))
def test_trips_that_only_look_alike_are_all_counted_with_no_question(saved, seed):
    rng = np.random.default_rng(seed)
    trips = fishery(seed).drop_duplicates("trip").drop(columns=["trip", "length (cm)"])
    trips["gear"] = rng.choice(["net", "hook"], len(trips))
    trips["hours"] = [
        np.ones(len(trips)),
        trips["date"].dt.year - 2010,
        np.where(trips["gear"] == "net", 12, 6),
        rng.choice([1, 2], len(trips), p=[0.9, 0.1]),
    ][seed % 4]
    trips["cost"] = 20 * trips["hours"]
    dropped = [["species"], ["species", "boat"], ["boat"]][seed // 4]
    table = read_logbook(saved(trips.drop(columns=dropped))).table
    assert table["effort"].tolist() == trips.groupby(trips["date"].dt.year)["hours"].sum().tolist()


def test_ports_are_pooled_and_named_and_stocks_on_request(saved):
    ports = read_logbook(
        saved(two_stocks("Porto", ["A", "B"], "effort").assign(effort=range(1, 9)))
    )
    assert ports.table["effort"].tolist() == [6, 8, 10, 12]
    assert any("'Porto' were pooled" in warning for warning in ports.warnings)
    stocks = two_stocks("Stock", ["A", "B"], "effort").assign(effort=range(1, 9))
    assert read_logbook(saved(stocks), pool=["Stock"]).table.equals(ports.table)


def test_merged_cells_hold_for_each_row_and_a_hidden_sheet_is_ignored(tmp_path):
    book = openpyxl.Workbook()
    sheet, hidden = book.active, book.create_sheet("old")
    rows = TRIPS[["date", "hours", "weight (kg)"]]
    for each in (sheet, hidden):
        for row in [list(rows), *rows.itertuples(index=False)]:
            each.append(list(row))
    hidden.sheet_state = "hidden"
    for _, day in rows.groupby("date"):
        sheet.merge_cells(f"A{day.index[0] + 2}:A{day.index[-1] + 2}")
    book.save(tmp_path / "merged.xlsx")
    check(read_logbook(tmp_path / "merged.xlsx"))


@pytest.mark.parametrize("code", [99, 999, 9999.9, -99])
def test_a_code_for_missing_is_named_and_not_summed(saved, code):
    trips = TRIPS.assign(**{"weight (kg)": 10 * TRIPS["hours"]}).astype({"hours": float})
    trips.loc[13, "hours"] = code
    logbook = read_logbook(saved(trips))
    assert logbook.table["effort"].tolist() == pytest.approx(YEARS["hours"].tolist())
    assert f"{code} was read as a code for a missing value: row 15." in " ".join(logbook.warnings)


def test_two_codes_that_hide_each_other_are_both_named(saved):
    trips = TRIPS.copy()
    trips.loc[[3, 13], "hours"] = 888
    assert "Check rows 5, 15." in " ".join(read_logbook(saved(trips)).warnings)


@pytest.mark.parametrize("rows", [FISH, SPECIES], ids=["fish", "species"])
def test_with_no_effort_trips_are_counted_and_not_their_rows(saved, rows):
    rows = rows.drop(columns=["hours", "boat"]).rename(columns={"trip": "Folio"})
    trips = TRIPS.groupby(TRIPS["date"].dt.year).size()
    assert read_logbook(saved(rows)).table["effort"].tolist() == trips.tolist()


def test_fish_with_no_mark_of_their_trip_are_not_counted_as_trips(saved):
    fish = FISH[["date", "length (cm)"]].assign(peso=FISH["length (cm)"] ** 3 / 1e5)
    with pytest.raises(InputError, match="--trip date"):
        read_logbook(saved(fish))
    assert read_logbook(saved(fish), trip="date").table["effort"].sum() == FISH["date"].nunique()


def test_a_part_that_is_a_fixed_half_is_no_total(saved):
    shares = {"Pacu": 0.5, "Jaraqui": 0.3, "Tambaqui": 0.2}
    parts = [
        YEARLY.assign(species=name, **{"weight (kg)": (share * YEARLY["weight (kg)"]).round(2)})
        for name, share in shares.items()
    ]
    check(read_logbook(saved(pd.concat(parts))))


def test_a_real_99_is_kept(saved):
    trips = TRIPS.copy()
    trips.loc[13, "weight (kg)"] = 99
    assert read_logbook(saved(trips)).table["catch"].sum() == pytest.approx(
        trips["weight (kg)"].sum()
    )


def test_rows_with_no_date_are_all_named_and_can_be_left_out(saved):
    blank = [3, 20, 21, 50, 77, 90, 101]
    path = saved(TRIPS.assign(date=TRIPS["date"].drop(blank)))
    with pytest.raises(InputError, match=r"rows 5, 22, 23, 52, 79, 92, 103: .* --undated skip"):
        read_logbook(path)
    logbook = read_logbook(path, undated="skip")
    assert logbook.table["effort"].sum() == TRIPS["hours"].drop(blank).sum()
    assert logbook.reading.lines()[0].endswith("each a trip. Rows left out: no date (7).")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,catch,effort,unit\n1,5,1,days\n2,6,9,hours\n3,7,2,days\n", "several units"),
        ("year,catch,effort,unit\n1,5,1,kg\n2,6,9,boxes\n3,7,2,kg\n", "row 3.*not a unit"),
        ("year,catch (kg),effort,unit\n1,5,1,t\n2,6,9,t\n3,7,2,t\n", "--catch-unit"),
        ("year,days,cpue (kg/h)\n1,5,1\n2,6,9\n3,7,2\n", "not a rate for each 'days'"),
        ("year,catch,effort,\n,,days,hours\n1,5,1,8\n2,6,9,70\n3,7,2,9\n", "Choose with --effort"),
        ("year,catch,index\n2001,5,1\n2002,6,2\n2003,7,3\n2004,9,4\n", "no column for effort"),
        ("date,catch,effort\nSep 16,4,1\nSep 23,3,1\nOct 14,2,1\n", "no year"),
        ("Species,[2018],S,[2019],S,[2020],S\nPerch,120,,135,E,128,\n", "no column for effort"),
        ("2001,5,1\n2002,6,2\n2003,7,3\n", "headings are missing"),
    ],
)
def test_what_cannot_be_summed_is_refused_with_its_cause(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_logbook(saved(text))


@pytest.mark.parametrize(
    "dates",
    [
        ["Sep 16", "Sep 23", "Sep 30", "Oct 14", "Oct 21"],
        ["Nov 20", "Dec 11", "Dec 24", "Jan 13", "Feb 10"],
        ["28 de setembro", "1º de outubro", "5 de outubro", "9 de outubro", "2 de novembro"],
        ["Oct 15", "Nov 15", "Dec 15", "Jan 16", "Feb 16"],  # months and years
    ],
)
def test_a_depletion_runs_in_order_of_time_without_years(saved, dates):
    rows = pd.DataFrame({"date": dates, "catch": [400, 320, 256, 205, 164], "effort": 10})
    for order in ([0, 1, 2, 3, 4], [3, 0, 4, 2, 1]):
        table = read_depletion(saved(rows.loc[order])).table
        assert table["catch"].tolist() == rows["catch"].tolist()


def test_two_ponds_are_not_one_depletion(saved):
    rows = pd.DataFrame({"pond": [*"AAABBB"], "pass": [1, 2, 3] * 2, "effort": 5})
    path = saved(rows.assign(catch=[90, 50, 30, 400, 350, 310]))
    with pytest.raises(InputError, match="--only pond=A"):
        read_depletion(path)
    assert read_depletion(path, only={"pond": "B"}).table["catch"].tolist() == [400, 350, 310]


def test_lakes_fished_in_turn_are_not_one_depletion(saved):
    rows = pd.DataFrame({"Lago": [*"AAABBB"], "Data": pd.date_range("2020-09-14", periods=6)})
    with pytest.raises(InputError, match="--only Lago=A"):
        read_depletion(saved(rows.assign(catch=[90, 50, 30, 400, 350, 310], effort=5)))


def test_a_depletion_with_a_row_for_each_fish_counts_them_all(saved):
    passes = np.repeat([1, 2, 3, 4], [90, 50, 30, 20])
    rows = pd.DataFrame(
        {"pass": passes, "effort": 4 + passes % 2, "length": FISH["length (cm)"][:190], "count": 1}
    )
    table = read_depletion(saved(rows)).table
    assert table.to_dict("list") == {"catch": [90, 50, 30, 20], "effort": [5, 4, 5, 4]}


def test_the_public_trip_logbooks_agree_with_plain_sums(shared_data):
    kenya = pd.read_csv(shared_data / "kenya_trips.csv").dropna(subset="Date")
    years = kenya.groupby(kenya["Date"].str[:4])["TotalCatch_g"]
    table = read_logbook(shared_data / "kenya_trips.csv", undated="skip").table
    assert table["catch"].tolist() == pytest.approx((years.sum() / 1000).tolist())
    assert table["effort"].tolist() == years.size().tolist()

    boats = pd.read_csv(shared_data / "seychelles_trips.csv").eval("catch = days * cpue")
    years = boats.groupby(boats["date"].str[:4])[["catch", "days"]].sum()
    logbook = read_logbook(shared_data / "seychelles_trips.csv")
    assert logbook.table[["catch", "effort"]].to_numpy() == pytest.approx(years.to_numpy())
    assert any("exact repeat" in warning for warning in logbook.warnings)


def test_kenyas_fish_joined_to_their_trips_count_each_trip_once(shared_data, saved):
    trips = pd.read_csv(shared_data / "kenya_trips.csv").dropna(subset=["Date", "TrapsFished"])
    fish = trips.merge(pd.read_csv(shared_data / "kenya_fish.csv"))
    trips = fish.drop_duplicates("TripID")
    years = trips.groupby(trips["Date"].str[:4])[["TotalCatch_g", "TrapsFished"]].sum()
    table = read_logbook(saved(fish), catch="TotalCatch_g", effort="TrapsFished").table
    assert table[["catch", "effort"]].to_numpy() == pytest.approx(years.to_numpy() / [1000, 1])
