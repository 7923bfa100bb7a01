"""No name is cut by a figure's edge."""

import io

import pytest

import abm
from abm.batch.deciding.comparison import paired_runs
from abm.report.policy.figures import charts
from abm.report.style import figure

POLICIES = ["open-access", "defeso", "total-quota", "reserve", "licences"]


@pytest.mark.parametrize("length", [4, 22])
def test_five_long_names_stay_inside_every_figure(length):
    result = abm.compare("araguari", POLICIES, years=3, replicates=2, robustness_check=False)
    runs = paired_runs(result).renamed({name: name + " do lago" * length for name in POLICIES})
    for chart in charts(runs):
        with figure() as canvas:
            chart.draw(canvas)
            canvas.savefig(io.BytesIO(), format="png")
            for part in canvas.legends:
                box = part.get_window_extent()
                assert 0 <= box.x0 <= box.x1 <= canvas.bbox.width, chart.name
            assert min(axes.bbox.height for axes in canvas.axes) > 100, chart.name
