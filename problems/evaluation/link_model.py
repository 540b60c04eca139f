"""The link community model of Ball, Karrer and Newman (2011), with a background of random edges.

Node u has k[u, c] of its edges in community c. The expected number of edges between u and v in that community is
k[u, c]·k[v, c] / Σ k[:, c]. A further share of the edges belongs to no community, and follows the configuration model.
"""

from typing import Any, NamedTuple

import numpy as np

from ..cover import Cover
from ..network import Network

# The steps of expectation and maximisation in one fit, and the number of times that weak memberships are dropped.
_STEPS_PER_FIT = 15
_PRUNING_ROUNDS = 4

_INITIAL_BACKGROUND_SHARE = 0.1

# Keeps divisions and logarithms finite. A smaller degree counts as no membership.
_EPSILON = 1e-12


class CoverFit(NamedTuple):
    """Fitted communities, and the description length that they save against the configuration model."""

    cover: Cover
    nats_saved: float


class _Parameters(NamedTuple):
    """The matrix k, with a row for each node and a column for each community, and the share of random edges."""

    degrees: np.ndarray
    background_share: float


class LinkModel:
    """The model of a network's positive edges. Weights are scaled so that a typical edge counts as one."""

    def __init__(self, network: Network) -> None:
        from scipy.sparse import csr_array

        indptr, indices, weights = network.positive_adjacency
        self._weights = weights * weights.sum() / (weights @ weights)
        self._sources = network.positive_adjacency.rows()
        self._targets = indices
        self._matrix: Any = csr_array((self._weights, indices, indptr), shape=(len(network), len(network)))
        self._strengths = self._matrix.sum(axis=1)
        self._null_rates = self._strengths[self._sources] * self._strengths[self._targets] / self._weights.sum()

    def nats_saved_by_partition(self, labels: np.ndarray) -> float:
        """Fit the model with each node in its one community, and return the description length that it saves."""
        degrees = _one_hot(labels) * self._strengths[:, None]
        return self._nats_saved(self._fit(_Parameters(degrees, _INITIAL_BACKGROUND_SHARE)))

    def fit_cover(self, labels: np.ndarray) -> CoverFit:
        """Fit overlapping communities, starting from a partition.

        At first a node is in its own community and in those of all its neighbours. Memberships that cost more than they
        explain are then dropped.
        """
        is_member = _one_hot(labels)
        degrees = self._matrix @ is_member + is_member * self._strengths[:, None] / 2
        parameters = self._fit(_Parameters(degrees, _INITIAL_BACKGROUND_SHARE))
        for _ in range(_PRUNING_ROUNDS):
            parameters = self._prune(self._fit(parameters))
        parameters = self._fit(parameters)
        nodes, communities = np.nonzero(parameters.degrees > _EPSILON)
        cover = Cover.from_pairs(nodes, communities, len(labels)).with_singletons()
        return CoverFit(cover, self._nats_saved(parameters))

    def _rates(self, parameters: _Parameters) -> tuple[np.ndarray, np.ndarray]:
        """For each edge, compute its expected weight in each community, and its total with the background."""
        degrees, background_share = parameters
        propensities = degrees / np.sqrt(degrees.sum(axis=0) + _EPSILON)
        by_community = propensities[self._sources] * propensities[self._targets]
        return by_community, by_community.sum(axis=1) + background_share * self._null_rates

    def _fit(self, parameters: _Parameters) -> _Parameters:
        """Improve the parameters by expectation and maximisation. A degree of zero stays zero."""
        observed_to_expected = self._matrix.copy()
        for _ in range(_STEPS_PER_FIT):
            degrees, background_share = parameters
            _, total_rates = self._rates(parameters)
            observed_to_expected.data = self._weights / total_rates
            background_share = background_share * (observed_to_expected.data @ self._null_rates) / self._weights.sum()
            degrees = degrees * (observed_to_expected @ degrees) / (degrees.sum(axis=0) + _EPSILON)
            parameters = _Parameters(degrees, max(background_share, _EPSILON))
        return parameters

    def _prune(self, parameters: _Parameters) -> _Parameters:
        """Drop each membership that adds less to the log-likelihood than it costs. A node keeps its strongest one."""
        degrees = parameters.degrees
        by_community, total_rates = self._rates(parameters)
        loss_by_edge = -np.log1p(_EPSILON - by_community / total_rates[:, None]) * self._weights[:, None]
        # The row of zeros keeps the indices of `reduceat` in range when the last nodes have no edges.
        padded = np.vstack([loss_by_edge, np.zeros_like(loss_by_edge[0])])
        gains = np.add.reduceat(padded, self._matrix.indptr[:-1]) - degrees
        is_kept = (gains > _membership_costs(degrees)) | (degrees == degrees.max(axis=1, keepdims=True))
        return parameters._replace(degrees=degrees * is_kept)

    def _nats_saved(self, parameters: _Parameters) -> float:
        """The log-likelihood ratio to the configuration model, less the cost of the memberships."""
        _, total_rates = self._rates(parameters)
        log_likelihood_ratio = self._weights @ np.log(total_rates / self._null_rates) / 2
        cost = _membership_costs(parameters.degrees)[parameters.degrees > _EPSILON].sum()
        return float(log_likelihood_ratio - cost)


def _one_hot(labels: np.ndarray) -> np.ndarray:
    return np.asarray(np.eye(labels.max() + 1)[labels])


def _membership_costs(degrees: np.ndarray) -> np.ndarray:
    """The nats needed to state each membership, and how many of the node's edges it has."""
    community_sizes = np.minimum(degrees, 1).sum(axis=0).clip(min=1)
    return np.asarray(1 + np.log(len(degrees) / community_sizes) + np.log1p(degrees) / 2)
