"""The three panels: watch, compare, and calibrate to a logbook."""

import base64
import threading
from dataclasses import replace
from functools import partial
from typing import Any

import solara
from reacton import ipyvuetify as v

from abm.calibration.workflow import Outcome
from abm.dashboard import form, logbook, menu, trial, visitor
from abm.dashboard.controls import Control
from abm.dashboard.scene import scene
from abm.dashboard.state import Setup
from abm.dashboard.watched import Watched
from abm.dashboard.widgets import (
    LogbookForm,
    box,
    field,
    problem,
    table,
    text,
    use_answers,
    warnings,
)
from abm.dashboard.wording import on_page, with_pool_named
from abm.errors import InputError
from abm.languages import language
from abm.messages import Message, Worded
from abm.model.output.reference_points import true_points
from abm.numerals import number
from abm.report import fit
from abm.report.policy import grids, species
from abm.report.policy.advice import standing
from abm.report.policy.describe import describe
from abm.rules.state import STEPS
from abm.scenario.scenario import Scenario
from abm.translation import deferred, regional, say

PACES = {deferred("one week"): 1, deferred("one month"): 4, deferred("one year"): STEPS}
_PAUSE = 0.15  # seconds between frames
_SHOWN_ROWS = 3  # of an upload
_READING = deferred(
    "MSY is the largest lasting catch, and B_MSY the stock that gives it. Lines "
    "are means, bands hold 80% of the replicates, and ± is a 95% interval."
)
_RANGES = deferred(
    "MSY is the largest lasting catch. Lines are medians, and bands hold 80% of the draws."
)


@solara.component
def Watch(scenario: Scenario, pace: str) -> None:
    resets, set_resets = solara.use_state(0)
    model = solara.use_memo(lambda: Watched(scenario), [scenario, resets])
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
            lambda pace: visitor.put(pace=pace),
        )
    solara.HTML(unsafe_innerHTML=scene(model.frame()), classes=["scene"])


@solara.component
def Compare(setup: Setup, narrow: bool) -> None:
    turn, asked = solara.use_memo(threading.Lock, []), (setup, narrow, regional())

    def work() -> tuple[Any, trial.Trial, bytes] | None:
        with turn:
            if not task.is_current():  # of a burst of changes, only the last is worth running
                return None
            with language(asked[-1]):
                found = trial.tried(setup)
                return asked, found, trial.chart(found.runs, narrow)

    task = solara.lab.use_task(work, dependencies=[asked], raise_error=False)
    with box("player"):
        pin = partial(visitor.change, Setup.pin)
        solara.Button(
            say("Pin these settings as the baseline"), pin, color="primary", depressed=True
        )
        baseline = with_pool_named(describe(setup.baseline))
        text(say("Baseline: {baseline}.", baseline=baseline), "baseline")
    if task.error:
        problem(task.exception)
    elif task.latest is None:
        text(say("Running…"), "note")
    else:
        answered, found, chart = task.latest
        with box("outcome" if answered == asked else "outcome stale"):
            _Outcome(found, chart, narrow)


@solara.component
def _Outcome(found: trial.Trial, chart: bytes, narrow: bool) -> None:
    runs, fishery = found.runs, found.runs.fishery
    gaps = grids.differences(runs, fishery.currency)
    # Each part has a box: loose, a change in their number would shift the tags of what follows.
    with box(""):
        with box("differences"):
            for note in [*found.notes, *trial.unseen(runs)]:
                text(note, "caveat")
        source = f"data:image/svg+xml;base64,{base64.b64encode(chart).decode()}"
        v.Html(tag="img", attributes={"src": source, "alt": say("Stock, catch and profit by year")})
        with box(""):
            table(grids.headline_scores(runs, fishery.currency), "scores", turned=narrow)
        with box("gaps"):
            text(say("Change from the baseline:"), tag="b")
            for heading, change in zip(gaps.headings[1:], gaps.rows[0][1:], strict=True):
                text(f"{heading}: {change}", tag="span")
        with box(""):
            warnings(found.summary, fishery)
        with box(""):
            for grid in species.grids(runs)[:3]:
                with box(""):
                    table(grid, "scores species")
        text(say(_RANGES if fishery.history else _READING), "note")
        text(gaps.footnote, "note")
        with box("repeat", "details"):
            text(say("The same numbers from the command line"), tag="summary")
            for file in reversed(trial.FILES):
                text(trial.command(file, runs.replicates), tag="pre")


@solara.component
def Logbook(upload: logbook.Upload) -> None:
    answered, set_answered = use_answers()

    def work(form: logbook.Form) -> None:
        fitted: Outcome | Message
        try:
            fitted = logbook.fit(form)
        except InputError as error:
            fitted = error.message
        except Exception as error:  # or the button would stop with nothing said
            fitted = Worded(str, error)
        if not task.is_current():
            return
        now = visitor.state.peek()
        if isinstance(fitted, Outcome):
            now = now.adopting(Setup.of(fitted.fit.scenario))
        visitor.state.set(replace(now, upload=now.upload.after(form, fitted)))

    def look(sent: dict[str, Any]) -> None:
        if visitor.state.peek().upload.form != sent["form"]:
            found, old = logbook.read(sent["form"]), visitor.state.peek().upload
            visitor.put(upload=found.after(old.form, old.fitted))
        set_answered(sent["turn"])

    def calibrate(sent: dict[str, Any]) -> None:
        look(sent)
        visitor.put(upload=(now := replace(visitor.state.peek().upload, fitted=None)))
        if not now.question:
            task(now.form)

    task = solara.lab.use_task(work, dependencies=None, raise_error=False)
    reading = upload.reading
    with box("calibration"):
        LogbookForm(
            form=form.shown(),
            preview={
                "headings": list(upload.headings),
                "lines": reading.lines() if reading else [],
                "rows": reading.shown_rows()[:_SHOWN_ROWS] if reading else [],
                "question": on_page(upload.question or ""),
            },
            most_bytes=menu.MOST_BYTES,
            busy=task.pending,
            answered=answered,
            event_look=look,
            event_calibrate=calibrate,
        )
        with box("fitted"):
            if isinstance(upload.fitted, Outcome):
                _Fitted(upload.fitted)
            elif upload.fitted:
                problem(upload.fitted)


@solara.component
def _Fitted(outcome: Outcome) -> None:
    fishery = outcome.fit.scenario
    if fishery.history:
        found = with_pool_named(standing(fishery))
    else:
        truth = true_points(fishery).truth
        found = say(
            "Its largest lasting catch (MSY) is {msy} kg a year, at {effort_msy} fisher-days.",
            msy=number(truth.msy),
            effort_msy=number(truth.effort_msy),
        )
    with box(""):
        adopted = say("{name} is now the fishery on this page.", name=fishery.name)
        text(f"{adopted} {found}", "calibrated")
        warnings(fit.summarise(outcome), fishery)
