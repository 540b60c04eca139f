"""Kernels on the structure of a graph and of a label vector."""

import numpy as np

from .jit import kernel


@kernel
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


@kernel
def within(genes: np.ndarray, bound: int) -> bool:
    """Whether every gene lies in [0, bound)."""
    outside = False
    for i in range(len(genes)):
        outside |= (genes[i] < 0) | (genes[i] >= bound)
    return not outside


@kernel
def renumber(labels: np.ndarray) -> int:
    """Number the communities by their first node, in place, and count them."""
    new = np.zeros(len(labels), np.int32)
    count = 0
    for v in range(len(labels)):
        old = np.uint32(labels[v])
        if new[old] == 0:
            count += 1
            new[old] = count
        labels[v] = new[old] - 1
    return count


@kernel
def group(labels: np.ndarray, starts: np.ndarray, members: np.ndarray) -> None:
    """Sort the nodes by label. `starts` holds zeros, two more than there are labels."""
    for v in range(len(labels)):
        starts[labels[v] + 2] += 1
    for c in range(2, len(starts)):
        starts[c] += starts[c - 1]
    for v in range(len(labels)):
        members[starts[labels[v] + 1]] = v
        starts[labels[v] + 1] += 1


@kernel
def pieces(indptr: np.ndarray, indices: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """The connected pieces of each community, numbered by their first node."""
    piece = np.zeros(len(labels), np.int32)
    stack = np.zeros(len(labels), np.int32)
    unseen = labels.copy()  # A node's label until it is reached: one load decides each edge.
    count = 0
    for root in range(len(labels)):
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
    return piece


@kernel
def inner_ties(tails: np.ndarray, heads: np.ndarray, labels: np.ndarray, count: int) -> np.ndarray:
    """For each community, the number of these pairs that it holds."""
    inner = np.zeros(count, np.int64)
    for e in range(len(tails)):
        inner[labels[tails[e]]] += labels[tails[e]] == labels[heads[e]]
    return inner


@kernel
def overlay(starts: np.ndarray, members: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Keep nodes together only where a grouping and a label vector both do."""
    blocks = np.zeros(len(second), np.int32)
    block_of = np.zeros(len(second), np.int32)
    count = 0
    for c in range(len(starts) - 1):
        earlier = count
        for at in range(starts[c], starts[c + 1]):
            v = members[at]
            if block_of[second[v]] <= earlier:
                count += 1
                block_of[second[v]] = count
            blocks[v] = block_of[second[v]] - 1
    return blocks


def grouped(labels: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The members of community c are `members[starts[c]:starts[c + 1]]`, in rising order."""
    starts, members = np.zeros(count + 2, np.uint32), np.empty(len(labels), np.uint32)
    group(labels, starts, members)
    return starts[:-1], members


@kernel
def spread_labels(indptr: np.ndarray, indices: np.ndarray, labels: np.ndarray, givers: np.ndarray) -> None:
    for v in givers:
        for e in range(indptr[v], indptr[v + 1]):
            labels[indices[e]] = labels[v]
