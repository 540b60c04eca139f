"""The label-based representation, in which a genome lists the community of each node."""

from copy import copy
from typing import Self

import numpy as np
from deap.base import Toolbox

from ...framework.executors.worker_context import uses_no_randomness
from ...framework.parameters.builtin import mark_builtin
from ...framework.parameters.declaration import parameter, probability
from ..constraints import Constraints
from ..kernels.graph import renumber
from ..operators.crossovers import graft
from ..operators.local_searches import anneal, reheat
from .base import Operator, Representation, operator_parameter
from .representation import representation


@representation
class Labels(Representation):
    """Gene i is the label of the community of node i.

    A label is any integer from 0 to n − 1, where n is the number of nodes.

    Args:
        problem: The problem that evaluates the genomes, such as `Modularity(graph)`.
        initialise, mate, mutate, improve: The operators, each given by its name in `evocom list operators` or as a
            function.
        gene_rate: The probability that a mutation is applied to each gene, for the mutations that use it.
        alpha: The exponent in the tightness of a community, for the tightness operators. A higher value gives smaller
            communities.

    >>> Labels(Modularity([(0, 1), (2, 3)])).communities([0, 0, 3, 3])
    [{0, 1}, {2, 3}]
    """

    initialise: Operator = operator_parameter("initialise", "spread")
    mate: Operator = operator_parameter("mate", "one_way")
    mutate: Operator = operator_parameter("mutate", "neighbour")
    gene_rate: float = probability(0.1, "The probability that a mutation is applied to each gene.")
    alpha: float = parameter(
        1.0, "The exponent used by the tightness operators. A higher value gives smaller communities.", minimum=0
    )

    name = "labels"
    toolbox_methods = ("alphabet",)
    is_builtin = True

    def under(self, constraints: Constraints) -> Self:
        """Return a copy of this representation whose operators make only partitions that meet the constraints."""
        # The field is not an argument of the constructor, so `dataclasses.replace` cannot set it.
        constrained = copy(self)
        object.__setattr__(constrained, "constraints", constraints)
        return constrained

    def anchored_to(self, earlier: np.ndarray, price: float) -> Self:
        """Return a copy in which each node pays `price` for leaving its `earlier` community. New nodes have -1."""
        anchored = copy(self)
        object.__setattr__(anchored, "anchors", (earlier, price))
        return anchored

    def toolbox(self) -> Toolbox:
        """Return a DEAP toolbox. Where the problem allows, it also has the extra operators that `memetic` uses."""
        toolbox = super().toolbox()
        if self.problem.supports_local_search:
            toolbox.register("anneal", self._bind(anneal, "improve"))
            toolbox.register("graft", self._bind(graft, "mate"))
            if self.problem.quality().is_dense:
                toolbox.register("reheat", self._bind(reheat, "improve"))
        return toolbox

    @mark_builtin
    def decode(self, genes: np.ndarray) -> np.ndarray:
        """Return the genes, except that each isolated node gets a community of its own.

        Under constraints, isolated nodes keep their genes, because a community may need them to reach its size.
        """
        network = self.problem.network
        isolated = network.isolated
        if self.constraints is not None or not len(isolated):
            return genes
        if len(isolated) == len(genes):
            return isolated.astype(np.int32)
        # First remove the labels that only isolated nodes have, so that the new labels stay below the number of nodes.
        labels = genes.copy()
        connected_node = network.compact_adjacency.graph.indices[0]
        labels[isolated] = labels[connected_node]
        community_count = renumber(labels)
        labels[isolated] = community_count + np.arange(len(isolated))
        return labels

    def encode(self, labels: np.ndarray) -> np.ndarray:
        return labels

    @uses_no_randomness
    def alphabet(self) -> int:
        """Return the largest number of different labels that a genome can have. NicheShift needs it."""
        return len(self.problem.network)
