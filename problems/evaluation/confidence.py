"""How consistently several good partitions place each node."""

from collections.abc import Sequence

import numpy as np

from ..contingency import majority_labels


def confidence(labels: np.ndarray, others: Sequence[np.ndarray]) -> np.ndarray:
    """For each node, compute the share of the other partitions that keep it with most of its community.

    A partition that only merges communities, or only splits them, agrees about every node.
    """
    return np.mean([_agrees(labels, other) for other in others], axis=0)


def _agrees(labels: np.ndarray, other: np.ndarray) -> np.ndarray:
    """For each node, whether its community in one partition lies mostly in its community in the other."""
    follows_own_majority = majority_labels(labels, other)[labels] == other
    follows_other_majority = majority_labels(other, labels)[other] == labels
    return np.asarray(follows_own_majority | follows_other_majority)
