"""Named grounds, and the checks that they are joined into one river."""

from collections.abc import Collection, Mapping
from typing import Annotated

from pydantic import AfterValidator

from abm.errors import InputError
from abm.messages import Message
from abm.scenario.declare import REQUIRED, Section, parameter
from abm.scenario.names import LONGEST_NAME, Named, nearest, with_distinct_names
from abm.scenario.nature import LEVELS, MOST_GROUNDS
from abm.text import folded


class Ground(Section):
    """A stretch of river, or a lake. These tables take the place of `grounds.count`, and a file
    that has them is of format 4."""

    share: float = parameter(
        REQUIRED, "share", "Its part of each stock's capacity; the shares are scaled to sum to 1",
        (1e-9, 1e15),
    )  # fmt: skip
    joins: str | None = parameter(
        None, "name", "The ground that it joins, on the way to the town; none, for the town's own"
    )
    km: float = parameter(0.0, "km", "Distance by water from the ground that it joins", (0, 1e5))
    sill: float | None = parameter(
        None, "m", "The river's level below which it is cut off; it makes the ground a lake", LEVELS
    )
    depth: float = parameter(3.0, "m", "A lake's depth at usual low water", (0.01, 1000))
    residents: float | None = parameter(
        None, "share", "Its part of the people; if no ground gives one, see `grounds.town_share`",
        (0, 1e15),
    )  # fmt: skip
    belongs_to: str | None = parameter(
        None, "name", "The ground of the community that claims it; if unset, the nearest"
    )
    catchability: float = parameter(
        1.0, "multiple", "Catchability here, against the usual", (1e-3, 1000)
    )
    cost: float = parameter(1.0, "multiple", "Cost of a day here, against the usual", (1e-3, 1000))


def unknown_ground(name: str, known: Collection[str]) -> Message:
    """What is wrong with a name, to follow the key that has it."""
    if not known:
        return Message(
            "names {name!r}, but this fishery has no named grounds. Give it [ground.NAME] tables, "
            "or calibrate it with --by-ground",
            name=name[:LONGEST_NAME],
        )
    return Message(
        "names {name!r}, which is no ground of this fishery. The nearest is {nearest!r}",
        name=name[:LONGEST_NAME],
        nearest=nearest(name, known),
    )


class Misjoined(InputError):
    """A fault in one ground's table, at the dotted `key`."""

    def __init__(self, fault: Message, *key: str) -> None:
        super().__init__(fault)
        self.key = ".".join(("ground", *key))


def _check_tree(tables: Mapping[str, Ground]) -> Named:
    if not 0 < len(tables) <= MOST_GROUNDS:
        raise InputError(
            "names {count:,} grounds; give 1 to {most:,}", count=len(tables), most=MOST_GROUNDS
        )
    grounds, spelt = with_distinct_names(tables), {folded(name): name for name in tables}
    for name, ground in tables.items():
        for key in ("joins", "belongs_to"):
            if (other := getattr(ground, key)) is not None and folded(other) not in spelt:
                raise Misjoined(unknown_ground(other, tables), name, key)
    towns = [name for name, ground in tables.items() if ground.joins is None]
    if len(towns) > 1:
        # The town's has no distance to another, and others join it.
        joined = {spelt[folded(each.joins)] for each in tables.values() if each.joins is not None}
        town, stray, *_ = sorted(towns, key=lambda name: (tables[name].km > 0, name not in joined))
        raise Misjoined(
            Message(
                "joins nothing, and neither does {town}. Only the town's ground may join nothing; "
                "give the other the key joins",
                town=town,
            ),
            stray,
        )
    reached = set(towns)
    for name in tables:
        path: dict[str, None] = {}
        while name not in reached:
            if name in path:
                loop = " → ".join([*list(path)[list(path).index(name) :][:8], name])
                raise Misjoined(
                    Message(
                        "makes a loop ({loop}); every ground must lead to the town's, which joins "
                        "nothing",
                        loop=loop,
                    ),
                    name,
                    "joins",
                )
            path[name], name = None, spelt[folded(tables[name].joins or "")]
        reached.update(path)
    if tables[towns[0]].sill is not None:
        raise Misjoined(
            Message("is of the town's ground, which cannot be cut off; delete it"), towns[0], "sill"
        )
    people = [ground.residents for ground in tables.values() if ground.residents is not None]
    if people and not any(people):
        raise InputError("gives no ground any residents; raise those of one")
    return grounds


NamedGrounds = Annotated[dict[str, Ground], AfterValidator(_check_tree)]
