import numpy as np
from scipy import stats

from abm.kernel.compiler import compiled
from abm.kernel.records import new_record
from abm.rules import draws
from abm.rules.state import Now


def sample(draw, seed=1, time=0, purpose=0, count=4000):
    now = new_record(Now)
    now["seed"] = seed
    return np.array([compiled(draw)(now, time, purpose, float(agent)) for agent in range(count)])


def test_draws_have_their_distributions():
    assert stats.kstest(sample(draws.uniform_at), "uniform").pvalue > 0.01
    assert stats.kstest(sample(draws.normal_at), "norm").pvalue > 0.01


def test_neighbouring_seeds_times_purposes_and_agents_are_unrelated():
    base = sample(draws.uniform_at)
    changes = ({"seed": 2}, {"time": 1}, {"time": -1}, {"purpose": 1})
    for other in [np.roll(base, 1), *(sample(draws.uniform_at, **change) for change in changes)]:
        assert abs(np.corrcoef(base, other)[0, 1]) < 4 / np.sqrt(len(base))
