"""Kernels for signed similarity and its sums over communities."""

import numpy as np

from .jit import Int, kernel


@kernel
def similarities(indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, own: float, hybrid: bool) -> np.ndarray:
    """The similarity of each entry. A pair is worked out from the shorter row, so hubs stay cheap."""
    n = len(indptr) - 1
    norms, row, values = np.zeros(n), np.zeros(n), np.zeros(len(indices))
    for v in range(n):
        squares = own * own
        for e in range(indptr[v], indptr[v + 1]):
            squares += weights[e] ** 2
        norms[v] = np.sqrt(squares)
    for v in range(n):
        degree = indptr[v + 1] - indptr[v]
        for e in range(indptr[v], indptr[v + 1]):
            row[indices[e]] = weights[e]
        for e in range(indptr[v], indptr[v + 1]):
            u, direct = indices[e], weights[e]
            other = indptr[u + 1] - indptr[u]
            if other > degree or (other == degree and u > v) or norms[u] * norms[v] == 0:
                continue
            total, back = 2 * own * direct, e
            for f in range(indptr[u], indptr[u + 1]):
                mine = row[indices[f]]
                if indices[f] == v:
                    back = f
                elif mine >= 0 or weights[f] >= 0:
                    total += mine * weights[f]
                elif hybrid:
                    total += abs(direct) * direct
            values[e] = values[back] = total / (norms[u] * norms[v])
        for e in range(indptr[v], indptr[v + 1]):
            row[indices[e]] = 0
    return values


@kernel
def _enter(sums: np.ndarray, c: Int, totals: np.ndarray, v: Int, positive: float, negative: float) -> None:
    sums[c, 0] += positive
    sums[c, 1] += totals[v, 0] - positive
    sums[c, 2] += negative
    sums[c, 3] += totals[v, 1] - negative
    sums[c, 4] += 1


@kernel
def partition_sums(
    indptr: np.ndarray, indices: np.ndarray, values: np.ndarray, totals: np.ndarray, labels: np.ndarray
) -> np.ndarray:
    top = 0
    for v in range(len(labels)):
        top = max(top, labels[v])
    sums = np.zeros((top + 1, 5))
    for v in range(len(labels)):
        label, positive, negative = labels[v], 0.0, 0.0
        for e in range(indptr[v], indptr[v + 1]):
            value = values[e] * (labels[indices[e]] == label)
            positive += max(value, 0.0)
            negative += min(value, 0.0)
        _enter(sums, np.int64(label), totals, v, positive, negative)
    return sums


@kernel
def cover_sums(
    indptr: np.ndarray,
    indices: np.ndarray,
    values: np.ndarray,
    totals: np.ndarray,
    starts: np.ndarray,
    groups: np.ndarray,
    count: int,
) -> np.ndarray:
    sums, inside = np.zeros((count, 5)), np.zeros((count, 2))
    for v in range(len(starts) - 1):
        for at in range(starts[v], starts[v + 1]):
            inside[groups[at], 0] = inside[groups[at], 1] = 0
        for e in range(indptr[v], indptr[v + 1]):
            for at in range(starts[indices[e]], starts[indices[e] + 1]):
                inside[groups[at], int(values[e] < 0)] += values[e]
        for at in range(starts[v], starts[v + 1]):
            c = np.int64(groups[at])
            _enter(sums, c, totals, v, inside[c, 0], inside[c, 1])
    return sums


@kernel
def mean_shares(sums: np.ndarray) -> tuple[float, float, float, float]:
    shares, count = np.zeros(4), 0
    for c in range(len(sums)):
        count += sums[c, 4] > 0
        for column in range(4):
            whole = sums[c, column] + sums[c, column ^ 1]
            if whole != 0:
                shares[column] += sums[c, column] / whole
    return shares[0] / count, shares[1] / count, shares[2] / count, shares[3] / count


@kernel
def inner_strengths(indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Each node's weight to its own community."""
    inner = np.zeros(len(labels))
    for v in range(len(labels)):
        strength = 0.0
        for e in range(indptr[v], indptr[v + 1]):
            strength += weights[e] * (labels[indices[e]] == labels[v])
        inner[v] = strength
    return inner
