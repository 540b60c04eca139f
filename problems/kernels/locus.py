"""Kernels for the locus-based adjacency representation.

`genes` has the shape (n,), and each node points at the node `genes[node]`. The communities are the connected
components of these pointers.
"""

import numpy as np

from .draws import integer_below, uniform
from .jit import allocation_free, kernel

# The temporary labels in `components`.
_UNVISITED = -1
_ON_CURRENT_PATH = -2


@kernel
def components(genes: np.ndarray) -> np.ndarray:
    """Decode a genome in linear time. The communities are numbered in the order of their first nodes."""
    labels = np.zeros(len(genes), np.int32)
    for node in range(len(genes)):  # This loop compiles faster than `np.full`.
        labels[node] = _UNVISITED
    n_components = 0
    for start in range(len(genes)):
        # Follow the pointers until they reach a node that has been visited.
        node = start
        while labels[node] == _UNVISITED:
            labels[node] = _ON_CURRENT_PATH
            node = genes[node]
        label = labels[node]
        if label == _ON_CURRENT_PATH:  # The path ends in a cycle of its own, so its component is new.
            label = n_components
            n_components += 1

        # Follow them again to label the path.
        node = start
        while labels[node] == _ON_CURRENT_PATH:
            labels[node] = label
            node = genes[node]
    return labels


@kernel
def encode_spanning_trees(
    indptr: np.ndarray, indices: np.ndarray, labels: np.ndarray, selected: np.ndarray, genes: np.ndarray
) -> None:
    """Encode communities in `genes`, as a breadth-first spanning tree of each of their connected components.

    `selected` is a boolean array of shape (n,). Only those nodes are visited, and only their genes change.
    """
    queue = np.zeros(len(labels), np.int32)
    unvisited = selected.copy()
    for root in range(len(labels)):
        if not unvisited[root]:
            continue
        queue[0] = root
        unvisited[root] = False
        head = 0
        tail = 1
        while head < tail:
            node = queue[head]
            head += 1
            for edge in range(indptr[node], indptr[node + 1]):
                neighbour = indices[edge]
                if unvisited[neighbour] and labels[neighbour] == labels[node]:
                    queue[tail] = neighbour
                    unvisited[neighbour] = False
                    genes[neighbour] = node
                    tail += 1
        genes[root] = queue[1] if tail > 1 else root  # The root points at its first child, if it has one.


@allocation_free
def point_at_random_neighbours(
    indptr: np.ndarray, indices: np.ndarray, genes: np.ndarray, rate: float, state: np.ndarray
) -> None:
    """With probability `rate`, point each node at a random neighbour, or at itself if it has none."""
    for node in range(len(genes)):
        if uniform(state) < rate:
            degree = np.int64(indptr[node + 1]) - np.int64(indptr[node])
            genes[node] = indices[indptr[node] + integer_below(state, degree)] if degree else node


@kernel
def lowest_neighbours_in_community(indptr: np.ndarray, indices: np.ndarray, genes: np.ndarray) -> np.ndarray:
    """MAGA's reassignment: return genes in which each node points at its lowest neighbour in the same community.

    A node without such a neighbour keeps its gene. The rows of the graph must be sorted.
    """
    labels = components(genes)
    new_genes = genes.copy()
    for node in range(len(genes)):
        for edge in range(indptr[node], indptr[node + 1]):
            if labels[indices[edge]] == labels[node]:
                new_genes[node] = indices[edge]
                break
    return new_genes
