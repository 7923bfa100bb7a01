"""Speed, beside a plain-Mesa baseline in the same run. It takes about six minutes."""

import os
import platform
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import Any
from unittest import mock

import numpy as np
import pandas as pd
from baseline import PlainFishery
from study import publish, table
from synthetic_species import logbook as species_logbook

import abm

STEPS = 48
DATA = Path(__file__).resolve().parents[1] / "params" / "data"


def araguari_with(fishers: int, **settings: float) -> abm.Scenario:
    """Araguari under the closed season, with its stock and patrols scaled to the fleet."""
    base = abm.Scenario.load("araguari", policy="closed-season")
    scale = fishers / base.fishers.count
    return base.with_settings(
        {
            "fishers.count": fishers,
            "stock.capacity": base.stock.capacity * scale,
            "stock.catchability": base.stock.catchability / scale,
            "patrols.inspections": base.patrols.inspections * scale,
            **{key.replace("__", "."): value for key, value in settings.items()},
        }
    )


def quickest(work: Callable[[], object], repeats: int) -> float:
    """Seconds. The least of several tries is the one that other programs disturbed least."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def compiled_cost(scenario: abm.Scenario, years: int, repeats: int, **classes: Any) -> float:
    """Nanoseconds for a step of a fisher in the fishery, set-up included."""
    steps = abm.run(scenario, years, **classes).annual["fishers"].sum() * STEPS
    return 1e9 * quickest(lambda: abm.run(scenario, years, **classes), repeats) / steps


def baseline_cost(fishers: int) -> float:
    model, years = PlainFishery(fishers), max(1000 // fishers, 1)

    def run() -> None:
        for _ in range(STEPS * years):
            model.step()

    return 1e9 * quickest(run, 2) / (fishers * STEPS * years)


def thousand_cost() -> float:
    return compiled_cost(araguari_with(1000, spin_up_years=0), 30, 5)


class Modest(abm.Fisher):
    def choose_days(self) -> float:
        return 0.8 * super().choose_days()


class ModestFleet(abm.Fleet):
    def choose_days(self) -> np.ndarray:
        return 0.8 * super().choose_days()


def own_cost(years: int, **classes: Any) -> float:
    return compiled_cost(araguari_with(1000, spin_up_years=0), years, 2, **classes)


def species_cost(count: int = 4) -> float:
    """The same fishery, with its stock as so many equal species."""
    whole = araguari_with(1000, spin_up_years=0)
    tables = whole.model_dump(exclude_none=True)
    stock = tables.pop("stock") | {"capacity": whole.stock.capacity / count}
    species = {f"fish {number}": stock for number in range(count)}
    return compiled_cost(abm.Scenario.model_validate(tables | {"species": species}), 30, 3)


def grounds_cost(count: int) -> float:
    return compiled_cost(araguari_with(1000, spin_up_years=0, grounds__count=count), 30, 3)


def fitted_fishery() -> abm.Scenario:
    """80 agents, from the synthetic trips taken six times over, as if by other boats."""
    trips = pd.read_csv(DATA / "trips_synthetic.csv", skiprows=1)
    trips = pd.concat(trips.assign(boat=trips["boat"] + copy) for copy in "abcdef")
    return abm.calibrate(trips, under="closed-season", fishers=80)


def compare_cost(fishery: abm.Scenario) -> float:
    """Nanoseconds on one core for each fisher-step that the comparison reports."""
    start = time.perf_counter()
    results = abm.compare(fishery, workers=1).results
    return 1e9 * (time.perf_counter() - start) / (results["fishers"].sum() * 30 * STEPS)


def first_compile() -> float:
    """Seconds that a first `run` takes beyond a later one."""
    with tempfile.TemporaryDirectory() as cache, mock.patch.dict(os.environ, NUMBA_CACHE_DIR=cache):
        return start_up("run", "araguari", tries=1) - start_up("run", "araguari", tries=1)


def in_turns(*measures: Callable[[], float], rounds: int) -> np.ndarray:
    """A row of values for each measure. They take turns, since a shared machine's speed drifts."""
    return np.array([[measure() for measure in measures] for _ in range(rounds)]).T


def times(ratios: np.ndarray, form: str = ".0f") -> str:
    return f"**{np.median(ratios):{form}}×** ({ratios.min():{form}} to {ratios.max():{form}})"


def in_new_process(work: Callable[[], tuple[float, float]]) -> tuple[float, float]:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work).result()


def million() -> tuple[float, float]:
    """Nanoseconds a fisher-step, and the process's peak memory in MB."""
    scenario = araguari_with(1_000_000, spin_up_years=0, grounds__count=100)
    cost = compiled_cost(scenario, 10, 1)
    unit = 1e6 if sys.platform == "darwin" else 1e6 / 1024
    return cost, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit


def plain_run(seed: int) -> None:
    model = PlainFishery(100, seed)
    for _ in range(30 * STEPS):
        model.step()


def baseline_rate() -> float:
    """Runs a second on two processes, once they have started."""
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(plain_run, range(2)))
        return 12 / quickest(lambda: list(pool.map(plain_run, range(12))), 1)


def batch_rate(workers: int) -> float:
    """Runs a second, scored and stored. With no spin-up, they are as long as the baseline's."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        fishery = araguari_with(100, spin_up_years=0)
        (folder / "f.toml").write_text(fishery.to_toml(), encoding="utf-8")
        runs = 1000
        lines = f'fishery = "f.toml"\npolicies = ["closed-season"]\nreplicates = {runs}'
        (folder / "e.toml").write_text(lines)

        def batch() -> None:
            abm.run_batch(folder / "e.toml", tempfile.mkdtemp(dir=folder), workers=workers)

        return runs / quickest(batch, 1)


def pairing_gain() -> dict[str, float]:
    """The variance of a difference between independent runs ÷ that between paired ones."""
    policies = ["open-access", "closed-season"]
    results = abm.compare("araguari", policies, replicates=400, robustness_check=False).results
    free, closed = (results[results["policy"] == p].set_index("replicate") for p in policies)
    return {
        name: (free[score].var() + closed[score].var()) / (closed[score] - free[score]).var()
        for name, score in (("profit", "profit"), ("stock", "mean_biomass"), ("catch", "catch"))
    }


def start_up(*arguments: str, tries: int = 3) -> float:
    command = [str(Path(sys.executable).with_name("piracema")), *arguments]
    return quickest(lambda: subprocess.run(command, capture_output=True, check=True), tries)


def fitting_times() -> dict[str, str]:
    """Whole commands, on the synthetic trips taken three times over, as if by other boats."""
    trips = pd.read_csv(DATA / "trips_synthetic.csv", skiprows=1)
    trips = pd.concat(trips.assign(boat=trips["boat"] + copy) for copy in "abc")
    years = abm.run(abm.Scenario.load("araguari"), 10).logbook.assign(year=range(1991, 2021))
    with tempfile.TemporaryDirectory() as name:
        logbook, yearly, fishery = (str(Path(name, each)) for each in ("t.csv", "y.csv", "f.toml"))
        trips.to_csv(logbook, index=False)
        years.to_csv(yearly, index=False)
        (mixed := species_logbook(54, 1)[0]).to_csv(
            species := str(Path(name, "s.csv")), index=False
        )
        commands = {
            "`assess state-space`, 30 years": ("assess", "state-space", yearly),
            f"`calibrate`, {len(trips):,} trips": (
                "calibrate", logbook, "--under", "closed-season", "-o", fishery, "--force",
            ),
            "`compare` of that fishery, 200 draws": ("compare", fishery),
            "`advise` on that fishery": ("advise", fishery),
            f"`calibrate --by-species 4`, {len(mixed):,} trips": (
                "calibrate", species, "--by-species", "4", "-o", fishery, "--force",
            ),
        }  # fmt: skip
        return {row: f"{start_up(*words, tries=2):.1f} s" for row, words in commands.items()}


def main() -> None:
    commands = table(["Command", "Time"], fitting_times().items())
    publish("benchmark_fitting", "performance.md", [commands])
    costs = (
        thousand_cost, partial(baseline_cost, 1000), species_cost,
        partial(own_cost, 4, fisher_class=Modest), partial(own_cost, 30, fleet_class=ModestFleet),
        partial(grounds_cost, 200), partial(baseline_cost, 5000),
        partial(compiled_cost, araguari_with(5000, spin_up_years=0), 30, 3),
    )  # fmt: skip
    ours, plain, four, fisher, fleet, many, plain_large, larger = in_turns(*costs, rounds=11)
    small, plain_small = in_turns(
        partial(compare_cost, fitted_fishery()), partial(baseline_cost, 80), rounds=5
    )
    large, memory = in_new_process(million)
    one, two, slow = in_turns(
        partial(batch_rate, 1), partial(batch_rate, 2), baseline_rate, rounds=3
    )
    gains = ", ".join(f"{gain:.0f}× ({name})" for name, gain in pairing_gain().items())
    rows = {
        "A fisher-step with 1,000 fishers, and its speed against plain Mesa": (
            f"{median(ours):.1f} ns: {times(plain / ours)}"
        ),
        "The same with 5,000 fishers": f"{median(larger):.1f} ns: {times(plain_large / larger)}",
        "The same in `compare`, on a fitted fishery of 80 agents": (
            f"{median(small):.1f} ns: {times(plain_small / small)}"
        ),
        "The same with 1,000 fishers, and one decision of your own in a `Fleet`": (
            f"{median(fleet):.1f} ns: {times(plain / fleet)}"
        ),
        "The same, with that decision in a `Fisher`": (
            f"{median(fisher):,.0f} ns: {times(plain / fisher, '.1f')}"
        ),
        "The cost of four species, against one": times(four / ours, ".1f"),
        "The cost of 200 grounds, against four": times(many / ours, ".1f"),
        "A fisher-step with a million fishers on 100 grounds": f"{large:.1f} ns",
        "The peak memory of that run": f"{memory:,.0f} MB",
        "A batch of 30-year runs of 100 fishers, on one core": f"{median(one):.0f} runs a second",
        "The same on two cores, and its speed against plain Mesa on two": (
            f"{median(two):.0f} runs a second: {times(two / slow)}"
        ),
        "Fewer replicates for the same interval, by pairing": gains,
        "The first compile": f"{first_compile():.0f} s",
        "`piracema run araguari`, once compiled": f"{start_up('run', 'araguari'):.2f} s",
        "`piracema --help`": f"{start_up('--help'):.2f} s",
    }
    machine = f"Python {platform.python_version()}, {os.cpu_count()} cores ({platform.machine()})."
    publish("benchmark", "performance.md", [table(["Measure", "Result"], rows.items()), machine])


if __name__ == "__main__":
    main()
