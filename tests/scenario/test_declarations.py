"""An instrument, a score or a column that lacks a trait fails here."""

from typing import get_args

import pytest

import abm
from abm.kernel.records import fields_of
from abm.model.engine import Prepared
from abm.model.output.scores import SCORES, SPECIES_SCORES
from abm.model.output.tables import ANNUAL, SPECIES_ANNUAL
from abm.rules import ledger
from abm.rules.parameters import Params
from abm.scenario.declare import REQUIRED, declarations
from abm.scenario.instrument import Traits
from abm.scenario.instruments import INSTRUMENTS, Agreement


def alone(name):
    needed = [each for each in declarations(INSTRUMENTS[name]) if each.default is REQUIRED]
    settings = {f"{name}.{key}": 1 for key in ("start_year", *(each.key for each in needed))}
    return abm.Scenario.load("gordon", settings=settings)


@pytest.mark.parametrize("name", INSTRUMENTS)
def test_an_instrument_states_its_own_traits_and_reaches_the_rules(name):
    kind = INSTRUMENTS[name]
    assert isinstance(vars(kind).get("TRAITS"), Traits)
    assert "phrase" in vars(kind)
    assert kind.TRAITS.starts_afresh in (None, *kind.model_fields)
    record = "terms" if issubclass(kind, Agreement) else name
    assert record in fields_of(Params)
    assert Prepared(alone(name)).params[record]["start_year"] == 1
    assert alone(name).to_toml().startswith(f"format = {kind.TRAITS.format}")


def test_no_two_instruments_have_one_phrase():
    fisheries = {name: Prepared(alone(name)) for name in INSTRUMENTS}
    phrases = {str(getattr(p.scenario, name).phrase(p.basis)) for name, p in fisheries.items()}
    assert len(phrases) == len(INSTRUMENTS)


@pytest.mark.parametrize(
    ("scores", "columns"), [(SCORES, ANNUAL), (SPECIES_SCORES, SPECIES_ANNUAL)]
)
def test_a_score_has_its_words_its_direction_and_a_formula_or_a_column(scores, columns):
    for name, score in scores.items():
        assert all((score.label, score.unit, score.meaning)), name
        assert score.better in ("high", "low"), name
        assert score.formula or name in columns, name


def test_the_policy_whose_advice_fails_least_leads_on_that_score():
    policies, settings = ["harvest-rule", "open-access"], {"spin_up_years": 0}
    options = {"years": 4, "replicates": 2, "goal": "failed_assessment", "risk": 1}
    found = abm.compare("gordon", policies, settings=settings, robustness_check=False, **options)
    assert found.estimate("harvest-rule", "failed_assessment").mean > 0
    assert found.decision.choice == "open-access"


@pytest.mark.parametrize("books", ["Week", "SpeciesWeek", "Year", "SpeciesYear"])
def test_a_column_says_how_it_adds_up(books):
    of_steps = (ledger.Flow, ledger.LateFlow, ledger.Level, ledger.Opening)
    kinds = (
        of_steps
        if "Week" in books
        else (ledger.Yearly, ledger.LateYearly, ledger.Limit, ledger.Closing)
    )
    for name, kind in fields_of(getattr(ledger, books)).items():
        assert kind in (*kinds, ledger.Internal), (name, get_args(kind))
