"""A score under constraints.

Local search may violate the constraints at a price. That lets it exchange nodes between communities that are full.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..constraints import Constraints
from ..kernels import constrained as kernel
from ..kernels.communities import community_masses
from ..kernels.constrained import GROUPS, SIZE, ConstrainedSums
from ..kernels.sums import Sums
from .score import MAX_FAR_COMMUNITIES, Score, new_scratch


@dataclass(frozen=True, eq=False)
class ConstrainedScore(Score):
    """The score `free.value(labels) − price·violation(labels)`.

    Attributes:
        mass: Shape (n, 2). The number of original nodes and of fixed groups that each node stands for. A fixed group
            is contracted to one node beforehand, so it cannot be split.
        free: The score without constraints, on the same graph.
        constraints: What a feasible partition must satisfy.
        price: The cost of one unit of violation.
    """

    free: Score
    constraints: Constraints
    price: float

    separable = False

    def value(self, labels: np.ndarray) -> float:
        return self.free.value(labels) - self.price * self.violation(labels)

    def violation(self, labels: np.ndarray) -> float:
        """Return how far a partition is from feasible, or 0 if it is feasible.

        This is the sum of the communities' violations, plus the distance of their number from the required one.
        """
        totals = self._totals(labels)
        violation = self._community_violations(totals).sum()
        if self.constraints.communities:
            violation += abs(np.count_nonzero(totals[:, SIZE]) - self.constraints.communities)
        return float(violation)

    def community_terms(self, labels: np.ndarray) -> np.ndarray:
        """Return the term of each community. The number of communities belongs to none, and is left out."""
        violations = self._community_violations(self._totals(labels))
        return np.asarray(self.free.community_terms(labels) - self.price * violations)

    def sums(self, labels: np.ndarray) -> Sums:
        settings = np.empty(kernel.N_SETTINGS)
        settings[kernel.MIN_SIZE] = self.constraints.min_size
        settings[kernel.MAX_SIZE] = self.constraints.largest
        settings[kernel.REQUIRED_COUNT] = self.constraints.communities or 0
        settings[kernel.PRICE] = self.price / self.unit
        settings[kernel.GROUP_CONFLICT] = self.constraints.nodes
        totals = self._totals(labels)
        n_communities = np.array([np.count_nonzero(totals[:, SIZE])], float)
        scratch = new_scratch(kernel.SCRATCH_LENGTH)
        return ConstrainedSums(self.free.sums(labels), self.mass, settings, totals, n_communities, scratch)

    def at_resolution(self, resolution: float) -> Self:
        return replace(self, free=self.free.at_resolution(resolution))

    def contract(self, blocks: np.ndarray, count: int) -> Self:
        free = self.free.contract(blocks, count)
        return replace(self, graph=free.graph, mass=community_masses(self.mass, blocks, count), free=free)

    @property
    def refinement_score(self) -> Score:
        """The score without constraints, which apply to whole communities and not to their parts."""
        return self.free.refinement_score

    @property
    def matrix(self) -> np.ndarray:
        return self.free.matrix

    @property
    def has_far_moves(self) -> bool:
        return self.free.has_far_moves or self.constraints.min_size > 1 or self.constraints.communities is not None

    def far_communities(self, sums: Sums, sizes: np.ndarray) -> np.ndarray:
        """Return the smallest communities, which have room and may need members, and those of the free score."""
        assert isinstance(sums, ConstrainedSums)
        if not self.has_far_moves:
            return super().far_communities(sums, sizes)
        used_labels = np.flatnonzero(sizes)
        order = np.argsort(sums.totals[used_labels, SIZE], kind="stable")
        smallest = used_labels[order[:MAX_FAR_COMMUNITIES]]
        return np.union1d(smallest, self.free.far_communities(sums.unconstrained, sizes)).astype(np.uint32)

    def _totals(self, labels: np.ndarray) -> np.ndarray:
        return community_masses(self.mass, labels, len(labels))

    def _community_violations(self, totals: np.ndarray) -> np.ndarray:
        """Return how far each community is from meeting the constraints.

        One that is too large counts its excess nodes. One that is too small counts the nodes that it lacks, or its own
        size if emptying it takes fewer moves. Each fixed group after the first counts as all the network's nodes.
        """
        sizes = totals[:, SIZE]
        excess = sizes - self.constraints.largest
        shortfall = np.minimum(self.constraints.min_size - sizes, sizes)
        extra_groups = (totals[:, GROUPS] - 1).clip(min=0)
        return np.asarray(np.maximum(excess, shortfall).clip(min=0) + self.constraints.nodes * extra_groups)
