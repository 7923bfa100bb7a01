"""Speed, beside a plain-Mesa baseline in the same run. Usage: benchmark.py"""

import platform
import time
from collections.abc import Callable

from baseline import PlainFishery

import abm

STEPS = 48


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


def compiled_cost(scenario: abm.Scenario, years: int, repeats: int) -> float:
    """Nanoseconds for a step of a fisher in the fishery, set-up included."""
    steps = abm.run(scenario, years).annual["fishers"].sum() * STEPS
    return 1e9 * quickest(lambda: abm.run(scenario, years), repeats) / steps


def baseline_cost(fishers: int) -> float:
    model = PlainFishery(fishers)

    def year() -> None:
        for _ in range(STEPS):
            model.step()

    return 1e9 * quickest(year, 5) / (fishers * STEPS)


def main() -> None:
    print(f"Python {platform.python_version()} on {platform.machine()}")
    ours = compiled_cost(araguari_with(1000, spin_up_years=0), 30, 20)
    plain = baseline_cost(1000)
    print(
        f"1,000 fishers: {ours:.1f} ns a fisher-step; plain Mesa {plain:,.0f}: {plain / ours:.0f}×"
    )


if __name__ == "__main__":
    main()
