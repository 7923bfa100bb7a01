"""What is written is whole or absent, and nothing of the user's is lost."""

import errno
import json
import os
import shutil
import stat
import threading
from functools import partial
from itertools import count
from pathlib import Path

import pytest

import abm
from abm.errors import InputError
from abm.paths import check_new_file, held, whole_file, whole_folder

FIRST = {"report.html": "1", "a.png": "1", "species.csv": "1", "policies/x.toml": "1"}
SECOND = {"report.html": "2", "a.png": "2", "b.png": "2", "z.csv": "2"}
OWN = {"notes.txt": "mine", "fit/report.html": "mine", "unfinished-runs/journal.json": "{}"}
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")


def fill(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def write(folder, files, **how):
    with whole_folder(folder, "report.html", **how) as draft:
        fill(draft, files)


def seen(folder):
    paths = [path for path in folder.rglob("*") if path.is_file() and ".piracema" not in path.parts]
    return {path.relative_to(folder).as_posix(): path.read_text("latin-1") for path in paths}


def full_disk(*_):
    raise OSError(errno.ENOSPC, "No space left on device")


def at_call(patch, place, act):
    """Do `act` before one of the calls that change the disk."""
    calls = count()

    def call(sound, *given):
        if next(calls) == place:
            act()
        return sound(*given)

    for name in ("fsync", "replace"):
        patch.setattr(os, name, partial(call, getattr(os, name)))


@pytest.fixture
def out(tmp_path, monkeypatch):
    monkeypatch.setattr("abm.report.folder._png", lambda chart: chart.name.encode())  # it is slow
    return tmp_path / "out"


def test_a_run_replaces_the_earlier_one_and_nothing_else(out):
    fill(out, OWN)
    write(out, FIRST)
    write(out, SECOND)
    assert (seen(out), (out / "policies").exists()) == (SECOND | OWN, False)
    write(out, {"more.csv": "2"}, adding=True)
    assert seen(out) == SECOND | OWN | {"more.csv": "2"}
    write(out, FIRST)
    assert seen(out) == FIRST | OWN


def test_a_file_of_the_users_in_the_way_is_kept_and_named(out, caplog):
    write(out, FIRST)
    fill(out, {"species.csv": "edited", "a.png": "edited", "z.csv": "mine", "z.kept-1.csv": "old"})
    write(out, SECOND)
    kept = {"a.kept-1.png": "edited", "z.kept-1.csv": "old", "z.kept-2.csv": "mine"}
    assert seen(out) == SECOND | kept | {"species.csv": "edited"}
    assert "z.kept-2.csv" in caplog.text


@pytest.mark.parametrize("earlier", [{}, FIRST])
def test_a_failure_or_a_kill_at_any_step_never_mixes_two_runs(tmp_path, monkeypatch, earlier):
    for place in count():
        out, killed = tmp_path / f"{place}" / "out", tmp_path / f"killed-{place}"
        if earlier:
            write(out, earlier)

        def fail(out=out, killed=killed):
            shutil.copytree(out, killed)  # as a kill would leave it
            full_disk()

        with monkeypatch.context() as patch:
            at_call(patch, place, fail)
            try:
                write(out, SECOND)
                break
            except OSError as error:
                named = error.filename
        assert (named, seen(out), out.parent.exists()) == (str(out), earlier, bool(earlier))
        left = seen(killed)
        assert left == earlier if "report.html" in left else len(set(left.values())) <= 1
        with held(killed, force=bool(earlier)):
            assert seen(killed) == earlier
        write(killed, SECOND)
        assert seen(killed) == SECOND
    assert (place > 10, seen(out)) == (True, SECOND)


@pytest.mark.parametrize("listed", ['[["../mine", "x"]]', "[1]", '{"a', "[[1, 2]]"])
def test_a_damaged_list_touches_nothing(out, listed):
    fill(out, {".piracema/files.json": listed, ".piracema/moves.json": listed, "x": "mine"})
    write(out, SECOND)
    assert seen(out.parent) == {f"out/{name}": t for name, t in (SECOND | {"x": "mine"}).items()}


def test_a_failed_file_leaves_the_earlier_one(tmp_path, monkeypatch):
    fill(tmp_path, {"my.toml": "good"})
    monkeypatch.setattr("os.fsync", full_disk)
    for path in (tmp_path / "my.toml", tmp_path / "new" / "my.toml"):
        with pytest.raises(OSError, match=r"device: .*my\.toml'"), whole_file(path) as draft:
            draft.write_text("half")
    assert (os.listdir(tmp_path), seen(tmp_path)) == (["my.toml"], {"my.toml": "good"})


@posix
def test_a_file_keeps_its_link_and_its_mode_and_a_pipe_stays_one(tmp_path):
    fill(tmp_path, {"real": "old", ".real.0123abcd.draft": "from a kill"})
    (tmp_path / "real").chmod(0o600)
    (tmp_path / "link").symlink_to("real")
    check_new_file(tmp_path / "real", force=True)
    with whole_file(tmp_path / "link") as draft:
        draft.write_text("new")
    assert seen(tmp_path) == {"real": "new", "link": "new"}
    assert stat.S_IMODE((tmp_path / "real").stat().st_mode) == 0o600
    os.mkfifo(tmp_path / "pipe")
    with whole_file(tmp_path / "pipe") as draft:
        assert draft.is_fifo()


@pytest.fixture
def commands(araguari_csv, tmp_path):
    fit = ["--price", 12, "--cost", 20, "--fit", "equilibrium", "-o", tmp_path / "my.toml"]
    return [
        ["run", "gordon", "--years", 2],
        ["compare", "gordon", "--years", 2, "--replicates", 2, "--no-robustness"],
        ["assess", "production", araguari_csv],
        ["calibrate", araguari_csv, *fit],
    ]


@pytest.fixture
def refused_first(cli, commands, out, monkeypatch):
    for name in ("abm.model.engine.Prepared.run", "abm.report.folder.render_page"):
        monkeypatch.setattr(name, lambda *_: pytest.fail("the work began"))
    studies = [[name, "policy-search"] for name in ("batch", "sensitivity", "optimize")]
    return lambda: {cli(*each, "--out", out)[::2] for each in (*commands, *studies)}


def test_a_read_only_place_is_refused_before_any_work(refused_first, out, monkeypatch):
    def refuse(**_):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr("tempfile.TemporaryFile", refuse)  # root can write anywhere
    assert {(code, said.count("Read-only")) for code, said in refused_first()} == {(1, 1)}


def test_a_folder_in_use_is_refused_before_any_work(refused_first, out):
    taken, done = threading.Event(), threading.Event()

    def hold():
        with held(out):
            taken.set()
            done.wait()

    (other := threading.Thread(target=hold)).start()
    try:
        taken.wait()
        assert {(code, "in use" in said) for code, said in refused_first()} == {(2, True)}
    finally:
        done.set()
        other.join()


def test_after_a_full_disk_the_same_command_works(cli, commands, tmp_path, out, monkeypatch):
    for command in commands:
        with monkeypatch.context() as patch:
            patch.setattr(Path, "write_bytes", full_disk)
            code, _, said = cli(*command, "--out", out)
        assert (code, said.count("No space"), os.listdir(tmp_path)) == (1, 1, [])
        assert cli(*command, "--out", out).code == 0
        shutil.rmtree(out)


@pytest.mark.parametrize("listed", [True, False])  # earlier releases kept no list
def test_a_forced_report_leaves_nothing_of_the_earlier_one(cli, commands, out, listed):
    cli(*commands[1], "--out", out)
    if not listed:
        shutil.rmtree(out / ".piracema")
    fill(out, own := OWN | {"mine.png": "mine", "mine.csv": "mine", "mine.toml": "mine"})
    assert cli(*commands[0], "--out", out, "--force").code == 0
    cli(*commands[0], "--out", out.parent / "fresh")
    assert seen(out) == seen(out.parent / "fresh") | own


@pytest.mark.parametrize("listed", [True, False])
def test_a_batch_and_its_report_are_one_run(cli, commands, out, listed):
    fill(out.parent, {"e.toml": 'fishery = "gordon"\nyears = 2\nreplicates = 2'})
    for _ in range(2):
        assert cli("batch", out.parent / "e.toml", "--out", out).code == 0
    if not listed:
        shutil.rmtree(out / ".piracema")
    assert abm.load_batch(out).report().exists()
    assert len(abm.load_batch(out).results) == 2
    assert json.loads((out / "manifest.json").read_text())["complete"]
    cli(*commands[2], "--out", out, "--force")
    cli(*commands[2], "--out", out.parent / "fresh")
    assert seen(out) == seen(out.parent / "fresh")
    with pytest.raises(InputError, match="not a batch's"):
        abm.load_batch(out)


def test_what_calibrate_writes_is_refused_without_its_end(cli, commands, tmp_path):
    cli(*commands[3])
    text = (tmp_path / "my.toml").read_text(encoding="utf-8")
    (tmp_path / "my.toml").write_text(text[: text.index("[origin]")], encoding="utf-8")
    code, _, said = cli("run", tmp_path / "my.toml")
    assert (code, "cut short" in said) == (2, True)
