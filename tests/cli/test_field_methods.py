"""`assess depletion`, `assess interviews` and `river`, as a user runs them."""

import numpy as np
import pandas as pd


def test_depletion_of_two_species_with_hostile_names(cli, tmp_path):
    rows = [f"=1+1,{80 / 2**day},1\n<b>pacu</b>,{10 + day},1" for day in range(4)]
    path = tmp_path / "lake.csv"
    path.write_text("\n".join(["species,catch,effort", *rows]))
    species = cli("assess", "depletion", path, "--json", "--out", tmp_path / "out").json()[
        "species"
    ]
    assert round(species["=1+1"]["leslie"]["population"]) == 160
    assert species["<b>pacu</b>"]["mao"]["population"] is None
    assert "<b>pacu" not in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "\n=1+1" not in (tmp_path / "out" / "estimates.csv").read_text(encoding="utf-8")
    assert "about 160 at the start" in cli("assess", "depletion", path).stdout


def test_the_example_gives_the_stock_it_was_made_from(cli, tmp_path):
    path = tmp_path / "example.csv"
    assert cli("assess", "interviews", "--example", path).code == 0
    result = cli("assess", "interviews", path, "--json", "--out", tmp_path / "out").json()
    for key, truth in (("depletion", 0.35), ("msy", 60_000), ("fmsy", 0.3)):
        assert result[key]["low"] < truth < result[key]["high"]
    assert (result["fishers_used"], result["fishers_set_aside"]) == (46, 2)
    assert (tmp_path / "out" / "status.png").exists()


def test_the_form_can_be_filled_in_and_is_never_overwritten(cli, tmp_path):
    path = tmp_path / "form.csv"
    assert "recovery_years" in cli("assess", "interviews", "--form", path).stdout
    assert "no answers" in cli("assess", "interviews", path).stderr
    with path.open("a") as form:
        form.write("Ana,8,9,20,25,4,1000\nRui,9,9,25,30,3\nEva,7,8,20,30,5\n")
    assert cli("assess", "interviews", "--form", path).code == 2
    assert cli("assess", "interviews", path, "--json").json()["total_effort"] == 1000
    assert cli("assess", "interviews", path, "--effort", 5, "--json").json()["total_effort"] == 5
    assert cli("assess", "interviews", path, "--effort", "nan").code == 2
    assert cli("assess", "interviews").code == 2


def test_river_reports_zeros_as_a_gap(cli, tmp_path):
    days = pd.date_range("2019-01-01", "2021-12-31", name="date")
    levels = pd.Series(2000 - 500 * np.cos(2 * np.pi * days.day_of_year / 365), days).round()
    levels["2020-09-01":"2020-09-10"] = 0
    path = tmp_path / "gauge.csv"
    levels.rename("level (cm)").to_csv(path)
    result = cli("river", path, "--json", "--out", tmp_path / "out").json()
    assert [result[key] for key in ("min", "max", "first")] == [15, 25, "2019-01-01"]
    assert result["gaps"] == [{"first": "2020-09-01", "last": "2020-09-10", "days": 10}]
    assert "10 readings" in result["warnings"][0]
    assert (tmp_path / "out" / "pulse.png").exists()
    assert "peaks at 25.00 m" in cli("river", path).stdout
