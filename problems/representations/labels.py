"""The label vector."""

from dataclasses import dataclass

import numpy as np

from ...framework.parameters import parameter, probability
from ...framework.setup import draws_nothing
from ..kernels.graph import renumber
from .representation import Operator, Representation, choice


@dataclass(frozen=True, eq=False)
class Labels(Representation):
    """Gene i is the community of node i: any number below the number of nodes."""

    initialise: Operator = choice("initialise", "spread")
    mate: Operator = choice("mate", "one_way")
    mutate: Operator = choice("mutate", "neighbour")
    gene_rate: float = probability(0.1, "The chance that a mutation looks at a gene.")
    alpha: float = parameter(1.0, "The exponent of tightness; a higher one gives smaller communities.", minimum=0)

    name = "labels"
    offers = ("alphabet",)

    def decode(self, genes: np.ndarray) -> np.ndarray:
        isolated = self.problem.network.isolated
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
