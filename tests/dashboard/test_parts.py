"""What needs no browser: the command's refusals, the controls, the map and the upload."""

import base64
import re
import shlex
import socket
from pathlib import Path

import pytest

import abm
from abm.dashboard import logbook, menu, saving, server, trial, wording
from abm.dashboard.controls import controls
from abm.dashboard.scene import HEIGHT, scene
from abm.dashboard.watched import Watched
from abm.scenario.files import shipped


def test_without_the_extra_the_command_says_how_to_install_it(cli, monkeypatch):
    monkeypatch.setattr(server.util, "find_spec", lambda name: None)
    code, _, said = cli("dashboard")
    assert (code, said.count("\n")) == (1, 1)
    assert 'pip install ".[dashboard]"' in said


def test_a_bad_fishery_or_a_port_in_use_gets_one_line(cli, dashboard_extra):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        for fishery, words in (("araguary", "Did you mean araguari?"), ("gordon", "is in use")):
            code, _, said = cli("dashboard", fishery, "--port", port)
            assert (code, said.count("\n")) == (2, 1)
            assert words in said


@pytest.mark.parametrize("name", shipped("fishery"))
def test_every_policy_can_be_drawn_and_its_sliders_moved_to_both_ends(name):
    fishery = abm.Scenario.load(name)
    for policy in menu.POLICIES:
        scenario = fishery.with_policy(policy)
        for control in controls(scenario, scenario):
            if control.choices:
                assert control.value in control.choices
                continue
            assert control.low <= control.value < control.high
            for end in (control.low, control.high):
                scenario.with_settings({control.key: int(end) if control.step == 1 else end})
        watched = Watched(scenario)
        watched.step()
        assert not re.search(r"\b(nan|inf)\b", scene(watched.frame()))


def test_a_quota_in_kg_gets_the_slider_because_it_overrules_the_share():
    fishery = abm.Scenario.load("araguari", "total-quota", {"total_quota.kg": 4000})
    quota = controls(fishery, fishery)[0]
    assert (quota.key, quota.low, quota.high) == ("total_quota.kg", 2000, 8000)


def test_the_river_on_the_map_widens_with_the_flood():
    watched, widths = Watched(abm.Scenario.load("araguari")), {}
    for _ in range(48):
        watched.step()
        frame = watched.frame()
        outline = re.search(r'id="water" points="([^"]+)"', scene(frame))[1].split()
        top, bottom = (float(outline[end].split(",")[1]) for end in (0, -1))
        widths[frame.level] = bottom - top
    in_order = [widths[level] for level in sorted(widths)]
    assert in_order == sorted(in_order)
    assert 2 * in_order[0] < in_order[-1] < HEIGHT


def test_a_files_own_rules_open_as_they_are_and_the_command_repeats_them(
    cli, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    changes = {"closed_season.months": 2, "individual_quota.tradable": True}
    scenario = abm.Scenario.load("gordon", "closed-season+individual-quota", changes)
    assert saving.opened(scenario).scenario == scenario
    Path("own.toml").write_text(scenario.to_toml(), encoding="utf-8")
    words = shlex.split(trial.command("own.toml"))[1:]
    scores = cli(*words, "--replicates", 1, "--json").json()["policies"]["own-rules"]
    assert scores["catch"]["mean"] == abm.run(scenario).scores["catch"]


def form(name, content, **fields):
    file = {"name": name, "size": 0, "content": base64.b64encode(content)}
    return file | {"price": "12", "cost": "140"} | fields


def test_an_uploads_name_is_never_a_path(tmp_path, araguari_csv):
    name = str(tmp_path / "mine.csv")
    fishery = logbook.fit(form(name, araguari_csv.read_bytes())).fit.scenario
    assert fishery.name.endswith("mine")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"price": ""}, "no column of prices"),
        ({"under": "../own.toml"}, "from the list"),
        ({"coverage": "/etc/hostname"}, "nor a share"),
        ({"cost": "1.400"}, "thousands or decimals"),
        ({"cost": "nan"}, "not a plain number"),
        ({"price": "8 mil"}, "not a plain number"),
        ({"cost": "R$ 1.400"}, "thousands or decimals"),
        ({"prior": "r=fast"}, "Write a range"),
        ({"set": "patrols.cont=4"}, "patrols.count"),
        ({"fishers": "2,5"}, "whole number"),
        ({"catch-unit": "barrels"}, "barrels"),
        ({"content": base64.b64encode(bytes(menu.MOST_BYTES + 1))}, "limit of 5 MB"),
    ],
)
def test_a_bad_form_is_explained(araguari_csv, fields, words):
    with pytest.raises(abm.InputError, match=words):
        logbook.fit(form("rio.csv", araguari_csv.read_bytes()) | fields)


@pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")
def test_mesas_own_page_draws_and_resets_the_model():
    import solara
    from ipyvuetify import Btn
    from mesa.visualization import SolaraViz, make_plot_component

    made = []

    class Counted(abm.FisheryModel):
        def __init__(self, policy="defeso", rng=1):
            super().__init__("araguari", policy=policy, rng=rng)
            made.append(self)

    page = SolaraViz(Counted(), components=[make_plot_component("biomass")])
    _, context = solara.render(solara.AppLayout(children=[page]), handle_error=False)
    context.find(Btn, children=["Reset"]).widget.click()
    assert [model.parameters.policy for model in made] == ["defeso"] * 2
    context.close()


def test_a_users_own_words_are_not_rewritten_for_the_page():
    note = "Some boats log trips, others, do not; we guessed economy.price and used --price 8."
    tables = abm.Scenario.load("gordon").model_dump(exclude_none=True)
    stock = tables.pop("stock")
    own = {"description": note, "origin": {"caveats": [note]}}
    fishery = abm.Scenario.model_validate(tables | own | {"species": {"a": stock, "others": stock}})
    with abm.language("pt"):
        shown = wording.translated(fishery)
        warnings = wording.warnings_on_page(shown.origin.warnings, shown)
    assert list(shown.species) == ["a", "outras"]
    assert [shown.description, *warnings] == [note, note]


def test_a_shock_is_stated_beside_the_comparison():
    dry = abm.Scenario.load("gordon", None, {"drought.factor": 0.5})
    (told,) = trial.unseen(trial.tried(saving.opened(dry)).runs)
    assert "a drought that leaves 50%" in told
