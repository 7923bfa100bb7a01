"""Results by ground, in comparisons, batches, reports and advice."""

import pandas as pd
import pytest

import abm

POLICIES = ["open-access", "lake-agreement"]


@pytest.fixture(scope="module")
def comparison():
    return abm.compare("floodplain", POLICIES, replicates=3, years=4, robustness_check=False)


def test_the_grounds_add_up_to_the_whole_and_a_batch_gives_the_same(comparison, tmp_path):
    whole = comparison.results.groupby("policy")[["catch", "effort"]].mean()
    comparison.report(tmp_path / "compared")
    experiment = {"fishery": "floodplain", "policies": POLICIES, "replicates": 3, "years": 4}
    abm.run_batch(experiment, tmp_path / "batch")
    for folder in ("compared", "batch"):
        grounds = pd.read_csv(tmp_path / folder / "grounds.csv")
        assert grounds["ground"].nunique() == 17
        summed = grounds.groupby("policy")[["catch", "effort"]].sum() / 3
        pd.testing.assert_frame_equal(summed, whole)
    page = (tmp_path / "compared" / "report.html").read_text(encoding="utf-8")
    assert "Members against outsiders" in page
    assert (tmp_path / "compared" / "map.png").exists()


def test_advice_protects_the_lake_that_does_the_stock_most_good():
    grounds = {
        "Town": {"share": 0.45, "residents": 1},
        "Large": {"share": 0.5, "joins": "Town", "km": 5, "sill": 5},
        "Small": {"share": 0.05, "joins": "Town", "km": 9, "sill": 5},
    }
    tables = abm.Scenario.load("araguari").model_dump(exclude_none=True)
    del tables["grounds"]["count"]
    fishery = abm.Scenario.model_validate(tables | {"ground": grounds})
    found = abm.advise(
        fishery, goal="biomass_ratio", years=5, instruments="reserve", keep=0, risk=1
    ).to_dict()
    assert "Large" in found["policy"]["reserve"]["grounds"]
