"""Changing a scenario by dotted key, as `--set`, a batch and a fitted fishery's draws do."""

import functools
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any, TypeVar

from pydantic import ValidationError

from abm.errors import InputError
from abm.scenario.dates import day_at, year_share
from abm.scenario.declare import Section, section_type
from abm.scenario.fitted import Draws
from abm.scenario.ground import unknown_ground
from abm.scenario.instruments import INSTRUMENTS
from abm.scenario.keys import parse_key
from abm.scenario.money import MONEY_KEYS
from abm.scenario.names import named
from abm.scenario.schema import (
    PARAMETERS,
    STATED,
    Schema,
    check_key,
    validate,
    value_of,
    within_limits,
)
from abm.scenario.species import predicated, spread_setting, unknown_species

Kind = TypeVar("Kind", bound=Schema)
_RIVALS = MONEY_KEYS | {
    f"{section}.{name}": f"{section}.{rival}"
    for section, field in Schema.model_fields.items()
    if (kind := section_type(field.annotation))
    for name, rival in kind.RIVALS.items()
}
_PUT_ASIDE = _RIVALS | {money: key for key, money in MONEY_KEYS.items()}
_SELF_CONTAINED = ("stock", "economy", "fishers", "compliance", "patrols", "grounds", "river")


def put_aside_by(key: str) -> str:
    """The name, in the same section, of the other way to give that value."""
    return parse_key(_PUT_ASIDE.get(key, "")).name


def check_rivals(keys: Collection[str]) -> None:
    for key, rival in _RIVALS.items():
        if key in keys and rival in keys:
            raise InputError(
                "{key} and {rival} set the same thing. Keep one.", key=key, rival=rival
            )


def with_settings(scenario: Kind, settings: Mapping[str, Any]) -> Kind:
    # Only the sections that change are checked again, since a batch does this for every run.
    tables = dict(scenario.__dict__)
    check_rivals(settings)
    settings = _by_species(scenario, settings)
    for key, value in settings.items():
        section, which, name = parse_key(key)
        if which:
            tables[section] = dict(tables[section])
            table = tables[section][which] = dict(tables[section][which])
            key = f"stock.{name}" if section == "species" else key
        elif section:
            if section in INSTRUMENTS and tables[section] is None:
                joined = f"{tables['policy']}+{section.replace('_', '-')}"
                tables["policy"] = joined.removeprefix("open-access+")
            table = tables[section] = dict(tables[section] or {})
        else:
            table = tables
        if key == "subsidy.money":
            tables["subsidy_money"] = None
        table.pop(put_aside_by(key), None)
        if key in ("reserve.share", "community.share") and f"{section}.grounds" not in settings:
            table.pop("grounds", None)  # the share then chooses them
        table[name] = value
    fixed = [*settings, *(key for key, stated in STATED.items() if stated in settings)]
    tables["draws"] = scenario.draws and scenario.draws.without(fixed)
    return validate(type(scenario), tables, None)


def _by_species(scenario: Schema, settings: Mapping[str, Any]) -> dict[str, Any]:
    """The settings, checked, with the pooled stock's given to each species."""
    spread, direct, known = dict[str, Any](), dict[str, Any](), scenario.species or {}
    for key, value in settings.items():
        check_key(key)
        value = value.item() if hasattr(value, "item") else value
        section, which, name = parse_key(key)
        if which:
            names = getattr(scenario, section) or {}
            if not (found := which if which in names else named(which, names)):
                unknown = unknown_species if section == "species" else unknown_ground
                raise InputError(predicated(key[:100], unknown(which, names)))
            direct[f"{section}.{found}.{name}"] = value
        elif key == "grounds.count" and scenario.ground and value != len(scenario.ground):
            raise InputError(
                "This fishery's grounds have names, so grounds.count cannot change them. Edit its "
                "[ground.NAME] tables."
            )
        elif known and (section == "stock" or key == "economy.price"):
            spread |= spread_setting(known, key, value)
        else:
            direct[key] = value
    return spread | direct


def drawn(scenario: Kind, draw: int) -> Kind:
    """One of a fitted fishery's draws, as a scenario with none."""
    draws, settings, sections = scenario.draws or Draws(), dict[str, Any](), dict[str, Any]()
    for name, keys in _by_section(draws).items():
        if name in _SELF_CONTAINED and not (scenario.species and name in ("stock", "economy")):
            with suppress(ValidationError):  # `with_settings` then says what is wrong
                sections[name] = _drawn_section(getattr(scenario, name), draws, keys, draw)
                continue
        for key in keys:
            held = STATED[key] if key in STATED and value_of(scenario, key) is None else key
            if (value := value_of(scenario, held)) is not None:
                settings[held] = _moved(value, draws, key, draw)
    return with_settings(scenario.model_copy(update=sections | {"draws": None}), settings)


@functools.lru_cache(maxsize=64)
def _by_section(draws: Draws) -> dict[str, tuple[str, ...]]:
    keys = [*{**draws.times, **draws.plus}]
    sections = {key: parse_key(key).section for key in keys}
    return {name: tuple(k for k in keys if sections[k] == name) for name in sections.values()}


@functools.lru_cache(maxsize=4096)
def _drawn_section(section: Section, draws: Draws, keys: tuple[str, ...], draw: int) -> Section:
    """The many policies that meet one draw share most of its sections."""
    table = dict(section)
    for key in keys:
        if (value := getattr(section, name := parse_key(key).name)) is not None:
            table.pop(put_aside_by(key), None)
            table[name] = _moved(value, draws, key, draw)
    return section.model_validate(table)


def _moved(value: Any, draws: Draws, key: str, draw: int) -> Any:
    factor = draws.times[key][draw] if key in draws.times else 1.0
    shift = draws.plus[key][draw] if key in draws.plus else 0.0
    if isinstance(value, str):
        return day_at(year_share(value) + shift / 365)
    value = within_limits(key, value * factor + shift)
    return round(value) if PARAMETERS[key].whole else value
