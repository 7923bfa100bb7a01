import numpy as np
import pandas as pd
import pytest

import abm
from abm.scenario.schema import PARAMETERS, value_of

ARAGUARI = {2003: (1239, 72), 2005: (1653, 29), 2006: (4411, 277), 2007: (6099, 451),
            2008: (7140, 636), 2009: (6228, 286), 2010: (15090, 1320)}  # fmt: skip
MSY, TRIPS = 11246.16, 753.78  # Prestes et al.


@pytest.fixture
def calibrate(cli, tmp_path):
    def run(*flags, catch=1.0, effort=1.0, rows=ARAGUARI):
        lines = [f"{year},{kg * catch},{trips * effort}" for year, (kg, trips) in rows.items()]
        (tmp_path / "log.csv").write_text("\n".join(["year,catch,effort", *lines]))
        return cli("calibrate", tmp_path / "log.csv", "-o", tmp_path / "my.toml", "--price", 12,
                   "--cost", 140 * catch / effort, "--days-per-effort", 7,
                   "--fit", "equilibrium", *flags)  # fmt: skip

    return run


@pytest.mark.parametrize(
    ("catch", "effort", "flags"),
    [
        (1, 1, ()),
        (1, 1, ("--fishers", 10)),
        (1, 1, ("--fishers", 2000, "--growth-rate", 1.5)),
        (10_000, 10_000, ()),
        (10_000, 1, ("--growth-rate", 0.2)),
        (1, 0.02, ()),
    ],
)
def test_the_simulated_fishery_matches_the_table_at_any_scale(
    calibrate, tmp_path, catch, effort, flags
):
    assert calibrate(*flags, catch=catch, effort=effort).code == 0
    scenario = abm.Scenario.load(tmp_path / "my.toml")
    result = abm.run(scenario)
    assert result.truth.msy == pytest.approx(MSY * catch, rel=0.10)
    assert result.truth.effort_msy == pytest.approx(7 * TRIPS * effort, rel=0.15)
    assert scenario.fishers.agents <= 300
    if scenario.fishers.count * 336 > 2 * result.truth.effort_msy:
        # Near Gordon's 918 trips, at the stated whole cost of a day.
        total = result.annual.sum()
        assert total["effort"] / 30 == pytest.approx(7 * 918 * effort, rel=0.2)
        daily = (total["revenue"] - total["profit"]) / total["reported_effort"]
        assert daily == pytest.approx(scenario.economy.cost_per_day, rel=0.1)


def test_the_shipped_araguari_is_what_calibrate_makes(calibrate, tmp_path):
    calibrate()
    made, shipped = abm.Scenario.load(tmp_path / "my.toml"), abm.Scenario.load("araguari")
    for key, declared in PARAMETERS.items():
        if declared.limits and value_of(shipped, key) is not None:
            assert value_of(made, key) == pytest.approx(value_of(shipped, key), rel=0.02)


def test_the_file_says_what_is_assumed(calibrate, tmp_path):
    def line(key):
        lines = (tmp_path / "my.toml").read_text(encoding="utf-8").splitlines()
        return next(line for line in lines if line.startswith(key))

    assert "fit is weak" in calibrate().stderr
    assert "ASSUMED" in line("growth_rate")
    assert "ASSUMED" in line("count")
    assert calibrate("--fishers", 50, "--growth-rate", 0.5, "--force").code == 0
    assert "given" in line("growth_rate = 0.5")
    assert "given" in line("count = 50")


def test_nothing_is_overwritten(calibrate, tmp_path):
    (tmp_path / "my.toml").write_text("mine")
    assert calibrate().code == 2
    assert (tmp_path / "my.toml").read_text() == "mine"
    assert calibrate("--force", "-o", tmp_path / "log.csv").code == 2


@pytest.mark.parametrize(
    ("rows", "flags", "told"),
    [
        ({1990: (100, 10), 1991: (400, 20), 1992: (900, 30)}, (), "does not fall"),
        ({1990: (100, 10), 1991: (150, 20)}, (), "log.csv"),
        (ARAGUARI, ("--price", -1), "--price"),
        (ARAGUARI, ("--growth-rate", 0), "growth_rate"),
        (ARAGUARI, ("--fit", "dynamic"), "not identified"),
    ],
)
def test_bad_input_gets_one_line(calibrate, tmp_path, rows, flags, told):
    outcome = calibrate(*flags, rows=rows)
    assert (outcome.code, outcome.stderr.count("\n")) == (2, 1)
    assert told in outcome.stderr
    assert not (tmp_path / "my.toml").exists()


def test_each_curve_gives_its_published_msy(cli, shared_data, tmp_path):
    table = shared_data / "albacore.csv"
    flags = ("--price", 1, "--cost", 20, "--days-per-effort", 5000, "--json", "--force")
    dynamic, forced = (
        cli("calibrate", table, "-o", tmp_path / "a.toml", "--fit", fit, *flags).json()
        for fit in ("dynamic", "equilibrium")
    )
    assert dynamic["fit"] == "dynamic"
    assert dynamic["truth"]["msy"] == pytest.approx(19.384, rel=0.01)
    assert forced["truth"]["msy"] == pytest.approx(30.1, rel=0.01)


@pytest.fixture
def gauge(tmp_path):
    """Six synthetic years that peak near 1 May, each 0.5 m above the last, in centimetres."""
    days = pd.date_range("2001-01-01", "2006-12-31")
    wave = np.cos(2 * np.pi * (days.day_of_year - 121) / 365)
    levels = pd.Series(800 + 300 * wave + 50 * (days.year - 2001) * (wave > 0) * wave, days)
    levels.round().to_csv(tmp_path / "gauge.csv", header=["Cota (cm)"], index_label="Data")
    return tmp_path / "gauge.csv", levels / 100


def test_the_pulse_is_fitted_to_a_gauge(calibrate, gauge, tmp_path):
    assert calibrate("--river", gauge[0]).code == 0
    result = abm.run(abm.Scenario.load(tmp_path / "my.toml"), 200)
    usual = result.monthly.groupby("month")["river_level"].mean()
    np.testing.assert_allclose(usual, gauge[1].groupby(gauge[1].index.month).mean(), atol=0.75)
    assert result.truth.msy == pytest.approx(MSY, rel=0.1)


def test_a_fishery_replays_a_gauge_without_the_file(calibrate, gauge, tmp_path):
    assert calibrate("--river", gauge[0], "--replay").code == 0
    gauge[0].unlink()
    levels = abm.run(abm.Scenario.load(tmp_path / "my.toml"), 12).monthly["river_level"]
    np.testing.assert_allclose(levels, np.tile(gauge[1].resample("MS").mean(), 2), atol=0.25)


def test_a_cost_that_would_ruin_the_logged_fishery_is_doubted(calibrate):
    assert "check --cost" not in calibrate().stderr
    assert "check --cost" in calibrate("--cost", 15, "--force").stderr
