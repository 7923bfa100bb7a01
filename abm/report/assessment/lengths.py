"""The words and tables of a length assessment."""

from collections.abc import Iterator
from typing import Any

from abm.assessment.lengths.fit import Lengths
from abm.numerals import number
from abm.readers.lengths.read import LengthSamples
from abm.report.summary import Chart, Grid, Summary, estimate_records, of_assessment, span
from abm.translation import deferred, say

_ASSUMPTIONS = [
    deferred(
        "The samples are of one species and stock, and stand for its catch in every season. Fish "
        "that migrate by size break this."
    ),
    deferred(
        "One cohort is born each year, and all follow the same von Bertalanffy curve. Ages count "
        "from zero length (t0 = 0)."
    ),
    deferred(
        "Recruitment and mortality are steady, and above some size the gear takes all sizes "
        "alike. Gillnets miss the largest fish, which makes L∞ too low or Z too high."
    ),
    deferred(
        "The intervals cover chance in the samples. They leave out ELEFAN's lean toward a low K, "
        "the choice of class width and the error of M's formula, so read them as too narrow."
    ),
]
_LABELS = {
    "growth": {
        "linf": deferred("L∞ (cm)"),
        "k": deferred("K (per year)"),
        "phi_prime": deferred("Growth index φ′"),
        "amplitude": deferred("Seasonal amplitude C"),
        "longevity": deferred("Longevity (years)"),
        "rn": deferred("Fit Rn (0.1 to 1)"),
    },
    "mortality": {
        "z": deferred("Total mortality Z (per year)"),
        "m": deferred("Natural mortality M (per year)"),
        "m_taylor": deferred("by Taylor's formula"),
        "m_pauly": deferred("by Pauly's formula"),
        "f": deferred("Fishing mortality F (per year)"),
        "exploitation": deferred("Exploitation rate E = F ÷ Z"),
    },
    "first_capture": {
        "length": deferred("Length at first capture (cm)"),
        "age": deferred("Age at it (years)"),
    },
    "length_weight": {
        "a": deferred("a in W = a·L^b (g, cm)"),
        "b": deferred("b in W = a·L^b"),
        "winf": deferred("W∞ (g)"),
    },
}
_INDENTED = ("m_taylor", "m_pauly")
_OPTIONAL = ("amplitude", "rn", "m_pauly")


def summarise(result: Lengths, samples: LengthSamples, name: str, m: float | str) -> Summary:
    payload = result.to_dict()
    source = say("{author}'s M", author=m.title()) if isinstance(m, str) else say("the M you gave")
    return Summary(
        title=say("Length assessment of {name}", name=name),
        findings=list(_findings(result, source)),
        grids=[_estimates(result)],
        charts=lambda: list(_charts(result, samples)),
        assumptions=list(map(say, _ASSUMPTIONS)),
        reading=samples.reading,
        warnings=of_assessment(result, samples),
        records={
            "estimates": estimate_records({key: payload[key] for key in _LABELS if payload[key]}),
            "catch_curve": payload["catch_curve"],
            "frequencies": list(_frequency_records(result)),
        },
    )


def _findings(result: Lengths, source: str) -> Iterator[str]:
    growth, mortality, capture = result.growth, result.mortality, result.first_capture
    if growth.rn:
        grows = deferred(
            "The fish grow toward {linf} cm (L∞) at K = {k} a year, and reach 95% of that length "
            "in {years} years."
        )
    else:
        grows = deferred(
            "As you gave it, the fish grow toward {linf} cm (L∞) at K = {k} a year, and reach 95% "
            "of that length in {years} years."
        )
    yield say(
        grows, linf=number(growth.linf, 3), k=number(growth.k, 3), years=number(growth.longevity, 2)
    )
    if mortality.exploitation is None:
        yield say("These lengths give no estimate of fishing mortality; the warnings say why.")
        return
    interval = mortality.intervals.get("exploitation")
    clear = bool(interval and not (interval.low or 0) <= 0.5 <= (interval.high or 0))
    deaths = say(
        "With {source}, fishing causes {share:.0%} of the deaths among fish big enough to catch.",
        source=source,
        share=mortality.exploitation,
    )
    yield f"{deaths} {_against_half(mortality.exploitation, clear)}"
    if capture.age is not None:
        winf = f"{result.length_weight.winf:.4g}" if result.length_weight else say("GRAMS")
        command = (
            f"piracema assess ypr --linf {growth.linf:.4g} --k {growth.k:.3g} "
            f"--m {mortality.m:.3g} --tc {capture.age:.3g} --f {mortality.f:.3g} --winf {winf}"
        )
        yield say("For yield per recruit: {command}", command=command)


def _against_half(exploitation: float, clear: bool) -> str:
    if clear and exploitation > 0.5:
        return say("That is above one half, the rule of thumb for overfishing.")
    if clear:
        return say("That is below one half, the rule of thumb for overfishing.")
    if exploitation > 0.5:
        return say(
            "That is above (though not clearly) one half, the rule of thumb for overfishing."
        )
    return say("That is below (though not clearly) one half, the rule of thumb for overfishing.")


def _estimates(result: Lengths) -> Grid:
    rows = []
    for key, labels in _LABELS.items():
        part = getattr(result, key)
        for name, label in labels.items() if part else ():
            value = getattr(part, name)
            if value is not None or name not in _OPTIONAL:
                interval = span(part.intervals[name]) if name in part.intervals else ""
                rows.append(["  " * (name in _INDENTED) + say(label), number(value, 3), interval])
    frequencies, used = result.frequencies, result.catch_curve.length[result.catch_curve.used]
    count, width, samples = frequencies.counts.sum(), frequencies.width, len(frequencies.counts)
    settings = [say("{count:,.0f} fish in classes of {width:g} cm", count=count, width=width)]
    if window := result.growth.moving_average:
        smoothed = deferred("samples: {samples}; moving average of {window} classes")
        settings.append(say(smoothed, samples=samples, window=window))
    if len(used):
        first, last = used[0], used[-1]
        settings.append(say("catch curve from {first:g} to {last:g} cm", first=first, last=last))
    return Grid(say("Estimates"), ["", say("Value"), say("95%")], rows, "; ".join(settings) + ".")


def _frequency_records(result: Lengths) -> Iterator[dict[str, Any]]:
    frequencies = result.frequencies
    for sample, counts in enumerate(frequencies.counts):
        date = {} if frequencies.dates is None else {"date": str(frequencies.dates[sample])}
        for length, count in zip(frequencies.midpoints.tolist(), counts.tolist(), strict=True):
            yield {**date, "length (cm)": length, "count": count}


def _charts(result: Lengths, samples: LengthSamples) -> Iterator[Chart]:
    from abm.report.assessment import lengths_figures as draw

    if result.growth.rn:
        caption = say(
            "Each sample's lengths as bars, blue where ELEFAN sees a peak, and the fitted path of "
            "each year's cohort. A good fit runs through the blue bars."
        )
        yield Chart("growth", caption, lambda canvas: draw.growth(canvas, result))
    caption = say(
        "Left, all samples pooled. Right, the same by age: the filled points should lie on a "
        "line, whose slope is −Z. Younger fish partly escape the gear."
    )
    yield Chart("catch_curve", caption, lambda canvas: draw.catch_curve(canvas, result))
    if result.length_weight:
        caption = say("The weighed fish, and the curve fitted to their logarithms.")
        yield Chart(
            "length_weight",
            caption,
            lambda canvas: draw.length_weight(canvas, result, samples.table),
        )
