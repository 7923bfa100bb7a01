"""Lakes: the flood joins them to the river, and low water cuts them off."""

from abm.kernel.compiler import phase, rule
from abm.rules.columns import row
from abm.rules.ledger import StockYear
from abm.rules.parameters import Params
from abm.rules.state import Column, Grounds, Now, Rows


@phase
def cut_off(grounds: Grounds, now: Now, params: Params) -> None:
    """Below its sill a lake has lost the river, and its fish are crowded and easy to catch."""
    now.shifting = 0.0
    for g in range(len(grounds.sill)):
        if (now.level < grounds.sill[g]) != (grounds.cut_off[g] > 0.0):
            now.shifting, grounds.cut_off[g] = 1.0, 1.0 - grounds.cut_off[g]
            crowding = params.grounds.crowding if grounds.cut_off[g] else 1.0
            grounds.ease[g] = grounds.usual_ease[g] * crowding


@rule
def low_water_deaths(grounds: Grounds, g: int, now: Now, params: Params) -> float:
    """M per year in a lake that is cut off: it goes by the river's shortfall ÷ the lake's depth."""
    drying = now.shortfall * grounds.shallowness[g] * grounds.cut_off[g]
    return params.grounds.low_water_deaths * drying


@rule
def exchange(
    biomass: Column, grounds: Grounds, exchanged: float, now: Now, books: Rows[StockYear]
) -> None:
    """Each lake whose mouth is under water moves toward the density of its outlet."""
    for g in range(len(biomass)):
        if not grounds.channel[g] and now.level >= grounds.mouth[g]:
            outlet = row(grounds.outlet[g])
            own, other = grounds.share[g], grounds.share[outlet]
            # The divisor lets no outlet, however small, give more than would level the two.
            kg = (
                exchanged * (biomass[outlet] * own - biomass[g] * other) / (other + exchanged * own)
            )
            biomass[g] += kg
            biomass[outlet] -= kg
            books[g].migration += kg
            books[outlet].migration -= kg
