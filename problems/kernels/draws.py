"""Random numbers inside kernels: SplitMix64, on a state that the caller passes in."""

import numpy as np

from .jit import kernel

_WINDOW = 1024
_CACHED_NODES = 1 << 16  # Up to here a graph fits the processor's cache, and any order is as fast.


def dice(rng: np.random.Generator) -> np.ndarray:
    """A kernel's random state, drawn from a stream."""
    return rng.bit_generator.random_raw(1)


@kernel
def uniform(state: np.ndarray) -> float:
    """A number in [0, 1)."""
    z = state[0] + np.uint64(0x9E3779B97F4A7C15)
    state[0] = z
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((z ^ (z >> np.uint64(31))) >> np.uint64(11)) * 2.0**-53  # type: ignore[return-value]


@kernel
def below(state: np.ndarray, bound: int) -> int:
    """A whole number in [0, bound)."""
    return int(uniform(state) * bound)


@kernel
def shuffle(state: np.ndarray, values: np.ndarray) -> None:
    for i in range(len(values) - 1, 0, -1):
        j = below(state, i + 1)
        values[i], values[j] = values[j], values[i]


@kernel
def _shuffle_windows(state: np.ndarray, windows: np.ndarray, order: np.ndarray) -> None:
    filled = 0
    for window in windows:
        first = filled
        for node in range(window * _WINDOW, min((window + 1) * _WINDOW, len(order))):
            order[filled] = node
            filled += 1
        shuffle(state, order[first:filled])


def visiting_order(nodes: int, rng: np.random.Generator) -> np.ndarray:
    """The nodes in random order; on a large graph window by window, so that their edges are read in runs."""
    order = np.arange(nodes, dtype=np.uint32)
    if nodes <= _CACHED_NODES:
        shuffle(dice(rng), order)
    else:
        _shuffle_windows(dice(rng), rng.permutation(-(-nodes // _WINDOW)), order)
    return order
