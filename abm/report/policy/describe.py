"""A policy in words, with its limits as amounts."""

from abm.model.engine import Prepared
from abm.report.policy.findings import money
from abm.report.summary import rough
from abm.scenario.instruments import Timed
from abm.scenario.scenario import INSTRUMENTS, Scenario


def describe(scenario: Scenario) -> str:
    params = Prepared(scenario).params
    income, patrols = params.economy.income, scenario.patrols

    def cash(incomes: float) -> str:
        return money(incomes * income, scenario.currency)

    def rule(name: str) -> str:
        section, packed = getattr(scenario, name), params[name]
        match name:
            case "closed_season":
                return f"closed from {section.start} to {section.last_day}"
            case "subsidy":
                return f"a subsidy of {cash(section.amount)} a year to each fisher"
            case "total_quota":
                return f"closed once {rough(packed['kg'])} kg are landed"
            case "individual_quota":
                amount = "" if scenario.harvest_rule else f"{rough(packed['kg'])} kg a year in "
                return f"{amount}{'tradable' if section.tradable else 'individual'} quotas"
            case "harvest_rule":
                return f"a quota set each year by a {section.kind} rule on reported data"
            case "community":
                return (
                    f"a community keeps {packed['grounds']:.0f} of "
                    f"{scenario.grounds.count} grounds "
                    f"to itself, fishes {section.effort_share:.0%} of its former days, and keeps "
                    f"watch at {cash(section.dues)} a member"
                )
            case "effort_cap":
                return f"{rough(packed['days'])} fisher-days a year, shared equally"
            case "licences":
                return f"{packed['count']:,.0f} licences"
            case "reserve":
                return f"{packed['grounds']:.0f} of {scenario.grounds.count} grounds closed"
        return "no commercial fishing"

    present = [name for name in INSTRUMENTS if getattr(scenario, name)]
    parts = [rule(name) + _years(getattr(scenario, name)) for name in present]
    if set(present) - {"subsidy", "community"}:
        plural = "" if patrols.count == 1 else "s"
        watch = f"{patrols.count} patrol{plural}{_years(patrols)}, a fine of {cash(patrols.fine)}"
        parts.append("obeyed by all" if scenario.compliance.full else watch)
    text = "; ".join(parts) or "no rules"
    return text[0].upper() + text[1:]


def _years(section: Timed) -> str:
    if section.end_year:
        return f" in years {section.start_year} to {section.end_year}"
    return f" from year {section.start_year}" if section.start_year > 1 else ""
