"""What a pooled Schaefer fit hides of a slow-growing species."""

import numpy as np
from study import band, headline, publish, runs, table, told

import abm

SLOW, YEARS = "tambaqui", 40
# A fleet that grows from a twentieth of its size, so that the logbook has the contrast that a fit needs.
GROWING = {"spin_up_years": 0, "fishers.count": 250, "fishers.pool": 30.0, "fishers.turnover": 0.04}
SHARES = {"Fishers choose a target": None, "Every trip takes the whole mix": 1.0}


def fishery(bycatch: float | None) -> abm.Scenario:
    manaus = abm.Scenario.load("manaus", None, GROWING)
    names = list(manaus.species or ()) if bycatch else []
    return manaus.with_settings({f"species.{name}.bycatch": bycatch for name in names})


def main() -> None:
    rows, ends = [], []
    with abm.figure(9, 3.6) as canvas:
        panels = canvas.subplots(1, 2, sharey=True)
        for axes, (label, bycatch) in zip(panels, SHARES.items(), strict=True):
            results = runs(fishery(bycatch), years=YEARS)
            whole = np.array([r.annual["mean_biomass"] / r.truth.bmsy for r in results]).T
            own = [r.species[SLOW] for r in results]
            slow = np.array([r.annual["mean_biomass"] / r.truth.bmsy for r in own]).T
            # The fit's verdict, as the Araguari paper gives it: effort against that at MSY.
            fits = [(r.logbook["effort"].tail(5).mean(), r.assessment.schaefer) for r in results]
            pressure = [effort / (fit.effort_msy or np.nan) for effort, fit in fits]
            true = [
                r.annual["catch"].tail(5).mean()
                / r.annual["mean_biomass"].tail(5).mean()
                / r.truth.fmsy
                for r in own
            ]
            band(axes, range(1, YEARS + 1), whole, "All species", marker="")
            band(axes, range(1, YEARS + 1), slow, SLOW.capitalize(), marker="")
            axes.axhline(1, color="black", ls="--", lw=0.8)
            axes.set(title=label, xlabel="Year", ylim=(0, 2.2))
            figures = (pressure, true, whole[-5:].mean(axis=0), slow[-5:].mean(axis=0))
            rows.append([label, *(told(values, ".2f") for values in figures)])
            ends.append(slow[-5:].mean())
        panels[0].set_ylabel("Stock ÷ B_MSY")
        panels[0].legend()
        headline(
            canvas,
            f"Behind the pooled stock, {SLOW} ends at {min(ends):.2f} to {max(ends):.2f} × B_MSY",
        )
        headings = ["In years 36–40", "Effort ÷ the pooled fit's f_MSY", f"{SLOW.capitalize()}'s F ÷ F_MSY",
                    "All species, × B_MSY", f"{SLOW.capitalize()}, × B_MSY"]  # fmt: skip
        publish("pooled_fit", "studies.md", [table(headings, rows)], canvas)


if __name__ == "__main__":
    main()
