"""Converting a large array with one row for each edge, without sorting or copying the whole of it."""

import numpy as np

from ...edge_list import EdgeList
from ...node_names import integer_names
from ..tables.numbering import inverse_order, number_columns, renumber, row_chunks


def edges_of_tall_array(array: np.ndarray) -> EdgeList | None:
    """Convert rows of a source, a target and perhaps a weight. Return None unless all ends are whole numbers."""
    ends = array[:, :2]
    if array.dtype.kind == "f" and not all(_are_whole(ends[chunk]) for chunk in row_chunks(len(ends))):
        return None
    numbers, (sources, targets) = number_columns(*ends.T)
    order = np.argsort(numbers)
    renumber((sources, targets), inverse_order(order))
    weights = as_weights(array[:, 2]) if array.shape[1] > 2 else None
    return EdgeList(integer_names(numbers[order], as_text=False), sources, targets, weights)


def as_weights(values: np.ndarray) -> np.ndarray:
    """Copy real numbers to floats, which have 32 bits if that loses nothing."""
    return values.astype(np.float32 if np.can_cast(values.dtype, np.float32) else np.float64)


def _are_whole(values: np.ndarray) -> bool:
    return bool((np.isfinite(values) & (np.floor(values) == values)).all())
