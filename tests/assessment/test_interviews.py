"""The interview method against fishers who describe a known logistic stock."""

import numpy as np
import pandas as pd
import pytest

from abm.assessment import interviews
from abm.errors import InputError

R, K, Q = 0.6, 400_000, 1e-4


def answers(now=0.35, last=0.37, error=0.0, fishers=48, seed=1):
    rng = np.random.default_rng(seed)

    def noise():
        return rng.lognormal(-(error**2) / 2, error, fishers)

    rate = Q * K * noise()  # each fisher's own, on the unfished stock
    unfished = rate * noise()
    caught = (last - now + R * last * (1 - last)) * K
    return pd.DataFrame(
        {
            "catch_rate_now": now * rate * noise(),
            "catch_rate_last_year": last * rate * noise(),
            "unfished_low": 0.85 * unfished,
            "unfished_high": 1.15 * unfished,
            "recovery_years": np.log(0.85 / 0.15 * (1 - now) / now) / R * noise(),
            "total_effort": caught / (Q * last * K),
        }
    )


@pytest.mark.parametrize(("now", "last"), [(0.35, 0.37), (0.7, 0.68)])
def test_exact_answers_give_the_stock(now, last):
    result = interviews(answers(now, last))
    found = [getattr(result, key).median for key in ("depletion", "r", "k", "q", "msy", "fmsy")]
    assert found == pytest.approx([now, R, K, Q, R * K / 4, R / 2])
    assert result.p_overfished == result.p_overfishing == (now < 0.5)
    assert "same picture" in result.warnings[0]


def test_intervals_cover_the_truth_when_fishers_err_independently():
    results = [interviews(answers(error=0.25, seed=seed), draws=2000) for seed in range(200)]
    for key, truth in (("depletion", 0.35), ("msy", R * K / 4), ("fmsy", R / 2)):
        spreads = [getattr(result, key) for result in results]
        assert np.mean([each.low < truth < each.high for each in spreads]) > 0.9
        assert np.median([each.median for each in spreads]) == pytest.approx(truth, rel=0.05)


def test_a_stock_at_half_is_as_likely_overfished_as_not():
    tables = [answers(0.5, 0.5, error=0.15, seed=seed) for seed in range(100)]
    chances = [interviews(table, draws=1000).p_overfished for table in tables]
    assert np.mean(chances) == pytest.approx(0.5, abs=0.1)


def test_draws_follow_the_seed_and_not_the_order_of_rows():
    table = answers(error=0.2)
    assert interviews(table[::-1]).msy.low == pytest.approx(interviews(table).msy.low)
    assert interviews(table, seed=2).msy.low != interviews(table).msy.low


def test_impossible_answers_are_counted_and_change_nothing():
    good, bad = answers(error=0.1), answers(fishers=5)
    for row, (column, value) in enumerate(
        [
            ("catch_rate_last_year", np.nan),
            ("catch_rate_now", -3),
            ("unfished_low", 500),
            ("catch_rate_now", 500),
            ("recovery_years", 0),
        ]
    ):
        bad.loc[row, column] = value
    result = interviews(pd.concat([bad, good]))
    assert (result.fishers_used, result.fishers_set_aside) == (48, 5)
    assert list(result.set_aside.values()) == [["1"], ["2"], ["3"], ["4"], ["5"]]
    assert result.msy == interviews(good).msy
    with pytest.raises(InputError, match="0 of 5"):
        interviews(bad)


def test_only_msy_and_its_kin_need_the_fleets_effort():
    table = answers()
    result = interviews(table.drop(columns="total_effort"))
    assert (result.msy.median, result.fmsy.median) == (None, pytest.approx(R / 2))
    assert "--effort" in result.warnings[0]
    doubled = interviews(table, total_effort=2 * table["total_effort"][0])
    assert doubled.msy.median == pytest.approx(2 * R * K / 4)


def test_answers_that_fit_no_logistic_give_depletion_alone():
    leapt = interviews(answers().assign(catch_rate_last_year=2.0))
    no_range = interviews(answers().assign(unfished_low=40.0, unfished_high=40.0))
    for result, reason in ((leapt, "since last year"), (no_range, "two different ends")):
        assert result.msy.median is None
        assert result.depletion.median == pytest.approx(0.35)
        assert reason in result.warnings[0]
