"""The records that rules read, against their declarations."""

import inspect
import re

import pytest

import abm
from abm.kernel.records import fields_of, layout
from abm.model.packing import pack
from abm.rules import ledger, parameters, state
from abm.scenario.schema import PARAMETERS, value_of

KINDS = "Flow|LateFlow|Level|Opening|Yearly|Limit|Closing|Internal"


@pytest.mark.parametrize("module", [parameters, state, ledger])
def test_every_number_has_its_unit_beside_it(module):
    fields = re.findall(
        rf"^    \w+: (?:float|int|Derived|Weekly|{KINDS}).*",
        inspect.getsource(module),
        re.M,
    )
    assert len(fields) > 50
    assert [line for line in fields if "  # " not in line] == []


def test_each_parameter_reaches_the_field_of_its_name():
    numbers = [key for key, declared in PARAMETERS.items() if type(declared.default) is float]
    scenario = abm.Scenario.load("araguari", "harvest-rule+community-agreement+landing-checks")
    # All different, so that two fields that changed places would show.
    scenario = scenario.with_settings(
        {
            key: value * (1 - place / 1e4)
            for place, key in enumerate(numbers)
            if (value := value_of(scenario, key))
            and not key.startswith(("fishers.p", "fishers.crew"))
        }
    )
    params, compared = pack(scenario), 0
    sections = {
        name: (kind, getattr(params, name))
        for name, kind in fields_of(parameters.Params).items()
        if layout(kind).names
    }
    sections["stock"] = parameters.Species, params.species[0]
    for section, (kind, record) in sections.items():
        for name, field in fields_of(kind).items():
            value = value_of(scenario, f"{section}.{name}")
            if field is float and isinstance(value, float):
                assert getattr(record, name) == value
                compared += 1
    assert compared > 60
