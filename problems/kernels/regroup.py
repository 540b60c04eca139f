"""Iterated local search: shake a few communities, repair by local moves, and keep the change if it gains."""

import numpy as np

from .draws import below, shuffle, uniform
from .jit import Int, in_place, inlined
from .moves import TOLERANCE, links_for, move_queued, relocate, vacant
from .sums import Sums, cost, take_up


@inlined
def _grow(
    indptr: np.ndarray,
    indices: np.ndarray,
    labels: np.ndarray,
    seed: Int,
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


@in_place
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
    rallying: bool,
    state: np.ndarray,
) -> float:
    """Try shakes until about `budget` edges have been read, and return the gain.

    A shake takes a community, or a connected part of it, and dissolves it, sets it apart, or merges it
    into the community of some neighbour.

    A rally founds a community: a node, and each of its friends from elsewhere who would rather be there than alone,
    whatever they leave behind. That frees nodes which are each held by a strong tie, and are worth more together.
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
        limit = np.int64(sizes[own]) if uniform(state) < 0.3 else np.int64(sizes[own] ** uniform(state)) + 1
        count = _grow(indptr, indices, labels, seed, np.int64(1) if rallying else limit, queue, queued)
        if rallying:
            dissolve, target = False, np.int64(own)
            for e in range(indptr[seed], indptr[seed + 1]):
                if weights[e] > 0 and labels[indices[e]] != own:
                    queue[count], queued[indices[e]] = indices[e], True
                    count += 1
        shuffle(state, queue[np.int64(rallying) : count])
        change = 0.0
        logged: Int = np.int64(0)
        for at in range(count):
            v = np.int64(queue[at])
            source = np.int64(labels[v])
            if dissolve or target == source:
                if sizes[source] == 1:
                    continue
                target = spare = vacant(sizes, spare)
            old = new = 0.0
            for e in range(indptr[v], indptr[v + 1]):
                old += weights[e] * (labels[indices[e]] == source)
                new += weights[e] * (labels[indices[e]] == target)
            stay = old + take_up(sums, v, source, old) - cost(sums, source, old)
            gain = new - cost(sums, target, new)
            if rallying and at and gain <= 0:
                continue
            change += gain - stay
            journal[logged, 0], journal[logged, 1] = v, source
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
