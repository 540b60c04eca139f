"""The locus-based adjacency representation, in which a genome links each node to one of its neighbours."""

from functools import cached_property

import numpy as np
from deap.base import Toolbox

from ...framework.executors.worker_context import uses_no_randomness
from ...framework.individuals.genome import Genome
from ...framework.parameters.builtin import mark_builtin
from ...framework.parameters.declaration import parameter, probability
from ..kernels.locus import components, encode_spanning_trees, lowest_neighbours_in_community
from ..operators.spectral_split import spectral_split
from .base import Operator, Representation, operator_parameter
from .representation import representation


@representation
class Locus(Representation):
    """Gene i links node i to one of its neighbours, and the connected components are the communities.

    This is the locus-based adjacency representation. Only neighbours that are joined by a positive edge count. A node
    that has no such neighbour is linked to itself.

    Args:
        problem: The problem that evaluates the genomes, such as `Modularity(graph)`.
        initialise, mate, mutate, improve: The operators, each given by its name in `evocom list operators` or as a
            function.
        gene_rate: The probability that a mutation is applied to each gene, for the mutations that use it.
        reassignment: Whether MAGA, in its statistics of the population, counts all links from a node into its own
            community as the same allele: the link to the lowest-numbered neighbour there.

    >>> Locus(Modularity([(0, 1), (1, 2), (2, 3)])).communities([1, 0, 3, 2])
    [{0, 1}, {2, 3}]
    """

    initialise: Operator = operator_parameter("initialise", "random_neighbours")
    mate: Operator = operator_parameter("mate", "two_point")
    mutate: Operator = operator_parameter("mutate", "neighbour")
    gene_rate: float = probability(0.1, "The probability that a mutation is applied to each gene.")
    reassignment: bool = parameter(
        True, "For maga: count all links from a node into its own community as the same allele."
    )

    name = "locus"
    toolbox_methods = ("alleles",)
    is_builtin = True

    @mark_builtin
    def decode(self, genes: np.ndarray) -> np.ndarray:
        return components(genes)

    def encode(self, labels: np.ndarray) -> np.ndarray:
        """Link the nodes of each community along a spanning tree. A disconnected community falls into its parts."""
        graph = self.problem.network.positive_adjacency
        genes = np.empty(len(labels), np.int32)
        encode_spanning_trees(graph.indptr, graph.indices, labels, np.ones(len(labels), bool), genes)
        return genes

    def toolbox(self) -> Toolbox:
        """Return a DEAP toolbox that also has the extra functions that MAGA uses."""
        toolbox = super().toolbox()
        if self.reassignment:
            toolbox.register("reassign", self.reassign)
        if not self.problem.network.bipartite:  # The paper splits communities only in unipartite networks.
            toolbox.register("split", self._bind(spectral_split, "mutate"))
        return toolbox

    @uses_no_randomness
    def alleles(self) -> dict[str, np.ndarray]:
        """Return the values that each gene can have. Those of gene i are `values[starts[i]:starts[i + 1]]`.

        The gene of a node with one neighbour has only one value, so it never mutates.
        """
        return self._alleles

    @uses_no_randomness
    def reassign(self, individual: Genome) -> np.ndarray:
        """Return, for each node, its lowest-numbered neighbour in the same community."""
        graph = self.problem.network.positive_adjacency
        return lowest_neighbours_in_community(graph.indptr, graph.indices, np.asarray(individual))

    @cached_property
    def _alleles(self) -> dict[str, np.ndarray]:
        indptr, indices, _ = self.problem.network.positive_adjacency
        degrees = np.diff(indptr).astype(np.int64)
        # The only allele of a node without neighbours is the node itself.
        isolated = np.flatnonzero(degrees == 0)
        values = np.insert(indices.astype(np.int32), indptr[isolated].astype(np.int64), isolated)
        starts = np.concatenate([[0], np.cumsum(np.maximum(degrees, 1))])
        return {"starts": starts, "values": values}
