"""Local moves on any score: Leiden's fast local moving, Leiden's refinement, and one greedy pass over given nodes.

See Traag, Waltman and van Eck (2019), "From Louvain to Leiden: guaranteeing well-connected communities".
"""

import numpy as np

from .jit import Int, allocation_free, kernel
from .move_steps import (
    NEW_COMMUNITY,
    TOLERANCE,
    best_community,
    gather_weights,
    move_node,
    unused_label,
    weights_for_move,
)
from .prefetch import prefetch_edges, prefetch_neighbours
from .sums import Sums, apply_move, begin_move, penalty, tolerance_scale

# The limit on the moves of one call, per node. A search that really gains makes only a few. The tolerance alone does
# not guarantee an end: where signed weights cancel in a contraction, the rounding error left on an edge can attract
# one of its ends and repel the other.
_MAX_MOVES_PER_NODE = 100

# The fixed work of visiting a node, in edge visits.
_NODE_EFFORT = 4

# The columns of the journal of moves.
MOVED_NODE = 0
OLD_LABEL = 1


@allocation_free
def move_queued(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    far_communities: np.ndarray,
    labels: np.ndarray,
    sizes: np.ndarray,
    queue: np.ndarray,
    is_queued: np.ndarray,
    n_queued: int,
    weight_to: np.ndarray,
    neighbour_labels: np.ndarray,
    journal: np.ndarray,
    n_moves: Int,
) -> tuple[float, Int, Int]:
    """Move each queued node to its best community, and queue the neighbours that this affects, until none is left.

    Args:
        queue: Shape (n,). A ring buffer whose first `n_queued` items are the nodes to visit.
        is_queued: Shape (n,). True for the nodes in the queue. It is all false afterwards.
        journal: Shape (any, 2). Each move is recorded here while there is room, so that the caller can undo it.
        n_moves: The number of moves that the journal already holds.

    Returns:
        The gain in score, the new number of moves (including any that did not fit in the journal), and the work done
        in edge visits.
    """
    n_nodes = len(labels)
    head = 0
    tail = n_queued if n_queued < n_nodes else 0
    total_gain = 0.0
    last_new_label: Int = np.int64(0)
    effort: Int = 0
    max_moves = n_moves + _MAX_MOVES_PER_NODE * n_nodes
    while n_queued:
        # Take the next node from the queue.
        prefetch_edges(indptr, indices, weights, queue, np.int64(head), min(head + n_queued, n_nodes))
        node = np.int64(queue[head])
        head = head + 1 if head + 1 < n_nodes else 0
        n_queued -= 1
        is_queued[node] = False

        # Find its best community.
        own = np.int64(labels[node])
        degree = gather_weights(indptr, indices, weights, labels, node, weight_to, neighbour_labels)
        effort += _NODE_EFFORT + degree
        own_weight = weight_to[own]
        stay_gain = own_weight + begin_move(sums, node, own, own_weight) - penalty(sums, own, own_weight)
        target, best_gain = best_community(
            sums, far_communities, sizes, weight_to, neighbour_labels, degree, own, stay_gain
        )
        if target == own or n_moves >= max_moves:
            continue

        # Ignore a gain that may be rounding error.
        strength = 0.0
        for edge in range(indptr[node], indptr[node + 1]):
            strength += abs(weights[edge])
        if best_gain - stay_gain <= TOLERANCE * (strength + tolerance_scale(sums) + abs(best_gain)):
            continue

        # Record the move, and make it.
        if target == NEW_COMMUNITY:
            target = last_new_label = unused_label(sizes, last_new_label)
        if n_moves < len(journal):
            journal[n_moves, MOVED_NODE] = node
            journal[n_moves, OLD_LABEL] = own
        n_moves += 1
        total_gain += best_gain - stay_gain
        source_weight, target_weight = weights_for_move(indptr, indices, weights, sums, labels, node, target)
        move_node(sums, labels, sizes, node, target, source_weight, target_weight)

        # Queue the neighbours that may now want to move: those outside the target, and those on a negative edge.
        for edge in range(indptr[node], indptr[node + 1]):
            neighbour = indices[edge]
            if not is_queued[neighbour] and (labels[neighbour] != target or weights[edge] < 0):
                is_queued[neighbour] = True
                queue[tail] = neighbour
                tail = tail + 1 if tail + 1 < n_nodes else 0
                n_queued += 1
    return total_gain, n_moves, effort


@allocation_free
def refine_blocks(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    labels: np.ndarray,
    order: np.ndarray,
    blocks: np.ndarray,
    is_merged: np.ndarray,
    weight_to: np.ndarray,
    neighbour_labels: np.ndarray,
) -> None:
    """Leiden's refinement: each node that is still alone joins the best block within its own community.

    Args:
        sums: The sums of `blocks`, not of `labels`.
        labels: The partition to refine. It is not changed.
        order: The nodes to visit.
        blocks: Shape (n,). The refined partition, which starts as `arange(n)`. A block's label is one of its members,
            so `labels[block]` is the community that contains the block.
        is_merged: Shape (n,). It starts all false, and marks the nodes that are no longer alone.
    """
    for position in range(len(order)):
        prefetch_edges(indptr, indices, weights, order, position, len(order))
        prefetch_neighbours(indptr, indices, blocks, weight_to, sums.totals, order, position, len(blocks))
        node = np.int64(order[position])
        if is_merged[node]:
            continue

        community = labels[node]
        degree = gather_weights(indptr, indices, weights, blocks, node, weight_to, neighbour_labels)
        begin_move(sums, node, node, 0.0)
        best_gain = 0.0
        target = node
        for offset in range(degree):
            block = np.int64(neighbour_labels[offset])
            weight = weight_to[block]
            weight_to[block] = 0
            # A branch on this condition would be mispredicted about half of the time.
            is_allowed = (labels[block] == community) & (weight != 0)
            gain = (weight - penalty(sums, block, weight)) * is_allowed
            target = block if gain > best_gain else target
            best_gain = max(gain, best_gain)

        if target != node:
            source_weight, target_weight = weights_for_move(indptr, indices, weights, sums, blocks, node, target)
            apply_move(sums, node, node, target, source_weight, target_weight)
            blocks[node] = target
            is_merged[node] = True
            is_merged[target] = True


@kernel
def greedy_moves(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    labels: np.ndarray,
    nodes: np.ndarray,
    changed: np.ndarray,
) -> None:
    """Move each of `nodes` in turn to the best community of a positive neighbour, if that raises the score.

    `changed` has the shape (n,). It is set to True for each community that lost or gained a node.
    """
    weight_to = np.zeros(len(labels))
    neighbour_labels = np.zeros(len(labels), np.uint32)
    for listed_node in nodes:
        node = np.int64(listed_node)
        own = np.int64(labels[node])
        degree = gather_weights(indptr, indices, weights, labels, node, weight_to, neighbour_labels)
        own_weight = weight_to[own]
        stay_gain = own_weight + begin_move(sums, node, own, own_weight) - penalty(sums, own, own_weight)

        target = own
        best_gain = stay_gain + TOLERANCE * (abs(stay_gain) + abs(own_weight) + tolerance_scale(sums))
        for offset in range(degree):
            community = np.int64(neighbour_labels[offset])
            gain = weight_to[community] - penalty(sums, community, weight_to[community])
            if gain > best_gain and community != own and weights[indptr[node] + offset] > 0:
                best_gain = gain
                target = community

        if target != own:
            apply_move(sums, node, own, target, own_weight, weight_to[target])
            labels[node] = target
            changed[own] = True
            changed[target] = True
        for offset in range(degree):
            weight_to[neighbour_labels[offset]] = 0
