"""Warnings that a policy did not work as its name suggests, or that a result is the set-up's."""

from collections.abc import Collection, Iterator, Mapping

import numpy as np

from abm.messages import Message, Worded, about
from abm.model.chart import spared, territories
from abm.numerals import money
from abm.rules.state import Column
from abm.scenario.changes import changed, replacements
from abm.scenario.complaints import as_typed
from abm.scenario.declare import Timed
from abm.scenario.instrument import OfSpecies
from abm.scenario.instruments import in_force
from abm.scenario.money import subsidy_is_assumed
from abm.scenario.names import named
from abm.scenario.scenario import Scenario
from abm.translation import deferred, listed

_FEWEST_AGENTS_A_GROUND, _FEWEST_AGENTS = 5, 20  # that keep profit within 5%, on Araguari
_FEWEST_DRAWS = 20
MOST_ILLEGAL = 0.3  # share of the catch, past which a rule counts as widely broken; assumed
_MOST_NAMED = 12  # grounds in one warning
_CROWDED = 0.75  # share of its room to grow that the fleet fills, on average
_OF_SPECIES = {
    "unknown": deferred("{policy}: the fishery has no species of these listed names: {species}."),
    "pooled": deferred(
        "{policy}: the fishery is one pooled stock, so the rule for {species} covers it all."
    ),
    "collapsed": deferred(
        "{policy}: these species collapsed, and end below a tenth of B_MSY: {species}."
    ),
    "broken": deferred("{policy}: the rules are widely broken for these species: {species}."),
}
_ROUNDED = (
    deferred(
        "{rule}.share is {share:.0%} of the river, but is simulated as {grounds} of its "
        "{count} grounds, which is {simulated:.0%}. Raise grounds.count to come closer."
    ),
    deferred(
        "{rule}.share is {share:.0%} of the river, but is simulated as {grounds} of its "
        "{count} grounds, which is {simulated:.0%}. Name the grounds with {rule}.grounds."
    ),
)
_WEIGHTS = {"unknown": 0.5, "pooled": 5, "collapsed": 4, "broken": 4}


def fleet_warnings(scenario: Scenario) -> list[Message]:
    return [*_too_few_agents(scenario), *_moved_low(scenario), *_odd_shares(scenario)]


def _moved_low(scenario: Scenario) -> list[Message]:
    told = Message(
        "river.low is the river's usual low, to which the fish and the fleet are used, so changing "
        "it moves only the gauge and the time for which lakes are cut off. To try a lower river, "
        "set drought.low_drop to the metres by which it falls."
    )
    return [told.weighing(8)] * ("river.low" in changed(scenario))


def _odd_shares(scenario: Scenario) -> list[Message]:
    whole = sum(each.share for each in (scenario.ground or {}).values())
    told = Message(
        "The grounds' shares sum to {whole:.3g}, and were scaled to sum to 1.", whole=whole
    )
    return [told.weighing(1)] * (0 < whole < 10 and abs(whole - 1) > 0.02)


def _too_few_agents(scenario: Scenario) -> list[Message]:
    fishers, grounds = scenario.fishers, scenario.grounds.count
    enough = min(max(_FEWEST_AGENTS_A_GROUND * grounds, _FEWEST_AGENTS), fishers.count)
    if fishers.agents >= enough:
        return []
    return [
        Message(
            "With {fishers:,} fishers as only {agents:,} agents, the fleet spreads unevenly, and "
            "profit can come out a tenth too low. Lower fishers.per_agent to {value}.",
            fishers=fishers.count,
            agents=fishers.agents,
            value=Worded(as_typed, fishers.count // enough),
        ).weighing(2)
    ]


def draw_warnings(scenario: Scenario, replicates: int) -> list[Message]:
    if not scenario.draws or replicates >= min(_FEWEST_DRAWS, scenario.draws.count):
        return []
    return [
        Message(
            "Only {replicates} of the fishery's {draws} draws are run, which leaves out most of "
            "the doubt about it. Ask for {fewest} replicates or more.",
            replicates=replicates,
            draws=scenario.draws.count,
            fewest=_FEWEST_DRAWS,
        ).weighing(8)
    ]


def policy_warnings(scenario: Scenario, scores: Mapping[str, float], years: int) -> list[Message]:
    remarks = (each.weighing(each.weight or 3) for each in _remarks(scenario, scores, years))
    return [*replacements(scenario), *(about(scenario.policy, remark) for remark in remarks)]


def subsidy_warnings(scenarios: Collection[Scenario]) -> list[Message]:
    """It weighs most where today's rules pay it, since every change is then measured from it."""
    return [
        Message(
            "The subsidy of {amount} a year for each person is assumed, and decides how many stay "
            "in the fishery under a rule that pays it. Give the real one with --set "
            "subsidy.money=AMOUNT.",
            amount=Worded(money, each.subsidy.money, each.currency, 4),
        ).weighing(5 if each.current and each.current.subsidy else 1.5)
        for each in scenarios
        if each.subsidy and subsidy_is_assumed(each, each.subsidy.money)
    ][:1]


def species_warnings(
    scenario: Scenario, scores: Mapping[str, Mapping[str, float]]
) -> list[Message]:
    """What the totals would hide. `scores` are by species."""
    rules = [rule for rule in in_force(scenario).values() if isinstance(rule, OfSpecies)]
    stated = dict.fromkeys(name for rule in rules for name in rule.names)
    found = {
        "unknown" if scores else "pooled": [name for name in stated if not named(name, scores)],
        "collapsed": [name for name, row in scores.items() if row["final_biomass_ratio"] < 0.1],
        "broken": [name for name, row in scores.items() if row["illegal_share"] > MOST_ILLEGAL],
    }
    return [
        Message(_OF_SPECIES[kind], policy=scenario.policy, species=", ".join(names)).weighing(
            _WEIGHTS[kind]
        )
        for kind, names in found.items()
        if names
    ]


def ground_warnings(scenario: Scenario, scores: Mapping[str, Column]) -> list[Message]:
    """Poaching that the totals would hide. `scores` are by ground."""
    catch, illegal = scores["catch"], scores["illegal_catch"]
    # Nearly all that a closed ground yields is illegal, so it is set against the ground's size.
    usual = np.maximum(catch, catch.sum() * scenario.network.share)
    robbed = scenario.network.names_of(illegal > MOST_ILLEGAL * usual)
    told = Message(
        "{policy}: the rules are widely broken on these grounds: {grounds}.",
        policy=scenario.policy,
        grounds=Worded(listed, robbed[:_MOST_NAMED]),
    )
    return [told.weighing(4)] * bool(robbed and illegal.sum() <= MOST_ILLEGAL * catch.sum())


def _share_in_force(section: Timed, years: int) -> float:
    return max(min(section.end_year or years, years) - section.start_year + 1, 0) / years


def _idle_rules(scenario: Scenario) -> Iterator[Message]:
    network, local = scenario.network, spared(scenario, scenario.network)
    seen = [name for name, rule in in_force(scenario).items() if rule.at_landing]
    if scenario.landing_checks and not seen:
        yield Message(
            "landing checks have nothing to find without a closure, a ban, licences or a limit."
        )
    elif scenario.landing_checks and all(name in local for name in seen):
        yield Message(
            "landing checks cannot tell where fish were caught, so they do not enforce a rule that "
            "names only some grounds. Use patrols."
        ).weighing(5)
    for name, rule in in_force(scenario).items():
        if rule.AMONG_BOATS and name in local:
            yield Message(
                "{rule} names only some grounds, but is shared among the whole fleet. Boats that "
                "never go there leave their shares unused, so it is tighter than its amount says.",
                rule=name,
            ).weighing(6)
    for name in ("subsidy", "landing_checks"):
        if name in local and not network.residents[~local[name]].any():
            yield Message(
                "{rule} applies to those who live on the grounds that it names, and nobody lives "
                "there at first. Name their villages.",
                rule=name,
            ).weighing(5)


def rounded_shares(scenario: Scenario) -> Iterator[Message]:
    network = scenario.network
    for name, rule in (("reserve", scenario.reserve), ("community", scenario.community)):
        if not rule or rule.grounds or not (covered := rule.covered_grounds(network)).any():
            continue
        if abs((simulated := float(network.share[covered].sum())) - rule.share) > 0.01:
            yield Message(
                _ROUNDED[network.named], rule=name, share=rule.share, grounds=int(covered.sum()),
                count=len(network), simulated=simulated,
            ).weighing(1 + 4 * min(abs(simulated / max(rule.share, 1e-9) - 1), 1.5))  # fmt: skip


def _remarks(scenario: Scenario, scores: Mapping[str, float], years: int) -> Iterator[Message]:
    """Whole sentences, each to follow the policy's name."""
    present = in_force(scenario)
    shares = {name: _share_in_force(section, years) for name, section in present.items()}
    for name in shares:
        if not shares[name]:
            yield Message(
                "{rule} starts in year {year}, after the run has ended.",
                rule=name,
                year=present[name].start_year,
            )
    limited = max(
        (share for name, share in shares.items() if present[name].TRAITS.found_by), default=0
    )
    network, enforcement = scenario.network, scores["profit"] - scores["net_rent"]
    yield from rounded_shares(scenario)
    if scenario.agreements and not territories(scenario):
        yield Message(
            "no community has a lake, so there is no agreement. A lake is a [ground.NAME] with a "
            "sill, and a community is the residents of a ground outside the town."
        ).weighing(8)
        return
    if scenario.reserve and not scenario.reserve.covered_grounds(network).any():
        yield Message(
            "the reserve rounds to no ground, so it never binds. Raise grounds.count or its share."
        )
    elif limited and not scores["binding"] and enforcement > 0:
        yield Message(
            "the limit never binds, yet enforcing it costs {cost} a year, because a limit on each "
            "fisher is watched all year. A total quota is watched only once it is filled.",
            cost=Worded(money, enforcement, scenario.currency),
        )
    elif limited and not scores["binding"]:
        yield Message("the limit never binds; nobody wanted more than it allows.")
    elif limited and scores["binding"] < 0.1 * limited:
        yield Message(
            "the limit binds in only {share:.1%} of its years.", share=scores["binding"] / limited
        )
    if failed := scores["failed_assessment"]:
        yield Message(
            "the manager's advice failed in {share:.1%} of its years, which kept the last quota "
            "(at first, a share of recent reported catches).",
            share=failed / shares["harvest_rule"],
        )
    if scores["agreement"] < shares.get("community", 0) - 1e-9:
        held = scores["agreement"] / shares["community"]
        yield Message("the agreement can lapse, and held in {share:.0%} of its years.", share=held)
    if scores["agreement"] < 0.9 * shares.get("agreements", 0):
        yield Message(
            "an agreement stands only while its members back it, and the average community had one "
            "in {share:.0%} of the years.",
            share=scores["agreement"] / shares["agreements"],
        )
    yield from _idle_rules(scenario)
    fishers = scenario.fishers
    room = fishers.count * (fishers.most_agents / max(fishers.agents, 1) - 1)
    if scenario.subsidy and 0 < _CROWDED * room < scores["fishers"] - fishers.count:
        yield Message(
            "the fleet grows to the ceiling of fishers.pool, so that number sets its size and the "
            "subsidy's cost. If people can claim with no boat, set claims.accepted."
        )
    if scores["final_biomass_ratio"] < 0.1:
        yield Message("the stock collapsed, and ends below a tenth of B_MSY.").weighing(4)
