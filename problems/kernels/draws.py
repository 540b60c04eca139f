"""Random numbers inside kernels: SplitMix64, on a state that the caller passes in."""

import numpy as np

from .jit import Int, in_place, inlined

_RUN = 24
_CACHED_ENTRIES = 400_000  # Up to here a graph fits the processor's cache, and any order is as fast.


def random_state(rng: np.random.Generator) -> np.ndarray:
    """A kernel's random state, drawn from a stream."""
    return rng.bit_generator.random_raw(1)


@inlined
def uniform(state: np.ndarray) -> float:
    """A number in [0, 1)."""
    z = state[0] + np.uint64(0x9E3779B97F4A7C15)
    state[0] = z
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((z ^ (z >> np.uint64(31))) >> np.uint64(11)) * 2.0**-53


@inlined
def below(state: np.ndarray, bound: Int) -> Int:
    """A whole number in [0, bound)."""
    return np.int64(uniform(state) * bound)


@in_place
def shuffle(state: np.ndarray, values: np.ndarray) -> None:
    for i in range(len(values) - 1, 0, -1):
        j = below(state, i + 1)
        values[i], values[j] = values[j], values[i]


def visiting_order(nodes: int, entries: int, rng: np.random.Generator) -> np.ndarray:
    """The nodes in random order; on a graph of many entries in short runs, whose edges lie side by side."""
    if entries < _CACHED_ENTRIES or nodes < _RUN**3:
        order = np.arange(nodes, dtype=np.uint32)
        shuffle(random_state(rng), order)
        return order
    starts = rng.permutation(-(-nodes // _RUN)).astype(np.uint32) * _RUN
    runs, past = np.add.outer(starts, np.arange(_RUN, dtype=np.uint32)).ravel(), (starts.argmax() + 1) * _RUN
    return np.concatenate([runs[: past - (len(runs) - nodes)], runs[past:]])
