"""The settings as one value: moved, saved and opened, with no browser."""

import random
from dataclasses import replace

import pytest

import abm
from abm.dashboard import saving
from abm.dashboard.controls import controls
from abm.dashboard.counsel import Limits
from abm.dashboard.state import Setup, State
from abm.dashboard.wording import advice_on_page

ADVISED = {"name": "advised", "trip_limit": {"kg": 30}, "ban": {}, "patrols": {"count": 7}}


def reopened(text, folder):
    (path := folder / "saved.toml").write_text(text, encoding="utf-8")
    return saving.opened(path)


@pytest.mark.parametrize(
    "source", ["araguari", "manaus", "tests/scenario/format_2.toml", "tests/scenario/format_4.toml"]
)
def test_any_setup_outlasts_a_change_of_policy_and_its_file(source, tmp_path, request):
    path = request.config.rootpath / source
    setup, rng = saving.opened(path if path.is_file() else source), random.Random(source)
    setup = setup.with_own("advised", ADVISED)
    for turn in range(12):
        for control in rng.sample(
            shown := controls(setup.scenario, setup.unmoved), len(shown) // 2
        ):
            if control.choices:
                value = {"closed_season.start": "1 Sep"}.get(control.key, "1 Feb")
            else:
                value = rng.uniform(control.low, control.high)
                value = round(value) if control.step == 1 else value
            setup = setup.with_moved(control.key, value)
        setup = setup.pin() if turn % 5 == 4 else setup
        text = saving.saved(setup)
        assert reopened(text, tmp_path) == setup
        assert abm.Scenario.load(tmp_path / "saved.toml") == setup.scenario
        other = setup.with_policy(rng.choice(setup.policies))
        assert other.with_policy(setup.choice.policy).scenario == setup.scenario
        setup = other


def test_a_policy_given_as_tables_is_played_as_given_and_leaves_the_baseline_alone():
    setup = saving.opened("araguari").with_moved("patrols.count", 3).with_own("advised", ADVISED)
    assert (setup.scenario.trip_limit.kg, setup.scenario.patrols.count) == (30, 7)
    assert (setup.scenario.ban is None, setup.scenario.closed_season) == (False, None)
    assert setup.baseline == abm.Scenario.load("araguari", "open-access")


def test_an_edit_to_a_saved_file_stands(tmp_path):
    setup = saving.opened("araguari").with_policy("total-quota").with_moved("patrols.count", 9)
    text = saving.saved(setup).replace("count = 9", "count = 5").replace("= 0.75", "= 0.5")
    edited = reopened(text, tmp_path)
    assert edited.scenario == abm.Scenario.load(tmp_path / "saved.toml")
    assert (edited.scenario.patrols.count, edited.baseline.patrols) == (5, setup.baseline.patrols)


@pytest.mark.parametrize("spoilt", [('"total-quota"', '"own.toml"'), ('"today": {', '"today": ')])
def test_a_spoilt_note_is_only_a_comment(tmp_path, spoilt):
    setup = saving.opened("araguari").with_policy("total-quota")
    tables, note = saving.saved(setup).split("# piracema")
    opened = reopened(f"{tables}# piracema{note.replace(*spoilt)}", tmp_path)
    assert opened == Setup.of(setup.scenario)


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("--price 'a --cost' is odd.", "“Price of a kg” 'a --cost' is odd."),
        ("The trip's total: add --repeated-catch once.", "add “A repeated catch: counts once”."),
        ("Add --cost-measured or not.", "Add “Cost's source: It was measured” or not."),
        ("Then set claims.accepted.", "Then set “Claims with no boat that are paid”."),
        ("Or give --species-table.", "Or give --species-table (on the command line)."),
    ],
)
def test_a_flag_is_named_as_the_page_names_it(message, shown):
    assert advice_on_page(message).endswith(shown)


def test_advice_on_a_fit_is_played_as_its_file_is_and_goes_with_its_fishery(request, tmp_path):
    setup = saving.opened(request.config.rootpath / "tests/scenario/format_2.toml")
    answer = abm.advise(setup.fishery, years=5, instruments="effort-cap", out=tmp_path)
    state = State.opening(setup).advised(Limits(), answer)
    assert state.setup.scenario == setup.fishery.with_policy(tmp_path / "advised.toml")
    assert reopened(saving.saved(state.setup), tmp_path) == state.setup
    assert state.counsel.answer is answer
    assert replace(state, fishery="gordon").counsel.answer is None
    assert state.adopting(setup).counsel.answer is None
