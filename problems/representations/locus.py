"""Locus adjacency."""

from functools import cached_property

import numpy as np
from deap import base

from ...framework.executors.worker_context import draws_nothing
from ...framework.individuals.genome import Genome
from ...framework.parameters.declaration import parameter, probability
from ..kernels.locus import components, lowest_allies, span
from ..operators.binding import Bound
from ..operators.spectral_split import spectral_split
from .representation import Operator, Representation, choice, representation


@representation
class Locus(Representation):
    """Gene i is a neighbour of node i, joined by a positive edge; the components of these links are the communities.

    A node with no such neighbour points at itself.

    Args:
        problem: What the genomes are scored by, such as `Modularity(graph)`.
        initialise, mate, mutate, improve: Operators, each by its name in `evocom list operators` or as a function.
        gene_rate: The chance that a mutation draws a gene anew.
        reassignment: For MAGA: count all alleles of one component as the lowest of them.

    >>> Locus(Modularity([(0, 1), (1, 2), (2, 3)])).communities([1, 0, 3, 2])
    [{0, 1}, {2, 3}]
    """

    initialise: Operator = choice("initialise", "random_neighbours")
    mate: Operator = choice("mate", "two_point")
    mutate: Operator = choice("mutate", "neighbour")
    gene_rate: float = probability(0.1, "The chance that a mutation draws a gene anew.")
    reassignment: bool = parameter(True, "For MAGA: count all alleles of one component as the lowest of them.")

    name = "locus"
    offers = ("alleles",)

    def decode(self, genes: np.ndarray) -> np.ndarray:
        return components(genes)

    def encode(self, labels: np.ndarray) -> np.ndarray:
        genes, friends = np.empty(len(labels), np.int32), self.problem.network.friends
        span(friends.indptr, friends.indices, labels, np.ones(len(labels), bool), genes)
        return genes

    def toolbox(self) -> base.Toolbox:
        toolbox = super().toolbox()
        if self.reassignment:
            toolbox.register("reassign", self.reassign)
        if not self.problem.network.bipartite:
            toolbox.register("split", Bound(spectral_split, "mutate", self))
        return toolbox

    @draws_nothing
    def alleles(self) -> dict[str, np.ndarray]:
        """Locus i takes the `values` from `starts[i]` to `starts[i + 1]`. A leaf has one, so it never mutates."""
        return self._alleles

    @draws_nothing
    def reassign(self, individual: Genome) -> np.ndarray:
        """For each locus, the lowest allele that would keep its node in the same community."""
        friends = self.problem.network.friends
        return lowest_allies(friends.indptr, friends.indices, np.asarray(individual))

    @cached_property
    def _alleles(self) -> dict[str, np.ndarray]:
        indptr, indices, _ = self.problem.network.friends
        degrees = np.diff(indptr).astype(np.int64)
        alone = np.flatnonzero(degrees == 0)
        values = np.insert(indices.astype(np.int32), indptr[alone].astype(np.int64), alone)
        return {"starts": np.concatenate([[0], np.cumsum(np.maximum(degrees, 1))]), "values": values}
