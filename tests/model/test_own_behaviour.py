"""A user's own `Fisher`, `Patrol` or `Fleet`, and the habits of Mesa's users."""

import inspect

import mesa
import numpy as np
import pandas as pd
import pytest

import abm

CLOSED = abm.Scenario.load("araguari", "closed-season", {"fishers.turnover": 0.5})
SPECIES = abm.Scenario.load("manaus", "defeso-amazonas", {"fishers.per_agent": 125})
# Each rule is written so that it serves one fisher or an array of them.
RULES = {
    "choose_ground": lambda self, usual: np.where(self.skill > 1, self.home, usual),
    "choose_target": lambda self, usual: np.where(self.skill > 1, "pacu", usual),
    "choose_days": lambda self, usual: usual * self.uniform("mood"),
    "will_break_rule": lambda self, usual: usual | (self.scruples < 0.8),
    "will_keep_bycatch": lambda self, usual: self.skill > 1,
    "choose_home": lambda self, usual: self.unique_id % 2,
    "will_leave": lambda self, usual: usual | (self.skill < 0.95),
}


def with_rule(base, name, rule):
    def decide(self):
        return rule(self, getattr(base, name)(self))

    return type("Own", (base,), {name: decide})


def stepped(steps, fishery=CLOSED, **arguments):
    model = abm.FisheryModel(fishery, rng=3, **arguments)
    for _ in range(steps):
        model.step()
    return model


@pytest.mark.parametrize("name", RULES)
def test_a_fleet_gives_the_numbers_of_the_same_rule_for_one_fisher(name):
    fishery = SPECIES if name in ("choose_target", "will_keep_bycatch") else CLOSED
    usual = abm.run(fishery, 3).monthly
    one = abm.run(fishery, 3, fisher_class=with_rule(abm.Fisher, name, RULES[name])).monthly
    fleet = with_rule(abm.Fleet, name, RULES[name])
    for engine in ("compiled", "agents"):
        many = abm.run(fishery, 3, fleet_class=fleet, engine=engine).monthly
        pd.testing.assert_frame_equal(one, many, check_exact=True)
    assert not one.equals(usual)
    for base, role in ((abm.Fisher, "fisher_class"), (abm.Fleet, "fleet_class")):
        same = with_rule(base, name, lambda self, usual: usual)
        pd.testing.assert_frame_equal(abm.run(fishery, 3, **{role: same}).monthly, usual)


def test_a_fleets_own_arrays_follow_each_person_out_and_back():
    class One(abm.Fisher):
        def __init__(self, model):
            super().__init__(model)
            self.weeks, self.born = 0, self.unique_id

        def choose_days(self):
            self.weeks += 1
            return super().choose_days() * (self.weeks % (2 + self.born % 3) > 0)

    class Many(abm.Fleet):
        weeks, born = abm.Fleet.own(0), abm.Fleet.own(0)

        def welcome(self, newcomers):
            self.born[newcomers] = self.unique_id[newcomers]

        def choose_days(self):
            self.weeks += 1
            assert (self.born == self.unique_id).all()
            return super().choose_days() * (self.weeks % (2 + self.born % 3) > 0)

    one, many = abm.run(CLOSED, 12, fisher_class=One), abm.run(CLOSED, 12, fleet_class=Many)
    assert one.annual["fishers"].nunique() > 3
    pd.testing.assert_frame_equal(one.monthly, many.monthly, check_exact=True)


def test_an_array_that_would_not_follow_its_people_is_refused():
    class Forgetful(abm.Fleet):
        def __init__(self, model):
            super().__init__(model)
            self.memory = np.zeros(len(self))

    with pytest.raises(ValueError, match=r"memory = abm\.Fleet\.own"):
        abm.run(CLOSED, 5, fleet_class=Forgetful)


def test_own_draws_are_uniform_and_the_same_under_every_policy():
    def draws(policy):
        seen = []

        class Drawing(abm.Fleet):
            def choose_days(self):
                seen.append([self.uniform("a"), self.uniform("b")])
                return super().choose_days()

        abm.run(CLOSED.with_policy(policy), 1, fleet_class=Drawing)
        return np.swapaxes(seen, 0, 1).reshape(2, -1)

    free = draws("open-access")
    np.testing.assert_array_equal(free, draws("ban"))
    assert free.mean() == pytest.approx(0.5, abs=0.02)
    assert abs(np.corrcoef(free)[0, 1]) < 0.08


@pytest.mark.parametrize(
    ("name", "answer"),
    [("choose_ground", 4), ("choose_ground", 0.5), ("choose_days", -1.0), ("choose_days", np.nan),
     ("will_break_rule", None), ("choose_home", "town")],
)  # fmt: skip
def test_an_impossible_choice_is_refused_alike(name, answer):
    messages = set()
    for base, role in ((abm.Fisher, "fisher_class"), (abm.Fleet, "fleet_class")):
        with pytest.raises(ValueError, match=str(answer)) as refusal:
            abm.run(CLOSED, 1, **{role: with_rule(base, name, lambda *_: answer)})
        messages.add(str(refusal.value))
    assert len(messages) == 1


def test_ids_are_final_from_the_start_and_never_clash():
    class Named(abm.Fisher):
        def __init__(self, model):
            super().__init__(model)
            self.first_id = self.unique_id

    model = stepped(0, fisher_class=Named)
    traders = mesa.Agent.create_agents(model, 5)
    for _ in range(200):
        model.step()
    assert all(fisher.first_id == fisher.unique_id for fisher in model.fishers)
    assert len(set(model.agents.get("unique_id"))) == len(model.agents)
    assert set(traders) < set(model.agents)


def test_a_fisher_who_has_left_stays_that_person_and_returns_as_the_same_object():
    model, met, gone, returned = stepped(0), {}, set(), set()
    for _ in range(12 * 48):
        model.step()
        for fisher in model.fishers:
            assert met.setdefault(fisher.unique_id, (fisher, fisher.skill))[0] is fisher
        returned |= gone & set(model.fishers)
        gone = {fisher for fisher, _ in met.values()} - set(model.fishers)
    assert gone
    assert returned
    assert all(fisher.skill == skill for fisher, skill in met.values())


def test_habits_that_cannot_work_are_refused_aloud():
    class Idle(abm.Fisher):
        def step(self):
            pass

    class Stuck(abm.FisheryModel):
        def step(self):
            pass

    model = stepped(1)
    fisher = next(iter(model.fishers))
    elsewhere = next(cell for cell in model.grid.all_cells if cell is not fisher.cell)
    for habit, words in (
        (lambda: setattr(model, "parameters", CLOSED.with_policy("ban")), "cannot change"),
        (lambda: fisher.move_to(elsewhere), "choose_ground"),
        (lambda: abm.Fisher.create_agents(model, 2), "fishers.count"),
        (lambda: stepped(1, fisher_class=Idle), r"super\(\).step"),
        (lambda: Stuck(CLOSED).step(), r"super\(\).step"),
        (lambda: abm.run(CLOSED, fleet_class=abm.Fisher), "subclass of abm.Fleet"),
    ):
        with pytest.raises((AttributeError, TypeError, ValueError), match=words):
            habit()


def test_a_step_of_ones_own_can_move_and_fish():
    class Upriver(abm.Fisher):
        def step(self):
            self.move_to(self.model.grid[(3, 0)])
            self.days = 2.0

    model = stepped(24, CLOSED.with_policy("open-access"), fisher_class=Upriver)
    assert {fisher.cell.coordinate[0] for fisher in model.fishers} == {3}
    assert model.biomass_by_ground.argmin() == 3


@pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")
def test_mesas_batch_run_gives_scores_and_explains_a_plain_dictionary():
    seeds = {"rng": [4]} if "rng" in inspect.signature(mesa.batch_run).parameters else {}
    options = {"max_steps": 96, "display_progress": False, **seeds}
    (row,) = mesa.batch_run(abm.FisheryModel, {"scenario": CLOSED, "rng": [4]}, **options)
    scores = abm.run(CLOSED, 2, 4).scores
    assert (row["biomass_ratio"], row["yearly_catch"]) == (scores["biomass_ratio"], scores["catch"])
    with pytest.raises(abm.InputError, match="list of them"):
        mesa.batch_run(abm.FisheryModel, {"settings": {"patrols.count": 4}}, **options)
