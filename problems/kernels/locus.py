"""Kernels for the locus adjacency genome, in which each node points at one other."""

import numpy as np

from .draws import below, uniform
from .jit import kernel


@kernel
def components(genes: np.ndarray) -> np.ndarray:
    """The connected components of the pointers, in linear time, numbered by their first node."""
    labels = np.zeros(len(genes), np.int32)
    for v in range(len(genes)):
        labels[v] = -1
    count = 0
    for start in range(len(genes)):
        v = start
        while labels[v] == -1:
            labels[v] = -2
            v = genes[v]
        label = labels[v]
        if label == -2:  # The walk met itself, so its component is new.
            label = count
            count += 1
        v = start
        while labels[v] == -2:
            labels[v] = label
            v = genes[v]
    return labels


@kernel
def span(indptr: np.ndarray, indices: np.ndarray, labels: np.ndarray, wanted: np.ndarray, genes: np.ndarray) -> None:
    """Point the wanted nodes along a breadth-first tree of each connected piece of their communities."""
    queue, left = np.zeros(len(labels), np.int32), wanted.copy()
    for root in range(len(labels)):
        if not left[root]:
            continue
        queue[0], left[root], head, tail = root, False, 0, 1
        while head < tail:
            v = queue[head]
            head += 1
            for e in range(indptr[v], indptr[v + 1]):
                u = indices[e]
                if left[u] and labels[u] == labels[v]:
                    queue[tail], left[u], genes[u] = u, False, v
                    tail += 1
        genes[root] = queue[1] if tail > 1 else root


@kernel
def repoint(indptr: np.ndarray, indices: np.ndarray, genes: np.ndarray, rate: float, state: np.ndarray) -> None:
    """Point each node, with probability `rate`, at a random neighbour, or at itself if it has none."""
    for v in range(len(genes)):
        if uniform(state) < rate:
            degree = np.int64(indptr[v + 1]) - np.int64(indptr[v])
            genes[v] = indices[indptr[v] + below(state, degree)] if degree else v


@kernel
def lowest_allies(indptr: np.ndarray, indices: np.ndarray, genes: np.ndarray) -> np.ndarray:
    """MAGA's reassignment: for each node, its lowest neighbour in the same component."""
    labels, allies = components(genes), genes.copy()
    for v in range(len(genes)):
        for e in range(indptr[v], indptr[v + 1]):
            if labels[indices[e]] == labels[v]:
                allies[v] = indices[e]
                break
    return allies
