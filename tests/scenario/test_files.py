import shutil
from pathlib import Path

import pytest

import abm
from abm.scenario.dates import steps_between
from abm.scenario.files import shipped
from abm.scenario.schema import PARAMETERS

TEXT = shipped("fishery")["araguari"].read_text(encoding="utf-8")


@pytest.mark.parametrize("fishery", shipped("fishery"))
@pytest.mark.parametrize("policy", shipped("policy"))
def test_a_resolved_scenario_loads_back_equal(fishery, policy, tmp_path):
    scenario = abm.Scenario.load(fishery, policy)
    (tmp_path / "s.toml").write_text(scenario.to_toml(), encoding="utf-8")
    assert abm.Scenario.load(tmp_path / "s.toml") == scenario


def test_a_stored_format_1_scenario_opens_whole():
    scenario = abm.Scenario.load(Path(__file__).with_name("format_1.toml"))
    assert (scenario.policy, scenario.subsidy.amount) == ("defeso+individual-quota", 0.33)


def test_a_stored_format_2_fishery_opens_whole():
    fishery = abm.Scenario.load(Path(__file__).with_name("format_2.toml"))
    assert (fishery.history.next_year, fishery.draws.count) == (2025, 10)
    assert fishery.closed_season.start == "15 Nov"
    assert fishery.with_policy("open-access").with_policy("defeso").subsidy == fishery.subsidy
    assert len(fishery.season.catchability) == 12
    assert any("every trip" in warning for warning in fishery.origin.warnings)


def test_a_stored_format_3_fishery_opens_whole():
    fishery = abm.Scenario.load(Path(__file__).with_name("format_3.toml"))
    assert (
        list(fishery.species) == list(fishery.history.species) == ["jaraqui", "curimatã", "others"]
    )
    assert list(fishery.species["jaraqui"].bycatch_with) == ["curimatã", "others"]
    assert [fishery.total_quota.covers(name) for name in fishery.species] == [False, True, False]
    assert len(fishery.draws.times["species.curimatã.capacity"]) == 10
    assert any("others takes in" in warning for warning in fishery.origin.warnings)


def test_a_stored_format_4_fishery_opens_whole():
    fishery = abm.Scenario.load(Path(__file__).with_name("format_4.toml"))
    assert (fishery.trip_limit.kg, fishery.trip_limit.species) == (60, ("tambaqui",))
    assert fishery.to_toml().startswith("format = 4")
    without = fishery.with_policy("defeso")
    assert without.to_toml().startswith("format = 3")
    assert "trip_limit" not in without.model_dump()


def test_a_subsidy_added_to_a_fitted_file_leaves_todays_rules_in_force(tmp_path):
    text = Path(__file__).with_name("format_2.toml").read_text(encoding="utf-8")
    (tmp_path / "f.toml").write_text(f"{text}\n[subsidy]\nmoney = 77\n", encoding="utf-8")
    fishery = abm.Scenario.load(tmp_path / "f.toml")
    assert (fishery.closed_season.start, fishery.subsidy.money) == ("15 Nov", 77)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_a_file_as_editors_save_it(encoding, newline, tmp_path):
    (tmp_path / "f.toml").write_bytes(TEXT.replace("\n", newline).encode(encoding, "replace"))
    assert abm.Scenario.load(tmp_path / "f.toml") == abm.Scenario.load("araguari")


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("price = 12.0", "price = -1", r"line \d+: economy.price = -1 is out of range"),
        ("price = 12.0", "price = 12,5", r"line \d+: .*decimal point"),
        ("price = 12.0", 'price = "1.234"', "without quotes"),
        ("price = 12.0", "price = nan", "finite"),
        ("price = 12.0", "price = true", "a number"),
        ("price = 12.0", "prise = 12", r"line \d+: .*Did you mean economy.price"),
        ("price = 12.0", "", "economy.price is missing"),
        ("price = 12.0", "price = 1\nprice = 2", "twice"),
        ("[stock]", "[stok]", "Did you mean stock"),
        ("[stock]", "[stock", r"line \d+: cannot read"),
        ('"R$"', "“R$”", "straight quotes"),
        ("format = 1", "format = 99", "Upgrade"),
        ("count = 40", "count = 900000000", "past the limit"),
    ],
)
def test_a_bad_file_is_named_with_the_place_and_the_mend(old, new, told, tmp_path):
    assert old in TEXT
    (tmp_path / "mine.toml").write_text(TEXT.replace(old, new), encoding="utf-8")
    with pytest.raises(abm.InputError, match=told) as raised:
        abm.Scenario.load(tmp_path / "mine.toml")
    assert "mine.toml" in str(raised.value)
    assert "\n" not in str(raised.value)


def test_policies_combine_and_replace_each_other():
    both = abm.Scenario.load("araguari", "closed-season+total-quota")
    assert both.closed_season
    assert both.total_quota
    assert both.with_policy("ban").closed_season is None


def test_a_policy_file_can_set_patrols_but_not_the_stock(tmp_path):
    policy = Path(shutil.copy(shipped("policy")["ban"], tmp_path / "mine.toml"))
    policy.write_text(policy.read_text() + "[patrols]\ncount = 9\n")
    patrols = abm.Scenario.load("araguari", policy).patrols
    assert patrols == abm.Scenario.load("araguari").patrols.model_copy(update={"count": 9})
    policy.write_text("[stock]\ncapacity = 5\n")
    with pytest.raises(abm.InputError, match="does not belong in a policy"):
        abm.Scenario.load("araguari", policy)


@pytest.mark.parametrize("day", ["15 Nov", "November 15", "15 de novembro", "15/11", "11-15"])
def test_days_as_people_write_them(day):
    scenario = abm.Scenario.load("gordon", None, {"closed_season.start": day})
    assert scenario.closed_season.start == "15 Nov"


@pytest.mark.parametrize("day", ["01/03", "31 Nov", 15.11, "soon"])
def test_unclear_days_are_refused(day):
    with pytest.raises(abm.InputError, match="15 Nov"):
        abm.Scenario.load("gordon", None, {"closed_season.start": day})


def test_the_legal_closure_is_four_months_across_new_year():
    closed = [step for step, shut in enumerate(steps_between("15 Nov", "15 Mar")) if shut]
    assert closed == [*range(10), *range(42, 48)]
    assert all(steps_between("1 Jan", "31 Dec"))


def test_every_parameter_is_declared_in_full():
    for declared in PARAMETERS.values():
        assert declared.meaning
        assert declared.source
        if type(declared.default) in (int, float):
            assert declared.limits[0] <= declared.default <= declared.limits[1]


@pytest.mark.parametrize("number", [2, 3])
def test_a_fitted_file_that_is_cut_at_any_line_is_refused(number, tmp_path, caplog):
    fishery = abm.Scenario.load(stored := Path(__file__).with_name(f"format_{number}.toml"))
    path = tmp_path / "my.toml"
    for text in (fishery.to_toml(), abm.show(stored).text):
        lines = text.splitlines(keepends=True)
        assert lines[0] == f"format = {number}\n"
        for end in range(len(lines)):
            path.write_text("".join(lines[:end]), encoding="utf-8")
            with pytest.raises(abm.InputError, match="line 2: .*cut short" if end > 1 else "my"):
                abm.Scenario.load(path)
        bare = "".join(line for line in lines if not line.startswith("#"))
        for edited in (text + "\n# my note\n", text.replace("\n", "\r\n"), bare):
            path.write_bytes(edited.encode())
            assert abm.Scenario.load(path) == fishery
    assert not caplog.text


def test_an_earlier_releases_file_that_ends_among_its_draws_is_doubted(tmp_path, caplog):
    text = Path(__file__).with_name("format_2.toml").read_text(encoding="utf-8")
    (tmp_path / "my.toml").write_text(text[: text.index("[draws.plus]")], encoding="utf-8")
    abm.Scenario.load(tmp_path / "my.toml")
    assert "may have been cut short" in caplog.text
