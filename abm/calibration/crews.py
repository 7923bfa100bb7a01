"""The people in a boat, and a logbook's effort in their days."""

from dataclasses import replace

from abm.calibration.fishery import DATA, GIVEN, Entry
from abm.calibration.fitted.records import RECENT
from abm.calibration.request import Request
from abm.errors import InputError
from abm.scenario.caveats import caveat
from abm.scenario.schema import within_limits


def with_crew(request: Request, given: float | None) -> Request:
    """Where the table counts a boat's days or trips, a unit of its effort is the crew's day. Each
    trip is then weighed by its own crew, or larger crews would pass for more fish."""
    logbook, detail, entries = request.logbook, request.detail, request.detail.entries
    if given is not None and not within_limits("fishers.crew", given) == given:
        raise InputError("--crew {crew:g} is out of range. Give 1 to 100 people.", crew=given)
    by_boat = detail.counts_boats and request.days_per_effort is None
    if given is not None:
        if detail.are_trips and request.days_per_effort is None and "effort" in entries:
            by_boat |= bool(entries["effort"].median() < given)  # too few for a day of the crew
        crew = Entry(float(given), GIVEN, "")
    elif "crew" in entries:
        own = entries["crew"].fillna(entries["crew"].median())
        effort = entries.get("effort", 0 * own + 1)
        effort = effort.fillna(effort.median())
        boat_days = effort if detail.counts_boats else effort / own
        lately = boat_days.where(entries["year"] > entries["year"].max() - RECENT, 0)
        people = round(float(lately @ own / lately.sum() if lately.any() else own.mean()), 2)
        crew = Entry(people, DATA, "the last years' mean")
        if by_boat and "effort" in logbook.table:
            years, table = entries["year"], logbook.table
            larger = (effort * own / people).groupby(years).sum() / effort.groupby(years).sum()
            table = table.assign(effort=table["effort"] * table["year"].map(larger).fillna(1))
            weighed = entries.assign(effort=entries.get("effort", 1.0) * own / people)
            logbook, detail = replace(logbook, table=table), replace(detail, entries=weighed)
    else:
        return request
    request = replace(request, logbook=logbook, detail=detail, crew=crew)
    if not by_boat or crew.value == 1:
        return request
    doubts = (*request.doubts, caveat("effort_by_boat", crew=crew.value))
    return replace(request, days_per_effort=crew.value, doubts=doubts)
