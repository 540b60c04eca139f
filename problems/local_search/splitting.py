"""Split many communities at once, each as a network of its own.

The communities that are split are the *parents*, and their parts are the *children*. All parents are searched as one
graph that has no edges between them, and in which each has its own null model. So thousands of small parents cost no
more calls from Python than one large parent does.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..contingency import majority_labels
from ..network import Network
from ..scores.anchored import anchored, price_of_move
from ..scores.quadratic import Quadratic, modularity_of
from ..scores.score import Score
from .leiden import leiden, singletons, split_disconnected
from .packing import pack
from .updating import earlier_labels

_LEIDEN_PASSES = 2
_MAX_LOUVAIN_PASSES = 20  # Two or three are usual.
# A move between children costs this many times the inertia, so about one edge at the default. In a small, dense
# parent nearly every new edge would otherwise move a node, and that changes two communities at every lower level.
_PRICE_FACTOR = 5
# A fresh split replaces an earlier one if it pays the inertia for every node, and still adds this much to the parent's
# modularity. That is more than two runs of Leiden differ by chance.
_MIN_GAIN_TO_REPLACE = 0.1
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
        self._inside = inside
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

    def split(
        self, is_split: np.ndarray, cap: int, earlier: np.ndarray, inertia: float, rng: np.random.Generator
    ) -> np.ndarray:
        """Return the label of each node's child. The nodes for which `is_split` is false keep their community.

        Modularity decides. Where it finds nothing better than the whole parent or single nodes, as in a clique or a
        star, the nodes are packed into children of at most `cap`. So are the nodes that have no edge in their parent.

        `earlier` has each node's earlier child, or -1. The `inertia` that holds it there may be infinite.
        """
        parents = self._parents
        earlier = _earlier_children(np.where(is_split, earlier, -1), parents)
        children = singletons(len(parents))
        for _ in range(_LEIDEN_PASSES):
            children = leiden(self._score, children, rng)
        children = _converge(self._score, children, rng)
        is_packed = self._values(children) <= self._to_beat
        if earlier.max() >= 0:
            children, is_packed, is_replaced = self._update(earlier, children, inertia, rng)
            earlier = np.where(is_replaced[parents], -1, earlier)

        is_loose = is_split & (self._is_isolated | is_packed[parents])
        keeps_group = (earlier >= 0) & ~np.isin(earlier, earlier[~is_loose])
        loose_groups = np.where(keeps_group, children.max() + 1 + earlier, -1)
        children = pack(self._score.graph, parents, is_loose, np.where(is_loose, loose_groups, children), cap)
        return np.where(is_split, len(parents) + children, parents)

    def _update(
        self, earlier: np.ndarray, fresh: np.ndarray, inertia: float, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the children, the parents that must be packed, and those in which `fresh` replaces the earlier split.

        Only moves of nodes and mergers of children adjust an earlier split. Unlike with Leiden's refinement, no seed
        finds more of those once none is left, so a parent whose edges have not changed keeps its children.
        """
        known_counts = np.bincount(self._parents, earlier >= 0)
        children = earlier_labels(earlier)
        is_packed = np.ones(len(known_counts), bool)
        is_replaced = known_counts == 0
        if inertia < math.inf:
            price = price_of_move(self._inside, inertia)
            # A split that modularity does not prefer to the whole was packed. A search would only undo it.
            is_packed = self._values(children) <= self._to_beat
            children = _converge(anchored(self._score, earlier, _PRICE_FACTOR * price), children, rng)
            values = self._values(children)
            is_packed |= values <= self._to_beat
            gains = self._values(fresh) - np.where(is_packed, self._to_beat, values)
            is_replaced |= gains > price * known_counts + _MIN_GAIN_TO_REPLACE * self._weights
        is_packed = np.where(is_replaced, self._values(fresh) <= self._to_beat, is_packed)
        return np.where(is_replaced[self._parents], len(fresh) + fresh, children), is_packed, is_replaced

    def _values(self, children: np.ndarray) -> np.ndarray:
        """Return each parent's term of the score."""
        parent_of_child = np.zeros(len(children), np.int32)
        parent_of_child[children] = self._parents
        return np.bincount(parent_of_child, self._score.community_terms(children), len(self._weights))


def _converge(score: Score, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Repeat Louvain until the communities are connected, and no move or merger gains."""
    labels = split_disconnected(score, labels)
    for _ in range(_MAX_LOUVAIN_PASSES):
        previous = labels
        labels = split_disconnected(score, leiden(score, labels, rng, refining=False))
        if np.array_equal(labels, previous):
            break
    return labels


def _earlier_children(earlier: np.ndarray, parents: np.ndarray) -> np.ndarray:
    """Keep an earlier child only in the parent that has most of it, and only if that parent then has several."""
    is_known = earlier >= 0
    if not is_known.any():
        return earlier
    children, child_of_node = np.unique(earlier[is_known], return_inverse=True)
    homes = majority_labels(child_of_node, parents[is_known])[: len(children)]
    has_siblings = np.bincount(homes)[homes] > 1
    is_kept = is_known.copy()
    is_kept[is_known] = (homes[child_of_node] == parents[is_known]) & has_siblings[child_of_node]
    return np.where(is_kept, earlier, -1)
