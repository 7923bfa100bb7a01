import numpy as np
import pytest

import abm
from abm.model.output.scores import score


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("catch", "steady"),
    [
        ([100, 124], 1),  # 24/124: the later year divides
        ([100, 82], 0),  # 18/82
        ([100, 100, 100, 100, 100, 50, 100, 100], 0),  # (1 + 0.5)/7, though 15% of the mean catch
        ([10, 10, 10, 10, 10, 100], 1),  # 0.9/5, though 72% of the mean catch
        ([100] * 29 + [0], 0),
        ([0] + [100] * 9, 1),  # 1/9
        ([0, 0, 0], 1),
        ([100], 1),
    ],
)
def test_aavy_is_msetools_worked_by_hand(catch, steady):
    result = abm.run(abm.Scenario.load("gordon"), len(catch))
    annual = result._annual | {"catch": np.array(catch, float)}
    scores = score(annual, result.truth, 0.05)
    assert scores["aavy"] == steady
    assert np.isfinite(list(scores.values())).all()
