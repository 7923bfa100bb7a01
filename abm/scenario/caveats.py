"""What a fit could not tell. A file holds each as a name with values; its sentence is here."""

from collections.abc import Callable, Mapping
from string import Formatter
from typing import Any, Self

from pydantic import ConfigDict, Field, model_serializer, model_validator

from abm.assessment.river import MOVED_ZERO
from abm.assessment.state_space.doubts import SENTENCES as STOCK_FIT
from abm.errors import InputError
from abm.messages import Message, Worded, about, in_words
from abm.restating import restate_stored
from abm.scenario.declare import Section
from abm.translation import deferred

SENTENCES = STOCK_FIT | {
    "sample": deferred(
        "This logbook looks like a sample of the landings, so its sums measure the recorders' "
        "work. Amounts in kg and money are the sample's alone, the fleet's effort is taken as "
        "steady, and the stock's status is not known. Give --coverage (1 if it is complete)."
    ),
    "sample_stated": deferred(
        "The logbook is a sample of unknown size. Amounts in kg and money are the sample's alone, "
        "the fleet's effort is taken as steady, and the stock's status is not known."
    ),
    "sample_measured": deferred(
        "The logbook may be only a sample of the landings. If so, amounts in kg and money are the "
        "sample's alone: give --coverage."
    ),
    "sample_stated_measured": deferred(
        "The logbook is a sample of unknown size. Amounts in kg and money are the sample's alone, "
        "and the fleet's effort is taken as steady."
    ),
    "stock_measured": deferred(
        "The stock's status rests on the other evidence that was given, as well as on the logbook. "
        "Undated evidence is taken to be of the last logged year."
    ),
    "sources_disagree": deferred(
        "Two sources disagree on the stock's level or trend: by {one} it is at {by_one:.0%} of its "
        "unfished size, and by {other} at {by_other:.0%}. The ranges are widened, since either may "
        "be wrong."
    ),
    "priors_overruled": deferred(
        "Two sources disagree: by the logbook the stock is at {by_one:.0%} of its unfished size, "
        "and by {other} at {by_other:.0%}. The logbook's figure rests on general priors, and its "
        "data allow the other, so that one is given more weight."
    ),
    "shared_change": deferred(
        "Most species' catch rates changed together, to {times:.2g} times the first year's, in a "
        "way that fishing does not explain. That is put down to gear, and not to the fish. If the "
        "record-keeping changed instead, the stock's status and MSY are wrong: give each year's "
        "logged share in a --coverage table."
    ),
    "landings_collapse": deferred(
        "The landings of {fish} have collapsed: its catch for each day of the fleet is {share:.0%} "
        "of that of its best years. Unless the market or a rule turned fishers from it, it is in "
        "trouble."
    ),
    "rules_since": deferred("Today's rules are taken to hold from {year:.0f}, and none before."),
    "closed_before": deferred(
        "The closed months are empty before {year:.0f} too, so an earlier closure is taken to have "
        "held then. Check the year in --under."
    ),
    "uneven_sums": deferred(
        "The count of trips changes up to {times:.0f}-fold from one year to the next, so it may "
        "measure the recorders' work. Amounts in kg and money may be a sample's, and the stock's "
        "status is not known. Give --coverage (1 if the table is complete)."
    ),
    "taken_as_whole": deferred(
        "The logbook is taken to hold every trip. If it is a sample, the amounts are too low and "
        "the stock's status may be wrong: give --coverage."
    ),
    "gauge_moved": MOVED_ZERO,
    "few_years": deferred(
        "{years:.0f} years of catch rates say little about a stock, so the answer leans on "
        "general priors."
    ),
    "years_filled": deferred("These years have no catch, and were interpolated: {years}."),
    "part_year": deferred(
        "{year:.0f} is logged for only {months:.0f} months, and was raised to a whole year by "
        "the usual season."
    ),
    "effort_recounted": deferred(
        "In {year:.0f} the effort of a trip changes {times:.1f}-fold, and catch per effort the "
        "other way. If effort was then counted in a new way, that is no news of the stock."
    ),
    "effort_constant": deferred(
        "In {years} nearly every trip has the same effort, unlike in other years. If that was "
        "filled in for blanks, those catch rates are no news of the stock."
    ),
    "forms_missing": deferred(
        "{years} has about half the trips of the years on either side, or fewer. If forms are "
        "missing, give the share logged in each year with --coverage."
    ),
    "no_effort": deferred(
        "The table has no effort, so effort is kg ÷ index; a cost is per unit of that."
    ),
    "effort_as_days": deferred(
        "A unit of effort is taken as one fisher-day; if not, give --days-per-effort."
    ),
    "effort_by_boat": deferred(
        "A unit of the table's effort is taken as one day of a boat, which is {crew:.3g} "
        "fisher-days; if not, give --days-per-effort."
    ),
    "trips_cut": deferred(
        "A logged trip lasts {days:.0f} days on average, and a simulated one at most a week. Real "
        "trips are simulated as several shorter ones, so a limit on each trip, and the chance of "
        "meeting a check, are not to scale."
    ),
    "no_dates": deferred(
        "The table has no dates, so the seasons of catch and effort are assumed. A closure's "
        "worth turns on them."
    ),
    "closed_unseen": deferred(
        "The logbook does not show how much the fleet would fish in the closed months if they were "
        "open, so that is assumed."
    ),
    "closure_not_kept": deferred(
        "{share:.0%} of the logged catch falls in months that today's rules close, and is "
        "simulated as illegal. Check the rules given to --under: with --by-species, a closure can "
        "list the species that it covers."
    ),
    "closure_unstated": deferred(
        "Next to nothing is logged in {months:.0f} months of the year. If a rule closes them, "
        "state it with --under; otherwise they are taken as months in which nobody wants to fish."
    ),
    "cost_moved": deferred(
        "Recent effort points to a cost of {fitted:,.4g} for a unit of effort, and not the "
        "{stated:,.4g} given. If yours was measured, add --cost-measured."
    ),
    "cost_under_limit": deferred(
        "Under a limit, effort does not tell the cost of fishing, so its range is wide. A measured "
        "one would narrow it: give --cost with --cost-measured."
    ),
    "fleet_growing": deferred(
        "Effort has been growing by {rate:.0%} a year, so it does not tell the cost of fishing, "
        "whose range is wide. Give a measured --cost with --cost-measured."
    ),
    "cost_past_revenue": deferred(
        "The measured cost is {times:.1f} times what a day earns, so the simulated fleet leaves. "
        "Check that it is for one unit of the table's effort, and the price for a kg."
    ),
    "limit_from_logbook": deferred(
        "Today's {instrument} names no amount, so it is set at the last logged years' "
        "{amount:,.0f}. Put the real one in the policy's file."
    ),
    "limit_passed": deferred(
        "The last logged years reach {times:.1f} times the limit of today's {instrument}, which "
        "the simulated fleet mostly keeps. Check the amount given to --under."
    ),
    "starts_afresh": deferred(
        "Today's {instrument} is simulated from year 1 on, at the logged level of fishing. Its "
        "earlier years are not."
    ),
    "fleet_misses": deferred(
        "The first simulated year has {ratio:.0%} of the effort of the last logged years. Check "
        "--under, --fishers and --days-per-effort."
    ),
    "too_few_records": deferred(
        "Pooled into {pool}, for too few records: {names}. A fit needs 30 trips and three years, "
        "one of them recent."
    ),
    "species_unfit": deferred("Pooled into {pool}, since their own fits failed: {names}."),
    "species_pooled": deferred(
        "{pool} takes in the rest of the landings ({share:.0%} of them; names: {names:.0f}), as "
        "one stock. A slow grower among them can collapse unseen."
    ),
    "one_price": deferred(
        "These species have no price of their own, and sell at the common one: {names}. Fishers "
        "choose by price, so give each with --set species.NAME.price=MONEY."
    ),
    "catch_misses": deferred(
        "The first simulated years land {ratio:.0%} of the last logged years' catch. Its records "
        "may be too uneven to fit alone: lower --by-species."
    ),
    "grounds_alike": deferred(
        "A logbook cannot tell a ground's size from its state, so every ground is taken to be as "
        "depleted as the whole. Their distances are assumed, and none is a lake: put in the real "
        "km and sill before you rely on a rule that names grounds."
    ),
    "grounds_all_years": deferred(
        "Some ground has few records in the last three years, so the grounds' shares are those of "
        "all the logged years."
    ),
    "no_targeting": deferred(
        "Trips that take more of one species do not take less of the others, so fishers may not "
        "choose among them. Each trip's main species is still taken as its target, which makes a "
        "protected species look easier to avoid than it may be."
    ),
    "no_trips": deferred(
        "The table has no trips, so the mix that each target takes is assumed. A decline in a "
        "species' catch rate may also be the fleet turning to another."
    ),
    "seizures_unmatched": deferred(
        "No simulated fleet comes near the logged seizures: they are {times:.2g} times the "
        "simulated ones. Detection and cheating are still largely assumed."
    ),
}
# How far each could change the decision, from its values. All assumed; those left out never lead.
_WEIGHTS: dict[str, Callable[[Mapping[str, Any]], float]] = {
    "sample": lambda _: 9,
    "uneven_sums": lambda _: 9,
    "sample_stated": lambda _: 9,
    "sources_disagree": lambda _: 9,
    "sample_stated_measured": lambda _: 7,
    "sample_measured": lambda _: 7,
    "landings_collapse": lambda of: 8 - 5 * of["share"],
    "priors_overruled": lambda _: 6,
    "shared_change": lambda _: 8,
    "cost_past_revenue": lambda _: 8,
    "closure_not_kept": lambda of: 1 + 20 * of["share"],
    "fleet_misses": lambda of: 2 + 6 * min(abs(of["ratio"] - 1), 1),
    "catch_misses": lambda of: 1 + 4 * min(abs(of["ratio"] - 1), 1),
    "gauge_moved": lambda of: 5 + min(abs(of["leap"]), 3),
    "effort_recounted": lambda _: 6,
    "closed_before": lambda _: 6,
    "closure_unstated": lambda _: 6,
    "limit_passed": lambda _: 7,
    "start_unknown": lambda _: 5,
    "limit_from_logbook": lambda _: 5,
    "starts_above_k": lambda _: 4,
    "forms_missing": lambda _: 4,
    "effort_constant": lambda _: 4,
    "few_years": lambda _: 4,
    "taken_as_whole": lambda _: 3,
    "msy_unlearnt": lambda _: 3,
    "cost_under_limit": lambda _: 3,
    "fleet_growing": lambda _: 3,
    "cost_moved": lambda _: 2,
    "no_dates": lambda _: 2,
    "no_effort": lambda _: 2,
    "one_price": lambda _: 2,
    "seizures_unmatched": lambda _: 2,
    "retrospective": lambda of: 4 * min(abs(of["rho"]), 1),
    "retrospective_biomass": lambda of: 2 * min(abs(of["rho"]), 1),
    "species_pooled": lambda of: 4 * of["share"],
    "against_prior": lambda _: 1.5,
    "effort_by_boat": lambda _: 2,
    "trips_cut": lambda _: 2,
    "effort_as_days": lambda _: 1,
    "closed_unseen": lambda _: 1,
    "grounds_alike": lambda _: 2.5,
    "no_targeting": lambda _: 1,
    "no_trips": lambda _: 1,
}
# What `calibrate` stores as English text, in `source` and as the first of `caveats`.
SOURCES = {
    "equilibrium": deferred("{source}, by Schaefer's equilibrium fit"),
    "dynamic": deferred("{source}, by Schaefer's dynamic fit"),
    "state-space": deferred("{source}, by a state-space fit"),
}
NOT_FITTED = deferred(
    "This fishery is not fitted: it has no draws, and does not start from today. {failure}"
)
SAMPLES = ("sample", "uneven_sums", "sample_stated", "sample_measured", "sample_stated_measured")
STOCK_SOURCES = {
    "logbook": deferred("the logbook"),
    "surveys": deferred("the surveys"),
    "prior": deferred("your prior"),
    "interviews": deferred("the interviews"),
    "lengths": deferred("the lengths"),
}
_CATCH_RATE = deferred("catch rate")  # a logbook's own index, which has no heading


class Caveat(Section):
    """A name from `SENTENCES`, and the values for its slots. It may be of some `species`."""

    model_config = ConfigDict(extra="allow")
    name: str

    @property
    def sentence(self) -> str:
        return str(self.message)

    @property
    def message(self) -> Message:
        """The file's values are in English."""
        values = dict(self.model_extra or {})
        if values.get("index") == _CATCH_RATE:
            values["index"] = Message(_CATCH_RATE)
        for slot in ("one", "other"):
            if values.get(slot) in STOCK_SOURCES:
                values[slot] = Message(STOCK_SOURCES[values[slot]])
        if isinstance(years := values.get("years"), str):  # a long list ends in words
            values["years"] = Worded(restate_stored, years, "caveats")
        weight = _WEIGHTS[self.name](values) if self.name in _WEIGHTS else 0
        # Of one species among several, it bears on less of the fishery.
        message = Message(SENTENCES[self.name], **values)
        message = message.weighing(weight * (0.7 if "species" in values else 1))
        return about(values["species"], message) if "species" in values else message

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.name not in SENTENCES:
            raise InputError("names an unknown caveat, {name!r}; delete it", name=self.name[:40])
        try:
            SENTENCES[self.name].format(**self.model_extra or {})
        except (KeyError, ValueError, TypeError):
            slots = {slot for _, slot, *_ in Formatter().parse(SENTENCES[self.name]) if slot}
            names = ", ".join(sorted(slots))
            raise InputError("needs a value for each of {names}", names=names) from None
        return self


def caveat(name: str, **values: Any) -> Caveat:
    rounded = {k: float(f"{v:.4g}") if isinstance(v, float) else v for k, v in values.items()}
    return Caveat(name=name, **rounded)


def gist(doubt: Caveat) -> tuple[str, ...]:
    """Its name, and its values as they are rounded when shown: two of one gist say the same."""
    values, parts = doubt.model_extra or {}, Formatter().parse(SENTENCES[doubt.name])
    return doubt.name, *(format(values[slot], form or "") for _, slot, form, _ in parts if slot)


class Origin(Section):
    """Where a fishery's numbers came from. Any key not listed here is assumed."""

    source: str = ""
    measured: tuple[str, ...] = ()
    solved: tuple[str, ...] = ()
    unmoved: tuple[str, ...] = ()  # fitted, but left much as their priors had them
    msy_range: tuple[float, float] | None = None  # multiples of the fitted MSY
    caveats: tuple[str, ...] = ()  # as text
    doubts: tuple[Caveat, ...] = ()  # by name
    fitted: dict[str, Any] = Field(default_factory=dict)  # the values as fitted, by dotted key

    def __hash__(self) -> int:
        return hash(self.source)

    @model_serializer(mode="wrap")
    def _leave_out_newer(self, dump: Any) -> Any:
        return {k: v for k, v in dump(self).items() if v or k not in ("unmoved", "fitted")}

    @property
    def warnings(self) -> list[str]:
        return in_words(messages_of(self))


def messages_of(origin: Origin) -> list[Message]:
    notes = (Worded(restate_stored, note, "caveats").weighing(2) for note in origin.caveats)
    return [*(doubt.message for doubt in origin.doubts), *notes]
