"""Warnings that a policy did not work as its name suggests."""

from collections.abc import Iterator, Mapping

from abm.model.packing import reserved_grounds
from abm.scenario.instruments import Timed
from abm.scenario.scenario import INSTRUMENTS, Scenario


def policy_warnings(scenario: Scenario, scores: Mapping[str, float], years: int) -> list[str]:
    return [f"{scenario.policy}: {remark}." for remark in _remarks(scenario, scores, years)]


def _share_in_force(section: Timed, years: int) -> float:
    return max(min(section.end_year or years, years) - section.start_year + 1, 0) / years


def _remarks(scenario: Scenario, scores: Mapping[str, float], years: int) -> Iterator[str]:
    present = {name: getattr(scenario, name) for name in INSTRUMENTS if getattr(scenario, name)}
    shares = {name: _share_in_force(section, years) for name, section in present.items()}
    for name in shares:
        if not shares[name]:
            yield f"{name} starts in year {present[name].start_year}, after the run has ended"
    limited = max((share for name, share in shares.items() if name != "subsidy"), default=0)
    if scenario.reserve and not reserved_grounds(scenario):
        yield "the reserve rounds to no ground, so it never binds. Raise grounds.count or its share"
    elif limited and not scores["binding"]:
        yield "the limit never binds; nobody wanted more than it allows"
    elif limited and scores["binding"] < 0.1 * limited:
        yield f"the limit binds in only {scores['binding'] / limited:.1%} of its years"
    if failed := scores["failed_assessment"]:
        yield (
            f"the manager's advice failed in {failed / shares['harvest_rule']:.1%} of its years, "
            "which kept the last quota (at first, a share of recent reported catches)"
        )
    if scores["agreement"] < shares.get("community", 0) - 1e-9:
        held = scores["agreement"] / shares["community"]
        yield f"the agreement can lapse, and held in {held:.0%} of its years"
    if scores["final_biomass_ratio"] < 0.1:
        yield "the stock collapsed, and ends below a tenth of B_MSY"
