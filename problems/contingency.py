"""The contingency table of two labellings, and the ways to pair their labels."""

from typing import NamedTuple

import numpy as np


class Contingency(NamedTuple):
    """The cells of a contingency table that are not zero, ordered by row and then by column.

    `counts[i]` items have the first label `rows[i]` and the second label `columns[i]`.
    """

    rows: np.ndarray
    columns: np.ndarray
    counts: np.ndarray


def contingency(first: np.ndarray, second: np.ndarray, repeats: np.ndarray | None = None) -> Contingency:
    """Count the items for each pair of labels. Labels are integers from 0. Item i counts `repeats[i]` times."""
    width = int(second.max(initial=0)) + 1
    keys = first.astype(np.int64) * width + second
    if keys.max(initial=0) < len(keys):  # A small table is faster to fill than the keys are to sort.
        table = np.bincount(keys, repeats)
        cells = np.flatnonzero(table)
        counts = table[cells]
    elif repeats is None:
        cells, counts = np.unique(keys, return_counts=True)
    else:
        cells, cell_of_item = np.unique(keys, return_inverse=True)
        counts = np.bincount(cell_of_item, repeats)
    rows, columns = np.divmod(cells, width)
    return Contingency(rows, columns, counts)


def majority_labels(groups: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """For each group, find the most common label among its members. A tie goes to the highest label."""
    table = contingency(groups, labels)
    by_count = np.argsort(table.counts, kind="stable")
    majority = np.zeros(len(labels), np.int64)
    # Where an index is repeated, NumPy keeps the last value. Here that is the label with the highest count.
    majority[table.rows[by_count]] = table.columns[by_count]
    return majority


def best_matching(table: Contingency, row_count: int, column_count: int) -> np.ndarray:
    """Pair rows with columns, one to one, so that the paired cells have the highest total count.

    Returns the column of each row. A row that is left without a partner gets a number of `column_count` or more.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    # SciPy must match every row, so each row gets a spare column that is worth nothing. SciPy also takes a weight of 0
    # for a missing edge, so all weights are raised by 1.
    every_row = np.arange(row_count)
    rows = np.append(table.rows, every_row).astype(np.int32)
    columns = np.append(table.columns, column_count + every_row).astype(np.int32)
    weights = np.append(table.counts + 1.0, np.ones(row_count))
    graph = coo_array((weights, (rows, columns)), shape=(row_count, column_count + row_count)).tocsr()
    _, matched_columns = min_weight_full_bipartite_matching(graph, maximize=True)
    return np.asarray(matched_columns)
