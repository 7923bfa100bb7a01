"""The current settings against the pinned baseline, and how to repeat that without the page."""

import functools
import io
import threading
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from matplotlib.figure import Figure

from abm.batch.deciding.comparison import compare, paired_runs
from abm.batch.deciding.paired import Digest, PairedRuns
from abm.batch.running.policies import OWN_RULES
from abm.dashboard.menu import REPLICATES, SEED, YEARS, replicates
from abm.dashboard.state import Choice, Setup
from abm.dashboard.wording import translated
from abm.model.engine import Prepared
from abm.numerals import number
from abm.report.axes import headline
from abm.report.folder import render_page
from abm.report.policy.advice import plain_name
from abm.report.policy.describe import departures
from abm.report.policy.figures import draw_years
from abm.report.policy.futures import draw_futures, legend
from abm.report.policy.summary import summarise
from abm.report.style import figure, wrapped
from abm.report.summary import Grid, Summary
from abm.scenario.scenario import Scenario
from abm.scenario.schema import PARAMETERS, value_of
from abm.translation import say

FILES = ("baseline.toml", "scenario.toml")
_UNDESCRIBED = ("economy.price", "economy.illegal_discount", "claims.accepted")  # yet can be moved
_drawing = threading.Lock()  # matplotlib's settings are shared by all visitors


class Trial(NamedTuple):
    """In the language that was in force."""

    runs: PairedRuns
    summary: Summary
    notes: list[str]  # on how the two differ


def tried(setup: Setup) -> Trial:
    sides = {
        say("{policy} (baseline)", policy=_name(setup.pinned, setup.fishery)): setup.baseline,
        _name(setup.choice, setup.fishery): setup.scenario,
    }
    shown = {name: translated(scenario) for name, scenario in sides.items()}
    runs = PairedRuns(
        [
            (Prepared(each.model_copy(update={"policy": n})), _runs(each))
            for n, each in shown.items()
        ],
        SEED,
    )
    return Trial(runs, summarise(runs), list(_notes(setup.baseline, setup.scenario)))


def _name(choice: Choice, fishery: Scenario) -> str:
    unmoved = choice.unmoved(fishery)
    name = plain_name(choice.policy) if choice.tables is None else say(choice.policy)
    return name if choice.of(fishery) == unmoved else say("{policy}, adjusted", policy=name)


@functools.lru_cache(maxsize=32)
def _runs(scenario: Scenario) -> list[Digest]:
    alone = compare(scenario, [scenario], years=YEARS, replicates=replicates(scenario), seed=SEED)
    return paired_runs(alone).digests[scenario.policy]


def _notes(baseline: Scenario, scenario: Scenario) -> Iterator[str]:
    if scenario.model_copy(update={"policy": baseline.policy}) == baseline:
        yield say("These settings are the baseline's. Choose another policy, or move a control.")
    for key in _UNDESCRIBED:
        if (now := value_of(scenario, key)) != (before := value_of(baseline, key)):
            yield say(
                "{setting}: {now}, against the baseline's {before}.",
                setting=say(PARAMETERS[key].meaning),
                now=number(now, 3),
                before=number(before, 3),
            )


def unseen(runs: PairedRuns) -> list[str]:
    """The shocks, and the edits of a fitted file. The page's controls show what was set."""
    edited = (
        each.model_copy(update={"trail": replace(each.trail, settings={})})
        for each in runs.scenarios.values()
    )
    return departures(edited)


def chart(runs: PairedRuns, narrow: bool) -> bytes:
    """Stock, catch and profit by year, as SVG."""
    image, fitted = io.BytesIO(), bool(runs.fishery.history)
    with _drawing, figure() as canvas:
        (draw_futures if fitted else draw_years)(canvas, runs)
        canvas.set_size_inches((3.9, 1.2 + 1.9 * len(canvas.axes)) if narrow else (10.4, 3.2))
        headline(canvas, canvas.get_suptitle())
        canvas.legends.clear()
        legend(canvas, runs, past=fitted)
        if narrow:
            _stack(canvas)
        else:
            _spread(canvas, 0.2 if fitted else 0.52)
        canvas.savefig(image, format="svg")
    return image.getvalue()


def _stack(canvas: Figure) -> None:
    rows = canvas.add_gridspec(len(canvas.axes))
    for row, axes in enumerate(canvas.axes):
        axes.set_subplotspec(rows[row])
        axes.set_title(wrapped(axes.get_title("left"), 36))


def _spread(canvas: Figure, gap: float) -> None:
    """With fixed margins: working them out would double the wait."""
    canvas.set_layout_engine(None)
    inches, lines = canvas.get_figheight(), canvas.get_suptitle().count("\n")
    bottom, top = 1 - 2.39 / inches, 1 - (0.59 + 0.1 * lines) / inches
    canvas.subplots_adjust(left=0.08, right=0.99, bottom=bottom, top=top, wspace=gap)


def report(trial: Trial) -> str:
    runs, summary, notes = trial
    commands = dict(zip(runs.scenarios, FILES, strict=True))

    def repeatable(grid: Grid) -> Grid:
        """No name stands for a moved control, so each row has its whole command."""
        if grid.headings[-1] != say("In commands"):
            return grid
        rows = [[*row[:-1], f"`{command(commands[row[0]], runs.replicates)}`"] for row in grid.rows]
        footnote = say("The dashboard's Baseline and Scenario buttons download these files.")
        return replace(grid, rows=rows, footnote=footnote)

    summary = replace(
        summary,
        findings=notes + summary.findings,
        grids=list(map(repeatable, summary.grids)),
        names=[name for name in summary.names if name not in runs.scenarios],
    )
    return page_of(summary)


def page_of(summary: Summary) -> str:
    with _drawing:
        return render_page(summary)[0]


def command(file: str, runs: int = REPLICATES) -> str:
    """The line that gives a row of the comparison, from its downloaded scenario."""
    return f"piracema compare {file} --policies {OWN_RULES}" + (
        f" --replicates {runs}" if runs != REPLICATES else ""
    )
