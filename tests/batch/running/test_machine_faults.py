"""A fault of the machine stops a batch. It is never stored as a failed run."""

import errno
import json
import os
import shutil
import subprocess
import sys
from itertools import count
from pathlib import Path

import loky
import pytest

import abm
from abm.batch.running import execution
from abm.batch.running.build import BUILD, _hash_source
from abm.errors import Stopped
from abm.model.engine import Prepared

EXPERIMENT = """
fishery = "araguari"
policies = ["open-access", "closed-season"]
years = 3
replicates = 8
"""
SOUND = Prepared.run


@pytest.fixture
def experiment(tmp_path):
    (tmp_path / "e.toml").write_text(EXPERIMENT)
    abm.run_batch(tmp_path / "e.toml", tmp_path / "whole")
    return tmp_path / "e.toml"


def tables(folder):
    return [(folder / name).read_bytes() for name in ("results.csv", "annual.parquet")]


def failing(patch, error, when):
    """Raise `error` in the runs whose numbers pass `when`. Gives the count of runs."""
    runs = count()

    def run(*arguments):
        if when(next(runs)):
            raise error
        return SOUND(*arguments)

    patch.setattr(Prepared, "run", run)
    return runs


@pytest.mark.parametrize(
    ("error", "when"),
    [
        (MemoryError(), lambda run: run == 9),
        (OSError(errno.EIO, "Input/output error"), lambda run: run == 9),
        (AttributeError("a library is broken"), lambda run: run >= 9),
    ],
)
def test_it_stops_in_one_line_and_goes_on_later(
    cli, experiment, tmp_path, monkeypatch, error, when
):
    failing(monkeypatch, error, when)
    code, _, said = cli("batch", experiment, "--out", tmp_path / "out", "--workers", 1)
    assert (code, said.count("\n"), type(error).__name__ in said) == (1, 1, True)
    with pytest.raises(abm.InputError, match="unfinished"):
        abm.load_batch(tmp_path / "out")
    runs = failing(monkeypatch, None, lambda run: False)
    abm.run_batch(experiment, tmp_path / "out")
    assert (next(runs), tables(tmp_path / "out")) == (8, tables(tmp_path / "whole"))


def test_the_same_command_tries_failed_runs_again(experiment, tmp_path, monkeypatch):
    failing(monkeypatch, ValueError("by chance"), lambda run: run == 9)
    assert abm.run_batch(experiment, tmp_path / "out", workers=1).manifest["failed"] == 1
    runs = failing(monkeypatch, None, lambda run: False)
    assert abm.run_batch(experiment, tmp_path / "out").manifest["failed"] == 0
    assert (next(runs), tables(tmp_path / "out")) == (2, tables(tmp_path / "whole"))
    assert not (tmp_path / "out" / "parts").exists()


def left_by_another_build(experiment, folder, monkeypatch, when):
    with monkeypatch.context() as patch:
        failing(patch, EOFError("Ran out of input"), when)
        patch.setattr("abm.batch.running.chunks.check_machine", lambda: None)
        abm.run_batch(experiment, folder, workers=1)
    shutil.rmtree(folder / "parts")
    manifest = json.loads((folder / "manifest.json").read_text())
    (folder / "manifest.json").write_text(json.dumps(manifest | {"model": "another"}))


def test_another_builds_folder_of_nothing_but_failures_is_mended(experiment, tmp_path, monkeypatch):
    left_by_another_build(experiment, tmp_path / "out", monkeypatch, lambda run: True)
    abm.run_batch(experiment, tmp_path / "out")
    assert tables(tmp_path / "out") == tables(tmp_path / "whole")


def test_another_builds_results_are_not_mixed_or_lost(cli, experiment, tmp_path, monkeypatch):
    left_by_another_build(experiment, tmp_path / "out", monkeypatch, lambda run: run > 11)
    before = tables(tmp_path / "out")
    code, _, said = cli("batch", experiment, "--out", tmp_path / "out")
    assert (code, "another folder" in said, tables(tmp_path / "out")) == (1, True, before)


def test_a_disabled_compiler_is_refused_in_one_line(experiment, tmp_path):
    program = [sys.executable, "-c", "from abm.cli.main import main; main()"]
    done = subprocess.run(
        [*program, "batch", experiment, "--out", tmp_path / "out"],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, capture_output=True, text=True,
    )  # fmt: skip
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "Unset NUMBA_DISABLE_JIT" in done.stderr
    assert not (tmp_path / "out" / "results.csv").exists()


def test_the_build_covers_the_whole_package_however_it_is_installed(tmp_path):
    package = tmp_path / "abm"
    shutil.copytree(Path(abm.__file__).parent, package, ignore=shutil.ignore_patterns("*.pyc"))
    (package / "params").mkdir(exist_ok=True)
    (package / "params" / "__init__.py").touch()  # as in a wheel
    builds = [_hash_source(package)]
    for name in ("scenario/scenario.py", "batch/running/policies.py", "errors.py"):
        (package / name).write_bytes((package / name).read_bytes() + b"#")
        builds.append(_hash_source(package))
    assert (builds[0], len(set(builds))) == (BUILD, 4)


def test_a_worker_that_dies_as_work_is_handed_out_is_said_to_have_died(monkeypatch):
    def submit(*_):
        raise loky.BrokenProcessPool("a worker was terminated")

    monkeypatch.setattr(loky.ProcessPoolExecutor, "submit", submit)
    monkeypatch.setattr(execution, "_PATIENCE", -1)
    with pytest.raises(Stopped, match="process died"):
        list(execution.in_parallel(abs, [1, 2], 2, in_python=True))
