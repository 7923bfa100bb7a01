"""What the studies share: replicates, intervals, doubt about the assumptions, and publishing."""

import argparse
import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy import stats

import abm

DOCS = Path(__file__).resolve().parents[1] / "docs"
REPLICATES, VARIANTS = 20, 16
SAME_SIGN = "Variants that agree"  # the heading over `agreeing`
# The assumed values that the findings are tried against, each uniform over its range.
DOUBTS = {
    "stock.growth_rate": (0.4, 1.2),
    "grounds.mixing": (0.2, 3.0),
    "fishers.skill_spread": (0.05, 0.25),
    "fishers.turnover": (0.1, 0.4),
    "compliance.moral_cost": (0.005, 0.04),
    "compliance.peer_influence": (0.1, 0.9),
    "patrols.detection": (0.03, 0.12),
}


def araguari() -> abm.Scenario:
    return abm.Scenario.load("araguari")


def variants() -> list[abm.Scenario]:
    """Araguari under other assumptions, by Latin hypercube. K and q follow r, to keep MSY."""
    fishery, found = araguari(), []
    cube = stats.qmc.LatinHypercube(len(DOUBTS), seed=1).random(VARIANTS)
    for point in stats.qmc.scale(cube, *zip(*DOUBTS.values(), strict=True)):
        settings = dict(zip(DOUBTS, point, strict=True))
        factor = settings["stock.growth_rate"] / fishery.stock.growth_rate
        settings["stock.capacity"] = fishery.stock.capacity / factor
        settings["stock.catchability"] = fishery.stock.catchability * factor
        found.append(fishery.with_settings(settings))
    return found


def runs(scenario: abm.Scenario, replicates: int = REPLICATES, years: int = 30) -> list[abm.Result]:
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(lambda seed: abm.run(scenario, years, seed), range(replicates)))


def score(results: Iterable[abm.Result], name: str) -> np.ndarray:
    return np.array([result.scores[name] for result in results])


def margin(values: Any) -> Any:
    """Half the 95% interval of a mean over replicates, which lie along the last axis."""
    return stats.sem(values, axis=-1) * stats.t.ppf(0.975, np.shape(values)[-1] - 1)


def told(values: Any, form: str = "+,.0f") -> str:
    """A mean and its 95% interval, in words."""
    return f"{np.mean(values):{form}} ± {margin(values):{form.lstrip('+')}}".replace("-", "−")


def agreeing(effect: Callable[[abm.Scenario], Any]) -> str:
    """In how many variants an effect has the sign that it has on the stated fishery."""
    sign = np.sign(np.mean(effect(araguari())))
    same = sum(np.sign(np.mean(effect(fishery))) == sign for fishery in variants())
    return f"{same} of {VARIANTS}"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (headings, *rows)]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]])


def band(axes: Axes, x: Sequence[float], values: Any, label: str = "", **style: Any) -> None:
    """A line of means with its 95% band. `values` has a row for each x."""
    mean, half = np.mean(values, axis=-1), margin(np.asarray(values))
    dotted: dict[str, Any] = {"marker": "o", "ms": 3}
    (line,) = axes.plot(x, mean, label=label, **dotted | style)
    axes.fill_between(x, mean - half, mean + half, color=line.get_color(), alpha=0.15, lw=0)


def headline(canvas: Figure, text: str) -> None:
    canvas.suptitle(text, x=0.01, ha="left")


def publish(name: str, page: str, paragraphs: list[str], canvas: Figure | None = None) -> None:
    """Print a finding and save its figure. With --docs, renew its block and image's title."""
    parser = argparse.ArgumentParser()
    parser.add_argument("--out", type=Path, default=Path("results"), help="the figure's folder")
    parser.add_argument("--docs", action="store_true", help=f"rewrite its part of docs/{page}")
    arguments = parser.parse_args()
    text = "\n\n".join(
        part if part.startswith("|") else textwrap.fill(part, 100, break_on_hyphens=False)
        for part in paragraphs
    )
    print(text)
    if canvas is not None:
        image = (DOCS / "images" if arguments.docs else arguments.out) / f"{name}.png"
        image.parent.mkdir(parents=True, exist_ok=True)
        canvas.savefig(image)
        print(f"\nWrote {image}")
    if arguments.docs:
        start, end = f"<!-- {name}.py -->", "<!-- end -->"
        old = (DOCS / page).read_text(encoding="utf-8")
        new = re.sub(f"{start}.*?{end}", lambda _: f"{start}\n{text}\n{end}", old, flags=re.DOTALL)
        if canvas is not None:
            link, title = f"](images/{name}.png)", canvas.get_suptitle()
            new = re.sub(rf"!\[.*{re.escape(link)}", lambda _: f"![{title}{link}", new)
        (DOCS / page).write_text(new, encoding="utf-8")
