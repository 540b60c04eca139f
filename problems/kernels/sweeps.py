"""Local moves that several threads share, with a result that does not depend on the number of threads.

A sweep goes through the nodes in batches, and each batch has three steps:

1. All threads collect the batch's pending nodes, which are those that may want to move.
2. All threads propose a move for each of these nodes. The labels do not change during this step.
3. One thread checks each proposal against the up-to-date sums, and makes the move if it still gains.
"""

import numpy as np

from .atomics import atomic_add, atomic_load, compare_and_increment
from .jit import allocation_free
from .move_steps import NEW_COMMUNITY, TOLERANCE, best_community, gather_weights, move_node, weights_for_move
from .prefetch import prefetch_community, prefetch_edges, prefetch_neighbours
from .sums import Sums, begin_move, needs_weights, penalty

# Three arrays with one item for each proposal: the node, its target, and the change in the weight inside communities.
Proposals = tuple[np.ndarray, np.ndarray, np.ndarray]

_COLLECT = 0
_PROPOSE = 1
_COMMIT = 2

# The first two steps are each split into this many tasks, and any free thread takes the next. The third is one task.
TASKS_PER_STEP = 24
_TASKS_PER_BATCH = 2 * TASKS_PER_STEP + 1

# The positions of the shared counters. They are 128 bytes apart, so that no two share a cache line.
CLAIMED = 0  # The number of tasks that threads have taken.
DONE = 16  # The number of tasks that are finished.
MOVED = 32  # The number of moves made.
VISITED = 48  # The number of proposals checked.
PENDING_COUNTS = 64  # From here on, the number of pending nodes in each part of the current batch.

# A wait of this many turns takes about a millisecond. The thread that it waits for has then probably lost its core.
_MAX_SPINS = 300_000

# While one proposal is checked, the communities of the proposal this far ahead are prefetched.
_PROPOSALS_AHEAD = 8


@allocation_free
def take_pending(nodes: np.ndarray, pending: np.ndarray, taken: np.ndarray) -> int:
    """Write to `taken` those of `nodes` that any thread has marked, clear their marks, and return their number.

    `pending` is a boolean array of shape (threads, n).
    """
    n_taken = 0
    for node in nodes:
        is_marked = False
        for thread in range(len(pending)):
            is_marked |= pending[thread, node]
            pending[thread, node] = False
        taken[n_taken] = node
        n_taken += is_marked
    return n_taken


@allocation_free
def _propose_moves(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    far_communities: np.ndarray,
    labels: np.ndarray,
    sizes: np.ndarray,
    n_communities: int,
    proposals: Proposals,
    marks: np.ndarray,
    weight_to: np.ndarray,
    neighbour_labels: np.ndarray,
) -> None:
    """Complete the proposal of each node, and mark the neighbours that its move would affect.

    `marks` is this thread's row of `pending`. The change in weight is valid only if the score does not need weights.
    """
    nodes, targets, weight_changes = proposals
    for position in range(len(nodes)):
        prefetch_edges(indptr, indices, weights, nodes, position, len(nodes))
        prefetch_neighbours(indptr, indices, labels, weight_to, sums.totals, nodes, position, n_communities)
        node = np.int64(nodes[position])
        own = np.int64(labels[node])
        degree = gather_weights(indptr, indices, weights, labels, node, weight_to, neighbour_labels)
        own_weight = weight_to[own]
        weight_changes[position] = -own_weight
        stay_gain = own_weight + begin_move(sums, node, own, own_weight) - penalty(sums, own, own_weight)
        target, best_gain = best_community(
            sums, far_communities, sizes, weight_to, neighbour_labels, degree, own, stay_gain
        )
        targets[position] = target
        if target != own and target != NEW_COMMUNITY:
            # `weight_to` has been reset, so the weight to the target is recovered from the gain.
            weight_changes[position] += best_gain + penalty(sums, target, 0.0)
            for offset in range(degree):
                edge = np.uint64(indptr[node] + offset)
                marks[indices[edge]] |= (neighbour_labels[offset] != target) | (weights[edge] < 0)


@allocation_free
def _commit_moves(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    labels: np.ndarray,
    sizes: np.ndarray,
    proposals: Proposals,
    marks: np.ndarray,
) -> int:
    """Make the proposed moves that still gain, and return their number.

    Any other node that wanted to move is marked as pending again. That includes one that wanted a new community.
    """
    nodes, targets, weight_changes = proposals
    n_moved = 0
    for position in range(len(nodes)):
        ahead = min(position + _PROPOSALS_AHEAD, len(nodes) - 1)
        prefetch_community(sums.totals, sizes, targets[ahead])
        prefetch_community(sums.totals, sizes, labels[nodes[ahead]])
        node = np.int64(nodes[position])
        target = np.int64(targets[position])
        own = np.int64(labels[node])
        if target == own:
            continue
        if target != NEW_COMMUNITY and sizes[target] > 0:
            own_weight, target_weight = weights_for_move(indptr, indices, weights, sums, labels, node, target)
            own_correction = begin_move(sums, node, own, own_weight)
            penalty_change = own_correction + penalty(sums, target, target_weight) - penalty(sums, own, own_weight)
            weight_change = target_weight - own_weight if needs_weights(sums) else weight_changes[position]
            if weight_change - penalty_change > TOLERANCE * abs(penalty_change):
                move_node(sums, labels, sizes, node, target, own_weight, target_weight)
                n_moved += 1
                continue
        marks[node] = True
    return n_moved


@allocation_free
def sweep_batches(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    far_communities: np.ndarray,
    labels: np.ndarray,
    sizes: np.ndarray,
    n_communities: int,
    order: np.ndarray,
    batch_starts: np.ndarray,
    proposals: Proposals,
    pending: np.ndarray,
    counters: np.ndarray,
    thread: int,
    weight_to: np.ndarray,
    neighbour_labels: np.ndarray,
) -> bool:
    """Take tasks until all batches are done, and then return True. Every thread calls this function.

    A thread that has waited long for another returns False, so that it can give way to it, and must call again.

    A step begins when the step before it is done. A thread waits only for tasks that are already running, so any
    number of threads may take part. Each needs its own `sums.scratch`, `weight_to` and `neighbour_labels`.

    Args:
        n_communities: The approximate number of communities. It only decides whether to prefetch.
        order, batch_starts: Batch b consists of the nodes `order[batch_starts[b]:batch_starts[b + 1]]`.
        proposals: Shared work space, as long as the largest batch.
        pending: Shape (threads, n). It marks the nodes that may want to move. A thread sets marks only in its own row.
        counters: int64, shape (COUNTERS + PARTS,). The items CLAIMED and DONE must start at 0.
        thread: The number of the calling thread.
    """
    nodes, targets, weight_changes = proposals
    n_pending = counters[PENDING_COUNTS:]
    marks = pending[thread]
    n_spins = 0
    while n_spins < _MAX_SPINS:
        # Claim the next task. Spin while a task of an earlier step is still running.
        task = atomic_load(counters, CLAIMED)
        if task >= (len(batch_starts) - 1) * _TASKS_PER_BATCH:
            return True
        batch = task // _TASKS_PER_BATCH
        step = task % _TASKS_PER_BATCH // TASKS_PER_STEP
        first_part = task % _TASKS_PER_BATCH % TASKS_PER_STEP
        if atomic_load(counters, DONE) < task - first_part or not compare_and_increment(counters, CLAIMED, task):
            n_spins += 1
            continue
        n_spins = 0

        # A task covers one part of the batch, except that the commit covers all parts.
        batch_nodes = order[batch_starts[batch] : batch_starts[batch + 1]]
        end_part = first_part + 1 if step < _COMMIT else TASKS_PER_STEP
        for part in range(first_part, end_part):
            start = len(batch_nodes) * part // TASKS_PER_STEP
            end = len(batch_nodes) * (part + 1) // TASKS_PER_STEP
            if step == _COLLECT:
                n_pending[part] = take_pending(batch_nodes[start:end], pending, nodes[start:end])
                continue
            part_proposals = (nodes[start : start + n_pending[part]], targets[start:end], weight_changes[start:end])
            if step == _PROPOSE:
                _propose_moves(
                    indptr,
                    indices,
                    weights,
                    sums,
                    far_communities,
                    labels,
                    sizes,
                    n_communities,
                    part_proposals,
                    marks,
                    weight_to,
                    neighbour_labels,
                )
            else:
                counters[MOVED] += _commit_moves(indptr, indices, weights, sums, labels, sizes, part_proposals, marks)
                counters[VISITED] += n_pending[part]
        atomic_add(counters, DONE, 1)
    return False
