import pytest

MEY = """
fishery = "gordon"
policies = ["effort-cap"]
years = 40
replicates = 1
[set]
"compliance.full" = true
[ranges]
"effort_cap.days" = [1000.0, 6000.0]
[optimize]
objectives = ["final_profit"]
population = 10
generations = 8
"""
CLOSURE = """
fishery = "araguari"
policies = ["defeso"]
years = 8
replicates = 2
[ranges]
"closed_season.start" = ["1 Aug", "1 Jan"]
"patrols.count" = [0, 8]
"subsidy.amount" = [0.0, 0.2]
[optimize]
population = 8
generations = 3
choose = 2
at_most = { patrol_cost = 6000 }
"""


def test_the_most_profitable_cap_is_gordons_effort_at_mey(cli, tmp_path):
    (tmp_path / "e.toml").write_text(MEY)
    best = cli("optimize", tmp_path / "e.toml", "--json", "--out", tmp_path / "out").json()[
        "chosen"
    ][0]
    assert best["settings"]["effort_cap.days"] == pytest.approx(7 * 459.07, rel=0.05)
    rent = 12 * 9526.97 - 140 * 459.07  # Prestes et al.
    assert best["scores"]["as stated"]["final_profit"]["mean"] == pytest.approx(rent, rel=0.02)


def test_a_search_keeps_its_budget_and_writes_policies_that_compare_takes(cli, tmp_path):
    (tmp_path / "e.toml").write_text(CLOSURE)
    found = cli("optimize", tmp_path / "e.toml", "--json", "--out", tmp_path / "out").json()
    assert all(point["scores"]["patrol_cost"] <= 6000 for point in found["front"])
    for case in ("spawning off", "spawning on"):
        front = [point["scores"] for point in found["front"] if point["case"] == case]
        points = {(s["biomass_ratio"], s["income"], -s["public_cost"]) for s in front}
        assert len(points) > 1
        assert not any(
            a != b and min(map(float.__sub__, a, b)) >= 0 for a in points for b in points
        )
    choice = found["chosen"][0]
    assert set(choice["scores"]) == {"spawning off", "spawning on"}
    fresh = choice["scores"]["spawning off"]["income"]["mean"]
    assert fresh != choice["search_scores"]["income"]

    policy = tmp_path / "out" / "policies" / "choice-1.toml"
    again = cli(
        "compare", "araguari", "--policies", policy, "--years", 8, "--replicates", 2, "--json"
    )
    income = again.json()["policies"]["choice-1"]["income"]["mean"]
    assert income == pytest.approx(choice["search_scores"]["income"], rel=1e-9)


def test_limits_that_nothing_keeps_are_reported(cli, tmp_path):
    (tmp_path / "e.toml").write_text(CLOSURE + "at_least = { biomass_ratio = 3 }")
    found = cli("optimize", tmp_path / "e.toml", "--json", "--out", tmp_path / "out").json()
    assert (found["chosen"], "No policy" in found["warnings"][0]) == ([], True)
