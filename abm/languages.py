"""Choosing a language."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from abm.errors import InputError
from abm.messages import Worded
from abm.translation import VARIABLE, code_in, in_language


def code_of(name: str, source: str = "--lang") -> str:
    if code := code_in(name):
        return code
    # In English, since the user's own language is not known.
    told = f"{source} {str(name)[:20]!r} is not a language here. Give en, pt or es."
    raise InputError(Worded(str, told))


def usual() -> str:
    return code_of(os.environ.get(VARIABLE) or "en", VARIABLE)


@contextmanager
def language(name: str) -> Iterator[None]:
    """Within this block, reports, figures and messages are in English (en), pt or es."""
    with in_language(code_of(name)):
        yield
