"""The choice, against tables small enough to work by hand."""

import numpy as np
import pytest

from abm.batch.deciding.decision import Decision, decide


def scores(**policies):
    return {
        name: {
            "net_rent": np.array(rent, float),
            "depleted": np.full(len(rent), risk),
            "biomass_ratio": np.ones(len(rent)),
            "illegal_share": np.full(len(rent), illegal),
        }
        for name, (rent, risk, illegal) in policies.items()
    }


def test_chances_and_regrets():
    found = decide(scores(a=([4, 0, 2, 2], 0, 0), b=([1, 6, 3, 2], 0, 0)), {}, "net_rent", 0.2)
    assert found.choice == "b"
    assert found.chance_best == {"a": 1.5 / 4, "b": 2.5 / 4}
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


@pytest.mark.parametrize("seed", range(5))
def test_the_order_changes_no_chance_and_twins_share_theirs(seed):
    rng = np.random.default_rng(seed)
    table = scores(**{name: (rng.integers(3, size=30), 0, 0) for name in "abc"})
    table["twin"] = table["a"]
    first = decide(table, {}, "net_rent", 0.2)
    other = decide(
        {name: table[name] for name in rng.permutation(list(table))}, {}, "net_rent", 0.2
    )
    assert first.chance_best == pytest.approx(other.chance_best)
    assert sum(first.chance_best.values()) == pytest.approx(1)
    assert first.chance_best["a"] == first.chance_best["twin"]
    assert first.same_as == {"twin": "a"}


def test_unknowns_that_do_not_matter_are_seldom_named():
    rng, named = np.random.default_rng(1), 0
    for _ in range(40):
        table = scores(**{name: (rng.normal(size=200), 0, 0) for name in "abcd"})
        unknowns = dict(zip("mnopqrstuvw", rng.random((11, 200)), strict=True))
        named += decide(table, unknowns, "net_rent", 0.2).measure_next is not None
    assert named <= 4


@pytest.mark.parametrize("risk", [0.18, 0.195, 0.205, 0.21])
def test_a_risk_at_its_limit_gives_both_choices(risk):
    table = scores(bold=([5] * 200, risk, 0), safe=([1] * 200, 0.1, 0))
    assert decide(table, {}, "net_rent", 0.2).at_limit == ["bold", "safe"]
    assert not decide(table, {}, "net_rent", 0.3).at_limit


def test_a_rule_with_44_percent_of_its_catch_illegal_is_not_advised():
    assert decide(scores(a=([1], 0, 0), b=([9], 0, 0.44)), {}, "net_rent", 0.2).choice == "a"


def test_where_every_policy_is_at_risk_the_one_that_harms_less_is_chosen():
    def stock(ratio):
        return {"depleted": 1.0, "biomass_ratio": ratio}

    species = {
        "tambaqui": {"gentle": stock(0.4), "harsh": stock(0.2)},
        "pacu": {"gentle": stock(0.1), "harsh": stock(0.105)},
    }
    found = decide(scores(gentle=([1], 1, 0), harsh=([9], 1, 0)), {}, "net_rent", 0.2, species)
    assert (found.choice, found.passed_over) == ("gentle", ["harsh"])


def test_a_baseline_that_earns_more_than_the_choice_is_said_to_be_passed_over():
    chance, regret = {"today": 0, "open": 1, "safe": 0}, {"today": 2, "open": 0, "safe": 3}
    risk = {"today": 0.6, "open": 0.9, "safe": 0.1}
    decision = Decision("net_rent", 0.2, "safe", chance, regret, risk, [], None, {})
    assert decision.passed_over == ["today", "open"]


def test_a_risk_at_a_strict_limit_gives_both_choices():
    table = scores(bold=([5] * 20, 0.05, 0), safe=([1] * 20, 0, 0))
    assert decide(table, {}, "net_rent", 0.05).at_limit == ["bold", "safe"]
