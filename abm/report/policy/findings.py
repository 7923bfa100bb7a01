"""The finding in plain sentences, built from the numbers."""

from abm.batch.paired import PairedRuns
from abm.batch.ranking import can_lead, contenders, leader
from abm.batch.robustness import RANKED
from abm.batch.statistics import Estimate, estimate
from abm.report.policy import species
from abm.report.summary import rough
from abm.translation import listed


def money(value: float, currency: str, digits: int = 3) -> str:
    return ("−" if value < 0 else "") + f"{currency} {rough(abs(value), digits)}".strip()


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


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
        best = (_best(comparison, score) for score in ("mean_biomass", "profit"))
        found += [" ".join(filter(None, best))]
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
        return "This stock dies out even if nobody fishes it."
    if comparison.fishery.history and comparison.replicates == 1:
        return (
            f"In this one future under {policy}, the stock averages {ratio:.0%} of the size that "
            "gives the largest lasting catch (MSY). `piracema compare` shows the range."
        )
    if comparison.fishery.history:
        spread = comparison.spread(policy, "biomass_ratio")
        return (
            f"Under {policy} the stock averages {spread['q10']:.0%} to {spread['q90']:.0%} of the "
            f"size that gives the largest lasting catch (MSY). On average the fleet catches "
            f"{rough(catch, 2)} kg a year, for a profit of "
            f"{money(profit, _currency(comparison), 2)}."
        )
    status = "collapsed" if ratio < 0.1 else "overfished" if ratio < 1 else "not overfished"
    return (
        f"Under {policy} the stock is {status}: it averages {ratio:.0%} of the size that gives "
        f"the largest lasting catch (MSY, {rough(comparison.truth.msy)} kg a year), and "
        f"fishing is too heavy in {1 - safe:.0%} of the years. The fleet catches "
        f"{rough(catch)} kg a year, for a profit of {money(profit, _currency(comparison))}."
    )


def _broken(comparison: PairedRuns) -> str:
    kept = contenders(comparison.means)
    if not kept:
        return (
            "Most of the catch is illegal under every policy, so none is named the best. Profit "
            "here is what poachers make before their fines."
        )
    broken = [policy for policy in comparison.scenarios if policy not in kept]
    if not broken:
        return ""
    return (
        f"Most of the catch is illegal under {listed(broken)}. Profit there is what poachers make "
        "before their fines, so it is left out of the rankings."
    )


def _best(comparison: PairedRuns, score: str) -> str:
    baseline, means = comparison.baseline, comparison.means
    kept, first = contenders(means), leader(means, score)
    if first is None:
        return ""
    if baseline not in kept:  # no yardstick, so the leader is given as it stands
        value = means[first][score]
        size = f"{money(value, _currency(comparison))} a year"
        size = f"{rough(value)} kg" if score == "mean_biomass" else size
        tie = _level_with(comparison, first, score)
        return f"Of the rest, the {RANKED[score]} is highest under {first}: {size}{tie}."
    gains = {policy: comparison.estimate(policy, score, baseline) for policy in kept}
    best = leader({p: means[p] for p in kept if _side(comparison, gains[p]) > 0}, score)
    if best is None:
        which = "policy" if len(kept) == len(means) else "policy that is mostly kept"
        return f"No {which} gives clearly more {RANKED[score]} than {baseline}."
    gain, base = gains[best].mean, means[baseline][score]
    size = f"{money(gain, _currency(comparison))} a year"
    if score == "mean_biomass":
        share = gain / base if base > gain / 10 else None
        size = "many times" if share is None else f"{share:.0%}" if share >= 0.01 else "under 1%"
    verb = "is highest" if best == first else "is most surely raised"
    tie = _level_with(comparison, best, score)
    return f"The {RANKED[score]} {verb} under {best}: {size} above {baseline}{tie}."


def _level_with(comparison: PairedRuns, best: str, score: str) -> str:
    level = [
        policy
        for policy in contenders(comparison.means)
        if policy != best and _side(comparison, comparison.estimate(best, score, policy)) <= 0
    ]
    return f", though {listed(level)} cannot be told apart from it" if level else ""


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
    sentences = {
        1: "The gain in profit exceeds the public cost under",
        -1: "The public cost is more than any gain under",
        0: "Gain and public cost are too close to call under",
    }
    groups = {side: [policy for policy in sides if sides[policy] == side] for side in sentences}
    return " ".join(
        f"{sentences[side]} {listed(group)}." for side, group in groups.items() if group
    )


def _income(comparison: PairedRuns) -> str:
    baseline = comparison.baseline
    poorer = [
        policy
        for policy in comparison.scenarios
        if _side(comparison, comparison.estimate(policy, "income", baseline)) < 0
    ]
    if not poorer:
        return ""
    return f"After fines and subsidies, fishers are worse off under {listed(poorer)}."


def _cheating(comparison: PairedRuns) -> str:
    shares = {p: comparison.estimate(p, "illegal_share").mean for p in comparison.scenarios}
    worst = max(shares, key=lambda policy: shares[policy])
    if not shares[worst]:
        return ""
    patrols = comparison.scenarios[worst].patrols
    all_along = patrols.start_year == 1 and patrols.end_year is None
    patrolled = all_along and comparison.estimate(worst, "patrol_cost").mean
    means = comparison.means[worst]
    out = f"with {counted(patrols.count, 'patrol')} " if patrolled else ""
    illegal = shares[worst] * means["catch"]
    lead = "Cheating is worst under" if len(shares) > 1 else "Some cheat under"
    told = f"{lead} {worst}: {shares[worst]:.1%} of the catch is illegal"
    if not means["landing_check_cost"] + means["seized_at_landing"]:
        return f"{told}, and {out}{means['seized'] / illegal:.0%} of that is seized."
    return (
        f"{told}. Of that, {means['seized_on_river'] / illegal:.0%} is seized on the river and "
        f"{means['seized_at_landing'] / illegal:.0%} at the landings."
    )


def _claimants(comparison: PairedRuns) -> str:
    return " ".join(
        f"Under {policy}, {rough(means['claimants'])} people with no boat also draw the subsidy. "
        f"They catch nothing, and cost {money(means['claimant_subsidy'], _currency(comparison))} "
        "a year."
        for policy, means in comparison.means.items()
        if means["claimants"]
    )


def _robustness(comparison: PairedRuns) -> str:
    cases, best = comparison.cases, leader(comparison.means, "profit")
    if not cases or best is None or comparison.replicates == 1:
        return ""
    beaten = [
        case.name.split(" (")[0]
        for case in cases
        if any(behind == best for _, behind in case.reversals["profit"])
    ]
    holds = (
        f"is clearly overtaken with {listed(beaten)}" if beaten else "is never clearly overtaken"
    )
    survived = [
        f"{sum(not case.reversals[score] for case in cases)} for {name}"
        for score, name in RANKED.items()
    ]
    return (
        f"The fishery may not be as stated, so {len(cases)} other cases were run: "
        "low and high MSY, "
        f"growth rate and fleet, and the spawning term. The leader on profit, {best}, {holds}. "
        f"Cases in which the whole ranking survives: {', '.join(survived)}."
    )


def _spawning(comparison: PairedRuns) -> str:
    """A closure's effect, with the spawning term off and on."""
    baseline, *others = comparison.scenarios
    closures = [policy for policy in others if comparison.scenarios[policy].closed_season]
    case = next((case for case in comparison.cases if case.name.startswith("spawning")), None)
    if not closures or not comparison.estimate(baseline, "mean_biomass").mean > 0:
        return ""
    if case is None:
        on = comparison.scenarios[baseline].stock.spawning_sensitivity
        return (
            f"The spawning term is {'on' if on else 'off'} here, and a closure's worth depends "
            "on it: try stock.spawning_sensitivity both ways."
        )
    policy, stock = closures[0], {p: means["mean_biomass"] for p, means in case.means.items()}
    here = (
        comparison.estimate(policy, "mean_biomass").mean
        / comparison.estimate(baseline, "mean_biomass").mean
    )
    there = stock[policy] / max(stock[baseline], 1e-300)
    off, on = (here, there) if case.name.endswith("on") else (there, here)
    return (
        f"Under {policy} the stock changes by {off - 1:+.0%} if spawners count like any other fish "
        f"(the spawning term off), and by {on - 1:+.0%} if catching them cuts next year's growth."
    )
