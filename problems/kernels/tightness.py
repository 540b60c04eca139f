"""Kernels on tightness, T = (P_in − N_in) / (P_in − N_in + P_out)^α: the decoder and the mutation."""

import numpy as np

from .draws import uniform
from .jit import kernel


@kernel
def tightness(inner: float, outer: float, alpha: float) -> float:
    """`inner` is P_in − N_in, and `outer` is P_out."""
    if inner <= 0:
        return 0.0
    whole = inner + max(outer, 0.0)
    return inner / whole if alpha == 1 else float(inner / whole**alpha)


@kernel
def grow_communities(
    indptr: np.ndarray,
    indices: np.ndarray,
    values: np.ndarray,
    totals: np.ndarray,
    order: np.ndarray,
    alpha: float,
    overlap: bool,
    nodes: np.ndarray,
    groups: np.ndarray,
) -> int:
    """Each node in turn joins the first community whose tightness it raises, or all such, or starts its own.

    Writes the memberships to `nodes` and `groups`, and returns their number, or -1 if there is no room.
    """
    n = len(order)
    first, last = np.zeros(n, np.int64), np.zeros(n, np.int64)
    inner, outer = np.zeros(n), np.zeros(n)
    positive, absolute, touched = np.zeros(n), np.zeros(n), np.zeros(n + 1, np.int64)
    filled = communities = 0
    for v in order:
        count = 0
        for e in range(indptr[v], indptr[v + 1]):
            for at in range(first[indices[e]], last[indices[e]]):
                c = groups[at]
                touched[count] = c
                count += absolute[c] == 0
                absolute[c] += abs(values[e])
                positive[c] += max(values[e], 0.0)
        if filled + (count if overlap else 0) + 1 > len(groups):
            return -1
        first[v] = filled
        for i in range(count):
            c = touched[i]
            joined = tightness(inner[c] + 2 * absolute[c], outer[c] + totals[v, 0] - 2 * positive[c], alpha)
            if joined > tightness(inner[c], outer[c], alpha) * (1 + 1e-12):
                if overlap or filled == first[v]:
                    groups[filled] = c
                    filled += 1
                else:
                    groups[filled - 1] = min(groups[filled - 1], c)
        if filled == first[v]:
            groups[filled] = communities
            filled += 1
            communities += 1
        last[v] = filled
        for at in range(first[v], filled):
            c = groups[at]
            nodes[at] = v
            inner[c] += 2 * absolute[c]
            outer[c] += totals[v, 0] - 2 * positive[c]
        for i in range(count):
            absolute[touched[i]] = positive[touched[i]] = 0
    return filled


@kernel
def merge_overlaps(
    node_starts: np.ndarray,
    groups: np.ndarray,
    starts: np.ndarray,
    members: np.ndarray,
    merged_into: np.ndarray,
) -> int:
    """Pair up communities that share more than half of the smaller one, each at most once. Counts the pairs."""
    count = len(starts) - 1
    shared, touched, taken = (
        np.zeros(count, np.int64),
        np.zeros(count + 1, np.int64),
        np.zeros(count, np.bool_),
    )
    pairs = 0
    for c in range(count):
        met = 0
        for i in range(starts[c], starts[c + 1]):
            for at in range(node_starts[members[i]], node_starts[members[i] + 1]):
                touched[met] = groups[at]
                met += shared[groups[at]] == 0
                shared[groups[at]] += 1
        for i in range(met):
            other = touched[i]
            smaller = min(starts[c + 1] - starts[c], starts[other + 1] - starts[other])
            if other != c and not taken[c] and not taken[other] and 2 * shared[other] > smaller:
                merged_into[other] = c
                taken[c] = taken[other] = True
                pairs += 1
            shared[other] = 0
    return pairs


@kernel
def follow_similar(
    indptr: np.ndarray,
    indices: np.ndarray,
    values: np.ndarray,
    totals: np.ndarray,
    sums: np.ndarray,
    before: np.ndarray,
    labels: np.ndarray,
    rate: float,
    alpha: float,
    sense: float,
    state: np.ndarray,
) -> None:
    """With probability rate × (1 − tightness of its community), a node takes a neighbour's label from `before`.

    The neighbour is drawn by positive similarity or, where there is none, is the most similar; with a `sense`
    of -1, the least.
    """
    loose = np.zeros(len(sums))
    for c in range(len(sums)):
        loose[c] = rate * (1 - tightness(sums[c, 0] - sums[c, 2], sums[c, 1], alpha))
    for v in range(len(labels)):
        if uniform(state) >= loose[before[v]] or indptr[v] == indptr[v + 1]:
            continue
        chosen, left = np.int64(indptr[v]), uniform(state) * totals[v, 0]
        for e in range(indptr[v], indptr[v + 1]):
            if values[e] > 0:
                chosen = np.int64(e)
                left -= values[e]
                if left <= 0:
                    break
            elif values[chosen] <= 0 and sense * values[e] > sense * values[chosen]:
                chosen = np.int64(e)
        labels[v] = before[indices[chosen]]


@kernel
def match_partially(order: np.ndarray, stretch: np.ndarray, start: int) -> None:
    """Swap nodes of the permutation until it holds the stretch from `start` on."""
    place = np.zeros(len(order), np.int64)
    for at in range(len(order)):
        place[order[at]] = at
    for i in range(len(stretch)):
        wanted, displaced = stretch[i], order[start + i]
        order[place[wanted]], order[start + i] = displaced, wanted
        place[displaced], place[wanted] = place[wanted], start + i
