"""The runner needs no experiment: only scenarios, years and runs."""

import pytest

import abm
from abm.batch.running.execution import replicate_seed
from abm.batch.running.runner import open_runner
from abm.batch.storing.journal import open_journal
from abm.model.behaviour.classes import Behaviour
from abm.model.engine import Prepared

TURNS = [7, 2, 5, 11]


@pytest.fixture
def made(monkeypatch):
    made, sound = [], Prepared.run
    monkeypatch.setattr(Prepared, "run", lambda *given: made.append(1) or sound(*given))
    return made


def study(folder, workers, progress):
    free, closed = (abm.Scenario.load("araguari", p) for p in ("open-access", "closed-season"))
    scenarios = [free, closed, free.model_copy(update={"policy": "again"})]
    with (
        open_journal(folder, force=False) as journal,
        open_runner(2, Behaviour(), workers, progress=progress, total=12) as runner,
    ):
        journal.follow(runner, "mine")
        return scenarios, runner.paired(scenarios, 3, TURNS)


def test_chosen_turns_go_on_from_a_journal_with_other_workers(tmp_path, made):
    def stop(done, total):
        if done >= 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        study(tmp_path, 1, stop)
    made.clear()
    told = []
    scenarios, kept = study(tmp_path, 4, lambda *counts: told.append(counts))
    assert (len(made), told[-1]) == (8 - 3, (12, 12))  # the twin is never run
    for scenario, rows in zip(scenarios, kept, strict=True):
        alone = [abm.run(scenario, 2, replicate_seed(3, turn)).scores for turn in TURNS]
        assert [row.tolist() for row in rows] == [list(scores.values()) for scores in alone]


def test_a_failed_run_is_worded_when_it_is_read(monkeypatch, tmp_path):
    def run(self, years, seed, *rest, sound=Prepared.run):
        if self.scenario.closed_season:
            raise abm.InputError("Give a list of 1 to {most} policies.", most=1.5)
        return sound(self, years, seed, *rest)

    monkeypatch.setattr(Prepared, "run", run)
    with pytest.raises(RuntimeError, match=r"InputError: Give a list of 1 to 1\.5") as caught:
        study(tmp_path, 2, None)
    with abm.language("pt"):
        assert "1,5" in str(caught.value)
