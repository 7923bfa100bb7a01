"""The words and tables of a length assessment."""

from collections.abc import Iterator
from typing import Any

from abm.assessment.lengths.fit import Lengths
from abm.readers.lengths.read import LengthSamples
from abm.report.summary import Chart, Grid, Summary, estimate_records, number, span

_ASSUMPTIONS = [
    "The samples are of one species and stock, and stand for its catch in every season. Fish that "
    "migrate by size break this.",
    "One cohort is born each year, and all follow the same von Bertalanffy curve. Ages count from "
    "zero length (t0 = 0).",
    "Recruitment and mortality are steady, and above some size the gear takes all sizes alike. "
    "Gillnets miss the largest fish, which makes L∞ too low or Z too high.",
    "The intervals cover chance in the samples. They leave out ELEFAN's lean toward a low K, the "
    "choice of class width and the error of M's formula, so read them as too narrow.",
]
_LABELS = {
    "growth": {
        "linf": "L∞ (cm)",
        "k": "K (per year)",
        "phi_prime": "Growth index φ′",
        "amplitude": "Seasonal amplitude C",
        "longevity": "Longevity (years)",
        "rn": "Fit Rn (0.1 to 1)",
    },
    "mortality": {
        "z": "Total mortality Z (per year)",
        "m": "Natural mortality M (per year)",
        "m_taylor": "  by Taylor's formula",
        "m_pauly": "  by Pauly's formula",
        "f": "Fishing mortality F (per year)",
        "exploitation": "Exploitation rate E = F ÷ Z",
    },
    "first_capture": {"length": "Length at first capture (cm)", "age": "Age at it (years)"},
    "length_weight": {"a": "a in W = a·L^b (g, cm)", "b": "b in W = a·L^b", "winf": "W∞ (g)"},
}
_OPTIONAL = ("amplitude", "rn", "m_pauly")


def summarise(result: Lengths, samples: LengthSamples, name: str, m: float | str) -> Summary:
    payload = result.to_dict()
    source = f"{m.title()}'s M" if isinstance(m, str) else "the M you gave"
    return Summary(
        title=f"Length assessment of {name}",
        findings=list(_findings(result, source)),
        grids=[_estimates(result)],
        charts=lambda: _charts(result, samples),
        assumptions=_ASSUMPTIONS,
        reading=samples.reading,
        warnings=[*samples.warnings, *result.warnings],
        records={
            "estimates": estimate_records({key: payload[key] for key in _LABELS if payload[key]}),
            "catch_curve": payload["catch_curve"],
            "frequencies": list(_frequency_records(result)),
        },
    )


def _findings(result: Lengths, source: str) -> Iterator[str]:
    growth, mortality, capture = result.growth, result.mortality, result.first_capture
    yield (
        f"{'The fish grow' if growth.rn else 'As you gave it, the fish grow'} toward "
        f"{number(growth.linf, 3)} cm (L∞) at K = {number(growth.k, 3)} a year, and reach 95% of "
        f"that length in {number(growth.longevity, 2)} years."
    )
    if mortality.exploitation is None:
        yield "These lengths give no estimate of fishing mortality; the warnings say why."
        return
    interval = mortality.intervals.get("exploitation")
    clear = interval and not (interval.low or 0) <= 0.5 <= (interval.high or 0)
    side = "above" if mortality.exploitation > 0.5 else "below"
    yield (
        f"With {source}, fishing causes {mortality.exploitation:.0%} of the deaths among fish big "
        f"enough to catch. That is {side}{'' if clear else ' (though not clearly)'} one half, the "
        "rule of thumb for overfishing."
    )
    if capture.age is not None:
        winf = f"{result.length_weight.winf:.4g}" if result.length_weight else "GRAMS"
        yield (
            f"For yield per recruit: piracema assess ypr --linf {growth.linf:.4g} "
            f"--k {growth.k:.3g} --m {mortality.m:.3g} --tc {capture.age:.3g} "
            f"--f {mortality.f:.3g} --winf {winf}"
        )


def _estimates(result: Lengths) -> Grid:
    rows = []
    for key, labels in _LABELS.items():
        part = getattr(result, key)
        for name, label in labels.items() if part else ():
            value = getattr(part, name)
            if value is not None or name not in _OPTIONAL:
                interval = span(part.intervals[name]) if name in part.intervals else ""
                rows.append([label, number(value, 3), interval])
    frequencies, used = result.frequencies, result.catch_curve.length[result.catch_curve.used]
    settings = f"{frequencies.counts.sum():,.0f} fish in classes of {frequencies.width:g} cm"
    if window := result.growth.moving_average:
        settings += f"; samples: {len(frequencies.counts)}; moving average of {window} classes"
    if len(used):
        settings += f"; catch curve from {used[0]:g} to {used[-1]:g} cm"
    return Grid("Estimates", ["", "Value", "95%"], rows, f"{settings}.")


def _frequency_records(result: Lengths) -> Iterator[dict[str, Any]]:
    frequencies = result.frequencies
    for sample, counts in enumerate(frequencies.counts):
        date = {} if frequencies.dates is None else {"date": str(frequencies.dates[sample])}
        for length, count in zip(frequencies.midpoints.tolist(), counts.tolist(), strict=True):
            yield {**date, "length (cm)": length, "count": count}


def _charts(result: Lengths, samples: LengthSamples) -> list[Chart]:
    from abm.report.assessment import lengths_figures as draw

    growth = Chart(
        "growth",
        "Each sample's lengths as bars, blue where ELEFAN sees a peak, and the fitted path of "
        "each year's cohort. A good fit runs through the blue bars.",
        lambda canvas: draw.growth(canvas, result),
    )
    catch_curve = Chart(
        "catch_curve",
        "Left, all samples pooled. Right, the same by age: the filled points should lie on a "
        "line, whose slope is −Z. Younger fish partly escape the gear.",
        lambda canvas: draw.catch_curve(canvas, result),
    )
    weight = Chart(
        "length_weight",
        "The weighed fish, and the curve fitted to their logarithms.",
        lambda canvas: draw.length_weight(canvas, result, samples.table),
    )
    shown = ((growth, result.growth.rn), (catch_curve, True), (weight, result.length_weight))
    return [chart for chart, wanted in shown if wanted]
