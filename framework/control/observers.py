"""Observers of a run: DEAP's statistics and hall of fame, and the best individual so far. They never steer it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from deap.tools import HallOfFame, MultiStatistics, Statistics

from ..individuals.feasibility import violation_of
from ..individuals.genome import Individual
from ..work import Work


@dataclass
class Observers:
    """The observers that the user asked for.

    Attributes:
        stats: Its figures are added to the logbook.
        hall_of_fame: It is offered every feasible individual that is evaluated.
        keep_best: Whether to track `best_so_far`.
        best_so_far: A list with the member of highest merit in any generation, or an empty list.
    """

    stats: Statistics | MultiStatistics | None
    hall_of_fame: HallOfFame | None
    keep_best: bool
    best_so_far: list[Individual] = field(default_factory=list)

    def update(self, gather_members: Callable[[], list[Individual]], best_merit: float, work: Work) -> dict[str, Any]:
        """Observe a generation, and return the columns of the statistics.

        The members may be on other hosts, so they are gathered only if an observer needs them.
        """
        has_new_best = self._is_new_best(best_merit, work)
        if self.hall_of_fame is None and self.stats is None and not has_new_best:
            return {}
        members = gather_members()
        if has_new_best:
            self.best_so_far = [max([*self.best_so_far, *members], key=work.merit)]
        if self.hall_of_fame is not None:
            self.hall_of_fame.update(_feasible([*work.evaluated, *members]))
        if self.stats is None:
            return {}
        return dict(self.stats.compile(members))

    def to_data(self) -> dict[str, list[Individual]]:
        """Return the individuals that a checkpoint must store, by their keys in it."""
        data = {}
        if self.hall_of_fame is not None:
            data["hall"] = list(self.hall_of_fame)
        if self.best_so_far:
            data["held"] = self.best_so_far
        return data

    def restore(self, load: Callable[[str], list[Individual]]) -> None:
        """Take back the individuals of `to_data`. `load` returns those that are stored under a key."""
        self.best_so_far = load("held") if self.keep_best else []
        if self.hall_of_fame is not None:
            # DEAP puts a newcomer in front of its equals, so the reverse order restores the saved order.
            self.hall_of_fame.update(load("hall")[::-1])

    def _is_new_best(self, merit: float, work: Work) -> bool:
        return self.keep_best and (not self.best_so_far or merit > work.merit(self.best_so_far[0]))


def _feasible(individuals: list[Individual]) -> list[Individual]:
    return [individual for individual in individuals if individual.fitness.valid and not violation_of(individual)]
