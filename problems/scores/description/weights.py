"""The part of the description length that encodes the signs and the approximate weights of the edges.

Each edge gets a class, made of its sign and the quantile of its absolute weight. So no scale or distribution of the
weights is assumed. A partition saves information if the classes inside communities differ from those between them.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

import numpy as np

from ...compressed_edges import Adjacency, CompressedEdges, EdgeBlock
from ...kernels.gamma import log_gamma

# The number of quantiles for each sign. It is a power of two, and each halving of it is tried as well.
_N_QUANTILES = 32
_N_CLASSES = 2 * _N_QUANTILES

# One of the codes in the mixture ignores the partition. So the weights cost at most the choice of that code.
MAX_NATS_LOST = float(np.log(_N_QUANTILES.bit_length() + 1))

_RADIX = 1 << 16

# Absolute weights whose range is below this fraction of the greatest differ only by rounding.
_EQUAL_WEIGHTS_TOLERANCE = 1e-9

# A floor for a node's mean weight, relative to the greatest weight. It prevents division by zero.
_MIN_MEAN_WEIGHT = 1e-15


class WeightClasses:
    """The classes of a graph's edges. On a large graph they are not stored, but computed block by block."""

    def __init__(self, graph: Adjacency) -> None:
        self._edges = CompressedEdges(*graph, False, np.empty(0, np.int32), np.empty(0))
        self._largest = max(map(abs, self._edges.weight_range))

    def nats_saved(self, labels: np.ndarray) -> float:
        """Return the nats saved by encoding the classes of the inner and of the outer edges separately."""
        outer_counts = np.zeros(_N_CLASSES, np.int64)
        for block in self._blocks():
            outer = np.flatnonzero(labels.take(block.sources) != labels.take(block.targets))
            if self._edges.is_large:
                classes = self._classes(EdgeBlock(*(column[outer] for column in block)))
            else:
                classes = self._stored_classes[outer]
            outer_counts += np.bincount(classes, minlength=_N_CLASSES)
        return _nats_saved(self._all_counts, self._all_counts - outer_counts)

    def _blocks(self) -> Iterable[EdgeBlock]:
        return self._edges.blocks() if self._edges.is_large else [self._only_block]

    @cached_property
    def _only_block(self) -> EdgeBlock:
        return next(self._edges.blocks())

    @cached_property
    def _stored_classes(self) -> np.ndarray:
        return self._classes(self._only_block)

    @cached_property
    def _all_counts(self) -> np.ndarray:
        classes = map(self._classes, self._blocks()) if self._edges.is_large else [self._stored_classes]
        return np.asarray(sum(np.bincount(part, minlength=_N_CLASSES) for part in classes))

    def _classes(self, block: EdgeBlock) -> np.ndarray:
        quantiles = np.searchsorted(self._boundaries, self._magnitudes(block)).astype(np.int8)
        return np.asarray(quantiles + (block.weights < 0) * np.int8(_N_QUANTILES))

    @cached_property
    def _boundaries(self) -> np.ndarray:
        ranks = (len(self._edges) - 1) * np.arange(1, _N_QUANTILES) // _N_QUANTILES
        if self._edges.is_large:
            return _values_at_ranks(lambda: map(self._magnitudes, self._blocks()), ranks)
        return np.asarray(np.sort(self._magnitudes(self._only_block))[ranks])

    def _magnitudes(self, block: EdgeBlock) -> np.ndarray:
        """Divide each absolute weight by the mean absolute weights of both its ends.

        An edge then does not count as heavy merely because all the edges of its nodes are heavy. The result has single
        precision, in which sums that differ only by rounding are equal.
        """
        if self._mean_weights is None:
            return np.ones(len(block.weights), np.float32)
        magnitudes = np.abs(block.weights) / self._largest
        for ends in (block.sources, block.targets):
            magnitudes /= self._mean_weights.take(ends)
        return np.asarray(magnitudes, np.float32)

    @cached_property
    def _mean_weights(self) -> np.ndarray | None:
        """The mean absolute weight of each node's edges, relative to the greatest. None if all are equal."""
        if self._largest == 0:
            return None
        strengths = np.zeros(self._edges.n_nodes)
        smallest = 1.0
        for block in self._blocks():
            magnitudes = np.abs(block.weights) / self._largest
            smallest = magnitudes.min(initial=smallest)
            for ends in (block.sources, block.targets):
                np.add.at(strengths, ends, magnitudes)
        if smallest >= 1 - _EQUAL_WEIGHTS_TOLERANCE:
            return None
        return np.asarray((strengths / np.diff(self._edges.indptr).clip(min=1)).clip(min=_MIN_MEAN_WEIGHT))


def _values_at_ranks(blocks: Callable[[], Iterator[np.ndarray]], ranks: np.ndarray) -> np.ndarray:
    """Return `sorted(values)[ranks]` for non-negative float32 values that come in blocks, by radix selection.

    Such values have the same order as their bit patterns. One pass finds the upper 16 bits of each result, and a second
    pass the lower 16.
    """
    upper_counts = np.zeros(_RADIX, np.int64)
    for values in blocks():
        upper_counts += np.bincount(values.view(np.uint32) // _RADIX, minlength=_RADIX)
    ends = np.cumsum(upper_counts)
    uppers = np.searchsorted(ends, ranks, side="right")
    remaining_ranks = ranks - (ends - upper_counts)[uppers]

    # Each wanted upper half has a row of counts. Row 0 takes all the other values.
    row_of_upper = np.zeros(_RADIX, np.uint32)
    row_of_upper[uppers] = np.arange(1, len(uppers) + 1)
    lower_counts = np.zeros((len(uppers) + 1, _RADIX), np.int64)
    for values in blocks():
        bits = values.view(np.uint32)
        np.add.at(lower_counts.reshape(-1), row_of_upper.take(bits // _RADIX) * _RADIX + bits % _RADIX, 1)
    lowers = [
        np.searchsorted(np.cumsum(lower_counts[row]), rank, side="right")
        for row, rank in zip(row_of_upper[uppers], remaining_ranks)
    ]
    return np.asarray(uppers * _RADIX + lowers, np.uint32).view(np.float32)


def _nats_saved(all_counts: np.ndarray, inner_counts: np.ndarray) -> float:
    """The code is an equal mixture over the numbers of quantiles, and over one code that ignores the partition."""
    # The key is the number of classes in use, so that a merge that changes nothing does not count twice.
    savings = {0: 0.0}
    for n_halvings in range(_N_QUANTILES.bit_length()):
        n_merged = 2**n_halvings
        total = all_counts.reshape(-1, n_merged).sum(axis=1)
        inner = inner_counts.reshape(-1, n_merged).sum(axis=1)
        inner = inner[total > 0]
        total = total[total > 0]
        savings[len(total)] = _sequence_cost(total) - _sequence_cost(inner) - _sequence_cost(total - inner)
    return float(np.logaddexp.reduce(list(savings.values())) - np.log(len(savings)))


def _sequence_cost(counts: np.ndarray) -> float:
    """Return the length of the Krichevsky-Trofimov code of a sequence in which the symbols have these counts."""
    prior_total = len(counts) / 2
    symbol_terms = log_gamma(counts + 0.5) - log_gamma(0.5)
    return float(log_gamma(counts.sum() + prior_total) - log_gamma(prior_total) - symbol_terms.sum())
