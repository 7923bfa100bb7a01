"""Named grounds, lakes, low water and kinds of boat, against conservation laws and theory."""

import numpy as np
import pytest

import abm
from abm.model.output.result import ground_books
from abm.scenario.instruments import AGREEMENTS, INSTRUMENTS

CALM = {"stock.process_noise": 0}
OBEYED = {"compliance.full": True}
RIVER = {
    "town": {"share": 0.3, "residents": 0.5},
    "village": {"share": 0.3, "joins": "town", "km": 25, "residents": 0.5},
    "lake": {"share": 0.4, "joins": "village", "km": 5, "sill": 22},
}


def fishery(grounds=RIVER, policy=None, settings=None, **tables):
    """The Araguari's stock and fleet, on other grounds."""
    whole = abm.Scenario.load("araguari").model_dump(exclude_none=True)
    scenario = abm.Scenario.model_validate(whole | {"ground": grounds} | tables)
    scenario = scenario.with_policy(policy) if policy else scenario
    return scenario.with_settings(settings or {})


def changed(grounds, **changes):
    return {name: table | changes.get(name, {}) for name, table in grounds.items()}


def means(scenario, seeds=range(12), years=20):
    scores = [abm.run(scenario, years, seed).scores for seed in seeds]
    return {name: np.mean([each[name] for each in scores]) for name in scores[0]}


@pytest.mark.parametrize("policy", ["open-access", "lake-agreement+defeso", "reserve+total-quota"])
def test_fish_and_money_balance_on_every_ground(policy):
    result = abm.run(abm.Scenario.load("floodplain", policy, {"drought.low_drop": 4}), 12)
    whole = result.annual
    for ground in result.grounds.values():
        for part in (ground, *ground.species.values()):
            years = part.annual
            closing = years["biomass"] + years["growth"] + years["migration"] - years["catch"]
            assert closing[:-1].tolist() == pytest.approx(years["biomass"][1:].tolist(), rel=1e-9)
    total = sum(ground.annual for ground in result.grounds.values())
    assert total["migration"].abs().max() < 1e-6
    assert result.grounds["Lago Grande"].annual["migration"].abs().min() > 100
    for name in (
        "biomass",
        "mean_biomass",
        "growth",
        "catch",
        "illegal_catch",
        "effort",
        "revenue",
    ):
        assert total[name].tolist() == pytest.approx(whole[name].tolist(), rel=1e-9)
    upkeep = 45 * 15 * total["people"]
    profit = total["revenue"] - total["trip_costs"] - upkeep
    assert profit.tolist() == pytest.approx(whole["profit"].tolist(), rel=1e-9)
    income = whole["profit"] + whole["subsidy"] - whole["fines"] - whole["community_cost"]
    groups = result.members.annual + result.outsiders.annual
    assert groups["income"].tolist() == pytest.approx(income.tolist(), rel=1e-9)
    assert groups["fishers"].tolist() == pytest.approx(whole["fishers"].tolist())


@pytest.mark.parametrize("policy", ["defeso", "reserve", "community-agreement"])
def test_like_grounds_are_the_same_as_a_named_line_of_them(policy):
    line = {"0": {"share": 1}} | {
        str(g): {"share": 1, "joins": str(g - 1), "km": 25} for g in (1, 2, 3)
    }
    settings = {"grounds.harmless_drop": 99}
    plain = abm.run(abm.Scenario.load("araguari", policy), 10)
    named = abm.run(fishery(line, policy, settings), 10)
    assert named.annual.equals(plain.annual)
    assert named.grounds["2"].annual.equals(plain.grounds["2"].annual)


@pytest.mark.parametrize("split", ["town", "village", "lake"])
def test_splitting_a_ground_in_two_at_one_place_changes_nothing(split):
    half = {key: RIVER[split][key] / 2 for key in ("share", "residents") if key in RIVER[split]}
    halves = changed(RIVER, **{split: half}) | {"twin": half | {"joins": split, "km": 0}}
    many = {"fishers.per_agent": 0.2}
    whole, parted = (
        means(fishery(each, "closed-season", many), range(4)) for each in (RIVER, halves)
    )
    for score in ("catch", "biomass_ratio", "effort"):
        assert parted[score] == pytest.approx(whole[score], rel=0.02)
    assert parted["illegal_share"] == pytest.approx(whole["illegal_share"], abs=0.01)


def test_a_lake_that_is_never_joined_or_fished_sits_at_its_capacity():
    grounds = changed(RIVER, lake={"sill": 99, "km": 40})
    settings = CALM | {"stock.mortality": 0, "stock.initial_share": 0.3, "drought.low_drop": 5}
    scenario = fishery(grounds, None, settings)
    lake = abm.run(scenario, 10).grounds["lake"].annual
    assert lake["mean_biomass"].tolist() == pytest.approx(
        [0.4 * scenario.stock.capacity] * 10, rel=1e-4
    )
    assert (lake["catch"].sum(), lake["migration"].sum(), lake["cut_off"].min()) == pytest.approx(
        (0, 0, 1)
    )


def test_a_lake_is_cut_off_for_as_long_as_the_pulse_is_below_its_sill():
    still = dict.fromkeys(
        ("river.low_sd", "river.peak_sd", "river.noise_low", "river.noise_high"), 0
    )
    years = abm.run(fishery(settings=still), 2).grounds["lake"].annual
    height = (22 - 17.56) / (27.86 - 17.56)
    assert years["cut_off"][0] == pytest.approx(np.arccos(1 - 2 * height) / np.pi, abs=1 / 48)


def test_only_canoes_from_near_by_get_into_a_lake_that_is_cut_off():
    model = abm.FisheryModel(fishery(settings={"fishers.turnover": 0}), rng=1)
    visitors = {True: set(), False: set()}
    for _ in range(48 * 4):
        model.step()
        visitors[model.river_level < 22] |= {
            f.home for f in model.fishers if f.days and f.ground == 2
        }
    assert visitors == {True: {1}, False: {0, 1}}


def test_a_users_rule_cannot_take_a_boat_over_a_dry_sill():
    class Stubborn(abm.Fleet):
        def choose_ground(self):
            return np.full(len(self.home), 2)

    scenario = fishery(changed(RIVER, lake={"sill": 99, "km": 40}))
    assert abm.run(scenario, 2, fleet_class=Stubborn).grounds["lake"].annual["effort"].sum() == 0


def test_a_farther_ground_is_fished_less_and_people_move_toward_their_work():
    def far(km):
        grounds = {
            "town": {"share": 1, "residents": 1},
            "far": {"share": 1, "joins": "town", "km": km},
        }
        return fishery(grounds)

    fixed = {"fishers.moving_cost": 1000}
    near, distant = (
        abm.run(far(km).with_settings(fixed), 20).grounds["far"].annual for km in (10, 200)
    )
    assert distant["effort"].mean() < 0.7 * near["effort"].mean()
    assert distant["fishers"].max() == 0
    assert abm.run(far(60), 20).grounds["far"].annual["fishers"].iloc[-1] > 5


def test_the_towns_boats_carry_crews_and_range_far_while_canoes_stay_near_home():
    scenario = abm.Scenario.load("floodplain", None, {"fishers.turnover": 0})
    model, trips = abm.FisheryModel(scenario, rng=1), abm.run(scenario, 3, trips=True).trips
    network, homes = scenario.network, {f.unique_id - 1: f.home for f in model.fishers}
    home = trips["fisher"].map(homes).to_numpy()
    km, boats = network.km[home, trips["ground"].map(network.place)], home == network.town
    assert (trips["days"][boats].max(), trips["days"][~boats].max()) == (42, 14)
    assert km[~boats].max() <= 20 < 200 < km[boats].max()
    people = abm.run(scenario, 1).grounds["Cidade"].annual["people"][0]
    assert people / (112 * 2 + people * 4 / 6) == pytest.approx(0.45, abs=0.05)


def test_a_drought_lowers_low_water_by_its_drop_and_leaves_the_peak():
    dry = {"drought.low_drop": 5, "drought.start_year": 2, "drought.end_year": 2}
    usual, low = (abm.run(abm.Scenario.load("araguari", None, each), 4) for each in ({}, dry))
    gaps = (usual.monthly["river_level"] - low.monthly["river_level"]).to_numpy().reshape(4, 12)
    assert gaps[1].max() == pytest.approx(5, abs=0.2)
    assert gaps[1].argmax() in (9, 10)
    assert gaps[[0, 3]].max() == 0
    assert gaps[:, 5].max() < 0.1
    assert low.lowest_level == low.to_dict()["lowest_level"] <= low.monthly["river_level"].min()
    assert low.lowest_level < usual.lowest_level - 2


def test_low_water_kills_in_shallow_lakes_and_cuts_them_off_for_longer():
    grounds = changed(RIVER, lake={"share": 0.2, "depth": 1}) | {
        "deep": RIVER["lake"] | {"share": 0.2, "depth": 10}
    }
    empty = CALM | {"fishers.count": 0, "grounds.mixing": 0, "river.low_sd": 0}
    usual, dry = (
        abm.run(fishery(grounds, None, empty | each), 2) for each in ({}, {"drought.low_drop": 5})
    )
    left = {
        n: dry.grounds[n].annual["biomass"][1] / usual.grounds[n].annual["biomass"][1]
        for n in grounds
    }
    assert left["lake"] < 0.6 < 0.8 < left["deep"] < left["village"] < 1
    assert (
        dry.grounds["lake"].annual["cut_off"][1] > usual.grounds["lake"].annual["cut_off"][1] + 0.08
    )


def test_low_water_makes_travel_dearer():
    dry = {"drought.low_drop": 5, "grounds.town_share": 1, "fishers.moving_cost": 1000}
    free, dear = (
        means(abm.Scenario.load("araguari", None, dry | {"grounds.low_water_travel": x}))
        for x in (0, 1)
    )
    assert dear["profit"] < 0.97 * free["profit"]


def test_moving_the_usual_low_says_why_the_fish_do_not_follow():
    result = abm.run(abm.Scenario.load("araguari", None, {"river.low": 12}), 1)
    assert any("drought.low_drop" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    "policy", ["lake-agreement", {"closed_season": {"grounds": ["Lago Azul"]}}]
)
def test_both_engines_agree_on_the_floodplain(policy):
    class Same(abm.Fisher):
        def choose_ground(self):
            return super().choose_ground()

    scenario = abm.Scenario.load("floodplain", None, {"spin_up_years": 3}).with_policy(policy)
    compiled = abm.run(scenario, 2)
    for other in (abm.run(scenario, 2, engine="agents"), abm.run(scenario, 2, fisher_class=Same)):
        assert other.annual.equals(compiled.annual)
        assert (ground_books(other).scores() == ground_books(compiled).scores()).all()


OF_RESIDENTS = ("subsidy", "landing_checks")
RULES = {
    "closed_season": {}, "ban": {}, "total_quota": {"kg": 1500}, "individual_quota": {"kg": 1500},
    "effort_cap": {"days": 600}, "licences": {"count": 3}, "trip_limit": {"kg": 5}, "reserve": {},
    "harvest_rule": {"kind": "trend", "first_share": 0.3, "gain": 0},
}  # fmt: skip


@pytest.mark.parametrize("name", [n for n in INSTRUMENTS if n not in (*AGREEMENTS, *OF_RESIDENTS)])
def test_a_rule_binds_on_the_grounds_that_it_names_and_sends_effort_to_the_rest(name):
    rule = {name: RULES[name] | {"grounds": ["Village", "lake"]}}
    free, ruled = (abm.run(fishery(RIVER, each, OBEYED), 1) for each in (None, rule))

    def effort(result, *names):
        return sum(result.grounds[each].annual["effort"][0] for each in names)

    assert effort(ruled, "village", "lake") < 0.85 * effort(free, "village", "lake")
    assert effort(ruled, "town") > effort(free, "town")
    assert ruled.annual["illegal_catch"].sum() == 0
    trips = abm.run(ruled.scenario, 1, trips=True).trips
    inside, outside = (trips[(trips["ground"] == "town") == each] for each in (False, True))
    if "kg" in RULES[name] and name != "trip_limit":
        assert 1000 < inside["catch"].sum() <= 1500 < outside["catch"].sum()
    if name == "trip_limit":
        assert inside["catch"].max() <= 5 < outside["catch"].max()
    if name == "effort_cap":
        assert 400 < inside["days"].sum() <= 600 + 1e-9
    if name == "licences":
        assert inside["fisher"].nunique() <= 3 < outside["fisher"].nunique()


@pytest.mark.parametrize("name", [name for name in RULES if name != "reserve"])
def test_a_rule_that_names_every_ground_is_the_rule_that_names_none(name):
    named, plain = (
        fishery(RIVER, {name: RULES[name] | each}) for each in ({"grounds": [*RIVER]}, {})
    )
    assert abm.run(named, 3).annual.equals(abm.run(plain, 3).annual)


def test_a_closure_of_some_grounds_is_broken_there_alone_and_no_landing_check_can_tell():
    result = abm.run(fishery(RIVER, {"ban": {"grounds": ["lake"]}, "landing_checks": {}}), 10)
    illegal = {name: each.annual["illegal_catch"].sum() for name, each in result.grounds.items()}
    assert illegal["town"] == illegal["village"] == 0 < illegal["lake"]
    assert result.annual["seized_at_landing"].sum() == 0 < result.annual["seized_on_river"].sum()


def test_a_subsidy_and_checks_that_name_grounds_go_by_where_boats_are_based():
    policy = {"closed_season": {}, "subsidy": {"money": 100, "grounds": ["village"]}}
    result = abm.run(fishery(RIVER, policy, OBEYED), 1)
    assert result.annual["subsidy"][0] == pytest.approx(
        100 * result.grounds["village"].annual["fishers"][0]
    )
    checks = {"share": 1, "cost_money": 1, "grounds": ["town"]}
    result = abm.run(fishery(RIVER, {"ban": {}, "landing_checks": checks}), 1)
    assert (
        result.annual["landing_check_cost"][0] == 48 * result.grounds["town"].annual["fishers"][0]
    )


def test_a_reserve_of_every_ground_leaves_only_fishing_for_the_table():
    years = abm.run(fishery(RIVER, {"reserve": {"grounds": [*RIVER]}}, OBEYED), 2).annual
    assert years["catch"].tolist() == pytest.approx(years["subsistence_catch"].tolist())


def test_a_patrols_beat_does_not_wrap_round_from_the_far_end_or_enter_a_dry_lake():
    class AtTheEnd(abm.Patrol):
        def choose_ground(self):
            return self.model.parameters.grounds.count - 1

    def watched(scenario):
        model = abm.FisheryModel(scenario, rng=1, patrol_class=AtTheEnd)
        model.step()
        return model._stepper.world.grounds.patrolling

    line = watched(abm.Scenario.load("araguari", "ban", {"grounds.count": 12}))
    assert line.tolist() == pytest.approx([0] * 9 + [2 / 3] * 3)
    assert watched(fishery(changed(RIVER, lake={"sill": 99}), "ban")).tolist() == [0, 2, 0]


def test_a_ban_and_a_reserve_of_one_lake_are_poached_alike():
    def days(rule):
        settings = {f"{rule}.grounds": "Lago Comprido", "patrols.count": 0}
        fishery = abm.Scenario.load("floodplain", settings=settings)
        results = [abm.run(fishery, 8, seed) for seed in range(4)]
        assert any(
            "widely broken on these grounds: Lago Comprido" in x for x in results[0].warnings
        )
        return np.mean([each.grounds["Lago Comprido"].annual["effort"] for each in results])

    assert days("ban") == pytest.approx(days("reserve"), rel=0.3)


@pytest.mark.parametrize("rule", [{"licences.count": 5}, {"effort_cap.days": 100}])
def test_a_right_to_one_lake_leaves_everyone_the_subsidy(rule):
    fixed = {"subsidy.money": 1000, "fishers.turnover": 0, "compliance.full": True}
    whole = abm.Scenario.load("floodplain", settings=fixed)
    lake = whole.with_settings(rule | {next(iter(rule)).split(".")[0] + ".grounds": "Lago Verde"})
    paid, as_before = (abm.run(each, 2).annual["subsidy"].sum() for each in (lake, whole))
    assert paid == pytest.approx(as_before)


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"subsidy.grounds": "Lago Verde"}, "nobody lives there"),
        ({"ban.grounds": "Lago Verde", "landing_checks.share": 0.8}, "Use patrols"),
    ],
)
def test_a_rule_that_can_do_nothing_on_its_grounds_says_so(settings, said):
    warnings = abm.run(abm.Scenario.load("floodplain", settings=settings), 1).warnings
    assert any(said in each for each in warnings)


@pytest.mark.parametrize(
    ("key", "name", "said"),
    [("community", "Lago Comprido", "no community"), ("agreements", "Boa Vista", "founders")],
)
def test_an_agreement_needs_members_and_something_to_guard(key, name, said):
    with pytest.raises(abm.InputError, match=said):
        abm.Scenario.load("floodplain", settings={f"{key}.grounds": name})


def test_with_no_town_boats_the_towns_people_have_canoes_too():
    tables = abm.Scenario.load("floodplain").model_dump(exclude_none=True)
    del tables["town_boats"]
    trips = abm.run(abm.Scenario.model_validate(tables), 2, trips=True).trips
    assert "Cabeceira" not in set(trips["ground"])  # it is 70 km from the nearest people
    assert len(trips.query("ground == 'Lago do Porto' and month == 10")) > 0  # it is then cut off


def test_a_week_of_closure_moves_nobody_for_good_whichever_week_it_is():
    def villagers(start, end):
        rule = {"closed_season": {"start": start, "end": end, "grounds": ["village", "lake"]}}
        scenario = fishery(changed(RIVER, village={"km": 60}), rule, OBEYED)
        runs = (abm.run(scenario, 10, seed) for seed in range(4))
        return np.mean([each.grounds["village"].annual["fishers"].iloc[-1] for each in runs])

    assert villagers("24 Dec", "31 Dec") == pytest.approx(villagers("1 Jan", "7 Jan"), rel=0.2)


def test_a_lake_that_only_high_floods_reach_still_suffers_at_low_water():
    def lowest(sill):
        grounds = changed(RIVER, lake={"sill": sill, "km": 40, "depth": 0.5})
        dry = abm.run(fishery(grounds, None, CALM | {"drought.low_drop": 5}), 6)
        return dry.grounds["lake"].annual["mean_biomass"].min()

    peak = abm.Scenario.load("araguari").river.peak
    assert lowest(peak + 0.05) == pytest.approx(lowest(peak - 0.05), rel=0.5)
    assert lowest(peak + 0.05) < 0.5 * lowest(99)


def test_a_lakes_individual_quota_is_said_to_be_shared_by_all():
    result = abm.run(fishery(RIVER, {"individual_quota": {"kg": 500, "grounds": ["lake"]}}), 1)
    assert any("shared among the whole fleet" in each for each in result.warnings)
