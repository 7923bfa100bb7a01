import re

import numba
import pytest
from llvmlite import binding

import abm
from abm.model import schedule
from abm.model.packing import pack
from abm.model.world import create_world
from abm.rules import accounts, learning


@pytest.mark.skipif(not binding.get_host_cpu_features().get("avx2"), reason="needs AVX2")
def test_the_arithmetic_loops_are_vectorised():
    scenario = abm.Scenario.load("araguari")
    w = create_world(scenario, pack(scenario), 1, 1)
    for phase, arguments, loops in (
        (schedule.decide, (w.fishers, w.trips, w.patrols, w.grounds, w.now, w.params), 4),
        (accounts.settle_all, (w.fishers, w.trips, w.now, w.params, w.weeks[0]), 3),
        (learning.learn, (w.fishers, w.trips, w.grounds, w.now, w.params), 2),
    ):
        caller = call(phase)
        caller.compile((numba.typeof(arguments),))
        code = caller.inspect_llvm(caller.signatures[0])
        # The caller is the first function; each vector loop has one such label.
        body = code[code.index("define") : code.index("\n}\n")]
        assert len(re.findall(r"^vector\.body", body, re.MULTILINE)) >= loops, phase.__name__


def call(phase):
    return numba.njit(_nrt=False)(lambda arguments: phase(*arguments))
