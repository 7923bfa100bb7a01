"""Parameters of the fishers, their economy and the patrols."""

from typing import ClassVar, Literal, Self

from pydantic import model_validator

from abm.errors import InputError
from abm.scenario.declare import MONEY, REQUIRED, Section, Timed, parameter

MOST_AGENTS = 5_000_000
_SHARE = (0, 1)
_SPREAD = (0, 2)
_INCOMES = "yearly incomes"


class Economy(Section):
    """Prices and costs, in the fishery's currency."""

    price: float = parameter(REQUIRED, "money per kg", "Price of fish", (0, 1e9))
    cost_per_day: float = parameter(
        REQUIRED, "money per fisher-day", "Whole cost of effort, own time included", (0, 1e12)
    )
    daily_scale: float = parameter(
        0.8, "share", "Part of that cost paid by the day; the next three make up the rest", (0, 10)
    )
    fatigue: float = parameter(
        0.15, "share of the daily cost", "Extra cost of a full trip, rising with length", (0, 10)
    )
    travel: float = parameter(
        0.4, "share of a full trip's daily costs", "Cost of going the river's length", (0, 100)
    )
    fixed_days: float = parameter(
        15.0, "days' costs a year", "Upkeep of boat and gear, fishing or not", (0, 1000)
    )
    time_share: float = parameter(
        0.5, "share of the daily cost", "Pay forgone in other work; the rest is supplies", _SHARE
    )
    price_flexibility: float = parameter(
        0.0, "", "How much the price falls with landings; 0 fixes it", (0, 10)
    )
    illegal_discount: float = parameter(
        0.0, "share of the price", "Discount on illegal fish", _SHARE, usual=(0, 1)
    )
    income: float | None = parameter(
        None,
        "money a year",
        "One person's yearly income, the yardstick of fines, subsidy and moral cost; "
        "if unset, price × r·K/4 ÷ the people who fish",
        (1e-9, 1e18),
    )


class Fishers(Section):
    """The fleet and its habits."""

    count: int = parameter(40, "boats", "The fleet at the start of year 1", (0, 10**9))
    crew: float = parameter(1.0, "people a boat", "Those who fish from one boat", (1, 100), since=4)
    pool: float = parameter(
        1.5, "multiple of count", "The most the fleet can grow to; 1 admits nobody new", (1, 100)
    )
    per_agent: float = parameter(
        1.0, "boats", "Boats that one agent stands for; more runs faster", (0.001, 1e9)
    )
    trip_days: float = parameter(
        7.0, "days", "The longest trip in a step", (1e-6, 7.6), source="Prestes et al., Araguari"
    )
    skill_spread: float = parameter(0.1, "sd of log", "Differences in skill", _SPREAD)
    cost_spread: float = parameter(
        0.1, "sd of log", "Differences in running costs and in outside income", _SPREAD
    )
    wage_swing: float = parameter(
        0.5, "share", "How far the pay for other work strays from step to step", _SHARE
    )
    reluctance: float = parameter(
        0.05, "share of the daily cost", "Most margin asked before bothering to go", (0, 10)
    )
    exploration: float = parameter(0.05, "chance a step", "Trying a ground nearby", (0, 0.5))
    imitation: float = parameter(0.1, "chance a step", "Following a friend's lead", (0, 0.5))
    friends: int = parameter(6, "fishers", "Friends that each fisher has", (1, 100))
    learning: float = parameter(0.5, "weight", "Own trip's pull on beliefs", _SHARE)
    word_of_mouth: float = parameter(0.3, "weight", "Hearsay's pull on beliefs", _SHARE)
    perception_error: float = parameter(0.1, "share", "Most error in judging a catch rate", _SHARE)
    optimism: float = parameter(
        0.3, "per year", "Rate at which a rested ground is thought to refill", (0, 10)
    )
    pacing: float = parameter(
        0.8, "share", "How fully a personal limit is saved for the season ahead", _SHARE
    )
    turnover: float = parameter(
        0.25, "chance a year", "Weighing whether to leave, enter or move; 0 fixes the fleet", _SHARE
    )
    moving_cost: float = parameter(0.05, _INCOMES, "Saving a year that makes a move pay", (0, 1000))
    subsistence_share: float = parameter(0.3, "share", "Households that fish to eat", _SHARE)
    subsistence_days: float = parameter(10.0, "days a year", "Their fishing for that", (0, 365))
    gear_improvement: float = parameter(
        0.0, "per year", "Growth of catchability from year 1 on", (0, 0.2)
    )

    @property
    def most_days(self) -> float:
        """The fisher-days of a boat's longest trip."""
        return self.trip_days * self.crew

    @property
    def agents(self) -> int:
        """Agents in the fishery at the start."""
        return max(round(self.count / self.per_agent), min(self.count, 1))

    @property
    def most_agents(self) -> int:
        return int(self.agents * self.pool + 1e-9)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.most_agents > MOST_AGENTS:
            raise InputError(
                "would need {agents:,} agents (count × pool ÷ per_agent), past the "
                "limit of {most:,}; lower fishers.count or raise fishers.per_agent",
                agents=self.most_agents,
                most=MOST_AGENTS,
            )
        return self


class TownBoats(Section):
    """The boats of those who start in the town. They never move home, and `[fishers]` then
    describes the canoes of the rest. A file that has it is of format 4."""

    crew: float = parameter(
        6.0, "people a boat", "Those who fish from one of them", (1, 100),
        source="the usual trip of 45 fisher-days in the Central Amazon, 1998–2004, taken as a week",
    )  # fmt: skip
    travel: float = parameter(
        0.2, "multiple", "Cost of a km for each of the crew, against a canoe's", (0, 100)
    )
    catchability: float = parameter(
        1.0, "multiple", "Catch of a fisher-day, against a canoe's", (0.01, 100)
    )
    running_cost: float = parameter(
        1.0, "multiple", "Supplies for a fisher-day, against a canoe's", (0, 100)
    )


class Compliance(Section):
    """Why fishers keep or break rules."""

    full: bool = parameter(False, "", "True makes everyone obey")
    moral_cost: float = parameter(0.01, _INCOMES, "Mean unease of one illegal trip", (0, 1000))
    moral_spread: float = parameter(1.0, "sd of log", "Differences in that unease", _SPREAD)
    caution_spread: float = parameter(0.6, "sd of log", "Differences in fear of penalty", _SPREAD)
    peer_influence: float = parameter(0.5, "share", "Unease lost if all friends cheat", _SHARE)
    need_effect: float = parameter(0.4, "share", "Unease lost with no income at all", _SHARE)
    need_line: float = parameter(0.4, _INCOMES, "Take-home pay below which need bites", (1e-3, 100))
    initial_risk: float = parameter(0.05, "chance a trip", "Risk perceived at first", _SHARE)
    risk_learning: float = parameter(0.05, "weight", "One trip's pull on perceived risk", _SHARE)
    norm_learning: float = parameter(0.05, "weight", "One friend's pull on the norm", _SHARE)


class Patrols(Timed):
    """The state's patrols. They go out only while there is a rule to enforce."""

    IN_MONEY: ClassVar = {"fine": "fine_money", "cost": "cost_money"}

    count: int = parameter(2, "patrols", "Patrols", (0, 10_000), usual=(0, 12))
    strategy: Literal["random", "hot-spot"] = parameter(
        "random", "", "Go anywhere, or where offences were found"
    )
    detection: float = parameter(
        0.06, "per trip", "Rate at which one patrol meets a given boat", (0, 100)
    )
    inspections: float = parameter(5.0, "boats a step", "The most one patrol can stop", (0, 1e9))
    beat: float = parameter(0.25, "share of the river", "What a patrol covers in a step", _SHARE)
    roaming: float = parameter(0.3, "share", "Hot-spot patrols' steps spent anywhere", _SHARE)
    memory: float = parameter(0.95, "share", "Memory of offences that lasts a step", _SHARE)
    fine: float | None = parameter(0.3, _INCOMES, "Fine", (0, 1000), usual=(0, 2))
    fine_money: float | None = parameter(None, "money", "Fine; in place of `fine`", MONEY)
    fine_per_kg: float = parameter(0.0, "money per kg", "Fine for each kg seized", MONEY)
    fines_collected: float = parameter(0.5, "share", "Share of a fine that is collected", _SHARE)
    small_fine: float | None = parameter(
        None,
        "money",
        "The part of a fine that is collected so; if unset, all of it",
        MONEY,
        since=4,
    )
    large_fines_collected: float = parameter(
        0.07, "share", "Share that is collected of the rest", _SHARE, since=4,
        source="IBAMA's open data, for fines over R$ 2,000",
    )  # fmt: skip
    cost: float | None = parameter(1.0, _INCOMES, "Cost of one patrol kept out all year", (0, 1e9))
    cost_money: float | None = parameter(
        None, "money a year", "Cost of one patrol kept out all year; in place of `cost`", MONEY
    )


class Claims(Section):
    """Claims on a subsidy by people with no boat: those of `fishers.pool` who are not fishing."""

    accepted: float = parameter(
        0.0, "share", "Claims with no boat that are paid", _SHARE, usual=(0, 1)
    )
    cost: float = parameter(0.02, _INCOMES, "Mean trouble and unease of such a claim", (0, 1000))
