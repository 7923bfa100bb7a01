"""Where the advice rests on what the model makes too easy, or is at one of the limits."""

from collections.abc import Iterator

import numpy as np

from abm.batch.advising.advice import Advice
from abm.batch.advising.menu import KINDS
from abm.batch.deciding.decision import risk_margin
from abm.messages import Message
from abm.model.output.cautions import MOST_ILLEGAL
from abm.scenario.changes import not_assumed
from abm.scenario.instruments import INSTRUMENTS

_MANY_FUTURES = 50


def cautions(advice: Advice) -> Iterator[Message]:
    ours, limits, scenario = advice.standing, advice.limits, advice.menu.scenario(advice.rule)
    new = [lever.kind for lever in advice.rule.levers]
    by_boat = any(rule.AMONG_BOATS for name, rule in INSTRUMENTS.items() if name in new)
    margin = risk_margin(limits.risk, len(ours.gains))
    if "risk" not in advice.in_the_way and ours.risk > limits.risk - margin:
        yield Message(
            "The risk of {risk:.0%} is too near your limit of {most:.0%} for these runs to tell on "
            "which side of it the truth lies.",
            risk=ours.risk, most=limits.risk,
        ).weighing(7)  # fmt: skip
    fall = advice.trials.standing(advice.menu.unchanged).risk - ours.risk
    if ours.gain < 0 and "risk" in advice.in_the_way and fall < margin:
        yield Message(
            "The advice gives up some of your goal for a fall in risk that is too small for these "
            "runs to be sure of. Today's rules may be as good."
        ).weighing(12)
    if by_boat and scenario.history and "fishers.count" not in not_assumed(scenario):
        yield Message(
            "The fleet of {boats:,} boats was assumed from the logged effort, and so are the "
            "amounts for each boat. Fit again with --fishers before you put them in a rule.",
            boats=scenario.fishers.count,
        ).weighing(12)
    if ours.gain > max(2 * np.median(ours.gains), 0):
        yield Message(
            "The mean gain rests on a few futures with very large gains. In half of the futures, "
            "the advice gains less than half of that mean."
        ).weighing(7)
    if len(ours.gains) < _MANY_FUTURES:
        yield Message(
            "These figures come from only {runs} simulated futures, so a risk may be off by "
            "{points:.0f} percentage points.",
            runs=len(ours.gains), points=100 * risk_margin(0.2, len(ours.gains)),
        ).weighing(4)  # fmt: skip
    if scenario.landing_checks and scenario.landing_checks.reach == 1:
        yield Message(
            "Checks are taken to reach every illegal fish, whereas real offenders sell elsewhere. "
            "Try --set landing_checks.reach=0.4."
        ).weighing(4)
    if advice.rule.replacing and advice.menu.today.closed_season:
        yield Message(
            "The advice ends or moves today's closed season. If that protects the spawning run, "
            "the cost of doing so rests on stock.spawning_sensitivity, which is seldom measured."
        ).weighing(6)
    yield from filter(None, (KINDS[kind].caution for kind in new))
    if new and ours.illegal > MOST_ILLEGAL / 2:
        yield Message(
            "Under the advised rules, {share:.0%} of the catch is illegal. Real compliance may "
            "wear away faster than it does here.",
            share=ours.illegal,
        ).weighing(5)
    # A loss that is accepted for a lower risk has been stated already.
    if ours.gain > 0 and (worse := float((ours.gains < 0).mean())) >= 0.25:
        yield Message(
            "In {share:.0%} of the simulated futures, the advice does worse than today's rules.",
            share=worse,
        ).weighing(6)
