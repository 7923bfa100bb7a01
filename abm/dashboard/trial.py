"""The current settings against the pinned baseline, and how to repeat that without the page."""

import functools
import io
import threading
from dataclasses import replace

from abm.batch.comparison import Comparison, Digest, compare
from abm.dashboard.menu import POLICIES, REPLICATES, SEED, YEARS
from abm.model.engine import Prepared
from abm.report.folder import render_page
from abm.report.policy.figures import draw_years
from abm.report.policy.summary import summarise
from abm.report.style import figure
from abm.report.summary import number
from abm.scenario.scenario import INSTRUMENTS, PARAMETERS, Scenario, value_of

_drawing = threading.Lock()  # matplotlib's settings are shared by all visitors


def against(baseline: Scenario, scenario: Scenario) -> Comparison:
    pinned = baseline.model_copy(update={"policy": f"{baseline.policy} (baseline)"})
    return Comparison([_runs(pinned), _runs(scenario)], SEED)


@functools.lru_cache(maxsize=32)
def _runs(scenario: Scenario) -> tuple[Prepared, list[Digest]]:
    alone = compare(scenario, [scenario], years=YEARS, replicates=REPLICATES, seed=SEED)
    return Prepared(scenario), alone._digests[scenario.policy]


def chart(comparison: Comparison) -> bytes:
    """Stock, catch and profit by year, as SVG."""
    image = io.BytesIO()
    with _drawing, figure() as canvas:
        draw_years(canvas, comparison)
        canvas.set_size_inches(10.4, 3.1)
        # Fixed margins: working them out would double the wait.
        canvas.set_layout_engine(None)
        canvas.subplots_adjust(left=0.08, right=0.99, bottom=0.23, top=0.81, wspace=0.42)
        canvas.savefig(image, format="svg")
    return image.getvalue()


def price_note(comparison: Comparison) -> list[str]:
    """A policy's description leaves out the price, which the page can move too."""
    before, now = (scenario.economy.price for scenario in comparison.scenarios.values())
    if before == now:
        return []
    return [f"The price differs too: {number(now)} a kg, against the baseline's {number(before)}."]


def report(comparison: Comparison) -> str:
    summary = summarise(comparison)
    with _drawing:
        return render_page(replace(summary, findings=price_note(comparison) + summary.findings))[0]


def compare_command(scenario: Scenario, file: str) -> str | None:
    """The line that gives a saved scenario's row; None if no shipped policy has its rules."""
    if not all(part in POLICIES for part in scenario.policy.split("+")):
        return None
    # `compare` puts the named policy in place of the file's, so each change is set again.
    shipped = scenario.with_policy(scenario.policy)
    changes = {
        key: value_of(scenario, key)
        for key in PARAMETERS
        if key.split(".")[0] in INSTRUMENTS and value_of(scenario, key) != value_of(shipped, key)
    }
    if any(bool(getattr(shipped, name)) != bool(getattr(scenario, name)) for name in INSTRUMENTS):
        return None
    words = ["piracema compare", file, "--policies", scenario.policy]
    for key, value in changes.items():
        setting = f"{key}={str(value).lower() if isinstance(value, bool) else value}"
        words += ["--set", f'"{setting}"' if " " in setting else setting]
    return " ".join(words)
