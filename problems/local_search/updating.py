"""Updating a partition after its network has changed.

Here `earlier` has each node's earlier community, as any number from 0, or -1 if the node is new.
"""

import numpy as np

from ..cover import Cover
from ..kernels.graph import renumber
from ..scores.anchored import anchored
from ..scores.score import Score
from .leiden import leiden, split_disconnected


def earlier_labels(earlier: np.ndarray) -> np.ndarray:
    """Return the earlier partition as labels for local search, with each new node alone."""
    numbers = np.where(earlier >= 0, earlier, earlier.max(initial=0) + np.cumsum(earlier < 0))
    return Cover.of(numbers).labels


def updated_labels(score: Score, earlier: np.ndarray, price: float, rng: np.random.Generator) -> np.ndarray:
    """Run two passes of Leiden from the earlier partition, at a `price` for each node that leaves its community.

    The price is in the units of `score.value`; see `price_of_move`. The labels are numbered from 0 without gaps, and
    `evaluation.succession.predecessors` tells which earlier community each continues.
    """
    priced = anchored(score, earlier, price)
    labels = split_disconnected(score, earlier_labels(earlier))
    labels = leiden(priced, leiden(priced, labels, rng), rng)
    renumber(labels)
    return labels
