"""A policy in words, with its limits as amounts."""

from abm.model.engine import Prepared
from abm.report.summary import money, rough
from abm.rules.parameters import Params
from abm.scenario.instruments import ClosedSeason, OfSpecies, Timed
from abm.scenario.scenario import INSTRUMENTS, RULES, STATE_RULES, Scenario
from abm.scenario.species import named
from abm.translation import day_name, listed, plural, say


def describe(scenario: Scenario) -> str:
    """A list of clauses, each of which stands by itself."""
    prepared = Prepared(scenario)
    present = [name for name in INSTRUMENTS if getattr(scenario, name)]
    parts = [_in_years(_rule(name, prepared), getattr(scenario, name)) for name in present]
    renewed = set(present) & set(RULES) - {"closed_season", "ban"}
    if renewed and prepared.params.normal.opening_week:
        day = day_name(scenario.fishing_year_start)
        parts.append(say("the fishing year starts on {day}", day=day))
    if set(present) & set(STATE_RULES):
        full = scenario.compliance.full
        parts += [say("obeyed by all")] if full else _enforcement(scenario, prepared.params)
    text = "; ".join(parts) or say("no rules")
    return text[0].upper() + text[1:]


def _rule(name: str, prepared: Prepared) -> str:
    scenario, params = prepared.scenario, prepared.params
    section, currency, count = getattr(scenario, name), scenario.currency, scenario.grounds.count
    some = scenario.species and getattr(section, "species", None)
    species = _covered(scenario, section) if some else ""
    match name:
        case "closed_season":
            return _closure(scenario, section)
        case "total_quota" | "individual_quota":
            return _quota(name, prepared)
        case "harvest_rule":
            return _harvest_rule(section.kind, species)
        case "subsidy":
            subsidy = money(params.subsidy.money, currency)
            return say("a subsidy of {subsidy} a year to each fisher", subsidy=subsidy)
        case "community":
            dues = money(section.dues * params.economy.income, currency)
            return say(
                "a community keeps {grounds:.0f} of {count} grounds to itself, fishes "
                "{effort_share:.0%} of its former days, and keeps watch at {dues} a member",
                grounds=params.community.grounds,
                count=count,
                effort_share=section.effort_share,
                dues=dues,
            )
        case "effort_cap":
            return say(
                "{days} fisher-days a year, shared equally", days=rough(params.effort_cap.days)
            )
        case "licences":
            return plural("{n:,} licence", "{n:,} licences", round(params.licences.count))
        case "reserve":
            return say(
                "{grounds:.0f} of {count} grounds closed",
                grounds=params.reserve.grounds,
                count=count,
            )
        case "landing_checks":
            percent, cost = 100 * section.share, money(params.landing_checks.cost_money, currency)
            return say(
                "{percent:.3g}% of landings checked, at {cost} a check", percent=percent, cost=cost
            )
    return (
        say("no commercial fishing for {species}", species=species)
        if species
        else say("no commercial fishing")
    )


def _covered(scenario: Scenario, rule: OfSpecies) -> str:
    return listed([name for name in scenario.species or () if rule.covers(name)])


def _harvest_rule(kind: str, species: str) -> str:
    if species and kind == "trend":
        return say("a quota for {species}, set each year by a trend rule", species=species)
    if species:
        return say("a quota for {species}, set each year by a hockey-stick rule", species=species)
    if kind == "trend":
        return say("a quota set each year by a trend rule on reported data")
    return say("a quota set each year by a hockey-stick rule on reported data")


def _quota(name: str, prepared: Prepared) -> str:
    scenario, amounts = prepared.scenario, prepared.quotas(name)
    quota, kg = getattr(scenario, name), rough(sum(amounts.values()))
    each = "; ".join(f"{species} {rough(amount)}" for species, amount in amounts.items())
    if name == "total_quota" and not scenario.species:
        return say("closed once {kg} kg are landed", kg=kg)
    if name == "total_quota" and quota.choke:
        return say(
            "all trips that take a species stop once its quota is landed (kg: {each})", each=each
        )
    if name == "total_quota":
        return say("each species closed once its quota is landed (kg: {each})", each=each)
    if scenario.harvest_rule:
        return say("tradable quotas") if quota.tradable else say("individual quotas")
    if scenario.species and quota.tradable:
        return say("tradable quotas for each species (kg: {each})", each=each)
    if scenario.species:
        return say("individual quotas for each species (kg: {each})", each=each)
    if quota.tradable:
        return say("{kg} kg a year in tradable quotas", kg=kg)
    return say("{kg} kg a year in individual quotas", kg=kg)


def _closure(scenario: Scenario, closure: ClosedSeason) -> str:
    if not (closure.names and scenario.species):
        return say(
            "closed from {start} to {last_day}",
            start=day_name(closure.start),
            last_day=day_name(closure.last_day),
        )
    by_dates: dict[tuple[str, str], list[str]] = {}
    for name in filter(closure.covers, scenario.species):
        own = (closure.dates or {}).get(named(name, closure.dates or ()) or "")
        by_dates.setdefault(own or (closure.start, closure.last_day), []).append(name)
    return "; ".join(
        say(
            "closed for {species} from {start} to {end}",
            species=listed(species),
            start=day_name(start),
            end=day_name(end),
        )
        for (start, end), species in by_dates.items()
    )


def _enforcement(scenario: Scenario, params: Params) -> list[str]:
    patrols, currency = scenario.patrols, scenario.currency
    cost, fine, per_kg = (
        money(amount, currency)
        for amount in (params.patrols.cost_money, params.patrols.fine_money, patrols.fine_per_kg)
    )
    out = plural(
        "{n:,} patrol, at {cost} a full year",
        "{n:,} patrols, each at {cost} a full year",
        patrols.count,
        cost=cost,
    )
    return [
        _in_years(out, patrols) if patrols.count else say("no patrols"),
        say("a fine of {fine} plus {per_kg} a kg", fine=fine, per_kg=per_kg)
        if patrols.fine_per_kg
        else say("a fine of {fine}", fine=fine),
    ]


def _in_years(rule: str, section: Timed) -> str:
    if section.end_year:
        return say(
            "{rule}, in years {start_year} to {end_year}",
            rule=rule,
            start_year=section.start_year,
            end_year=section.end_year,
        )
    return (
        say("{rule}, from year {start_year}", rule=rule, start_year=section.start_year)
        if section.start_year > 1
        else rule
    )
