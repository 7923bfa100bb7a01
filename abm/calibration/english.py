"""Text that goes into a file, which is the same in every language."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from abm.errors import InputError
from abm.languages import language
from abm.restating import restate
from abm.translation import current


@contextmanager
def for_storing() -> Iterator[None]:
    """Warnings made in this block are in English. An error is still the user's to read."""
    try:
        with language("en"):
            yield
    except InputError as error:
        raise InputError(restate(str(error))) from None


def in_english(failure: Exception, work: Callable[[], object]) -> Exception:
    """Nothing translates into English, so the work that failed is made to fail again."""
    if isinstance(failure, InputError) and current() != "en":
        try:
            with language("en"):
                work()
        except InputError as again:
            return again
    return failure
