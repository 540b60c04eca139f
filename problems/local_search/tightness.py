"""The tightness decoder of MEAs-SN (Liu, Liu and Jiang, 2014), which turns an order of the nodes into communities.

The tightness of a community is S_in / (S_in + P_out)^alpha. S_in sums the absolute similarities of the adjacent nodes
inside the community, and P_out sums the positive similarities across its border.
"""

import numpy as np

from ..cover import Cover
from ..kernels.graph import group_by_label
from ..kernels.tightness import grow_communities, merge_overlaps
from ..scores.similarity import Similarity

# With overlap, the number of memberships is not known in advance. The first attempt has room for this number per node,
# and each further attempt has this many times more.
_CAPACITY_FACTOR = 4


def grow_partition(similarity: Similarity, order: np.ndarray, alpha: float) -> np.ndarray:
    """Let each node in turn join the first community whose tightness it raises, or else start a new one."""
    nodes, communities = _grow_memberships(similarity, order, alpha, overlap=False)
    labels = np.empty(len(order), np.int32)
    labels[nodes] = communities
    return labels


def grow_cover(similarity: Similarity, order: np.ndarray, alpha: float) -> Cover:
    """Let each node in turn join every community whose tightness it raises, or else start a new one.

    Afterwards, two communities are merged whenever they share more than half of the nodes of the smaller one.
    """
    nodes, communities = _grow_memberships(similarity, order, alpha, overlap=True)
    while True:
        cover = Cover.from_pairs(nodes, communities, len(order))
        nodes = cover.nodes
        community_starts, memberships = group_by_label(cover.groups, cover.count)
        merged_into = np.arange(cover.count)
        any_merged = merge_overlaps(cover.starts, cover.groups, community_starts, nodes[memberships], merged_into)
        if not any_merged:
            return cover
        communities = merged_into[cover.groups]


def _grow_memberships(
    similarity: Similarity, order: np.ndarray, alpha: float, overlap: bool
) -> tuple[np.ndarray, np.ndarray]:
    """Run the decoder, and return the node and the community of each membership."""
    capacity = _CAPACITY_FACTOR * len(order) if overlap else len(order)
    while True:
        nodes = np.empty(capacity, np.int32)
        communities = np.empty(capacity, np.int32)
        count = grow_communities(*similarity.nonzero, similarity.totals, order, alpha, overlap, nodes, communities)
        if count >= 0:  # The kernel returns -1 if the arrays are too short.
            return nodes[:count], communities[:count]
        capacity *= _CAPACITY_FACTOR
