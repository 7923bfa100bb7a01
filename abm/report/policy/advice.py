"""The decision, in a few sentences and one table."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from abm.batch.deciding import verdicts
from abm.batch.deciding.decision import risk_margin
from abm.batch.deciding.paired import PairedRuns
from abm.model.output.cautions import MOST_ILLEGAL
from abm.model.output.scores import SCORES
from abm.model.output.status import is_sampled, logged_status, moved_start, record_age
from abm.numerals import NONE, money, rough
from abm.report.experiment.labels import MONEY, SHARES, in_sentence
from abm.report.summary import Grid, between, in_currency
from abm.scenario.scenario import Scenario
from abm.translation import deferred, listed, numeral, say

PLAIN_NAMES = {
    "current": deferred("today's rules"),
    "advised": deferred("the advised rules"),
    "own-rules": deferred("the file's own rules"),
    "open-access": deferred("open access"),
    "closed-season": deferred("closed season"),
    "defeso": deferred("closed season with subsidy"),
    "defeso-amazonas": deferred("closed season for listed species"),
    "licences": deferred("licences"),
    "reserve": deferred("reserve"),
    "ban": deferred("ban"),
    "total-quota": deferred("total quota"),
    "individual-quota": deferred("individual quotas"),
    "tradable-quota": deferred("tradable quotas"),
    "effort-cap": deferred("effort cap"),
    "harvest-rule": deferred("harvest rule"),
    "community-agreement": deferred("community agreement"),
    "lake-agreement": deferred("lake agreements"),
    "landing-checks": deferred("landing checks"),
}
_RECENT = 2  # years: a record that ends earlier is said to be old
_MEASURE = {
    "msy": deferred(
        "Measure next: how much the stock can yield, by full landings (--coverage) or a survey "
        "(--index-table)."
    ),
    "stock_today": deferred(
        "Measure next: how far the stock is depleted (--interviews, --lengths or --prior "
        "last_depletion)."
    ),
    "growth_rate": deferred(
        "Measure next: how fast the stock grows back, from its species' life histories (--prior r)."
    ),
    "spawning_sensitivity": deferred(
        "Measure next: how much fishing the spawning run costs the next year (--prior "
        "spawning_sensitivity)."
    ),
    "cost": deferred(
        "Measure next: the whole cost of a day's fishing, the fishers' time included (--cost with "
        "--cost-measured)."
    ),
    "entrants": deferred(
        "Measure next: how many more people could take up fishing (--set fishers.pool)."
    ),
    "moral_cost": deferred(
        "Measure next: how ready fishers are to break a rule, by anonymous interviews (--set "
        "compliance.moral_cost)."
    ),
    "detection": deferred(
        "Measure next: how often a patrol meets a boat, from the patrols' own records (--seizures)."
    ),
    "fine": deferred(
        "Measure next: how much of a fine is really paid (--set patrols.fines_collected)."
    ),
    "patrol_cost": deferred("Measure next: what a patrol costs (--set patrols.cost_money)."),
    "illegal_discount": deferred(
        "Measure next: the price that illegal fish fetches (--set economy.illegal_discount)."
    ),
}
_STANDING = {
    "short_sample": deferred(
        "These {years} years of records say little, and may be only a sample of the landings. So "
        "the stock's status is not known, and amounts in kg and money may be too low."
    ),
    "sample": deferred(
        "The logbook may be only a sample of the landings. So the stock's status is not known, "
        "and amounts in kg and money may be too low."
    ),
    "thin": deferred(
        "These {years} years of records say little: the stock opens {year} at {low:.1f} to "
        "{high:.1f} times its size at MSY, and the priors largely set that range."
    ),
    "overfished": deferred(
        "The stock is probably overfished: it opens {year} at {low:.1f} to {high:.1f} times its "
        "size at MSY."
    ),
    "sound": deferred(
        "The stock is probably not overfished: it opens {year} at {low:.1f} to {high:.1f} times "
        "its size at MSY."
    ),
    "unsettled": deferred(
        "The records cannot settle whether the stock is overfished: it opens {year} at "
        "{low:.1f} to {high:.1f} times its size at MSY."
    ),
}


def plain_name(policy: str) -> str:
    parts = policy.split("+")
    if not any(part in PLAIN_NAMES for part in parts):
        return policy
    return " + ".join(say(PLAIN_NAMES[part]) if part in PLAIN_NAMES else part for part in parts)


def standing(fishery: Scenario) -> str:
    """How the stock stands as a fitted fishery's runs start, if its records can say."""
    assert fishery.history is not None
    history, sentence = fishery.history, _STANDING[logged_status(fishery)]
    if start := moved_start(fishery):
        return say(
            "These runs do not start where the records end. As set or edited, the stock opens "
            "{year} at {low:.1f} to {high:.1f} times its size at MSY; the records put it at "
            "{logged_low:.1f} to {logged_high:.1f}.",
            year=history.next_year, low=start[0], high=start[1],
            logged_low=history.stock_low[-1], logged_high=history.stock_high[-1],
        )  # fmt: skip
    years, low, high = np.count_nonzero(history.effort), history.stock_low, history.stock_high
    told = say(sentence, years=years, year=history.next_year, low=low[-1], high=high[-1])
    if (age := record_age(fishery)) > _RECENT:
        told += " " + say(
            "The records end {age} years ago, so “today” means {year}.",
            age=age,
            year=history.next_year,
        )
    if len(species := history.species or {}) < 2 or is_sampled(fishery):
        return told
    weakest = min(species, key=lambda name: species[name].stock[-1])
    return f"{told} " + say(
        "That is all species together; the weakest, {weakest}, is at {low:.1f} to {high:.1f}.",
        weakest=weakest,
        low=species[weakest].stock_low[-1],
        high=species[weakest].stock_high[-1],
    )


def advice(runs: PairedRuns) -> list[str]:
    """Paragraphs: what is known of the stock; the choice; and how sure that is."""
    fishery, decision = runs.fishery, runs.decision
    found = [standing(fishery)] if fishery.history else []
    if decision.choice is None:
        sentence = deferred(
            "Over {most:.0%} of the catch is illegal under every policy, so none is advised."
        )
        return [*found, say(sentence, most=MOST_ILLEGAL)]
    if len(decision.same_as) == len(runs.scenarios) - 1:
        return [*found, say("These policies do not differ, so there is nothing to choose.")]
    choice = [*(_either if decision.at_limit else _choice)(runs), *_harms(runs)]
    if broken := listed(runs.broken):
        sentence = deferred(
            "These policies cannot be advised, because over {most:.0%} of their catch is illegal: "
            "{broken}."
        )
        choice.append(say(sentence, most=MOST_ILLEGAL, broken=broken))
    sureness = [
        _sureness(runs),
        what_to_measure(decision.measure_next, decision.worth, decision.goal, fishery.currency),
    ]
    choice.append(
        say(
            "Only the policies below were compared. To search among many more, run `piracema "
            "advise`."
        )
    )
    return [*found, " ".join(choice), " ".join(filter(None, sureness))]


def what_to_measure(name: str | None, worth: Mapping[str, float], goal: str, currency: str) -> str:
    if name is None:
        return ""
    unit = SCORES[goal].unit
    amount = f"{amount_of(goal, worth[name], currency, False)} {say(MONEY.get(unit, unit))}".strip()
    return f"{say(_MEASURE[name])} " + say("Knowing it is worth up to {amount}.", amount=amount)


def twins(runs: PairedRuns) -> list[str]:
    """A sentence for each policy that is an earlier one by another name."""
    return [
        say("These are the same rules: {other} and {policy}.", policy=policy, other=other)
        if runs.scenarios[policy].model_copy(update={"policy": runs.scenarios[other].policy})
        == runs.scenarios[other]
        else say("These give the same results: {other} and {policy}.", policy=policy, other=other)
        for policy, other in runs.decision.same_as.items()
    ]


def amount_of(score: str, value: float, currency: str, signed: bool = True) -> str:
    unit = SCORES[score].unit
    if unit in MONEY:
        text = money(abs(value), currency, 2)
    else:
        text = numeral(abs(value), ".0%") if unit in SHARES else rough(abs(value), 2)
    return ("−" if value < 0 else "+" * signed) + text


def _gain(runs: PairedRuns, policy: str) -> dict[str, str]:
    """Slots for its change in the goal, against the baseline."""
    goal, currency = runs.decision.goal, runs.fishery.currency
    gap, unit = runs.spread(policy, goal, runs.baseline), SCORES[goal].unit
    slots = {key: amount_of(goal, gap[key], currency) for key in ("mean", "q10", "q90")}
    slots["mean"] = f"{slots['mean']} {say(MONEY.get(unit, unit))}".strip()
    return slots | {"choice": policy, "baseline": runs.baseline, "goal": in_sentence(goal)}


def _either(runs: PairedRuns) -> list[str]:
    """Where the choice turns on a risk that the runs cannot tell from the limit."""
    decision, (bolder, *_, safer) = runs.decision, runs.decision.at_limit
    told = say(
        "Advice: {bolder} if you accept a risk at your limit, and otherwise {safer}. The risk of "
        "a depleted stock under {bolder} is {risk:.0%}, which {runs} runs cannot tell from the "
        "limit of {most_risk:.0%}; under {safer} it is {less:.0%}.",
        bolder=bolder, safer=safer, risk=decision.risk[bolder], less=decision.risk[safer],
        runs=runs.replicates, most_risk=decision.most_risk,
    )  # fmt: skip
    sentence = deferred(
        "Under {choice}, {goal} changes by {mean} against {baseline} (80% range: {q10} to {q90})."
    )
    others = (policy for policy in decision.at_limit if policy != runs.baseline)
    return [told, *(say(sentence, **_gain(runs, policy)) for policy in others)]


def _harms(runs: PairedRuns) -> Iterator[str]:
    decision, choice = runs.decision, str(runs.decision.choice)
    if decision.risk[choice] and (name := decision.weakest.get(choice)):
        yield say("That risk is for the weakest species, {weakest}.", weakest=name)
    for name, before, after in verdicts.harmed(runs, choice):
        yield say(
            "Under {choice}, {species} falls from {before:.2f} to {after:.2f} times its size at "
            "MSY.",
            choice=choice, species=name, before=before, after=after,
        )  # fmt: skip


def _choice(runs: PairedRuns) -> list[str]:
    decision, baseline = runs.decision, runs.baseline
    choice = str(decision.choice)
    if choice == baseline and decision.passed_over:
        sentence = deferred(
            "Advice: stay with {choice}. Of the safer policies, none does better on {goal}."
        )
    elif choice == baseline and runs.broken:
        sentence = deferred(
            "Advice: stay with {choice}. Of the policies that are mostly obeyed, none does better "
            "on {goal}."
        )
    elif choice == baseline:
        sentence = deferred(
            "Advice: stay with {choice}. No other policy tried does better on {goal}."
        )
    elif runs.replicates == 1:
        sentence = deferred("Advice: {choice}. Against {baseline}, {goal} changes by {mean}.")
    else:
        sentence = deferred(
            "Advice: {choice}. Against {baseline}, {goal} changes by {mean} on average "
            "(80% range: {q10} to {q90})."
        )
    told = [say(sentence, **_gain(runs, choice))]
    risk, most_risk = decision.risk[choice], decision.most_risk
    if risk > most_risk:
        sentence = deferred(
            "No policy keeps the risk of a depleted stock within {most_risk:.0%}; under "
            "this one it is {risk:.0%}."
        )
        told.append(say(sentence, most_risk=most_risk, risk=risk))
        if worse := listed(decision.passed_over):
            sentence = deferred(
                "These policies were ruled out, because they do more harm to the fish: {policies}."
            )
            told.append(say(sentence, policies=worse))
    elif bolder := decision.passed_over:
        risks = listed([f"{policy} ({numeral(decision.risk[policy], '.0%')})" for policy in bolder])
        sentence = deferred(
            "These policies were ruled out, because their risk of a depleted stock is above "
            "{most_risk:.0%}: {risks}."
        )
        told.append(say(sentence, most_risk=most_risk, risks=risks))
    if most_risk - risk_margin(most_risk, runs.replicates) < risk <= most_risk:
        told.append(say("Its risk of a depleted stock, {risk:.0%}, is at your limit.", risk=risk))
    return told


def _sureness(runs: PairedRuns) -> str:
    decision = runs.decision
    if runs.replicates == 1:
        return say("This is one run, so it says nothing of how sure that is.")
    if not runs.fishery.draws:
        sentence = deferred(
            "If risk is ignored, the best policy is {choice} in {chance:.0%} of {runs} runs. "
            "Those runs differ only by chance, since the fishery's values are taken as stated."
        )
    elif decision.rivals and not decision.at_limit:
        sentence = deferred(
            "If risk is ignored, the best policy is {choice} in {chance:.0%} of {runs} simulated "
            "futures. The data cannot tell it apart from {rivals}."
        )
    else:
        sentence = deferred(
            "If risk is ignored, the best policy is {choice} in {chance:.0%} of {runs} simulated "
            "futures."
        )
    choice, rivals = [*decision.at_limit, decision.choice][0], listed(decision.rivals)
    chance = sum(x for p, x in decision.chance_best.items() if decision.same_as.get(p, p) == choice)
    return say(sentence, choice=choice, chance=chance, runs=runs.replicates, rivals=rivals)


def decision_grid(runs: PairedRuns) -> Grid:
    decision, baseline = runs.decision, runs.baseline
    goal, currency = decision.goal, runs.fishery.currency
    bare = partial(amount_of, goal, currency="")  # the title has it

    def row(policy: str) -> list[str]:
        gap = runs.spread(policy, goal, baseline)
        change = [bare(gap["mean"]), between(bare(gap["q10"]), bare(gap["q90"]))]
        return [
            policy + " *" * (policy in (decision.choice, *decision.at_limit)),
            *([NONE] * 2 if policy == baseline else change),
            numeral(decision.chance_best[policy], ".0%"),
            bare(decision.regret[policy], signed=False),
            numeral(decision.risk[policy], ".0%"),
            numeral(runs.means[policy]["illegal_share"], ".0%"),
            *([decision.weakest[policy]] if decision.weakest else []),
        ]

    label, meaning = say(SCORES[goal].label), say(SCORES[goal].meaning)
    unit = in_currency(SCORES[goal].unit, currency)
    headings = [say("Policy"), say("Change"), say("80% range")]
    headings += [say("Best"), say("Regret"), say("Risk"), say("Illegal")]
    return Grid(
        say("{label} against {baseline}, in {unit}", label=label, baseline=baseline, unit=unit),
        headings + [say("Weakest")] * bool(decision.weakest),
        [row(policy) for policy in runs.scenarios],
        say(
            "{label}: {meaning}. Regret is how far a policy falls short of each future's best "
            "policy, on average. The risk is the chance that the stock falls below half of its "
            "size at MSY in the later years. A star marks the advised policy.",
            label=label,
            meaning=meaning,
        ),
        place="first",
    )
