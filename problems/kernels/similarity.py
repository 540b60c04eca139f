"""Kernels for the signed similarity of adjacent nodes, and for its sums over communities.

Beside the common arguments, the kernels here and in `tightness` take these:

    similarities : shape (len(indices),)
        The similarity of the two ends of each edge. It takes the place of `weights`.
    node_totals : shape (n, 2)
        For each node, the sum of its positive similarities and the sum of its negative ones.
    community_sums : shape (number of communities, 5)
        The sums of the similarities of each community's members. The columns are listed below.
"""

import numpy as np

from .jit import Int, inlined, kernel

# The columns of `node_totals`.
POSITIVE = 0
NEGATIVE = 1

# The columns of `community_sums`. An edge inside a community counts twice, and negative sums keep their sign.
POSITIVE_INSIDE = 0
POSITIVE_OUTSIDE = 1
NEGATIVE_INSIDE = 2
NEGATIVE_OUTSIDE = 3
SIZE = 4
_N_COLUMNS = 5


@inlined
def _fill_norms(indptr: np.ndarray, weights: np.ndarray, self_weight: float, norms: np.ndarray) -> None:
    """Write the Euclidean norm of each node's weights, including its weight to itself."""
    for node in range(len(norms)):
        squares = self_weight * self_weight
        for edge in range(indptr[node], indptr[node + 1]):
            squares += weights[edge] ** 2
        norms[node] = np.sqrt(squares)


@kernel
def edge_similarities(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, self_weight: float, hybrid: bool
) -> np.ndarray:
    """Return the similarity of the two ends of each edge. `scores.similarity.Similarity.of` gives the formula.

    Each pair is computed once, by a loop over the shorter of its two rows. That keeps hubs cheap.
    """
    n_nodes = len(indptr) - 1
    norms = np.zeros(n_nodes)
    dense_row = np.zeros(n_nodes)
    similarities = np.zeros(len(indices))
    _fill_norms(indptr, weights, self_weight, norms)
    for node in range(n_nodes):
        degree = indptr[node + 1] - indptr[node]
        for edge in range(indptr[node], indptr[node + 1]):
            dense_row[indices[edge]] = weights[edge]

        for edge in range(indptr[node], indptr[node + 1]):
            neighbour = indices[edge]
            neighbour_degree = indptr[neighbour + 1] - indptr[neighbour]
            left_to_neighbour = neighbour_degree > degree or (neighbour_degree == degree and neighbour > node)
            if left_to_neighbour or norms[neighbour] * norms[node] == 0:
                continue
            weight = weights[edge]
            dot_product = 2 * self_weight * weight
            reverse_edge = edge
            for second_edge in range(indptr[neighbour], indptr[neighbour + 1]):
                node_weight = dense_row[indices[second_edge]]
                if indices[second_edge] == node:
                    reverse_edge = second_edge
                elif node_weight >= 0 or weights[second_edge] >= 0:
                    dot_product += node_weight * weights[second_edge]
                elif hybrid:  # Both nodes have a negative edge to this third node.
                    dot_product += abs(weight) * weight
            similarities[edge] = similarities[reverse_edge] = dot_product / (norms[neighbour] * norms[node])

        for edge in range(indptr[node], indptr[node + 1]):
            dense_row[indices[edge]] = 0
    return similarities


@inlined
def _add_member(
    community_sums: np.ndarray, community: Int, node_totals: np.ndarray, node: Int, positive: float, negative: float
) -> None:
    """Add a node to a community's sums, given its positive and its negative similarity to the other members."""
    community_sums[community, POSITIVE_INSIDE] += positive
    community_sums[community, POSITIVE_OUTSIDE] += node_totals[node, POSITIVE] - positive
    community_sums[community, NEGATIVE_INSIDE] += negative
    community_sums[community, NEGATIVE_OUTSIDE] += node_totals[node, NEGATIVE] - negative
    community_sums[community, SIZE] += 1


@kernel
def partition_sums(
    indptr: np.ndarray, indices: np.ndarray, similarities: np.ndarray, node_totals: np.ndarray, labels: np.ndarray
) -> np.ndarray:
    """Return the `community_sums` of a partition, with a row for each label up to the highest."""
    highest_label = 0
    for node in range(len(labels)):
        highest_label = max(highest_label, labels[node])
    community_sums = np.zeros((highest_label + 1, _N_COLUMNS))
    for node in range(len(labels)):
        label = labels[node]
        positive = 0.0
        negative = 0.0
        for edge in range(indptr[node], indptr[node + 1]):
            similarity = similarities[edge] * (labels[indices[edge]] == label)
            positive += max(similarity, 0.0)
            negative += min(similarity, 0.0)
        _add_member(community_sums, np.int64(label), node_totals, node, positive, negative)
    return community_sums


@kernel
def cover_sums(
    indptr: np.ndarray,
    indices: np.ndarray,
    similarities: np.ndarray,
    node_totals: np.ndarray,
    starts: np.ndarray,
    memberships: np.ndarray,
    n_communities: int,
) -> np.ndarray:
    """Return the `community_sums` of a cover. A node's communities are `memberships[starts[node]:starts[node + 1]]`."""
    community_sums = np.zeros((n_communities, _N_COLUMNS))
    similarity_to = np.zeros((n_communities, 2))
    for node in range(len(starts) - 1):
        # Only the rows of the node's own communities are read below, so only those are reset.
        for position in range(starts[node], starts[node + 1]):
            similarity_to[memberships[position], POSITIVE] = 0
            similarity_to[memberships[position], NEGATIVE] = 0
        for edge in range(indptr[node], indptr[node + 1]):
            neighbour = indices[edge]
            sign_column = int(similarities[edge] < 0)
            for position in range(starts[neighbour], starts[neighbour + 1]):
                similarity_to[memberships[position], sign_column] += similarities[edge]
        for position in range(starts[node], starts[node + 1]):
            community = np.int64(memberships[position])
            positive = similarity_to[community, POSITIVE]
            negative = similarity_to[community, NEGATIVE]
            _add_member(community_sums, community, node_totals, node, positive, negative)
    return community_sums


@kernel
def mean_shares(community_sums: np.ndarray) -> tuple[float, float, float, float]:
    """Return each of the first four columns as a fraction of the total of its sign, averaged over the communities."""
    shares = np.zeros(4)
    n_communities = 0
    for community in range(len(community_sums)):
        n_communities += community_sums[community, SIZE] > 0
        for column in range(4):
            other_column = column ^ 1  # This pairs the inside and the outside column of one sign.
            sign_total = community_sums[community, column] + community_sums[community, other_column]
            if sign_total != 0:
                shares[column] += community_sums[community, column] / sign_total
    return shares[0] / n_communities, shares[1] / n_communities, shares[2] / n_communities, shares[3] / n_communities


@kernel
def inner_strengths(indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Return the weight between each node and its own community."""
    strengths = np.zeros(len(labels))
    for node in range(len(labels)):
        own_weight = 0.0
        for edge in range(indptr[node], indptr[node + 1]):
            own_weight += weights[edge] * (labels[indices[edge]] == labels[node])
        strengths[node] = own_weight
    return strengths
