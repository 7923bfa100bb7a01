"""A fit by species, against the synthetic logbook that `analysis/synthetic_species.py` writes."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import abm
from abm.calibration.fitted.species import are_targeted, keep_apart, prices
from abm.readers.logbook.read import read_in_detail

pytestmark = pytest.mark.xdist_group("species")
PATH = Path(__file__).resolve().parents[2] / "params" / "data" / "species_synthetic.csv"
WIDE = pd.read_csv(PATH, skiprows=1).rename(columns=lambda name: name.removesuffix(" (kg)"))
# The generator's own: MSY, price and last B ÷ B_MSY. Its bycatch is 0.15.
TRUTH = {
    "jaraqui": (9450, 4, 0.98),
    "curimatã": (5250, 5, 0.78),
    "pacu": (4200, 6, 0.87),
    "tambaqui": (1250, 14, 0.45),
}
NAMES = list(TRUTH)
TRIPS = WIDE.assign(trip=[f"T{n}" for n in range(len(WIDE))])
LONG = TRIPS.melt(["trip", "date", "boat", "days"], NAMES, "species", "catch (kg)")
LONG = LONG[LONG["catch (kg)"] > 0].sort_values(["date", "trip"], kind="stable")


def detail_of(table, tmp_path, by_species=True, **options):
    table.to_csv(tmp_path / "t.csv", index=False)
    return read_in_detail(tmp_path / "t.csv", by_species, **options)[1]


@pytest.fixture(scope="module")
def answer(tmp_path_factory):
    file = tmp_path_factory.mktemp("fit") / "lake.toml"
    return abm.fit(PATH, by_species=4, draws=20, output=file, priors={"Tambaqui.r": (0.15, 0.4)})


def test_stocks_prices_and_mixes_are_recovered(answer):
    fishery, fitted = answer.result, answer.to_dict()["species"]
    assert list(fishery.species) == NAMES
    for name, (msy, price, stock) in TRUTH.items():
        assert fitted[name]["msy"]["low"] < msy < fitted[name]["msy"]["high"]
        assert fishery.history.species[name].stock[-1] == pytest.approx(stock, abs=0.2)
        assert fishery.species[name].price == pytest.approx(price, rel=0.07)
        assert list(fishery.species[name].bycatch_with.values()) == pytest.approx([0.15] * 3, 0.2)
    assert 0.15 < fishery.species["tambaqui"].growth_rate < 0.4


def test_each_species_goes_on_from_its_logged_catch_and_season(answer):
    runs = [abm.run(answer.result, 2, n, draw=n).species for n in range(20)]
    dates = pd.DatetimeIndex(WIDE["date"])
    for name in NAMES:
        months = sum(run[name].monthly.groupby("month")["reported_catch"].sum() for run in runs)
        logged = WIDE[name].groupby(dates.month).sum()
        assert (months / months.sum() - logged / logged.sum()).abs().sum() / 2 < 0.07
        assert months.sum() / 40 == pytest.approx(WIDE[name][dates.year > 2021].sum() / 3, rel=0.2)


def test_its_file_loads_back_and_compares(answer, tmp_path):
    fishery = abm.Scenario.load(answer.to_dict()["file"])
    assert abm.run(fishery, 2, draw=3).scores == abm.run(answer.result, 2, draw=3).scores
    comparison = abm.compare(fishery, ["current", "defeso-amazonas", "total-quota"], years=6)
    assert comparison.decision.weakest["current"] == "tambaqui"
    for result in (answer, comparison):
        page = result.report(tmp_path / type(result).__name__).read_text("utf-8")
        assert "the weakest, tambaqui" in re.sub("<.*?>", "", page)


def respelt(names):
    forms = [
        str,
        str,
        str.upper,
        lambda name: f" {name.replace('ã', 'a')}",
        lambda n: n.replace("a", "a ", 1),
    ]
    return [forms[row % 5](name) for row, name in enumerate(names)]


@pytest.mark.parametrize(
    "table",
    [
        WIDE.assign(crew=2, **{"ice (kg)": 30}),
        WIDE.assign(**{"Total (kg)": WIDE[NAMES].sum(axis=1)}),
        WIDE.rename(columns={name: f"Captura de {name} (kg)" for name in NAMES}),
        WIDE.assign(**{name: WIDE[name] / 1000 for name in NAMES}).rename(
            columns={name: f"{name}_t" for name in NAMES}
        ),
        WIDE.replace({name: {0: np.nan} for name in NAMES}),
        LONG,
        LONG.assign(species=respelt(LONG["species"])),
    ],
    ids=["other columns", "total", "worded", "tonnes", "blanks", "rows", "spellings"],
)
def test_every_layout_gives_the_same_landings(table, tmp_path):
    detail = detail_of(table, tmp_path)
    assert keep_apart(detail, 4).kg.sum().to_dict() == pytest.approx(WIDE[NAMES].sum().to_dict())
    assert detail.entries["effort"].sum() == WIDE["days"].sum()


def test_a_table_of_fish_gives_the_shares_of_each_trips_catch(tmp_path):
    sample = LONG[["trip", "species"]].assign(weight=LONG["catch (kg)"] / 10)
    sample.to_csv(tmp_path / "fish.csv", index=False)
    trips = TRIPS.drop(columns=NAMES).assign(catch=WIDE[NAMES].sum(axis=1))
    detail = detail_of(trips, tmp_path, tmp_path / "fish.csv")
    assert detail.species.sum().to_dict() == pytest.approx(WIDE[NAMES].sum().to_dict())


def test_prices_come_from_each_species_rows_or_columns(tmp_path):
    own = {name: price for name, (_, price, _) in TRUTH.items()}
    by_row = LONG.assign(price=LONG["species"].map(own))
    by_column = WIDE.drop(columns="value").assign(**{f"price {n}": x for n, x in own.items()})
    for table in (by_row, by_column):
        detail = detail_of(table, tmp_path)
        found = prices(detail.sales, keep_apart(detail, 4))
        assert {name: price for name, (price, _) in found.items()} == pytest.approx(own)


def test_a_species_with_too_few_records_is_pooled_and_named(tmp_path):
    table = WIDE.assign(pirarucu=[20_000, 20_000, *[0] * (len(WIDE) - 2)])
    landings = keep_apart(detail_of(table, tmp_path), 4)
    assert list(landings.kg) == [*NAMES[:3], "others"]
    assert landings.kg.sum().sum() == table[[*NAMES, "pirarucu"]].sum().sum()
    assert "too few records: pirarucu" in landings.caveats[0].sentence


def test_targeting_is_told_from_luck(tmp_path):
    luck = np.random.default_rng(1).gamma(2, size=(len(WIDE), 4)) * WIDE[["days"]].to_numpy()
    for table, targeted in (
        (WIDE, True),
        (WIDE.assign(**dict(zip(NAMES, luck.T, strict=True))), False),
    ):
        detail = detail_of(table, tmp_path)
        assert are_targeted(detail, keep_apart(detail, 4).kg) == targeted


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        (WIDE.drop(columns=NAMES).assign(catch=3), {}, "names no species"),
        (WIDE, {"by_species": 13}, "out of range"),
        (WIDE, {"settings": {"species.paku.price": 3}}, "nearest is 'pacu'"),
        (WIDE, {"priors": {"paku.r": (0.2, 1)}}, "nearest is 'pacu'"),
        (WIDE, {"growth_rate": 0.5}, "its own r"),
        (LONG.assign(**{"catch (kg)": LONG.groupby("trip")["catch (kg)"].transform("sum")}),
         {"repeated_catch": "once", "price": 3}, "each trip's total"),
    ],
)  # fmt: skip
def test_what_cannot_be_fitted_by_species_is_refused(table, options, words):
    with pytest.raises(abm.InputError, match=words):
        abm.calibrate(table, **{"by_species": 4} | options)


def test_the_kenyan_fish_join_their_trips(shared_data):
    trips, fish = (shared_data / f"kenya_{name}.csv" for name in ("trips", "fish"))
    kg = read_in_detail(trips, fish, undated="skip")[1].species
    rows = pd.read_csv(fish).merge(pd.read_csv(trips).dropna(subset="Date"), on="TripID")
    shares = rows["Weight_g"] / rows.groupby("TripID")["Weight_g"].transform("sum")
    ours = (shares * rows["TotalCatch_g"] / 1000).groupby(rows["Species"]).sum().nlargest(4)
    assert kg.sum().nlargest(4).to_dict() == pytest.approx(ours.to_dict(), rel=1e-3)


def test_a_stray_full_stop_makes_no_new_species(tmp_path):
    stopped = LONG.assign(
        species=LONG["species"].where(np.arange(len(LONG)) % 7 > 0, LONG["species"] + ".")
    )
    assert sorted(detail_of(stopped, tmp_path).species) == sorted(NAMES)
