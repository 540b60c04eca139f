"""A generator of networks whose communities change over time."""

from dataclasses import dataclass

import numpy as np

from ...framework.parameters.declaration import parameter, probability
from ..columns import CategoricalColumn
from ..cover import Cover
from ..edge_list import EdgeList
from ..network import pair_keys
from .model import Model


@dataclass(frozen=True)
class Drifting(Model):
    """A network in time slices, in which some nodes change their community from one slice to the next.

    Each slice is a planted partition graph with new random edges. Read the generated file with `--time time`. The file
    of the planted communities has the columns node, slice and community.
    """

    nodes: int = parameter(600, "The number of nodes.", minimum=2)
    communities: int = parameter(6, "The number of communities.", minimum=1)
    slices: int = parameter(12, "The number of time slices.", minimum=1)
    z_in: float = parameter(4.0, "The mean number of a node's edges inside its community, per slice.", minimum=0)
    z_out: float = parameter(4.0, "The mean number of a node's edges to other communities, per slice.", minimum=0)
    drift: float = probability(0.03, "The probability that a node is put in a random community after each slice.")

    name = "drifting"

    def draw(self, rng: np.random.Generator) -> tuple[EdgeList, Cover]:
        """Return the edges, and a label for each node that has an edge in a slice, slice after slice."""
        self._check_parameters()
        n = self.nodes
        labels = np.arange(n) * self.communities // n
        edges_by_slice = []
        labels_by_slice = []
        for _ in range(self.slices):
            slice_edges = self._draw_slice(labels, rng)
            edges_by_slice.append(slice_edges)
            labels_by_slice.append(labels[np.unique(slice_edges)])
            drifts = rng.random(n) < self.drift
            labels = np.where(drifts, rng.integers(self.communities, size=n), labels)

        sources, targets = np.hstack(edges_by_slice)
        edge_counts = [slice_edges.shape[1] for slice_edges in edges_by_slice]
        times = CategoricalColumn(np.repeat(np.arange(self.slices), edge_counts), range(self.slices))
        edges = EdgeList(range(n), sources, targets, has_timestamps=True, edge_data={"time": times}, strata="time")
        return edges, Cover.of(np.concatenate(labels_by_slice))

    def _check_parameters(self) -> None:
        degree = self.z_in + self.z_out
        # Each slice takes memory for all nodes, so a very sparse slice counts as one edge per node.
        self.require_size(self.slices * self.nodes * max(degree, 2) / 2)
        self.require(self.communities <= self.nodes, "communities must not be greater than nodes")
        self.require(0 < degree < self.nodes, "z_in + z_out must be greater than 0 and less than nodes")

    def _draw_slice(self, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Return the edges of one slice as two rows of nodes, without self-loops or repeated edges."""
        n = len(labels)
        internal_sources = rng.integers(n, size=rng.poisson(n * self.z_in / 2))
        external_sources = rng.integers(n, size=rng.poisson(n * self.z_out / 2))

        # Targets are drawn as positions in the list of the nodes sorted by community. There, a node's own community
        # is one range. All other nodes form the range that follows it and wraps around the end of the list.
        sorted_nodes = np.argsort(labels, kind="stable")
        sizes = np.bincount(labels)
        own_start = (np.cumsum(sizes) - sizes)[labels]
        own_size = sizes[labels]
        own_end = own_start + own_size
        internal = own_start[internal_sources] + rng.random(len(internal_sources)) * own_size[internal_sources]
        external = own_end[external_sources] + rng.random(len(external_sources)) * (n - own_size[external_sources])

        sources = np.append(internal_sources, external_sources)
        targets = sorted_nodes[np.append(internal, external).astype(int) % n]
        keys = np.unique(pair_keys(sources, targets, n)[sources != targets])
        return np.array(np.divmod(keys, n))
