"""The decision, in a few sentences and one table."""

import numpy as np

from abm.batch.deciding.paired import PairedRuns
from abm.batch.deciding.ranking import contenders
from abm.model.output.scores import SCORES
from abm.numerals import NONE, money, rough
from abm.report.summary import Grid, between, in_currency
from abm.scenario.scenario import Scenario
from abm.translation import deferred, listed, numeral, say

PLAIN_NAMES = {
    "current": deferred("today's rules"),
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
    "landing-checks": deferred("landing checks"),
}
_MEASURE = {
    "msy": deferred("Measure next: how much the stock can yield, by full landings or a survey."),
    "stock_today": deferred(
        "Measure next: how far the stock is depleted, by a survey or old catch rates."
    ),
    "growth_rate": deferred(
        "Measure next: how fast the stock grows back, from its species' life histories."
    ),
    "spawning_sensitivity": deferred(
        "Measure next: how much fishing the spawning run costs the next year."
    ),
    "cost": deferred(
        "Measure next: the whole cost of a day's fishing, the fishers' time included."
    ),
    "entrants": deferred("Measure next: how many more people could take up fishing."),
    "moral_cost": deferred(
        "Measure next: how ready fishers are to break a rule, by anonymous interviews."
    ),
    "detection": deferred(
        "Measure next: how often a patrol meets a boat, from the patrols' own records."
    ),
    "fine": deferred("Measure next: how much of a fine is really paid."),
    "patrol_cost": deferred("Measure next: what a patrol costs."),
    "illegal_discount": deferred("Measure next: the price that illegal fish fetches."),
}
_SAMPLED = {"sample", "uneven_sums"}
_THIN = {"few_years", "msy_unlearnt"}


def plain_name(policy: str) -> str:
    parts = policy.split("+")
    if not any(part in PLAIN_NAMES for part in parts):
        return policy
    return " + ".join(say(PLAIN_NAMES[part]) if part in PLAIN_NAMES else part for part in parts)


def is_sampled(fishery: Scenario) -> bool:
    return any(doubt.name in _SAMPLED for doubt in fishery.origin.doubts)


def standing(fishery: Scenario) -> str:
    """How the stock stands as a fitted fishery's runs start, if its records can say."""
    assert fishery.history is not None
    doubts = {doubt.name for doubt in fishery.origin.doubts}
    low, high = fishery.history.stock_low[-1], fishery.history.stock_high[-1]
    years = np.count_nonzero(fishery.history.effort)
    if doubts & _SAMPLED:
        sentence = (
            deferred(
                "These {years} years of records say little, and may be only a sample of the "
                "landings: the stock's status is not known, and the amounts may be a sample's."
            )
            if "few_years" in doubts
            else say(
                "The logbook may be only a sample of the landings: the stock's status is not "
                "known, and the amounts may be a sample's."
            )
        )
    elif doubts & _THIN:
        sentence = deferred(
            "These {years} years of records say little: the stock opens {year} at "
            "{low:.1f} to {high:.1f} times its size at MSY, and the priors largely set "
            "that range."
        )
    elif high < 1:
        sentence = deferred(
            "The stock is probably overfished: it opens {year} at {low:.1f} to {high:.1f} "
            "times its size at MSY."
        )
    elif low > 1 and "start_unknown" not in doubts:
        sentence = deferred(
            "The stock is probably not overfished: it opens {year} at {low:.1f} to "
            "{high:.1f} times its size at MSY."
        )
    else:
        sentence = deferred(
            "The records cannot settle whether the stock is overfished: it opens {year} at "
            "{low:.1f} to {high:.1f} times its size at MSY."
        )
    told = say(sentence, years=years, year=fishery.history.next_year, low=low, high=high)
    if len(species := fishery.history.species or {}) < 2 or doubts & _SAMPLED:
        return told
    weakest = min(species, key=lambda name: species[name].stock[-1])
    low, high = species[weakest].stock_low[-1], species[weakest].stock_high[-1]
    return f"{told} " + (
        say(
            "That is all species together; the weakest, {weakest}, is at {low:.1f} to {high:.1f}.",
            weakest=weakest,
            low=low,
            high=high,
        )
    )


def advice(comparison: PairedRuns) -> list[str]:
    """Paragraphs: what is known of the stock; the choice; and how sure that is."""
    fishery, decision = comparison.fishery, comparison.decision
    found = [standing(fishery)] if fishery.history else []
    if decision.choice is None:
        return [*found, say("Most of the catch is illegal under every policy, so none is advised.")]
    sureness = [_sureness(comparison), say(_MEASURE.get(decision.measure_next or "", ""))]
    if _passed_over(comparison):
        sureness.insert(0, say("It is chosen for its lower risk; what follows sets risk aside."))
    return [*found, _choice(comparison), " ".join(filter(None, sureness))]


def _amount(comparison: PairedRuns, score: str, value: float, signed: bool = False) -> str:
    unit = SCORES[score].unit
    if unit.startswith("money"):
        text = money(abs(value), comparison.fishery.currency, 2)
    else:
        text = numeral(abs(value), ".0%") if unit.startswith("share") else rough(abs(value), 2)
    return ("−" if value < 0 else "+" * signed) + text


def _choice(comparison: PairedRuns) -> str:
    decision, baseline = comparison.decision, comparison.baseline
    choice, goal = str(decision.choice), decision.goal
    gap = comparison.spread(choice, goal, baseline)
    if choice == baseline and _passed_over(comparison):
        sentence = deferred(
            "Advice: stay with {choice}. Of the safer policies, none does better on {goal}."
        )
    elif choice == baseline:
        sentence = deferred(
            "Advice: stay with {choice}. No other policy tried does better on {goal}."
        )
    elif comparison.replicates == 1:
        sentence = deferred("Advice: {choice}. Against {baseline}, {goal} changes by {mean}.")
    else:
        sentence = deferred(
            "Advice: {choice}. Against {baseline}, {goal} changes by {mean} on average "
            "(80% range: {q10} to {q90})."
        )
    amounts = {key: _amount(comparison, goal, gap[key], True) for key in ("mean", "q10", "q90")}
    label, unit = say(SCORES[goal].label), say(SCORES[goal].unit).removeprefix(say("money"))
    amounts["mean"] = f"{amounts['mean']} {unit.strip()}".strip()
    name = label if label.isupper() else label[0].lower() + label[1:]
    told = [say(sentence, choice=choice, baseline=baseline, goal=name, **amounts)]
    if decision.risk[choice] > decision.most_risk:
        told.append(
            say(
                "No policy keeps the risk of a depleted stock within {most_risk:.0%}; under "
                "this one it is {risk:.0%}.",
                most_risk=decision.most_risk,
                risk=decision.risk[choice],
            )
        )
    elif bolder := _passed_over(comparison):
        risks = listed([f"{policy} ({numeral(decision.risk[policy], '.0%')})" for policy in bolder])
        told.append(
            say(
                "Passed over for a risk of depletion above {most_risk:.0%}: {risks}.",
                most_risk=decision.most_risk,
                risks=risks,
            )
        )
    if decision.weakest and decision.risk[choice]:
        told.append(
            say(
                "The risk is the weakest species', which here is {weakest}.",
                weakest=decision.weakest[choice],
            )
        )
    if broken := [p for p in comparison.scenarios if p not in contenders(comparison.means)]:
        told.append(
            say(
                "Never advised, since most of the catch is illegal: {broken}.",
                broken=listed(broken),
            )
        )
    return " ".join(told)


def _passed_over(comparison: PairedRuns) -> list[str]:
    """Those that would have been chosen, but for their risk."""
    decision = comparison.decision
    own = decision.regret[str(decision.choice)]
    return [p for p, regret in decision.regret.items() if regret < own and decision.chance_best[p]]


def _sureness(comparison: PairedRuns) -> str:
    decision, runs = comparison.decision, comparison.replicates
    chance = decision.chance_best[str(decision.choice)]
    if runs == 1:
        return say("This is one run, so it says nothing of how sure that is.")
    if not comparison.fishery.draws:
        return say(
            "It is the best in {chance:.0%} of {runs} runs. These allow for chance alone: "
            "the fishery's numbers are taken as stated.",
            chance=chance,
            runs=runs,
        )
    if not decision.rivals:
        return say(
            "It is the best in {chance:.0%} of {runs} simulated futures.", chance=chance, runs=runs
        )
    return say(
        "It is the best in {chance:.0%} of {runs} simulated futures, and the data "
        "cannot tell it apart from {rivals}.",
        chance=chance,
        runs=runs,
        rivals=listed(decision.rivals),
    )


def decision_grid(comparison: PairedRuns) -> Grid:
    decision, baseline = comparison.decision, comparison.baseline
    goal, currency = decision.goal, comparison.fishery.currency

    def bare(value: float, signed: bool = True) -> str:
        return _amount(comparison, goal, value, signed).replace(f"{currency} ", "", bool(currency))

    def row(policy: str) -> list[str]:
        gap = comparison.spread(policy, goal, baseline)
        change = [bare(gap["mean"]), between(bare(gap["q10"]), bare(gap["q90"]))]
        return [
            policy + " *" * (policy == decision.choice),
            *([NONE] * 2 if policy == baseline else change),
            numeral(decision.chance_best[policy], ".0%"),
            bare(decision.regret[policy], False),
            numeral(decision.risk[policy], ".0%"),
            *([decision.weakest[policy]] if decision.weakest else []),
        ]

    label, meaning = say(SCORES[goal].label), say(SCORES[goal].meaning)
    unit = in_currency(SCORES[goal].unit, currency)
    return Grid(
        say("{label} against {baseline}, in {unit}", label=label, baseline=baseline, unit=unit),
        [
            say("Policy"),
            say("Change"),
            say("80% range"),
            say("Best"),
            say("Regret"),
            say("Risk"),
            *[say("Weakest")] * bool(decision.weakest),
        ],
        [row(policy) for policy in comparison.scenarios],
        say(
            "{label}: {meaning}. Regret: the mean shortfall from each future's best. Risk: "
            "that the stock is under half its size at MSY in the later years. * Advised.",
            label=label,
            meaning=meaning,
        ),
        place="first",
    )
