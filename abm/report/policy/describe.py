"""A policy in words, with its limits as amounts."""

from abm.model.engine import Prepared
from abm.report.policy.findings import counted, money
from abm.report.summary import rough
from abm.rules.parameters import Params
from abm.scenario.instruments import ClosedSeason, OfSpecies, Timed
from abm.scenario.scenario import INSTRUMENTS, RULES, STATE_RULES, Scenario
from abm.scenario.species import named
from abm.translation import listed


def describe(scenario: Scenario) -> str:
    prepared = Prepared(scenario)
    params = prepared.params

    def cash(amount: float) -> str:
        return money(amount, scenario.currency)

    def rule(name: str) -> str:
        section = getattr(scenario, name)
        match name:
            case "closed_season":
                return _closure(scenario, section)
            case "total_quota" if scenario.species:
                kg = _by_species(prepared.quotas(name))
                if section.choke:
                    return f"all trips that take a species stop once its quota is landed ({kg})"
                return f"each species closed once its quota is landed ({kg})"
            case "individual_quota" if scenario.species and not scenario.harvest_rule:
                kg = _by_species(prepared.quotas(name))
                if section.tradable:
                    return f"tradable quotas for each species ({kg})"
                return f"individual quotas for each species ({kg})"
            case "harvest_rule" if section.species and scenario.species:
                species = _covered(scenario, section)
                return f"a quota for {species}, set each year by a {section.kind} rule"
            case "ban" if section.species and scenario.species:
                return f"no commercial fishing for {_covered(scenario, section)}"
            case "subsidy":
                return f"a subsidy of {cash(params.subsidy.money)} a year to each fisher"
            case "total_quota":
                return f"closed once {rough(sum(prepared.quotas(name).values()))} kg are landed"
            case "individual_quota":
                kg = rough(sum(prepared.quotas(name).values()))
                amount = "" if scenario.harvest_rule else f"{kg} kg a year in "
                return f"{amount}{'tradable' if section.tradable else 'individual'} quotas"
            case "harvest_rule":
                return f"a quota set each year by a {section.kind} rule on reported data"
            case "community":
                return (
                    f"a community keeps {params.community.grounds:.0f} of "
                    f"{scenario.grounds.count} grounds "
                    f"to itself, fishes {section.effort_share:.0%} of its former days, and keeps "
                    f"watch at {cash(section.dues * params.economy.income)} a member"
                )
            case "effort_cap":
                return f"{rough(params.effort_cap.days)} fisher-days a year, shared equally"
            case "licences":
                return f"{params.licences.count:,.0f} licences"
            case "reserve":
                return f"{params.reserve.grounds:.0f} of {scenario.grounds.count} grounds closed"
            case "landing_checks":
                cost = cash(params.landing_checks.cost_money)
                return f"{100 * section.share:.3g}% of landings checked, at {cost} a check"
        return "no commercial fishing"

    present = [name for name in INSTRUMENTS if getattr(scenario, name)]
    parts = [rule(name) + _years(getattr(scenario, name)) for name in present]
    renewed = set(present) & set(RULES) - {"closed_season", "ban"}
    if renewed and params.normal.opening_week:
        parts.append(f"the fishing year starts on {scenario.fishing_year_start}")
    if set(present) & set(STATE_RULES):
        parts += ["obeyed by all"] if scenario.compliance.full else _enforcement(scenario, params)
    text = "; ".join(parts) or "no rules"
    return text[0].upper() + text[1:]


def _covered(scenario: Scenario, rule: OfSpecies) -> str:
    return listed([name for name in scenario.species or () if rule.covers(name)])


def _by_species(kg: dict[str, float]) -> str:
    return ", ".join(f"{name} {rough(amount)} kg" for name, amount in kg.items())


def _closure(scenario: Scenario, closure: ClosedSeason) -> str:
    if not (closure.names and scenario.species):
        return f"closed from {closure.start} to {closure.last_day}"
    by_dates: dict[tuple[str, str], list[str]] = {}
    for name in filter(closure.covers, scenario.species or ()):
        own = (closure.dates or {}).get(named(name, closure.dates or ()) or "")
        by_dates.setdefault(own or (closure.start, closure.last_day), []).append(name)
    return "; ".join(
        f"closed for {listed(names)} from {start} to {end}"
        for (start, end), names in by_dates.items()
    )


def _enforcement(scenario: Scenario, params: Params) -> list[str]:
    patrols, currency = scenario.patrols, scenario.currency
    cost, fine, per_kg = (
        money(amount, currency)
        for amount in (params.patrols.cost_money, params.patrols.fine_money, patrols.fine_per_kg)
    )
    out = f"{counted(patrols.count, 'patrol')}{_years(patrols)}, each at {cost} a full year"
    return [
        out if patrols.count else "no patrols",
        f"a fine of {fine} plus {per_kg} a kg" if patrols.fine_per_kg else f"a fine of {fine}",
    ]


def _years(section: Timed) -> str:
    if section.end_year:
        return f" in years {section.start_year} to {section.end_year}"
    return f" from year {section.start_year}" if section.start_year > 1 else ""
