"""Measures of the agreement between two partitions, or two covers, of the same nodes."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..contingency import Contingency, best_matching, contingency
from ..cover import Cover


def entropy_terms(shares: np.ndarray) -> np.ndarray:
    """Compute -p·ln(p) for each share p, with 0 where p is 0. Their sum is the entropy, in nats."""
    return -shares * np.log(np.where(shares > 0, shares, 1))


def nmi(first: ArrayLike, second: ArrayLike) -> float:
    """The normalised mutual information of two label vectors: 2·I / (H₁ + H₂), after Danon et al. (2005)."""
    rows, columns, counts = _table_of(first, second)
    partitions_are_equal = len(counts) == rows.max() + 1 == columns.max() + 1
    if partitions_are_equal:
        return 1.0
    shares = counts / counts.sum()
    first_entropy = entropy_terms(np.bincount(rows, shares)).sum()
    second_entropy = entropy_terms(np.bincount(columns, shares)).sum()
    joint_entropy = entropy_terms(shares).sum()
    return float(np.clip(2 - 2 * joint_entropy / (first_entropy + second_entropy), 0, 1))


def ari(first: ArrayLike, second: ArrayLike) -> float:
    """The adjusted Rand index of two label vectors."""
    rows, columns, counts = _table_of(first, second)
    together_in_both = _ordered_pairs(counts)
    together_in_first = _ordered_pairs(np.bincount(rows, counts))
    together_in_second = _ordered_pairs(np.bincount(columns, counts))
    if together_in_both == together_in_first == together_in_second:
        return 1.0
    expected = together_in_first * together_in_second / _ordered_pairs(counts.sum())
    maximum = (together_in_first + together_in_second) / 2
    return (together_in_both - expected) / (maximum - expected)


def nme(first: ArrayLike, second: ArrayLike) -> float:
    """The normalised mismatch error: the share of nodes that the best pairing of communities leaves out."""
    table = _table_of(first, second)
    partners = best_matching(table, table.rows.max() + 1, table.columns.max() + 1)
    matched_nodes = table.counts[partners[table.rows] == table.columns].sum()
    return float(1 - matched_nodes / table.counts.sum())


def gnmi(first: Cover, second: Cover) -> float:
    """The generalised NMI of Lancichinetti, Fortunato and Kertész (2009), for communities that may overlap."""
    if first.identity() == second.identity():
        return 1.0
    return 1 - (_unexplained_share(first, second) + _unexplained_share(second, first)) / 2


def agreement_with(truth: Cover, found: Cover) -> dict[str, float]:
    """Compute every measure that applies, on the nodes that have a known community.

    NMI, ARI and NME need two partitions. If the truth leaves nodes out, `coverage` is the share that it includes.
    """
    is_known = truth.membership_counts > 0
    truth = truth.restricted(is_known)
    found = found.restricted(is_known)
    measures = {}
    if not truth.overlapping and not found.overlapping:
        measures["nmi"] = nmi(truth.labels, found.labels)
        measures["ari"] = ari(truth.labels, found.labels)
        measures["nme"] = nme(truth.labels, found.labels)
    measures["gnmi"] = gnmi(truth, found)
    if not is_known.all():
        measures["coverage"] = float(is_known.mean())
    return measures


def agreement_by_slice(truth: Cover, found: Cover, slice_of_copy: np.ndarray) -> dict[str, float]:
    """Compare two covers of node copies within each time slice, and average the slices by their known nodes.

    A truth that changes over time may number each slice's communities afresh, so its labels cannot be compared across
    slices. `nmi_across_slices` does compare them, for a truth whose labels are meant to last.
    """
    is_known = truth.membership_counts > 0
    slices, sizes = np.unique(slice_of_copy[is_known], return_counts=True)
    masks = (is_known & (slice_of_copy == number) for number in slices)
    by_slice = [agreement_with(truth.restricted(mask), found.restricted(mask)) for mask in masks]
    measures = agreement_with(truth, found)
    if "nmi" in measures:
        measures["nmi_across_slices"] = measures["nmi"]
    for name in measures.keys() & {"nmi", "ari", "nme", "gnmi"}:
        measures[name] = float(np.average([in_slice[name] for in_slice in by_slice], weights=sizes))
    return measures


def _table_of(first: ArrayLike, second: ArrayLike) -> Contingency:
    """Make the contingency table of labels of any type. It has no empty row or column."""
    _, first_numbers = np.unique(np.asarray(first), return_inverse=True)
    _, second_numbers = np.unique(np.asarray(second), return_inverse=True)
    return contingency(first_numbers, second_numbers)


def _ordered_pairs(sizes: np.ndarray) -> float:
    """Count the ordered pairs of nodes that lie inside groups of these sizes."""
    return float((sizes * (sizes - 1.0)).sum())


def _unexplained_share(cover: Cover, other: Cover) -> float:
    """The mean over the communities X of `cover` of H(X | Y) / H(X), where Y is the best match in `other`."""
    node_count = len(cover.starts) - 1
    members = _membership_matrix(cover)
    other_members = _membership_matrix(other)
    shared = (members.T @ other_members).tocoo()
    sizes = members.sum(axis=0)
    other_sizes = other_members.sum(axis=0)

    entropies = entropy_terms(sizes / node_count) + entropy_terms(1 - sizes / node_count)
    remaining = entropies.copy()
    given_match = _conditional_entropy(shared.data, sizes[shared.row], other_sizes[shared.col], node_count)
    np.minimum.at(remaining, shared.row, given_match)

    # Two communities with no node in common can be the best match too, but only if together they hold over half of the
    # nodes. One of them then holds over a quarter, so only those few are tried.
    for large in np.flatnonzero(other_sizes > node_count / 4):
        disjoint = np.setdiff1d(np.arange(len(sizes)), shared.row[shared.col == large])
        given_large = _conditional_entropy(np.zeros(len(disjoint)), sizes[disjoint], other_sizes[large], node_count)
        remaining[disjoint] = np.minimum(remaining[disjoint], given_large)
    for large in np.flatnonzero(sizes > node_count / 4):
        disjoint_sizes = np.delete(other_sizes, shared.col[shared.row == large])
        given_disjoint = _conditional_entropy(np.zeros(len(disjoint_sizes)), sizes[large], disjoint_sizes, node_count)
        remaining[large] = given_disjoint.min(initial=remaining[large])

    return float(np.mean(np.divide(remaining, entropies, out=np.ones(len(entropies)), where=entropies > 0)))


def _membership_matrix(cover: Cover) -> Any:
    """Make the sparse matrix that has a 1 where a node (row) is in a community (column)."""
    from scipy.sparse import csr_array

    return csr_array((np.ones(len(cover.groups)), cover.groups, cover.starts))


def _conditional_entropy(shared: np.ndarray, x_size: np.ndarray, y_size: np.ndarray, node_count: int) -> np.ndarray:
    """H(X | Y) for pairs of communities, or infinity where Y is more like the complement of X than like X."""
    in_both = entropy_terms(shared / node_count)
    in_neither = entropy_terms((node_count - x_size - y_size + shared) / node_count)
    only_in_x = entropy_terms((x_size - shared) / node_count)
    only_in_y = entropy_terms((y_size - shared) / node_count)
    agreeing = in_both + in_neither
    differing = only_in_x + only_in_y
    y_share = y_size / node_count
    conditional = agreeing + differing - entropy_terms(y_share) - entropy_terms(1 - y_share)
    return np.where(agreeing > differing, conditional, np.inf)
