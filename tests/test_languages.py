"""All that is shown follows the language, and nothing that is stored does."""

import ast
import dataclasses
import html
import pickle
import re
import shlex
import string
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import abm
from abm import assessment, readers
from abm.cli.language import commands_under
from abm.cli.main import command
from abm.cli.translations import PACKAGE, messages
from abm.model.output.scores import SCORES, SPECIES_SCORES
from abm.numerals import number
from abm.report.style import figure
from abm.report.summary import in_currency
from abm.restating import restate, restate_stored
from abm.scenario import files
from abm.scenario.caveats import Origin
from abm.scenario.schema import PARAMETERS
from abm.translation import catalogue, day_name, numeral, plural, say

OTHERS = ("pt", "es")
MARKS = ("say", "deferred", "Message", "InputError", "Stopped", "note", "complaint")
DATA = PACKAGE.parent / "params" / "data"


def forms(text):
    return [text] if isinstance(text, str) else list(text or [""])


def slots(text):
    return {tuple(slot) for _, *slot in string.Formatter().parse(text) if slot[0] is not None}


@pytest.mark.parametrize("code", OTHERS)
def test_every_message_is_translated_with_the_same_slots(code):
    wanted = {message.id for message in messages() if message.id}
    held = {message.id: message for message in catalogue(code) if message.id}
    assert wanted == set(held), "run `make messages`"
    for english, message in held.items():
        assert not message.fuzzy, english
        for source, translated in zip(forms(english), forms(message.string), strict=True):
            assert (bool(translated), slots(translated)) == (True, slots(source)), source
            assert all(name.isidentifier() for name, *_ in slots(source)), source


def test_every_message_is_one_literal_and_is_given_its_slots():
    for path in PACKAGE.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            function = getattr(call, "func", None)
            name = getattr(function, "id", None) or getattr(function, "attr", "")
            counted = name in ("plural", "Counted")
            if not counted and name not in MARKS:
                continue
            given = {keyword.arg for keyword in call.keywords} | {"n" * counted}
            given |= {"place"} if name == "complaint" else set()
            for text in call.args[: 1 + counted]:
                place = f"{path.name}:{call.lineno}"
                assert not isinstance(text, ast.JoinedStr | ast.BinOp), place
                if isinstance(text, ast.Constant) and text is call.args[0]:
                    assert text.value in catalogue("pt"), place  # Babel can miss a nested call
                if isinstance(text, ast.Constant) and name != "deferred" and None not in given:
                    assert {slot for slot, *_ in slots(text.value)} <= given, place


@pytest.mark.parametrize(
    ("code", "written"),
    [
        ("en", ["12,345.7", "15 Nov", "0 licences", "1 licence"]),
        ("pt", ["12.345,7", "15 de novembro", "0 licenças", "1 licença"]),
        ("es", ["12.345,7", "15 de noviembre", "0 licencias", "1 licencia"]),
    ],
)
def test_numbers_days_and_plurals_are_written_as_the_language_writes_them(code, written):
    with abm.language(code):
        counts = [plural("{n:,} licence", "{n:,} licences", n) for n in (0, 1)]
        assert [numeral(12345.67, ",.1f"), day_name("15 Nov"), *counts] == written


def test_the_flag_beats_the_environment_and_a_wrong_language_is_refused(cli, monkeypatch):
    monkeypatch.setenv("PIRACEMA_LANG", "pt_BR")
    assert "Pescarias" in cli("list").stdout
    assert "Pesquerías" in cli("list", "--lang", "es").stdout
    assert "Fisheries" in cli("--lang=en", "list").stdout
    code, _, said = cli("list", "--lang", "fr")
    assert (code, said.count("\n"), "en, pt or es" in said) == (2, 1, True)


def test_a_users_own_note_is_never_translated():
    with abm.language("pt"):
        note = "Counted by Ana and Rui, 1.5 km to 2.5 km upstream. Legal"
        assert restate(note).startswith("Counted by Ana and Rui, 1.5 km to 2.5 km upstream.")


@pytest.mark.parametrize(
    "note",
    [
        "Legal",
        "undefined",
        "12,000 kg",
        "The whole fleet left the fishery.",
        "Ana redid this, by a state-space fit",
        "Ask Rui. Effort spans less than a factor of two: too little contrast to place the curve.",
        "Ana: no MSY, since catch per effort does not fall as effort rises.",
        "Left out of the fits, for having no effort: the years of the strike.",
        "This fishery is not fitted: it has no draws, and does not start from today. Ask Ana.",
    ],
)
def test_a_note_that_only_resembles_ours_stays_as_it_was_written(note):
    with abm.language("pt"):
        assert Origin(caveats=(note,)).warnings == [note]


@pytest.mark.parametrize("code", OTHERS)
def test_stored_sources_are_translated_but_for_the_users_words(code):
    origins = [abm.Scenario.load(name).origin for name in files.shipped("fishery")]
    origins.append(abm.Scenario.load(PACKAGE.parent / "tests/scenario/format_1.toml").origin)
    with abm.language(code):
        for origin in origins:
            shown = [restate_stored(origin.source, "source"), *origin.warnings]
            assert not set(shown) & {origin.source, *origin.caveats}
        assert restate_stored("Legal", "source") == "Legal"
        assert restate_stored("Legal, by a state-space fit", "source").startswith("Legal, p")


def test_every_unit_of_money_takes_the_currency():
    for each in (*PARAMETERS.values(), *SCORES.values(), *SPECIES_SCORES.values()):
        assert in_currency(each.unit, "R$") == each.unit.replace("money", "R$")


def words(text):
    """Less what is typed: quotes, commands, flags, keys and files' names."""
    typed = r"'[^'\n]*'|\"[^\"\n]*\"|`[^`]*`|\{[^}]*\}|piracema .*|\S*(\w[-_./+=|]\w|--|[<\[]\w)\S*"
    return set(re.findall(r"\b[^\W\d]{3,}\b", re.sub(typed, " ", text).lower()))


def english_in(text, code):
    """Words of our English that no translation has."""
    held = [message for message in catalogue(code) if message.id]
    english = words("\n".join(form for message in held for form in forms(message.id)))
    native = " ".join(form for message in held for form in forms(message.string))
    native += " may ago"  # Spanish shortens mayo and agosto so
    native += " pirarucu"  # a shipped species keeps its name in every language
    return words(text) & english - set(re.findall(r"\w+", native.lower()))


@pytest.fixture
def tables(tmp_path, monkeypatch):
    """Synthetic ones, with headings in Portuguese."""
    monkeypatch.chdir(tmp_path)
    random, days = np.random.default_rng(1), pd.date_range("2001-01-01", "2008-12-31")
    levels = 20 - 5 * np.cos(days.day_of_year / 58.1) + random.normal(0, 0.1, len(days))
    months = random.integers(0, 12, 2000)
    ages = random.geometric(0.6, 2000) - 0.6 + months / 12
    sizes = 40 * (1 - np.exp(-0.6 * ages)) * random.normal(1, 0.05, 2000)
    made = {
        "rio": {"data": days, "nível (m)": levels.round(2)},
        "peixes": {"data": [f"2020-{m + 1:02}-15" for m in months], "comprimento (cm)": sizes},
        "lago": {"período": range(1, 6), "captura": [100, 82, 60, 52, 39], "esforço": [10] * 5},
    }
    for name, columns in made.items():
        pd.DataFrame(columns).to_csv(f"{name}.csv", index=False, float_format="%.2f")
    Path("curto.toml").write_text(
        'fishery = "araguari"\npolicies = ["closed-season"]\nyears = 3\nreplicates = 2\n'
        '[grid]\n"patrols.count" = [0, 2]\n'
    )


CALLS = {
    "production": lambda: abm.assess.production(DATA / "araguari.csv"),
    "dynamic": lambda: abm.assess.dynamic(DATA / "araguari.csv"),
    "depletion": lambda: abm.assess.depletion("lago.csv"),
    "lengths": lambda: abm.assess.lengths("peixes.csv", linf=30, k=0.6),
    "interviews": lambda: abm.assess.interviews(DATA / "interviews_synthetic.csv"),
    "ypr": lambda: abm.assess.ypr(linf=40, k=0.5, m=0.1, winf=1, tc=1),
    "river": lambda: abm.river("rio.csv"),
    "inspect": lambda: abm.inspect(DATA / "araguari.csv", catch="nada"),
    "fit": lambda: abm.fit(DATA / "araguari.csv", price=12, cost=140, fit="equilibrium"),
    "run": lambda: abm.run("gordon", years=3),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_result_made_in_one_language_is_shown_in_another(tables, name):
    def shown(result):
        return repr(result.to_dict()), result.warnings, result._repr_html_()

    made = CALLS[name]()
    english = shown(made)
    with abm.language("pt"):
        assert shown(made) == shown(native := CALLS[name]()) != english
    assert shown(native) == english


def test_warnings_are_still_a_field_of_plain_text():
    logbook = readers.read_logbook(DATA / "trips_synthetic.csv")
    for result in (logbook, assessment.production(logbook.table)):
        english, copy = result.warnings, pickle.loads(pickle.dumps(result))
        assert {type(each) for each in english} == {str}
        assert dataclasses.asdict(result)["warnings"] == english
        assert dataclasses.replace(result).warnings == english
        with abm.language("pt"):
            assert copy.warnings == result.warnings != english
            assert dataclasses.replace(result, warnings=["Legal"]).warnings == ["Legal"]


def test_an_error_takes_the_users_names_for_its_table_and_flags_in_any_language():
    gauge = pd.DataFrame({"date": ["2020-01-01"], "a --unit b": ["x"]})
    with pytest.raises(abm.InputError) as caught:
        abm.assess.state_space(DATA / "araguari.csv", river=gauge)
    for code, table in (("en", "The table: "), ("pt", "A tabela: ")):
        with abm.language(code):
            told = str(caught.value)
        assert told.startswith(table)
        assert "--river-level" in told
        assert "'a --unit b'" in told


COMMANDS = [
    "run manaus --policy defeso-amazonas --years 2",
    "compare gordon --replicates 3 --years 4 --policies open-access,closed-season",
    f"calibrate {DATA}/araguari.csv --price 12 --draws 10 -o minha.toml",
    f"compare {PACKAGE.parent}/tests/scenario/format_2.toml --years 3 --replicates 3",
    "batch curto.toml",
    f"assess production {DATA}/araguari.csv --price 12 --cost 140",
    f"assess dynamic {DATA}/araguari.csv",
    f"assess interviews {DATA}/interviews_synthetic.csv",
    "assess depletion lago.csv",
    "assess lengths peixes.csv --bootstrap 0 --temperature 28",
    "assess ypr --linf 40 --k 0.5 --m 0.8 --winf 1 --tc 1 --f 0.5",
    "river rio.csv",
]


@pytest.mark.parametrize(("line", "code"), [*zip(COMMANDS, OTHERS * 6, strict=True)])
def test_no_english_is_left_in_the_terminal_the_page_or_the_figures(
    cli, tables, monkeypatch, line, code
):
    drawn, save = [], Figure.savefig

    def note_and_save(canvas, *where, **how):
        save(canvas, *where, **how)
        drawn.extend(text.get_text() for text in canvas.findobj(Text))

    monkeypatch.setattr(Figure, "savefig", note_and_save)
    outcome = cli(*shlex.split(line), "--out", "saida", "--lang", code)
    assert outcome.code == 0, outcome.stderr
    page = Path("saida/report.html").read_text(encoding="utf-8")
    assert f'<html lang="{code}">' in page
    assert drawn
    prose = re.sub(r"<(style|code).*?</\1>|<[^>]*>", "\n", page, flags=re.S)
    assert not english_in("\n".join([*outcome[1:], html.unescape(prose), *drawn]), code)


def test_the_check_for_english_finds_it(cli):
    assert {"fisheries", "the"} <= english_in(cli("list").stdout, "pt")


@pytest.mark.parametrize("code", OTHERS)
def test_help_and_complaints_are_translated(cli, code):
    names = [[name] for name in command().commands]
    names += [["assess", each.name] for each in commands_under(command().commands["assess"])][1:]
    for name in [[], *names]:
        outcome = cli(*name, "--help", "--lang", code)
        assert (outcome.code, "--lang" in outcome.stdout) == (0, True)
        # The left column is what is typed.
        prose = re.sub(r"(?m)^ {2}\S.*?(  |$)|^Uso:.*|\[[^\]]*\]", "", outcome.stdout)
        assert not english_in(prose, code), name
    for line in (
        "nada",
        "run",
        "run gordon --anos 3",
        "run gordon --years x",
        "run gordon --years",
    ):
        outcome = cli("--lang", code, *line.split())
        assert (outcome.code, english_in(outcome.stderr, code)) == (2, set()), line


def keys(value):
    if isinstance(value, dict):
        return {key: keys(each) for key, each in value.items()}
    if isinstance(value, list):
        return [keys(each) for each in value]
    return "text" if isinstance(value, str) and " " in value else value


@pytest.mark.parametrize("line", [COMMANDS[place] for place in (3, 4, 5, 8)])
def test_json_keys_numbers_and_stored_files_are_the_same_in_every_language(cli, tables, line):
    answers = {}
    for code in ("en", "pt"):
        printed = cli(*shlex.split(line), "--json", "--out", "out", "--lang", code).json()
        Path("out").rename(code)
        stored = [path for path in Path(code).rglob("*") if path.suffix in (".csv", ".toml")]
        assert stored
        files = {str(path.relative_to(code)): path.read_bytes() for path in stored}
        answers[code] = (keys(printed), files)
    assert answers["pt"] == answers["en"]


@pytest.mark.parametrize(
    ("asked", "whole", "half"),
    [
        *((name, "1,234.5", "0.5") for name in ("es-PE", "es_MX.UTF-8", "ES-419", "en-DK")),
        *((name, "1.234,5", "0,5") for name in ("es", "es-CO", "es-XX", "pt-BR")),
    ],
)
def test_figures_are_written_as_the_region_writes_them(asked, whole, half, monkeypatch):
    with abm.language(asked):
        assert number(1234.5, 5) == say("{x:,}", x=1234.5) == whole
        assert half.replace("5", "22") in say("-0.22 to 0.30")
        assert "1234.5" in say(
            "Write numbers with a decimal point and no thousands mark, as in 1234.5."
        )
        with figure() as canvas:
            canvas.add_subplot(xticks=[0, 0.5, 1])
    canvas.draw_without_rendering()
    assert canvas.axes[0].xaxis.majorTicks[1].label1.get_text() == half
    monkeypatch.setenv("PIRACEMA_LANG", asked)
    with abm.language(asked[:2]):
        assert number(1234.5, 5) == whole


def test_a_command_takes_a_region(cli, araguari_csv):
    shown = cli("assess", "production", araguari_csv, "--lang", "es-PE")
    assert "13,613 kg" in shown.stderr
    assert "13.613 kg" in cli("assess", "production", araguari_csv, "--lang", "es").stderr
