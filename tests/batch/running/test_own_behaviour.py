"""A user's own classes, and shared spin-ups, in everything that runs many times."""

import os
import threading

import pandas as pd
import pytest

import abm
from abm.batch.running import execution
from abm.scenario.files import shipped

EXPERIMENT = """fishery = "araguari"
policies = ["open-access", "closed-season"]
years = 2
replicates = 4
samples = 4
[ranges]
"patrols.count" = [0, 4]
[sensitivity]
trajectories = 2
[optimize]
population = 4
generations = 1
choose = 1
"""


def modest(base, share=0.5):
    class Modest(base):
        def choose_days(self):
            return share * super().choose_days()

    return Modest


@pytest.fixture
def experiment(tmp_path):
    (tmp_path / "e.toml").write_text(EXPERIMENT)
    return tmp_path / "e.toml"


@pytest.mark.parametrize(
    ("fishery", "settings"),
    [("araguari", {}), ("araguari", {"fishing_year_start": "1 Jul"}), ("manaus", {})],
)
def test_a_shared_spin_up_changes_no_number(fishery, settings):
    fishery = abm.Scenario.load(fishery, None, settings | {"spin_up_years": 4})
    policies = [*shipped("policy")][::-1]
    options = {"years": 3, "replicates": 2, "workers": 1, "robustness_check": False}
    for row in abm.compare(fishery, policies, **options).results.to_dict("records"):
        alone = abm.run(fishery.with_policy(row["policy"]), 3, row["seed"]).scores
        assert {score: row[score] for score in alone} == alone


def test_processes_give_what_one_thread_does(monkeypatch, tmp_path):
    class Traced(modest(abm.Fisher)):
        def will_leave(self):
            (tmp_path / str(os.getpid())).touch()
            return super().will_leave()

    options = {"years": 2, "replicates": 4, "robustness_check": False}
    here = abm.compare("araguari", workers=1, fleet_class=modest(abm.Fleet), **options)
    monkeypatch.setattr(execution, "_PATIENCE", -1)
    there = abm.compare("araguari", workers=2, fisher_class=Traced, **options)
    pd.testing.assert_frame_equal(here.results, there.results, check_exact=True)
    assert {path.name for path in tmp_path.iterdir()} - {str(os.getpid())}
    alone = abm.run("araguari", 2, fleet_class=modest(abm.Fleet))
    assert here.results["catch"][0] == alone.scores["catch"]

    Traced.lock = threading.Lock()  # it cannot be sent, and so runs here
    kept = abm.compare("araguari", ["open-access"], workers=2, fisher_class=Traced, **options)
    assert kept.results["catch"][0] == alone.scores["catch"]


def test_a_batch_notices_that_the_class_has_changed(experiment, tmp_path):
    def stop(done, total):
        raise KeyboardInterrupt

    out = tmp_path / "out"
    with pytest.raises(KeyboardInterrupt):
        abm.run_batch(experiment, out, fleet_class=modest(abm.Fleet), progress=stop)
    for other in ({}, {"fleet_class": modest(abm.Fleet, 0.6)}):
        with pytest.raises(abm.InputError, match="code changed"):
            abm.run_batch(experiment, out, **other)
    batch = abm.run_batch(experiment, out, fleet_class=modest(abm.Fleet))
    alone = abm.run("araguari", 2, fisher_class=modest(abm.Fisher))
    assert batch.results["catch"][0] == alone.scores["catch"]
    assert "your own Modest" in batch.report().read_text("utf-8")


@pytest.mark.parametrize("study", [abm.sensitivity, abm.optimize])
def test_sensitivity_and_search_follow_the_class(study, experiment):
    usual, own, same = (
        study(experiment, workers=1, **classes).to_dict()
        for classes in ({}, *({"fleet_class": modest(abm.Fleet, x)} for x in (0.5, 1.0)))
    )
    assert repr(same) == repr(usual) != repr(own)


def test_a_file_cannot_name_a_class(experiment, tmp_path):
    experiment.write_text('fleet_class = "os.system"\n' + EXPERIMENT)
    with pytest.raises(abm.InputError, match="not a known key"):
        abm.run_batch(experiment, tmp_path / "out")
