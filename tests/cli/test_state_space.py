"""`assess state-space`: its JSON, its report, and the ways of giving it several indices."""

import numpy as np
import pandas as pd
import pytest

YEARS = np.arange(2001, 2017)


def stock():
    """Logistic, with r = 0.6 and K = 10,000 kg, so that MSY is 1,500 kg. Stepped daily."""
    biomass, rows = 9000.0, []
    for rate in np.interp(YEARS, [2001, 2006, 2010, 2012], [0.1, 0.6, 0.6, 0.1]):
        opening, catch = biomass, 0.0
        for _ in range(365):
            catch += rate * biomass / 365
            biomass += biomass * (0.6 * (1 - biomass / 1e4) - rate) / 365
        rows.append((opening, round(catch)))
    return np.array(rows).T


BIOMASS, CATCH = stock()
NOISE = np.random.default_rng(0).lognormal(0, 0.08, (2, len(YEARS)))
NETS = (BIOMASS * NOISE[0] / 100).round(1)
HOOKS = np.where(YEARS > 2004, BIOMASS * NOISE[1] / 3000, np.nan).round(2)
CATCHES = pd.DataFrame({"year": YEARS, "catch (kg)": CATCH})
BOTH = pd.DataFrame({"year": YEARS, "nets": NETS, "hooks": HOOKS})
LONG = BOTH.melt("year", var_name="survey").dropna()
WIDE = CATCHES.assign(cpue1=NETS, cpue2=HOOKS)


@pytest.fixture
def assess(cli, tmp_path):
    def run(table, *index_tables, flags=("--json",)):
        paths = [tmp_path / f"table{n}.csv" for n in range(1 + len(index_tables))]
        for path, rows in zip(paths, (table, *index_tables), strict=True):
            path.write_text(rows if isinstance(rows, str) else rows.to_csv(index=False), "utf-8")
        more = [part for path in paths[1:] for part in ("--index-table", path)]
        return cli("assess", "state-space", paths[0], *more, *flags)

    return run


def test_the_json_has_the_promised_keys_and_the_true_values(assess):
    found = assess(CATCHES.assign(index=NETS)).json()
    truths = {"r": 0.6, "k": 1e4, "msy": 1500, "b_over_bmsy": BIOMASS[-1] / 5000}
    for name, truth in (truths | {"f_over_fmsy": 1 / 3}).items():
        assert found[name]["low"] < found[name]["median"] < found[name]["high"]
        assert found[name]["low"] < truth < found[name]["high"]
    assert found["converged"] is True
    assert 0 <= found["p_overfished"] < 0.5
    assert 0 < found["mase"] < 1


LAYOUTS = {
    "one table": [WIDE],
    "with errors and bounds": [WIDE.assign(cpue1_se=0.2, cpue2_upper=2 * HOOKS)],
    "beside a row number": [WIDE.assign(index=range(len(YEARS)))],
    "named by reach": [CATCHES.assign(**{"Upper river CPUE": NETS, "Lower river CPUE": HOOKS})],
    "with a mean and a source": [WIDE.to_csv(index=False) + "Mean,1200,50,1.5\nSource: ours\n"],
    "years across": [WIDE.set_index("year").T.to_csv()],
    "a second table": [CATCHES, BOTH.assign(month=6, hauls=40 + YEARS % 7)],
    "a table for each": [CATCHES.assign(index=NETS), BOTH[["year", "hooks"]].dropna()],
    "two of one heading": [
        CATCHES,
        *(BOTH[["year"]].assign(index=values) for values in (NETS, HOOKS)),
    ],
    "long": [CATCHES, LONG.assign(cv=0.2).sample(frac=1, random_state=0)],
    "in Portuguese": [
        CATCHES,
        BOTH.rename(columns={"year": "Ano"}).to_csv(
            index=False, sep=";", decimal=",", na_rep="-99"
        ),
    ],
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.usefixtures("no_hindcasts")
def test_every_layout_gives_the_same_two_indices(assess, layout):
    found = assess(*LAYOUTS[layout]).json()
    seen = [np.array(index["observed"], float) for index in found["indices"].values()]
    np.testing.assert_allclose(sorted(seen, key=np.nanmax), [HOOKS, NETS])
    assert [year["catch"] for year in found["annual"]] == CATCH.tolist()
    assert found["msy"]["median"] == pytest.approx(1500, rel=0.1)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ([CATCHES], "effort or an index"),
        ([CATCHES, CATCHES], "has no index"),
        ([CATCHES, BOTH.drop(columns="year")], "column of years"),
        ([CATCHES, LONG.drop(columns="survey")], "a year repeats"),
        ([CATCHES, BOTH.assign(year=YEARS - 50)], "that have a catch"),
        ([CATCHES, BOTH.set_axis(["year", "cpue", "cpue"], axis=1)], "Rename one"),
        ([CATCHES.merge(LONG).rename(columns={"value": "index"})], "--only survey="),
    ],
)
def test_what_cannot_be_fitted_is_refused_in_one_line(assess, tables, message):
    refused = assess(*tables)
    assert (refused.code, refused.stdout) == (2, "")
    assert message in refused.stderr
    assert len(refused.stderr.splitlines()) == 1


def test_a_gauge_and_a_prior_reach_the_fit_and_its_report(assess, tmp_path):
    days = pd.date_range("1999-01-01", "2016-12-31")
    levels = 20 + days.year % 3 - 5 * np.cos(2 * np.pi * days.day_of_year / 365)
    pd.DataFrame({"date": days, "level (m)": levels}).to_csv(tmp_path / "gauge.csv", index=False)
    flags = ["--river", tmp_path / "gauge.csv", "--prior", "r=0.5:0.7", "--out", tmp_path / "out"]
    shown = assess(WIDE, flags=flags)
    assert shown.code == 0
    assert "index = 'cpue1, cpue2'" in " ".join(shown.stdout.split())
    estimates = pd.read_csv(tmp_path / "out" / "estimates.csv", index_col="quantity")
    assert estimates.loc["flood_effect", "low"] < 0 < estimates.loc["flood_effect", "high"]
    assert estimates.loc["r", "low"] > 0.45
    assert (tmp_path / "out" / "report.html").exists()
