import tomllib
from pathlib import Path

import pytest

import abm
from abm.batch.running.experiment import KEYS, load_plan
from abm.errors import InputError
from abm.languages import language
from abm.model.output.scores import SCORES
from abm.report.parameters import annotated_toml
from abm.scenario.caveats import Origin, caveat
from abm.scenario.listing import closing_tables
from abm.scenario.schema import PARAMETERS, value_of
from abm.translation import say

FITTED = Path(__file__).with_name("format_3.toml")
SWITCHES = [key for key, declared in PARAMETERS.items() if declared.switch]
ANSWERS = dict.fromkeys(("sim", "Sí", "SI", "verdadeiro", "Verdadero", "yes"), True)
ANSWERS |= dict.fromkeys(("não", "NAO", "no", "Falso"), False)


@pytest.mark.parametrize(
    ("typed", "day"),
    [
        ("15 de novembro", "15 Nov"),
        ("1º de outubro", "1 Oct"),
        ("1.° de Março", "1 Mar"),
        ("Primeiro de maio", "1 May"),
        ("dia 2 de fevereiro", "2 Feb"),
        ("15 dic", "15 Dec"),
        ("1 de setiembre", "1 Sep"),
        ("1ero de enero", "1 Jan"),
        ("el primero de abril", "1 Apr"),
    ],
)
def test_a_day_is_understood_in_any_language(typed, day):
    scenario = abm.Scenario.load("gordon", settings={"fishing_year_start": typed})
    assert scenario.fishing_year_start == day


@pytest.mark.parametrize("key", SWITCHES)
def test_yes_or_no_is_understood_in_any_language(key):
    fishery = abm.Scenario.load(FITTED, settings={"trip_limit.kg": 50})
    key = key.replace("NAME", "jaraqui")
    read = key.replace("stock.", "species.others.")
    for word, meant in ANSWERS.items():
        assert value_of(fishery.with_settings({key: word}), read) is meant
    with pytest.raises(InputError, match="true or false"):
        fishery.with_settings({key: "talvez"})


def test_yes_or_no_in_files(tmp_path):
    (tmp_path / "p.toml").write_text('[individual_quota]\ntradable = "sí"\n', encoding="utf-8")
    (tmp_path / "e.toml").write_text(
        'fishery = "gordon"\npolicies = ["p.toml"]\nhold_msy = "não"\n'
        '[set]\ncompliance.full = "sim"\n',
        encoding="utf-8",
    )
    plan = load_plan(tmp_path / "e.toml")
    assert plan.experiment.hold_msy is False
    assert plan.scenarios[0].individual_quota.tradable is plan.scenarios[0].compliance.full is True


def test_a_name_that_reads_as_yes_stays_a_name():
    assert abm.Scenario.load("gordon", settings={"name": "sim"}).name == "sim"


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"ban.start_year": 3, "ban.end_year": 2}, "ban termina antes de começar"),
        ({"river.shape": "x"}, "'flat' ou 'record'"),
        ({"river.record": [-5000]}, "o valor deve ser maior ou igual a -1000"),
        ({"fishers.per_agent": 0}, "de 0.001 a 1000000000 (barcos)"),  # as it must be typed
    ],
)
def test_a_fault_is_told_in_the_language(settings, words):
    with language("pt"), pytest.raises(InputError) as refusal:
        abm.Scenario.load("gordon", settings=settings)
    assert words in str(refusal.value)


@pytest.mark.parametrize(("code", "word"), [("pt", "dinheiro"), ("es", "dinero")])
def test_every_unit_of_money_has_the_word_that_a_currency_replaces(code, word):
    units = {each.unit for each in (*PARAMETERS.values(), *KEYS.values(), *SCORES.values())}
    with language(code):
        assert say("money") == word
        assert all((word in say(unit)) == ("money" in unit) for unit in units)


def test_only_the_comments_of_a_shown_fishery_follow_the_language():
    fishery = abm.Scenario.load(FITTED)
    shown, stored = annotated_toml(fishery), (fishery.to_toml(), closing_tables(fishery))
    with language("es"):
        assert "Capacidad de carga" in annotated_toml(fishery)
        assert tomllib.loads(annotated_toml(fishery)) == tomllib.loads(shown)
        assert (fishery.to_toml(), closing_tables(fishery)) == stored


def test_stored_caveats_are_shown_in_the_language():
    stored = abm.Scenario.load("barcelos").origin.caveats[0]
    doubts = (
        caveat("cost_past_revenue", times=2.5),
        caveat("index_strays", index="catch rate", autocorrelation=0.5),
    )
    with language("pt"):
        cost, index, ours, own = Origin(doubts=doubts, caveats=(stored, "My note.")).warnings
    assert "2,5 vezes" in cost
    assert "captura por esforço" in index
    assert (ours.startswith("Este estoque"), own) == (True, "My note.")


def test_a_result_warns_in_the_language_of_each_reading():
    result = abm.run(abm.Scenario.load("gordon", settings={"ban.start_year": 9}), years=2)
    english = result.to_dict()["warnings"]
    with language("es"):
        spanish = result.to_dict()["warnings"]
    assert "ban: ban empieza en el año 9, cuando la simulación ya terminó." in spanish
    assert len(spanish) == len(english)
    assert not any(warning.split(": ", 1)[-1] in " ".join(spanish) for warning in english)
    assert result.to_dict()["warnings"] == english
