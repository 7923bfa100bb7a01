"""The current settings against the pinned baseline, and how to repeat that without the page."""

import functools
import io
import threading
from dataclasses import replace

from abm.batch.deciding.comparison import compare, paired_runs
from abm.batch.deciding.paired import Digest, PairedRuns
from abm.batch.running.policies import OWN_RULES
from abm.dashboard.menu import REPLICATES, SEED, YEARS, replicates
from abm.model.engine import Prepared
from abm.numerals import number
from abm.report.folder import render_page
from abm.report.policy.advice import plain_name
from abm.report.policy.figures import draw_years
from abm.report.policy.futures import draw_futures
from abm.report.policy.summary import summarise
from abm.report.style import figure
from abm.scenario.scenario import Scenario
from abm.translation import say

_drawing = threading.Lock()  # matplotlib's settings are shared by all visitors


def against(baseline: Scenario, scenario: Scenario) -> PairedRuns:
    name = say("{policy} (baseline)", policy=plain_name(baseline.policy))
    pinned = Prepared(baseline.model_copy(update={"policy": name}))
    return PairedRuns([(pinned, _runs(baseline)), (Prepared(scenario), _runs(scenario))], SEED)


def plainly_named(comparison: PairedRuns) -> PairedRuns:
    return comparison.renamed({policy: plain_name(policy) for policy in comparison.scenarios})


@functools.lru_cache(maxsize=32)
def _runs(scenario: Scenario) -> list[Digest]:
    alone = compare(scenario, [scenario], years=YEARS, replicates=replicates(scenario), seed=SEED)
    return paired_runs(alone).digests[scenario.policy]


def chart(comparison: PairedRuns) -> bytes:
    """Stock, catch and profit by year, as SVG."""
    image = io.BytesIO()
    with _drawing, figure() as canvas:
        fitted = comparison.fishery.history
        (draw_futures if fitted else draw_years)(canvas, comparison)
        canvas.set_size_inches(10.4, 3.1)
        # Fixed margins: working them out would double the wait.
        canvas.set_layout_engine(None)
        gap = 0.2 if fitted else 0.52
        canvas.subplots_adjust(left=0.08, right=0.99, bottom=0.23, top=0.81, wspace=gap)
        canvas.savefig(image, format="svg")
    return image.getvalue()


def price_note(comparison: PairedRuns) -> list[str]:
    """A policy's description leaves out the price, which the page can move too."""
    before, now = (scenario.economy.price for scenario in comparison.scenarios.values())
    if before == now:
        return []
    return [
        say(
            "The price differs too: {now} a kg, against the baseline's {before}.",
            now=number(now),
            before=number(before),
        )
    ]


def report(comparison: PairedRuns) -> str:
    summary = summarise(comparison)
    with _drawing:
        return render_page(replace(summary, findings=price_note(comparison) + summary.findings))[0]


def command(file: str, runs: int = REPLICATES) -> str:
    """The line that gives a row of the comparison, from its downloaded scenario."""
    return f"piracema compare {file} --policies {OWN_RULES}" + (
        f" --replicates {runs}" if runs != REPLICATES else ""
    )
