"""The finding in plain sentences, built from the numbers."""

from abm.batch.deciding.paired import PairedRuns
from abm.batch.deciding.ranking import can_lead, contenders, leader
from abm.batch.deciding.robustness import RANKED
from abm.batch.deciding.statistics import Estimate, estimate
from abm.numerals import money, rough
from abm.report.policy import species
from abm.translation import deferred, listed, numeral, plural, say


def findings(comparison: PairedRuns) -> list[str]:
    baseline, *others = comparison.scenarios
    found = [_state(comparison, baseline), *species.findings(comparison)]
    if comparison.fishery.draws:  # these others weigh means, which say little among draws
        rest = [
            _broken(comparison) if others else "",
            _cheating(comparison),
            _claimants(comparison),
        ]
        return [sentence for sentence in found + rest if sentence]
    if others:
        found += [_broken(comparison)]
        found += [" ".join([*_best(comparison, "mean_biomass"), *_best(comparison, "profit")])]
        found += [" ".join(filter(None, (_worth_its_cost(comparison), _income(comparison))))]
    found += [
        _cheating(comparison),
        _claimants(comparison),
        _robustness(comparison),
        _spawning(comparison),
    ]
    return [sentence for sentence in found if sentence]


def _currency(comparison: PairedRuns) -> str:
    return next(iter(comparison.scenarios.values())).currency


def _side(comparison: PairedRuns, gap: Estimate) -> int:
    """The sign of a difference, if it is clear. One replicate has only its face value."""
    return gap.sign if comparison.replicates > 1 else (gap.mean > 0) - (gap.mean < 0)


def _state(comparison: PairedRuns, policy: str) -> str:
    ratio, safe, catch, profit = (
        comparison.estimate(policy, score).mean
        for score in ("biomass_ratio", "pnof", "catch", "profit")
    )
    if not comparison.truth.msy:
        return say("This stock dies out even if nobody fishes it.")
    if comparison.fishery.history and comparison.replicates == 1:
        return say(
            "In this one future under {policy}, the stock averages {ratio:.0%} of the size "
            "that gives the largest lasting catch (MSY). `piracema compare` shows the "
            "range.",
            policy=policy,
            ratio=ratio,
        )
    if comparison.fishery.history:
        spread = comparison.spread(policy, "biomass_ratio")
        return say(
            "Under {policy} the stock averages {q10:.0%} to {q90:.0%} of the size that "
            "gives the largest lasting catch (MSY). On average the fleet catches {catch} "
            "kg a year, for a profit of {profit}.",
            policy=policy,
            q10=spread["q10"],
            q90=spread["q90"],
            catch=rough(catch, 2),
            profit=money(profit, _currency(comparison), 2),
        )
    if ratio < 0.1:
        status = say(
            "Under {policy} the stock is collapsed: it averages {ratio:.0%} of the size "
            "that gives the largest lasting catch.",
            policy=policy,
            ratio=ratio,
        )
    elif ratio < 1:
        status = say(
            "Under {policy} the stock is overfished: it averages {ratio:.0%} of the size "
            "that gives the largest lasting catch.",
            policy=policy,
            ratio=ratio,
        )
    else:
        status = say(
            "Under {policy} the stock is not overfished: it averages {ratio:.0%} of the "
            "size that gives the largest lasting catch.",
            policy=policy,
            ratio=ratio,
        )
    heavy, msy = 1 - safe, comparison.truth.msy
    fleet = say(
        "That catch (MSY) is {msy} kg a year, and fishing is too heavy in {heavy:.0%} "
        "of the years. The fleet catches {catch} kg a year, for a profit of {profit}.",
        msy=rough(msy),
        heavy=heavy,
        catch=rough(catch),
        profit=money(profit, _currency(comparison)),
    )
    return f"{status} {fleet}"


def _broken(comparison: PairedRuns) -> str:
    kept = contenders(comparison.means)
    if not kept:
        return say(
            "Most of the catch is illegal under every policy, so none is named the best. "
            "Profit here is what poachers make before their fines."
        )
    broken = [policy for policy in comparison.scenarios if policy not in kept]
    if not broken:
        return ""
    return say(
        "Most of the catch is illegal under {broken}. Profit there is what poachers "
        "make before their fines, so it is left out of the rankings.",
        broken=listed(broken),
    )


_NO_GAIN = {
    ("mean_biomass", True): deferred("No policy gives clearly more stock than {baseline}."),
    ("mean_biomass", False): deferred(
        "No policy that is mostly kept gives clearly more stock than {baseline}."
    ),
    ("profit", True): deferred("No policy gives clearly more profit than {baseline}."),
    ("profit", False): deferred(
        "No policy that is mostly kept gives clearly more profit than {baseline}."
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
    1: deferred("The gain in profit exceeds the public cost under {policies}."),
    -1: deferred("The public cost is more than any gain under {policies}."),
    0: deferred("Gain and public cost are too close to call under {policies}."),
}


def _best(comparison: PairedRuns, score: str) -> list[str]:
    baseline, means = comparison.baseline, comparison.means
    kept, first = contenders(means), leader(means, score)
    if first is None:
        return []
    if baseline not in kept:  # no yardstick, so the leader is given as it stands
        amount = means[first][score]
        told = (
            say(
                "Of the rest, the stock is highest under {first}: {amount} kg.",
                first=first,
                amount=rough(amount),
            )
            if score == "mean_biomass"
            else say(
                "Of the rest, the profit is highest under {first}: {amount} a year.",
                first=first,
                amount=money(amount, _currency(comparison)),
            )
        )
        return [told, *_level_with(comparison, first, score)]
    gains = {policy: comparison.estimate(policy, score, baseline) for policy in kept}
    best = leader({p: means[p] for p in kept if _side(comparison, gains[p]) > 0}, score)
    if best is None:
        return [say(_NO_GAIN[score, len(kept) == len(means)], baseline=baseline)]
    gain, base = gains[best].mean, means[baseline][score]
    if score != "mean_biomass":
        size = money(gain, _currency(comparison))
    elif base > gain / 10:
        size = numeral(gain / base, ".0%" if gain / base >= 0.01 else ".2%")
    else:
        size = say("{gain} kg", gain=rough(gain))
    told = say(_GAIN[score, best == first], policy=best, size=size, baseline=baseline)
    return [told, *_level_with(comparison, best, score)]


def _level_with(comparison: PairedRuns, best: str, score: str) -> list[str]:
    policies = [
        policy
        for policy in contenders(comparison.means)
        if policy != best and _side(comparison, comparison.estimate(best, score, policy)) <= 0
    ]
    return (
        [say("It cannot be told apart from {policies}.", policies=listed(policies))]
        if policies
        else []
    )


def _worth_its_cost(comparison: PairedRuns) -> str:
    baseline = comparison.baseline
    if not can_lead(comparison.means[baseline]):
        return ""
    net = {p: runs["profit"] - runs["public_cost"] for p, runs in comparison.scores.items()}
    sides = {
        policy: _side(comparison, estimate(net[policy] - net[baseline]))
        for policy in contenders(comparison.means)
        if comparison.estimate(policy, "public_cost", baseline).mean > 0
    }
    groups = {side: [policy for policy in sides if sides[policy] == side] for side in _WORTH}
    return " ".join(say(_WORTH[side], policies=listed(g)) for side, g in groups.items() if g)


def _income(comparison: PairedRuns) -> str:
    baseline = comparison.baseline
    poorer = [
        policy
        for policy in comparison.scenarios
        if _side(comparison, comparison.estimate(policy, "income", baseline)) < 0
    ]
    if not poorer:
        return ""
    return say(
        "After fines and subsidies, fishers are worse off under {poorer}.", poorer=listed(poorer)
    )


def _cheating(comparison: PairedRuns) -> str:
    shares = {p: comparison.estimate(p, "illegal_share").mean for p in comparison.scenarios}
    worst = max(shares, key=lambda policy: shares[policy])
    if not shares[worst]:
        return ""
    patrols = comparison.scenarios[worst].patrols
    all_along = patrols.start_year == 1 and patrols.end_year is None
    patrolled = all_along and comparison.estimate(worst, "patrol_cost").mean
    means = comparison.means[worst]
    share = shares[worst]
    river, landings = (
        means[f"seized_{where}"] / (share * means["catch"]) for where in ("on_river", "at_landing")
    )
    told = (
        say(
            "Cheating is worst under {worst}: {share:.1%} of the catch is illegal.",
            worst=worst,
            share=share,
        )
        if len(shares) > 1
        else say(
            "Some cheat under {worst}: {share:.1%} of the catch is illegal.",
            worst=worst,
            share=share,
        )
    )
    if means["landing_check_cost"] + means["seized_at_landing"]:
        seized = say(
            "Of that, {river:.0%} is seized on the river and {landings:.0%} at the landings.",
            river=river,
            landings=landings,
        )
    elif patrolled:
        seized = plural(
            "With {n:,} patrol, {share:.0%} of that is seized.",
            "With {n:,} patrols, {share:.0%} of that is seized.",
            patrols.count,
            share=river,
        )
    else:
        seized = say("Of that, {river:.0%} is seized.", river=river)
    return f"{told} {seized}"


def _claimants(comparison: PairedRuns) -> str:
    return " ".join(
        say(
            "Under {policy}, {claimants} people with no boat also draw the subsidy. They "
            "catch nothing, and cost {claimant_subsidy} a year.",
            policy=policy,
            claimants=rough(means["claimants"]),
            claimant_subsidy=money(means["claimant_subsidy"], _currency(comparison)),
        )
        for policy, means in comparison.means.items()
        if means["claimants"]
    )


def _robustness(comparison: PairedRuns) -> str:
    cases, best = comparison.cases, leader(comparison.means, "profit")
    if not cases or best is None or comparison.replicates == 1:
        return ""
    beaten = [
        case.doubt.name
        for case in cases
        if any(behind == best for _, behind in case.reversals["profit"])
    ]
    survived = {score: sum(not case.reversals[score] for case in cases) for score in RANKED}
    told = [
        say(
            "The fishery may not be as stated, so {cases} other cases were run: low and "
            "high MSY, growth rate and fleet, and the spawning term.",
            cases=len(cases),
        ),
        say(
            "The leader on profit, {best}, is clearly overtaken with {beaten}.",
            best=best,
            beaten=listed(beaten),
        )
        if beaten
        else say("The leader on profit, {best}, is never clearly overtaken.", best=best),
        say(
            "Cases in which the whole ranking survives: {profit} for profit, "
            "{mean_biomass} for stock, {catch} for catch.",
            profit=survived["profit"],
            mean_biomass=survived["mean_biomass"],
            catch=survived["catch"],
        ),
    ]
    return " ".join(told)


def _spawning(comparison: PairedRuns) -> str:
    """A closure's effect, with the spawning term off and on."""
    baseline, *others = comparison.scenarios
    closures = [policy for policy in others if comparison.scenarios[policy].closed_season]
    case = next((c for c in comparison.cases if c.doubt.unknown == "spawning_sensitivity"), None)
    if not closures or not comparison.estimate(baseline, "mean_biomass").mean > 0:
        return ""
    if case is None:
        if comparison.scenarios[baseline].stock.spawning_sensitivity:
            return say(
                "The spawning term is on here, and a closure's worth depends on it: try "
                "stock.spawning_sensitivity both ways."
            )
        return say(
            "The spawning term is off here, and a closure's worth depends on it: try "
            "stock.spawning_sensitivity both ways."
        )
    policy, stock = closures[0], {p: means["mean_biomass"] for p, means in case.means.items()}
    here = (
        comparison.estimate(policy, "mean_biomass").mean
        / comparison.estimate(baseline, "mean_biomass").mean
    )
    there = stock[policy] / max(stock[baseline], 1e-300)
    off, on = (here, there) if case.doubt.high else (there, here)
    return say(
        "Under {policy} the stock changes by {off:+.0%} if spawners count like any "
        "other fish (the spawning term off), and by {on:+.0%} if catching them cuts "
        "next year's growth.",
        policy=policy,
        off=off - 1,
        on=on - 1,
    )
