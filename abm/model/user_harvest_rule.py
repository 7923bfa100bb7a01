"""A harvest rule that the user writes in Python."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from abm.errors import InputError
from abm.rules.timing import fishing_week, fishing_year, in_force
from abm.rules.world import World

HarvestRule = Callable[[Any], float | None]  # it is given a DataFrame


def consult(rule: HarvestRule, world: World, names: list[str]) -> None:
    """As a fishing year opens, show the rule what the manager knows, and note its quotas."""
    import pandas as pd

    terms, spin_up = world.params.harvest_rule, int(world.params.spin_up_years)
    year = fishing_year(int(world.now.step), world.params)
    if fishing_week(world.now.step, world.params) or not in_force(terms, year):
        return
    for s, name in enumerate(names):
        if not world.params.species[s].advised:
            continue
        known = world.species_years[s, 1:][: max(spin_up + year - 1 - int(terms.lag), 0)]
        data = pd.DataFrame(
            {
                "year": np.arange(len(known)) + 1 - spin_up,
                "catch": known["reported_catch"].copy(),
                "effort": known["observed_effort"].copy(),
                "quota": np.where(np.isfinite(known["quota"]), known["quota"], np.nan),
            }
        )
        quota = rule(data.assign(species=name) if name else data)
        world.now.species[s].user_advice = advice = math.nan if quota is None else float(quota)
        if advice < 0:
            raise InputError(
                "The harvest rule gave {quota} kg for year {year}. Return 0 or more.",
                quota=quota,
                year=year,
            )
