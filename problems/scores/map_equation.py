"""The two-level map equation (Rosvall and Bergstrom, 2008): the bits per step that describe a random walk."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..kernels.communities import community_masses, inner_weights
from ..kernels.map_equation import ENTRY, EXIT, FLOW, SCRATCH_LENGTH, MapEquationSums
from ..kernels.sums import Sums
from ..network import Network
from .score import Score, new_scratch

# PageRank uses Infomap's teleportation probability. Each iteration multiplies the error by at most 0.85, so the last
# one brings it to about the tolerance.
_TELEPORTATION = 0.15
_PAGERANK_TOLERANCE = 1e-14
_MAX_PAGERANK_ITERATIONS = 200

# A floor for the total entry flow, which keeps its logarithm finite when there is only one community.
_MIN_ENTRY_FLOW = 1e-9


@dataclass(frozen=True, eq=False)
class MapEquation(Score):
    """Minus the code length L. With f(p) = p·log2(p), and sums over the communities c,

        L = f(Σ entry_c) − Σ f(entry_c) − Σ f(exit_c) + Σ f(exit_c + flow_c) + node_entropy.

    flow_c is the rate at which the walk visits c, and exit_c and entry_c are the rates at which it leaves and enters.

    Attributes:
        graph: The flow between each two nodes, in both directions together.
        mass: Shape (n, 3). The visit rate, the exit flow and the entry flow of each node.
        node_entropy: The entropy of the visit rates of the original nodes, which no partition changes.
        markov_time: The number of steps of the walk between two observations. It multiplies exit_c and entry_c.
    """

    node_entropy: float
    markov_time: float = 1.0

    separable = False

    def value(self, labels: np.ndarray) -> float:
        totals = self._totals(labels, int(labels.max()) + 1)
        exits = self.markov_time * totals[:, EXIT]
        entries = self.markov_time * totals[:, ENTRY]
        index_bits = _entropy(entries) - _entropy(entries.sum(keepdims=True))
        return _entropy(exits + totals[:, FLOW]) - _entropy(exits) - index_bits - self.node_entropy

    def community_terms(self, labels: np.ndarray) -> np.ndarray:
        """Return the term of each community, with f(Σ entry_c) replaced by its tangent at this partition."""
        totals = self._totals(labels, len(labels))
        exits = self.markov_time * totals[:, EXIT]
        entries = self.markov_time * totals[:, ENTRY]
        slope = np.log2(np.e * max(entries.sum(), _MIN_ENTRY_FLOW))
        return _plogp(exits) + _plogp(entries) - _plogp(exits + totals[:, FLOW]) - slope * entries

    def sums(self, labels: np.ndarray) -> Sums:
        totals = self._totals(labels, len(labels))
        total_entry = totals[:, ENTRY].sum(keepdims=True)
        return MapEquationSums(self.mass, self.markov_time, totals, total_entry, new_scratch(SCRATCH_LENGTH))

    def at_resolution(self, resolution: float) -> Self:
        """Return the score with the Markov time divided by `resolution`."""
        return replace(self, markov_time=self.markov_time / resolution)

    def contract(self, blocks: np.ndarray, count: int) -> Self:
        graph, mass, inner = self._contract_graph(blocks, count)
        _subtract_inner_flow(mass, inner)
        return type(self)(graph, mass, self.node_entropy, self.markov_time)

    def _totals(self, labels: np.ndarray, count: int) -> np.ndarray:
        """Return the visit rate, the exit flow and the entry flow of each community."""
        totals = community_masses(self.mass, labels, count)
        _subtract_inner_flow(totals, inner_weights(*self.graph, labels, count))
        return totals


def _subtract_inner_flow(totals: np.ndarray, inner: np.ndarray) -> None:
    """Correct summed masses in place: the flow between the members of a group neither leaves it nor enters it."""
    totals[:, EXIT : ENTRY + 1] -= inner[:, None]


def _plogp(flows: np.ndarray) -> np.ndarray:
    """Return p·log2(p) for each flow p, and 0 where p is not positive."""
    return flows * np.log2(np.where(flows > 0, flows, 1))


def _entropy(flows: np.ndarray) -> float:
    """Return −Σ p·log2(p) over the positive flows. They need not sum to 1."""
    positive = flows[flows > 0]
    return -float((positive * np.log2(positive)).sum())


def map_equation_of(network: Network) -> MapEquation:
    """Return the map equation of an unsigned network, with the same flows as Infomap.

    A self-loop counts once. In a directed network, teleportation steps are not recorded.
    """
    edge_flows, mass = _directed_flows(network) if network.directed else _undirected_flows(network)
    return MapEquation(network.adjacency_of(edge_flows), mass, _entropy(mass[:, FLOW]))


def _undirected_flows(network: Network) -> tuple[np.ndarray, np.ndarray]:
    """Return the flow on each edge, in both directions together, and the `mass` of `MapEquation`."""
    n_nodes = len(network)
    weights = network.normalise_weight(network.weights)
    not_loop = network.sources != network.targets
    one_way = weights / ((weights * (1 + not_loop)).sum() or 1)  # The walk crosses a self-loop in only one direction.
    crossing = one_way * not_loop
    exits = np.bincount(network.sources, crossing, n_nodes) + np.bincount(network.targets, crossing, n_nodes)
    visits = exits + np.bincount(network.sources, one_way * ~not_loop, n_nodes)
    return 2 * one_way, np.column_stack([visits, exits, exits]).astype(float)


def _directed_flows(network: Network) -> tuple[np.ndarray, np.ndarray]:
    """Return the flow on each edge, and the `mass` of `MapEquation`."""
    n_nodes = len(network)
    edge_flows = _pagerank_flows(network.sources, network.targets, network.normalise_weight(network.weights), n_nodes)
    crossing = edge_flows * (network.sources != network.targets)
    visits = np.bincount(network.targets, edge_flows, n_nodes)
    exits = np.bincount(network.sources, crossing, n_nodes)
    entries = np.bincount(network.targets, crossing, n_nodes)
    return edge_flows, np.column_stack([visits, exits, entries]).astype(float)


def _pagerank_flows(sources: np.ndarray, targets: np.ndarray, weights: np.ndarray, n_nodes: int) -> np.ndarray:
    """Return the flow on each edge: PageRank that teleports in proportion to out-strength, and then one more step."""
    out_strengths = np.bincount(sources, weights, n_nodes)
    transition_probabilities = weights / out_strengths[sources]
    ranks = out_strengths
    for _ in range(_MAX_PAGERANK_ITERATIONS):
        previous_ranks = ranks
        walked = (1 - _TELEPORTATION) * np.bincount(targets, ranks[sources] * transition_probabilities, n_nodes)
        ranks = walked + (1 - walked.sum()) * out_strengths
        if np.abs(ranks - previous_ranks).sum() < _PAGERANK_TOLERANCE:
            break
    flows = ranks[sources] * transition_probabilities
    return flows / (flows.sum() or 1)
