"""Any result as a summary, a figure, a folder or a notebook's cell."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from abm.errors import InputError
from abm.paths import held
from abm.report.answer import Answer, summary_in
from abm.report.summary import Summary

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def summary_of(result: Any) -> Summary:
    if isinstance(result, Answer):
        return summary_in(result)  # with no wait for the simulator's imports
    from abm.model.output.result import Result
    from abm.report.policy import summary

    if isinstance(result, Result):
        return summary.summarise_run(result)
    from abm.batch.deciding.comparison import Comparison, paired_runs

    if isinstance(result, Comparison):
        return summary.summarise(paired_runs(result))
    from abm.report.experiment import batch

    return batch.summarise(result)


def plot(result: Any, name: str | None) -> Figure:
    from abm.report.style import figure

    charts = {chart.name: chart for chart in summary_of(result).charts()}
    if not charts:
        raise InputError("This result has no figure. Its warnings may say why.")
    if name is not None and name not in charts:
        raise InputError(
            "There is no figure {name!r}. Give one of {names}.",
            name=name[:40],
            names=", ".join(charts),
        )
    with figure() as canvas:
        charts[name or next(iter(charts))].draw(canvas)
        canvas.draw_without_rendering()  # its ticks are made now, in the house style
    return canvas


def report(result: Any, folder: Path, force: bool, adding: bool) -> Path:
    from abm.report.folder import write_folder

    with held(folder, force or adding):
        return write_folder(summary_of(result), folder, adding)


def notebook_view(result: Any) -> str:
    from abm.report.folder import render_brief

    return render_brief(summary_of(result))
