"""Kernels on the structure of a graph and of a label vector."""

import numpy as np

from .jit import in_place


@in_place
def fill_rows(
    lows: np.ndarray,
    highs: np.ndarray,
    values: np.ndarray,
    free: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
) -> None:
    """Enter each pair in the rows of both its ends. Sorted pairs give sorted rows."""
    for e in range(len(lows)):
        low, high = lows[e], highs[e]
        indices[free[low]], weights[free[low]] = high, values[e]
        indices[free[high]], weights[free[high]] = low, values[e]
        free[low] += 1
        free[high] += 1


@in_place
def within(genes: np.ndarray, bound: int) -> bool:
    """Whether every gene lies in [0, bound)."""
    outside = False
    for i in range(len(genes)):
        outside |= (genes[i] < 0) | (genes[i] >= bound)
    return not outside


def renumber(labels: np.ndarray) -> int:
    """Number the communities by their first node, in place, and count them."""
    return _renumber(labels, np.zeros(len(labels), np.int32))


@in_place
def _renumber(labels: np.ndarray, new: np.ndarray) -> int:
    count = 0
    for v in range(len(labels)):
        old = np.uint32(labels[v])
        if new[old] == 0:
            count += 1
            new[old] = count
        labels[v] = new[old] - 1
    return count


@in_place
def group(labels: np.ndarray, starts: np.ndarray, members: np.ndarray) -> None:
    """Sort the nodes by label. `starts` holds zeros, two more than there are labels."""
    for v in range(len(labels)):
        starts[labels[v] + 2] += 1
    for c in range(2, len(starts)):
        starts[c] += starts[c - 1]
    for v in range(len(labels)):
        members[starts[labels[v] + 1]] = v
        starts[labels[v] + 1] += 1


def pieces(indptr: np.ndarray, indices: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """The connected pieces of each community, numbered by their first node."""
    piece = np.empty(len(labels), np.int32)
    _find_pieces(indptr, indices, labels.copy(), np.empty_like(piece), piece)
    return piece


@in_place
def _find_pieces(
    indptr: np.ndarray, indices: np.ndarray, unseen: np.ndarray, stack: np.ndarray, piece: np.ndarray
) -> None:
    """`unseen` has a node's label until it is reached, so that one load decides each edge."""
    count = 0
    for root in range(len(piece)):
        label = unseen[root]
        if label < 0:
            continue
        stack[0], height = root, 1
        unseen[root] = -1
        while height:
            height -= 1
            v = stack[height]
            piece[v] = count
            for e in range(indptr[v], indptr[v + 1]):
                if unseen[indices[e]] == label:
                    unseen[indices[e]] = -1
                    stack[height] = indices[e]
                    height += 1
        count += 1


def inner_ties(tails: np.ndarray, heads: np.ndarray, labels: np.ndarray, count: int) -> np.ndarray:
    """For each community, the number of these pairs that it holds."""
    inner = np.zeros(count, np.int64)
    _count_ties(tails, heads, labels, inner)
    return inner


@in_place
def _count_ties(tails: np.ndarray, heads: np.ndarray, labels: np.ndarray, inner: np.ndarray) -> None:
    for e in range(len(tails)):
        inner[labels[tails[e]]] += labels[tails[e]] == labels[heads[e]]


def overlay(starts: np.ndarray, members: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Keep nodes together only where a grouping and a label vector both do."""
    blocks = np.empty(len(second), np.int32)
    _overlay(starts, members, second, np.zeros_like(blocks), blocks)
    return blocks


@in_place
def _overlay(
    starts: np.ndarray, members: np.ndarray, second: np.ndarray, block_of: np.ndarray, blocks: np.ndarray
) -> None:
    count = 0
    for c in range(len(starts) - 1):
        earlier = count
        for at in range(starts[c], starts[c + 1]):
            v = members[at]
            if block_of[second[v]] <= earlier:
                count += 1
                block_of[second[v]] = count
            blocks[v] = block_of[second[v]] - 1


def grouped(labels: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The members of community c are `members[starts[c]:starts[c + 1]]`, in rising order."""
    starts, members = np.zeros(count + 2, np.uint32), np.empty(len(labels), np.uint32)
    group(labels, starts, members)
    return starts[:-1], members


@in_place
def spread_labels(indptr: np.ndarray, indices: np.ndarray, labels: np.ndarray, givers: np.ndarray) -> None:
    for v in givers:
        for e in range(indptr[v], indptr[v + 1]):
            labels[indices[e]] = labels[v]


def regions(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Keep nodes together wherever either of two label vectors does, and so on. A region has a label of the first."""
    parent, met = np.arange(len(first), dtype=np.int32), np.full(len(first), -1, np.int32)
    _unite(first, second, parent, met)
    return parent[first]


@in_place
def _unite(first: np.ndarray, second: np.ndarray, parent: np.ndarray, met: np.ndarray) -> None:
    for v in range(len(first)):
        a, b = first[v], met[second[v]]
        while parent[a] != a:
            parent[a] = parent[parent[a]]
            a = parent[a]
        while b >= 0 and parent[b] != b:
            b = parent[b]
        if b >= 0:
            parent[max(a, b)] = min(a, b)
        met[second[v]] = a
    for c in range(len(parent)):
        parent[c] = parent[parent[c]]
