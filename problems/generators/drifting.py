"""Communities that change through time."""

from dataclasses import dataclass

import numpy as np

from ...framework.parameters.declaration import parameter, probability
from ..columns import Coded
from ..cover import Cover
from ..edge_list import EdgeList
from ..network import pair_keys
from .model import MOST_EDGES, Model


@dataclass(frozen=True)
class Drifting(Model):
    """A planted partition in each slice of time. From one to the next, some nodes draw their community anew.

    Read it with --time time. Its truth has node,slice,community.
    """

    nodes: int = parameter(600, "The number of nodes.", minimum=2)
    communities: int = parameter(6, "The number of communities.", minimum=1)
    slices: int = parameter(12, "The number of slices.", minimum=1)
    z_in: float = parameter(4.0, "A node's mean degree inside its community, in one slice.", minimum=0)
    z_out: float = parameter(4.0, "The same to other communities.", minimum=0)
    drift: float = probability(0.03, "The chance that a node draws anew in a step.")

    name = "drifting"

    def draw(self, rng: np.random.Generator) -> tuple[EdgeList, Cover]:
        """The truth is of the nodes' copies: slice by slice, those that have an edge there."""
        n, degree = self.nodes, self.z_in + self.z_out
        self.insist(self.slices * n * max(degree, 2) <= 2 * MOST_EDGES, f"it would have over {MOST_EDGES:,} edges")
        self.insist(self.communities <= n and 0 < degree < n, "each community needs a node, and each node some edges")
        labels, pairs, truth = np.arange(n) * self.communities // n, [], []
        for _ in range(self.slices):
            pairs.append(self._edges(labels, rng))
            truth.append(labels[np.unique(pairs[-1])])
            labels = np.where(rng.random(n) < self.drift, rng.integers(self.communities, size=n), labels)
        tails, heads = np.hstack(pairs)
        times = Coded(np.repeat(np.arange(self.slices), [each.shape[1] for each in pairs]), range(self.slices))
        edges = EdgeList(range(n), tails, heads, timed=True, edge_data={"time": times}, strata="time")
        return edges, Cover.of(np.concatenate(truth))

    def _edges(self, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        n, members, sizes = len(labels), np.argsort(labels, kind="stable"), np.bincount(labels)
        inner, outer = (rng.integers(n, size=rng.poisson(n * degree / 2)) for degree in (self.z_in, self.z_out))
        starts = (np.cumsum(sizes) - sizes)[labels]
        near = starts[inner] + rng.random(len(inner)) * sizes[labels[inner]]
        far = starts[outer] + sizes[labels[outer]] + rng.random(len(outer)) * (n - sizes[labels[outer]])
        tails, heads = np.append(inner, outer), members[np.append(near, far).astype(int) % n]
        return np.array(np.divmod(np.unique(pair_keys(tails, heads, n)[tails != heads]), n))
