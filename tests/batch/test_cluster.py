"""A real scheduler and worker processes, on loopback."""

import json
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

import abm

distributed = pytest.importorskip("distributed", reason="needs the cluster extra")

EXPERIMENT = """
fishery = "mine.toml"
policies = ["open-access", "defeso"]
replicates = 250
"""


def test_a_cluster_that_loses_a_worker_gives_the_local_table(tmp_path):
    user, elsewhere = tmp_path / "user", tmp_path / "elsewhere"
    user.mkdir()
    elsewhere.mkdir()
    (user / "mine.toml").write_text(abm.Scenario.load("araguari").to_toml(), encoding="utf-8")
    (user / "e.toml").write_text(EXPERIMENT)
    abm.run_batch(user / "e.toml", user / "local")

    with ExitStack() as processes:

        def start(module, *arguments):
            command = [sys.executable, "-m", f"distributed.cli.{module}", "--host", "127.0.0.1"]
            command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0", *arguments]
            process = subprocess.Popen(command, cwd=elsewhere, stderr=subprocess.DEVNULL)
            processes.enter_context(process)
            processes.callback(process.kill)
            return process

        notice = elsewhere / "scheduler.json"
        start("dask_scheduler", "--port", "0", "--scheduler-file", notice)
        deadline = time.monotonic() + 60
        while not (notice.exists() and notice.read_text().endswith("}")):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        address = json.loads(notice.read_text())["address"]
        workers = [
            start("dask_worker", address, "--no-nanny", "--nthreads", str(n)) for n in (1, 2)
        ]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)

        def kill_a_worker(done, _):
            if workers[0].poll() is None:
                (user / "mine.toml").unlink()  # no worker may need it
                workers[0].kill()
                workers[0].wait()
                assert done < 250

        abm.run_batch(user / "e.toml", user / "far", scheduler=address, progress=kill_a_worker)
        assert workers[0].returncode is not None
    for name in ("results.csv", "annual.parquet"):
        assert (user / "far" / name).read_bytes() == (user / "local" / name).read_bytes()


def test_an_absent_scheduler_gets_one_line(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("abm.batch.cluster._PATIENCE", 0.5)
    outcome = cli("batch", "quota-level", "--out", tmp_path / "out", "--scheduler", "127.0.0.1:9")
    assert (outcome.code, outcome.stderr.count("\n")) == (2, 1)
    assert not (tmp_path / "out").exists()
