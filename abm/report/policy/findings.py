"""The finding in plain sentences, built from the numbers."""

from abm.batch.comparison import Comparison
from abm.batch.robustness import RANKED
from abm.report.summary import rough


def money(value: float, currency: str) -> str:
    return ("−" if value < 0 else "") + f"{currency} {rough(abs(value))}".strip()


def listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def leader(comparison: Comparison, score: str) -> str:
    return max(comparison.scenarios, key=lambda policy: comparison.estimate(policy, score).mean)


def findings(comparison: Comparison) -> list[str]:
    baseline, *others = comparison.scenarios
    found = [_state(comparison, baseline)]
    if others:
        found += [" ".join(_best(comparison, score) for score in ("mean_biomass", "profit"))]
        found += [_worth_its_cost(comparison)]
    found += [_cheating(comparison), _robustness(comparison), _spawning(comparison)]
    return [sentence for sentence in found if sentence]


def _currency(comparison: Comparison) -> str:
    return next(iter(comparison.scenarios.values())).currency


def _state(comparison: Comparison, policy: str) -> str:
    ratio, safe, catch, profit = (
        comparison.estimate(policy, score).mean
        for score in ("biomass_ratio", "pnof", "catch", "profit")
    )
    if not comparison.truth.msy:
        return "This stock dies out even if nobody fishes it."
    status = "overfished" if ratio < 1 else "not overfished"
    return (
        f"Under {policy} the stock is {status}: it averages {ratio:.0%} of the size that gives "
        f"the largest lasting catch (MSY, {rough(comparison.truth.msy)} kg a year), and "
        f"fishing is too heavy in {1 - safe:.0%} of the years. The fleet catches "
        f"{rough(catch)} kg a year, for a profit of {money(profit, _currency(comparison))}."
    )


def _best(comparison: Comparison, score: str) -> str:
    baseline = next(iter(comparison.scenarios))
    best = leader(comparison, score)
    rest = [policy for policy in comparison.scenarios if policy != best]
    gain, base = comparison.estimate(best, score, baseline), comparison.estimate(baseline, score)
    judged = comparison.replicates > 1
    if best == baseline or (judged and gain.sign <= 0):
        return f"No policy gives clearly more {RANKED[score]} than {baseline}."
    size = f"{money(gain.mean, _currency(comparison))} a year"
    if score == "mean_biomass":
        size = f"{gain.mean / base.mean:.0%}" if base.mean > gain.mean / 10 else "many times"
    level = [p for p in rest if judged and not comparison.estimate(best, score, p).sign]
    tie = f", though {listed(level)} cannot be told apart from it" if level else ""
    return f"The {RANKED[score]} is highest under {best}: {size} above {baseline}{tie}."


def _worth_its_cost(comparison: Comparison) -> str:
    baseline, *others = comparison.scenarios
    costly = [p for p in others if comparison.estimate(p, "public_cost", baseline).mean > 0]
    short = [
        policy
        for policy in costly
        if comparison.estimate(policy, "profit", baseline).mean
        < comparison.estimate(policy, "public_cost", baseline).mean
    ]
    paying = [policy for policy in costly if policy not in short]
    parts = [f"The gain in profit exceeds the public cost under {listed(paying)}."] * bool(paying)
    parts += [f"The public cost is more than any gain under {listed(short)}."] * bool(short)
    return " ".join(parts)


def _cheating(comparison: Comparison) -> str:
    shares = {p: comparison.estimate(p, "illegal_share").mean for p in comparison.scenarios}
    worst = max(shares, key=lambda policy: shares[policy])
    if not shares[worst]:
        return ""
    patrols = comparison.scenarios[worst].patrols.count
    out = f"with {patrols} patrol{'' if patrols == 1 else 's'} "
    out = out if comparison.estimate(worst, "patrol_cost").mean else ""
    illegal = shares[worst] * comparison.estimate(worst, "catch").mean
    lead = "Cheating is worst under" if len(shares) > 1 else "Some cheat under"
    return (
        f"{lead} {worst}: {shares[worst]:.1%} of the catch is illegal, and {out}"
        f"{comparison.estimate(worst, 'seized').mean / illegal:.0%} of that is seized."
    )


def _robustness(comparison: Comparison) -> str:
    cases = comparison._cases
    if not cases:
        return ""
    best = leader(comparison, "profit")
    beaten = [
        case.name.split(" (")[0]
        for case in cases
        if any(behind == best for _, behind in case.reversals["profit"])
    ]
    upsets = {name: sum(bool(case.reversals[s]) for case in cases) for s, name in RANKED.items()}
    verdicts = [
        f"by {name} changes in {count}" if count else f"by {name} survives them all"
        for name, count in upsets.items()
    ]
    holds = f"is overtaken with {listed(beaten)}" if beaten else "is never clearly overtaken"
    return (
        f"In {len(cases)} other cases (low and high MSY, growth rate and fleet, and the spawning "
        f"term), the most profitable policy {holds}. The whole ranking {listed(verdicts)}."
    )


def _spawning(comparison: Comparison) -> str:
    """A closure's effect, with the spawning term off and on."""
    baseline, *others = comparison.scenarios
    closures = [policy for policy in others if comparison.scenarios[policy].closed_season]
    case = next((case for case in comparison._cases if case.name.startswith("spawning")), None)
    if not closures or not comparison.estimate(baseline, "mean_biomass").mean > 0:
        return ""
    if case is None:
        on = comparison.scenarios[baseline].stock.spawning_sensitivity
        return (
            f"The spawning term is {'on' if on else 'off'} here, and a closure's worth depends "
            "on it: try stock.spawning_sensitivity both ways."
        )
    policy, stock = closures[0], case.means["mean_biomass"]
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
