"""An error, a warning, a note or a case: a name with values, put into words only when shown.

As in gettext, a message's name is its English sentence, with named slots. `str` gives its words in
the language in force. A value may be a number, a user's own text, or another message.
"""

import copy
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import PurePath
from typing import Any

from abm.translation import current, filled, form_for, in_language, say

MOST_LEADING = 3  # warnings
ROUTINE = 0.5  # the weight of a note that only tells what was done
_UNWEIGHED = {"weight": 0}
_FLAG = re.compile(r"(?<= )--[\w-]+")


class Message:
    """A warning's `weight` is how far it could change a decision: from 1, it may lead a report."""

    weight = 0.0

    def __init__(self, name: str, /, **values: Any) -> None:
        self.name, self.values = name, values
        self.flags: Mapping[str, Any] = {}  # those that the user knows by another name

    def _sentence(self) -> str:
        return say(self.name)

    def __str__(self) -> str:
        sentence = _FLAG.sub(lambda m: self.flags.get(m[0], m[0]), self._sentence())
        return filled(sentence, self.values) if self.values else sentence

    def __format__(self, form: str) -> str:
        return format(str(self), form)

    def __repr__(self) -> str:
        return repr(str(self))  # a slot such as {name!r} puts its words in quotes

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) | _UNWEIGHED == vars(self) | _UNWEIGHED

    def __hash__(self) -> int:
        return hash(self.name)

    def weighing(self, weight: float) -> "Message":
        weighed = copy.copy(self)
        weighed.weight = weight
        return weighed

    @property
    def english(self) -> str:
        """As files store it."""
        with in_language("en"):
            return str(self)


class Counted(Message):
    """A message with a singular and a plural. `n` chooses between them, and is a slot too."""

    def __init__(self, one: str, many: str, n: float, /, **values: Any) -> None:
        super().__init__(one, **{"n": n} | values)
        self.many, self.n = many, n

    def _sentence(self) -> str:
        return form_for(self.name, self.many, self.n)


class Worded(Message):
    """What a function puts into words, such as a list or a date: `Worded(listed, names)`."""

    def __init__(self, function: Callable[..., str], /, *arguments: Any) -> None:
        super().__init__(function.__name__)
        self.function, self.arguments = function, arguments
        self.weight = max((x.weight for x in arguments if isinstance(x, Message)), default=0.0)

    def __str__(self) -> str:
        return self.function(*self.arguments)


Text = str | Message  # such as a place, which may be just the name of a file


def _join(between: str, *parts: object) -> str:
    return between.join(map(str, parts))


def joined(parts: Iterable[object], between: str = " ") -> Message:
    """Whole sentences in a row, or the items of a list."""
    return Worded(_join, between, *parts)


def about(subject: object, message: Text) -> Message:
    """A message under the name of its file, policy or species."""
    return joined([subject, message], ": ")


def renamed(value: Any, names: Mapping[str, Text]) -> Any:
    """A message about files or flags that the user knows by other `names`."""
    if not isinstance(value, Message):
        return names.get(str(value), value) if isinstance(value, str | PurePath) else value
    message = copy.copy(value)
    message.values = {slot: renamed(each, names) for slot, each in value.values.items()}
    message.flags = {**value.flags, **{old: names[old] for old in names if old.startswith("--")}}
    if isinstance(message, Worded):
        message.arguments = tuple(renamed(each, names) for each in message.arguments)
    return message


def parts_of(value: object) -> Iterator[object]:
    """A message, and every message and value within it."""
    yield value
    if isinstance(value, Message):
        for each in (*value.values.values(), *getattr(value, "arguments", ())):
            yield from parts_of(each)


def names_flags(message: Message) -> bool:
    return any(isinstance(x, Message) and _FLAG.search(x.name) for x in parts_of(message))


def in_words(messages: Iterable[Text]) -> list[str]:
    """For the public lists of warnings and notes, which are of text."""
    return [str(message) for message in messages]


def ranked(warnings: Iterable[Message]) -> tuple[list[str], int]:
    """Each once, in words, the weightiest first; and how many of them lead."""
    weights: dict[str, float] = {}
    for warning in sorted(warnings, key=lambda each: -each.weight):
        weights.setdefault(str(warning), warning.weight)
    return list(weights), min(sum(weight >= 1 for weight in weights.values()), MOST_LEADING)


class Warnings:
    """A dataclass's field `warnings`. It is given messages, and is worded each time it is read."""

    def __get__(self, holder: object, kind: type | None = None) -> list[str]:
        default: Any = ()  # which a dataclass asks its class for
        if holder is None:
            return default  # type: ignore[no-any-return]
        # One list for each language, so that what a caller adds to it stays.
        worded: dict[str, list[str]] = vars(holder)["_worded"]
        return worded.setdefault(current(), in_words(messages_in(holder)))

    def __set__(self, holder: object, messages: Iterable[Text]) -> None:
        vars(holder).update(warnings=tuple(messages), _worded={})


def messages_in(holder: object) -> list[Message]:
    """Its `Warnings`, not yet in words."""
    return list(vars(holder)["warnings"])
