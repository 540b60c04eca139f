"""The tightness decoder: from an order of the nodes to separate or overlapping communities."""

import numpy as np

from ..cover import Cover
from ..kernels.graph import grouped
from ..kernels.tightness import grow_communities, merge_overlaps
from ..scores.similarity import Similarity


def _memberships(
    similarity: Similarity, order: np.ndarray, alpha: float, overlap: bool
) -> tuple[np.ndarray, np.ndarray]:
    room = len(order) * (4 if overlap else 1)
    while True:
        nodes, groups = np.empty(room, np.int32), np.empty(room, np.int32)
        filled = grow_communities(*similarity.nonzero, similarity.totals, order, alpha, overlap, nodes, groups)
        if filled >= 0:
            return nodes[:filled], groups[:filled]
        room *= 4


def grow_partition(similarity: Similarity, order: np.ndarray, alpha: float) -> np.ndarray:
    """Each node in turn joins the first community whose tightness it raises, or starts its own."""
    nodes, groups = _memberships(similarity, order, alpha, overlap=False)
    labels = np.empty(len(order), np.int32)
    labels[nodes] = groups
    return labels


def grow_cover(similarity: Similarity, order: np.ndarray, alpha: float) -> Cover:
    """Each node joins all such communities. Two then merge while they share over half of the smaller."""
    nodes, groups = _memberships(similarity, order, alpha, overlap=True)
    while True:
        cover = Cover.from_pairs(nodes, groups, len(order))
        nodes, merged_into = cover.nodes, np.arange(cover.count)
        starts, entries = grouped(cover.groups, cover.count)
        if not merge_overlaps(cover.starts, cover.groups, starts, nodes[entries], merged_into):
            return cover
        groups = merged_into[cover.groups]
