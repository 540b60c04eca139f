"""The partitions of a front that hold over many resolutions."""

from collections.abc import Callable
from itertools import groupby

import numpy as np

_LOWEST = 2.0**-10
LEVEL_WIDTH = 3.0  # A level is the best partition over at least this ratio of resolutions.


def levels(terms: np.ndarray, count_of: Callable[[int], int]) -> dict[int, tuple[float, float]]:
    """The solutions that hold over a wide range of resolutions, each with its range.

    `terms` has each solution's IntraQ and InterQ, and `count_of` gives its number of communities. Neighbours with the
    same count differ in a few nodes, and count as one. One that holds from resolution 0 must hold up to 1.
    """
    spans, current, low = [], int(np.lexsort(terms.T[::-1])[-1]), 0.0
    while len(finer := np.flatnonzero(terms[:, 1] > terms[current, 1])):
        crossings = (terms[current, 0] - terms[finer, 0]) / (terms[finer, 1] - terms[current, 1])
        spans.append((current, low, max(float(crossings.min()), low)))
        current, low = int(finer[crossings.argmin()]), spans[-1][2]
    found = {}
    for count, group in groupby(spans, key=lambda span: count_of(span[0])):
        run = list(group)
        low, high = run[0][1], run[-1][2]
        if count > 1 and high >= (LEVEL_WIDTH * low or 1):
            found[max(run, key=lambda span: span[2] / max(span[1], _LOWEST))[0]] = (low, high)
    return found
