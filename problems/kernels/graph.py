"""Kernels on the structure of a graph and of a partition. None of them depends on a score.

Where a result is a new array, a Python function allocates it and an `allocation_free` kernel fills it. That compiles
faster than a kernel that allocates.
"""

import numpy as np

from .jit import allocation_free
from .prefetch import prefetch_row


@allocation_free
def fill_rows(
    upper_indptr: np.ndarray,
    upper_indices: np.ndarray,
    upper_weights: np.ndarray,
    next_free: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
) -> None:
    """Write each entry of an upper triangle to the CSR rows of both its ends. Sorted rows give sorted rows.

    `next_free` starts as a copy of `indptr`, and is overwritten. Both arrays of weights may be empty.
    """
    for low in range(len(upper_indptr) - 1):
        for edge in range(upper_indptr[low], upper_indptr[low + 1]):
            high = upper_indices[edge]
            indices[next_free[low]] = high
            indices[next_free[high]] = low
            if len(weights):
                weights[next_free[low]] = upper_weights[edge]
                weights[next_free[high]] = upper_weights[edge]
            next_free[low] += 1
            next_free[high] += 1


@allocation_free
def bucket_rows(sources: np.ndarray, targets: np.ndarray, shift: int, starts: np.ndarray, rows: np.ndarray) -> None:
    """Sort the rows of an edge list into buckets, by `lower end >> shift`. It works as `_counting_sort` does."""
    for row in range(len(rows)):
        starts[(min(sources[row], targets[row]) >> shift) + 2] += 1
    for position in range(2, len(starts)):
        starts[position] += starts[position - 1]
    for row in range(len(rows)):
        bucket = min(sources[row], targets[row]) >> shift
        rows[starts[bucket + 1]] = row
        starts[bucket + 1] += 1


@allocation_free
def measure_asymmetry(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, next_entry: np.ndarray
) -> tuple[float, int]:
    """Return the largest relative difference between an entry and its mirror image, and the entries on the diagonal.

    The difference is infinite if some entry has no mirror image. The rows must be sorted, and no weight may be zero.
    `next_entry` starts as a copy of `indptr`. For each row, it moves along the entries that are left of the diagonal.
    """
    asymmetry = 0.0
    n_loops = 0
    for row in range(len(indptr) - 1):
        for entry in range(next_entry[row], indptr[row + 1]):
            column = indices[entry]
            mirror = next_entry[column]
            if column == row:
                n_loops += 1
            elif column < row or mirror == indptr[column + 1] or indices[mirror] != row:
                return np.inf, n_loops
            else:
                next_entry[column] += 1
                if weights[entry] != weights[mirror]:
                    asymmetry = max(asymmetry, abs(1 - np.float64(weights[entry]) / weights[mirror]))
    return asymmetry, n_loops


@allocation_free
def all_in_range(genes: np.ndarray, bound: int) -> bool:
    """Return whether every gene lies in [0, bound)."""
    any_outside = False
    for position in range(len(genes)):
        any_outside |= (genes[position] < 0) | (genes[position] >= bound)
    return not any_outside


def renumber(labels: np.ndarray) -> int:
    """Number the communities from 0 in the order of their first nodes, in place, and return their number."""
    return _renumber(labels, np.zeros(len(labels), np.int32))


@allocation_free
def _renumber(labels: np.ndarray, rank_of: np.ndarray) -> int:
    """`rank_of[label]` is the new label plus one, or 0 while the label has not been seen."""
    n_communities = 0
    for node in range(len(labels)):
        label = np.uint32(labels[node])
        if rank_of[label] == 0:
            n_communities += 1
            rank_of[label] = n_communities
        labels[node] = rank_of[label] - 1
    return n_communities


def group_by_label(labels: np.ndarray, n_communities: int) -> tuple[np.ndarray, np.ndarray]:
    """Return `starts` and `members`. Community c consists of `members[starts[c]:starts[c + 1]]`, in ascending order."""
    starts = np.zeros(n_communities + 2, np.uint32)
    members = np.empty(len(labels), np.uint32)
    _counting_sort(labels, starts, members)
    return starts[:-1], members


@allocation_free
def _counting_sort(labels: np.ndarray, starts: np.ndarray, members: np.ndarray) -> None:
    """Sort the nodes by label. `starts` holds zeros, two more than there are labels.

    The counts are shifted by two, so that `starts[label + 1]` first serves as the label's write position, and ends as
    the start of the next label.
    """
    for node in range(len(labels)):
        starts[labels[node] + 2] += 1
    for position in range(2, len(starts)):
        starts[position] += starts[position - 1]
    for node in range(len(labels)):
        members[starts[labels[node] + 1]] = node
        starts[labels[node] + 1] += 1


def connected_components(indptr: np.ndarray, indices: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Split each community into its connected components, and number these in the order of their first nodes."""
    components = np.empty(len(labels), np.int32)
    _find_components(indptr, indices, labels.copy(), np.empty(len(labels), np.uint32), components)
    return components


@allocation_free
def _find_components(
    indptr: np.ndarray, indices: np.ndarray, unvisited_labels: np.ndarray, queue: np.ndarray, components: np.ndarray
) -> None:
    """Search breadth first, since a queue tells which rows to prefetch.

    A node's label becomes −1 when it is reached, so that one load decides each edge.
    """
    n_components = 0
    n_reached = 0
    for root in range(len(components)):
        label = unvisited_labels[root]
        if label < 0:
            continue
        unvisited_labels[root] = -1
        components[root] = n_components
        position = n_reached
        queue[n_reached] = root
        n_reached += 1
        while position < n_reached < len(queue):
            prefetch_row(indptr, indices, queue, position, n_reached)
            node = queue[position]
            position += 1
            for edge in range(indptr[node], indptr[node + 1]):
                neighbour = indices[edge]
                if unvisited_labels[neighbour] == label:
                    unvisited_labels[neighbour] = -1
                    components[neighbour] = n_components
                    queue[n_reached] = neighbour
                    n_reached += 1
        n_components += 1


def inner_entry_counts(indptr: np.ndarray, indices: np.ndarray, labels: np.ndarray, n_communities: int) -> np.ndarray:
    """Return, for each community, how many entries of a CSR matrix have both their row and their column in it."""
    counts = np.zeros(n_communities, np.int64)
    _count_inner_entries(indptr, indices, labels, counts)
    return counts


@allocation_free
def _count_inner_entries(indptr: np.ndarray, indices: np.ndarray, labels: np.ndarray, counts: np.ndarray) -> None:
    for node in range(len(labels)):
        label = labels[node]
        count = 0
        for edge in range(indptr[node], indptr[node + 1]):
            count += labels[indices[edge]] == label
        counts[label] += count


def common_refinement(starts: np.ndarray, members: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Return the common refinement of two partitions: nodes share a block only if they are together in both.

    The first partition is given as the result of `group_by_label`, and the second as `labels`.
    """
    blocks = np.empty(len(labels), np.int32)
    _overlay(starts, members, labels, np.zeros_like(blocks), blocks)
    return blocks


@allocation_free
def _overlay(
    starts: np.ndarray, members: np.ndarray, labels: np.ndarray, latest_block: np.ndarray, blocks: np.ndarray
) -> None:
    """`latest_block[label]` is the last block made for a label, plus one. So it needs no reset between communities."""
    n_blocks = 0
    for community in range(len(starts) - 1):
        n_earlier_blocks = n_blocks
        for position in range(starts[community], starts[community + 1]):
            node = members[position]
            if latest_block[labels[node]] <= n_earlier_blocks:
                n_blocks += 1
                latest_block[labels[node]] = n_blocks
            blocks[node] = latest_block[labels[node]] - 1


def common_coarsening(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Return the finest partition in which every community of both given partitions stays whole.

    Each region has the label of one of its communities in `first`.
    """
    parent = np.arange(len(first), dtype=np.int32)
    partner = np.full(len(first), -1, np.int32)
    _unite_communities(first, second, parent, partner)
    return parent[first]


@allocation_free
def _unite_communities(first: np.ndarray, second: np.ndarray, parent: np.ndarray, partner: np.ndarray) -> None:
    """Run union-find on the labels of `first`. Afterwards `parent` holds the root of each label.

    `partner[label]` is a label of `first` that shares a node with that label of `second`, or −1 if none is known yet.
    """
    for node in range(len(first)):
        root = first[node]
        other_root = partner[second[node]]
        while parent[root] != root:
            parent[root] = parent[parent[root]]
            root = parent[root]
        while other_root >= 0 and parent[other_root] != other_root:
            other_root = parent[other_root]
        if other_root >= 0:
            parent[max(root, other_root)] = min(root, other_root)
        partner[second[node]] = root

    # No parent is greater than its child, so one ascending pass reaches every root.
    for label in range(len(parent)):
        parent[label] = parent[parent[label]]


@allocation_free
def spread_labels(indptr: np.ndarray, indices: np.ndarray, labels: np.ndarray, nodes: np.ndarray) -> None:
    """Let each of `nodes` in turn give its label to all its neighbours."""
    for node in nodes:
        for edge in range(indptr[node], indptr[node + 1]):
            labels[indices[edge]] = labels[node]
