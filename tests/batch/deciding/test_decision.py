"""The choice, against tables small enough to work by hand."""

import numpy as np
import pytest

from abm.batch.deciding.decision import decide


def scores(**policies):
    return {
        name: {
            "net_rent": np.array(rent, float),
            "depleted": np.full(len(rent), risk),
            "illegal_share": np.full(len(rent), illegal),
        }
        for name, (rent, risk, illegal) in policies.items()
    }


def test_chances_and_regrets():
    found = decide(scores(a=([4, 0, 2, 2], 0, 0), b=([1, 6, 3, 2], 0, 0)), {}, "net_rent", 0.2)
    assert found.choice == "b"
    assert found.chance_best == {"a": 0.5, "b": 0.5}
    assert found.regret == {"a": 7 / 4, "b": 3 / 4}
    assert found.rivals == ["a"]


def test_neither_a_broken_rule_nor_a_risky_one_is_chosen():
    table = scores(safe=([1], 0.1, 0), risky=([5], 0.5, 0), broken=([9], 0, 0.9))
    assert decide(table, {}, "net_rent", 0.2).choice == "safe"
    assert decide(table, {}, "net_rent", 0.6).choice == "risky"
    assert decide(table, {}, "net_rent", 0.0).choice == "safe"
    assert decide(table, {}, "net_rent", 0.2).chance_best["broken"] == 0
    assert decide({"broken": table["broken"]}, {}, "net_rent", 0.2).choice is None


def test_what_to_measure_is_what_would_change_the_choice():
    """With a gain uniform on ±1, knowing it is worth 1/4. What moves all policies is worth 0."""
    decisive, common, idle = np.random.default_rng(0).uniform(-1, 1, (3, 400))
    table = scores(a=(10 * common, 0, 0), b=(10 * common + decisive, 0, 0))
    found = decide(table, {"common": common, "idle": idle, "decisive": decisive}, "net_rent", 0.2)
    assert found.measure_next == "decisive"
    assert found.worth == pytest.approx({"decisive": 0.25, "common": 0, "idle": 0}, abs=0.04)
