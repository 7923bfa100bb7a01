"""Changing a scenario by dotted key, as `--set`, a batch and a fitted fishery's draws do."""

from collections.abc import Collection, Mapping
from typing import Any, TypeVar

from abm.errors import InputError
from abm.scenario.dates import day_at, year_share
from abm.scenario.declare import section_type
from abm.scenario.fitted import Draws
from abm.scenario.instruments import INSTRUMENTS
from abm.scenario.keys import key_of, parse_key
from abm.scenario.money import MONEY_KEYS
from abm.scenario.schema import (
    PARAMETERS,
    STATED,
    Schema,
    check_key,
    validate,
    value_of,
    within_limits,
)
from abm.scenario.species import named, predicated, spread_setting, unknown_species

Kind = TypeVar("Kind", bound=Schema)
_RIVALS = MONEY_KEYS | {
    f"{section}.{name}": f"{section}.{rival}"
    for section, field in Schema.model_fields.items()
    if (kind := section_type(field.annotation))
    for name, rival in kind.RIVALS.items()
}
_PUT_ASIDE = _RIVALS | {money: key for key, money in MONEY_KEYS.items()}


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
        section, species, name = parse_key(key)
        if species:
            tables["species"] = dict(tables["species"])
            table = tables["species"][species] = dict(tables["species"][species])
            key = f"stock.{name}"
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
        section, species, name = parse_key(key)
        if species:
            if not (found := species if species in known else named(species, known)):
                raise InputError(predicated(key[:100], unknown_species(species, known)))
            direct[key_of(found, name)] = value
        elif known and (section == "stock" or key == "economy.price"):
            spread |= spread_setting(known, key, value)
        else:
            direct[key] = value
    return spread | direct


def drawn(scenario: Kind, draw: int) -> Kind:
    """One of a fitted fishery's draws, as a scenario with none."""
    draws, settings = scenario.draws or Draws(), dict[str, Any]()
    for key in (*draws.times, *draws.plus):
        factor = draws.times[key][draw] if key in draws.times else 1.0
        shift = draws.plus[key][draw] if key in draws.plus else 0.0
        if key in STATED and value_of(scenario, key) is None:
            key = STATED[key]
        if isinstance(value := value_of(scenario, key), str):
            settings[key] = day_at(year_share(value) + shift / 365)
        elif value is not None:
            value = within_limits(key, value * factor + shift)
            settings[key] = round(value) if PARAMETERS[key].whole else value
    return with_settings(scenario.model_copy(update={"draws": None}), settings)
