"""An amount is given in yearly incomes or in money, and the last word wins."""

import pytest

import abm
from abm.batch.deciding.comparison import paired_runs
from abm.scenario.files import shipped

TEXT = shipped("fishery")["araguari"].read_text(encoding="utf-8")
IN_MONEY = TEXT.replace("fine = 0.3", "fine_money = 700.0")


@pytest.fixture
def saved(tmp_path):
    def save(text, name="mine.toml"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


def paid(scenario):
    """To each fisher, in the first year."""
    obeyed = scenario.with_settings({"compliance.full": True})
    return abm.run(obeyed, 1).annual["subsidy"][0] / 40


@pytest.mark.parametrize(
    ("text", "as_policy"),
    [
        (TEXT.replace("fine = 0.3", "fine_money = 700\nfine = 0.3"), False),
        (TEXT.replace("cost = 1.0", "cost_money = 700\ncost = 1.0"), False),
        (TEXT + "[subsidy]\namount = 0.33\nmoney = 5000\n", False),
        ("[patrols]\nfine = 1\nfine_money = 700\n", True),
        ("[subsidy]\namount = 1\nmoney = 700\n", True),
        ("[landing_checks]\ncost = 1\ncost_money = 700\n", True),
    ],
)
def test_an_amount_given_both_ways_in_one_file_is_refused(cli, saved, text, as_policy):
    path = saved(text)
    code, _, said = cli("run", *(["araguari", "--policy"] if as_policy else []), path)
    assert (code, said.count("\n")) == (2, 1)
    assert all(words in said for words in ("mine.toml, line", "money", "keep one"))


def test_so_is_one_set_both_ways():
    with pytest.raises(abm.InputError, match="Keep one"):
        abm.Scenario.load("araguari", None, {"patrols.fine": 1, "patrols.fine_money": 5})


@pytest.mark.parametrize("text", [TEXT, IN_MONEY], ids=["incomes", "money"])
@pytest.mark.parametrize(("key", "other"), [("fine", "fine_money"), ("fine_money", "fine")])
def test_a_setting_or_a_policy_wins_over_the_fishery(saved, text, key, other):
    fishery, policy = abm.Scenario.load(saved(text)), saved(f"[patrols]\n{key} = 2", "p.toml")
    for scenario in (fishery.with_settings({f"patrols.{key}": 2}), fishery.with_policy(policy)):
        assert (getattr(scenario.patrols, key), getattr(scenario.patrols, other)) == (2, None)
        assert abm.Scenario.load(saved(scenario.to_toml(), "again.toml")) == scenario


@pytest.mark.parametrize("rules", ["", "[closed_season]\n"])
def test_the_defeso_pays_the_fisherys_own_subsidy(cli, saved, rules):
    fishery = abm.Scenario.load(saved(f"{TEXT}{rules}[subsidy]\nmoney = 6072\n"))
    assert paid(fishery) == pytest.approx(6072 if rules else 0)
    unpaid = fishery.with_policy("closed-season")
    assert paid(unpaid) == 0
    generous = fishery.with_policy(saved("[subsidy]\namount = 3", "p.toml"))
    assert paid(generous) == pytest.approx(3 * 3370)
    stored = saved(unpaid.to_toml(), "stored.toml")
    shown = saved(cli("show", stored).stdout, "shown.toml")
    for scenario in (fishery, unpaid, generous, *map(abm.Scenario.load, (stored, shown))):
        assert paid(scenario.with_policy("defeso")) == pytest.approx(6072)
    defeso = fishery.with_policy("defeso")
    assert abm.Scenario.load(saved(defeso.to_toml())) == defeso
    assert paid(defeso.with_settings({"subsidy.amount": 1})) == pytest.approx(3370)


def test_without_one_it_pays_a_third_of_an_income(cli):
    assert paid(abm.Scenario.load("araguari", "defeso")) == pytest.approx(0.33 * 3370)
    assert cli("show", "defeso", "--json").json()["subsidy"]["amount"] == 0.33


def test_the_other_readings_of_a_fishery_keep_its_amounts(saved):
    fishery = saved(IN_MONEY.replace("cost = 1.0", "cost_money = 9000") + "[subsidy]\nmoney = 50")
    comparison = abm.compare(fishery, ["open-access", "defeso"], years=3, replicates=2)
    for case in paired_runs(comparison).cases:
        assert case.means["defeso"]["patrol_cost"] == pytest.approx(2 * 9000 / 3)
