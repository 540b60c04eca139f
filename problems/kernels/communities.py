"""Sums over communities that any score needs, and contraction."""

import math

import numpy as np

from .jit import in_place, kernel
from .moves import gather
from .prefetch import look_ahead


@in_place
def inner_weight(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, labels: np.ndarray, first: int, last: int
) -> float:
    """The weight of the edges inside communities, where each end among these nodes counts half."""
    total = 0.0
    for v in range(first, last):
        label, row = labels[v], 0.0
        for e in range(indptr[v], indptr[v + 1]):
            row += weights[e] * (labels[indices[e]] == label)
        total += row
    return total / 2


def inner_weights(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, labels: np.ndarray, count: int
) -> np.ndarray:
    """The same for each community."""
    inner = np.zeros(count)
    _add_inner(indptr, indices, weights, labels, inner)
    return inner


@in_place
def _add_inner(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, labels: np.ndarray, inner: np.ndarray
) -> None:
    for v in range(len(labels)):
        label, row = labels[v], 0.0
        for e in range(indptr[v], indptr[v + 1]):
            row += weights[e] * (labels[indices[e]] == label)
        inner[label] += row / 2


def community_masses(mass: np.ndarray, labels: np.ndarray, count: int) -> np.ndarray:
    totals = np.zeros((count, mass.shape[1]))
    add_masses(mass, labels, totals)
    return totals


@in_place
def add_masses(mass: np.ndarray, labels: np.ndarray, totals: np.ndarray) -> None:
    for v in range(len(labels)):
        for t in range(mass.shape[1]):
            totals[np.uint32(labels[v]), t] += mass[v, t]


@kernel
def shared_weight(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, starts: np.ndarray, groups: np.ndarray
) -> float:
    """The inner weight of a cover: an edge counts 1 / (O_u·O_v) in each community that holds both ends."""
    total = 0.0
    for v in range(len(starts) - 1):
        for e in range(indptr[v], indptr[v + 1]):
            u = indices[e]
            i, j, shared = starts[v], starts[u], 0
            while i < starts[v + 1] and j < starts[u + 1]:
                mine, theirs = groups[i], groups[j]
                shared += mine == theirs
                i += mine <= theirs
                j += theirs <= mine
            total += weights[e] * shared / ((starts[v + 1] - starts[v]) * (starts[u + 1] - starts[u]))
    return total / 2


@in_place
def contract_rows(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    blocks: np.ndarray,
    starts: np.ndarray,
    members: np.ndarray,
    link: np.ndarray,
    new_indptr: np.ndarray,
    new_indices: np.ndarray,
    new_weights: np.ndarray,
    inside: np.ndarray,
    first: int,
) -> None:
    """Write the rows of the contracted graph from block `first` on, and twice the weight inside each block."""
    filled = np.uint64(0)  # Unsigned, as numba tests every other index for a negative value.
    for row in range(len(new_indptr) - 1):
        block, end = first + row, filled
        for at in range(starts[block], starts[block + 1]):
            look_ahead(indptr, indices, weights, members, np.int64(at), len(members))
            v = np.int64(members[at])
            end += np.uint64(gather(indptr, indices, weights, blocks, v, link, new_indices[end:]))
        inside[block] = link[block]
        link[block] = 0
        for at in range(filled, end):  # The first entry for a block takes its whole weight, and repeats drop out.
            other = new_indices[at]
            linked, link[other] = link[other], 0
            new_indices[filled], new_weights[filled] = other, linked
            filled += np.uint64(linked != 0)
        new_indptr[row + 1] = filled


@in_place
def log_gammas(values: np.ndarray) -> None:
    for i in range(len(values)):
        values[i] = math.lgamma(values[i])
