"""The catch-rate index, against a Poisson GLM with a dummy for every level."""

import numpy as np
import pandas as pd
import pytest

from abm.calibration.fitted.catch_rate import standardise
from abm.readers.logbook.read import read_in_detail


def glm_years(rows, factors=("year", "month", "fisher")):
    """By iteratively reweighted least squares; each year's ln level against the first's, and its
    standard error."""
    dummies = pd.get_dummies(rows[list(factors)].astype(str), drop_first=True).assign(one=1)
    design, catch, effort = dummies.to_numpy(float), rows["catch"].values, rows["effort"].values
    mean = effort * catch.sum() / effort.sum()
    for _ in range(25):
        working, weighed = np.log(mean / effort) + catch / mean - 1, design.T * mean
        levels = np.linalg.lstsq(weighed @ design, weighed @ working, rcond=None)[0]
        mean = effort * np.exp(design @ levels)
    scatter = np.sum((catch - mean) ** 2 / mean) / (len(catch) - len(levels))
    years = slice(rows["year"].nunique() - 1)
    return levels[years], np.sqrt(scatter * np.diag(np.linalg.pinv(weighed @ design)))[years]


def assert_agrees(found, glm):
    """Within one standard error of the GLM, in every year."""
    np.testing.assert_array_less(np.abs(np.log(found[1:]) - glm[0]), glm[1])


def ours(rows, **options):
    years = standardise(rows, **options).years.to_numpy()
    return years / years[0]


def turning_over(seed, blank=0.0, stay=4):
    """The stock falls to 0.46, while each boat that comes is better than the last."""
    rng = np.random.default_rng(seed)
    year, days = rng.integers(12, size=4000), rng.integers(1, 6, size=4000)
    boat, month = 3 * year + rng.integers(3 * stay, size=4000), rng.integers(12, size=4000)
    skill = np.exp(np.arange(60) / 50 + rng.normal(0, 0.2, 60))[boat]
    luck = rng.gamma(3, 1 / 3, 4000) * (rng.random(4000) > blank)
    catch = 20 * 0.46 ** (year / 11) * (1 + 0.3 * np.cos(month / 2)) * skill * luck * days
    columns = {"year": 2000 + year, "month": month + 1, "fisher": boat, "effort": days}
    return pd.DataFrame(columns | {"catch": catch})


def test_blank_trips_count():
    catch = np.r_[[50] * 20, [0] * 80, [50] * 10, [0] * 90]
    rows = pd.DataFrame({"year": np.repeat([2000, 2001], 100), "catch": catch, "effort": 1.0})
    assert standardise(rows).years.tolist() == pytest.approx([10, 5], rel=1e-4)


@pytest.mark.parametrize("patchy", [False, True])
@pytest.mark.parametrize(("seed", "blank", "stay"), [(1, 0, 4), (2, 0, 2), (3, 0.8, 6)])
def test_better_boats_do_not_hide_a_decline(seed, blank, stay, patchy):
    rows = turning_over(seed, blank, stay)
    assert_agrees(ours(rows, patchy=patchy), glm_years(rows))


def test_a_slip_of_the_pen_does_not_make_a_year():
    rows = turning_over(4)
    slipped = rows.assign(catch=rows["catch"].where(rows.index != 7, 1000 * rows["catch"]))
    np.testing.assert_allclose(ours(slipped), ours(rows), rtol=0.06)


def test_boats_that_are_all_new_each_year_leave_the_plain_rates():
    rows = turning_over(5).assign(fisher=lambda t: 100 * t["year"] + t.index % 10)
    assert_agrees(ours(rows), glm_years(rows, ("year", "month")))


def test_a_year_of_blanks_is_zero():
    rows = turning_over(6)
    found = standardise(rows.assign(catch=rows["catch"] * (rows["year"] != 2005))).years
    assert found[2005] == 0
    assert found[2011] / found[2000] == pytest.approx(ours(rows)[-1], rel=0.1)


def test_the_kenyan_logbook(shared_data):
    entries = read_in_detail(shared_data / "kenya_trips.csv", undated="skip")[1].entries
    rows = entries.assign(effort=1.0).dropna(subset="catch")
    assert_agrees(ours(rows), glm_years(rows))
    assert ours(rows)[-1] == pytest.approx(np.exp(glm_years(rows)[0][-1]), rel=0.15)


def test_a_slip_in_the_effort_does_not_make_a_year():
    rows = turning_over(4)
    slipped = rows.assign(effort=rows["effort"].where(rows.index != 7, 3000))
    np.testing.assert_allclose(ours(slipped), ours(rows), rtol=0.06)


def test_rare_hauls_among_token_catches_count():
    catch = np.r_[[500] * 8, [1] * 92, [500] * 4, [1] * 96]
    rows = pd.DataFrame({"year": np.repeat([2000, 2001], 100), "catch": catch, "effort": 1.0})
    assert standardise(rows).years.tolist() == pytest.approx([40.92, 20.96], rel=1e-4)


def test_a_species_good_year_with_few_trips_is_not_capped():
    year = np.repeat([2000, 2001], [10, 2000])
    rows = pd.DataFrame({"year": year, "catch": np.where(year == 2000, 50, 5), "effort": 1.0})
    assert standardise(rows, patchy=True).years.tolist() == pytest.approx([50, 5], rel=1e-4)


def test_a_shoal_that_is_met_ever_more_rarely_is_a_decline():
    year, place = np.repeat([2000, 2001, 2002], 1000), np.tile(np.arange(1000), 3)
    shoal = place < np.array([28, 12, 4])[year - 2000]
    rows = pd.DataFrame({"year": year, "catch": np.where(shoal, 600, 10), "effort": 1.0})
    means = rows.groupby("year")["catch"].mean()
    assert standardise(rows).years.tolist() == pytest.approx(means.tolist(), rel=1e-4)


def test_many_catches_in_grams_do_not_make_a_year():
    rows = turning_over(4)
    in_grams = rows.index.isin(rows.index[rows["year"] == 2003][:15])
    slipped = rows.assign(catch=rows["catch"].mask(in_grams, 1000 * rows["catch"]))
    assert ours(slipped)[3] < 2.5 * ours(rows)[3]  # uncapped, it would be 45 times
