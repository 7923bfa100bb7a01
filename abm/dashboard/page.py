"""The page, drawn from a visitor's state."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib.resources import files
from typing import Any

import solara
import solara.lab

from abm.dashboard import advice, logbook, menu, panels, saving, trial, visitor
from abm.dashboard.controls import Control, controls
from abm.dashboard.state import Setup, State
from abm.dashboard.widgets import Window, box, field, problem, text, use_answers
from abm.dashboard.wording import with_pool_named
from abm.errors import InputError
from abm.languages import language
from abm.report.policy.advice import plain_name
from abm.report.policy.describe import describe
from abm.report.style import BLUE
from abm.translation import LANGUAGES, current, deferred, regional, say

TABS = {
    "watch": deferred("Watch"),
    "compare": deferred("Compare"),
    "advice": deferred("Advice"),
    "logbook": deferred("Your logbook"),
}
_STYLE = files(__package__).joinpath("page.css").read_text(encoding="utf-8")


@solara.component
def Page() -> None:
    state = visitor.state.value
    solara.use_effect(lambda: setattr(solara.lab.theme.themes.light, "primary", BLUE), [])
    with box("piracema"):
        solara.Style(_STYLE)
        solara.Title(say("Piracema: river fisheries"))
        _Settings(state)
        with box("panels", "main"):
            with box("tabs", "nav"):
                for name, label in TABS.items():
                    choose, chosen = partial(visitor.put, tab=name), name == state.tab
                    solara.Button(say(label), choose, text=True, classes=["chosen"] * chosen)
                _Downloads(state.setup)
            text(say("Running…"), "running")
            # Hidden, not removed: a run and a half-filled form outlast a look at another tab.
            with box("" if state.tab == "watch" else "d-none"):
                panels.Watch(state.setup.scenario, state.pace)
                text(say("The same run: piracema run scenario.toml"), "note")
            with box("" if state.tab == "logbook" else "d-none"):
                panels.Logbook(state.upload)
            with box("" if state.tab == "advice" else "d-none"):
                advice.Advise(state).key(state.fishery)  # a search ends with its fishery
            if state.tab == "compare":
                panels.Compare(state.setup, state.narrow)


@solara.component
def _Settings(state: State) -> None:
    setup, (opened, set_opened) = state.setup, use_answers()
    # A refusal shows for as long as the setup that met it stands.
    (refused, refusal), set_refusal = solara.use_state(tuple[Any, ...]((None, None)))

    def change(step: Callable[..., Setup], *arguments: Any) -> None:
        try:
            visitor.change(step, *arguments)
        except InputError as error:
            set_refusal((setup, error.message))

    def load(file: logbook.Form) -> None:
        try:
            with logbook.uploaded(file) as path:
                now = visitor.state.peek()
                if (policy := saving.policy_in(path, now.setup.fishery)) is None:
                    visitor.state.set(now.adopting(saving.opened(path)))
                else:
                    visitor.change(Setup.with_own, logbook.name_of(file), policy)
        except InputError as error:
            set_refusal((setup, error.message))
        set_opened(lambda count: count + 1)

    def among(key: str, label: str, value: str, names: Any, shown: Callable[[str], str]) -> Control:
        return Control(key, label, "", value, tuple(names), labels=tuple(map(shown, names)))

    def policy_name(policy: str) -> str:
        return say(policy) if policy in setup.own else plain_name(policy)

    with box("settings", "aside"):
        with box("brand"):
            text("Piracema", tag="h1")
            languages = among("language", "", current(), LANGUAGES, LANGUAGES.__getitem__)
            field(languages, visitor.speak)
        with box("fishery"):
            field(
                among("fishery", say("Fishery"), state.fishery, state.setups, menu.shown),
                lambda name: visitor.put(fishery=name),
            )
            Window(
                label=say("Open a scenario"),
                language=regional().replace("_", "-"),
                most_bytes=menu.MOST_BYTES,
                answered=opened,
                event_load=load,
                event_resize=lambda narrow: visitor.put(narrow=bool(narrow)),
            )
        field(
            among("policy", say("Policy"), setup.choice.policy, setup.policies, policy_name),
            partial(change, Setup.with_policy),
        )
        text(f"{with_pool_named(describe(setup.scenario))}.", "rules")
        with box("refusal"):
            if refused is setup:
                problem(refusal)
        with box("controls"):
            for control in controls(setup.scenario, setup.unmoved):
                field(control, partial(change, Setup.with_moved, control.key))
        solara.Button(
            say("Put the controls back"),
            partial(change, Setup.put_back),
            text=True,
            disabled=not setup.choice.moved,
            classes=["back"],
        )
        text(
            say("A tool to compare policies, not to forecast. Fishers' behaviour is assumed."),
            "note",
        )


@solara.component
def _Downloads(setup: Setup) -> None:
    code = regional()

    def report() -> str:
        with language(code):
            return trial.report(trial.tried(setup))

    baseline, scenario = trial.FILES
    contents = solara.use_memo(
        lambda: {
            scenario: lambda: saving.saved(setup),
            baseline: lambda: saving.saved(replace(setup, choice=setup.pinned)),
            "report.html": report,
        },
        [setup, code],
    )
    labels = (say("Scenario"), say("Baseline"), say("Report"))
    with box("downloads"):
        for (name, content), label in zip(contents.items(), labels, strict=True):
            solara.FileDownload(content, name, label=label)
