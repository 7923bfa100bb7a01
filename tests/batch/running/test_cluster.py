"""A real scheduler and worker processes, on loopback."""

import json
import pickle
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

import abm
from abm.batch.cluster import _Job
from abm.batch.running import cluster as running
from abm.batch.running.chunks import Finished

distributed = pytest.importorskip("distributed", reason="needs the cluster extra")

EXPERIMENT = """
fishery = "mine.toml"
policies = ["open-access", "defeso"]
years = 10
replicates = 250
"""
BROKEN = """
from abm.model.engine import Prepared
def run(*_):
    raise MemoryError
Prepared.run = run
"""
ANOTHER_BUILD = """
import abm.batch.running.build
abm.batch.running.build.BUILD = "another"
import abm.batch.running.cluster, abm.batch.running.chunks
del abm.batch.running.chunks.Run  # so it cannot unpickle a chunk
"""


class Cluster:
    def __init__(self, folder, processes):
        self.folder, self.processes = folder, processes
        notice = folder / "scheduler.json"
        self.scheduler = self.start("dask_scheduler", "--port", "0", "--scheduler-file", notice)
        deadline = time.monotonic() + 60
        while not (notice.exists() and notice.read_text().endswith("}")):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        self.address = json.loads(notice.read_text())["address"]

    def start(self, module, *arguments, first=""):
        program = f"{first}\nfrom distributed.cli.{module} import main; main()"
        command = [sys.executable, "-c", program, "--host", "127.0.0.1"]
        command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0", *arguments]
        process = subprocess.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL)
        self.processes.enter_context(process)
        self.processes.callback(process.kill)
        return process

    def add_worker(self, threads=1, first=""):
        options = ["--no-nanny", "--nthreads", str(threads)]
        return self.start("dask_worker", self.address, *options, first=first)

    def wait_for(self, workers):
        with distributed.Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(workers, timeout=60)


@pytest.fixture
def cluster(tmp_path):
    (tmp_path / "elsewhere").mkdir()
    with ExitStack() as processes:
        yield Cluster(tmp_path / "elsewhere", processes)


@pytest.fixture
def experiment(tmp_path):
    (tmp_path / "mine.toml").write_text(abm.Scenario.load("araguari").to_toml(), encoding="utf-8")
    (tmp_path / "e.toml").write_text(EXPERIMENT)
    abm.run_batch(tmp_path / "e.toml", tmp_path / "local")
    return tmp_path / "e.toml"


def assert_local_table(folder):
    for name in ("results.csv", "annual.parquet"):
        assert (folder / name).read_bytes() == (folder.with_name("local") / name).read_bytes()


def test_a_cluster_that_loses_a_worker_gives_the_local_table(cluster, experiment, tmp_path):
    workers = [cluster.add_worker(threads) for threads in (1, 2)]
    cluster.wait_for(2)

    def kill_a_worker(done, _):
        if workers[0].poll() is None:
            (tmp_path / "mine.toml").unlink()  # no worker may need it
            workers[0].kill()
            workers[0].wait()
            assert done < 250

    abm.run_batch(experiment, tmp_path / "far", scheduler=cluster.address, progress=kill_a_worker)
    assert workers[0].returncode is not None
    assert_local_table(tmp_path / "far")


def test_a_broken_worker_fails_no_run(cli, cluster, experiment, tmp_path):
    same = ["batch", experiment, "--out", tmp_path / "far", "--scheduler", cluster.address]
    cluster.add_worker(first=BROKEN)
    cluster.wait_for(1)
    code, _, said = cli(*same)
    assert (code, said.count("\n"), "no sound worker" in said) == (1, 1, True)
    cluster.add_worker()
    cluster.wait_for(2)
    code, _, said = cli(*same)
    assert (code, said.count("MemoryError")) == (0, 1)
    assert_local_table(tmp_path / "far")


def test_the_last_workers_death_and_the_schedulers_get_a_line_each(cluster, experiment, tmp_path):
    worker = cluster.add_worker()
    cluster.wait_for(1)
    # The batch waits at its first chunk for the word to go on, so that it cannot finish first.
    program = """
from abm.batch.storing.store import Store
from abm.cli.main import main
def save(*arguments, sound=Store.save):
    Store.save = sound
    input("\\n")
    sound(*arguments)
Store.save = save
main()"""
    command = [sys.executable, "-c", program, "batch", experiment, "--out", tmp_path / "far"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*command, "--scheduler", cluster.address], text=True, **pipes) as batch:
        try:
            assert batch.stdout.readline()
            worker.kill()
            print(file=batch.stdin, flush=True)
            assert "lost its last worker" in batch.stderr.readline()
            cluster.scheduler.kill()
            said = batch.stderr.read()
            assert (batch.wait(), said.count("\n")) == (1, 1), said
            assert "stopped answering" in said
        finally:
            batch.kill()
    assert list(tmp_path.glob("far/parts/*.npz"))
    abm.run_batch(experiment, tmp_path / "far")
    assert_local_table(tmp_path / "far")


def test_a_worker_of_another_build_stops_the_batch(cli, cluster, tmp_path):
    cluster.add_worker(first=ANOTHER_BUILD)
    cluster.wait_for(1)
    code, _, said = cli(
        "batch", "quota-level", "--out", tmp_path / "far", "--scheduler", cluster.address
    )
    assert (code, said.count("\n"), "another version" in said) == (1, 1, True)


def test_an_absent_scheduler_gets_one_line(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("abm.batch.running.cluster._PATIENCE", 0.5)
    outcome = cli("batch", "quota-level", "--out", tmp_path / "out", "--scheduler", "127.0.0.1:9")
    assert (outcome.code, outcome.stderr.count("\n")) == (2, 1)
    assert not (tmp_path / "out").exists()


def test_a_class_reaches_a_worker_that_lacks_its_file(cluster, tmp_path, monkeypatch):
    (tmp_path / "my_theory.py").write_text(
        "import abm\nSHARE = 0.5\nclass Modest(abm.Fleet):\n"
        "    def choose_days(self):\n        return SHARE * super().choose_days()\n"
    )
    (tmp_path / "few.toml").write_text('fishery = "araguari"\nyears = 2\nreplicates = 3')
    monkeypatch.syspath_prepend(tmp_path)
    modest = __import__("my_theory").Modest
    cluster.add_worker()
    there, here = (
        abm.run_batch(tmp_path / "few.toml", tmp_path / name, scheduler=address, fleet_class=modest)
        for name, address in (("there", cluster.address), ("here", None))
    )
    assert there.results.equals(here.results)
    assert there.results["catch"][0] == abm.run("araguari", 2, fleet_class=modest).scores["catch"]


def test_a_comparison_on_a_cluster_gives_the_local_numbers(cli, cluster):
    cluster.add_worker(first=BROKEN)
    cluster.add_worker()
    cluster.wait_for(2)
    same = ["compare", "araguari", "--years", 3, "--replicates", 4, "--json"]
    assert cli(*same, "--scheduler", cluster.address).json() == cli(*same).json()

    class Mine(Exception):
        pass

    class Failing(abm.Fleet):
        def choose_days(self):
            raise Mine("my own")

    for address in (None, cluster.address):
        with pytest.raises(Mine, match="my own"):
            abm.compare("gordon", ["open-access"], scheduler=address, fleet_class=Failing)


def test_a_job_keeps_the_name_that_other_releases_know_it_by():
    assert b"abm.batch.cluster" in pickle.dumps(_Job(None))


def test_a_result_that_dies_with_the_last_worker_is_reported_and_waited_for(capsys):
    """Dask calls a task done before its result is fetched, and then waits for it in silence."""
    outcome = Finished(*[None] * len(Finished._fields))

    class Client:
        fetches = 0

        def submit(self, *_, **__):
            return self

        def done(self):
            return True

        def result(self, timeout):
            self.fetches += 1
            if self.fetches == 1:
                time.sleep(0.6)  # until the next count of the workers
                raise TimeoutError
            return outcome

        def nthreads(self, **_):
            return {} if self.fetches else {"worker": 1}

    assert list(running.Cluster(Client(), "nowhere").run([None])) == [outcome]
    assert "lost its last worker" in capsys.readouterr().err
