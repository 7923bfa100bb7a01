"""The finding in plain sentences, built from the numbers."""

from abm.batch.deciding import verdicts
from abm.batch.deciding.paired import PairedRuns
from abm.batch.deciding.ranking import contenders, leader
from abm.batch.deciding.robustness import RANKED
from abm.model.output.cautions import MOST_ILLEGAL
from abm.model.output.status import status
from abm.numerals import money, rough
from abm.report.policy import species
from abm.translation import deferred, listed, numeral, plural, say

_STATUS = {
    "collapsed": deferred(
        "Under {policy} the stock is collapsed: it averages {ratio:.0%} of the size that gives "
        "the largest lasting catch."
    ),
    "overfished": deferred(
        "Under {policy} the stock is overfished: it averages {ratio:.0%} of the size that gives "
        "the largest lasting catch."
    ),
    "sound": deferred(
        "Under {policy} the stock is not overfished: it averages {ratio:.0%} of the size that "
        "gives the largest lasting catch."
    ),
}


def findings(runs: PairedRuns, ranking: bool = True) -> list[str]:
    """With no `ranking`, no policy is called the best or the worst."""
    baseline, *others = runs.scenarios
    found = [_state(runs, baseline), *species.findings(runs)]
    found += [_broken(runs)] * bool(others and ranking)
    by_means = not runs.fishery.draws  # which say little among draws
    if others and by_means and ranking:
        found += [" ".join([*_best(runs, "mean_biomass"), *_best(runs, "profit")])]
        found += [_costs(runs)]
    found += [_cheating(runs, ranking), _claimants(runs)]
    found += [_robustness(runs), _spawning(runs)] if by_means else []
    return [sentence for sentence in found if sentence]


def _state(runs: PairedRuns, policy: str) -> str:
    means, currency = runs.means[policy], runs.fishery.currency
    ratio, catch, profit = means["biomass_ratio"], means["catch"], means["profit"]
    if not runs.truth.msy:
        return say("This stock dies out even if nobody fishes it.")
    if runs.fishery.history and runs.replicates == 1:
        return say(
            "In this one future under {policy}, the stock averages {ratio:.0%} of the size that "
            "gives the largest lasting catch (MSY). `piracema compare` shows the range.",
            policy=policy,
            ratio=ratio,
        )
    if runs.fishery.history:
        spread = runs.spread(policy, "biomass_ratio")
        return say(
            "Under {policy} the stock averages {q10:.0%} to {q90:.0%} of the size that "
            "gives the largest lasting catch (MSY). On average the fleet catches {catch} "
            "kg a year, for a profit of {profit}.",
            policy=policy,
            q10=spread["q10"],
            q90=spread["q90"],
            catch=rough(catch, 2),
            profit=money(profit, currency, 2),
        )
    fleet = say(
        "That catch (MSY) is {msy} kg a year, and fishing is too heavy in {heavy:.0%} "
        "of the years. The fleet catches {catch} kg a year, for a profit of {profit}.",
        msy=rough(runs.truth.msy),
        heavy=1 - means["pnof"],
        catch=rough(catch),
        profit=money(profit, currency),
    )
    return f"{say(_STATUS[status(ratio)], policy=policy, ratio=ratio)} {fleet}"


def _broken(runs: PairedRuns) -> str:
    if not contenders(runs.means):
        return say(
            "Over {most:.0%} of the catch is illegal under every policy, so none is named the "
            "best. Profit here is largely what poachers make before their fines.",
            most=MOST_ILLEGAL,
        )
    if not runs.broken:
        return ""
    return say(
        "Over {most:.0%} of the catch is illegal under {broken}. Profit there is largely what "
        "poachers make before their fines, so it is left out of the rankings.",
        most=MOST_ILLEGAL,
        broken=listed(runs.broken),
    )


_NO_GAIN = {
    ("mean_biomass", True): deferred("No policy gives clearly more stock than {baseline}."),
    ("mean_biomass", False): deferred(
        "No policy that most fishers obey gives clearly more stock than {baseline}."
    ),
    ("profit", True): deferred("No policy gives clearly more profit than {baseline}."),
    ("profit", False): deferred(
        "No policy that most fishers obey gives clearly more profit than {baseline}."
    ),
}
_GAIN = {
    ("mean_biomass", True): deferred(
        "The stock is highest under {policy}: {size} above {baseline}."
    ),
    ("mean_biomass", False): deferred(
        "The stock is most surely raised under {policy}: {size} above {baseline}."
    ),
    ("profit", True): deferred(
        "The profit is highest under {policy}: {size} a year above {baseline}."
    ),
    ("profit", False): deferred(
        "The profit is most surely raised under {policy}: {size} a year above {baseline}."
    ),
}
_WORTH = {
    1: deferred("The gain in profit exceeds the cost of enforcement under {policies}."),
    -1: deferred("Enforcement costs more than any gain in profit under {policies}."),
    0: deferred(
        "Under {policies}, these runs cannot tell whether the gain in profit covers the cost "
        "of enforcement."
    ),
}
_OF_THE_REST = {
    "mean_biomass": deferred("Of the rest, the stock is highest under {first}: {amount} kg."),
    "profit": deferred("Of the rest, the profit is highest under {first}: {amount} a year."),
}


def _best(runs: PairedRuns, score: str) -> list[str]:
    baseline, means, currency = runs.baseline, runs.means, runs.fishery.currency
    if (first := leader(means, score)) is None:
        return []
    if baseline in runs.broken:  # no yardstick, so the leader is given as it stands
        best, mean = first, means[first][score]
        amount = money(mean, currency) if score == "profit" else rough(mean)
        told = [say(_OF_THE_REST[score], first=first, amount=amount)]
    elif gainer := verdicts.best_gain(runs, score):
        best, base = gainer, means[baseline][score]
        gain = runs.estimate(best, score, baseline).mean
        if score == "profit":
            size = money(gain, currency)
        elif base > gain / 10:
            size = numeral(gain / base, ".0%" if gain / base >= 0.01 else ".2%")
        else:
            size = say("{gain} kg", gain=rough(gain))
        told = [say(_GAIN[score, best == first], policy=best, size=size, baseline=baseline)]
    else:
        return [say(_NO_GAIN[score, not runs.broken], baseline=baseline)]
    if level := verdicts.level_with(runs, best, score):
        told.append(say("It cannot be told apart from {policies}.", policies=listed(level)))
    return told


def _costs(runs: PairedRuns) -> str:
    sides, poorer = verdicts.worth_enforcing(runs), listed(verdicts.poorer(runs))
    groups = {side: [policy for policy in sides if sides[policy] == side] for side in _WORTH}
    told = [say(_WORTH[side], policies=listed(group)) for side, group in groups.items() if group]
    worse = say("After fines and subsidies, fishers are worse off under {poorer}.", poorer=poorer)
    return " ".join(told + [worse] * bool(poorer))


def _cheating(runs: PairedRuns, ranking: bool) -> str:
    worst = max(runs.means, key=lambda policy: runs.means[policy]["illegal_share"])
    means, patrols = runs.means[worst], runs.scenarios[worst].patrols
    if means["illegal_share"] < 0.0005:  # it would be shown as 0.0%
        return ""
    river, landings = verdicts.seized_shares(means)
    if len(runs.means) > 1 and ranking:
        told = deferred("Cheating is worst under {worst}: {share:.1%} of the catch is illegal.")
    else:
        told = deferred("Some cheat under {worst}: {share:.1%} of the catch is illegal.")
    if means["landing_check_cost"] + means["seized_at_landing"]:
        seized = say(
            "Of that, {river:.0%} is seized on the river and {landings:.0%} at the landings.",
            river=river,
            landings=landings,
        )
    elif patrols.start_year == 1 and patrols.end_year is None and means["patrol_cost"]:
        seized = plural(
            "With {n:,} patrol, {share:.0%} of that is seized.",
            "With {n:,} patrols, {share:.0%} of that is seized.",
            patrols.count,
            share=river,
        )
    else:
        seized = say("Of that, {river:.0%} is seized.", river=river)
    return f"{say(told, worst=worst, share=means['illegal_share'])} {seized}"


def _claimants(runs: PairedRuns) -> str:
    return " ".join(
        say(
            "Under {policy}, {claimants} people with no boat also draw the subsidy. They "
            "catch nothing, and cost {claimant_subsidy} a year.",
            policy=policy,
            claimants=rough(means["claimants"]),
            claimant_subsidy=money(means["claimant_subsidy"], runs.fishery.currency),
        )
        for policy, means in runs.means.items()
        if means["claimants"]
    )


def _robustness(runs: PairedRuns) -> str:
    cases, best = runs.cases, leader(runs.means, "profit")
    if not cases or best is None or runs.replicates == 1:
        return ""
    beaten = [case.doubt.name for case in cases if case.overtakes(best, "profit")]
    survived = {score: sum(not case.reversals[score] for case in cases) for score in RANKED}
    told = [
        deferred(
            "The fishery may not be as stated, so {cases} other cases were run: low and "
            "high MSY, growth rate and fleet, and the spawning term."
        ),
        deferred("The leader on profit, {best}, is clearly overtaken with {beaten}.")
        if beaten
        else deferred("The leader on profit, {best}, is never clearly overtaken."),
        deferred(
            "The order of the policies stays the same in {profit} of those cases for profit, in "
            "{mean_biomass} for the stock, and in {catch} for the catch."
        ),
    ]
    slots = {"cases": len(cases), "best": best, "beaten": listed(beaten), **survived}
    return " ".join(say(sentence, **slots) for sentence in told)


def _spawning(runs: PairedRuns) -> str:
    """A closure's effect, with the spawning term off and on."""
    baseline, *others = runs.scenarios
    closures = [policy for policy in others if runs.scenarios[policy].closed_season]
    if not closures or not runs.means[baseline]["mean_biomass"] > 0:
        return ""
    if (effect := verdicts.spawning_effect(runs, closures[0])) is None:
        if runs.scenarios[baseline].stock.spawning_sensitivity:
            return say(
                "These runs assume that catching spawners cuts next year's growth, and a "
                "closure's worth depends on that. To try the opposite, set "
                "stock.spawning_sensitivity=0."
            )
        return say(
            "These runs assume that catching spawners does no special harm, and a closure's worth "
            "depends on that. To try the opposite, set stock.spawning_sensitivity=2."
        )
    return say(
        "Under {policy} the stock changes by {off:+.0%} if spawners count like any other fish (the "
        "spawning term off), and by {on:+.0%} if catching them cuts next year's growth.",
        policy=closures[0],
        off=effect[0],
        on=effect[1],
    )
