"""The advice, what it gains, who pays, and what it turns on."""

from collections.abc import Iterator

from abm.batch.advising.advice import OTHER_WAY, Advice
from abm.batch.advising.hinges import Hinge
from abm.batch.advising.losers import FIRST_YEARS, LAST_YEARS
from abm.batch.deciding.decision import GOAL
from abm.batch.deciding.statistics import band
from abm.model.output.cautions import MOST_ILLEGAL
from abm.model.output.scores import SCORES
from abm.numerals import money, rough
from abm.report.advice.changes import changes, in_brief, kind_name
from abm.report.experiment.labels import MONEY, in_sentence
from abm.report.policy.advice import amount_of, what_to_measure
from abm.scenario.policies import CURRENT
from abm.scenario.schema import PARAMETERS
from abm.translation import deferred, numeral, say

_MOST_HINGES = 2  # in the first lines
_SURE = 1.1  # times: two amounts that are this near need not both be shown
_ASSUMED = {
    "landing_checks.reach": deferred("the share of illegal fish that checks can reach"),
    "landing_checks.cost_money": deferred("the cost of a check"),
    "patrols.cost_money": deferred("the yearly cost of a patrol"),
    "patrols.detection": deferred("the rate at which a patrol meets a given boat"),
    "patrols.fines_collected": deferred("the share of a fine that is paid"),
    "compliance.moral_cost": deferred("the unease of an offence (in yearly incomes)"),
    "economy.illegal_discount": deferred("the discount on illegal fish"),
    "fishers.pool": deferred("the number of times that the fleet could multiply"),
}
_IN_THE_WAY = {
    "risk": deferred(
        "No rule tried keeps the risk of a depleted stock within {most_risk:.0%} and meets your "
        "other limits. This one comes closest, at {risk:.0%}."
    ),
    "budget": deferred(
        "No rule that was found fits the budget and meets your other limits. This one comes "
        "closest."
    ),
    "keep": deferred(
        "No rule that was found keeps {keep:.0%} of the fishers and meets your other limits. "
        "This one keeps {kept:.0%}."
    ),
    "illegal": deferred(
        "Over {most:.0%} of the catch is illegal under every rule tried within your limits."
    ),
}
_COSTS = {
    "risk": deferred(
        "Staying within your limit on risk means giving up {amount}. The rule that gains more has "
        "a risk of {risk:.0%}: {rule}."
    ),
    "budget": deferred(
        "Staying within your budget means giving up {amount}. The better rule would cost {cost} a "
        "year to enforce: {rule}."
    ),
    "keep": deferred(
        "Keeping {keep:.0%} of the fishers means giving up {amount}. The better rule would keep "
        "only {kept:.0%} of them: {rule}."
    ),
}
_BLOCKS = {
    "budget": deferred(
        "Your budget is too small to lower the risk enough. With {cost} a year, a rule could "
        "bring it to {risk:.0%}."
    ),
    "keep": deferred(
        "The risk cannot be lowered enough while so many fishers stay. A rule that keeps "
        "{kept:.0%} of them could bring it to {risk:.0%}."
    ),
}


def in_goal(advice: Advice, value: float, signed: bool = True) -> str:
    unit = SCORES[goal := advice.limits.goal].unit
    amount = amount_of(goal, value, advice.menu.today.currency, signed)
    return f"{amount} {say(MONEY.get(unit, unit))}".strip()


def what_to_do(advice: Advice) -> Iterator[str]:
    menu, ours, limits = advice.menu, advice.standing, advice.limits
    if not advice.changes_nothing:
        yield from changes(menu, advice.rule)
    elif ours.excesses(limits) and not advice.in_the_way:
        yield say(
            "Keep today's rules. They are close to one of your limits, but no change clearly "
            "does better."
        )
    elif limits.goal == GOAL and not advice.in_the_way and not advice.lifted:
        yield say(
            "Keep today's rules: within your limits, no change clearly pays for its enforcement."
        )
    else:
        yield say("Keep today's rules: within your limits, no change clearly does better.")
    for name in advice.in_the_way:
        yield say(
            _IN_THE_WAY[name], most_risk=limits.risk, risk=ours.risk, keep=limits.keep,
            kept=ours.kept, most=MOST_ILLEGAL,
        )  # fmt: skip
    for name in advice.blocking:
        other = advice.trials.standing(advice.lifted[name])
        cost = money(other.cost, menu.today.currency, 2)
        yield say(_BLOCKS[name], cost=cost, kept=other.kept, risk=other.risk)


def what_it_gains(advice: Advice) -> Iterator[str]:
    currency, ours, goal = advice.menu.today.currency, advice.standing, advice.limits.goal
    today, lost = advice.trials.standing(advice.menu.unchanged), advice.ceiling.mean()
    ceiling = money(lost, currency, 2)
    if advice.changes_nothing:
        yield say(
            "A sole owner, who needed no patrol, would earn {ceiling} a year more.", ceiling=ceiling
        )
    else:
        gain = advice.gain(advice.rule)
        low, high = (amount_of(goal, gain[end], currency) for end in ("q10", "q90"))
        yield say(
            "Against today's rules, {goal} changes by {mean} (80% range: {low} to {high}).",
            goal=in_sentence(goal), mean=in_goal(advice, gain["mean"]), low=low, high=high,
        )  # fmt: skip
        if advice.share_won > 0:
            yield say(
                "A sole owner of the fishery would earn {ceiling} a year more than today's fleet, "
                "and the advice wins {share:.0%} of that.",
                share=advice.share_won, ceiling=ceiling,
            )  # fmt: skip
        elif "risk" in today.excesses(advice.limits) and ours.gain < 0:
            yield say(
                "The advice accepts that loss in order to lower the risk of a depleted stock."
            )
        yield _enforcement_cost(advice)
        if round(ours.watch) > 0:
            yield say(
                "The communities' watch takes {cost} a year of their members' time.",
                cost=money(ours.watch, currency, 2),
            )
    if round(today.risk, 2) == round(ours.risk, 2):
        yield say("The risk of a depleted stock is {risk:.0%}.", risk=ours.risk)
    else:
        yield say(
            "The risk of a depleted stock goes from {before:.0%} to {after:.0%}.",
            before=today.risk, after=ours.risk,
        )  # fmt: skip
    if len(ours.species) > 1 and ours.risk:
        yield say("That risk is for the weakest species, {weakest}.", weakest=ours.weakest)


def _enforcement_cost(advice: Advice) -> str:
    today, (least, _, most) = advice.trials.standing(advice.menu.unchanged), band(advice.costs)
    cost, low, high, before = (
        money(each, advice.menu.today.currency, 2)
        for each in (advice.standing.cost, least, most, today.cost)
    )
    if most <= _SURE * least:
        return say(
            "Patrols and landing checks cost {cost} a year, against {before} today.",
            cost=cost, before=before,
        )  # fmt: skip
    return say(
        "Patrols and landing checks cost {cost} a year on average (80% range: {low} to {high}), "
        "against {before} today.",
        cost=cost, low=low, high=high, before=before,
    )  # fmt: skip


def who_pays(advice: Advice) -> Iterator[str]:
    if advice.changes_nothing:
        return
    losers = advice.losers
    if advice.runs.years < FIRST_YEARS + LAST_YEARS:  # the two spans would overlap
        yield say(
            "Of today's fishers, {share:.0%} end up earning less than they would under today's "
            "rules.",
            share=losers.in_the_end,
        )
    else:
        yield say(
            "Of today's fishers, {first:.0%} earn less than they would under today's rules up to "
            "year {early}, and {last:.0%} do so from year {late} on.",
            first=losers.first_years, last=losers.in_the_end, early=FIRST_YEARS,
            late=advice.runs.years - LAST_YEARS + 1,
        )  # fmt: skip
    if losers.shut_out >= 0.005:
        yield say("The licences leave out {share:.0%} of them.", share=losers.shut_out)
        if advice.menu.basis.fishers > _SURE * advice.usual_boats:
            yield say(
                "Even under today's rules the fleet would shrink, to {boats} boats on average, and "
                "the share of boats kept is counted against that.",
                boats=rough(advice.usual_boats, 2),
            )
    if abs(losers.least_skilled - losers.most_skilled) >= 0.1:
        yield say(
            "In the last years, {least:.0%} of the least skilled third of the fishers earn less, "
            "and {most:.0%} of the most skilled third.",
            least=losers.least_skilled, most=losers.most_skilled,
        )  # fmt: skip
    if (year := losers.income_recovers) is None:
        yield say("The fleet's income stays lower than under today's rules.")
    elif year > 1:
        yield say("The fleet's income has recovered by year {year}.", year=year)
    if (year := losers.catch_recovers) is None:
        yield say("The legal catch stays lower than under today's rules.")
    elif year > 1:
        yield say("The legal catch has recovered by year {year}.", year=year)


def turning(advice: Advice) -> Iterator[str]:
    yield from (_hinge(advice, hinge) for hinge in advice.hinges[:_MOST_HINGES])
    if advice.rivals and not advice.hinges:
        yield say(
            "No assumption about enforcement, cheating or entry changes this advice, within its "
            "range."
        )
    if advice.measure_next:
        currency = advice.menu.today.currency
        yield what_to_measure(advice.measure_next, advice.worth, advice.limits.goal, currency)


def turning_less(advice: Advice) -> Iterator[str]:
    return (_hinge(advice, hinge) for hinge in advice.hinges[_MOST_HINGES:])


def _hinge(advice: Advice, hinge: Hinge) -> str:
    unit, currency = PARAMETERS[hinge.key].unit, advice.menu.today.currency

    def shown(value: float) -> str:
        if unit.startswith("money"):
            return money(value, currency, 2)
        return numeral(value, ".0%") if unit.startswith("share") else rough(value, 2)

    what = say(_ASSUMED[hinge.key])
    if hinge.illegal is not None:
        return say(
            "If {what} is {value} (it is taken as {assumed}), about {share:.0%} of the catch is "
            "illegal, and the rule needs more enforcement.",
            what=what, value=shown(hinge.value), assumed=shown(hinge.assumed), share=hinge.illegal,
        )  # fmt: skip
    if hinge.rival is None:
        return say(
            "If {what} is {value} (it is taken as {assumed}), the risk rises to about {risk:.0%}.",
            what=what, value=shown(hinge.value), assumed=shown(hinge.assumed), risk=hinge.risk,
        )  # fmt: skip
    if hinge.rival == CURRENT:
        rival = say("today's rules")
    elif hinge.rival == OTHER_WAY:
        by_boat = bool(advice.rule.patrols)
        rival = (
            say("landing checks in place of patrols")
            if by_boat
            else say("patrols in place of landing checks")
        )
    elif any(lever.kind == hinge.rival for lever in advice.rule.levers):
        rival = say("{rule} alone", rule=kind_name(hinge.rival))
    else:
        rival = kind_name(hinge.rival)
    if shown(hinge.value) == shown(hinge.assumed):
        sentence = (
            deferred("If {what} is at all under the {assumed} assumed, prefer {rival}.")
            if hinge.below
            else deferred("If {what} is at all over the {assumed} assumed, prefer {rival}.")
        )
    elif hinge.below:
        sentence = deferred(
            "If {what} is under {value} (it is taken as {assumed}), prefer {rival}."
        )
    else:
        sentence = deferred("If {what} is over {value} (it is taken as {assumed}), prefer {rival}.")
    return say(
        sentence, what=what, value=shown(hinge.value), assumed=shown(hinge.assumed), rival=rival
    )


def price_of_limits(advice: Advice) -> Iterator[str]:
    for name, rule in advice.lifted.items():
        other = advice.trials.standing(rule)
        if other.gain > advice.standing.gain:
            lost, menu = other.gain - advice.standing.gain, advice.menu
            yield say(
                _COSTS[name], amount=in_goal(advice, lost, signed=False), risk=other.risk,
                cost=money(other.cost, menu.today.currency, 2), keep=advice.limits.keep,
                kept=other.kept,
                rule=say("today's rules") if rule == menu.unchanged else in_brief(menu, rule),
            )  # fmt: skip


def what_the_subsidy_buys(advice: Advice) -> Iterator[str]:
    if (gap := advice.subsidy_buys) is not None:
        currency = advice.menu.today.currency
        yield say(
            "The subsidy costs the state {cost} a year. Against the same rules without it, it "
            "changes fishers' income by {income}, net rent by {rent}, the number of boats by "
            "{fishers}, and the illegal share of the catch by {illegal} points.",
            cost=money(gap["public_cost"], currency, 2),
            income=amount_of("income", gap["income"], currency),
            rent=amount_of("net_rent", gap["net_rent"], currency),
            fishers=amount_of("fishers", gap["fishers"], currency),
            illegal=numeral(round(100 * gap["illegal_share"]), "+").replace("-", "−"),
        )
