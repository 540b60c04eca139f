"""The main terms of the description length, in a form that local search can maximise.

They are the log-likelihood of a degree-corrected planted partition model, minus the cost of describing the partition.
`description` has the full description length.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..kernels.communities import community_masses, inner_weights
from ..kernels.planted import IN, INNER, MIN_WEIGHT, OUT, SCRATCH_LENGTH, SIZE, PlantedSums
from ..kernels.sums import Sums
from ..network import Network
from .null_model import orient_from_first_set
from .score import Score, new_scratch


@dataclass(frozen=True, eq=False)
class Planted(Score):
    """The information that a partition saves, in nats per edge.

    There are n nodes and m edges. Community c has n_c nodes, and the fractions out_c and in_c of the strength. The
    fraction e_c of the weight is inside it, where x_c = out_c·in_c is expected. With D(e, x) = e·log(e / x), the score
    is the sum of three terms:

        likelihood    Σ D(e_c, x_c) + D(1 − Σ e_c, 1 − Σ x_c)
        density       Σ [min(e_c, p_c) + D(p_c − e_c, p_c)], where p_c = n_c·(n_c − 1) / 2m
        labels        −label_cost / m · Σ [n_c·log(n / n_c) + ½ log(1 + m·(out_c + in_c))]

    The likelihood has one rate inside each community, and one between them all. The density term is what a dense
    community saves because no pair has two edges. The last term pays for the members and the rate of each community.

    Attributes:
        mass: Shape (n, 4). The size, the out-strength, the in-strength and the inner weight of each node.
        n_edges: The number m.
        label_cost: The factor on the last term.
    """

    n_edges: float
    label_cost: float = 1.0

    separable = False

    def value(self, labels: np.ndarray) -> float:
        totals = self._totals(labels)
        observed, expected = _overall_inner_weight(totals)
        between_term = _relative_entropy(np.array(1 - observed), np.array(1 - expected))
        n_nodes = totals[:, SIZE].sum()
        constant = self.label_cost * n_nodes * np.log(n_nodes) / self.n_edges
        return float(self._community_terms(totals).sum() + between_term - constant)

    @property
    def has_far_moves(self) -> bool:
        """True, because two groups that are not connected may be cheaper to describe as one community."""
        return True

    def community_terms(self, labels: np.ndarray) -> np.ndarray:
        """Return the term of each community, with the term between communities replaced by its tangent plane."""
        totals = self._totals(labels)
        observed, expected = _overall_inner_weight(totals)
        rate_between = max(1 - observed, MIN_WEIGHT) / max(1 - expected, MIN_WEIGHT)
        observed_terms = (1 + np.log(rate_between)) * totals[:, INNER]
        expected_terms = rate_between * totals[:, OUT] * totals[:, IN]
        return np.asarray(self._community_terms(totals) - observed_terms + expected_terms)

    def sums(self, labels: np.ndarray) -> Sums:
        totals = self._totals(labels)
        overall = _overall_inner_weight(totals)
        return PlantedSums(self.mass, self.n_edges, self.label_cost, totals, overall, new_scratch(SCRATCH_LENGTH))

    def at_resolution(self, resolution: float) -> Self:
        """Return the score with the label cost divided by the square of `resolution`."""
        return replace(self, label_cost=self.label_cost / resolution**2)

    def contract(self, blocks: np.ndarray, count: int) -> Self:
        graph, mass, inner = self._contract_graph(blocks, count)
        mass[:, INNER] += inner
        return type(self)(graph, mass, self.n_edges, self.label_cost)

    def _totals(self, labels: np.ndarray) -> np.ndarray:
        totals = community_masses(self.mass, labels, len(labels))
        totals[:, INNER] += inner_weights(*self.graph, labels, len(labels))
        return totals

    def _community_terms(self, totals: np.ndarray) -> np.ndarray:
        """Return what each community adds to the score. The constant n·log(n) of the label term is left out."""
        sizes, out_strengths, in_strengths, inner = totals.T
        likelihood = _relative_entropy(inner, out_strengths * in_strengths)
        pairs = sizes * (sizes - 1) / (2 * self.n_edges)
        density = np.minimum(inner, pairs) + _relative_entropy(pairs - inner, pairs)
        label_terms = sizes * np.log(sizes.clip(min=1)) - np.log1p(self.n_edges * (out_strengths + in_strengths)) / 2
        return np.asarray(likelihood + density + self.label_cost * label_terms / self.n_edges)


def _overall_inner_weight(totals: np.ndarray) -> np.ndarray:
    """Return the observed and the expected weight inside all communities together."""
    return np.array([totals[:, INNER].sum(), (totals[:, OUT] * totals[:, IN]).sum()])


def _relative_entropy(observed: np.ndarray, expected: np.ndarray) -> np.ndarray:
    """Return observed·log(observed / expected), and 0 where either is too small."""
    is_valid = (observed > MIN_WEIGHT) & (expected > MIN_WEIGHT**2)
    ratio = np.where(is_valid, observed, 1) / np.where(is_valid, expected, 1)
    return np.asarray(is_valid * observed * np.log(ratio))


def planted_of(network: Network) -> Planted:
    """Return the planted partition score of an unsigned network. Self-loops are ignored."""
    n_nodes = len(network)
    sources = network.sources
    targets = network.targets
    weights = network.normalise_weight(network.weights) * (sources != targets)
    weights /= weights.sum() or 1
    if network.side is not None:
        sources, targets = orient_from_first_set(sources, targets, network.side)
    out_strengths = np.bincount(sources, weights, n_nodes)
    in_strengths = np.bincount(targets, weights, n_nodes)
    if not (network.directed or network.bipartite):
        out_strengths = in_strengths = (out_strengths + in_strengths) / 2
    mass = np.column_stack([np.ones(n_nodes), out_strengths, in_strengths, np.zeros(n_nodes)])
    graph = network.adjacency_of(weights)
    n_edges = len(graph.indices) / 2 or 1.0
    return Planted(graph, mass, n_edges)
