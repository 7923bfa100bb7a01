"""Whatever happens to numba's cache, the answer is right, and the cache heals if it can."""

import errno
import importlib.util
import os

import numba
import pytest

from abm.kernel.code_cache import keep_compiled

MARK = 0x1122334455  # a constant that can be found in the machine code


@pytest.fixture
def call(tmp_path, monkeypatch):
    """Calls a function as a new process would. Gives its answer, and whether the cache had it."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "kernel.py").write_text(f"def add(x):\n    return x + {MARK}\n")
    spec = importlib.util.spec_from_file_location("kernel", tmp_path / "kernel.py")
    kernel = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(kernel)
    kernel.add.__module__ = __name__  # numba imports the module when it loads the code

    def call(x=1, source=""):
        add = keep_compiled(numba.njit(_nrt=False)(kernel.add), source)
        return add(x) - MARK, bool(add.stats.cache_hits)

    return call


def fill_the_disk(patch, ending):
    def replace(draft, path, sound=os.replace):
        if str(path).endswith(ending):
            raise OSError(errno.ENOSPC, "No space left on device")
        sound(draft, path)

    patch.setattr("os.replace", replace)
    patch.setattr("abm.kernel.code_cache._Cache.warned", False)


DAMAGE = {
    "emptied": lambda content: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "garbage": lambda content: bytes(reversed(content)),
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("ending", ["nbc", "nbi"])
def test_a_damaged_file_is_a_miss_and_is_healed(call, tmp_path, ending, damage):
    call()
    (path,) = tmp_path.rglob(f"*.{ending}")
    path.write_bytes(DAMAGE[damage](path.read_bytes()))
    assert [call(), call()] == [(1, False), (1, True)]


def test_altered_machine_code_is_never_run(call, tmp_path):
    call()
    (path,) = tmp_path.rglob("*.nbc")
    mark, other = (number.to_bytes(5, "little") for number in (MARK, MARK + 1))
    assert mark in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(mark, other))
    assert [call(), call()] == [(1, False), (1, True)]


@pytest.mark.parametrize("ending", ["nbc", "nbi"])
def test_a_full_disk_is_a_miss_and_is_said_once(call, monkeypatch, capsys, ending):
    with monkeypatch.context() as patch:
        fill_the_disk(patch, ending)
        assert [call(), call()] == [(1, False), (1, False)]
    assert capsys.readouterr().err.count("No space left") == 1
    assert [call(), call()] == [(1, False), (1, True)]


@pytest.mark.parametrize("other", [{"x": 1.5}, {"source": "edited"}])
def test_an_index_saved_without_its_code_names_no_older_code(call, tmp_path, monkeypatch, other):
    call()
    next(tmp_path.rglob("*.nbi")).unlink()
    with monkeypatch.context() as patch:
        fill_the_disk(patch, "nbc")
        call(**other)
    assert call(**other) == (other.get("x", 1), False)


def test_with_no_writable_folder_it_still_runs(call, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr("os.makedirs", refuse)
    assert [call(), call()] == [(1, False), (1, False)]
