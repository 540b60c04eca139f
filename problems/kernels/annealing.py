"""Sweeps of simulated annealing on any score: `heat_bath` for a sparse graph, and `metropolis` for a dense one.

The temperature follows no fixed schedule. Each sweep has a target for the fraction of nodes that make a downhill move,
which is one that lowers the score. After the sweep, the temperature is adjusted towards that target.

Both kernels return the work done, in edge visits, and both take these arguments:

    best_labels : shape (n,)
        Receives the labels at the end of each sweep that reaches a new highest gain.
    status : shape (4,)
        What is carried from one call to the next. Its items are listed below.
    downhill_targets : shape (number of sweeps,)
        The target of each sweep.
    noise_table : shape (NOISE_TABLE_SIZE,)
        Random numbers in random order: standard Gumbel for `heat_bath`, and standard exponential for `metropolis`.
"""

import math

import numpy as np

from .draws import integer_below
from .jit import Int, allocation_free, inlined
from .move_steps import NEW_COMMUNITY, gather_weights, move_node, unused_label
from .sums import Sums, begin_move, needs_weights, penalty

# The items of `status`.
TEMPERATURE = 0
GAIN = 1  # The change in score so far.
HIGHEST_GAIN = 2  # The highest gain at the end of any sweep.
ADJUSTMENT_RATE = 3  # The most that the logarithm of the temperature can rise in one sweep.

# The length of the noise table. Reading it on from a random position costs a fifth of a logarithm for each draw.
NOISE_TABLE_SIZE = 4096

# A loss below this fraction of the temperature is taken to be rounding error, and is not counted as a downhill move.
_MIN_DOWNHILL_LOSS = 1e-3

# With this cap, the logarithm of the temperature falls at most twice as fast as it can rise.
_MAX_DOWNHILL_RATIO = 3.0

# Estimates of work, in edge visits. They decide how many sweeps a budget buys, so a change alters seeded results.
_HEAT_BATH_NODE_EFFORT = 6
_METROPOLIS_NODE_EFFORT = 3
_METROPOLIS_MOVE_EFFORT = 10
_CANDIDATES_PER_EFFORT = 2
_TABLE_ITEMS_PER_EFFORT = 20


@inlined
def _end_sweep(status: np.ndarray, downhill_ratio: float, labels: np.ndarray, best_labels: np.ndarray) -> None:
    """Adjust the temperature, and keep the best labels. `downhill_ratio` is the downhill moves over their target."""
    status[TEMPERATURE] *= math.exp(status[ADJUSTMENT_RATE] * (1 - min(downhill_ratio, _MAX_DOWNHILL_RATIO)))
    if status[GAIN] > status[HIGHEST_GAIN]:
        status[HIGHEST_GAIN] = status[GAIN]
        for node in range(len(labels)):
            best_labels[node] = labels[node]


@allocation_free
def heat_bath(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    far_communities: np.ndarray,
    labels: np.ndarray,
    sizes: np.ndarray,
    weight_to: np.ndarray,
    neighbour_labels: np.ndarray,
    best_labels: np.ndarray,
    status: np.ndarray,
    downhill_targets: np.ndarray,
    noise_table: np.ndarray,
    state: np.ndarray,
) -> int:
    """Let each node draw its community with a probability proportional to exp(gain / temperature).

    The candidates are its own community, a new one, the far communities and those of its neighbours. The draw uses the
    Gumbel-max trick: add Gumbel noise times the temperature to each gain, and take the highest.
    """
    n_nodes = len(labels)
    n_far = len(far_communities)
    last_new_label = np.int64(0)
    for downhill_target in downhill_targets:
        temperature = status[TEMPERATURE]
        n_downhill = 0
        noise_index = np.uint32(integer_below(state, np.int64(NOISE_TABLE_SIZE)))
        for position in range(n_nodes):
            node = np.int64(position)
            own = np.int64(labels[node])
            degree = gather_weights(indptr, indices, weights, labels, node, weight_to, neighbour_labels)
            own_weight = weight_to[own]
            weight_to[own] = 0
            stay_gain = own_weight + begin_move(sums, node, own, own_weight) - penalty(sums, own, own_weight)

            # The first candidate is the node's own community.
            target = own
            target_gain = stay_gain
            target_weight = own_weight
            best_draw = stay_gain + temperature * noise_table[noise_index % np.uint32(NOISE_TABLE_SIZE)]

            # The second is a new community, in which the gain is 0.
            alone_draw = temperature * noise_table[(noise_index + np.uint32(1)) % np.uint32(NOISE_TABLE_SIZE)]
            noise_index += np.uint32(2)
            if alone_draw > best_draw and sizes[own] > 1:
                target = np.int64(NEW_COMMUNITY)
                target_gain = 0.0
                target_weight = 0.0
                best_draw = alone_draw

            # The far communities follow, and then those of the neighbours.
            for candidate in range(degree + n_far):
                is_far = candidate < n_far
                community = far_communities[candidate] if is_far else neighbour_labels[candidate - n_far]
                weight = weight_to[community]
                weight_to[community] = 0
                noise = temperature * noise_table[noise_index % np.uint32(NOISE_TABLE_SIZE)]
                noise_index += np.uint32(1)
                # A repeated label has the weight 0. Unless a penalty can be negative, the weight bounds the gain.
                may_win = (weight != 0) & (needs_weights(sums) | (n_far > 0) | (weight + noise > best_draw))
                if (sizes[community] > 0 and community != own) if is_far else may_win:
                    gain = weight - penalty(sums, np.int64(community), weight)
                    if gain + noise > best_draw:
                        target = np.int64(community)
                        target_gain = gain
                        target_weight = weight
                        best_draw = gain + noise

            if target != own:
                if target == NEW_COMMUNITY:
                    target = last_new_label = np.int64(unused_label(sizes, last_new_label))
                move_node(sums, labels, sizes, node, target, own_weight, target_weight)
                status[GAIN] += target_gain - stay_gain
                n_downhill += target_gain < stay_gain - _MIN_DOWNHILL_LOSS * temperature
        _end_sweep(status, n_downhill / (downhill_target * n_nodes), labels, best_labels)
    return len(downhill_targets) * (len(indices) + _HEAT_BATH_NODE_EFFORT * n_nodes)


@inlined
def _transfer_weights(node_row: np.ndarray, source_row: np.ndarray, target_row: np.ndarray) -> None:
    """Move a node's edges from one community's row of the weight table to another's."""
    for neighbour in range(len(node_row)):
        source_row[neighbour] -= node_row[neighbour]
        target_row[neighbour] += node_row[neighbour]


@allocation_free
def metropolis(
    matrix: np.ndarray,
    weight_table: np.ndarray,
    sums: Sums,
    labels: np.ndarray,
    sizes: np.ndarray,
    used_labels: np.ndarray,
    best_labels: np.ndarray,
    status: np.ndarray,
    downhill_targets: np.ndarray,
    noise_table: np.ndarray,
    state: np.ndarray,
) -> int:
    """Offer each node its best other community. It accepts a loss with the probability exp(−loss / temperature).

    Args:
        matrix: float32, shape (n, n). The adjacency matrix.
        weight_table: float32, shape (n, n). `weight_table[community, node]` is the weight between the two. It is kept
            up to date, so that a node's visit takes time in the number of communities and not in its degree.
        used_labels: uint32, shape (n + 1,). Work space for the list of the labels in use.
    """
    n_nodes = len(labels)
    n_used = 0
    effort = 0
    for label in range(n_nodes):
        used_labels[n_used] = label
        n_used += sizes[label] > 0

    for downhill_target in downhill_targets:
        temperature = status[TEMPERATURE]
        n_downhill = 0
        noise_start = integer_below(state, np.int64(NOISE_TABLE_SIZE))
        for position in range(n_nodes):
            node = np.int64(position)
            own = np.int64(labels[node])
            own_weight = np.float64(weight_table[np.uint32(own), np.uint32(node)])
            stay_gain = own_weight + begin_move(sums, node, own, own_weight) - penalty(sums, own, own_weight)

            # Find the best other community. A new one is a candidate unless the node is already alone.
            target: Int = np.int64(NEW_COMMUNITY)
            target_gain = 0.0 if sizes[own] > 1 else -np.inf
            for slot in range(n_used):
                community = used_labels[slot]
                weight = np.float64(weight_table[community, np.uint32(node)])
                gain = weight - penalty(sums, np.int64(community), weight) if community != own else -np.inf
                target = np.int64(community) if gain > target_gain else target
                target_gain = max(target_gain, gain)

            # Accept it if the loss is below an exponential random number times the temperature.
            noise = temperature * noise_table[np.uint32(noise_start + node) % np.uint32(NOISE_TABLE_SIZE)]
            if target_gain + noise <= stay_gain:
                continue

            if target == NEW_COMMUNITY:
                target = unused_label(sizes, np.int64(0))
                used_labels[n_used] = target
                n_used += 1
            move_node(sums, labels, sizes, node, target, own_weight, np.float64(weight_table[target, node]))
            _transfer_weights(matrix[node], weight_table[own], weight_table[target])
            if not sizes[own]:  # The last label of the list replaces the one that is no longer used.
                n_used -= 1
                for slot in range(n_used):
                    used_labels[slot] = used_labels[n_used] if used_labels[slot] == own else used_labels[slot]
            status[GAIN] += target_gain - stay_gain
            n_downhill += target_gain < stay_gain - _MIN_DOWNHILL_LOSS * temperature
            effort += _METROPOLIS_MOVE_EFFORT + n_nodes // _TABLE_ITEMS_PER_EFFORT
        effort += n_nodes * (_METROPOLIS_NODE_EFFORT + n_used // _CANDIDATES_PER_EFFORT)
        _end_sweep(status, n_downhill / (downhill_target * n_nodes), labels, best_labels)
    return effort
