"""A move for multislice modularity that relabels all the copies of one node at once.

The graph has a copy of each node for each slice, and a coupling edge joins each copy to the next. Moves of single
copies cannot take a node to another community for a period of time, because the first such move loses two couplings.
The Viterbi algorithm finds the best sequence of communities for the whole chain of copies.
"""

import numpy as np

from .jit import Int, allocation_free, inlined
from .sums import Sums, apply_move, begin_move, penalty

# A copy may keep its community, or take one of this many to which the whole chain has the most weight. The time for
# each copy grows with the square of this number.
MAX_CANDIDATES = 8

# A new path must beat the current one by this relative margin, so that rounding errors cause no change.
_PATH_TOLERANCE = 1e-9


@allocation_free
def relabel_chains(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    chain_starts: np.ndarray,
    copies: np.ndarray,
    coupling: float,
    labels: np.ndarray,
    weight_to: np.ndarray,
    candidates: np.ndarray,
    path_gains: np.ndarray,
    predecessors: np.ndarray,
) -> int:
    """Give each node in turn its best sequence of communities, and return the number of nodes that changed.

    Args:
        chain_starts, copies: `copies[chain_starts[node]:chain_starts[node + 1]]` are a node's copies in time order.
        coupling: The weight of the edge between two successive copies.
        candidates, path_gains, predecessors: Work space of shape (longest chain, MAX_CANDIDATES + 1). For each step
            of the chain and each option, they hold the community, the gain of the best path that ends there, and
            that path's option at the step before. Option 0 is the copy's current community.
    """
    n_changed = 0
    for node in range(len(chain_starts) - 1):
        chain = copies[chain_starts[node] : chain_starts[node + 1]]
        if len(chain) == 0:
            continue
        n_options = _list_candidates(indptr, indices, weights, chain, labels, weight_to, candidates)

        # The forward pass finds the best path to each option of each step.
        current_path_gain = 0.0
        for step in range(len(chain)):
            copy = np.int64(chain[step])
            own = np.int64(labels[copy])
            candidates[step, 0] = own
            own_correction = begin_move(sums, copy, own, 0.0)
            for option in range(n_options):
                community = candidates[step, option]
                gain = own_correction * (community == own) - penalty(sums, community, 0.0)
                for edge in range(indptr[copy], indptr[copy + 1]):
                    neighbour = indices[edge]
                    counts = labels[neighbour] == community and not _is_coupled(chain, step, neighbour)
                    gain += weights[edge] * counts
                if step == 0:
                    path_gains[step, option] = gain
                    current_path_gain += gain * (option == 0)
                    continue
                current_path_gain += (gain + coupling * (candidates[step - 1, 0] == own)) * (option == 0)
                path_gains[step, option] = -np.inf
                for previous in range(n_options):
                    same_community = candidates[step - 1, previous] == community
                    path_gain = path_gains[step - 1, previous] + gain + coupling * same_community
                    if path_gain > path_gains[step, option]:
                        path_gains[step, option] = path_gain
                        predecessors[step, option] = previous

        last_step = len(chain) - 1
        best = 0
        for option in range(n_options):
            if path_gains[last_step, option] > path_gains[last_step, best]:
                best = option

        # The backward pass follows the best path, and moves the copies.
        if path_gains[last_step, best] > current_path_gain + _PATH_TOLERANCE * (abs(current_path_gain) + coupling):
            n_changed += 1
            for step in range(last_step, -1, -1):
                source = candidates[step, 0]
                target = candidates[step, best]
                if target != source:
                    apply_move(sums, np.int64(chain[step]), source, target, 0.0, 0.0)
                    labels[chain[step]] = target
                best = predecessors[step, best]
    return n_changed


@inlined
def _is_coupled(chain: np.ndarray, step: int, neighbour: Int) -> bool:
    """Return whether `neighbour` is the copy just before or just after `chain[step]`."""
    is_previous = step > 0 and chain[step - 1] == neighbour
    return bool(is_previous or (step + 1 < len(chain) and chain[step + 1] == neighbour))


@inlined
def _list_candidates(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    chain: np.ndarray,
    labels: np.ndarray,
    weight_to: np.ndarray,
    candidates: np.ndarray,
) -> int:
    """Write the communities to which the chain has the most weight to `candidates`, from column 1 on.

    Returns the number of columns in use, including column 0.
    """
    for copy in chain:
        for edge in range(indptr[copy], indptr[copy + 1]):
            weight_to[labels[indices[edge]]] += weights[edge]

    n_options = 1
    while n_options <= MAX_CANDIDATES:
        heaviest = 0
        heaviest_weight = 0.0
        for copy in chain:
            for edge in range(indptr[copy], indptr[copy + 1]):
                community = labels[indices[edge]]
                if weight_to[community] > heaviest_weight:
                    heaviest = community
                    heaviest_weight = weight_to[community]
        if heaviest_weight == 0:
            break
        weight_to[heaviest] = 0
        for step in range(len(chain)):
            candidates[step, n_options] = heaviest
        n_options += 1

    for copy in chain:
        for edge in range(indptr[copy], indptr[copy + 1]):
            weight_to[labels[indices[edge]]] = 0
    return n_options
