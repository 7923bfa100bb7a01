"""A fishery's grounds, and a policy's zones on them, as the tables that rules read."""

import functools
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from abm.kernel.records import layout
from abm.rules.state import Agreement, Column, Grounds
from abm.scenario.instruments import INSTRUMENTS, Instruments, agreement_of
from abm.scenario.money import boats_by_home
from abm.scenario.network import Marks, Network, nearest_count
from abm.scenario.scenario import Scenario
from abm.scenario.territories import Territory

_EXPLORED = 0.25  # of the river's length, either way; assumed
_NEVER = 4  # sd over the usual peak: the river feeds no lake so high, and a low does it no harm
SPARING = [name for name in INSTRUMENTS if f"free_of_{name}" in Grounds.__annotations__]
_ZONES = ("in_reserve", "claim_alone", "claim_by_reserve", "use")


class Ways(NamedTuple):
    """The members of `World` that have a row and a column for each ground."""

    distances: Column
    nearby: Column
    beats: Column


def ways_of(scenario: Scenario) -> Ways:
    waters, roaming = scenario.grounds, scenario.town_boats is not None
    return _ways(
        scenario.network, waters.travel_km, waters.canoe_km, scenario.patrols.beat, roaming
    )


@functools.lru_cache(maxsize=16)
def _ways(
    network: Network, travel_km: float, canoe_km: float | None, beat: float, roaming: bool
) -> Ways:
    km, share = network.km, network.share
    tries = [usual := _tries(network)]
    if roaming or canoe_km is not None:  # the town's boats, and then canoes
        anywhere = np.broadcast_to(share, km.shape)
        tries = [
            anywhere if roaming else usual,
            usual if canoe_km is None else (km <= canoe_km) * share,
        ]
    chances = np.cumsum(np.concatenate(tries), axis=1)
    beats = np.zeros_like(km)
    for middle, way in enumerate(km):
        order = np.lexsort((np.arange(len(km)) != middle, way.round(9)))
        covered = order[: max(nearest_count(share[order], beat), 1)]
        beats[middle, covered] = share[covered] / share[covered].sum()
    return Ways(km / travel_km, chances / chances[:, -1:], beats)


def _tries(network: Network) -> Column:
    """From each ground, the weight of exploring each. Near an end of the river some tries lead
    nowhere, and stay on the ground itself."""
    km, share, count = network.km, network.share, len(network)
    links = km[np.arange(count), network.parent][network.parent >= 0]
    length = km.max() + links.mean() if count > 1 else 0.0  # it runs on past both ends' middles
    reach = max(_EXPLORED * length, links.max(initial=0))
    weights = (km <= reach * (1 + 1e-9)) * share * (1 - np.eye(count))
    window = 2 * max(_EXPLORED, share.min())
    return np.asarray(weights + np.diag(np.maximum(window - weights.sum(axis=1), 0)))


def spared(rules: Instruments, network: Network) -> dict[str, Marks]:
    """By instrument, the grounds that it leaves out, if it leaves out any."""
    found = {name: getattr(rules, name) for name in SPARING} if network.named else {}
    if found and not (rules.total_quota or rules.individual_quota):
        found["total_quota"] = rules.harvest_rule  # it sets one
    free = {n: ~rule.covered_grounds(network) for n, rule in found.items() if rule and rule.grounds}
    return {name: marks for name, marks in free.items() if marks.any()}


def has_lake_agreements(scenario: Scenario) -> bool:
    return bool(scenario.agreements and territories(scenario))


def is_mixed(scenario: Scenario) -> bool:
    """Whether its runs need the columns that a plain fishery does without."""
    if len(scenario.species or ()) > 1 or scenario.town_boats or has_lake_agreements(scenario):
        return True
    if not scenario.ground:
        return False
    unlike = any(each.catchability != 1 or each.cost != 1 for each in scenario.ground.values())
    both = filter(None, (scenario, scenario.current))
    return unlike or any(spared(rules, scenario.network) for rules in both)


def lay_out(grounds: Grounds, scenario: Scenario) -> None:
    boats, river = boats_by_home(scenario), scenario.river
    for name, column in _columns(scenario.network, scenario.grounds.portage_km).items():
        if grounds.mixed or not name.startswith("extra_"):
            getattr(grounds, name)[:] = column
    grounds.in_town[:] = scenario.network.in_town * (scenario.town_boats is not None)
    grounds.homes_so_far[:] = np.cumsum(boats) / boats.sum()
    grounds.shallowness[grounds.sill >= river.peak + _NEVER * river.peak_sd] = 0


@functools.lru_cache(maxsize=16)
def _columns(network: Network, portage_km: float) -> dict[str, Any]:
    share, river, seats = network.share, network.share * ~network.is_lake, network.community
    depth, catchability, cost = np.array(
        [(x.depth, x.catchability, x.cost) for x in network.tables]
    ).T
    at_hand = (seats >= 0) & (network.km[seats, np.arange(len(seats))] <= portage_km)
    return {
        "share": share,
        "shares_so_far": np.cumsum(share),
        "village": np.where(at_hand, seats, network.site),
        "channel": river / river.sum(),
        "outlet": network.outlet,
        "mouth": np.where(
            network.site == network.site[network.parent], network.sill, network.mouth
        ),
        "sill": network.sill,
        "shallowness": 1 / depth,
        "usual_ease": catchability / share,
        "ease": catchability / share,
        "extra_catchability": catchability - 1,
        "extra_cost": cost - 1,
    }


def territories(scenario: Scenario, by_reserve: bool = True) -> list[Territory]:
    if not (agreement := agreement_of(scenario)):
        return []
    network, reserve = scenario.network, scenario.reserve if by_reserve else None
    reserved = reserve.covered_grounds(network) if reserve else ~network.marks(None)
    return agreement.territories(network, reserved)


def zone(grounds: Grounds, scenario: Scenario) -> None:
    """Put a policy's zones in place of any earlier ones."""
    network = scenario.network
    for name in _ZONES:
        getattr(grounds, name)[:] = 0
    if scenario.reserve:
        grounds.in_reserve[:] = scenario.reserve.covered_grounds(network)
    for by_reserve, claims in enumerate((grounds.claim_alone, grounds.claim_by_reserve)):
        for number, territory in enumerate(territories(scenario, bool(by_reserve)), 1):
            claims[list(territory.uses)] = number
            guarded = territory.guarded
            grounds.use[guarded] = [territory.uses[ground] for ground in guarded]
    if grounds.mixed:
        free = spared(scenario, network)
        for name in SPARING:
            getattr(grounds, f"free_of_{name}")[:] = free.get(name, 0)
        grounds.barred[:] = grounds.closed[:] = 0


def agreements_of(scenario: Scenario) -> NDArray[Any]:
    claimed = territories(scenario)
    records = np.zeros(len(claimed), layout(Agreement))
    for record, each in zip(records, claimed, strict=True):
        record["founder"], record["seat"] = each.founder, each.seat
        record["remoteness"] = each.remoteness
    return records
