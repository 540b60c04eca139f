"""Kernels for the permutation decoder of MEAs-SN and for the operators of the signed algorithms.

The tightness of a community is T = (P_in − N_in) / (P_in − N_in + P_out)^α. P_in and N_in are the sums of the positive
and the negative similarities inside it, and P_out is the sum of the positive ones that leave it.

See `similarity` for the arguments `similarities`, `node_totals` and `community_sums`.
"""

import numpy as np

from .draws import uniform
from .jit import inlined, kernel
from .similarity import NEGATIVE_INSIDE, POSITIVE, POSITIVE_INSIDE, POSITIVE_OUTSIDE

# A node must raise the tightness by more than this factor, so that rounding errors do not decide.
_MIN_TIGHTNESS_RATIO = 1 + 1e-12


@inlined
def _tightness(inner: float, outer: float, alpha: float) -> float:
    """Return T, where `inner` is P_in − N_in and `outer` is P_out."""
    if inner <= 0:
        return 0.0
    total = inner + max(outer, 0.0)
    return inner / total if alpha == 1 else float(inner / total**alpha)


@kernel
def grow_communities(
    indptr: np.ndarray,
    indices: np.ndarray,
    similarities: np.ndarray,
    node_totals: np.ndarray,
    order: np.ndarray,
    alpha: float,
    overlap: bool,
    member_nodes: np.ndarray,
    memberships: np.ndarray,
) -> int:
    """Decode a permutation: each node in turn joins the oldest community whose tightness it raises, or starts its own.

    Args:
        similarities: None of them may be 0.
        order: The permutation of the nodes.
        overlap: Whether a node joins all the communities whose tightness it raises.
        member_nodes, memberships: Receive the node and the community of each membership. They have the same length.

    Returns:
        The number of memberships, or −1 if the two arrays are too short.
    """
    n_nodes = len(order)

    # A node that has been placed is in the communities `memberships[first_membership[node]:end_membership[node]]`.
    first_membership = np.zeros(n_nodes, np.int64)
    end_membership = np.zeros(n_nodes, np.int64)

    # P_in − N_in and P_out of each community.
    inner = np.zeros(n_nodes)
    outer = np.zeros(n_nodes)

    # The current node's positive and absolute similarity to each community, and the communities where it has any.
    positive_to = np.zeros(n_nodes)
    absolute_to = np.zeros(n_nodes)
    candidates = np.zeros(n_nodes + 1, np.int64)

    n_memberships = 0
    n_communities = 0
    for node in order:
        # Sum the node's similarities by community.
        n_candidates = 0
        for edge in range(indptr[node], indptr[node + 1]):
            for position in range(first_membership[indices[edge]], end_membership[indices[edge]]):
                community = memberships[position]
                candidates[n_candidates] = community
                n_candidates += absolute_to[community] == 0
                absolute_to[community] += abs(similarities[edge])
                positive_to[community] += max(similarities[edge], 0.0)
        if n_memberships + (n_candidates if overlap else 0) + 1 > len(memberships):
            return -1

        # Choose its communities.
        first_membership[node] = n_memberships
        for candidate in range(n_candidates):
            community = candidates[candidate]
            new_inner = inner[community] + 2 * absolute_to[community]
            new_outer = outer[community] + node_totals[node, POSITIVE] - 2 * positive_to[community]
            new_tightness = _tightness(new_inner, new_outer, alpha)
            if new_tightness > _tightness(inner[community], outer[community], alpha) * _MIN_TIGHTNESS_RATIO:
                if overlap or n_memberships == first_membership[node]:
                    memberships[n_memberships] = community
                    n_memberships += 1
                else:
                    memberships[n_memberships - 1] = min(memberships[n_memberships - 1], community)
        if n_memberships == first_membership[node]:
            memberships[n_memberships] = n_communities
            n_memberships += 1
            n_communities += 1
        end_membership[node] = n_memberships

        # Add the node to them, and reset the work space.
        for position in range(first_membership[node], n_memberships):
            community = memberships[position]
            member_nodes[position] = node
            inner[community] += 2 * absolute_to[community]
            outer[community] += node_totals[node, POSITIVE] - 2 * positive_to[community]
        for candidate in range(n_candidates):
            absolute_to[candidates[candidate]] = 0
            positive_to[candidates[candidate]] = 0
    return n_memberships


@kernel
def merge_overlaps(
    node_starts: np.ndarray,
    memberships: np.ndarray,
    community_starts: np.ndarray,
    members: np.ndarray,
    merged_into: np.ndarray,
) -> int:
    """Pair up communities that share more than half of the smaller one, and return the number of pairs.

    Each community is in at most one pair, so the caller repeats this until there is none.

    Args:
        node_starts, memberships: The communities of each node, in CSR form.
        community_starts, members: The nodes of each community, in CSR form.
        merged_into: Starts as `arange(number of communities)`. One community of each pair receives the other's number.
    """
    n_communities = len(community_starts) - 1
    n_shared = np.zeros(n_communities, np.int64)
    overlapping = np.zeros(n_communities + 1, np.int64)
    is_paired = np.zeros(n_communities, np.bool_)
    n_pairs = 0
    for community in range(n_communities):
        # Count the nodes that it shares with each community.
        n_overlapping = 0
        for member in range(community_starts[community], community_starts[community + 1]):
            node = members[member]
            for position in range(node_starts[node], node_starts[node + 1]):
                other = memberships[position]
                overlapping[n_overlapping] = other
                n_overlapping += n_shared[other] == 0
                n_shared[other] += 1

        size = community_starts[community + 1] - community_starts[community]
        for position in range(n_overlapping):
            other = overlapping[position]
            smaller_size = min(size, community_starts[other + 1] - community_starts[other])
            are_available = other != community and not is_paired[community] and not is_paired[other]
            if are_available and 2 * n_shared[other] > smaller_size:
                merged_into[other] = community
                is_paired[community] = True
                is_paired[other] = True
                n_pairs += 1
            n_shared[other] = 0
    return n_pairs


@kernel
def copy_similar_labels(
    indptr: np.ndarray,
    indices: np.ndarray,
    similarities: np.ndarray,
    node_totals: np.ndarray,
    community_sums: np.ndarray,
    old_labels: np.ndarray,
    labels: np.ndarray,
    rate: float,
    alpha: float,
    fallback_sign: float,
    state: np.ndarray,
) -> None:
    """Mutate `labels`: with probability rate·(1 − T of its community), a node takes the old label of a neighbour.

    The neighbour is drawn in proportion to positive similarity. If no similarity is positive, the most similar
    neighbour is taken for a `fallback_sign` of 1, and the least similar for −1. `old_labels` is a copy of `labels`.
    """
    probabilities = np.zeros(len(community_sums))
    for community in range(len(community_sums)):
        inner = community_sums[community, POSITIVE_INSIDE] - community_sums[community, NEGATIVE_INSIDE]
        probabilities[community] = rate * (1 - _tightness(inner, community_sums[community, POSITIVE_OUTSIDE], alpha))

    for node in range(len(labels)):
        if uniform(state) >= probabilities[old_labels[node]] or indptr[node] == indptr[node + 1]:
            continue
        # Roulette wheel selection. The fallback applies only until the first positive similarity is seen.
        chosen = np.int64(indptr[node])
        remaining = uniform(state) * node_totals[node, POSITIVE]
        for edge in range(indptr[node], indptr[node + 1]):
            similarity = similarities[edge]
            if similarity > 0:
                chosen = np.int64(edge)
                remaining -= similarity
                if remaining <= 0:
                    break
            elif similarities[chosen] <= 0 and fallback_sign * similarity > fallback_sign * similarities[chosen]:
                chosen = np.int64(edge)
        labels[node] = old_labels[indices[chosen]]


@kernel
def partially_matched_crossover(order: np.ndarray, segment: np.ndarray, start: int) -> None:
    """Partially matched crossover (PMX): swap nodes in the permutation until it holds `segment` from `start` on."""
    parse_node_number = np.zeros(len(order), np.int64)
    for position in range(len(order)):
        parse_node_number[order[position]] = position
    for offset in range(len(segment)):
        position = start + offset
        incoming = segment[offset]
        displaced = order[position]
        old_position = parse_node_number[incoming]
        order[old_position] = displaced
        order[position] = incoming
        parse_node_number[displaced] = old_position
        parse_node_number[incoming] = position
