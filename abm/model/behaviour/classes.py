"""A user's own classes, as they go into a run, to another process, and into a batch's record."""

import sys
import threading
from dataclasses import dataclass
from typing import Any

from abm.model.behaviour.attributes import Conditions
from abm.model.behaviour.fleet import Fleet, FleetAdapter, check_class
from abm.model.behaviour.own_code import digest, own_modules
from abm.model.behaviour.stepper import Stepper
from abm.model.engine import Prepared, SpinUp, Watch
from abm.model.output.result import Result
from abm.rules.state import STEPS

_pickling = threading.Lock()  # cloudpickle's list of modules is shared


@dataclass(frozen=True)
class Behaviour:
    """With no class, the built-in rules."""

    fisher_class: Any = None
    patrol_class: Any = None
    fleet_class: Any = None

    def __post_init__(self) -> None:
        if self.needs_mesa:
            from abm.model.behaviour.fishery import check_classes  # Mesa takes a second to import

            check_classes(self.fisher_class, self.patrol_class, self.fleet_class)
        else:
            check_class("fleet", self.fleet_class, Fleet)

    @property
    def classes(self) -> dict[str, type]:
        return {name: kind for name, kind in vars(self).items() if kind is not None}

    @property
    def names(self) -> list[str]:
        return [kind.__name__ for kind in self.classes.values()]

    def __bool__(self) -> bool:
        return bool(self.classes)

    @property
    def needs_mesa(self) -> bool:
        return self.fisher_class is not None or self.patrol_class is not None

    def record(self) -> dict[str, dict[str, str]]:
        """Each class's name, and a hash of its code. It is never loaded again."""
        return {
            role: {"name": kind.__name__, "code": digest(kind)}
            for role, kind in self.classes.items()
        }

    def run(
        self,
        prepared: Prepared,
        years: int,
        seed: int,
        through_mesa: bool = False,
        shared: SpinUp | None = None,
        watch: Watch | None = None,
    ) -> Result:
        if self.needs_mesa or through_mesa:
            from abm.model.behaviour.fishery import FisheryModel

            given: Any = self.classes | {"harvest_rule": prepared.harvest_rule}
            model = FisheryModel(prepared.scenario, rng=seed, **given)
            for step in range(years * STEPS + 1):
                if step:
                    model.step()
                if watch and step % watch.every == 0:
                    watch.look(model._stepper.world)
            return model.result()
        if self.fleet_class is None:
            return prepared.run(years, seed, shared, watch)
        stepper = Stepper(prepared, seed, years + 1, shared)
        return _FleetRun(stepper, years, self.fleet_class, watch or Watch(lambda _: None)).result()

    def __reduce__(self) -> tuple[Any, ...]:
        """The user's own modules go by value, since a worker may not have their files."""
        if not self:
            return Behaviour, ()
        import cloudpickle

        with _pickling:
            listed = cloudpickle.list_registry_pickle_by_value()
            names = {name for kind in self.classes.values() for name in own_modules(kind)} - listed
            for name in names:
                cloudpickle.register_pickle_by_value(sys.modules[name])
            try:
                return _unpickled, (cloudpickle.dumps(self.classes),)
            finally:
                for name in names:
                    cloudpickle.unregister_pickle_by_value(sys.modules[name])


def _unpickled(classes: bytes) -> Behaviour:
    import cloudpickle

    return Behaviour(**cloudpickle.loads(classes))


class _FleetRun(Conditions):
    """A whole run of a `Fleet`, which needs nothing of Mesa."""

    def __init__(self, stepper: Stepper, years: int, kind: type[Fleet], watch: Watch) -> None:
        self._stepper = stepper
        watch.look(stepper.world)
        stepper.open_year()
        adapter = FleetAdapter(kind, stepper, self)
        for step in range(years * STEPS, 0, -1):
            stepper.take_step(adapter.stages)
            if stepper.step % watch.every == 0:
                watch.look(stepper.world)
            if stepper.close_year(adapter.stages) and step > 1:
                stepper.open_year()
                adapter.follow()
