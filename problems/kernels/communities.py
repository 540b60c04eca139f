"""Sums over communities that all scores need: the weight inside them, their masses, and the contracted graph."""

import numpy as np

from .jit import allocation_free
from .move_steps import gather_weights
from .prefetch import prefetch_edges


@allocation_free
def total_inner_weight(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, labels: np.ndarray, first_node: int, end_node: int
) -> float:
    """Return the weight of the edges inside communities. An edge counts half for each end in [first_node, end_node)."""
    total = 0.0
    for node in range(first_node, end_node):
        label = labels[node]
        own_weight = 0.0
        for edge in range(indptr[node], indptr[node + 1]):
            own_weight += weights[edge] * (labels[indices[edge]] == label)
        total += own_weight
    return total / 2


def inner_weights(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, labels: np.ndarray, n_communities: int
) -> np.ndarray:
    """Return the weight of the edges inside each community."""
    inner = np.zeros(n_communities)
    _add_inner_weights(indptr, indices, weights, labels, inner)
    return inner


@allocation_free
def _add_inner_weights(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, labels: np.ndarray, inner: np.ndarray
) -> None:
    for node in range(len(labels)):
        label = labels[node]
        own_weight = 0.0
        for edge in range(indptr[node], indptr[node + 1]):
            own_weight += weights[edge] * (labels[indices[edge]] == label)
        inner[label] += own_weight / 2


def row_sums(indptr: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Return the sum of each row's weights, in 64 bits whatever their own type."""
    sums = np.zeros(len(indptr) - 1)
    _add_rows(indptr, weights, sums)
    return sums


@allocation_free
def _add_rows(indptr: np.ndarray, weights: np.ndarray, sums: np.ndarray) -> None:
    for node in range(len(sums)):
        total = 0.0
        for edge in range(indptr[node], indptr[node + 1]):
            total += weights[edge]
        sums[node] = total


def community_masses(mass: np.ndarray, labels: np.ndarray, n_communities: int) -> np.ndarray:
    """Sum the rows of `mass`, of shape (n, k), by community. The result has the shape (n_communities, k)."""
    totals = np.zeros((n_communities, mass.shape[1]))
    _add_masses(mass, labels, totals)
    return totals


@allocation_free
def _add_masses(mass: np.ndarray, labels: np.ndarray, totals: np.ndarray) -> None:
    for node in range(len(labels)):
        for column in range(mass.shape[1]):
            totals[np.uint32(labels[node]), column] += mass[node, column]


@allocation_free
def cover_inner_weight(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, starts: np.ndarray, memberships: np.ndarray
) -> float:
    """Return the weight inside the communities of a cover.

    An edge (u, v) counts 1 / (O_u·O_v) in each community that holds both ends, where O_u is the number of communities
    of u. The communities of a node are `memberships[starts[node]:starts[node + 1]]`, in ascending order.
    """
    total = 0.0
    for node in range(len(starts) - 1):
        for edge in range(indptr[node], indptr[node + 1]):
            neighbour = indices[edge]

            # Count the common communities by merging the two sorted lists.
            node_position = starts[node]
            neighbour_position = starts[neighbour]
            n_common = 0
            while node_position < starts[node + 1] and neighbour_position < starts[neighbour + 1]:
                node_community = memberships[node_position]
                neighbour_community = memberships[neighbour_position]
                n_common += node_community == neighbour_community
                node_position += node_community <= neighbour_community
                neighbour_position += neighbour_community <= node_community

            n_combinations = (starts[node + 1] - starts[node]) * (starts[neighbour + 1] - starts[neighbour])
            total += weights[edge] * n_common / n_combinations
    return total / 2


@allocation_free
def contract_rows(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    blocks: np.ndarray,
    starts: np.ndarray,
    members: np.ndarray,
    weight_to: np.ndarray,
    new_indptr: np.ndarray,
    new_indices: np.ndarray,
    new_weights: np.ndarray,
    twice_inner: np.ndarray,
    first_block: int,
) -> None:
    """Write consecutive rows of the contracted graph, whose nodes are the blocks. The rows are not sorted.

    Args:
        blocks: Shape (n,). The block of each node.
        starts, members: The members of each block, as `graph.grouped` returns them.
        new_indptr, new_indices, new_weights: Receive the rows in CSR form. `new_indptr` starts with 0, and its length
            decides the number of rows. The other two need room for all the edges of these blocks' members, plus one.
        twice_inner: Shape (number of blocks,). Receives twice the weight inside each of these blocks.
        first_block: The block of the first row.
    """
    n_entries = np.uint64(0)
    for row in range(len(new_indptr) - 1):
        block = first_block + row

        # Sum the members' edges by block. The free end of `new_indices` receives the list of the neighbours' blocks.
        list_end = n_entries
        for position in range(starts[block], starts[block + 1]):
            prefetch_edges(indptr, indices, weights, members, np.int64(position), len(members))
            node = np.int64(members[position])
            degree = gather_weights(indptr, indices, weights, blocks, node, weight_to, new_indices[list_end:])
            list_end += np.uint64(degree)
        twice_inner[block] = weight_to[block]
        weight_to[block] = 0

        # Compact the list in place. A block's first entry takes its whole weight, so its repeats have 0 and drop out.
        for position in range(n_entries, list_end):
            other_block = new_indices[position]
            weight = weight_to[other_block]
            weight_to[other_block] = 0
            new_indices[n_entries] = other_block
            new_weights[n_entries] = weight
            n_entries += np.uint64(weight != 0)
        new_indptr[row + 1] = n_entries
