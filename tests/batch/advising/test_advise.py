"""The advice, held against `compare`, against Gordon's theory, and against the user's limits."""

import json
from pathlib import Path

import pandas as pd
import pytest

import abm
from abm.batch.advising.hinges import _crossing
from abm.batch.advising.menu import Lever, kinds_named
from abm.batch.advising.search import Search
from abm.batch.advising.trials import Trials
from abm.model.output.economics import economics

pytestmark = pytest.mark.xdist_group("advise")
FITTED = Path(__file__).parents[2] / "scenario" / "format_2.toml"
QUICK = {"years": 10, "instruments": "effort-cap,licences"}


def means(fishery, policy, score, years=10):
    runs = abm.compare(fishery, ["current", policy], years=years, seed=77, robustness_check=False)
    return runs.results.groupby("policy", sort=False)[score].mean()


@pytest.fixture(scope="module")
def advised(tmp_path_factory):
    out = tmp_path_factory.mktemp("advice")
    return abm.advise("araguari", out=out, **QUICK).to_dict(), out / "advised.toml"


def test_its_file_gains_what_was_foretold_and_keeps_the_fishers(advised):
    found, file = advised
    runs = abm.compare("araguari", ["current", file], years=10, seed=77, robustness_check=False)
    rent = runs.results.pivot(index="replicate", columns="policy", values="net_rent")
    gains, fishers = (
        rent["advised"] - rent["current"],
        runs.results.groupby("policy")["fishers"].mean(),
    )
    # Both are means of about as many futures.
    assert gains.mean() == pytest.approx(found["gain"]["mean"], abs=3 * 2**0.5 * gains.sem())
    assert found["gain"]["mean"] > 0
    assert fishers["advised"] >= 0.8 * fishers["current"]
    assert abm.Scenario.load("araguari", file) == abm.Scenario.load("araguari").with_policy(
        {"name": "advised"} | found["policy"]
    )


def test_limits_are_amounts_and_nothing_passes_the_ceiling(advised):
    found, _ = advised
    json.dumps(found, allow_nan=False)
    assert set(found["best_of"]) == {"effort_cap", "licences"}
    for each in (found, *found["best_of"].values()):
        assert "count" in each["policy"]["patrols"]
        assert all("share" not in each["policy"].get(name, {}) for name in found["best_of"])
        assert each["gain"]["mean"] <= found["ceiling"]["gain"]
        assert each["gain"]["mean"] <= 1.05 * found["gain"]["mean"] or each["breaks"]


def test_the_sole_owner_earns_about_gordons_most_rent():
    fishery = abm.Scenario.load("araguari")
    found = abm.advise(fishery, years=40, instruments="reserve").to_dict()
    effort, catch = economics(fishery).points["mey"]
    most = fishery.economy.price * catch - fishery.economy.cost_per_day * effort
    today = means(fishery, "ban", "net_rent", 40)["current"]
    assert today + found["ceiling"]["gain"] == pytest.approx(most, rel=0.15)


def test_a_budget_is_kept_and_its_cost_is_told(advised):
    found = abm.advise("araguari", budget=0, **QUICK).to_dict()
    assert found["cost"] == 0
    assert found["gain"]["mean"] < advised[0]["gain"]["mean"]
    assert found["without_limit"]["budget"]["cost"] > 0


def test_those_who_lose_their_licence_are_among_the_losers():
    found = abm.advise("araguari", years=10, instruments="licences", keep=0).to_dict()
    out = 1 - found["policy"]["licences"]["count"] / 40
    assert found["losers"]["shut_out"] == pytest.approx(out, abs=0.05)
    assert out / 3 < found["losers"]["first_years"] < out + 0.1


def test_a_lightly_fished_stock_with_no_entry_is_left_alone():
    light = {"fishers.count": 8, "fishers.pool": 1.0}
    answer = abm.advise("araguari", settings=light, **QUICK)
    assert answer.to_dict()["policy"] == {"patrols": {"count": 2}}
    assert answer.to_dict()["gain"] == dict.fromkeys(("mean", "q10", "q50", "q90"), 0)


def test_a_limit_that_cannot_be_met_is_named(cli):
    ruined = ("--set", "economy.cost_per_day=5", "--set", "patrols.cost=1000")
    told = cli(
        "advise", "araguari", *ruined, "--years", 6, "--budget", 0, "--instruments", "licences"
    )
    assert "No rule tried keeps the risk" in " ".join(told.stdout.split())


def test_todays_subsidy_stays_and_what_it_buys_is_told():
    today = abm.Scenario.load("araguari", "defeso", {"subsidy.money": 500})
    found = abm.advise(today, years=6, instruments="effort_cap").to_dict()
    assert found["policy"]["subsidy"] == {"money": 500}
    assert 0.7 * 500 * 40 < found["subsidy_buys"]["public_cost"] < 1.5 * 500 * 40


@pytest.mark.usefixtures("few_futures")
def test_a_stopped_search_goes_on_to_the_same_answer(tmp_path):
    class Stop(Exception):
        pass

    def stop(done, _):
        if done > 100:
            raise Stop

    options = {"years": 4, "instruments": "total_quota"}
    with pytest.raises(Stop):
        abm.advise(FITTED, out=tmp_path, progress=stop, **options)
    assert any(tmp_path.rglob("chunk-*"))
    resumed = abm.advise(FITTED, out=tmp_path, workers=1, **options)
    assert resumed.to_dict() == abm.advise(FITTED, **options).to_dict()
    assert {"advised.toml", "years.png", "levels.png"} <= {p.name for p in tmp_path.iterdir()}


@pytest.mark.usefixtures("few_futures")
def test_a_users_fleet_that_always_cheats_is_given_no_rule():
    class Lawless(abm.Fleet):
        def will_break_rule(self):
            return True

    found = abm.advise("araguari", years=2, instruments="closed_season", fleet_class=Lawless)
    assert found.to_dict()["changes_nothing"]


@pytest.mark.usefixtures("few_futures")
def test_a_rule_can_name_the_weak_species():
    settings = {"fishers.per_agent": 200, "species.tambaqui.growth_rate": 0.12}
    found = abm.advise("manaus", years=6, instruments="ban", settings=settings)
    banned = found.to_dict()["best_of"]["ban"]["policy"]["ban"]["species"]
    assert "tambaqui" in banned


@pytest.mark.parametrize(
    ("flag", "value", "said"),
    [
        ("--keep", 80, "share from 0 to 1"),
        ("--budget", -1, "from 0"),
        ("--instruments", "licenses", "nearest is licences"),
        ("--years", 5000, "1 to 100"),
        ("--set", "licences.count=3", "none of the policies has licences"),
    ],
)
def test_bad_input_is_refused_in_one_line(cli, flag, value, said):
    refused = cli("advise", "araguari", flag, value)
    assert (refused.code, refused.stderr.count("\n")) == (2, 1)
    assert said in refused.stderr


def test_the_law_is_searched_only_on_request():
    assert not {"subsidy", "fines"} & set(kinds_named(None))
    assert list(kinds_named("Fine, subsidy")) == ["fines", "subsidy"]


def test_a_rule_that_is_widely_broken_on_the_fresh_draws_is_not_advised():
    given = {"instruments": "effort_cap,licences", "settings": {"landing_checks.reach": 0.2}}
    found = abm.advise("araguari", years=8, **given).to_dict()
    assert found["illegal_share"] <= 0.3
    assert found["gain"]["mean"] > 0


@pytest.mark.usefixtures("few_futures")
def test_no_rule_that_the_answer_names_is_nearer_to_the_limits_than_the_advice():
    given = {"instruments": "closed_season,licences", "risk": 0, "budget": 0, "keep": 1}
    found = abm.advise("manaus", years=8, settings={"fishers.per_agent": 200}, **given).to_dict()
    others = [each for each in found["without_limit"].values() if each["breaks"] == ["risk"]]
    assert all(each["risk"] > found["risk"] for each in others)
    assert found["risk"] < found["current"]["risk"]


def test_an_instrument_that_cannot_apply_is_not_said_to_fail():
    with pytest.raises(abm.InputError, match="nothing that applies"):
        abm.advise("araguari", years=3, instruments="ban")


def test_a_winner_that_fails_on_the_fresh_draws_gives_way_to_a_single_instrument(monkeypatch):
    find = Search.find

    def too_severe(search):
        found = find(search)
        few = found.best_of["licences"].with_lever(Lever("licences", 15))
        monkeypatch.setattr(Trials, "standing", lucky)
        search.trials.run({few: 4})
        return found._replace(rule=few, runners_up=[])

    def lucky(trials, rule, count=None, standing=Trials.standing):
        seen = standing(trials, rule, count)
        in_search = trials.turns[0] % 2 == 0
        flattered = in_search and Lever("licences", 15) in rule.levers
        return seen._replace(kept=1.0, illegal=0.0) if flattered else seen

    monkeypatch.setattr(Search, "find", too_severe)
    found = abm.advise("araguari", **QUICK).to_dict()
    assert found["kept"] >= 0.8
    assert not found["changes_nothing"]


@pytest.mark.usefixtures("few_futures")
def test_each_row_of_the_results_can_be_run_again(tmp_path):
    abm.advise(FITTED, years=3, instruments="licences", out=tmp_path)
    for row in pd.read_csv(tmp_path / "results.csv", encoding="utf-8-sig").head(3).itertuples():
        again = abm.run(abm.Scenario.load(FITTED, "current"), 3, row.seed, draw=row.draw)
        assert again.scores["net_rent"] == pytest.approx(row.net_rent)


def test_a_price_turns_the_advice_where_the_two_rules_break_even():
    # 100 checks a year, against a rival that is 200 behind at 37 a check, and so 1,300 ahead at 52.
    assert _crossing("landing_checks.cost_money", 37, 52, 200, 1300) == 39
    assert _crossing("patrols.detection", 0.27, 0.8, 0, 500) == 0.27


@pytest.mark.usefixtures("few_futures")
def test_enforcement_alone_is_advised_where_no_new_rule_fits_the_budget(monkeypatch):
    def dearer_when_fresh(trials, rule, count=None, standing=Trials.standing):
        seen = standing(trials, rule, count)
        return seen._replace(cost=1e9) if rule.levers and trials.turns[0] % 2 else seen

    monkeypatch.setattr(Trials, "standing", dearer_when_fresh)
    today = abm.advise(FITTED, years=3, instruments="licences", risk=1).to_dict()["current"]
    budget = 0.9 * today["cost"]
    found = abm.advise(FITTED, years=3, instruments="licences", risk=1, budget=budget).to_dict()
    assert (found["in_the_way"], found["cost"] <= budget) == ([], True)
