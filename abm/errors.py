"""The errors that reach a user as one line: `InputError("{path} is missing.", path=path)`."""

from typing import Any

from abm.messages import Message
from abm.translation import chosen, in_language


class _OneLine(Exception):
    def __init__(self, message: Any = "", /, *more: object, **values: Any) -> None:
        self.message = Message(message, **values) if isinstance(message, str) else message
        self._more, self._language = more, chosen()

    def __str__(self) -> str:
        # One that has left its `with language(...)` block is still shown in that language.
        with in_language(chosen() or self._language):
            return str(self.message)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).__new__, (type(self),), vars(self)

    @property
    def args(self) -> tuple[Any, ...]:  # type: ignore[override]
        return str(self), *self._more

    @args.setter
    def args(self, args: tuple[Any, ...]) -> None:
        """Dask rebuilds in this way an error that an older release's worker raised."""
        _OneLine.__init__(self, *args)


class InputError(_OneLine, ValueError):
    """Input that cannot be used. Its message is one line: the file, the place and the mend."""


class Stopped(_OneLine, RuntimeError):
    """Work could not go on, through no fault in the input. Its message is one line."""
