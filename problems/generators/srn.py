"""Signed random networks (SRN): the LFR benchmark with overlapping communities, to which random signs are added.

A *membership* is the place of one node in one community. An overlapping node has several memberships, and its
internal edges are divided evenly among them.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ...framework.parameters.declaration import parameter, probability
from ..cover import Cover
from ..edge_list import EdgeList
from ..network import pair_keys
from .model import Model
from .wiring import is_in_sorted, pair_stubs

# The steps of the bisection for the lowest degree. This number reaches about the precision of a float.
_BISECTION_STEPS = 50
# The number of times that community sizes are drawn. The draw that best fits the internal degrees is used.
_SIZE_DRAWS = 20
# The parameters are rejected if more than one in this number of internal stubs does not fit into its community.
_STUBS_PER_ALLOWED_EXCESS = 50
# The most rounds of exchanges that separate two memberships of one node in the same community.
_MAX_EXCHANGE_ROUNDS = 1000
# The most attempts to add missing internal edges, and the rounds of rewiring in each attempt.
_MAX_TOP_UPS = 10
_REWIRING_ROUNDS_PER_TOP_UP = 3
# One missing internal stub is tolerated for this number of internal edges.
_EDGES_PER_TOLERATED_STUB = 1000


@dataclass(frozen=True)
class SRN(Model):
    """The LFR benchmark, with optional overlap and negative edges (Liu, Liu and Jiang's signed random networks).

    The degrees and the community sizes follow power laws. By default all edges are positive, which gives the plain
    LFR benchmark. For positive edges inside communities and negative edges between them, set p_plus=0.
    """

    n: int = parameter(1000, "The number of nodes.", minimum=2)
    k: float = parameter(20.0, "The mean degree.", minimum=1)
    maxk: int = parameter(50, "The maximum degree.", minimum=1)
    t1: float = parameter(2.0, "The exponent of the degree distribution: P(d) ~ d^-t1.", minimum=0, maximum=10)
    t2: float = parameter(1.0, "The exponent of the community size distribution: P(s) ~ s^-t2.", minimum=0, maximum=10)
    minc: int = parameter(20, "The minimum number of nodes in a community.", minimum=2)
    maxc: int = parameter(50, "The maximum number of nodes in a community.", minimum=2)
    on: int = parameter(0, "The number of overlapping nodes, which belong to several communities.", minimum=0)
    om: int = parameter(2, "The number of communities that each overlapping node belongs to.", minimum=0)
    mu: float = probability(0.1, "The mixing parameter: the fraction of a node's edges that leave its communities.")
    p_minus: float = probability(0.0, "The probability that an edge inside a community is negative.")
    p_plus: float = probability(1.0, "The probability that an edge between communities is positive.")

    name = "srn"

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require(self.k <= self.maxk < self.n, "they must satisfy k <= maxk < n")
        self.require_size(self.n * self.k / 2)
        self._check_community_parameters()
        self._check_degree_parameters()

    def draw(self, rng: np.random.Generator) -> tuple[EdgeList, Cover]:
        degrees = self._draw_degrees(rng)
        # From here on, `members`, `internal_degrees` and `communities` have one entry for each membership.
        members, internal_degrees = self._draw_memberships(degrees, rng)
        sizes, internal_degrees = self._fit_community_sizes(internal_degrees, rng)
        communities = _assign_communities(internal_degrees, sizes, rng)
        self._separate_repeated_memberships(members, communities, internal_degrees, rng)
        truth = Cover.from_pairs(members, communities, self.n)

        stubs = np.repeat(members, internal_degrees)
        internal = np.array(pair_stubs(stubs, np.repeat(communities, internal_degrees), self.n, rng))
        internal = self._top_up_internal_edges(internal, degrees, truth.labels, rng)
        external = self._draw_external_edges(internal, degrees, truth, rng)

        negative_internal = rng.random(internal.shape[1]) < self.p_minus
        negative_external = rng.random(external.shape[1]) >= self.p_plus
        signs = np.where(np.append(negative_internal, negative_external), -1, 1)
        sources, targets = np.hstack([internal, external])
        return EdgeList(range(self.n), sources, targets, signs), truth

    @property
    def _membership_count(self) -> int:
        return self.n + self.on * (self.om - 1)

    @property
    def _min_communities(self) -> int:
        return (self._membership_count + self.maxc - 1) // self.maxc

    @property
    def _max_communities(self) -> int:
        return self._membership_count // self.minc

    def _check_community_parameters(self) -> None:
        self.require(self.minc <= self.maxc <= self.n, "they must satisfy minc <= maxc <= n")
        self.require(self.on <= self.n, "on must not be greater than n")
        self.require(not self.on or self.om >= 1, "om must be at least 1 if there are overlapping nodes")
        self.require(
            self._min_communities <= self._max_communities,
            f"no community sizes between minc and maxc add up to the {self._membership_count} memberships",
        )
        self.require(
            not self.on or self.om <= self._min_communities,
            f"om must be at most {self._min_communities}, because there may be no more communities than that",
        )

    def _check_degree_parameters(self) -> None:
        self.require(
            (1 - self.mu) * self.maxk <= self.maxc,
            "a node can have (1 - mu) * maxk edges inside its community, so maxc must be at least that",
        )
        self.require(
            self.mu * self.maxk <= self.n - self.minc,
            "a node can have mu * maxk edges to other communities, so n - minc must be at least that",
        )
        lowest_mean = self._mean_degree(1)
        self.require(self.k >= lowest_mean, f"with these values of maxk and t1, k must be at least {lowest_mean:.2f}")

    def _degree_distribution(self, min_degree: float) -> np.ndarray:
        """Return the probability of each degree from 0 to maxk, for a power law that starts at `min_degree`.

        If `min_degree` is not a whole number, the degree below it gets a part of its probability. The mean then varies
        continuously, so that any mean degree can be reached.
        """
        degrees = np.arange(self.maxk + 1)
        weights = np.maximum(degrees, 1.0) ** -self.t1 * (degrees + 1 - min_degree).clip(0, 1)
        return weights / weights.sum()

    def _mean_degree(self, min_degree: float) -> float:
        return self._degree_distribution(min_degree) @ np.arange(self.maxk + 1)

    def _draw_degrees(self, rng: np.random.Generator) -> np.ndarray:
        """Find by bisection the power law whose mean is k, and draw a degree from it for each node."""
        low = 1.0
        high = float(self.maxk)
        for _ in range(_BISECTION_STEPS):
            middle = (low + high) / 2
            if self._mean_degree(middle) < self.k:
                low = middle
            else:
                high = middle
        # Stratified sampling keeps the mean of the sample close to k.
        quantiles = (rng.permutation(self.n) + rng.random(self.n)) / self.n
        return np.searchsorted(np.cumsum(self._degree_distribution(low)), quantiles).clip(max=self.maxk)

    def _draw_memberships(self, degrees: np.ndarray, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        """Choose the overlapping nodes, and return the node and the internal degree of each membership."""
        # Random rounding keeps the expected fraction of external edges at mu.
        node_internal_degrees = np.floor((1 - self.mu) * degrees + rng.random(self.n)).astype(int)
        counts = np.ones(self.n, int)
        counts[rng.choice(self.n, self.on, replace=False)] = self.om
        members = np.repeat(np.arange(self.n), counts)
        # Adding 0, 1, 2, ... before the division makes the shares of a node add up to its internal degree.
        rank_in_node = np.arange(len(members)) - np.repeat(np.cumsum(counts) - counts, counts)
        internal_degrees = (node_internal_degrees[members] + rank_in_node) // counts[members]
        return members, np.minimum(internal_degrees, self.maxc - 1)

    def _draw_community_sizes(self, rng: np.random.Generator) -> np.ndarray:
        """Draw sizes from the power law that add up to the number of memberships. Return them largest first."""
        total = self._membership_count
        possible_sizes = np.arange(self.minc, self.maxc + 1)
        weights = possible_sizes.astype(float) ** -self.t2
        sizes = rng.choice(possible_sizes, self._max_communities + 1, p=weights / weights.sum())
        count = np.abs(np.cumsum(sizes) - total).argmin() + 1
        sizes = sizes[: np.clip(count, self._min_communities, self._max_communities)]
        # Random communities grow or shrink by one node until the sum is exact.
        while shortfall := total - sizes.sum():
            adjustable = np.flatnonzero(sizes < self.maxc if shortfall > 0 else sizes > self.minc)
            adjusted = rng.choice(adjustable, min(abs(shortfall), len(adjustable)), replace=False)
            sizes[adjusted] += np.sign(shortfall)
        return np.sort(sizes)[::-1]

    def _fit_community_sizes(
        self, internal_degrees: np.ndarray, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return community sizes that suit the internal degrees, and those degrees, lowered where they do not fit."""
        order = np.argsort(-internal_degrees, kind="stable")
        descending = internal_degrees[order]
        candidates = (self._draw_community_sizes(rng) for _ in range(_SIZE_DRAWS))
        sizes = min(candidates, key=lambda candidate: _excess_degrees(descending, candidate).sum())
        excess = _excess_degrees(descending, sizes)
        self.require(
            excess.sum() <= descending.sum() / _STUBS_PER_ALLOWED_EXCESS,
            "too few communities are large enough for the nodes of high degree. Raise minc or mu",
        )
        fitted_degrees = internal_degrees.copy()
        fitted_degrees[order] -= excess
        return sizes, fitted_degrees

    def _separate_repeated_memberships(
        self, members: np.ndarray, communities: np.ndarray, internal_degrees: np.ndarray, rng: np.random.Generator
    ) -> None:
        """Change `communities` in place until no node has two memberships in the same community.

        Each repeated membership exchanges its community with a random membership of about the same internal degree.
        """
        count = len(communities)
        for _ in range(_MAX_EXCHANGE_ROUNDS):
            first_occurrences = np.unique(members * count + communities, return_index=True)[1]
            repeated = np.setdiff1d(np.arange(count), first_occurrences)
            if not len(repeated):
                break
            for membership in repeated:
                similar = np.flatnonzero(np.abs(internal_degrees - internal_degrees[membership]) <= 1)
                other = rng.choice(similar)
                communities[[membership, other]] = communities[[other, membership]]
        self.require(not len(repeated), "there are too few communities for the overlapping nodes. Lower om or on")

    def _top_up_internal_edges(
        self, edges: np.ndarray, degrees: np.ndarray, labels: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        """Add internal edges until their fraction of all edges is 1 − mu.

        A node of high degree may find too few partners in its community. Other nodes then get more internal edges, so
        that the mixing parameter holds for the network as a whole.
        """
        for _ in range(_MAX_TOP_UPS):
            edge_count = edges.shape[1]
            missing_stubs = round((1 - self.mu) * degrees.sum()) - 2 * edge_count
            if missing_stubs < 2 + edge_count // _EDGES_PER_TOLERATED_STUB:
                break
            stubs = rng.choice(_unused_stubs(edges, degrees), missing_stubs, replace=False)
            exists = partial(_edge_exists, np.sort(pair_keys(edges[0], edges[1], self.n)), self.n)
            added = pair_stubs(stubs, labels[stubs], self.n, rng, exists, _REWIRING_ROUNDS_PER_TOP_UP)
            edges = np.hstack([edges, added])
        return edges

    def _draw_external_edges(
        self, internal: np.ndarray, degrees: np.ndarray, truth: Cover, rng: np.random.Generator
    ) -> np.ndarray:
        """Join the remaining stubs into edges between nodes that share no community. With mu = 0 there are none."""
        stubs = _unused_stubs(internal, degrees) if self.mu > 0 else np.empty(0, int)
        return np.array(pair_stubs(stubs, np.zeros_like(stubs), self.n, rng, partial(_share_community, truth)))


def _excess_degrees(descending_degrees: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Return how far each internal degree exceeds what fits, if the highest degrees get the largest communities."""
    return np.maximum(descending_degrees - np.repeat(sizes, sizes) + 1, 0)


def _assign_communities(internal_degrees: np.ndarray, sizes: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Give each membership a random free place in a community that is large enough for its internal degree.

    The highest degrees choose first. The sizes must be in descending order.
    """
    size_of_place = np.repeat(sizes, sizes)
    community_of_place = np.repeat(np.arange(len(sizes)), sizes)
    communities = np.empty(len(internal_degrees), int)
    free_places = np.empty(0, int)  # Each is given by its community.
    places_opened = 0
    for degree in np.unique(internal_degrees)[::-1]:
        places_large_enough = int(np.searchsorted(-size_of_place, -degree))
        free_places = rng.permutation(np.append(free_places, community_of_place[places_opened:places_large_enough]))
        places_opened = places_large_enough
        memberships = np.flatnonzero(internal_degrees == degree)
        communities[memberships] = free_places[: len(memberships)]
        free_places = free_places[len(memberships) :]
    return communities


def _unused_stubs(edges: np.ndarray, degrees: np.ndarray) -> np.ndarray:
    """List each node once for every edge that it still lacks."""
    node_count = len(degrees)
    return np.repeat(np.arange(node_count), degrees - np.bincount(edges.ravel(), minlength=node_count))


def _edge_exists(sorted_keys: np.ndarray, node_count: int, sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
    return is_in_sorted(pair_keys(sources, targets, node_count), sorted_keys)


def _share_community(truth: Cover, sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """Return, for each pair of nodes, whether they have a community in common."""
    ranks = range(int(truth.membership_counts.max()))
    source_communities = [_nth_community(truth, sources, rank) for rank in ranks]
    target_communities = [_nth_community(truth, targets, rank) for rank in ranks]
    return np.logical_or.reduce([first == second for first in source_communities for second in target_communities])


def _nth_community(truth: Cover, nodes: np.ndarray, rank: int) -> np.ndarray:
    """Return each node's community of this rank, or its last community if it has fewer."""
    return truth.groups[np.minimum(truth.starts[nodes] + rank, truth.starts[nodes + 1] - 1)]
