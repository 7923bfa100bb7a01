import numpy as np
import pytest

from abm.batch.deciding.sensitivity import analyse, sample

GORDON = """
fishery = "gordon"
years = 3
replicates = 1
samples = 128
[set]
"fishers.count" = 60
[ranges]
"economy.price" = [9.0, 15.0]
"economy.cost_per_day" = [18.0, 24.0]
"patrols.fine" = [0.0, 1.0]
[sensitivity]
scores = ["mean_biomass", "seized"]
"""


def test_sobol_indices_of_the_ishigami_function():
    problem = {"num_vars": 3, "names": ["x", "y", "z"], "bounds": [[0, 1]] * 3}
    cube = sample("sobol", problem, 4096, 1)
    x, y, z = (2 * np.pi * cube - np.pi).T
    values = np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x)
    exact = [0.3139, 0.4424, 0.0, 0.5576, 0.4424, 0.2437]  # first order, then total
    for (*_, value, low, high), known in zip(
        analyse("sobol", problem, cube, values, 1), exact, strict=True
    ):
        assert value == pytest.approx(known, abs=0.02)
        assert low <= known <= high


def test_indices_of_gordons_biomass_match_its_formula(cli, tmp_path):
    """B = c/(pq), with p and c uniform, has moments in closed form; a fine changes nothing."""
    (tmp_path / "e.toml").write_text(GORDON)
    found = cli("sensitivity", tmp_path / "e.toml", "--json", "--out", tmp_path / "out").json()
    index = {(row["index"], row["parameter"]): row["value"] for row in found["indices"]}
    inverse, inverse_squared, cost, cost_squared = np.log(15 / 9) / 6, 1 / (9 * 15), 21, 21**2 + 3
    variance = inverse_squared * cost_squared - (inverse * cost) ** 2
    of_price = cost**2 * (inverse_squared - inverse**2) / variance
    assert index["first_order", "economy.price"] == pytest.approx(of_price, abs=0.05)
    assert index["total", "economy.cost_per_day"] == pytest.approx(1 - of_price, abs=0.05)
    assert index["mu_star", "economy.cost_per_day"] == pytest.approx(
        6 * inverse / 7.012e-5, rel=0.15
    )
    assert index["total", "patrols.fine"] == index["mu_star", "patrols.fine"] == 0
    assert "seized never changes" in found["warnings"][0]
    assert (tmp_path / "out" / "sensitivity-1.png").exists()


@pytest.mark.parametrize("command", ["sensitivity", "optimize"])
def test_an_experiment_with_nothing_to_vary_is_refused(cli, tmp_path, command):
    (tmp_path / "e.toml").write_text('fishery = "gordon"')
    outcome = cli(command, tmp_path / "e.toml")
    assert (outcome.code, "[ranges]" in outcome.stderr) == (2, True)
