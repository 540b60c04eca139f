"""Which partition of a front is likeliest to be the groups that people know.

Real networks have structure at every scale, so the partition that saves the most bits is mostly too fine: it cuts a
blob into tiles. But tiles shift whenever the resolution does, and real groups stay.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

_WIDEST = 3.0  # Octaves that one solution counts for. The coarsest holds down to resolution 0.
_LEAST = 0.5  # Octaves. Below one step of the ladder, persistence is not measured.
_ROUGHLY, _ALL_BUT = 8, 30  # Powers of a similarity. They halve it at a correlation of 0.92, and at an NMI of 0.98.
_CLEAR_CUT = 3.0  # Tiles persist roughly for three times as long as they do all but unchanged.
_SATELLITE = 0.4  # The entropy of a seventh against the rest. Less is a satellite, which says little of the whole.


class Merits(NamedTuple):
    merit: np.ndarray
    entropy: np.ndarray
    clear_cut: np.ndarray
    spans: np.ndarray  # The resolutions from and to which each is the best, or is nearest to being so.


def spans_of(terms: np.ndarray) -> list[tuple[int, float, float]]:
    """From IntraQ and InterQ: the solutions that are the best at some resolution, and from where to where."""
    spans, current, low = [], int(np.lexsort(terms.T[::-1])[-1]), 0.0
    while len(finer := np.flatnonzero(terms[:, 1] > terms[current, 1])):
        crossings = (terms[current, 0] - terms[finer, 0]) / (terms[finer, 1] - terms[current, 1])
        spans.append((current, low, max(float(crossings.min()), low)))
        current, low = int(finer[crossings.argmin()]), spans[-1][2]
    return spans


def entropy_of(labels: np.ndarray) -> float:
    shares = np.bincount(labels) / len(labels)
    return float(-(shares * np.log(np.where(shares > 0, shares, 1))).sum())


def merits_of(partitions: Sequence[np.ndarray], terms: np.ndarray, bits: np.ndarray) -> Merits:
    """Merit is bits × persistence / entropy^¼, and 0 for what saves no bits or is finer than what saves the most.

    Persistence is the octaves of resolution over which the front's best is roughly the same partition. What stays all
    but unchanged for more than an octave is on its way to being clear-cut, and at two its octaves count threefold.
    `terms` has IntraQ and InterQ for each ladder.
    """
    count, entropy = len(partitions), np.array(list(map(entropy_of, partitions)))
    widths, spans = np.zeros((terms.shape[1] // 2, count)), np.zeros((count, 2))
    for ladder in reversed(range(len(widths))):
        for at, low, high in spans_of(terms[:, 2 * ladder : 2 * ladder + 2]):
            # With signs, low resolutions merge whatever does not repel, and any such merger is as good as another.
            start = max(low, high / 2**_WIDEST, 2**-_WIDEST if ladder + 1 < len(widths) else 0)
            widths[ladder, at] = np.log2(high / start) if high > start and bits[at] > 0 else 0
            spans[at] = low, high
    candidates = (bits > 0) & (entropy > 0) & (entropy <= entropy[bits.argmax()])
    correlations, nmis = np.zeros((2, count, count))
    for one in np.flatnonzero(candidates).tolist():
        for other in np.flatnonzero(widths.any(axis=0)).tolist():
            correlations[one, other], information = _likeness(partitions[one], partitions[other])
            nmis[one, other] = 2 * information / (entropy[one] + entropy[other])
    rough, exact = ((each @ widths.T).max(axis=1) for each in (correlations, nmis**_ALL_BUT))
    clarity = (exact - 1).clip(0, 1) * (entropy / _SATELLITE).clip(max=1)
    clear = _CLEAR_CUT * exact.clip(max=_WIDEST) * clarity
    merit = candidates * bits * np.maximum(rough, clear).clip(min=_LEAST) / np.where(candidates, entropy, 1) ** 0.25
    for at in np.flatnonzero(candidates & ~spans.any(axis=1)).tolist():
        spans[at] = spans[nmis[at].argmax()]
    return Merits(merit, entropy, clarity == 1, spans)


def _likeness(labels: np.ndarray, other: np.ndarray) -> tuple[float, float]:
    """Over the nodes, a power of the correlation of their community with its best match; and the mutual information."""
    n, sizes, others = len(labels), np.bincount(labels).astype(float), np.bincount(other).astype(float)
    keys, both = np.unique(labels.astype(np.int64) * len(others) + other, return_counts=True)
    rows, columns = np.divmod(keys, len(others))
    one, two, best = sizes[rows], others[columns], np.zeros(len(sizes))
    np.maximum.at(best, rows, (both * n - one * two) / np.sqrt(np.maximum(one * (n - one) * two * (n - two), 1)))
    return float(best**_ROUGHLY @ sizes / n), float(both @ np.log(both * n / (one * two)) / n)
