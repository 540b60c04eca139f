"""Iterated local search: shake a few communities, repair by local moves, and keep the change if it gains."""

import numpy as np

from .draws import below, shuffle, uniform
from .jit import Int, kernel
from .moves import TOLERANCE, links_for, move_queued, relocate, vacant
from .sums import Sums, cost, take_up


@kernel
def _grow(
    indptr: np.ndarray,
    indices: np.ndarray,
    labels: np.ndarray,
    seed: int,
    limit: Int,
    queue: np.ndarray,
    queued: np.ndarray,
) -> int:
    """Queue the seed and, breadth first, up to `limit` nodes of its community."""
    queue[0], queued[seed] = seed, True
    head, count = 0, 1
    while head < count < limit:
        v = queue[head]
        head += 1
        for e in range(indptr[v], indptr[v + 1]):
            u = indices[e]
            if count < limit and labels[u] == labels[seed] and not queued[u]:
                queue[count], queued[u] = u, True
                count += 1
    return count


@kernel
def regroup(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    far: np.ndarray,
    labels: np.ndarray,
    sizes: np.ndarray,
    queue: np.ndarray,
    queued: np.ndarray,
    link: np.ndarray,
    touched: np.ndarray,
    journal: np.ndarray,
    budget: Int,
    state: np.ndarray,
) -> float:
    """Try shakes until about `budget` edges have been read, and return the gain.

    A shake takes a community, or a connected part of it, and dissolves it, sets it apart, or merges it
    into the community of some neighbour.
    """
    n = len(labels)
    gained = 0.0
    spare: Int = np.int64(0)
    while budget > 0:
        seed = below(state, n)
        own, degree = labels[seed], np.int64(indptr[seed + 1]) - np.int64(indptr[seed])
        target: Int = np.int64(labels[indices[indptr[seed] + below(state, degree)]] if degree else own)
        if len(far) and uniform(state) < 0.2:
            target = np.int64(far[below(state, len(far))])
        dissolve = target == own and uniform(state) < 0.5
        limit = np.int64(sizes[own]) if uniform(state) < 0.3 else int(sizes[own] ** uniform(state)) + 1
        count = _grow(indptr, indices, labels, seed, limit, queue, queued)
        shuffle(state, queue[:count])
        change = 0.0
        logged: Int = np.int64(0)
        for at in range(count):
            v = np.int64(queue[at])
            if dissolve or target == own:
                if sizes[own] == 1:
                    continue
                target = spare = vacant(sizes, spare)
            for e in range(indptr[v], indptr[v + 1]):
                u = indices[e]
                change += weights[e] * (np.int64(labels[u] == target) - np.int64(labels[u] == own))
            old, new = links_for(indptr, indices, weights, sums, labels, v, target)
            change -= take_up(sums, v, np.int64(own), old)
            change += cost(sums, np.int64(own), old) - cost(sums, target, new)
            journal[logged, 0], journal[logged, 1] = v, own
            logged += 1
            relocate(sums, labels, sizes, v, target, old, new)
        repair, logged, visits = move_queued(
            indptr, indices, weights, sums, far, labels, sizes, queue, queued, count, link, touched, journal, logged
        )
        budget -= 8 + visits
        if change + repair > TOLERANCE * (abs(change) + repair) or logged > len(journal):
            gained += change + repair
        else:
            for at in range(logged - 1, -1, -1):
                v, back = np.int64(journal[at, 0]), np.int64(journal[at, 1])
                old, new = links_for(indptr, indices, weights, sums, labels, v, back)
                relocate(sums, labels, sizes, v, back, old, new)
    return gained
