"""The part of the description length that encodes the signs and the approximate weights of the edges.

Each edge gets a class, made of its sign and the quantile of its absolute weight. So no scale or distribution of the
weights is assumed. A partition saves information if the classes inside communities differ from those between them.
"""

import numpy as np

from ...kernels.gamma import log_gamma

# The number of quantiles for each sign. It is a power of two, and each halving of it is tried as well.
_N_QUANTILES = 32

# Absolute weights whose range is below this fraction of the greatest differ only by rounding.
_EQUAL_WEIGHTS_TOLERANCE = 1e-9

# A floor for a node's mean weight, relative to the greatest weight. It prevents division by zero.
_MIN_MEAN_WEIGHT = 1e-15


def weight_classes(sources: np.ndarray, targets: np.ndarray, weights: np.ndarray, n_nodes: int) -> np.ndarray | None:
    """Return the class of each edge, or None if all edges are alike."""
    if not len(weights):
        return None
    weights = _relative_to_ends(sources, targets, weights, n_nodes)
    if (weights == weights[0]).all():
        return None
    magnitudes = np.abs(weights).astype(np.float32)  # In single precision, sums that differ only by rounding are equal.
    boundaries = np.quantile(magnitudes, np.arange(1, _N_QUANTILES) / _N_QUANTILES, method="lower")
    return np.searchsorted(boundaries, magnitudes).astype(np.int8) + (weights < 0) * np.int8(_N_QUANTILES)


def _relative_to_ends(sources: np.ndarray, targets: np.ndarray, weights: np.ndarray, n_nodes: int) -> np.ndarray:
    """Divide each weight by the mean absolute weights of both its ends.

    An edge then does not count as heavy merely because all the edges of its nodes are heavy. The arithmetic is done in
    place, because on a large network this function is the peak of a run's memory.
    """
    magnitudes = np.abs(weights)
    if np.ptp(magnitudes) <= _EQUAL_WEIGHTS_TOLERANCE * magnitudes.max():
        return weights
    magnitudes /= magnitudes.max()
    strengths = np.zeros(n_nodes)
    degrees = np.zeros(n_nodes)
    for ends in (sources, targets):
        np.add.at(strengths, ends, magnitudes)
        np.add.at(degrees, ends, 1.0)
    mean_weights = (strengths / degrees.clip(min=1)).clip(min=_MIN_MEAN_WEIGHT)
    relative = np.copysign(magnitudes, weights, out=magnitudes)
    for ends in (sources, targets):
        relative /= mean_weights[ends]
    return np.asarray(relative)


def weight_nats_saved(classes: np.ndarray, is_inner: np.ndarray) -> float:
    """Return the nats saved by encoding the classes of the inner and of the outer edges separately.

    The code is an equal mixture over the numbers of quantiles, and over one code that ignores the partition.
    """
    all_counts = np.bincount(classes, minlength=2 * _N_QUANTILES)
    inner_counts = np.bincount(classes[is_inner], minlength=2 * _N_QUANTILES)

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
