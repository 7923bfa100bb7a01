"""The state-space fit, against an ODE solver, simulated stocks, and JABBA's and SPiCT's answers."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp
from scipy.signal import lfilter
from scipy.stats import multivariate_normal, norm, rankdata

from abm.assessment import state_space
from abm.assessment.state_space.kernel import year_ends
from abm.assessment.state_space.posterior import FOR_ESTIMATES, Posterior
from abm.assessment.state_space.priors import Prior, priors_for
from abm.assessment.state_space.record import FleetRecord, Record
from abm.assessment.state_space.sampler import mixing
from abm.errors import InputError
from abm.readers import read_logbook

K = 1e5
YEARS = np.arange(1990, 2020)
HISTORIES = {  # the first B ÷ K, and F ÷ F_MSY at even steps
    "fished down": (0.9, [0.2, 1.9]),
    "recovering": (0.8, [0.5, 2.0, 1.9, 0.6, 0.5]),
    "depleted throughout": (0.3, [1.9, 1.4, 1.9, 1.5, 1.7]),
}


def one_year(stock, r, fishing):
    """B ÷ K at the year's end, and its mean over the year."""
    solved = solve_ivp(
        lambda _, y: [y[0] * (r * (1 - y[0]) - fishing), y[0]], (0, 1), [stock, 0],
        rtol=1e-10, atol=1e-13,
    )  # fmt: skip
    return solved.y[:, -1]


def simulate(history, seed, r=0.5, noise=0.1, shocks=0.05, boost=None):
    """A table, with the true stock as each year opens and on average. `boost` adds to ln r."""
    rng, (stock, pressure), rows = np.random.default_rng(seed), HISTORIES[history], []
    rates = r / 2 * np.interp(YEARS, np.linspace(YEARS[0], YEARS[-1], len(pressure)), pressure)
    for at, rate in enumerate(rates):
        closing, mean = one_year(stock, r * np.exp(0 if boost is None else boost[at]), rate)
        rows.append((YEARS[at], K * rate * mean, stock, mean))
        stock = closing * rng.lognormal(0, shocks)
    table = pd.DataFrame(rows, columns=["year", "catch", "opening", "mean"])
    return table.assign(index=7 * table["opening"] * rng.lognormal(0, noise, len(YEARS)))


def holds(estimate, truth):
    return estimate.low <= truth <= estimate.high


STOCK = simulate("recovering", 0)
MSY = 0.5 * K / 4


@pytest.fixture(scope="module")
def fit():
    return state_space(STOCK)


@pytest.mark.parametrize("stock", [0.02, 0.5, 1.3])
@pytest.mark.parametrize(("r", "fishing"), [(0.1, 0), (0.5, 0.2), (0.5, 0.5), (1.5, 2.5)])
def test_a_years_ends_are_those_of_the_differential_equation(stock, r, fishing):
    closing, mean = one_year(stock, r, fishing)
    x, catch, step = np.log(mean), fishing * mean, 1e-4
    found = year_ends(x, catch, r)
    assert np.exp(found[:2]) == pytest.approx([stock, closing], rel=1e-5)
    rise = np.subtract(year_ends(x + step, catch, r), year_ends(x - step, catch, r))
    assert found[2:] == pytest.approx(rise[:2] / (2 * step), abs=1e-4)


@pytest.mark.parametrize("history", HISTORIES)
def test_simulated_stocks_are_recovered(history, no_hindcasts):
    held, errors = [], []
    # An index that is flat cannot show that the stock began low; the user must say so.
    priors = {"first_depletion": (0.15, 0.6)} if history == "depleted throughout" else None
    for seed, r in enumerate([0.3, 0.45, 0.6, 0.9]):
        table = simulate(history, seed, r)
        result = state_space(table, priors=priors)
        assert result.converged
        last = table.iloc[-1]
        truths = {
            "msy": r * K / 4,
            "b_over_bmsy": 2 * last["opening"],
            "f_over_fmsy": last["catch"] / (K * last["mean"]) / (r / 2),
        }
        held += [holds(result.estimates[name], truth) for name, truth in truths.items()]
        errors.append(result.estimates["msy"].median / truths["msy"])
        if abs(truths["b_over_bmsy"] - 1) > 0.25:
            assert (result.p_overfished > 0.5) == (truths["b_over_bmsy"] < 1)
    assert sum(held) >= 10  # of twelve 95% ranges
    assert np.median(errors) == pytest.approx(1, abs=0.25)


def test_a_stock_that_was_always_low_is_not_called_healthy_by_default():
    result = state_space(simulate("depleted throughout", 3, r=0.9))
    assert result.p_overfished > 0.2 or any("first_depletion" in w for w in result.warnings)


@pytest.mark.parametrize(
    ("name", "msy", "status"),
    [  # JABBA's, whose index and status are of the year's start too
        ("albacore", 20.6, 0.64),
        ("yellowfin", 154_900, 1.10),
        ("channel_plaice", 2126e3, 1.30),
        ("irish_sea_cod", 6787e3, 0.34),
    ],
)
def test_it_agrees_with_a_peer_on_public_series(shared_data, name, msy, status, no_hindcasts):
    unit = "kg" if name in ("albacore", "yellowfin") else None  # these stay in their own units
    found = state_space(read_logbook(shared_data / f"{name}.csv", catch_unit=unit).table).estimates
    assert found["msy"].median == pytest.approx(msy, rel=0.1)
    assert found["b_over_bmsy"].median == pytest.approx(status, abs=0.25)


@pytest.mark.parametrize("memory", [0, 0.5, 0.9])
def test_effective_draws_are_those_of_an_autoregression(memory):
    chains = lfilter([1], [1, -memory], np.random.default_rng(0).normal(size=(4, 20_000)))
    r_hat, effective, tail = mixing(chains)
    assert r_hat < 1.01
    assert effective == pytest.approx(chains.size * (1 - memory) / (1 + memory), rel=0.15)
    # Being under the 5% quantile is correlated as a bivariate normal's corner gives it.
    corner = [norm.ppf(0.05)] * 2
    both = [
        multivariate_normal.cdf(corner, cov=[[1, c], [c, 1]]) for c in memory ** np.arange(1, 80)
    ]
    time = 1 + 2 * sum((each - 0.05**2) / (0.05 * 0.95) for each in both)
    assert tail == pytest.approx(chains.size / time, rel=0.15)


def test_r_hat_is_the_papers_formula():
    chains = np.random.default_rng(0).standard_cauchy((4, 100)).round(1) + np.c_[[0, 0, 0, 2]]
    halves, found = np.vstack(np.hsplit(chains, 2)), []
    for values in (halves, np.abs(halves - np.median(halves))):
        z = norm.ppf((rankdata(values).reshape(8, 50) - 3 / 8) / (400 + 1 / 4))
        within, between = z.var(axis=1, ddof=1).mean(), 50 * z.mean(axis=1).var(ddof=1)
        found.append(np.sqrt((49 / 50 * within + between / 50) / within))
    assert mixing(chains).r_hat == pytest.approx(max(found))


def test_yellowfin_converges_in_its_tails_and_its_biomass_is_doubted(shared_data):
    result = state_space(read_logbook(shared_data / "yellowfin.csv", catch_unit="kg").table)
    for draws in result.draws.values():
        r_hat, bulk, tail = mixing(draws.reshape(4, -1))
        assert (r_hat <= 1.01, min(bulk, tail) >= 400) == (True, True)
    whole = {year.year: year.biomass.median for year in result.annual}
    errors = [peel.biomass[-2] / whole[peel.year - 1] - 1 for peel in result.retrospective]
    assert result.mohns_rho_biomass == pytest.approx(np.mean(errors))
    assert abs(result.mohns_rho) < 0.1 < 0.3 < result.mohns_rho_biomass
    assert any("last biomass" in warning for warning in result.warnings)


def test_plaice_is_as_spict_has_it_once_its_catch_follows_the_stock(shared_data):
    """SPiCT: 1.22 as the next year opens. With the catch as given, ours is near 2."""
    record = Record.of(read_logbook(shared_data / "channel_plaice.csv").table, None, None, "mean")
    priors = priors_for(record.catch.max(), {}) | {"peak_fishing": Prior(1.0, np.inf)}
    fit = Posterior.of(replace(record, fleet=FleetRecord(0.0, "whole")), priors, 1, FOR_ESTIMATES)
    assert np.median(fit.next_over_bmsy) == pytest.approx(1.22, abs=0.1)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda chains: chains + np.array([[0], [0], [0], [1]]),
        lambda chains: chains * [[1], [1], [1], [4]],
        lambda chains: chains + np.linspace(0, 2, 1000),
        lambda chains: chains * [[1], [1], [1], [0]],
    ],
    ids=["one apart", "one wider", "all drifting", "one stuck"],
)
def test_chains_that_disagree_are_found_out(spoil):
    assert mixing(spoil(np.random.default_rng(0).normal(size=(4, 1000))))[0] > 1.05


def test_the_seed_fixes_the_result_and_hardly_matters(fit):
    assert state_space(STOCK[::-1]).to_dict() == fit.to_dict()
    other = state_space(STOCK, seed=2).estimates["msy"].median
    assert other != fit.estimates["msy"].median
    assert other == pytest.approx(fit.estimates["msy"].median, rel=0.02)


def test_units_do_not_matter(fit):
    scaled = state_space(STOCK.assign(catch=STOCK["catch"] * 1e3, index=STOCK["index"] / 1e6))
    for name, factor in (("msy", 1e3), ("b_over_bmsy", 1)):
        expected = factor * fit.estimates[name].median
        assert scaled.estimates[name].median == pytest.approx(expected, rel=0.03)


def test_gaps_are_bridged_and_named():
    table = STOCK.assign(index=STOCK["index"].mask(YEARS % 3 == 0)).drop(index=12)
    table.loc[5, "index"] = 0
    result = state_space(table)
    assert [year.year for year in result.annual] == YEARS.tolist()
    assert result.annual[12].catch == pytest.approx(STOCK["catch"][[11, 13]].mean())
    assert holds(result.estimates["msy"], MSY)
    assert all(year in " ".join(result.warnings) for year in ("1995", "2002"))


def test_catch_per_effort_measures_the_years_mean():
    exact = simulate("recovering", 0, shocks=0)
    result = state_space(exact[["year", "catch"]].assign(effort=exact["catch"] / exact["mean"]))
    stock = [year.b_over_bmsy.median for year in result.annual]
    assert np.std(np.log(stock / exact["opening"])) < 0.02
    assert result.estimates["msy"].median == pytest.approx(MSY, rel=0.05)


def test_each_index_has_its_own_scale_and_scatter():
    rng = np.random.default_rng(1)
    more = STOCK[["year"]].assign(
        fine=(900 * STOCK["opening"] * rng.lognormal(0, 0.05, 30))[:20],
        rough=(0.01 * STOCK["opening"] * rng.lognormal(0, 0.4, 30))[8:],
    )
    result = state_space(STOCK[["year", "catch"]], indices=more)
    assert holds(result.indices["fine"].observation_sd, 0.05)
    assert holds(result.indices["rough"].observation_sd, 0.4)
    assert holds(result.estimates["msy"], MSY)


@pytest.mark.parametrize("effect", [0, 2])
def test_the_effect_of_earlier_floods_is_recovered(effect, no_hindcasts):
    heights = pd.Series(np.random.default_rng(3).normal(0, 0.2, 32), range(1988, 2020))
    heights -= heights.mean()
    days = pd.date_range("1988-01-01", "2019-12-31")
    # Peak and low both fall within the year, so that its offset leaves their range at 10 m.
    usual = 20 + 5 * np.sin(2 * np.pi * (days.day_of_year.to_numpy() - 1) / 365)
    levels = pd.Series(usual + 10 * heights[days.year].to_numpy(), days)
    earlier = heights.rolling(2).mean().shift()[YEARS].to_numpy()
    tables = [simulate("recovering", seed, 0.8, 0.03, 0.02, effect * earlier) for seed in range(5)]
    found = [state_space(table, levels=levels).estimates["flood_effect"] for table in tables]
    assert sum(holds(each, effect) for each in found) >= 4
    assert np.mean([each.median for each in found]) == pytest.approx(effect, abs=0.2)


def test_a_narrow_prior_is_obeyed():
    result = state_space(STOCK, priors={"r": (0.39, 0.41)})
    assert result.estimates["r"].median == pytest.approx(0.4, abs=0.01)
    assert "r" in result.mostly_prior


def test_a_record_with_no_contrast_is_said_to_tell_little():
    result = state_space(pd.DataFrame({"year": YEARS[:6], "catch": 100, "index": [5, 5.2] * 3}))
    assert "msy" in result.mostly_prior


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (STOCK[["year", "catch"]], {}, "effort or an index"),
        (STOCK.assign(catch=0), {}, "no catch"),
        (STOCK.assign(year=2000), {}, "year of its own"),
        (STOCK, {"priors": {"r": (0.9, 0.2)}}, "low end first"),
        (STOCK, {"priors": {"q": (1, 2)}}, "no prior for 'q'"),
        (STOCK, {"index_timing": "end"}, "start or mean"),
    ],
)
def test_what_cannot_be_fitted_is_refused_with_its_cause(table, options, message):
    with pytest.raises(InputError, match=message):
        state_space(table, **options)


def test_a_stock_that_starts_far_above_k_is_doubted(no_hindcasts):
    """The synthetic lake was unfished at first, and ends at 0.75 B_MSY."""
    table = read_logbook(Path(__file__).parents[2] / "params/data/trips_synthetic.csv").table
    free, held = (state_space(table, priors=p) for p in (None, {"first_depletion": (0.9, 1.1)}))
    assert any("may be too hopeful" in warning for warning in free.warnings)
    assert not any("may be too hopeful" in warning for warning in held.warnings)
    assert held.estimates["b_over_bmsy"].median < free.estimates["b_over_bmsy"].median
