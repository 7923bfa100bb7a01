"""The page's small parts. Each shows what it is given as text, never as markup."""

from collections.abc import Callable
from typing import Any

import solara
from reacton import ipyvuetify as v

from abm.dashboard.controls import Control
from abm.translation import current


def box(name: str, tag: str = "div") -> Any:
    """A container, styled by its class in page.css."""
    return v.Html(tag=tag, class_=name)


def text(words: str, name: str = "", tag: str = "p") -> Any:
    return v.Html(tag=tag, class_=name, children=[words])


def problem(words: str) -> Any:
    return v.Html(tag="p", class_="problem", attributes={"role": "alert"}, children=[words])


def field(control: Control, choose: Callable[[Any], None]) -> Any:
    def checked(value: Any) -> None:
        # A choice may name a shipped file, so nothing but a listed one gets through.
        if value in control.choices or not control.choices:
            choose(value)

    return _Field(control=control._asdict() | {"language": current()}, event_choose=checked).key(
        control.key
    )


@solara.component_vue("control.vue")
def _Field(control: dict[str, Any], event_choose: Callable[[Any], None]) -> None: ...


@solara.component_vue("logbook.vue")
def LogbookForm(
    figures: dict[str, str],
    columns: dict[str, str],
    hints: dict[str, str],
    rules: dict[str, str],
    words: dict[str, str],
    preview: dict[str, Any],
    most_bytes: int,
    busy: bool,
    event_look: Callable[[dict[str, Any]], None],
    event_calibrate: Callable[[dict[str, Any]], None],
) -> None: ...
