"""One model at two speeds, and its life as a Mesa model."""

import gc
import inspect
import json
import pickle
import subprocess
import sys
import weakref
from pathlib import Path

import mesa
import pandas as pd
import pytest

import abm
from abm.scenario.files import shipped


def assert_same(first, second):
    pd.testing.assert_frame_equal(first.monthly, second.monthly, check_exact=True)
    pd.testing.assert_frame_equal(first.annual, second.annual, check_exact=True)


def stepped(steps, **arguments):
    model = abm.FisheryModel("araguari", rng=3, **arguments)
    for _ in range(steps):
        model.step()
    return model


@pytest.mark.parametrize("policy", [*shipped("policy"), "defeso+reserve+effort-cap+total-quota"])
def test_both_engines_give_identical_numbers(policy):
    changes = {
        "patrols.strategy": "hot-spot",
        "economy.price_flexibility": 0.2,
        "fishers.count": 27,
    }
    scenario = abm.Scenario.load("araguari", policy, changes)
    assert_same(abm.run(scenario, 3, 5), abm.run(scenario, 3, 5, engine="agents"))


def test_a_fisher_subclass_changes_the_outcome():
    class Honest(abm.Fisher):
        def will_break_rule(self):
            return False

    class Quitter(abm.Fisher):
        def will_leave(self):
            return True

    usual = stepped(48, policy="closed-season").result()
    honest = stepped(48, policy="closed-season", fisher_class=Honest).result()
    assert usual.scores["illegal_share"] > 0
    obeyed = abm.Scenario.load("araguari", "closed-season", {"compliance.full": True})
    assert honest.monthly["catch"].equals(abm.run(obeyed, 1, 3).monthly["catch"])
    gone = stepped(0, fisher_class=Quitter)
    founders = set(gone.fishers)
    for _ in range(48):
        gone.step()
    assert len(founders & set(gone.agents)) < len(founders) / 2


def test_a_patrol_subclass_changes_the_outcome():
    class Guard(abm.Patrol):
        def choose_ground(self):
            return 3

    usual, guarded = (
        stepped(96, policy="reserve", patrol_class=kind).result() for kind in (abm.Patrol, Guard)
    )
    assert guarded.scores["illegal_share"] < 0.7 * usual.scores["illegal_share"]


@pytest.mark.parametrize(
    ("method", "answer"), [("choose_ground", 4), ("choose_days", -1.0), ("will_break_rule", None)]
)
def test_an_impossible_decision_is_refused(method, answer):
    wayward = type("Wayward", (abm.Fisher,), {method: lambda self: answer})
    with pytest.raises(ValueError, match=str(answer)):
        stepped(1, policy="ban", fisher_class=wayward)


def test_mesa_sees_the_agents_and_their_grounds():
    model = stepped(100, policy="defeso")
    assert len(model.agents_by_type[abm.Fisher]) == model.result().monthly["fishers"].iloc[-1]
    assert sum(len(cell.agents) for cell in model.grid.all_cells) == len(model.agents)
    out = model.fishers.select(lambda fisher: fisher.days > 0)
    assert all(fisher.cell.coordinate[0] == fisher.ground for fisher in out)
    collector = mesa.DataCollector(agent_reporters={"wealth": lambda a: getattr(a, "wealth", 0)})
    collector.collect(model)
    total = collector.get_agent_vars_dataframe()["wealth"].sum()
    assert total == pytest.approx(model.fishers.agg("wealth", sum))
    catches = model.datacollector.get_model_vars_dataframe()["catch"]
    assert catches[:97].sum() == pytest.approx(model.result().annual["catch"].sum())


@pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")
def test_mesa_batch_run_gives_the_run_made_alone():
    scenario = abm.Scenario.load("araguari")
    parameters = {"scenario": scenario, "policy": ["open-access", "ban"], "rng": [4]}
    # Newer Mesa takes the seeds as an argument, and overrides a parameter of that name.
    seeds = {"rng": [4]} if "rng" in inspect.signature(mesa.batch_run).parameters else {}
    rows = mesa.batch_run(
        abm.FisheryModel, parameters, max_steps=48, display_progress=False, **seeds
    )
    for row in rows:
        alone = abm.run(scenario.with_policy(row["policy"]), 2, 4).annual["biomass"][1]
        assert row["biomass"] == pytest.approx(alone, rel=1e-12)
    assert len(rows) == 2


def test_a_result_does_not_change_when_the_model_runs_on():
    model = stepped(60)
    early = model.result()
    for _ in range(60):
        model.step()
    assert_same(early, stepped(60).result())
    assert (len(early.annual), len(early.monthly)) == (1, 15)


def test_a_model_pickled_mid_run_continues_identically():
    model = stepped(30, policy="defeso")
    copy = pickle.loads(pickle.dumps(model))
    for _ in range(70):
        model.step()
        copy.step()
    assert_same(model.result(), copy.result())
    assert copy.fishers.get("wealth") == model.fishers.get("wealth")


def test_a_finished_model_is_freed():
    model = weakref.ref(stepped(2))
    gc.collect()
    assert model() is None


def test_seeds_differ_and_repeat_in_a_new_process():
    scenario = abm.Scenario.load("araguari")
    code = "import abm; print(abm.run(abm.Scenario.load('araguari'), 5, 7).scores['catch'])"
    other = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert float(other.stdout) == abm.run(scenario, 5, 7).scores["catch"]
    assert abm.run(scenario, 5, 8).scores["catch"] != float(other.stdout)


def test_policies_start_alike_and_meet_the_same_floods():
    free, banned = (abm.run(abm.Scenario.load("araguari", p), 5) for p in ("open-access", "ban"))
    assert free.monthly["river_level"].equals(banned.monthly["river_level"])
    assert free.annual["biomass"][0] == banned.annual["biomass"][0]


def test_results_match_the_saved_baseline():
    """A change that moves these numbers must mean to, and then save them anew."""
    saved = json.loads(Path(__file__).with_name("baseline.json").read_text())
    for policy, scores in saved.items():
        result = abm.run(abm.Scenario.load("araguari", policy), 10, 1)
        assert {name: result.scores[name] for name in scores} == pytest.approx(scores, rel=1e-6)


def test_removed_fishers_stop_fishing():
    model = stepped(10)
    for fisher in list(model.fishers):
        fisher.remove()
    for _ in range(38):
        model.step()
    assert model.result().monthly["reported_catch"][3:].sum() == 0
    assert len(model.agents) == len(model.fishers) + 2


def test_a_fisher_can_answer_to_being_caught():
    class Chastened(abm.Fisher):
        def will_break_rule(self):
            return not self.caught_lately

    class Brazen(abm.Fisher):
        def will_break_rule(self):
            return True

    chastened, brazen = (stepped(48, policy="ban", fisher_class=k) for k in (Chastened, Brazen))
    assert chastened.result().scores["seized"] < 0.5 * brazen.result().scores["seized"]
