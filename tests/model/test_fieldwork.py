import pytest


def test_a_runs_field_data_go_straight_into_the_assessments(cli, tmp_path):
    """Where the methods' assumptions hold, as on a textbook fishery, they find the truth."""
    run = cli("run", "gordon", "--policy", "effort-cap", "--set", "compliance.full=true",
              "--out", tmp_path, "--json").json()  # fmt: skip
    truth, last = run["truth"], run["annual"][-1]
    dynamic = cli("assess", "dynamic", tmp_path / "logbook.csv", "--json").json()["schaefer"]
    assert dynamic["msy"] == pytest.approx(truth["msy"], rel=0.05)
    production = cli("assess", "production", tmp_path / "logbook.csv", "--json").json()
    assert production["schaefer"]["msy"] == pytest.approx(run["assessment"]["schaefer"]["msy"])
    told = cli("assess", "interviews", tmp_path / "interviews.csv", "--json").json()
    assert told["depletion"]["median"] == pytest.approx(last["biomass"] / 60790, rel=0.05)


def test_landings_from_a_hard_fished_lake_give_its_stock(cli, tmp_path):
    settings = ("spin_up_years=0", "stock.growth_rate=0.01", "economy.cost_per_day=1")
    flags = [part for setting in settings for part in ("--set", setting)]
    assert cli("run", "gordon", "--years", 1, *flags, "--out", tmp_path).code == 0
    found = cli("assess", "depletion", tmp_path / "landings.csv", "--json").json()
    assert found["leslie"]["population"] == pytest.approx(60790, rel=0.01)
