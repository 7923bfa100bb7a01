"""Gordon's (1954) economics, on the model's own yield curve."""

from typing import NamedTuple

import numpy as np

from abm.model.output.reference_points import true_points
from abm.rules.state import Column
from abm.scenario.scenario import Scenario


class Economics(NamedTuple):
    """`points` has the effort and catch at `msy`; and, if fishing ever pays, at `mey`, of most
    rent, and at `open` access, the last effort on the curve that pays its costs."""

    effort: Column  # fisher-days a year, to a little over twice that of MSY
    catch: Column  # kg a year
    costs: Column | None  # in kg of fish; None where fish have no price
    points: dict[str, tuple[float, float]]


def economics(fishery: Scenario) -> Economics:
    truth, curve = true_points(fishery).truth, true_points(fishery).curve
    effort = np.linspace(0, 2.1 * truth.effort_msy, 400)
    catch = np.array([curve.at(days)[0] for days in effort])
    efforts, costs = {"msy": truth.effort_msy}, None
    if fishery.economy.price:
        cost, worth = fishery.economy.cost_per_day, np.array([curve.worth(days) for days in effort])
        # The mix of species, and so the price of a kg, changes along the curve.
        price = np.interp(effort, effort[worth > 0], worth[worth > 0] / catch[worth > 0])
        costs = cost * effort / price
        if (pays := worth > cost * effort).any():
            efforts |= {"mey": curve.best_effort(cost), "open": effort[pays].max()}
    return Economics(effort, catch, costs, {k: (e, curve.at(e)[0]) for k, e in efforts.items()})
