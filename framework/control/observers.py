"""What watches a run and never steers it: DEAP's statistics and hall of fame, and the best that it ever held."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from ..individuals.feasibility import violation_of
from ..individuals.genome import Individual
from ..work import Work


@dataclass
class Onlookers:
    stats: Any
    hall: Any
    keep_best: bool
    held: list[Individual] = field(default_factory=list)  # With `keep_best`, the one of highest merit so far.

    def see(self, gather: Callable[[], list[Individual]], top: float, work: Work) -> dict[str, Any]:
        """Look at a generation, whose highest merit is `top`. Returns the statistics' columns.

        The members may be on other hosts, so they are gathered only where someone needs them.
        """
        record = self.keep_best and (not self.held or top > work.merit(self.held[0]))
        if self.hall is None and self.stats is None and not record:
            return {}
        members = gather()
        if record:
            self.held = [max([*self.held, *members], key=work.merit)]
        if self.hall is not None:
            self.hall.update(
                [each for each in (*work.fresh, *members) if each.fitness.valid and not violation_of(each)]
            )
        return {} if self.stats is None else dict(self.stats.compile(members))

    def stored(self) -> dict[str, list[Individual]]:
        return ({} if self.hall is None else {"hall": list(self.hall)}) | ({"held": self.held} if self.held else {})

    def restore(self, stored: Callable[[str], list[Individual]]) -> None:
        self.held = stored("held") if self.keep_best else []
        if self.hall is not None:
            self.hall.update(stored("hall")[::-1])
