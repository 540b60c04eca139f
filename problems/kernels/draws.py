"""Random numbers inside kernels. The generator is SplitMix64, on a state that the caller passes in."""

import numpy as np

from .jit import Int, allocation_free, inlined

# A graph with fewer CSR entries than this fits in the processor's cache, so any order of the nodes is equally fast.
_MAX_CACHED_ENTRIES = 400_000

# A larger graph is visited in runs of this many consecutive nodes, whose edges lie side by side in memory.
_RUN_LENGTH = 24

# With fewer nodes than this there would be too few runs to make a random order.
_MIN_NODES_FOR_RUNS = _RUN_LENGTH**3


def random_state(rng: np.random.Generator) -> np.ndarray:
    """Draw the `state` argument of a kernel from a NumPy generator."""
    return rng.bit_generator.random_raw(1)


@inlined
def uniform(state: np.ndarray) -> float:
    """Draw a float in [0, 1)."""
    bits = state[0] + np.uint64(0x9E3779B97F4A7C15)
    state[0] = bits
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    bits = bits ^ (bits >> np.uint64(31))
    return np.int64(bits >> np.uint64(11)) * 2.0**-53  # A float holds the top 53 bits exactly.


@inlined
def integer_below(state: np.ndarray, bound: Int) -> Int:
    """Draw an integer in [0, bound)."""
    return np.int64(uniform(state) * bound)


@allocation_free
def shuffle(state: np.ndarray, values: np.ndarray) -> None:
    """Shuffle `values` in place, by the Fisher-Yates method."""
    for last in range(len(values) - 1, 0, -1):
        chosen = integer_below(state, last + 1)
        values[last], values[chosen] = values[chosen], values[last]


def visiting_order(n_nodes: int, n_entries: int, rng: np.random.Generator) -> np.ndarray:
    """Return the nodes in a random order, for a graph with `n_entries` CSR entries.

    On a large graph, short runs of consecutive nodes are shuffled instead of single nodes. That saves cache misses.
    """
    if n_entries < _MAX_CACHED_ENTRIES or n_nodes < _MIN_NODES_FOR_RUNS:
        order = np.arange(n_nodes, dtype=np.uint32)
        shuffle(random_state(rng), order)
        return order

    n_runs = (n_nodes + _RUN_LENGTH - 1) // _RUN_LENGTH
    run_starts = rng.permutation(n_runs).astype(np.uint32) * _RUN_LENGTH
    order = np.add.outer(run_starts, np.arange(_RUN_LENGTH, dtype=np.uint32)).ravel()

    # The run with the highest start may reach past the last node. Cut those items out.
    n_excess = len(order) - n_nodes
    excess_end = (run_starts.argmax() + 1) * _RUN_LENGTH
    return np.concatenate([order[: excess_end - n_excess], order[excess_end:]])
