"""A score under constraints. Local search may break them at a price, which lets it trade nodes between full groups."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..constraints import Constraints
from ..kernels.bounded import GROUPS, SCRATCH, SIZE, BoundedSums
from ..kernels.communities import community_masses
from ..kernels.sums import Sums
from ..network import Adjacency
from .score import Score, scratch_of

_FAR_COMMUNITIES = 12


@dataclass(frozen=True, eq=False)
class Bounded(Score):
    """`mass` has each unit's loads."""

    free: Score
    constraints: Constraints
    price: float

    separable = False

    def value(self, labels: np.ndarray) -> float:
        return self.free.value(labels) - self.price * self.violation(labels)

    def violation(self, labels: np.ndarray) -> float:
        totals, wanted = self._totals(labels), self.constraints.communities
        return float(self._steps(totals).sum() + (abs(np.count_nonzero(totals[:, SIZE]) - wanted) if wanted else 0))

    def worths(self, labels: np.ndarray) -> np.ndarray:
        return np.asarray(self.free.worths(labels) - self.price * self._steps(self._totals(labels)))

    def sums(self, labels: np.ndarray) -> Sums:
        rules, totals = self.constraints, self._totals(labels)
        terms = np.array([rules.min_size, rules.largest, rules.communities or 0, self.price, rules.nodes], float)
        number = np.array([np.count_nonzero(totals[:, SIZE])], float)
        return BoundedSums(self.free.sums(labels), self.mass, terms, totals, number, scratch_of(SCRATCH))

    def at(self, resolution: float) -> Self:
        return replace(self, free=self.free.at(resolution))

    def contract(self, blocks: np.ndarray, count: int) -> Self:
        free = self.free.contract(blocks, count)
        return replace(self, graph=free.graph, mass=community_masses(self.mass, blocks, count), free=free)

    def on_blocks(self, graph: Adjacency, mass: np.ndarray, inside: np.ndarray) -> Self:
        raise TypeError("The free score contracts itself.")

    @property
    def for_refining(self) -> Score:
        return self.free

    @property
    def matrix(self) -> np.ndarray:
        return self.free.matrix

    @property
    def repels(self) -> bool:
        return self.free.repels or self.constraints.min_size > 1 or self.constraints.communities is not None

    def far_communities(self, sums: Sums, sizes: np.ndarray) -> np.ndarray:
        """The smallest, which have room and need members, and the free score's own."""
        assert isinstance(sums, BoundedSums)
        if not self.repels:
            return super().far_communities(sums, sizes)
        used = np.flatnonzero(sizes)
        smallest = used[np.argsort(sums.totals[used, SIZE], kind="stable")[:_FAR_COMMUNITIES]]
        return np.union1d(smallest, self.free.far_communities(sums.inner, sizes)).astype(np.uint32)

    def _totals(self, labels: np.ndarray) -> np.ndarray:
        return community_masses(self.mass, labels, len(labels))

    def _steps(self, totals: np.ndarray) -> np.ndarray:
        rules, sizes = self.constraints, totals[:, SIZE]
        beyond = np.maximum(sizes - rules.largest, np.minimum(rules.min_size - sizes, sizes)).clip(min=0)
        return np.asarray(beyond + rules.nodes * (totals[:, GROUPS] - 1).clip(min=0))
