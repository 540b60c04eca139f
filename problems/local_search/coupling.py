"""Estimate the coupling between time slices from the data (Pamfil, Howison, Lambiotte and Porter, 2019).

Take a planted partition model with K communities, in which a node keeps its community from one slice to the next with
probability p. Edges inside communities are θ_in times as frequent as by chance, and edges between them θ_out times.
Maximising the likelihood of this model is the same as maximising multislice modularity with the coupling

    log(1 + p·K / (1 − p)) / log(θ_in / θ_out).

So the partition and the coupling are fitted alternately. A node has one *copy* in each slice in which it has an edge,
and the partitions in this module are partitions of the copies.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..network import Network, Strata
from ..scores.multislice import coupled_network, coupling_edges, multislice_of
from ..scores.quadratic import modularity_of
from .leiden import leiden, singletons

# The most rounds of fitting from one starting point.
_MAX_ROUNDS = 4
# The fit has converged when a round changes the coupling by no more than this fraction.
_RELATIVE_TOLERANCE = 0.1

# Couplings are in units of a typical edge weight.
_WEAK_COUPLING = 0.5  # The first coupling when the fit starts with every copy alone.
_STRONG_COUPLING = 3.0  # The first coupling when it starts from the communities of the sum of all slices.
_MAX_COUPLING = 50.0  # The formula has no upper bound, as p approaches 1 or θ_in approaches θ_out.

# Added to each count, so that no estimated rate is exactly 0.
_PSEUDOCOUNT = 0.5


class _Fit(NamedTuple):
    """The model that was fitted to one partition. Fits compare by their likelihood first."""

    log_likelihood: float
    coupling: float  # In units of a typical edge weight.


def estimate_coupling(network: Network, resolution: float, rng: np.random.Generator) -> float:
    """Return the coupling of highest likelihood, in the unit of the edge weights and to three significant digits.

    The alternating fit can stay close to where it started, so it runs from both a weak and a strong coupling.
    """
    slices = network.strata
    assert slices is not None
    positive_weights = slices.expanded.weights[slices.expanded.weights > 0]
    earlier_copies, _ = coupling_edges(slices)
    if not len(positive_weights) or not len(earlier_copies):
        return 1.0
    unit = _typical_weight(positive_weights)
    all_alone = singletons(len(slices.node))
    constant_in_time = _partition_of_summed_slices(network, resolution, rng)[slices.node]
    constant_in_time = np.unique(constant_in_time, return_inverse=True)[1].astype(np.int32)
    fits = [
        *_fit_alternately(slices, all_alone, _WEAK_COUPLING, unit, resolution, rng),
        *_fit_alternately(slices, constant_in_time, _STRONG_COUPLING, unit, resolution, rng),
    ]
    return float(f"{max(fits).coupling * unit:.3g}")


def _typical_weight(weights: np.ndarray) -> float:
    """Return Σw² / Σw, which many light edges hardly lower. Scaling by the largest weight avoids overflow."""
    largest = weights.max()
    scaled = weights / largest
    return largest * (scaled**2).sum() / scaled.sum()


def _partition_of_summed_slices(network: Network, resolution: float, rng: np.random.Generator) -> np.ndarray:
    """Run two passes of Leiden on the network without its times."""
    modularity = modularity_of(network).at_resolution(resolution)
    labels = leiden(modularity, singletons(len(network)), rng)
    return leiden(modularity, labels, rng)


def _fit_alternately(
    slices: Strata, labels: np.ndarray, coupling: float, unit: float, resolution: float, rng: np.random.Generator
) -> Iterator[_Fit]:
    """Improve the partition for the coupling, then fit the coupling to the partition, and yield each round's fit."""
    for _ in range(_MAX_ROUNDS):
        weight = coupling * unit
        score = multislice_of(slices, coupled_network(slices, weight), weight).at_resolution(resolution)
        score.apply_special_moves(labels)
        labels = leiden(score, labels, rng)
        fit = _fit_model(slices, labels, unit)
        yield fit
        if abs(fit.coupling - coupling) <= _RELATIVE_TOLERANCE * coupling:
            return
        coupling = fit.coupling


def _fit_model(slices: Strata, labels: np.ndarray, unit: float) -> _Fit:
    """Fit the planted partition model to a partition of the copies."""
    # A group is the part of one community that lies in one slice.
    group_keys, group_of_copy = np.unique(slices.stratum * len(labels) + labels, return_inverse=True)
    slice_of_group = group_keys // len(labels)
    edge_term, log_contrast = _fit_edges(slices.expanded, labels, group_of_copy, slice_of_group, unit)

    # For each copy, the fraction of its slice that is in its community.
    fractions = (np.bincount(group_of_copy) / np.bincount(slices.stratum)[slice_of_group])[group_of_copy]
    size_term = np.log(fractions).sum()
    # K is taken to be the exponential of the entropy, so that tiny communities hardly count.
    communities = float(np.exp(-np.log(fractions).mean()))
    transition_term, persistence = _fit_transitions(slices, labels, fractions, communities)

    coupling = float(np.log1p(persistence * communities / (1 - persistence)) / log_contrast)
    return _Fit(float(edge_term + size_term + transition_term), min(coupling, _MAX_COUPLING))


def _fit_edges(
    copies: Network, labels: np.ndarray, group_of_copy: np.ndarray, slice_of_group: np.ndarray, unit: float
) -> tuple[float, float]:
    """Return the log-likelihood of the edges, and log(θ_in / θ_out). Negative edges and directions are ignored."""
    counts = copies.weights.clip(min=0) / unit
    strengths = np.bincount(copies.sources, counts, len(labels)) + np.bincount(copies.targets, counts, len(labels))
    group_volumes = np.bincount(group_of_copy, strengths)
    slice_volumes = np.bincount(slice_of_group, group_volumes)[slice_of_group]
    expected_inside = float((group_volumes**2 / (2 * slice_volumes).clip(min=1e-300)).sum())
    inside = float(counts[labels[copies.sources] == labels[copies.targets]].sum())
    total = counts.sum()
    theta_in = (inside + _PSEUDOCOUNT) / (expected_inside + _PSEUDOCOUNT)
    theta_out = (total - inside + _PSEUDOCOUNT) / (total - expected_inside + _PSEUDOCOUNT)
    log_likelihood = inside * np.log(theta_in) + (total - inside) * np.log(theta_out)
    return log_likelihood, max(np.log(theta_in / theta_out), 1e-9)


def _fit_transitions(
    slices: Strata, labels: np.ndarray, fractions: np.ndarray, communities: float
) -> tuple[float, float]:
    """Return the log-likelihood that is gained over independent slices, and the probability p."""
    earlier, later = coupling_edges(slices)
    stayed = labels[earlier] == labels[later]
    stay_rate = (stayed.sum() + _PSEUDOCOUNT) / (len(stayed) + 2 * _PSEUDOCOUNT)
    # A node that draws a new community may draw the one that it had.
    chance_rate = fractions[later].mean()
    persistence = (stay_rate - chance_rate) / max(1 - chance_rate, 1e-9)
    # This bound keeps p·K / (1 − p) at 0.1 or more, so that the slices are always coupled a little.
    persistence = max(persistence, 1 / (1 + 10 * communities))
    with_memory = np.log(persistence * stayed + (1 - persistence) * fractions[later]).sum()
    independent = np.log(fractions[later]).sum()
    return with_memory - independent, persistence
