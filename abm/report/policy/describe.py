"""A policy in words, with its limits as amounts."""

from abm.model.engine import Prepared
from abm.report.policy.findings import counted, money
from abm.report.summary import rough
from abm.rules.parameters import Params
from abm.scenario.instruments import Timed
from abm.scenario.scenario import INSTRUMENTS, RULES, STATE_RULES, Scenario


def describe(scenario: Scenario) -> str:
    prepared = Prepared(scenario)
    params = prepared.params

    def cash(amount: float) -> str:
        return money(amount, scenario.currency)

    def rule(name: str) -> str:
        section = getattr(scenario, name)
        match name:
            case "closed_season":
                return f"closed from {section.start} to {section.last_day}"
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
