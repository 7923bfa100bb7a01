"""Translating English that was stored in a file, or that a library wrote.

It is matched against the catalogue's messages, with their slots as wild cards.
"""

import functools
import re
import string

from abm.translation import catalogue, current, relocated

_FIGURE = re.compile(r"[-+−]?\d[\d,]*(\.\d+)?(e[-+]\d+)?%?")
_SENTENCE = 12  # letters outside the slots; a shorter message could match anything
_LONGEST = 2000  # characters; no message of ours is longer


@functools.cache
def _messages(code: str) -> list[tuple[list[tuple[str, str | None]], str]]:
    """Each English form, as its words and slots in turn, and its translation; wordiest first."""
    found = []
    for message in filter(lambda each: each.id, catalogue(code)):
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


def _matched(text: str, whole: bool) -> str | None:
    for parts, translated in _messages(current()):
        slots = _slots_of(parts, text)
        if slots is None:
            continue
        wordy = sum(len(words) for words, _ in parts) >= _SENTENCE
        runs_on = any(re.search(r"[a-z)]\. [A-Z\d]", value) for value in slots.values())
        if (wordy and not runs_on) or not (
            whole or any(not _FIGURE.match(x) for x in slots.values())
        ):
            filled = {slot: _value(value) for slot, value in slots.items()}
            pieces = string.Formatter().parse(translated)
            return "".join(words + filled.get(slot or "", "") for words, slot, *_ in pieces)
    return None


def _value(text: str) -> str:
    return relocated(text) if _FIGURE.fullmatch(text) else _matched(text, False) or text


def restate(english: str) -> str:
    """In the language in force. What is none of our messages, such as a user's note, stays."""
    if current() == "en" or len(english) > _LONGEST:
        return english
    sentences, told = re.split(r"(?<=\.) (?=[^a-z\s])", english), []
    while sentences:
        for count in range(min(len(sentences), 5), 0, -1):
            if found := _matched(" ".join(sentences[:count]), True):
                break
        told.append(found or sentences[0])
        del sentences[:count]
    return " ".join(told)
