"""Translating English that was stored in a file, or that a library wrote.

It is matched against the catalogue's messages, with their slots as wild cards. Nothing else needs
this: a `Message` keeps its name and its values.
"""

import functools
import re
import string
from collections.abc import Iterator, Mapping

from abm.translation import catalogue, current, regional, relocated

_FIGURE = re.compile(r"[-+−]?\d[\d,]*(\.\d+)?(e[-+]\d+)?%?")
_AS_IS = re.compile(r"-?\d+(, -?\d+)+|Schaefer|Fox|r|K")  # a stored warning's other values
_SENTENCE = 12  # letters outside the slots; a shorter message could match anything
_LONGEST = 2000  # characters; no message of ours is longer


@functools.cache
def _messages(code: str, key: str) -> list[tuple[list[tuple[str, str | None]], str]]:
    """Each English form, as its words and slots in turn, and its translation; wordiest first.
    With a `key`, only those that a fishery's file may hold under it."""
    found = []
    for message in catalogue(code):
        if not message.id or (key and key not in dict(message.locations)):
            continue
        forms = [(message.id, message.string)]
        for english, translated in zip(*forms[0], strict=True) if message.pluralizable else forms:
            if translated:
                parts = [(words, slot) for words, slot, *_ in string.Formatter().parse(english)]
                found.append((parts, translated))
    return sorted(found, key=lambda each: -sum(len(words) for words, _ in each[0]))


def _slots_of(parts: list[tuple[str, str | None]], text: str) -> dict[str, str] | None:
    """Each slot takes the least that it can, so this is quick on any text."""
    slots, waiting, rest = {}, None, text
    for place, (words, slot) in enumerate(parts):
        last = place == len(parts) - 1 and slot is None
        at = 0 if waiting is None else len(rest) - len(words) if last else rest.find(words, 1)
        if at < 0 or not rest.startswith(words, at):
            return None
        if waiting is not None:
            slots[waiting] = rest[:at]
        waiting, rest = slot, rest[at + len(words) :]
    if waiting is not None:
        slots[waiting], rest = rest, ""
    return None if rest else slots


def _matches(text: str, key: str = "") -> Iterator[tuple[str, dict[str, str], bool]]:
    """The translation and the slots of each message that fits, and whether it is a wordy one."""
    for parts, translated in _messages(regional(), key) if len(text) <= _LONGEST else ():
        if (slots := _slots_of(parts, text)) is not None:
            yield translated, slots, sum(len(words) for words, _ in parts) >= _SENTENCE


def _filled(translated: str, slots: Mapping[str, str | None]) -> str:
    pieces = string.Formatter().parse(translated)
    return "".join(words + (slots.get(slot or "") or "") for words, slot, *_ in pieces)


def _matched(text: str, whole: bool) -> str | None:
    for translated, slots, wordy in _matches(text):
        runs_on = any(re.search(r"[a-z)]\. [A-Z\d]", value) for value in slots.values())
        if (wordy and not runs_on) or (not whole and all(map(_FIGURE.match, slots.values()))):
            return _filled(translated, {slot: _value(value) for slot, value in slots.items()})
    return None


def _value(text: str) -> str:
    return relocated(text) if _FIGURE.fullmatch(text) else _matched(text, False) or text


def _sentences(english: str) -> Iterator[tuple[str, bool]]:
    """Each message in a text, translated; or a sentence that is none, as it is."""
    sentences = re.split(r"(?<=\.) (?=[^a-z\s])", english)
    while sentences:
        for count in range(min(len(sentences), 5), 0, -1):
            if found := _matched(" ".join(sentences[:count]), True):
                break
        yield found or sentences[0], bool(found)
        del sentences[:count]


def restate(english: str) -> str:
    """An error of a library's, or of a stored run, in the language in force. Never a user's text:
    any sentence that fits any message is translated."""
    if current() == "en" or len(english) > _LONGEST:
        return english
    return " ".join(told for told, _ in _sentences(english))


def restate_stored(english: str, key: str) -> str:
    """What a fishery's file holds as its `source`, or among its `caveats`, where users write too.
    It stays as it is, unless the whole of it is what Piracema could have stored under that key."""
    return english if current() == "en" else _stored(english, key, True) or english


def _stored(text: str, key: str, whole: bool) -> str | None:
    for translated, slots, wordy in _matches(text, key):
        if wordy or not whole:
            values = {slot: _stored_value(slot, value, key) for slot, value in slots.items()}
            if all(values.values()):
                return _filled(translated, values)
    return None


def _stored_value(slot: str, text: str, key: str) -> str | None:
    if slot == "source" or _AS_IS.fullmatch(text):  # a source is the name of the user's table
        return text
    if slot == "failure":  # any error
        told, known = zip(*_sentences(text), strict=True)
        return " ".join(told) if all(known) else None
    return relocated(text) if _FIGURE.fullmatch(text) else _stored(text, key, False)
