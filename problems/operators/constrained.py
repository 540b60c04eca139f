"""Run any operator under constraints.

The operators know nothing about constraints. Where possible they are given a score that penalises violations, and
in every case their children are repaired afterwards.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...framework.individuals.genome import Genome
from ...framework.streams import stream_from_global_random
from ..local_search.repair import Repair
from ..scores.constrained import ConstrainedScore
from .binding import BoundOperator


class ConstrainedOperator(BoundOperator):
    """A bound operator whose children all meet the constraints of its representation."""

    def __init__(self, function: Callable[..., Any], role: str, representation: Any) -> None:
        super().__init__(function, role, representation)
        self._role = role
        self._repair = Repair(representation.constraints)
        # The penalised score is defined on units, in which each fixed group of nodes is merged into one. An operator
        # can work on units only if it sees the graph through the score alone.
        sees_nodes = "network" in self.arguments or "problem" in self.arguments
        self._works_on_units = self.is_builtin and "quality" in self.arguments and not sees_nodes

    def __call__(
        self,
        *individuals: Genome,
        rng: np.random.Generator | None = None,
        weights: Sequence[float] | None = None,
        alphabet: int | None = None,
        effort: int | None = None,
    ) -> Any:
        repair = self._repair
        representation = self._representation
        rng = rng or stream_from_global_random()
        score = repair.penalised_score(representation.search_score(weights), rng)
        parents = [repair.to_unit_labels(representation.genes(individual)) for individual in individuals]

        if self._works_on_units:
            children = self._apply_to_units(parents, score, rng, effort)
        else:
            returned = super().__call__(*individuals, rng=rng, weights=weights, alphabet=alphabet, effort=effort)
            children = self._convert_to_units(returned)
        children = [repair.make_feasible(score, child, rng) for child in children]

        if self._role == "improve" and not score.violation(parents[0]):
            # The repair can lose more than the local search gained. A feasible parent must not get worse.
            children = [max(children[0], parents[0], key=score.free.value)]
        genomes = tuple(representation.genome(repair.to_node_labels(child)) for child in children)
        return genomes if individuals else genomes[0]

    def _apply_to_units(
        self, parents: list[np.ndarray], score: ConstrainedScore, rng: np.random.Generator, effort: int | None
    ) -> list[np.ndarray]:
        """Call a built-in operator on copies of the parents' unit labels, with the penalised score."""
        arguments = self._fixed_arguments | {"quality": score}
        if "rng" in self.arguments:
            arguments["rng"] = rng
        if "effort" in self.arguments and effort is not None:
            arguments["effort"] = effort
        if self._role == "initialise":
            return [self.func(**arguments)]
        children = [parent.copy() for parent in parents]
        self.func(*children, **arguments)
        return children

    def _convert_to_units(self, returned: Any) -> list[np.ndarray]:
        """Convert the result of an ordinary call, which is one individual or a tuple of them, to unit labels."""
        children = [returned] if self._role == "initialise" else returned
        return [self._repair.to_unit_labels(child) for child in children]
