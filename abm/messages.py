"""An error, a warning, a note or a case: a name with values, put into words only when shown.

As in gettext, a message's name is its English sentence, with named slots. `str` gives its words in
the language in force. A value may be a number, a user's own text, or another message.
"""

from collections.abc import Callable, Iterable
from typing import Any

from abm.translation import in_language, plural, say


class Message:
    def __init__(self, name: str, /, **values: Any) -> None:
        self.name, self.values = name, values

    def __str__(self) -> str:
        return say(self.name, **self.values)

    def __format__(self, form: str) -> str:
        return format(str(self), form)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.name!r}, {self.values})"

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def english(self) -> str:
        """As files store it."""
        with in_language("en"):
            return str(self)


class Counted(Message):
    """A message with a singular and a plural. `n` chooses between them, and is a slot too."""

    def __init__(self, one: str, many: str, n: float, /, **values: Any) -> None:
        super().__init__(one, **values)
        self.many, self.n = many, n

    def __str__(self) -> str:
        return plural(self.name, self.many, self.n, **self.values)


class Worded(Message):
    """What a function puts into words, such as a list or a date: `Worded(listed, names)`."""

    def __init__(self, function: Callable[..., str], /, *arguments: Any) -> None:
        super().__init__(function.__name__)
        self.function, self.arguments = function, arguments

    def __str__(self) -> str:
        return self.function(*self.arguments)


def _join(between: str, *parts: object) -> str:
    return between.join(map(str, parts))


def joined(parts: Iterable[object], between: str = " ") -> Message:
    """Whole sentences in a row, or the items of a list."""
    return Worded(_join, between, *parts)


def about(subject: object, message: Message) -> Message:
    """A message under the name of its file, policy or species."""
    return joined([subject, message], ": ")


def in_words(messages: Iterable[Message]) -> list[str]:
    """For the public lists of warnings and notes, which are of text."""
    return [str(message) for message in messages]
