"""What a comparison shows of each named ground, and of members against outsiders."""

from collections.abc import Mapping, Sequence

from abm.batch.deciding.paired import PairedRuns
from abm.numerals import NONE, rough
from abm.report.summary import Grid, in_currency
from abm.scenario.scenario import Scenario
from abm.scenario.schema import stocks_of
from abm.translation import deferred, listed, numeral, say

_GROUPS = {"members": deferred("Members"), "outsiders": deferred("Outsiders")}
_MOST_SHOWN = 40  # grounds; more go in the appendix


def most_settled(fishery: Scenario) -> tuple[int, str]:
    """The species that mixes least, and so shows most of what each ground's own fishing does."""
    stocks = list(stocks_of(fishery).items())
    s = min(range(len(stocks)), key=lambda s: (stocks[s][1].mixing, -stocks[s][1].capacity))
    return s, stocks[s][0]


def grids(runs: PairedRuns) -> list[Grid]:
    if not (names := runs.fishery.ground):
        return []

    def grid(
        title: str, values: Mapping[str, Sequence[float]], form: str, footnote: str = ""
    ) -> Grid:
        rows = [
            [name, *(numeral(x, form) if form else rough(x) for x in row)]
            for name, *row in zip(names, *values.values(), strict=True)
        ]
        many = len(names) > _MOST_SHOWN or not form
        return Grid(title, [say("Ground"), *values], rows, footnote, "appendix" if many else "body")

    s, species = most_settled(runs.fishery)
    means = {p: {k: x.mean(axis=0) for k, x in runs.by_ground(p).items()} for p in runs.scenarios}
    stock = {policy: runs.final_shares(policy)[:, s].mean(axis=0) for policy in runs.scenarios}
    title = say("Each ground's stock of {species} ÷ its capacity", species=species)
    groups = {
        (group, policy): {k: x.mean() for k, x in runs.of_group(group, policy).items()}
        for group in runs.groups
        for policy in runs.scenarios
    }
    homes = runs.fishery.network.names_of(runs.groups["members"]) if groups else []
    return [
        *group_grid(groups, homes, runs.fishery),
        grid(
            title if species else say("Each ground's stock ÷ its capacity"), stock, ".2f",
            say("The mean of the last ten years, or of all the years of a shorter run."),
        ),
        grid(say("Each ground's catch, kg a year"), {p: x["catch"] for p, x in means.items()}, ""),
        grid(say("Fisher-days a year, by ground"), {p: x["effort"] for p, x in means.items()}, ""),
    ]  # fmt: skip


def group_grid(
    means: Mapping[tuple[str, str], Mapping[str, float]], homes: Sequence[str], fishery: Scenario
) -> list[Grid]:
    """`means` are by group and policy, and `homes` are the members' grounds."""
    rows = [
        [
            say(_GROUPS[group]), policy, rough(row["fishers"]), rough(row["landed"]),
            rough(row["income"]), rough(row["income"] / row["people"]) if row["people"] else NONE,
        ]
        for (group, policy), row in means.items()
    ]  # fmt: skip
    unit = in_currency("money a year", fishery.currency)
    headings = [say("Who"), say("Policy"), say("Boats"), say("Catch, kg")]
    headings += [say("Income, {unit}", unit=unit), say("For each person")]
    network = fishery.network
    footnote = say(
        "Members are the fishers who live in {villages}, whether or not they have an agreement in "
        "a given year. A fisher who moves home changes group, so compare the boats too. Income "
        "is what is left beyond other work's pay, after fines and time on watch.",
        villages=listed(
            [name for name in homes if network.residents[network.place(name)]][:12] or homes[:12]
        ),
    )
    return [Grid(say("Members against outsiders"), headings, rows, footnote, "lead")] * bool(rows)
