"""The label vector."""

from collections.abc import Callable
from copy import copy
from typing import Any, ClassVar

import numpy as np
from deap.base import Toolbox

from ...framework.executors.worker_context import draws_nothing
from ...framework.parameters.declaration import parameter, probability
from ..constraints import Constraints
from ..kernels.graph import renumber
from ..operators.binding import Bound
from ..operators.constrained import Constrained
from ..operators.crossovers import graft
from ..operators.local_searches import anneal, reheat
from .representation import Operator, Representation, choice, representation


@representation
class Labels(Representation):
    """Gene i is the community of node i: any number below the number of nodes.

    Args:
        problem: What the genomes are scored by, such as `Modularity(graph)`.
        initialise, mate, mutate, improve: Operators, each by its name in `evocom list operators` or as a function.
        gene_rate: The chance that a mutation looks at a gene.
        alpha: The exponent of tightness, for the operators that go by it.

    >>> Labels(Modularity([(0, 1), (2, 3)])).communities([0, 0, 3, 3])
    [{0, 1}, {2, 3}]
    """

    initialise: Operator = choice("initialise", "spread")
    mate: Operator = choice("mate", "one_way")
    mutate: Operator = choice("mutate", "neighbour")
    gene_rate: float = probability(0.1, "The chance that a mutation looks at a gene.")
    alpha: float = parameter(1.0, "The exponent of tightness; a higher one gives smaller communities.", minimum=0)

    name = "labels"
    offers = ("alphabet",)
    constraints: ClassVar[Constraints | None] = None

    def under(self, constraints: Constraints) -> "Labels":
        """The same, with operators that make feasible genomes only."""
        twin = copy(self)
        object.__setattr__(twin, "constraints", constraints)
        return twin

    def _bound(self, function: Callable[..., Any], role: str) -> Bound:
        return (Constrained if self.constraints else Bound)(function, role, self)

    def toolbox(self) -> Toolbox:
        """A toolbox for our strategies and for DEAP's own loops, with what else `memetic` can use here."""
        toolbox = super().toolbox()
        if self.problem.climbable:
            toolbox.register("anneal", self._bound(anneal, "improve"))
            toolbox.register("graft", self._bound(graft, "mate"))
            if self.problem.quality().dense:
                toolbox.register("reheat", self._bound(reheat, "improve"))
        return toolbox

    def decode(self, genes: np.ndarray) -> np.ndarray:
        isolated = self.problem.network.isolated
        if self.constraints:
            return genes
        if not len(isolated) or len(isolated) == len(genes):
            return isolated.astype(np.int32) if len(isolated) else genes
        # An isolated node is a community of its own, whatever its gene.
        labels = genes.copy()
        labels[isolated] = labels[self.problem.network.adjacency.indices[0]]
        labels[isolated] = renumber(labels) + np.arange(len(isolated))
        return labels

    def encode(self, labels: np.ndarray) -> np.ndarray:
        return labels

    @draws_nothing
    def alphabet(self) -> int:
        """The most symbols that a genome can use."""
        return len(self.problem.network)
