"""Each visitor's own state and language."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import solara

from abm import translation
from abm.dashboard import server
from abm.dashboard.state import Setup, State

# Solara keeps a value of each for each visitor, and redraws whatever has read it. The language is
# apart, or all that says a word would be redrawn at every change.
state: solara.Reactive[State] = solara.reactive(server.OPENING["state"])
language: solara.Reactive[str] = solara.reactive(server.OPENING["language"])
translation.advisers.append(language.get)


def speak(code: str) -> None:
    """The region that the command was given holds for its own language."""
    first = server.OPENING["language"]
    language.set(first if first.startswith(code) else code)


def put(**fields: Any) -> None:
    state.set(replace(state.peek(), **fields))


def change(step: Callable[..., Setup], *arguments: Any) -> None:
    """Apply one of `Setup`'s methods to the fishery that is shown."""
    now = state.peek()
    state.set(now.with_setup(step(now.setup, *arguments)))
