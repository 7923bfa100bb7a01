"""Files with named grounds, and what is refused of them."""

import pytest

import abm
from abm.errors import InputError
from abm.report.parameters import annotated_toml
from abm.scenario import files

HEAD = files.shipped("fishery")["gordon"].read_text(encoding="utf-8")
TOWN = "[ground.town]\nshare = 1\n"


def load(tmp_path, grounds, policy=None, settings=None):
    (path := tmp_path / "f.toml").write_text(f"{HEAD}\n{grounds}", encoding="utf-8")
    return abm.Scenario.load(path, policy, settings)


def lake(name, joins="town", more=""):
    return f'[ground.{name}]\nshare = 1\njoins = "{joins}"\n{more}\n'


@pytest.mark.parametrize(
    ("grounds", "words"),
    [
        ("[ground.stray]\nshare = 1\n" + TOWN + lake("a"), r"line \d+: ground.stray joins nothing"),
        (TOWN + "[ground.b]\nshare = 1\nkm = 40\n" + lake("a", "b"), "ground.b joins nothing"),
        (TOWN + lake("a", "b") + lake("b", "a"), "ground.a.joins makes a loop .a → b → a"),
        (TOWN + lake("a", "a"), "a → a"),
        (lake("a", "b") + lake("b", "a"), "makes a loop"),
        (TOWN + lake("a", "twon"), r"line \d+: ground.a.joins names 'twon'.*nearest is 'town'"),
        (TOWN + lake("a", more='belongs_to = "b"'), "ground.a.belongs_to names 'b'"),
        (TOWN + "sill = 20\n", "ground.town.sill is of the town's ground"),
        (TOWN + lake("Town"), "both town and Town"),
        (TOWN + lake("a", more="sil = 3"), "Did you mean ground.a.sill"),
        (TOWN + lake("a", more="km = -3"), "ground.a.km = -3 is out of range"),
        (TOWN + '[ground.a]\njoins = "town"\n', "ground.a.share is missing"),
        (TOWN + "residents = 0\n", "no ground any residents"),
        (TOWN + '[ban]\ngrounds = ["tow"]\n', "ban names 'tow'.*nearest is 'town'"),
        ('[reserve]\ngrounds = ["a"]\n', "has no named grounds"),
        (TOWN + lake("a", more="sill = 20") + '[agreements]\nprotected = ["a"]\n', "no community"),
        (TOWN + "[agreements]\n[community]\n", "keep one"),
        (TOWN + '[harvest_rule]\n[total_quota]\ngrounds = ["town"]\n', "different grounds"),
    ],
)
def test_a_fault_gets_one_line_with_the_grounds_name(tmp_path, grounds, words):
    with pytest.raises(InputError, match=words) as caught:
        load(tmp_path, grounds)
    assert "\n" not in str(caught.value)


def test_distances_follow_the_tree_and_a_lake_lies_behind_every_sill_on_its_way(tmp_path):
    grounds = lake("b", "A", "km = 2\nsill = 19") + lake("a", more="km = 3\nsill = 21") + TOWN
    network = load(tmp_path, grounds + lake("c", more="km = 10")).network
    assert network.km[0].tolist() == [0, 2, 5, 15]
    assert network.sill[:2].tolist() == [21, 21]


def test_a_ground_is_set_by_its_name_and_their_count_cannot_be():
    scenario = abm.Scenario.load("floodplain", None, {"ground.poco fundo.sill": 25})
    assert scenario.ground["Poço Fundo"].sill == 25
    with pytest.raises(InputError, match="nearest is 'Lago Azul'"):
        scenario.with_settings({"ground.azul.km": 1})
    with pytest.raises(InputError, match="have names"):
        scenario.with_settings({"grounds.count": 4})


@pytest.mark.parametrize("written", [abm.Scenario.to_toml, annotated_toml])
def test_the_floodplain_is_written_as_format_4_and_read_back_whole(tmp_path, written):
    settings = {"ban.grounds": "Cidade,Lago Azul", "drought.low_drop": 3}
    scenario = abm.Scenario.load("floodplain", "lake-agreement", settings)
    (path := tmp_path / "f.toml").write_text(text := written(scenario), encoding="utf-8")
    assert "format = 4" in text
    assert abm.Scenario.load(path) == scenario


def test_a_file_with_no_new_key_is_still_one_that_the_first_release_reads():
    text = abm.Scenario.load(
        "araguari", "reserve+community-agreement", {"drought.factor": 0.5}
    ).to_toml()
    assert "format = 1" in text
    assert not any(key in text for key in ("low_drop", "portage", "grounds =", "town_boats"))
