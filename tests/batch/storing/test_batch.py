import errno
import json
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import abm
from abm.batch.running.design import Design
from abm.batch.running.experiment import load_plan
from abm.errors import InputError
from abm.model.engine import Prepared
from abm.scenario.files import shipped

GRID = """
fishery = "araguari"
policies = ["open-access", "closed-season"]
years = 5
replicates = 4
[grid]
"patrols.count" = [0, 2]
closed_season.start = ["1 Oct", "15 Nov"]
"""
LONG = GRID.replace("years = 5", "years = 30").replace("replicates = 4", "replicates = 60")
PIRACEMA = [sys.executable, "-c", "from abm.cli.main import main; main()"]


def write(folder, text, name="e.toml"):
    (folder / name).write_text(text)
    return folder / name


def table(folder):
    return (folder / "results.csv").read_bytes()


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    return write(folder, LONG), abm.run_batch(folder / "e.toml", folder / "out")


def wait_for_parts(folder, process, count=2):
    deadline = time.monotonic() + 180
    while len(list(folder.glob("parts/*.npz"))) < count:
        assert process.poll() is None, process.stderr.read()
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_batchs_run_equals_the_run_made_alone(cli, tmp_path):
    assert (
        cli("batch", write(tmp_path, GRID), "--out", tmp_path / "out", "--json").json()["runs"]
        == 32
    )
    batch = abm.load_batch(tmp_path / "out")
    row = batch.results.iloc[-3]
    settings = {key: row[key] for key in ("patrols.count", "closed_season.start")}
    alone = abm.run(abm.Scenario.load("araguari", row["policy"], settings), 5, int(row["seed"]))
    assert alone.scores == row[list(alone.scores)].to_dict()
    series = batch.annual[batch.annual["run"] == row["run"]].reset_index()
    pd.testing.assert_frame_equal(series[alone.annual.columns], alone.annual, check_exact=True)
    assert batch.manifest["seeds"] == list(batch.results["seed"].unique())
    assert batch.scenarios["closed-season"] == abm.Scenario.load("araguari", "closed-season")
    # Open access has no closure to move, and its replicates differ.
    assert batch.results.query("policy == 'open-access'")["catch"].nunique() == 4
    assert "data:image/png" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


def test_any_number_of_workers_gives_the_same_table(tmp_path):
    for workers in (1, 5):
        abm.run_batch(write(tmp_path, GRID), tmp_path / str(workers), workers=workers)
    assert table(tmp_path / "1") == table(tmp_path / "5")


@pytest.mark.parametrize("design", ["latin-hypercube", "sobol"])
def test_sampled_designs_put_one_point_in_each_stratum(cli, tmp_path, design):
    text = f"""fishery = "gordon"\nyears = 2\nreplicates = 1\ndesign = "{design}"\nsamples = 16
    [ranges]\n"economy.price" = [8, 24]\n"patrols.count" = [0, 3]"""
    assert cli("batch", write(tmp_path, text), "--out", tmp_path / "out").code == 0
    results = abm.load_batch(tmp_path / "out").results
    assert sorted(results["economy.price"].astype(int)) == list(range(8, 24))
    assert list(results["patrols.count"].value_counts()) == [4] * 4


def test_an_uncertain_r_is_paired_across_policies_and_keeps_msy(tmp_path):
    text = GRID.split("[grid]")[0] + '[uncertain]\n"stock.growth_rate" = [0.4, 1.2]'
    results = abm.run_batch(write(tmp_path, text), tmp_path / "out").results
    assert list(results.groupby("replicate")["stock.growth_rate"].nunique()) == [1] * 4
    assert results["stock.growth_rate"].nunique() == 4
    msy = results["stock.growth_rate"] * results["stock.capacity"] / 4
    np.testing.assert_allclose(msy, 11246, rtol=0.01)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_a_stopped_batch_goes_on_to_the_same_table(cli, unbroken, tmp_path, stop, monkeypatch):
    experiment, whole = unbroken
    command = [*PIRACEMA, "batch", experiment, "--out", tmp_path, "--workers", "1"]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:  # fmt: skip
        wait_for_parts(tmp_path, process, 3)
        process.send_signal(signal.SIGSTOP)
        busy = cli("batch", experiment, "--out", tmp_path)
        process.send_signal(getattr(signal, stop))
        process.send_signal(signal.SIGCONT)
        assert "Traceback" not in process.stderr.read()
    assert (busy.code, "in use" in busy.stderr, process.returncode != 0) == (2, True, True)
    with pytest.raises(abm.InputError, match="unfinished"):
        abm.load_batch(tmp_path)

    torn = min(tmp_path.glob("parts/*.npz"))  # as a power cut might leave it
    torn.write_bytes(torn.read_bytes()[:999])
    made, run = [], Prepared.run
    monkeypatch.setattr(Prepared, "run", lambda *arguments: made.append(1) or run(*arguments))
    resumed = abm.run_batch(experiment, tmp_path)
    assert 0 < len(made) < 480
    assert table(tmp_path) == table(whole.folder)
    pd.testing.assert_frame_equal(resumed.annual, whole.annual)


@pytest.mark.parametrize("writes", [0, 3, 9, 10, 11])
def test_a_full_disk_loses_nothing(cli, tmp_path, monkeypatch, writes):
    """The disk fills at the manifest, among the chunks, or at each of the closing files."""
    experiment, left = write(tmp_path, GRID), iter(range(writes))

    def sync(_):
        if next(left, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", sync)
        full = cli("batch", experiment, "--out", tmp_path / "out")
    assert (full.code, full.stderr.count("\n"), "No space" in full.stderr) == (1, 1, True)
    for name in ("out", "whole"):
        abm.run_batch(experiment, tmp_path / name)
    assert table(tmp_path / "out") == table(tmp_path / "whole")


def test_a_failed_run_is_recorded_and_the_others_finish(cli, tmp_path, monkeypatch):
    def run(self, years, seed, *rest, sound=Prepared.run):
        if seed == 1 and self.scenario.closed_season and self.scenario.patrols.count == 2:
            raise OverflowError("too big")
        return sound(self, years, seed, *rest)

    monkeypatch.setattr(Prepared, "run", run)
    outcome = cli("batch", write(tmp_path, GRID), "--out", tmp_path / "out")
    assert (outcome.code, "2 of 32 runs failed" in outcome.stderr) == (1, True)
    batch = abm.load_batch(tmp_path / "out")
    assert batch.results["error"].value_counts().to_dict() == {"": 30, "OverflowError: too big": 2}
    assert (batch.results["catch"].notna().sum(), batch.annual["run"].nunique()) == (30, 30)


def test_a_failed_runs_reason_is_stored_in_english(tmp_path, monkeypatch):
    def run(self, years, seed, *rest, sound=Prepared.run):
        if self.scenario.closed_season:
            raise InputError("Give a list of 1 to {most} policies.", most=1.5)
        return sound(self, years, seed, *rest)

    monkeypatch.setattr(Prepared, "run", run)
    with abm.language("pt"):
        batch = abm.run_batch(write(tmp_path, GRID), tmp_path / "out")
    assert set(batch.results["error"]) == {"", "InputError: Give a list of 1 to 1.5 policies."}


def test_another_experiments_folder_is_refused_and_left_alone(cli, tmp_path):
    shutil.copy(shipped("fishery")["araguari"], tmp_path / "f.toml")
    experiment = write(tmp_path, GRID.replace("araguari", "f.toml"))
    abm.run_batch(experiment, tmp_path / "out")
    before = table(tmp_path / "out")
    write(tmp_path, (tmp_path / "f.toml").read_text().replace("price = 12", "price = 13"), "f.toml")
    other = write(tmp_path, "seed = 2" + GRID, "other.toml")
    for changed in (experiment, other):
        outcome = cli("batch", changed, "--out", tmp_path / "out")
        assert (outcome.code, "different experiment" in outcome.stderr) == (2, True)
    assert table(tmp_path / "out") == before
    assert "not a batch's" in cli("batch", other, "--out", tmp_path).stderr


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("[0, 2]", "[0, 2, -1]", "patrols.count = -1 is out of range"),
        ("[0, 2]", "[]", "line 7"),
        ("[0, 2]", "2", "list of values"),
        ("[0, 2]", "[2, 2]", "twice"),
        ("[0, 2]", "[0, 2]\nseed = 4", "Move it above"),
        (
            "[grid]",
            'set.closed_season.months = 2\n[grid]\nclosed_season.end = ["1 Apr"]',
            "same thing",
        ),
        ('"15 Nov"', '"35 Nov"', "not a day"),
        ("patrols.count", "patrol.count", "Did you mean patrols.count"),
        ("replicates", "replicate", "Did you mean replicates"),
        (', "closed-season"', "", "changes nothing"),
        ("closed-season", "closed-seson", "Did you mean closed-season"),
        (
            "replicates = 4",
            "replicates = 1000000\nsamples = 99\nranges.economy.price = [1, 2]",
            "limit",
        ),
        ("[grid]", "ranges.economy.price = [9, 3]\n[grid]", "rising"),
        ("[grid]", "uncertain.economy.price = [-1, 3]\n[grid]", "out of range"),
        ('fishery = "araguari"', "", "fishery is missing"),
    ],
)
def test_the_whole_design_is_checked_before_any_run(cli, tmp_path, old, new, told):
    outcome = cli("batch", write(tmp_path, GRID.replace(old, new)), "--out", tmp_path / "out")
    assert (outcome.code, outcome.stderr.count("\n")) == (2, 1)
    assert told in outcome.stderr
    assert "e.toml" in outcome.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("name", shipped("experiment"))
def test_the_shipped_experiments_are_valid(name):
    design = Design(load_plan(name))
    design.validate()
    assert design.size > 1


def test_a_stored_format_1_folder_opens_whole():
    folder = Path(__file__).parents[1] / "format_1"
    batch = abm.load_batch(folder)
    assert json.loads((folder / "manifest.json").read_text())["format"] == 1
    assert batch.scenarios["defeso"].subsidy.amount == 0.33
    catches = batch.annual.groupby("run")["catch"].mean()
    np.testing.assert_allclose(batch.results["catch"], catches)


def test_yes_and_no_in_a_grid_come_back_as_true_and_false(tmp_path):
    (tmp_path / "e.toml").write_text(
        'fishery = "araguari"\npolicies = ["closed-season"]\nyears = 2\nreplicates = 1\n'
        '[grid]\n"compliance.full" = ["sim", "não"]\n',
        encoding="utf-8",
    )
    abm.run_batch(tmp_path / "e.toml", out=tmp_path / "out")
    results = abm.load_batch(tmp_path / "out").results
    assert results["compliance.full"].tolist() == [True, False]
    assert (results["illegal_share"] > 0).tolist() == [False, True]
