"""How a parameter is declared: once, with its default, unit, range, meaning and source."""

import functools
import typing
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from abm.errors import InputError
from abm.scenario.keys import ANY_NAME, parse_key
from abm.text import folded

REQUIRED: Any = ...
ASSUMED = "assumed"
MONEY = (0, 1e18)
LAST_YEAR = 1000  # the longest run
_ANSWERS = dict.fromkeys(("true", "yes", "sim", "si", "verdadeiro", "verdadero"), True)
_ANSWERS |= dict.fromkeys(("false", "no", "nao", "falso"), False)


def yes_or_no(value: Any) -> Any:
    """True or False for such a word in any of the languages. Anything else stays as it is."""
    return _ANSWERS.get(folded(value), value) if isinstance(value, str) else value


class Section(BaseModel):
    """A table of a scenario file."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)
    # Keys in yearly incomes, each with the key that gives it in money instead.
    IN_MONEY: ClassVar[dict[str, str]] = {}
    # Keys that another overrules. Setting the first puts the second aside.
    RIVALS: ClassVar[dict[str, str]] = {}

    @model_validator(mode="before")
    @classmethod
    def _one_way_only(cls, table: Any) -> Any:
        """An amount in money leaves its twin unset, so that the scenario holds no stale value."""
        for name, money in cls.IN_MONEY.items():
            if not isinstance(table, dict):
                break
            if table.get(money) is None:
                table = {key: v for key, v in table.items() if key != name or v is not None}
            elif table.get(name) is None:
                table = table | {name: None}
            else:
                raise InputError(
                    "gives one amount both as {key} and as {twin}; keep one", key=name, twin=money
                )
        return table

    @model_validator(mode="before")
    @classmethod
    def _read_switches(cls, table: Any) -> Any:
        if not (isinstance(table, dict) and (switches := _switches(cls))):
            return table
        return table | {name: yes_or_no(table[name]) for name in switches if name in table}


@functools.cache
def _switches(model: type[Section]) -> tuple[str, ...]:
    """The fields that are true or false."""
    fields = model.model_fields.items()
    return tuple(name for name, field in fields if field.annotation in (bool, bool | None))


def parameter(
    default: Any,
    unit: str,
    meaning: str,
    limits: tuple[float, float] | None = None,
    *,
    source: str = ASSUMED,
    usual: tuple[float, float] | None = None,
    since: int = 1,
) -> Any:
    """Declare a parameter. `limits` are refused beyond; `usual` is the range worth exploring.
    `since` is the first format to have it: at its default, it is left out of stored files."""
    low, high = limits or (None, None)
    extra: Any = {"unit": unit, "source": source, "limits": limits, "usual": usual, "since": since}
    # Strict numbers: true is not 1, and "1.234" in quotes could be a thousand times too small.
    strict: Any = {"strict": True} if limits else {}
    return Field(default, description=meaning, ge=low, le=high, json_schema_extra=extra, **strict)


class Timed(Section):
    start_year: int = parameter(1, "year", "First year in force", (1, LAST_YEAR))
    end_year: int | None = parameter(None, "year", "Last year in force, if any", (1, LAST_YEAR))

    @model_validator(mode="after")
    def _check_years(self) -> Self:
        if self.end_year is not None and self.end_year < self.start_year:
            raise InputError("ends before it starts; make end_year at least start_year")
        return self


@dataclass(frozen=True)
class Declaration:
    key: str
    default: Any
    unit: str
    meaning: str
    source: str
    limits: tuple[float, float] | None
    usual: tuple[float, float] | None
    since: int
    whole: bool
    switch: bool  # true or false
    choices: tuple[str, ...]


class Declarations(dict[str, Declaration]):
    """By dotted key. Every species has the keys of `species.NAME`, and every ground likewise."""

    def __missing__(self, key: str) -> Declaration:
        if key not in self:
            raise KeyError(key)
        return self[_of_any_name(key)]

    def __contains__(self, key: object) -> bool:
        return super().__contains__(_of_any_name(str(key)))

    def get(self, key: str, default: Any = None) -> Any:
        return super().get(_of_any_name(key), default)


def _of_any_name(key: str) -> str:
    section, which, name = parse_key(key)
    return f"{section}.{ANY_NAME}.{name}" if which else key


def section_type(annotation: Any) -> type[Section] | None:
    """The section that a field holds, if it holds one."""
    for kind in (annotation, *typing.get_args(annotation)):
        if isinstance(kind, type) and issubclass(kind, Section):
            return kind
    return None


def declarations(model: type[Section], prefix: str = "") -> Iterator[Declaration]:
    """Every parameter under a model, in the order of its declaration."""
    for name, field in model.model_fields.items():
        extra: Any = field.json_schema_extra
        if section := section_type(field.annotation):
            yield from declarations(section, f"{prefix}{name}.")
        elif extra:
            kinds = (field.annotation, *typing.get_args(field.annotation))
            literal = typing.get_origin(field.annotation) is typing.Literal
            yield Declaration(
                key=prefix + name,
                default=REQUIRED if field.is_required() else field.default,
                meaning=field.description or "",
                whole=int in kinds,
                switch=name in _switches(model),
                choices=typing.get_args(field.annotation) if literal else (),
                **extra,
            )
