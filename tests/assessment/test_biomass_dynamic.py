import math

import numpy as np
import pandas as pd
import pytest

from abm.assessment import dynamic
from abm.errors import InputError
from abm.readers import read_logbook

R, K, Q = 0.5, 1000.0, 0.002
# Fished down, then left to recover: the contrast that separates r from K.
HARVEST_RATES = np.concatenate([np.linspace(0.05, 0.5, 14), np.full(11, 0.1)])


def synthetic(model="schaefer", scatter=0.0, seed=1, start=0.9):
    biomass = [start * K]
    for rate in HARVEST_RATES[:-1]:
        stock = biomass[-1]
        room = math.log(K / stock) if model == "fox" else 1 - stock / K
        biomass.append(stock + R * stock * room - rate * stock)
    errors = np.random.default_rng(seed).lognormal(0, scatter, len(biomass))
    return pd.DataFrame(
        {
            "year": 1990 + np.arange(len(biomass)),
            "catch": HARVEST_RATES * biomass,
            "index": Q * errors * biomass,
        }
    )


@pytest.mark.parametrize(
    ("model", "msy", "fmsy"), [("schaefer", R * K / 4, R / 2), ("fox", R * K / math.e, R)]
)
def test_a_known_stock_is_recovered_through_gaps_in_the_index(model, msy, fmsy):
    table = synthetic(model)
    table.loc[[0, 5, 6, 17], "index"] = np.nan
    fit = getattr(dynamic(table), model)
    assert fit.identified
    assert (fit.r, fit.k, fit.q, fit.msy) == pytest.approx((R, K, Q, msy), rel=1e-4)
    assert (fit.first_depletion, fit.effort_msy) == pytest.approx((0.9, fmsy / Q), rel=1e-4)
    assert [year.f_over_fmsy for year in fit.annual] == pytest.approx(
        HARVEST_RATES / fmsy, rel=1e-4
    )
    assert fit.f_over_fmsy == pytest.approx(fit.annual[-1].f_over_fmsy)


def test_effort_at_msy_is_in_the_tables_effort_beside_a_survey_index():
    table = synthetic().assign(effort=HARVEST_RATES * 4000)
    assert dynamic(table).schaefer.effort_msy == pytest.approx(R / 2 * 4000, rel=1e-4)


def test_kg_and_tonnes_give_the_same_fit_scaled():
    table = synthetic(scatter=0.1)
    small = dynamic(table).schaefer
    large = dynamic(table.assign(catch=table["catch"] * 1e6, index=table["index"] / 1e3)).schaefer
    assert (large.r, large.k / 1e6, large.q * 1e9) == pytest.approx(
        (small.r, small.k, small.q), rel=1e-5
    )
    assert large.intervals["msy"].low / 1e6 == pytest.approx(small.intervals["msy"].low, rel=1e-3)


def test_the_interval_of_r_ends_where_an_independent_profile_says():
    from scipy.optimize import minimize_scalar
    from scipy.stats import f

    table = synthetic(scatter=0.1, start=1)
    fit = dynamic(table, first_depletion=1).schaefer

    def squares(k, r):
        biomass = [k]
        for catch in table["catch"][:-1]:
            biomass.append(max(1e-9, biomass[-1] * (1 + r - r * biomass[-1] / k) - catch))
        return np.log(table["index"].to_numpy() / biomass).var()

    def profile(r):
        k = min(np.linspace(500, 2000, 150), key=lambda k: squares(k, r))
        return minimize_scalar(squares, bounds=(k - 10, k + 10), args=(r,)).fun

    spare = len(table) - 3
    for end in (fit.intervals["r"].low, fit.intervals["r"].high):
        statistic = spare * (profile(end) / profile(fit.r) - 1)
        assert statistic == pytest.approx(f.ppf(0.95, 1, spare), rel=0.01)


def test_the_araguari_logbook_gives_no_estimate(araguari_csv):
    result = dynamic(read_logbook(araguari_csv).table)
    for fit in (result.schaefer, result.fox):
        assert (fit.identified, fit.r, fit.k, fit.q, fit.msy) == (False, None, None, None, None)
    assert "interpolated: 2004" in result.warnings[0]


def test_a_one_way_trip_is_not_identified():
    result = dynamic(synthetic(scatter=0.15).head(10))
    assert not result.schaefer.identified
    assert any("Schaefer" in text and "not identified" in text for text in result.warnings)


@pytest.mark.parametrize(
    "table",
    [
        synthetic().head(5),
        synthetic().assign(catch=0),
        synthetic().assign(index=1),
        synthetic()[::3],
    ],
    ids=["short", "no catch", "flat index", "mostly gaps"],
)
def test_data_with_nothing_to_fit_give_a_reason(table):
    result = dynamic(table)
    assert (result.schaefer.msy, result.fox.msy) == (None, None)
    assert result.warnings


def test_an_impossible_first_depletion_is_refused():
    with pytest.raises(InputError, match="share of K"):
        dynamic(synthetic(), first_depletion=0)


def history(seed, scatter):
    """A one-way trip, a stock that stays low, or one that recovers; with K = 1."""
    rng = np.random.default_rng(seed)
    r, time = 0.1 + 0.1 * (seed % 12), np.linspace(0, 1, rng.integers(20, 40))
    first, pressure = [
        (0.9, 0.2 + 1.7 * time),
        (0.2, 1.6 + 0.3 * np.sin(9 * time)),
        (0.2, np.where(time < 0.4, 1.6, 0.6)),
    ][seed // 12]
    rates, stock = pressure * r / 2 * rng.lognormal(0, 0.05, len(time)), [first]
    for rate in rates[:-1]:
        stock.append(stock[-1] * (1 + r * (1 - stock[-1]) - rate))
    errors = rng.normal(0, scatter, len(time))
    columns = {"year": range(len(time)), "catch": rates * stock, "index": np.exp(errors) * stock}
    return pd.DataFrame(columns), r, errors.std()


@pytest.mark.parametrize("seed", range(0, 36, 2))
def test_a_stock_with_no_noise_is_recovered_whatever_its_history(seed):
    table, r, _ = history(seed + seed // 12 % 2, 0)
    fit = dynamic(table).schaefer
    assert fit.identified
    assert (fit.r, fit.k) == pytest.approx((r, 1), rel=1e-4)


def test_a_noisy_fit_is_no_worse_than_the_truth_and_its_intervals_hold_it():
    holds = []
    for seed in range(36):
        table, r, scatter = history(seed, 0.1)
        if (fit := dynamic(table).schaefer).msy:
            assert fit.sigma <= scatter
            span = fit.intervals["msy"]
            holds.append((span.low or 0) <= r / 4 <= (span.high or math.inf))
    assert len(holds) >= 30
    assert len(holds) - sum(holds) <= 4  # 95% intervals miss more in 3 of 100 such trials


def test_a_fit_that_misses_for_years_on_end_is_not_trusted():
    table = synthetic()
    result = dynamic(table.assign(index=table["index"] * np.exp(0.3 * np.sin(table.index / 1.6))))
    assert result.schaefer.rejected
    assert not result.schaefer.identified
    assert "the estimate itself cannot be trusted" in result.warnings[0]


def test_channel_plaice_is_not_identified(shared_data):
    assert dynamic(read_logbook(shared_data / "channel_plaice.csv").table).schaefer.rejected


def test_a_high_first_index_names_the_flag_that_settles_it():
    table = synthetic(start=1)
    table.loc[0, "index"] *= 3
    assert "--first-depletion" in dynamic(table).warnings[0]
    assert dynamic(table, first_depletion=1).schaefer.msy == pytest.approx(R * K / 4, rel=0.1)
