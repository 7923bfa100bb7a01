"""The page. All its state is made inside components, so each visitor has their own."""

from functools import partial
from importlib.resources import files
from typing import Any, NamedTuple

import solara
import solara.lab

from abm.dashboard import menu, panels, trial, visitor
from abm.dashboard.controls import Control, controls
from abm.dashboard.widgets import box, field, problem, text
from abm.errors import InputError
from abm.languages import language
from abm.report.policy.advice import plain_name
from abm.report.policy.describe import describe
from abm.report.style import BLUE
from abm.scenario.scenario import Scenario
from abm.translation import LANGUAGES, current, deferred, say

TABS = {
    "watch": deferred("Watch"),
    "compare": deferred("Compare"),
    "logbook": deferred("Your logbook"),
}
_STYLE = files(__package__).joinpath("page.css").read_text(encoding="utf-8")


class Choice(NamedTuple):
    """What a visitor has chosen."""

    fisheries: dict[str, Scenario]
    fishery: str
    policy: str
    scenario: Scenario
    baseline: Scenario

    @classmethod
    def of(cls, fisheries: dict[str, Scenario], name: str, policy: str = "") -> "Choice":
        """A fishery as its file has it, against today's rules if it is fitted, or open access."""
        fishery = fisheries[name]
        if policy == menu.OWN_POLICY or policy not in menu.policies(fishery):
            policy = menu.first_policy(fishery)
        baseline = menu.baseline(fishery)
        return cls(fisheries, name, policy, menu.under(fishery, policy), baseline)

    def with_policy(self, policy: str) -> "Choice":
        """Another policy. The patrols, the fine and the price stay where they were moved."""
        fishery = self.fisheries[self.fishery] if policy == menu.OWN_POLICY else self.scenario
        return self._replace(policy=policy, scenario=menu.under(fishery, policy))


class _Refusal(NamedTuple):
    number: int
    scenario: Scenario | None  # its message shows for as long as this stands
    message: str


@solara.component
def Page() -> None:
    first = solara.use_memo(lambda: Choice.of(menu.FISHERIES, next(iter(menu.FISHERIES))), [])
    state = solara.use_reactive(first)
    tab, set_tab = solara.use_state("watch")
    solara.use_effect(lambda: setattr(solara.lab.theme.themes.light, "primary", BLUE), [])
    choice = state.value

    def adopt(fishery: Scenario) -> None:
        now, label = state.value, menu.own_label(fishery)
        state.set(Choice.of(now.fisheries | {label: fishery}, label, now.policy))

    def pin() -> None:
        state.set(state.value._replace(baseline=state.value.scenario))

    with box("piracema"):
        solara.Style(_STYLE)
        _Settings(state)
        with box("panels", "main"):
            with box("tabs", "nav"):
                for name, label in TABS.items():
                    chosen = ["chosen"] * (name == tab)
                    solara.Button(say(label), partial(set_tab, name), text=True, classes=chosen)
                _Downloads(choice.baseline, choice.scenario)
            # Hidden, not removed: a run and a half-filled form outlast a look at another tab.
            with box("" if tab == "watch" else "d-none"):
                panels.Watch(choice.scenario)
                text(say("The same run: piracema run scenario.toml"), "note")
            with box("" if tab == "logbook" else "d-none"):
                panels.Logbook(adopt)
            if tab == "compare":
                panels.Compare(choice.baseline, choice.scenario, pin)


@solara.component
def _Settings(state: solara.Reactive[Choice]) -> None:
    choice = state.value
    fishery = choice.fisheries[choice.fishery]
    policies = tuple(menu.policies(fishery))
    refusal, set_refusal = solara.use_state(_Refusal(0, None, ""))

    def move(key: str, value: Any) -> None:
        now = state.value
        try:
            state.set(now._replace(scenario=now.scenario.with_settings({key: value})))
        except InputError as error:
            set_refusal(_Refusal(refusal.number + 1, now.scenario, str(error)))

    with box("settings", "aside"):
        with box("brand"):
            text("Piracema", tag="h1")
            names = tuple(LANGUAGES.values())
            field(
                Control("language", "", "", current(), tuple(LANGUAGES), labels=names),
                visitor.chosen.set,
            )
        field(
            Control(
                "fishery",
                say("Fishery"),
                "",
                choice.fishery,
                tuple(choice.fisheries),
                labels=tuple(map(menu.shown, choice.fisheries)),
            ),
            lambda name: state.set(Choice.of(state.value.fisheries, name, state.value.policy)),
        )
        field(
            Control(
                "policy",
                say("Policy"),
                "",
                choice.policy,
                policies,
                labels=tuple(say(p) if p == menu.OWN_POLICY else plain_name(p) for p in policies),
            ),
            lambda policy: state.set(state.value.with_policy(policy)),
        )
        text(f"{describe(choice.scenario)}.", "rules")
        # A new key puts a refused control back where it was.
        with box("controls").key(f"controls-{refusal.number}"):
            for control in controls(choice.scenario, fishery):
                field(control, partial(move, control.key))
        if refusal.scenario is choice.scenario:
            problem(refusal.message)
        text(
            say("A tool to compare policies, not to forecast. Fishers' behaviour is assumed."),
            "note",
        )


@solara.component
def _Downloads(baseline: Scenario, scenario: Scenario) -> None:
    code = current()

    def report() -> str:
        with language(code):
            return trial.report(trial.against(baseline, scenario))

    contents = solara.use_memo(
        lambda: {
            "scenario.toml": scenario.to_toml(),
            "baseline.toml": baseline.to_toml(),
            "report.html": report,
        },
        [baseline, scenario, code],
    )
    labels = (say("Scenario"), say("Baseline"), say("Report"))
    with box("downloads"):
        for (name, content), label in zip(contents.items(), labels, strict=True):
            solara.FileDownload(content, name, label=label)
