import numpy as np
import pandas as pd
import pytest

CURIMATA = ("--linf", 35.7, "--k", 0.65, "--m", 0.65, "--winf", 1102)


def test_lengths_writes_its_report(cli, tmp_path):
    rng = np.random.default_rng(0)
    month = rng.integers(12, size=4000)
    age = 0.5 + month / 12 + rng.geometric(0.7, len(month)) - 1
    length = (rng.normal(36, 1.5, len(age)) * (1 - np.exp(-0.65 * age))).round(1)
    dates = np.datetime64("2012-01-15") + np.rint(30.44 * month).astype(int)
    fish = pd.DataFrame({"date": dates, "length (cm)": length, "weight (g)": 0.02 * length**3})
    fish.to_csv(tmp_path / "fish.csv", index=False)
    command = ("assess", "lengths", tmp_path / "fish.csv", "--no-seasonal", "--bootstrap", 0)
    result = cli(*command, "--json", "--out", tmp_path / "out").json()
    assert result["growth"]["linf"] == pytest.approx(36, rel=0.1)
    assert result["length_weight"]["b"] == pytest.approx(3)
    assert {"z", "m", "f", "exploitation"} <= result["mortality"].keys()
    figures = {path.stem for path in (tmp_path / "out").glob("*.png")}
    assert figures == {"growth", "catch_curve", "length_weight"}
    assert cli(*command, "--out", tmp_path / "out").code == 2


def test_lengths_with_nothing_to_estimate_says_why(cli, tmp_path):
    (tmp_path / "fish.csv").write_text("length,count\n20,5\n21,9\n")
    arguments = ("--linf", 15, "--k", 0.5, "--out", tmp_path / "out")
    code, stdout, stderr = cli("assess", "lengths", tmp_path / "fish.csv", *arguments)
    assert code == 0
    assert "no estimate" in stdout
    assert "longer than L∞" in stderr


def test_ypr_names_growth_overfishing(cli):
    stdout = cli("assess", "ypr", *CURIMATA, "--tc", 1.07, "--f", 1.79).stdout
    assert all(text in stdout for text in ("1.291", "193.6", "growth overfishing"))


def test_ypr_with_no_maximum_gives_null_and_its_figures(cli, tmp_path):
    result = cli("assess", "ypr", *CURIMATA, "--tc", 3, "--json", "--out", tmp_path).json()
    assert (result["f_max"], result["yield_max"]) == (None, None)
    assert "no maximum" in result["warnings"][0]
    assert {path.stem for path in tmp_path.glob("*.png")} == {"yield", "isopleths"}
