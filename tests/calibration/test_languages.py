"""A fishery's file is the same in every language, and its errors are not."""

from pathlib import Path

import pandas as pd
import pytest

import abm
from abm.calibration.english import for_storing
from abm.errors import InputError
from abm.translation import say

DATA = Path(__file__).resolve().parents[2] / "params" / "data"


def files_written(table, folder, **options):
    for code in ("en", "pt"):
        with abm.language(code):
            abm.calibrate(table, output=folder / code / "my.toml", price=12, **options)
    return {path.read_text(encoding="utf-8") for path in folder.glob("*/my.toml")}


@pytest.mark.parametrize(
    ("options", "stored"),
    [({"fit": "equilibrium"}, "the fit is weak"), ({"fishers": 2}, "2 fishers cannot fish")],
)
def test_a_two_number_fit_is_stored_in_english(araguari_csv, tmp_path, options, stored):
    (text,) = files_written(araguari_csv, tmp_path, cost=140, **options)
    assert stored in text


def test_a_fitted_fishery_is_stored_in_english(tmp_path):
    trips = pd.read_csv(DATA / "trips_synthetic.csv", skiprows=1, parse_dates=["date"])
    yearly = trips.groupby(trips["date"].dt.year.rename("year"))[["catch (kg)", "days"]].sum()
    (text,) = files_written(yearly.drop(2015).reset_index(), tmp_path, draws=10)
    assert "by a state-space fit" in text


def test_an_error_met_while_storing_is_translated():
    with abm.language("pt"), pytest.raises(InputError, match="Informe --cost"), for_storing():
        raise InputError(say("--cost-measured needs the cost. Give --cost."))
