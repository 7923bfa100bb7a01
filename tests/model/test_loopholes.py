"""Checks that miss some landings, and large fines that go unpaid."""

import pytest

import abm

BOLD = {
    "compliance.moral_cost": 0.0,
    "compliance.risk_learning": 0.0,
    "compliance.initial_risk": 0.0,
}


def under_checks(**settings):
    settings = {"patrols.count": 0, "landing_checks.share": 0.5} | settings
    return abm.run(abm.Scenario.load("araguari", "closed-season", settings), 20).scores


@pytest.mark.parametrize("reach", [0.0, 0.4, 1.0])
def test_checks_seize_their_share_of_what_they_reach(reach):
    scores = under_checks(**BOLD, **{"landing_checks.reach": reach})
    seized = scores["seized_at_landing"] / (scores["illegal_share"] * scores["catch"])
    assert seized == pytest.approx(0.5 * reach, abs=0.03)


def test_checks_that_reach_nothing_cost_as_much_and_deter_nobody():
    blind, absent = (under_checks(**{f"landing_checks.{key}": 0.0}) for key in ("reach", "share"))
    assert blind["illegal_share"] == absent["illegal_share"] > under_checks()["illegal_share"]
    assert blind["landing_check_cost"] > 0


def test_only_the_small_part_of_a_fine_is_collected_at_the_usual_rate():
    def fines(**settings):
        settings = BOLD | {"fishers.turnover": 0.0, "patrols.fine_money": 10_000.0} | settings
        return abm.run(abm.Scenario.load("araguari", "closed-season", settings), 1).annual["fines"][
            0
        ]

    paid = 0.5 * 2000 + 0.07 * 8000
    assert fines(**{"patrols.small_fine": 2000.0}) / fines() == pytest.approx(paid / 5000, rel=0.05)


def test_a_fisherys_own_cost_and_reach_serve_any_policys_checks(tmp_path):
    fishery = abm.Scenario.load("araguari", None, {"check_money": 9.0, "check_reach": 0.3})
    checked = fishery.with_policy("ban+landing-checks")
    assert (checked.landing_checks.cost_money, checked.landing_checks.reach) == (9, 0.3)
    whole = checked.with_settings({"landing_checks.reach": 1.0})
    (tmp_path / "f.toml").write_text(whole.to_toml())
    assert abm.Scenario.load(tmp_path / "f.toml") == whole
    assert whole.to_toml().startswith("format = 4")
    assert abm.Scenario.load("araguari", "ban+landing-checks").to_toml().startswith("format = 1")
