"""How consistently good solutions place each node."""

from collections.abc import Sequence

import numpy as np


def confidence(labels: np.ndarray, others: Sequence[np.ndarray]) -> np.ndarray:
    """For each node, the share of the other partitions that keep it with its community.

    One that only merges communities, or splits them further, agrees about every node.
    """
    votes = [(bulk(labels, other)[labels] == other) | (bulk(other, labels)[other] == labels) for other in others]
    return np.mean(votes, axis=0)


def bulk(groups: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """For each group, the label that most of its members have."""
    keys, counts = np.unique(groups.astype(np.int64) * len(labels) + labels, return_counts=True)
    group, label = np.divmod(keys[np.argsort(counts, kind="stable")], len(labels))
    commonest = np.zeros(len(labels), np.int64)
    commonest[group] = label  # The last write wins, and has the highest count.
    return commonest
