"""The scan of a tile of distances in the approximate search for neighbours."""

import numpy as np

from .jit import allocation_free

# Few distances are below their bound. So this many at a time are first only counted, which takes vector instructions.
_RUN_LENGTH = 64


@allocation_free
def find_below(distances: np.ndarray, bounds: np.ndarray, found: np.ndarray) -> int:
    """Write the flat index of each distance that is below the bound of its row to `found`, and return their number."""
    n_found = 0
    n_columns = distances.shape[1]
    for row in range(len(bounds)):
        bound = bounds[row]
        for start in range(0, n_columns, _RUN_LENGTH):
            run = distances[row, start : start + _RUN_LENGTH]
            any_below = False
            for column in range(len(run)):
                any_below |= run[column] < bound
            if any_below:
                for column in range(len(run)):
                    found[n_found] = row * n_columns + start + column
                    n_found += run[column] < bound
    return n_found
