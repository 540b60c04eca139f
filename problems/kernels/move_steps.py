"""The steps of a single node's move, which the local search kernels share."""

import numpy as np

from .jit import Int, inlined
from .sums import Sums, apply_move, needs_weights, penalty

# A move must gain more than this, relative to the size of the node's terms. It is a few thousand times the precision
# of a float, so that the rounding errors of a sum do not pass for a gain.
TOLERANCE = 1e-12

# As the target of a move, this means that the node starts a community of its own.
NEW_COMMUNITY = -1


@inlined
def gather_weights(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    labels: np.ndarray,
    node: Int,
    weight_to: np.ndarray,
    neighbour_labels: np.ndarray,
) -> Int:
    """Add the node's edges to `weight_to`, list its neighbours' labels in `neighbour_labels`, and return its degree.

    The list keeps repeated labels. To drop them, each edge would have to wait for the sum of the edge before it. The
    caller must reset the listed items of `weight_to` to zero.
    """
    first_edge = np.uint64(indptr[node])
    degree = indptr[node + 1] - first_edge
    for offset in range(degree):
        community = np.uint32(labels[indices[first_edge + offset]])
        neighbour_labels[offset] = community
        weight_to[community] += weights[first_edge + offset]
    return np.int64(degree)


@inlined
def best_community(
    sums: Sums,
    far_communities: np.ndarray,
    sizes: np.ndarray,
    weight_to: np.ndarray,
    neighbour_labels: np.ndarray,
    degree: Int,
    own: Int,
    stay_gain: float,
) -> tuple[Int, float]:
    """Return the community in which the current node gains most, and that gain. Resets `weight_to` to zero.

    Call `gather_weights` and `begin_move` first. `stay_gain` is the node's gain in its `own` community. The result
    may be `own` or `NEW_COMMUNITY`.
    """
    # Being alone gains 0. The best gain is thus never negative, and a label whose weight was reset is skipped below.
    best_gain = max(stay_gain, 0.0)
    target = NEW_COMMUNITY if stay_gain < 0 and sizes[own] > 1 else own
    weight_to[own] = 0

    for far_community in far_communities:
        gain = weight_to[far_community] - penalty(sums, np.int64(far_community), weight_to[far_community])
        if gain > best_gain and sizes[far_community] > 0 and far_community != own:
            best_gain = gain
            target = np.int64(far_community)

    for offset in range(degree):
        community = neighbour_labels[offset]
        weight = weight_to[community]
        weight_to[community] = 0
        # A weight below the best gain can win only if the score's penalty can be negative.
        if weight > best_gain or ((len(far_communities) or needs_weights(sums)) and weight):
            gain = weight - penalty(sums, np.int64(community), weight)
            target = np.int64(community) if gain > best_gain else target
            best_gain = max(gain, best_gain)
    return target, best_gain


@inlined
def weights_for_move(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, sums: Sums, labels: np.ndarray, node: Int, target: Int
) -> tuple[float, float]:
    """Return the node's weights to its own community and to `target`, or zeros if the score does not need them."""
    source_weight = 0.0
    target_weight = 0.0
    if needs_weights(sums):
        for edge in range(indptr[node], indptr[node + 1]):
            source_weight += weights[edge] * (labels[indices[edge]] == labels[node])
            target_weight += weights[edge] * (labels[indices[edge]] == target)
    return source_weight, target_weight


@inlined
def move_node(
    sums: Sums,
    labels: np.ndarray,
    sizes: np.ndarray,
    node: Int,
    target: Int,
    source_weight: float,
    target_weight: float,
) -> None:
    """Move a node to `target`, and update `sums`, `sizes` and `labels`."""
    source = np.int64(labels[node])
    apply_move(sums, node, source, target, source_weight, target_weight)
    sizes[source] -= 1
    sizes[target] += 1
    labels[node] = target


@inlined
def unused_label(sizes: np.ndarray, label: Int) -> Int:
    """Return a label that no node has, searching on from `label`. One exists if any community has two members."""
    while sizes[label]:
        label = label + 1 if label + 1 < len(sizes) else 0
    return label
