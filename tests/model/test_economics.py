"""The points and verdicts that reports show, against Gordon's and Schaefer's closed forms."""

import numpy as np
import pytest

import abm
from abm.model.output.economics import economics
from abm.model.output.reference_points import MsyLevels
from abm.model.output.status import kobe_trail


@pytest.mark.parametrize("cost", [10.0, 20.0, 35.0])
def test_mey_is_at_half_of_gordons_open_access_effort(cost):
    fishery = abm.Scenario.load("gordon", None, {"economy.cost_per_day": cost})
    r, k, q = (getattr(fishery.stock, key) for key in ("growth_rate", "capacity", "catchability"))
    price, points = fishery.economy.price, economics(fishery).points
    free = r / q * (1 - cost / (price * q * k))
    for name, effort in {"msy": r / (2 * q), "mey": free / 2, "open": free}.items():
        assert points[name] == pytest.approx((effort, q * effort * k * (1 - q * effort / r)), 0.02)


def test_a_fishery_that_never_pays_has_no_mey():
    fishery = abm.Scenario.load("gordon", None, {"economy.cost_per_day": 60})  # above p·q·K
    assert list(economics(fishery).points) == ["msy"]


@pytest.mark.parametrize("stock", [0.5, 1.5])
def test_a_settled_logistic_stock_lies_on_the_kobe_plots_diagonal(stock):
    """There F ÷ F_MSY = 2 − B ÷ B_MSY."""
    truth = MsyLevels(msy=20, bmsy=100, fmsy=0.2)
    settled = {"mean_biomass": 100 * stock, "catch": 20 * stock * (2 - stock)}
    x, y, healthy = kobe_trail({k: np.full((3, 11), v) for k, v in settled.items()}, truth)
    assert (x, y, healthy) == (
        pytest.approx([stock] * 3),
        pytest.approx([2 - stock] * 3),
        stock > 1,
    )
