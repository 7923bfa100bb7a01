"""`sensitivity` and `optimize` go on from where they were stopped."""

import errno
import json
import signal
import subprocess
import sys
import tomllib
from itertools import count

import numpy as np
import pytest

import abm
from abm.model.engine import Prepared

EXPERIMENT = """
fishery = "araguari"
policies = ["individual-quota"]
years = 2
replicates = 1
seed = 0
samples = 8
[ranges]
"individual_quota.share" = [0.4, 1.2]
"patrols.count" = [2, 6]
[sensitivity]
trajectories = 4
scores = ["profit"]
[optimize]
objectives = ["biomass_ratio", "income"]
population = 8
generations = 4
choose = 1
"""
# The command, frozen for good when it has kept ten chunks.
FROZEN = """
import time
from abm.batch.storing import disk
from abm.cli.main import main
def save(*arguments, sound=disk.save_part, saved=[]):
    saved.append(sound(*arguments))
    if len(saved) == 10:
        print(flush=True)
        time.sleep(600)
disk.save_part = save
main()
"""
SOUND = Prepared.run


@pytest.fixture
def experiment(tmp_path, monkeypatch):
    monkeypatch.setattr("abm.report.folder._png", lambda chart: b"")  # drawing is slow
    (tmp_path / "e.toml").write_text(EXPERIMENT)
    return tmp_path / "e.toml"


def files(folder):
    paths = [path for path in folder.rglob("*") if path.is_file() and path.name != ".lock"]
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def counted(patch, interrupt_at=None):
    runs = count()

    def run(*arguments):
        if next(runs) == interrupt_at:
            raise KeyboardInterrupt
        return SOUND(*arguments)

    patch.setattr(Prepared, "run", run)
    return runs


def interrupted(cli, patch, *command):
    counted(patch, interrupt_at=20)
    code, _, said = cli(*command, "--workers", 1)
    assert (code, said.count("\n")) == (130, 1)
    return counted(patch)


@pytest.mark.parametrize("force", [[], ["--force"]])
@pytest.mark.parametrize("command", ["sensitivity", "optimize"])
def test_after_ctrl_c_it_ends_as_if_unbroken(
    cli, experiment, tmp_path, monkeypatch, command, force
):
    every_run = counted(monkeypatch)
    whole = cli(command, experiment, "--json", "--out", tmp_path / "whole").json()
    same = [command, experiment, "--json", "--out", tmp_path / "out", *force]
    runs = interrupted(cli, monkeypatch, *same)
    assert cli(*same).json() == whole
    assert next(runs) <= next(every_run) - 18  # a point drawn twice may be run only once
    assert files(tmp_path / "out") == files(tmp_path / "whole")
    assert not (tmp_path / "out" / "unfinished-runs").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_folder_is_held_until_its_search_is_killed(cli, experiment, tmp_path, monkeypatch):
    same = ["optimize", experiment, "--json", "--out", tmp_path / "out"]
    with subprocess.Popen([sys.executable, "-c", FROZEN, *same], stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline()
            busy = cli(*same, "--force")
        finally:
            process.send_signal(signal.SIGKILL)
    assert (busy.code, "in use" in busy.stderr) == (2, True)
    torn = min(tmp_path.glob("out/*/*.npz"))
    torn.write_bytes(torn.read_bytes()[:99])
    every_run = counted(monkeypatch)
    whole = cli(*same[:3]).json()
    runs = counted(monkeypatch)
    assert cli(*same).json() == whole
    assert next(runs) <= next(every_run) - 9


@pytest.mark.parametrize(
    ("writer", "to_run"), [("os.fsync", True), ("pathlib.Path.write_bytes", False)]
)
def test_a_full_disk_loses_nothing(cli, experiment, tmp_path, monkeypatch, writer, to_run):
    """The disk fills at the journal's heading, or in the report."""

    def write(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    same = ["sensitivity", experiment, "--json", "--out", tmp_path / "out"]
    with monkeypatch.context() as patch:
        patch.setattr(writer, write)
        code, _, said = cli(*same)
    assert (code, said.count("\n")) == (1, 1)
    runs = counted(monkeypatch)
    resumed = cli(*same).json()
    assert (next(runs) > 0, resumed) == (to_run, cli(*same[:3]).json())


def test_what_is_not_the_same_study_is_refused_and_left_alone(
    cli, experiment, tmp_path, monkeypatch
):
    out = ["--json", "--out", tmp_path / "out"]
    interrupted(cli, monkeypatch, "sensitivity", experiment, *out)
    other = tmp_path / "other.toml"
    other.write_text(EXPERIMENT + '[set]\n"economy.price" = 9')
    heading = tmp_path / "out" / "unfinished-runs" / "journal.json"
    written = json.loads(heading.read_text())
    for command, change, told in (
        (["sensitivity", other], {}, "different experiment"),
        (["optimize", experiment], {}, "different experiment"),
        (["sensitivity", experiment, "--method", "sobol"], {}, "different experiment"),
        (["sensitivity", experiment, "--method", "none", "--force"], {}, "not a choice"),
        (["batch", experiment], {}, "not a batch's"),
        (["sensitivity", experiment], {"build": "another"}, "another build"),
        (["sensitivity", experiment], {"format": 2}, "another build"),
    ):
        heading.write_text(json.dumps(written | change))
        before = files(tmp_path / "out")
        code, _, said = cli(*command, *out)
        assert (code, told in said, files(tmp_path / "out")) == (2, True, before)
    assert cli("sensitivity", other, *out, "--force").json() == (
        cli("sensitivity", other, "--json").json()
    )
    assert "already holds files" in cli("sensitivity", other, *out).stderr


def test_a_users_own_files_are_never_taken_for_the_journals(cli, experiment, tmp_path):
    own = tmp_path / "out" / "unfinished-runs" / "mine.npz"
    own.parent.mkdir(parents=True)
    own.write_text("mine")
    same = ["sensitivity", experiment, "--out", tmp_path / "out"]
    assert (cli(*same).code, cli(*same, "--force").code, own.read_text()) == (2, 0, "mine")


@pytest.mark.parametrize("call", ["run_batch", "sensitivity", "optimize"])
def test_a_dictionary_serves_as_the_file_that_would_hold_it(call, experiment, tmp_path):
    tables = tomllib.loads(EXPERIMENT) | {"name": "e", "format": 1, "hold_msy": None}
    tables |= {"fishery": abm.Scenario.load("araguari"), "policies": ("individual-quota",)}
    tables["ranges"] = {
        "individual_quota.share": (0.4, 1.2),
        "patrols": {"count": np.array([2, 6])},
    }
    getattr(abm, call)(experiment, tmp_path / "file")
    getattr(abm, call)(tables, tmp_path / "given")
    assert files(tmp_path / "given") == files(tmp_path / "file")
    assert "format" in tables
    for wrong, told in (({"yeras": 2}, "years"), ({"grid": {"patrols.count": 3}}, "a list")):
        with pytest.raises(abm.InputError, match=f"experiment.*{told}"):
            getattr(abm, call)(tables | wrong, tmp_path / "wrong")
