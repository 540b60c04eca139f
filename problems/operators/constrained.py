"""Operators under constraints. None knows of them: it climbs a bounded score, and what it makes is repaired."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...framework.individuals.genome import Genome
from ...framework.streams import ambient_stream
from ..local_search.repair import Repair
from .binding import Bound


class Constrained(Bound):
    def __init__(self, function: Callable[..., Any], role: str, representation: Any) -> None:
        super().__init__(function, role, representation)
        self._role, self._repair = role, Repair(representation.constraints)

    def __call__(
        self,
        *individuals: Genome,
        rng: np.random.Generator | None = None,
        weights: Sequence[float] | None = None,
        alphabet: int | None = None,
        effort: int | None = None,
    ) -> Any:
        repair, representation, rng = self._repair, self._representation, rng or ambient_stream()
        quality = repair.bounded(representation.problem.quality(weights), rng)
        before = [repair.of_units(representation.genes(each)) for each in individuals]
        if self._ours and "quality" in self._asks and not self._fixed.keys() & {"network", "problem"}:
            made = [each.copy() for each in before]
            offered = {"quality": quality, "rng": rng} | ({} if effort is None else {"effort": effort})
            returned = self.func(*made, **self._fixed, **{name: offered[name] for name in self._asks & offered.keys()})
            made = made or [returned]
        else:
            returned = super().__call__(*individuals, rng=rng, weights=weights, alphabet=alphabet, effort=effort)
            made = [repair.of_units(each) for each in (returned if individuals else [returned])]
        made = [repair.feasible(quality, each, rng) for each in made]
        if self._role == "improve" and not quality.violation(before[0]):
            made = [max(*made, *before, key=quality.free.value)]
        children = tuple(representation.genome(repair.whole(each)) for each in made)
        return children if individuals else children[0]
