import os
import shutil
import subprocess
import sys
from pathlib import Path

import abm

PROGRAM = """
from abm.kernel.records import new_record
from abm.kernel.compiler import compiled
from abm.rules.state import Now
from abm.rules.fishers.entry_exit import _trait
print(compiled(_trait)(new_record(Now), 0, 0, 0.0))
"""


def test_the_cache_is_used_but_never_stale(tmp_path):
    source = Path(abm.__file__).parent
    shutil.copytree(source, tmp_path / "abm", ignore=shutil.ignore_patterns("__pycache__"))

    def run():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        done = subprocess.run(
            [sys.executable, "-c", PROGRAM], cwd=tmp_path, env=environment, capture_output=True,
            text=True, check=True,
        )  # fmt: skip
        return float(done.stdout), "Compiling" in done.stderr

    assert run() == (1.0, True)
    assert run() == (1.0, False)
    # The change is in another file than the function that was cached.
    draws = tmp_path / "abm" / "rules" / "draws.py"
    draws.write_text(draws.read_text().replace("return math.exp(", "return 2 * math.exp("))
    assert run() == (2.0, True)
    assert not list((tmp_path / "abm").rglob("*.nbi"))


USERS_CLASS = """
import abm, numba
abm.run("gordon", years=1)

@numba.experimental.jitclass([("kg", numba.float64)])
class Net:
    def __init__(self, kg):
        self.kg = kg

@numba.vectorize
def twice(kg):
    return 2 * kg

@numba.jit(forceobj=True)
def lifted(count):
    object()
    total = 0
    for k in range(count):
        total += k
    return total

print(twice(Net(2.5).kg), lifted(4))
"""


def test_a_users_own_numba_code_works_after_ours():
    abm.run("gordon", years=1)  # so that the script finds the model compiled
    done = subprocess.run([sys.executable, "-c", USERS_CLASS], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("5.0 6\n", "")
