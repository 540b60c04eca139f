"""Agreement between two divisions of the same nodes."""

from typing import Any

import numpy as np

from ..cover import Cover


def _contingency(first: Any, second: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The row, column and count of each pair of labels that some node has."""
    a, b = (np.unique(labels, return_inverse=True)[1].astype(np.int64) for labels in (first, second))
    pairs, counts = np.unique(a * len(a) + b, return_counts=True)
    return *np.divmod(pairs, len(a)), counts


def _plogp(shares: np.ndarray) -> np.ndarray:
    return -shares * np.log(np.where(shares > 0, shares, 1))


def nmi(first: Any, second: Any) -> float:
    """Normalised mutual information of two label vectors: 2·I / (H₁ + H₂), after Danon et al. (2005)."""
    rows, columns, counts = _contingency(first, second)
    if len(counts) == rows.max() + 1 == columns.max() + 1:
        return 1.0
    shares = counts / counts.sum()
    apart = _plogp(np.bincount(rows, shares)).sum() + _plogp(np.bincount(columns, shares)).sum()
    return float(np.clip(2 - 2 * _plogp(shares).sum() / apart, 0, 1))


def ari(first: Any, second: Any) -> float:
    """The adjusted Rand index of two label vectors."""
    rows, columns, counts = _contingency(first, second)
    both, one, other, every = (
        float((sizes * (sizes - 1.0)).sum())
        for sizes in (counts, np.bincount(rows, counts), np.bincount(columns, counts), counts.sum())
    )
    if both == one == other:
        return 1.0
    chance = one * other / every
    return (both - chance) / ((one + other) / 2 - chance)


def nme(first: Any, second: Any) -> float:
    """The normalised mismatch error: the share of nodes that the best pairing of communities leaves out."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    rows, columns, counts = _contingency(first, second)
    height, width = rows.max() + 1, columns.max() + 1
    # Each row gets a spare column, so that a full matching exists. Every weight is raised by 1 to keep it.
    spare = np.arange(height)
    entries = (np.append(rows, spare).astype(np.int32), np.append(columns, width + spare).astype(np.int32))
    table = coo_array((np.append(counts + 1.0, np.ones(height)), entries)).tocsr()
    matched = table[min_weight_full_bipartite_matching(table, maximize=True)].sum() - height
    return float(1 - matched / counts.sum())


def gnmi(first: Cover, second: Cover) -> float:
    """The NMI of Lancichinetti, Fortunato and Kertész (2009), for communities that may overlap."""
    if first.identity() == second.identity():
        return 1.0
    return 1 - (_unexplained(first, second) + _unexplained(second, first)) / 2


def _unexplained(cover: Cover, by: Cover) -> float:
    """The mean share of a community's entropy that its best match in the other cover leaves."""
    from scipy.sparse import csr_array

    n = len(cover.starts) - 1
    x, y = (csr_array((np.ones(len(each.groups)), each.groups, each.starts)) for each in (cover, by))
    shared, sizes, others = (x.T @ y).tocoo(), x.sum(axis=0), y.sum(axis=0)
    own = _plogp(sizes / n) + _plogp(1 - sizes / n)
    left = own.copy()
    np.minimum.at(left, shared.row, _conditional(shared.data, sizes[shared.row], others[shared.col], n))
    # A community with no node in common can be the best match too, if the two fill over half of the network.
    for large in np.flatnonzero(others > n / 4):
        apart = np.setdiff1d(np.arange(len(sizes)), shared.row[shared.col == large])
        left[apart] = np.minimum(left[apart], _conditional(0 * sizes[apart], sizes[apart], others[large], n))
    for large in np.flatnonzero(sizes > n / 4):
        apart = np.delete(others, shared.col[shared.row == large])
        left[large] = _conditional(0 * apart, sizes[large], apart, n).min(initial=left[large])
    return float(np.mean(np.divide(left, own, out=np.ones(len(own)), where=own > 0)))


def _conditional(both: np.ndarray, size: np.ndarray, other: Any, n: int) -> np.ndarray:
    """H(X | Y) for pairs of communities, or infinity where Y is nearer to the complement of X."""
    agree = _plogp(both / n) + _plogp((n - size - other + both) / n)
    differ = _plogp((size - both) / n) + _plogp((other - both) / n)
    return np.where(agree > differ, agree + differ - _plogp(other / n) - _plogp(1 - other / n), np.inf)


def agreement_with(truth: Cover, found: Cover) -> dict[str, float]:
    """The measures that apply, on the nodes that the truth covers."""
    known = truth.memberships > 0
    truth, found = truth.restricted(known), found.restricted(known)
    measures = {}
    if not truth.overlapping and not found.overlapping:
        measures = {measure.__name__: measure(truth.labels, found.labels) for measure in (nmi, ari, nme)}
    return measures | {"gnmi": gnmi(truth, found)} | ({} if known.all() else {"coverage": float(known.mean())})
