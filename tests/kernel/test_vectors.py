import re

import numba
import pytest
from llvmlite import binding

import abm
from abm.model import decisions
from abm.model.packing import pack
from abm.model.world import create_world
from abm.rules.fishers import accounts, learning


@pytest.mark.skipif(not binding.get_host_cpu_features().get("avx2"), reason="needs AVX2")
def test_the_arithmetic_loops_are_vectorised():
    scenario = abm.Scenario.load("araguari")
    w = create_world(scenario, pack(scenario), 1, 1)
    everyone = w.fishers, w.trips, w.grounds, -1, w.now, w.params
    for phase, arguments, loops in (
        (decisions.choose_ground, (*everyone[:3], w.distances, w.nearby, *everyone[3:]), 2),
        (decisions.choose_days, everyone, 1),
        (decisions.will_break_rule, everyone, 1),
        (accounts.settle_all, (w.fishers, w.trips, w.grounds, w.now, w.params, w.weeks[0]), 3),
        (learning.learn, (w.fishers, w.trips, w.grounds, w.now, w.params), 2),
    ):
        caller = call(phase)
        caller.compile((numba.typeof(arguments),))
        code = caller.inspect_llvm(caller.signatures[0])
        start = re.search(
            rf"^define [^\n]*{len(phase.__name__)}{phase.__name__}", code, re.M
        ).start()
        body = code[start : code.index("\n}\n", start)]  # each vector loop has one such label
        assert len(re.findall(r"^vector\.body", body, re.MULTILINE)) >= loops, phase.__name__


def call(phase):
    return numba.njit(_nrt=False)(lambda arguments: phase(*arguments))
