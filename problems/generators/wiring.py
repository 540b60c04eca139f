"""Random simple graphs with given degrees."""

from collections.abc import Callable

import numpy as np

from ..network import pair_keys

_EFFORT = 3_000_000  # Edges looked at, over all rounds; a large graph gets six rounds.
_PATIENCE = 150  # Rounds that mend nothing, after which the rest is given up.


def wire(
    stubs: np.ndarray,
    pools: np.ndarray,
    nodes: int,
    rng: np.random.Generator,
    barred: Callable[[np.ndarray, np.ndarray], np.ndarray] | None = None,
    rounds: int = 1000,
) -> tuple[np.ndarray, np.ndarray]:
    """Pair up the stubs of each pool at random, with no loops, repeats or barred pairs.

    A faulty edge swaps ends with a random other edge of its pool, which keeps all degrees. An odd stub, and
    the few edges that so many `rounds` do not mend, are left out.
    """
    order = rng.permutation(len(stubs))
    order = order[np.argsort(pools[order], kind="stable")]
    counts = np.bincount(pools)
    order = np.delete(order, np.cumsum(counts)[counts % 2 == 1] - 1)
    tails, heads, pool = stubs[order[::2]], stubs[order[1::2]], pools[order[::2]]
    sizes = counts // 2
    firsts = np.cumsum(sizes) - sizes

    def unfit(u: np.ndarray, v: np.ndarray) -> np.ndarray:
        return (u == v) | barred(u, v) if barred else u == v

    fewest, idle, last = len(tails) + 1, 0, min(rounds, max(_EFFORT // (len(tails) + 1), 6))
    for turn in range(last + 1):
        keys = pair_keys(tails, heads, nodes)
        order = np.argsort(keys, kind="stable")
        ranked, faulty = keys[order], unfit(tails, heads)
        faulty[order[1:][ranked[1:] == ranked[:-1]]] = True
        bad = np.flatnonzero(faulty)
        fewest, idle = (len(bad), 0) if len(bad) < fewest else (fewest, idle + 1)
        if not len(bad) or idle > _PATIENCE or turn == last:
            break
        bad = rng.permutation(np.tile(bad, int(np.clip(len(tails) // (4 * len(bad)), 1, 30))))
        other = firsts[pool[bad]] + rng.integers(sizes[pool[bad]])
        flip = rng.random(len(bad)) < 0.5
        x, y = np.where(flip, tails[other], heads[other]), np.where(flip, heads[other], tails[other])
        fits = [~unfit(u, v) & ~among(pair_keys(u, v, nodes), ranked) for u, v in ((tails[bad], x), (heads[bad], y))]
        # Once it is stuck, a swap may also just move the fault, to where another can mend it.
        tried = np.flatnonzero((fits[0] | fits[1] if idle > 2 else fits[0] & fits[1]) & (bad != other))
        touched = np.column_stack([bad[tried], other[tried]]).ravel()
        first_use = np.zeros(len(touched), bool)
        first_use[np.unique(touched, return_index=True)[1]] = True
        go = tried[first_use[::2] & first_use[1::2]]
        heads[bad[go]], tails[other[go]], heads[other[go]] = x[go], heads[bad[go]], y[go]
    return tails[~faulty], heads[~faulty]


def among(keys: np.ndarray, ranked: np.ndarray) -> np.ndarray:
    if not len(ranked):
        return np.zeros(len(keys), bool)
    order, found = np.argsort(keys), np.empty(len(keys), bool)  # Searching in order keeps to the cache.
    found[order] = ranked[np.searchsorted(ranked, keys[order]).clip(max=len(ranked) - 1)] == keys[order]
    return found
