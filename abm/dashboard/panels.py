"""The three panels: watch, compare, and calibrate to a logbook."""

import base64
import threading
from collections.abc import Callable
from typing import Any

import solara
from reacton import ipyvuetify as v

from abm.batch.deciding.paired import PairedRuns
from abm.dashboard import logbook, menu, trial
from abm.dashboard.controls import Control
from abm.dashboard.scene import scene
from abm.dashboard.watched import Watched
from abm.dashboard.widgets import LogbookForm, box, field, problem, text
from abm.errors import InputError
from abm.languages import language
from abm.messages import Message, in_words
from abm.model.output.reference_points import true_points
from abm.numerals import number
from abm.report.policy import grids, species
from abm.report.policy.advice import plain_name, standing
from abm.report.policy.describe import describe
from abm.report.summary import Grid
from abm.rules.state import STEPS
from abm.scenario.scenario import Scenario
from abm.translation import current, deferred, say

PACES = {deferred("one week"): 1, deferred("one month"): 4, deferred("one year"): STEPS}
_PAUSE = 0.15  # seconds between frames
_READING = deferred(
    "MSY is the largest lasting catch, and B_MSY the stock that gives it. Lines "
    "are means, bands hold 80% of the replicates, and ± is a 95% interval."
)
_RANGES = deferred(
    "MSY is the largest lasting catch. Lines are medians, and bands hold 80% of the draws."
)


@solara.component
def Watch(scenario: Scenario) -> None:
    resets, set_resets = solara.use_state(0)
    model = solara.use_memo(lambda: Watched(scenario), [scenario, resets])
    pace, set_pace = solara.use_state(next(iter(PACES)))
    playing, set_playing = solara.use_state(False)
    _, set_frames = solara.use_state(0)

    def advance() -> None:
        for _ in range(PACES[pace]):
            model.step()
        set_frames(lambda count: count + 1)

    def play(stopped: threading.Event) -> None:
        while playing and model.running and not stopped.wait(_PAUSE):
            advance()

    def reset() -> None:
        set_playing(False)
        set_resets(resets + 1)

    solara.use_thread(play, [playing, model, pace], intrusive_cancel=False)
    look: dict[str, Any] = {"color": "primary", "depressed": True}
    with box("player"):
        solara.Button(say("Reset"), reset, **look)
        solara.Button(
            "❚❚" if playing else "▶",
            lambda: set_playing(not playing),
            disabled=not model.running,
            **look,
        )
        solara.Button(say("Step"), advance, disabled=playing or not model.running, **look)
        paces = tuple(PACES)
        field(
            Control("pace", say("Each step is"), "", pace, paces, labels=tuple(map(say, paces))),
            set_pace,
        )
    solara.HTML(unsafe_innerHTML=scene(model.frame()), classes=["scene"])


@solara.component
def Compare(baseline: Scenario, scenario: Scenario, pin: Callable[[], None]) -> None:
    turn, code = solara.use_memo(threading.Lock, []), current()

    def work() -> tuple[PairedRuns, bytes] | None:
        with turn:
            if not task.is_current():  # of a burst of changes, only the last is worth running
                return None
            with language(code):
                comparison = trial.plainly_named(trial.against(baseline, scenario))
                return comparison, trial.chart(comparison)

    task = solara.lab.use_task(work, dependencies=[baseline, scenario, code], raise_error=False)
    with box("player"):
        solara.Button(
            say("Pin these settings as the baseline"), pin, color="primary", depressed=True
        )
        text(say("Baseline: {baseline}.", baseline=describe(baseline)), "baseline")
    if task.error:
        problem(str(task.exception))
    elif task.latest is None:
        text(say("Running…"), "note")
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
        v.Html(tag="img", attributes={"src": source, "alt": say("Stock, catch and profit by year")})
        _table(scores, "scores")
        changes = zip(gaps.headings[1:], gaps.rows[0][1:], strict=True)
        with box("gaps"):
            text(say("Change from the baseline:"), tag="b")
            for heading, change in changes:
                text(f"{heading}: {change}", tag="span")
        with box(""):
            for grid in species.grids(comparison)[:3]:
                _table(grid, "scores species")
        with box(""):  # loose, a change in their number would shift the tags of what follows
            for warning in trial.price_note(comparison) + comparison.warnings:
                text(warning, "caveat")
        text(say(_RANGES if scenario.history else _READING), "note")
        text(gaps.footnote, "note")
        if caveats := scenario.origin.warnings:
            with box("", "details"):
                text(say("Doubts about this fishery's data"), tag="summary")
                for caveat in caveats:
                    text(caveat, "caveat")
        with box("repeat", "details"):
            text(say("The same numbers from the command line"), tag="summary")
            for file in ("scenario.toml", "baseline.toml"):
                text(trial.command(file, comparison.replicates), tag="pre")


def _said(labels: dict[str, str]) -> dict[str, str]:
    return {name: say(label) for name, label in labels.items()}


@solara.component
def Logbook(adopt: Callable[[Scenario], None]) -> None:
    def work(form: dict[str, Any]) -> tuple[Scenario, list[Message]] | Message:
        try:
            fishery, warnings = logbook.fishery_from(form)
        except InputError as error:  # Solara would print its traceback in the terminal
            return error.message
        adopt(fishery)
        return fishery, warnings

    task = solara.lab.use_task(work, dependencies=None, raise_error=False)
    preview, set_preview = solara.use_state(dict[str, Any]())
    with box("calibration"):
        LogbookForm(
            figures=_said(logbook.FIGURES),
            columns=_said(logbook.COLUMNS),
            hints=_said(logbook.HINTS),
            words=_said(logbook.WORDS),
            preview=preview,
            rules={name: plain_name(name) for name in logbook.UNDER},
            most_bytes=menu.MOST_BYTES,
            busy=task.pending,
            event_look=lambda form: set_preview(logbook.preview(form)),
            event_calibrate=lambda form: task(form),
        )
        if task.error:
            problem(str(task.exception))
        elif task.finished and isinstance(task.value, Message):
            problem(str(task.value))
        elif task.finished:
            fishery, warnings = task.value
            truth = true_points(fishery).truth
            found = (
                standing(fishery)
                if fishery.history
                else say(
                    "Its largest lasting catch (MSY) is {msy} kg a year, at {effort_msy} "
                    "fisher-days.",
                    msy=number(truth.msy),
                    effort_msy=number(truth.effort_msy),
                )
            )
            adopted = say("{name} is now the fishery on this page.", name=fishery.name)
            text(f"{adopted} {found}", "calibrated")
            for warning in in_words(warnings):
                text(warning, "caveat")
