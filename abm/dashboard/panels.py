"""The three panels: watch, compare, and calibrate to a logbook."""

import base64
import threading
from collections.abc import Callable
from typing import Any

import solara
from mesa.visualization.solara_viz import ModelController
from mesa.visualization.utils import update_counter
from reacton import ipyvuetify as v

from abm.batch.paired import PairedRuns
from abm.dashboard import logbook, menu, trial
from abm.dashboard.controls import Control
from abm.dashboard.scene import scene
from abm.dashboard.watched import Watched
from abm.dashboard.widgets import LogbookForm, box, field, problem, text
from abm.errors import InputError
from abm.model.truth import true_points
from abm.report.policy import grids, species
from abm.report.policy.advice import standing
from abm.report.policy.describe import describe
from abm.report.summary import Grid, number
from abm.rules.state import STEPS
from abm.scenario.scenario import Scenario

PACES = {"a week": 1, "a month": 4, "a year": STEPS}
_READING = (
    "MSY is the largest lasting catch, and B_MSY the stock that gives it. "
    "Lines are means, bands hold 80% of the replicates, and ± is a 95% interval."
)
_RANGES = "MSY is the largest lasting catch. Lines are medians, and bands hold 80% of the draws."


@solara.component
def Watch(scenario: Scenario) -> None:
    model = solara.use_reactive(solara.use_memo(lambda: Watched(scenario), []))
    pace, set_pace = solara.use_state("a week")
    endings, set_endings = solara.use_state(0)
    # Mesa's controller takes its options only as reactive values.
    steps, pause_ms = solara.use_reactive(PACES[pace]), solara.use_reactive(150)
    threaded = solara.use_reactive(False)

    def follow_settings() -> None:
        if model.value.chosen != scenario:
            # A controller whose run has ended stays disabled, so the next run gets a new one.
            set_endings(endings + (not model.value.running))
            model.set(Watched(scenario))

    def stop() -> None:
        model.value.running = False

    solara.use_effect(follow_settings, [scenario])
    solara.use_effect(lambda: stop, [])  # when the visitor leaves
    with box("player"):
        ModelController(
            model, model_parameters={"chosen": scenario, "by_reset": True}, render_interval=steps,
            play_interval=pause_ms, use_threads=threaded,
        ).key(f"controller-{endings}")  # fmt: skip
        field(Control("pace", "Each step is", "", pace, tuple(PACES)), set_pace)
    _Scene(model)


@solara.component
def _Scene(model: solara.Reactive[Watched]) -> None:
    update_counter.get()  # Mesa's signal that the model has stepped
    solara.HTML(unsafe_innerHTML=scene(model.value.frame()), classes=["scene"])


@solara.component
def Compare(baseline: Scenario, scenario: Scenario, pin: Callable[[], None]) -> None:
    turn = solara.use_memo(threading.Lock, [])

    def work() -> tuple[PairedRuns, bytes] | None:
        with turn:
            if not task.is_current():  # of a burst of changes, only the last is worth running
                return None
            comparison = trial.against(baseline, scenario)
            return comparison, trial.chart(comparison)

    task = solara.lab.use_task(work, dependencies=[baseline, scenario], raise_error=False)
    with box("player"):
        solara.Button("Pin these settings as the baseline", pin, color="primary", depressed=True)
        text(f"Baseline: {describe(baseline)}.", "baseline")
    if task.error:
        problem(str(task.exception))
    elif task.latest is None:
        text("Running…", "note")
    else:
        _Outcome(*task.latest, stale=not task.finished)


def _table(grid: Grid, name: str) -> None:
    with box(name, "table"):
        for place, row in enumerate([[grid.title, *grid.headings[1:]], *grid.rows]):
            with box("", "tr"):
                for cell in row:
                    text(cell, tag="td" if place else "th")


@solara.component
def _Outcome(comparison: PairedRuns, chart: bytes, stale: bool) -> None:
    _, scenario = comparison.scenarios.values()
    scores = grids.headline_scores(comparison, scenario.currency)
    gaps = grids.differences(comparison, scenario.currency)
    with box("outcome stale" if stale else "outcome"):
        source = f"data:image/svg+xml;base64,{base64.b64encode(chart).decode()}"
        v.Html(tag="img", attributes={"src": source, "alt": "Stock, catch and profit by year"})
        _table(scores, "scores")
        changes = zip(gaps.headings[1:], gaps.rows[0][1:], strict=True)
        with box("gaps"):
            text("Change from the baseline:", tag="b")
            for heading, change in changes:
                text(f"{heading}: {change}", tag="span")
        with box(""):
            for grid in species.grids(comparison)[:3]:
                _table(grid, "scores species")
        with box(""):  # loose, a change in their number would shift the tags of what follows
            for warning in trial.price_note(comparison) + comparison.warnings:
                text(warning, "caveat")
        text(_RANGES if scenario.history else _READING, "note")
        text(gaps.footnote, "note")
        if caveats := scenario.origin.warnings:
            with box("", "details"):
                text("Doubts about this fishery's data", tag="summary")
                for caveat in caveats:
                    text(caveat, "caveat")
        with box("repeat", "details"):
            text("The same numbers from the command line", tag="summary")
            for file in ("scenario.toml", "baseline.toml"):
                text(trial.command(file, comparison.replicates), tag="pre")


@solara.component
def Logbook(adopt: Callable[[Scenario], None]) -> None:
    def work(form: dict[str, Any]) -> tuple[Scenario, list[str]] | str:
        try:
            fishery, warnings = logbook.fishery_from(form)
        except InputError as error:  # Solara would print its traceback in the terminal
            return str(error)
        adopt(fishery)
        return fishery, warnings

    task = solara.lab.use_task(work, dependencies=None, raise_error=False)
    preview, set_preview = solara.use_state(dict[str, Any]())
    with box("calibration"):
        LogbookForm(
            figures=logbook.FIGURES, columns=logbook.COLUMNS, hints=logbook.HINTS, preview=preview,
            rules=logbook.UNDER, most_bytes=menu.MOST_BYTES, busy=task.pending,
            event_look=lambda form: set_preview(logbook.preview(form)),
            event_calibrate=lambda form: task(form),
        )  # fmt: skip
        if task.error:
            problem(str(task.exception))
        elif task.finished and isinstance(task.value, str):
            problem(task.value)
        elif task.finished:
            fishery, warnings = task.value
            truth = true_points(fishery).truth
            found = (
                standing(fishery)
                if fishery.history
                else f"Its largest lasting catch (MSY) is {number(truth.msy)} kg a year, at "
                f"{number(truth.effort_msy)} fisher-days."
            )
            text(f"{fishery.name} is now the fishery on this page. {found}", "calibrated")
            for warning in warnings:
                text(warning, "caveat")
