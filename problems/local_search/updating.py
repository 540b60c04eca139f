"""Updating a partition after its network has changed.

Here `earlier` has each node's earlier community, as any number from 0, or -1 if the node is new.
"""

import numpy as np

from ..cover import Cover


def earlier_labels(earlier: np.ndarray) -> np.ndarray:
    """Return the earlier partition as labels for local search, with each new node alone."""
    numbers = np.where(earlier >= 0, earlier, earlier.max(initial=0) + np.cumsum(earlier < 0))
    return Cover.of(numbers).labels
