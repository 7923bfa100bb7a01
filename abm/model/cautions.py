"""Warnings that a policy did not work as its name suggests, or that a result is the set-up's."""

from collections.abc import Iterator, Mapping

from abm.model.packing import reserved_grounds
from abm.scenario.instruments import OfSpecies, Timed
from abm.scenario.scenario import INSTRUMENTS, LANDING_RULES, RULES, Scenario
from abm.scenario.species import named

_FEWEST_AGENTS_A_GROUND, _FEWEST_AGENTS = 5, 20  # that keep profit within 5%, on Araguari
_FEWEST_DRAWS = 20
_CROWDED = 0.75  # share of its room to grow that the fleet fills, on average
_OF_SPECIES = {
    "unknown": "{policy}: the fishery has no species of these listed names: {species}.",
    "pooled": "{policy}: the fishery is one pooled stock, so the rule for {species} covers it all.",
    "collapsed": "{policy}: these species collapsed, and end below a tenth of B_MSY: {species}.",
    "broken": "{policy}: most of the catch of these species is illegal: {species}.",
}


def fleet_warnings(scenario: Scenario) -> list[str]:
    fishers, grounds = scenario.fishers, scenario.grounds.count
    enough = min(max(_FEWEST_AGENTS_A_GROUND * grounds, _FEWEST_AGENTS), fishers.count)
    if fishers.agents >= enough:
        return []
    return [
        f"With {fishers.count:,} fishers as only {fishers.agents:,} agents, the fleet spreads "
        "unevenly, and profit can come out a tenth too low. Lower fishers.per_agent to "
        f"{fishers.count // enough:,}."
    ]


def draw_warnings(scenario: Scenario, replicates: int) -> list[str]:
    if not scenario.draws or replicates >= min(_FEWEST_DRAWS, scenario.draws.count):
        return []
    return [
        f"Only {replicates} of the fishery's {scenario.draws.count} draws are run, which leaves "
        f"out most of the doubt about it. Ask for {_FEWEST_DRAWS} replicates or more."
    ]


def policy_warnings(scenario: Scenario, scores: Mapping[str, float], years: int) -> list[str]:
    return [f"{scenario.policy}: {remark}." for remark in _remarks(scenario, scores, years)]


def species_warnings(scenario: Scenario, scores: Mapping[str, Mapping[str, float]]) -> list[str]:
    """What the totals would hide. `scores` are by species."""
    rules = [rule for name in INSTRUMENTS if isinstance(rule := getattr(scenario, name), OfSpecies)]
    listed = dict.fromkeys(name for rule in rules for name in rule.names)
    found = {
        "unknown" if scores else "pooled": [name for name in listed if not named(name, scores)],
        "collapsed": [name for name, own in scores.items() if own["final_biomass_ratio"] < 0.1],
        "broken": [name for name, own in scores.items() if own["illegal_share"] > 0.5],
    }
    return [
        _OF_SPECIES[kind].format(policy=scenario.policy, species=", ".join(names))
        for kind, names in found.items()
        if names
    ]


def _share_in_force(section: Timed, years: int) -> float:
    return max(min(section.end_year or years, years) - section.start_year + 1, 0) / years


def _remarks(scenario: Scenario, scores: Mapping[str, float], years: int) -> Iterator[str]:
    present = {name: getattr(scenario, name) for name in INSTRUMENTS if getattr(scenario, name)}
    shares = {name: _share_in_force(section, years) for name, section in present.items()}
    for name in shares:
        if not shares[name]:
            yield f"{name} starts in year {present[name].start_year}, after the run has ended"
    limited = max((share for name, share in shares.items() if name in RULES), default=0)
    if scenario.reserve and not reserved_grounds(scenario):
        yield "the reserve rounds to no ground, so it never binds. Raise grounds.count or its share"
    elif limited and not scores["binding"]:
        yield "the limit never binds; nobody wanted more than it allows"
    elif limited and scores["binding"] < 0.1 * limited:
        yield f"the limit binds in only {scores['binding'] / limited:.1%} of its years"
    if failed := scores["failed_assessment"]:
        yield (
            f"the manager's advice failed in {failed / shares['harvest_rule']:.1%} of its years, "
            "which kept the last quota (at first, a share of recent reported catches)"
        )
    if scores["agreement"] < shares.get("community", 0) - 1e-9:
        held = scores["agreement"] / shares["community"]
        yield f"the agreement can lapse, and held in {held:.0%} of its years"
    if scenario.landing_checks and not set(present) & set(LANDING_RULES):
        yield "landing checks have nothing to find without a closure, a ban, licences or a limit"
    fishers = scenario.fishers
    room = fishers.count * (fishers.most_agents / max(fishers.agents, 1) - 1)
    if scenario.subsidy and 0 < _CROWDED * room < scores["fishers"] - fishers.count:
        yield (
            "the fleet grows to the ceiling of fishers.pool, so that number sets its size and the "
            "subsidy's cost. If people can claim with no boat, set claims.accepted"
        )
    if scores["final_biomass_ratio"] < 0.1:
        yield "the stock collapsed, and ends below a tenth of B_MSY"
