"""A fishery's file is the same in every language, and its errors are not."""

from pathlib import Path

import pandas as pd
import pytest

import abm
from abm.calibration import workflow
from abm.calibration.fitted.fit import _by_species
from abm.errors import InputError
from abm.scenario.caveats import caveat

DATA = Path(__file__).resolve().parents[2] / "params" / "data"


def files_written(table, folder, **options):
    for code in ("en", "pt"):
        with abm.language(code):
            abm.calibrate(table, output=folder / code / "my.toml", price=12, **options)
    return {path.read_text(encoding="utf-8") for path in folder.glob("*/my.toml")}


@pytest.mark.parametrize(
    ("options", "stored"),
    [({"fit": "equilibrium"}, "the fit is weak"), ({"fishers": 2}, "2 boats cannot fish")],
)
def test_a_two_number_fit_is_stored_in_english(araguari_csv, tmp_path, options, stored):
    (text,) = files_written(araguari_csv, tmp_path, cost=140, **options)
    assert stored in text


def test_a_fitted_fishery_is_stored_in_english(tmp_path):
    trips = pd.read_csv(DATA / "trips_synthetic.csv", skiprows=1, parse_dates=["date"])
    yearly = trips.groupby(trips["date"].dt.year.rename("year"))[["catch (kg)", "days"]].sum()
    (text,) = files_written(yearly.drop(2015).reset_index(), tmp_path, draws=10)
    assert "by a state-space fit" in text


def test_an_error_met_while_storing_is_translated(araguari_csv):
    with abm.language("pt"), pytest.raises(InputError, match="Informe --cost"):
        abm.calibrate(araguari_csv, price=12, cost_measured=True)


def test_a_failing_fit_runs_once_and_its_reason_is_translated_when_read(araguari_csv, monkeypatch):
    tries, fit = [], workflow.fit_fishery
    monkeypatch.setattr(workflow, "fit_fishery", lambda request: tries.append(1) or fit(request))
    with abm.language("pt"):
        origin = abm.calibrate(araguari_csv, price=12, cost=140, fishers=2).origin
        shown = origin.warnings
    assert len(tries) == 1
    assert origin.caveats[0].startswith("This fishery is not fitted")
    assert "2 barcos" in shown[0]
    assert not set(shown) & set(origin.caveats)


def test_caveats_that_would_read_alike_are_stored_once():
    mase = {"pacu": 1.231, "jaraqui": 1.234, "piau": 1.5}
    found = _by_species({name: [caveat("poor_hindcast", mase=x)] for name, x in mase.items()})
    assert [(each.mase, each.species) for each in found] == [
        (1.231, "pacu, jaraqui"),
        (1.5, "piau"),
    ]
