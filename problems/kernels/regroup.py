"""Iterated local search: perturb the partition around one node, repair it by local moves, and undo both if they lose.

There are two kinds of perturbation. Each starts from a random node, the seed.

- The usual one takes a connected part of the seed's community, possibly all of it. The part is dissolved into single
  nodes, made a community of its own, or merged into another community.
- The other starts a new community with the seed. Each positive neighbour from another community joins if it gains more
  there than alone, whatever it loses by leaving. This frees nodes that are each held by one heavy edge, but that score
  higher together.
"""

import numpy as np

from .draws import integer_below, shuffle, uniform
from .jit import Int, allocation_free, inlined
from .move_steps import TOLERANCE, move_node, unused_label, weights_for_move
from .moves import MOVED_NODE, OLD_LABEL, move_queued
from .sums import Sums, begin_move, penalty

# These probabilities mix the variants of the usual perturbation, so that each is tried often. They are heuristic. A bad
# perturbation is undone, so they affect only how quickly improvements are found.
_FAR_TARGET_PROBABILITY = 0.2  # The target is a far community, if the score has any, and not a neighbour's.
_DISSOLVE_PROBABILITY = 0.5  # If the target is the seed's own community, the part is dissolved and not kept together.
_WHOLE_COMMUNITY_PROBABILITY = 0.3  # The part may be the whole community. Otherwise its size is log-uniform.

# The fixed work of one perturbation, in edge visits. It also ensures that the budget runs out.
_PERTURBATION_EFFORT = 8


@inlined
def _draw_perturbation(
    indptr: np.ndarray,
    indices: np.ndarray,
    far_communities: np.ndarray,
    labels: np.ndarray,
    sizes: np.ndarray,
    seed: Int,
    state: np.ndarray,
) -> tuple[Int, bool, Int]:
    """Return the target community, whether to dissolve the part, and the part's greatest size.

    A target that is the seed's own community stands for a new one.
    """
    own = labels[seed]
    degree = np.int64(indptr[seed + 1]) - np.int64(indptr[seed])
    target = np.int64(own)
    if degree:
        target = np.int64(labels[indices[indptr[seed] + integer_below(state, degree)]])
    if len(far_communities) and uniform(state) < _FAR_TARGET_PROBABILITY:
        target = np.int64(far_communities[integer_below(state, len(far_communities))])
    dissolve = target == own and uniform(state) < _DISSOLVE_PROBABILITY
    if uniform(state) < _WHOLE_COMMUNITY_PROBABILITY:
        return target, dissolve, np.int64(sizes[own])
    return target, dissolve, np.int64(sizes[own] ** uniform(state)) + 1


@inlined
def _queue_connected_part(
    indptr: np.ndarray,
    indices: np.ndarray,
    labels: np.ndarray,
    seed: Int,
    max_size: Int,
    queue: np.ndarray,
    is_queued: np.ndarray,
) -> int:
    """Queue up to `max_size` nodes of the seed's community, breadth first from the seed, and return their number."""
    queue[0] = seed
    is_queued[seed] = True
    head = 0
    n_queued = 1
    while head < n_queued < max_size:
        node = queue[head]
        head += 1
        for edge in range(indptr[node], indptr[node + 1]):
            neighbour = indices[edge]
            if n_queued < max_size and labels[neighbour] == labels[seed] and not is_queued[neighbour]:
                queue[n_queued] = neighbour
                is_queued[neighbour] = True
                n_queued += 1
    return n_queued


@inlined
def _queue_outside_neighbours(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    labels: np.ndarray,
    seed: Int,
    queue: np.ndarray,
    is_queued: np.ndarray,
) -> int:
    """Queue the seed and then its positive neighbours in other communities, and return their number."""
    queue[0] = seed
    is_queued[seed] = True
    n_queued = 1
    for edge in range(indptr[seed], indptr[seed + 1]):
        neighbour = indices[edge]
        if weights[edge] > 0 and labels[neighbour] != labels[seed]:
            queue[n_queued] = neighbour
            is_queued[neighbour] = True
            n_queued += 1
    return n_queued


@allocation_free
def regroup(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    far_communities: np.ndarray,
    labels: np.ndarray,
    sizes: np.ndarray,
    queue: np.ndarray,
    is_queued: np.ndarray,
    weight_to: np.ndarray,
    neighbour_labels: np.ndarray,
    journal: np.ndarray,
    budget: Int,
    from_neighbours: bool,
    state: np.ndarray,
) -> float:
    """Try perturbations until the budget is used up, and return the gain in score.

    Args:
        queue, is_queued, journal: Work space, as for `move_queued`. The journal needs at least n rows.
        budget: The work to do, in edge visits.
        from_neighbours: Whether to use the second kind of perturbation, which forms a community from the seed and its
            neighbours.
    """
    total_gain = 0.0
    last_new_label: Int = np.int64(0)
    while budget > 0:
        # Choose the nodes to move. Both kinds make the same draws, although the second uses only the seed.
        seed = integer_below(state, len(labels))
        target, dissolve, max_size = _draw_perturbation(indptr, indices, far_communities, labels, sizes, seed, state)
        if from_neighbours:
            target = np.int64(labels[seed])
            dissolve = False
            n_queued = _queue_outside_neighbours(indptr, indices, weights, labels, seed, queue, is_queued)
        else:
            n_queued = _queue_connected_part(indptr, indices, labels, seed, max_size, queue, is_queued)
        n_unshuffled = np.int64(from_neighbours)  # The seed must move before its neighbours can join it.
        shuffle(state, queue[n_unshuffled:n_queued])

        # Move them, even if that lowers the score.
        perturbation_gain = 0.0
        n_moves: Int = np.int64(0)
        for position in range(n_queued):
            node = np.int64(queue[position])
            source = np.int64(labels[node])
            if dissolve or target == source:
                if sizes[source] == 1:
                    continue
                target = last_new_label = unused_label(sizes, last_new_label)
            source_weight = 0.0
            target_weight = 0.0
            for edge in range(indptr[node], indptr[node + 1]):
                source_weight += weights[edge] * (labels[indices[edge]] == source)
                target_weight += weights[edge] * (labels[indices[edge]] == target)
            own_correction = begin_move(sums, node, source, source_weight)
            stay_gain = source_weight + own_correction - penalty(sums, source, source_weight)
            target_gain = target_weight - penalty(sums, target, target_weight)
            if from_neighbours and position > 0 and target_gain <= 0:
                continue
            perturbation_gain += target_gain - stay_gain
            journal[n_moves, MOVED_NODE] = node
            journal[n_moves, OLD_LABEL] = source
            n_moves += 1
            move_node(sums, labels, sizes, node, target, source_weight, target_weight)

        # Repair the partition by local moves, starting from the same nodes.
        repair_gain, n_moves, effort = move_queued(
            indptr,
            indices,
            weights,
            sums,
            far_communities,
            labels,
            sizes,
            queue,
            is_queued,
            n_queued,
            weight_to,
            neighbour_labels,
            journal,
            n_moves,
        )
        budget -= _PERTURBATION_EFFORT + effort

        # Keep the result if it gains, or if the journal overflowed and it cannot be undone.
        gain = perturbation_gain + repair_gain
        if gain > TOLERANCE * (abs(perturbation_gain) + repair_gain) or n_moves > len(journal):
            total_gain += gain
            continue
        for move in range(n_moves - 1, -1, -1):
            node = np.int64(journal[move, MOVED_NODE])
            old_label = np.int64(journal[move, OLD_LABEL])
            source_weight, target_weight = weights_for_move(indptr, indices, weights, sums, labels, node, old_label)
            move_node(sums, labels, sizes, node, old_label, source_weight, target_weight)
    return total_gain
