"""What a pooled Schaefer fit hides of the species in it."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from study import band, headline, publish, runs, table, told

import abm

SLOW, YEARS = "tambaqui", 40
# The fleet grows from a twentieth of its size, to give the logbook the contrast that a fit needs.
GROWING = {"spin_up_years": 0, "fishers.count": 250, "fishers.pool": 30.0, "fishers.turnover": 0.04}
SHARES = {"Fishers choose a target": None, "Every trip takes the whole mix": 1.0}


def fishery(bycatch: float | None) -> abm.Scenario:
    manaus = abm.Scenario.load("manaus", None, GROWING)
    names = list(manaus.species or ()) if bycatch else []
    return manaus.with_settings({f"species.{name}.bycatch": bycatch for name in names})


def stock(results: Iterable[Any]) -> np.ndarray:
    """Biomass ÷ B_MSY, by year and replicate, of whole fisheries or of one species in each."""
    return np.array([r.annual["mean_biomass"] / r.truth.bmsy for r in results]).T


def lately(results: list[abm.Result]) -> dict[str, Any]:
    """The last five years, by replicate. The fit's verdict is effort against that at MSY."""
    own = [r.species[SLOW] for r in results]
    effort = np.array([r.logbook["effort"].tail(5).mean() for r in results])
    fitted = [r.assessment.schaefer.effort_msy or np.nan for r in results]
    late = [r.annual.tail(5).mean() for r in own]
    fishing = np.array([years["catch"] / years["mean_biomass"] for years in late])
    each = [
        stock(r.species[name] for r in results)[-5:].mean(axis=0) for name in results[0].species
    ]
    return {
        "Effort ÷ f_MSY, by the pooled fit": effort / fitted,
        "Effort ÷ the true f_MSY": effort / results[0].truth.effort_msy,
        "All species, × B_MSY": stock(results)[-5:].mean(axis=0),
        f"{SLOW.capitalize()}, × B_MSY": stock(own)[-5:].mean(axis=0),
        f"{SLOW.capitalize()}'s F ÷ F_MSY": fishing / own[0].truth.fmsy,
        "The weakest species, × B_MSY": np.min(each, axis=0),
    }


def main() -> None:
    cases = {label: runs(fishery(bycatch), years=YEARS) for label, bycatch in SHARES.items()}
    columns, years = [lately(results) for results in cases.values()], range(1, YEARS + 1)
    rows = [[name, *(told(column[name], ".2f") for column in columns)] for name in columns[0]]
    with abm.figure(9, 3.6) as canvas:
        panels = canvas.subplots(1, 2, sharey=True)
        for axes, (label, results) in zip(panels, cases.items(), strict=True):
            for name in results[0].species:
                own = stock(r.species[name] for r in results).mean(axis=1)
                (line,) = axes.plot(years, own, color="silver", lw=0.8)
            line.set_label("Each other species")
            band(axes, years, stock(results), "All species", marker="")
            band(axes, years, stock(r.species[SLOW] for r in results), SLOW.capitalize(), marker="")
            axes.axhline(1, color="black", ls="--", lw=0.8)
            axes.set(title=label, xlabel="Year", ylim=(0, 2.3))
        panels[0].set_ylabel("Stock ÷ B_MSY")
        panels[0].legend()
        headline(canvas, f"The pooled fit sees room for more effort, while {SLOW} is overfished")
        headings = [f"In years {YEARS - 4}–{YEARS}", *cases]
        publish("pooled_fit", "studies.md", [table(headings, rows)], canvas)


if __name__ == "__main__":
    main()
