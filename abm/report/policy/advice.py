"""The decision, in a few sentences and one table."""

import numpy as np

from abm.batch.paired import PairedRuns
from abm.batch.ranking import contenders
from abm.model.scores import SCORES
from abm.report.policy.findings import money
from abm.report.summary import NONE, Grid, rough
from abm.scenario.scenario import Scenario
from abm.translation import listed

PLAIN_NAMES = {
    "current": "today's rules",
    "own-rules": "the file's own rules",
    "open-access": "open access",
    "closed-season": "closed season",
    "defeso": "closed season with subsidy",
    "total-quota": "total quota",
    "individual-quota": "individual quotas",
    "tradable-quota": "tradable quotas",
    "effort-cap": "effort cap",
    "harvest-rule": "harvest rule",
    "community-agreement": "community agreement",
    "landing-checks": "landing checks",
}
_MEASURE = {
    "msy": "Measure next: how much the stock can yield, by full landings or a survey.",
    "stock_today": "Measure next: how far the stock is depleted, by a survey or old catch rates.",
    "growth_rate": "Measure next: how fast the stock grows back, from its species' life histories.",
    "spawning_sensitivity": "Measure next: how much fishing the spawning run costs the next year.",
    "cost": "Measure next: the whole cost of a day's fishing, the fishers' time included.",
    "entrants": "Measure next: how many more people could take up fishing.",
    "moral_cost": "Measure next: how ready fishers are to break a rule, by anonymous interviews.",
    "detection": "Measure next: how often a patrol meets a boat, from the patrols' own records.",
    "fine": "Measure next: how much of a fine is really paid.",
    "patrol_cost": "Measure next: what a patrol costs.",
    "illegal_discount": "Measure next: the price that illegal fish fetches.",
}
_SAMPLED = {"sample", "uneven_sums"}
_THIN = {"few_years", "msy_unlearnt"}


def plain_name(policy: str) -> str:
    parts = policy.split("+")
    if not any(part in PLAIN_NAMES for part in parts):
        return policy
    return " + ".join(PLAIN_NAMES.get(part, part) for part in parts)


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
            "These {years} years of records say little, and may be only a sample of the landings: "
            "the stock's status is not known, and the amounts may be a sample's."
            if "few_years" in doubts
            else "The logbook may be only a sample of the landings: the stock's status is not "
            "known, and the amounts may be a sample's."
        )
    elif doubts & _THIN:
        sentence = (
            "These {years} years of records say little: the stock opens {year} at {low:.1f} to "
            "{high:.1f} times its size at MSY, and the priors largely set that range."
        )
    elif high < 1:
        sentence = (
            "The stock is probably overfished: it opens {year} at {low:.1f} to {high:.1f} times "
            "its size at MSY."
        )
    elif low > 1 and "start_unknown" not in doubts:
        sentence = (
            "The stock is probably not overfished: it opens {year} at {low:.1f} to {high:.1f} "
            "times its size at MSY."
        )
    else:
        sentence = (
            "The records cannot settle whether the stock is overfished: it opens {year} at "
            "{low:.1f} to {high:.1f} times its size at MSY."
        )
    told = sentence.format(years=years, year=fishery.history.next_year, low=low, high=high)
    if len(species := fishery.history.species or {}) < 2 or doubts & _SAMPLED:
        return told
    weakest = min(species, key=lambda name: species[name].stock[-1])
    low, high = species[weakest].stock_low[-1], species[weakest].stock_high[-1]
    return f"{told} " + (
        f"That is all species together; the weakest, {weakest}, is at {low:.1f} to {high:.1f}."
    )


def advice(comparison: PairedRuns) -> list[str]:
    """Paragraphs: what is known of the stock; the choice; and how sure that is."""
    fishery, decision = comparison.fishery, comparison.decision
    found = [standing(fishery)] if fishery.history else []
    if decision.choice is None:
        return [*found, "Most of the catch is illegal under every policy, so none is advised."]
    sureness = [_sureness(comparison), _MEASURE.get(decision.measure_next or "", "")]
    return [*found, _choice(comparison), " ".join(filter(None, sureness))]


def _amount(comparison: PairedRuns, score: str, value: float, signed: bool = False) -> str:
    unit = SCORES[score].unit
    if unit.startswith("money"):
        text = money(abs(value), comparison.fishery.currency, 2)
    else:
        text = f"{abs(value):.0%}" if unit.startswith("share") else rough(abs(value), 2)
    return ("−" if value < 0 else "+" * signed) + text


def _choice(comparison: PairedRuns) -> str:
    decision, baseline = comparison.decision, comparison.baseline
    choice, goal = str(decision.choice), decision.goal
    gap = comparison.spread(choice, goal, baseline)
    if choice == baseline and _passed_over(comparison):
        sentence = "Advice: stay with {choice}. Of the safer policies, none does better on {goal}."
    elif choice == baseline:
        sentence = "Advice: stay with {choice}. No other policy tried does better on {goal}."
    elif comparison.replicates == 1:
        sentence = "Advice: {choice}. Against {baseline}, {goal} changes by {mean}."
    else:
        sentence = (
            "Advice: {choice}. Against {baseline}, {goal} changes by {mean} on average "
            "(80% range: {q10} to {q90})."
        )
    amounts = {key: _amount(comparison, goal, gap[key], True) for key in ("mean", "q10", "q90")}
    label, unit = SCORES[goal].label, SCORES[goal].unit.removeprefix("money").strip()
    amounts["mean"] = f"{amounts['mean']} {unit}".strip()
    name = label if label.isupper() else label.lower()
    told = [sentence.format(choice=choice, baseline=baseline, goal=name, **amounts)]
    if decision.risk[choice] > decision.most_risk:
        told.append(
            f"No policy keeps the risk of a depleted stock within {decision.most_risk:.0%}; under "
            f"this one it is {decision.risk[choice]:.0%}."
        )
    elif bolder := _passed_over(comparison):
        risks = listed([f"{policy} ({decision.risk[policy]:.0%})" for policy in bolder])
        told.append(f"Passed over for a risk of depletion above {decision.most_risk:.0%}: {risks}.")
    if decision.weakest and decision.risk[choice]:
        told.append(f"The risk is the weakest species', which here is {decision.weakest[choice]}.")
    if broken := [p for p in comparison.scenarios if p not in contenders(comparison.means)]:
        told.append(f"Never advised, since most of the catch is illegal: {listed(broken)}.")
    return " ".join(told)


def _passed_over(comparison: PairedRuns) -> list[str]:
    """Those that would have been chosen, but for their risk."""
    decision = comparison.decision
    own = decision.regret[str(decision.choice)]
    return [p for p, regret in decision.regret.items() if regret < own and decision.chance_best[p]]


def _sureness(comparison: PairedRuns) -> str:
    decision, runs = comparison.decision, comparison.replicates
    slots = {"chance": decision.chance_best[str(decision.choice)], "runs": runs}
    if runs == 1:
        return "This is one run, so it says nothing of how sure that is."
    if not comparison.fishery.draws:
        return (
            "It is the best in {chance:.0%} of {runs} runs. These allow for chance alone: the "
            "fishery's numbers are taken as stated."
        ).format(**slots)
    if not decision.rivals:
        return "It is the best in {chance:.0%} of {runs} simulated futures.".format(**slots)
    return (
        "It is the best in {chance:.0%} of {runs} simulated futures, and the data cannot tell it "
        "apart from {rivals}."
    ).format(**slots, rivals=listed(decision.rivals))


def decision_grid(comparison: PairedRuns) -> Grid:
    decision, baseline = comparison.decision, comparison.baseline
    goal, currency = decision.goal, comparison.fishery.currency

    def bare(value: float, signed: bool = True) -> str:
        return _amount(comparison, goal, value, signed).replace(f"{currency} ", "", bool(currency))

    def row(policy: str) -> list[str]:
        gap = comparison.spread(policy, goal, baseline)
        change = [bare(gap["mean"]), f"{bare(gap['q10'])} to {bare(gap['q90'])}"]
        return [
            policy + " *" * (policy == decision.choice),
            *([NONE] * 2 if policy == baseline else change),
            f"{decision.chance_best[policy]:.0%}",
            bare(decision.regret[policy], False),
            f"{decision.risk[policy]:.0%}",
            *([decision.weakest[policy]] if decision.weakest else []),
        ]

    unit = SCORES[goal].unit.replace("money", currency or "money")
    return Grid(
        f"{SCORES[goal].label} against {baseline}, in {unit}",
        [
            "Policy",
            "Change",
            "80% range",
            "Best",
            "Regret",
            "Risk",
            *["Weakest"] * bool(decision.weakest),
        ],
        [row(policy) for policy in comparison.scenarios],
        f"{SCORES[goal].label}: {SCORES[goal].meaning}. Regret: the mean shortfall from each "
        "future's best. Risk: that the stock is under half its size at MSY in the later years.",
        place="first",
    )
