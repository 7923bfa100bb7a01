"""The panel that searches for the best rule."""

import threading
from dataclasses import replace
from functools import partial
from typing import Any

import solara
from reacton import ipyvuetify as v

from abm.dashboard import trial, visitor
from abm.dashboard.controls import Control
from abm.dashboard.counsel import Limits, advised
from abm.dashboard.state import State
from abm.dashboard.widgets import box, field, problem, table, text, warnings
from abm.dashboard.wording import advice_on_page
from abm.errors import InputError, Stopped
from abm.languages import language
from abm.messages import Message, Worded
from abm.report.answer import Answer, summary_in
from abm.report.summary import in_currency
from abm.scenario.scenario import Scenario
from abm.translation import regional, say


def _limit(name: str, value: Any) -> None:
    now = visitor.state.peek()
    limits = now.counsel.limits._replace(**{name: value})
    visitor.state.set(now.with_counsel(replace(now.counsel, limits=limits)))


def _fields(limits: Limits, currency: str) -> list[Control]:
    budget = say("Budget for enforcement, {unit}", unit=in_currency("money a year", currency))
    return [
        Control("budget", budget, say("No limit, if blank"), limits.budget),
        Control("keep", say("Fishers to keep, at least"), "%", limits.keep, (), 0, 100, 5),
        Control("risk", say("Risk of a depleted stock, at most"), "%", limits.risk, (), 0, 100, 5),
    ]


@solara.component
def Advise(state: State) -> None:
    fishery, counsel = state.setup.fishery, state.counsel
    # While a search runs, its fishery and its limits.
    asked, set_asked = solara.use_state(tuple[Any, ...]())
    percent, set_percent = solara.use_state(0)

    def search(stopped: threading.Event) -> None:
        def wanted() -> bool:
            return not stopped.is_set() and visitor.state.peek().setup.fishery == asked[0]

        def progress(done: int, total: int) -> None:
            if not wanted():
                raise Stopped(Worded(str, ""))  # nobody is waiting to read it
            set_percent(lambda old: max(old, 100 * done // total))  # the total is a guess

        if not asked:
            return
        answer: Answer | Message
        try:
            answer = advised(asked[0], asked[1], progress)
        except InputError as error:
            answer = error.message
        except Exception as error:  # or the button would stop with nothing said
            answer = Worded(str, error)
        if wanted():
            visitor.state.set(visitor.state.peek().advised(asked[1], answer))
        if not stopped.is_set():
            set_asked(())

    def start() -> None:
        now = visitor.state.peek()
        set_percent(0)
        set_asked((now.setup.fishery, now.counsel.limits))

    solara.use_thread(search, [asked], intrusive_cancel=False)
    with box("limits"):
        for control in _fields(counsel.limits, fishery.currency):
            field(control, partial(_limit, control.key))
    with box("player"):
        solara.Button(say("Advise"), start, color="primary", depressed=True, disabled=bool(asked))
        if asked:
            solara.Button(say("Stop"), lambda: set_asked(()), text=True)
            v.Html(tag="progress", attributes={"value": percent, "max": 100})
        else:
            about = say(
                "It tries each rule, its level and its enforcement against today's rules. The "
                "policy and controls that you have set play no part."
            )
            text(about, "note")
    with box("counsel dimmed" if asked or counsel.asked != counsel.limits else "counsel"):
        if isinstance(counsel.answer, Answer):
            _Answer(counsel.answer, fishery, regional())
        elif counsel.answer:
            problem(counsel.answer)


@solara.component
def _Answer(answer: Answer, fishery: Scenario, code: str) -> None:
    summary = solara.use_memo(lambda: summary_in(answer), [answer, code])

    def report() -> str:
        with language(code):
            return trial.page_of(summary)

    with box(""):
        with box("sentences"):
            for paragraph in summary.advice:
                text(advice_on_page(paragraph))
        with box("files"):
            solara.FileDownload(report, "advice.html", label=say("Report on the advice"))
            rules = "advised.toml"
            solara.FileDownload(summary.files[rules], rules, label=say("Advised rules"))
            text(say("Watch and Compare can now play the advised rules."), "note")
        warnings(summary, fishery)
        for grid in summary.grids[:2]:
            with box("grid"):
                text(grid.title, tag="b")
                table(replace(grid, title=grid.headings[0]), "scores" + " prose" * grid.prose)
        with box("folded", "details"):
            text(say("In more detail"), tag="summary")
            for finding in summary.findings:
                text(advice_on_page(finding))
