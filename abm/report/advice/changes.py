"""A rule in words, as a change from today's."""

from collections.abc import Iterator

from abm.batch.advising.menu import Menu, Rule
from abm.model.engine import Prepared
from abm.numerals import money, rough
from abm.scenario.instruments import INSTRUMENTS
from abm.scenario.money import in_money, mean_crew
from abm.translation import deferred, listed, plural, say


def changes(menu: Menu, rule: Rule) -> Iterator[str]:
    """Whole sentences: what stays, what ends, what is new, and how it is enforced."""
    before, after = (menu.tables(each) for each in (menu.unchanged, rule))
    names = [name for name in INSTRUMENTS if name != "landing_checks"]
    if kept := [say(INSTRUMENTS[n].CALLED[1]) for n in names if before.get(n, 0) == after.get(n)]:
        yield say("Keep {rules}.", rules=listed(kept))
    if ended := [say(INSTRUMENTS[n].CALLED[1]) for n in names if n in before and n not in after]:
        yield say("End {rules}.", rules=listed(ended))
    for name in names:
        if name in after and after[name] != before.get(name):
            new, todays = map(say, INSTRUMENTS[name].CALLED)
            terms = _terms(menu, rule, name)
            if name in before:
                yield say("Change {rule} to this: {terms}.", rule=todays, terms=terms)
            else:
                yield say("Add {rule}: {terms}.", rule=new, terms=terms)
    if "fine_money" in after["patrols"]:
        yield say("Set the fine at {fine}.", fine=_fine(menu, rule))
    if any(
        INSTRUMENTS[name].TRAITS.found_by in ("landing", "patrol")
        for name in names
        if name in after
    ):
        yield _enforcement(rule, menu.unchanged if menu.replaceable else None)


def _fine(menu: Menu, rule: Rule) -> str:
    return money(in_money(menu.scenario(rule), "patrols.fine"), menu.today.currency)


def _terms(menu: Menu, rule: Rule, name: str) -> str:
    scenario, tables = menu.scenario(rule), menu.tables(rule)
    basis, table = Prepared(scenario).basis, tables[name]
    boats = max(min(tables.get("licences", {}).get("count", basis.fishers), basis.fishers), 1)
    phrase = getattr(scenario, name).described(basis)
    if table.get("grounds"):
        return str(phrase)
    if name == "effort_cap":
        days, whole = rough(table["days"] / boats / mean_crew(scenario)), rough(table["days"])
        return say(
            "{days} days a year for each boat, or {whole} fisher-days in all",
            days=days,
            whole=whole,
        )
    if name == "individual_quota" and not (basis.has_species or basis.advised):
        told = deferred("{kg} kg a year for each boat ({whole} kg in all)")
        if table.get("tradable"):
            told = deferred("{kg} kg a year for each boat, which may be leased ({whole} kg in all)")
        return say(told, kg=rough(table["kg"] / boats), whole=rough(table["kg"]))
    if name == "harvest_rule" and (rule_set := scenario.harvest_rule):
        if rule_set.kind == "trend":
            told = deferred("{terms}, which starts at {share:.0%} of recent catches")
            return say(told, terms=phrase, share=rule_set.first_share)
        told = deferred("{terms}, which fishes a healthy stock at {share:.0%} of F_MSY")
        return say(told, terms=phrase, share=rule_set.target)
    if name == "licences":
        return say("{terms}, for today's {boats:,} boats", terms=phrase, boats=basis.fishers)
    return str(phrase)


def _enforcement(rule: Rule, today: Rule | None) -> str:
    if rule.patrols and rule.checks:
        return plural(
            "Check {share:.0%} of the landings, and keep {n:,} patrol out.",
            "Check {share:.0%} of the landings, and keep {n:,} patrols out.",
            rule.patrols,
            share=rule.checks,
        )
    if rule.patrols:
        return plural(
            "Keep {n:,} patrol out; landings need no checks.",
            "Keep {n:,} patrols out; landings need no checks.",
            rule.patrols,
        )
    if rule.checks:
        return say("Check {share:.0%} of the landings; no patrol is needed.", share=rule.checks)
    if today and (today.patrols or today.checks):
        return say("Stop all patrols and landing checks, and rely on fishers' willingness to obey.")
    return say("It has no patrol and no check, so it rests on fishers' willingness to obey.")


def in_brief(menu: Menu, rule: Rule) -> str:
    """Its own levers and its enforcement, as clauses for a table."""
    parts = [
        _fine(menu, rule) if lever.kind == "fines"
        else _terms(menu, rule, lever.kind) if lever.kind in menu.tables(rule)
        else say("none")
        for lever in rule.levers
    ]  # fmt: skip
    parts += [say("in place of today's rules")] * rule.replacing
    parts += [plural("{n:,} patrol", "{n:,} patrols", rule.patrols)] * bool(rule.patrols)
    parts += [say("{share:.0%} of landings checked", share=rule.checks)] * bool(rule.checks)
    return "; ".join(parts + [say("not enforced")] * (not (rule.patrols or rule.checks)))


def kind_name(kind: str) -> str:
    return say("the fine") if kind == "fines" else say(INSTRUMENTS[kind].CALLED[0])


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
