"""The fisheries of Inomata et al. (2018) and Silva et al. (2020)."""

import numpy as np
import pytest

import abm
from abm.batch.running.experiment import load_plan


def test_barcelos_peaks_where_the_paper_does():
    usual, banned = (
        abm.run(abm.Scenario.load("barcelos", p), 10).monthly for p in ("open-access", "ban")
    )
    first = abm.run(load_plan("barcelos-scenario-1").scenarios[0], 10).monthly
    assert usual["biomass"][0] == pytest.approx(41_295_284)
    peaks = [months["biomass"].max() for months in (usual, first, banned)]
    assert peaks == pytest.approx([5.961e8, 5.805e8, 5.964e8], rel=0.005)
    assert peaks[2] > peaks[0]
    assert 21_784 < usual["catch"].mean() < 881_393
    assert banned["catch"].sum() == pytest.approx(banned["subsistence_catch"].sum())
    assert banned["catch"].min() > 0


@pytest.mark.parametrize("years", [26, 75])
def test_the_central_amazon_has_the_papers_patterns(years):
    free, law = (
        abm.run(abm.Scenario.load("central-amazon", p), years).monthly
        for p in ("open-access", "defeso")
    )
    assert 0.9 * 5e7 < free["biomass"].tail(120).mean() < law["biomass"].tail(120).mean() < 5e7
    assert free["river_level"].corr(free["catch"] / free["effort"]) < -0.5
    assert free["river_level"].corr(free["effort"]) > 0.5
    assert set(law["month"][law["seized"] > 0]) <= {11, 12, 1, 2, 3}
    assert law["seized"].sum() > 0 == free["seized"].sum()


def test_the_central_amazons_river_is_the_papers_cosine():
    months = abm.run(abm.Scenario.load("central-amazon"), 200).monthly
    time = (np.arange(48) + 0.5) / 4
    level = (
        -817.12 * np.cos(2 * np.pi * time / 12) + 817.12 + 1363 + (111.1813 - 177.6829) / 2
    ) / 100
    usual = months.groupby("month")["river_level"].mean()
    np.testing.assert_allclose(usual, level.reshape(12, 4).mean(axis=1), atol=0.12)
