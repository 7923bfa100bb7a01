"""The page's small parts. Each shows what it is given as text, never as markup."""

from collections.abc import Callable
from typing import Any

import solara
from reacton import ipyvuetify as v

from abm.dashboard.controls import Control
from abm.dashboard.wording import on_page, warnings_on_page, with_pool_named
from abm.report.summary import Grid, Summary
from abm.scenario.scenario import Scenario
from abm.translation import regional, say

_MOST_LEADING = 3


def box(name: str, tag: str = "div") -> Any:
    """A container, styled by its class in page.css."""
    return v.Html(tag=tag, class_=name)


def text(words: str, name: str = "", tag: str = "p") -> Any:
    return v.Html(tag=tag, class_=name, children=[words])


def problem(message: object) -> Any:
    words = [on_page(message)]
    return v.Html(tag="p", class_="problem", attributes={"role": "alert"}, children=words)


def warnings(summary: Summary, fishery: Scenario) -> None:
    """The leading ones, and the rest folded away."""
    leading, told = min(summary.urgent, _MOST_LEADING), warnings_on_page(summary.warnings, fishery)
    with box("warnings"):
        for warning in told[:leading]:
            text(warning, "caveat")
    if rest := told[leading:]:
        with box("folded", "details"):
            text(say("Other warnings ({count})", count=len(rest)), tag="summary")
            for warning in rest:
                text(warning, "caveat")


def table(grid: Grid, name: str, turned: bool = False) -> None:
    rows = [[grid.title, *grid.headings[1:]], *grid.rows]
    with box(name, "table"):
        for place, row in enumerate(zip(*rows, strict=True) if turned else rows):
            with box("", "tr"):
                for cell in row:
                    text(with_pool_named(cell), tag="td" if place else "th")
    if grid.footnote:
        text(grid.footnote, "note")


def use_answers() -> tuple[int, Callable[[Any], None]]:
    """A count for the browser to wait on. It changes only after the rest of the page is drawn, so
    whatever a move has outdated is already dimmed."""
    heard, set_heard = solara.use_state(0)
    answered, set_answered = solara.use_state(0)
    solara.use_effect(lambda: set_answered(heard), [heard])
    return answered, set_heard


def field(control: Control, choose: Callable[[Any], None]) -> Any:
    return _Answering(control, choose, regional().replace("_", "-")).key(control.key)


@solara.component
def _Answering(control: Control, choose: Callable[[Any], None], language: str) -> None:
    """From a move until its answer, the page dims whatever is out of date."""
    answered, set_answered = use_answers()

    def checked(move: dict[str, Any]) -> None:
        # A choice may name a shipped file, so nothing but a listed one gets through.
        if move["value"] in control.choices or not control.choices:
            choose(move["value"])
        set_answered(move["turn"])

    shown = control._asdict() | {"language": language, "answered": answered}
    _Field(control=shown, event_choose=checked)


@solara.component_vue("control.vue")
def _Field(control: dict[str, Any], event_choose: Callable[[Any], None]) -> None: ...


@solara.component_vue("window.vue")
def Window(
    label: str,
    language: str,
    most_bytes: int,
    answered: int,
    event_load: Callable[[dict[str, Any]], None],
    event_resize: Callable[[bool], None],
) -> None: ...


@solara.component_vue("logbook.vue")
def LogbookForm(
    form: dict[str, Any],
    preview: dict[str, Any],
    most_bytes: int,
    busy: bool,
    answered: int,
    event_look: Callable[[dict[str, Any]], None],
    event_calibrate: Callable[[dict[str, Any]], None],
) -> None: ...
