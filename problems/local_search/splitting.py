"""Split many communities at once, each as a network of its own.

The communities that are split are the *parents*, and their parts are the *children*. All parents are searched as one
graph that has no edges between them, and in which each has its own null model. So thousands of small parents cost no
more calls from Python than one large parent does.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..network import Network
from ..scores.quadratic import Quadratic, modularity_of
from .leiden import leiden, singletons
from .packing import pack

_LEIDEN_PASSES = 2
# A split must gain more than this share of its parent's weight, or else the gain may be a rounding error.
_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class _SeparateModularity(Quadratic):
    """The sum of the modularities of networks that share no edge, each weighted by its share of all weight."""

    @property
    def has_far_moves(self) -> bool:
        """Even with negative edges, a node only joins its neighbours. A far community may be in another parent."""
        return False


def edges_inside(network: Network, labels: np.ndarray, is_kept: np.ndarray) -> Network:
    """Return the network with only the edges inside communities, among the nodes that are kept. Self-loops go too."""

    def restrict(whole: Network, original_node: np.ndarray) -> Network:
        sources = original_node[whole.sources]
        targets = original_node[whole.targets]
        is_inside = (labels[sources] == labels[targets]) & is_kept[sources] & (sources != targets)
        return replace(whole, edge_data={}).with_weights(whole.weights * is_inside)

    inside = restrict(network, singletons(len(network)))
    if layers := network.strata:
        return replace(inside, strata=layers._replace(expanded=restrict(layers.expanded, layers.node)))
    return inside


class Splitter:
    """Splits the parents of one level.

    Args:
        inside: The network with only the edges inside the parents that are to be split.
        parents: The label of each node's parent.
        resolution: The resolution of each parent's modularity.
    """

    def __init__(self, inside: Network, parents: np.ndarray, resolution: float) -> None:
        self._parents = parents
        whole = modularity_of(inside)
        # A parent's own null model is that of the whole network, divided by the parent's share of the weight. The
        # expected weight is a product of two masses, so each is divided by the root of that share.
        shares = np.column_stack([np.bincount(parents, column) for column in whole.mass.T])
        mass = whole.mass / np.sqrt(np.where(shares > 0, shares, 1))[parents]
        self._score = _SeparateModularity(whole.graph, mass, whole.form * resolution, unit=whole.unit)
        self._weights = shares @ np.abs(whole.form).sum(axis=1) / 2
        self._is_isolated = np.diff(whole.graph.indptr) == 0
        trivial = np.maximum(self._values(parents), self._values(singletons(len(parents))))
        self._to_beat = trivial + _TOLERANCE * self._weights

    def split(self, is_split: np.ndarray, cap: int, rng: np.random.Generator) -> np.ndarray:
        """Return the label of each node's child. The nodes for which `is_split` is false keep their community.

        Modularity decides. Where it finds nothing better than the whole parent or single nodes, as in a clique or a
        star, the nodes are packed into children of at most `cap`. So are the nodes that have no edge in their parent.
        """
        children = singletons(len(self._parents))
        for _ in range(_LEIDEN_PASSES):
            children = leiden(self._score, children, rng)
        is_loose = self._is_isolated | (self._values(children) <= self._to_beat)[self._parents]
        packed = pack(self._score.graph, self._parents, is_split & is_loose, np.where(is_loose, -1, children), cap)
        return np.where(is_split, len(packed) + packed, self._parents)

    def _values(self, children: np.ndarray) -> np.ndarray:
        """Return each parent's term of the score."""
        parent_of_child = np.zeros(len(children), np.int32)
        parent_of_child[children] = self._parents
        return np.bincount(parent_of_child, self._score.community_terms(children), len(self._weights))
