"""Who leads. Every sentence, title, table and search asks here.

Where a rule is widely broken, the scores are those of poaching and not of the rule. Such a
policy never leads, whatever it is set against.
"""

from collections.abc import Mapping
from typing import TypeVar

from abm.model.output.cautions import MOST_ILLEGAL
from abm.model.output.scores import SCORES

Name = TypeVar("Name")
Means = Mapping[str, float]  # by score


def excess_breaking(means: Means) -> float:
    """How far the illegal share is past what a leader may have. Zero or less can lead."""
    return means["illegal_share"] / MOST_ILLEGAL - 1


def can_lead(means: Means) -> bool:
    return excess_breaking(means) <= 0


def contenders(policies: Mapping[Name, Means]) -> list[Name]:
    return [name for name, means in policies.items() if can_lead(means)]


def as_cost(score: str, means: Means) -> float:
    """A score, signed so that less is better."""
    return means[score] if SCORES[score].better == "low" else -means[score]


def leader(policies: Mapping[Name, Means], score: str) -> Name | None:
    """The best on a score, or None if every policy is widely broken."""
    return min(contenders(policies), key=lambda name: as_cost(score, policies[name]), default=None)
