"""Describe each community by its size, weights, hubs and neighbours, and each node by its role."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ...framework.control.progress import report_progress
from ..cover import Cover
from ..network import Network
from .findings import findings
from .titles import community_titles

_HUB_COUNT = 5
_HUBS_IN_TITLE = 2
_NEAREST_COUNT = 3

# Sums of larger weights could overflow, so they are computed in a larger unit. A power of two loses no precision.
_LARGEST_SAFE_WEIGHT = 1e280
_LARGE_UNIT = 2.0**64

# A relative difference below this is taken for a rounding error.
_TOLERANCE = 1e-12


class _MemberEdges(NamedTuple):
    """Edges as seen from one end. An edge is listed once for each community of that end.

    Attributes:
        memberships: The end and its community, as an index into `Cover.groups`.
        neighbours: The node at the other end.
        weights: The edge's weight.
        is_inside: Whether the neighbour is in that community too.
    """

    memberships: np.ndarray
    neighbours: np.ndarray
    weights: np.ndarray
    is_inside: np.ndarray


class _Links(NamedTuple):
    """The total weight between pairs of communities."""

    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray


class _Totals(NamedTuple):
    """What one pass over the edges adds up. It is complete only for the communities that were asked for.

    Attributes:
        inner_strengths: For each membership, the node's weight to the other members.
        links: The weight that leaves each community, by the main community that it leads to.
        cuts: For each community, the absolute weight that leaves it.
        node_volumes: For each node, the absolute weight of its edges. As in networkx, a directed edge counts for its
            source only.
        total_volume: The sum of the volumes of all nodes.
    """

    inner_strengths: np.ndarray
    links: _Links
    cuts: np.ndarray
    node_volumes: np.ndarray
    total_volume: float


class _SumsByKey:
    """Adds up weights by integer keys that arrive in parts."""

    def __init__(self) -> None:
        self._parts = [(np.empty(0, np.int64), np.empty(0))]

    def add(self, keys: np.ndarray, weights: np.ndarray) -> None:
        self._parts.append(_sum_by_key(keys, weights))
        # Merging only when the later parts outgrow the first keeps both the memory and the total work small.
        if sum(len(part_keys) for part_keys, _ in self._parts) > 2 * len(self._parts[0][0]):
            self.totals()

    def totals(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the distinct keys in rising order, and the total weight of each."""
        if len(self._parts) > 1:
            self._parts = [_sum_by_key(*map(np.concatenate, zip(*self._parts)))]
        return self._parts[0]


class Profiles:
    """Computes the profiles of a cover's communities, and the roles of its nodes.

    Weights are in the units of the input, and a directed edge counts for both its ends.

    Args:
        network: The network.
        cover: Its communities.
        main: Each node's main community. It matters only where communities overlap.
        regulars: Whether findings count a node in its main community only, and not in its others.
    """

    def __init__(self, network: Network, cover: Cover, main: np.ndarray, regulars: bool = False) -> None:
        self._network = network
        self._cover = cover
        self._main = main
        self._cover_for_findings = _main_memberships(cover, main) if regulars else cover

    def to_list(self, names: Sequence[Any], most: int | None = None) -> list[dict[str, Any]]:
        """List the profiles of all communities, or of the first `most`, as in the JSON. Hubs go by `names`."""
        cover = self._cover
        count = min(most or cover.count, cover.count)
        totals = self._totals(count)
        hubs = self._hubs(totals.inner_strengths, count)
        found = findings(self._network, self._cover_for_findings, count)
        titles = community_titles(found, self._names_for_titles(hubs))
        sizes = np.bincount(cover.groups)
        weights_inside = np.bincount(cover.groups, totals.inner_strengths) / 2
        weights_outside = np.bincount(totals.links.sources, totals.links.weights, count)
        conductances = _conductances(cover, totals)
        nearest = self._nearest(totals.links, count)
        return [
            {
                "title": titles[community],
                "size": int(sizes[community]),
                "weight_inside": self._in_input_units(weights_inside[community]),
                "weight_outside": self._in_input_units(weights_outside[community]),
                "conductance": conductances[community],
                "hubs": [names[node] for node in hubs[community]],
                "nearest": nearest[community],
                "findings": found[community],
            }
            for community in range(count)
        ]

    def roles(self) -> dict[str, np.ndarray]:
        """Compute each node's `centrality` and `bridging`, after Guimerà and Amaral (2005)."""
        return {"centrality": self._within_community_z_scores(), "bridging": self._participation_coefficients()}

    @cached_property
    def _unit(self) -> float:
        could_overflow = max(map(abs, self._network.edges.weight_range)) > _LARGEST_SAFE_WEIGHT
        return _LARGE_UNIT if could_overflow else 1.0

    @cached_property
    def _totals_by_count(self) -> dict[int, _Totals]:
        """Every output file asks for the profiles again, and the pass over the edges takes the most time."""
        return {}

    def _totals(self, count: int) -> _Totals:
        if count not in self._totals_by_count:
            self._totals_by_count[count] = self._add_up(count)
        return self._totals_by_count[count]

    def _add_up(self, count: int) -> _Totals:
        """Go through the edges of the first `count` communities, as seen from their sources and from their targets."""
        network = self._network
        cover = self._cover
        is_wanted = cover.labels < count
        inner_strengths = np.zeros(len(cover.groups))
        links = _SumsByKey()
        cuts = np.zeros(cover.count)
        node_volumes = np.zeros(len(network))
        for ends, neighbours, weights, is_outgoing in _both_directions(network, self._unit, is_wanted):
            kept = slice(None) if count == cover.count else np.flatnonzero(is_wanted.take(ends))
            edges = _edges_by_membership(cover, ends[kept], neighbours[kept], weights[kept])
            np.add.at(inner_strengths, edges.memberships, edges.weights * edges.is_inside)
            outside = np.flatnonzero(~edges.is_inside)
            leaving = _MemberEdges(*(column[outside] for column in edges))
            communities = cover.groups.take(leaving.memberships).astype(np.int64)
            links.add(communities * cover.count + self._main[leaving.neighbours], leaving.weights)
            np.add.at(cuts, communities, np.abs(leaving.weights))
            if is_outgoing:
                np.add.at(node_volumes, ends, np.abs(weights))
        keys, link_weights = links.totals()
        links_by_pair = _Links(keys // cover.count, keys % cover.count, link_weights)
        total_volume = node_volumes.sum()
        if _reads_single_rows(network, is_wanted):
            total_volume = 2 * network.edges.total_weight()
        return _Totals(inner_strengths, links_by_pair, cuts[:count], node_volumes, float(total_volume))

    def _hubs(self, inner_strengths: np.ndarray, count: int) -> list[list[int]]:
        """List the members with the most weight inside, for each of the first `count` communities."""
        nodes = self._cover.nodes
        strongest = _top_indices(self._cover.groups, inner_strengths, count, _HUB_COUNT)
        return [nodes[memberships].tolist() for memberships in strongest]

    def _names_for_titles(self, hubs: list[list[int]]) -> list[list[str]]:
        """Name each community's first hubs, by their display names if they have any."""
        display_names = self._network.display_names()
        nodes = self._network.nodes
        return [[str(display_names.get(hub, nodes[hub])) for hub in own_hubs[:_HUBS_IN_TITLE]] for own_hubs in hubs]

    def _nearest(self, links: _Links, count: int) -> list[list[dict[str, Any]]]:
        """List the communities to which each of the first `count` has the most weight, if that is positive."""
        return [
            [
                {"community": int(links.targets[link]), "weight": self._in_input_units(links.weights[link])}
                for link in heaviest
                if links.weights[link] > 0
            ]
            for heaviest in _top_indices(links.sources, links.weights, count, _NEAREST_COUNT)
        ]

    def _in_input_units(self, weight: float) -> float | None:
        """Convert a sum of weights back. Returns None if it is too large for a float."""
        converted = float(weight) * self._unit
        return converted if np.isfinite(converted) else None

    def _within_community_z_scores(self) -> np.ndarray:
        """The z-score of each node's weight inside its main community, among that community's members."""
        communities = self._cover.groups
        sizes = np.bincount(communities)
        # Scaled to at most 1, so that the squares neither overflow nor vanish.
        inner_strengths = self._totals(self._cover.count).inner_strengths
        strengths = inner_strengths / (np.abs(inner_strengths).max() or 1)
        deviations = strengths - (np.bincount(communities, strengths) / sizes)[communities]
        standard_deviations = np.sqrt(np.bincount(communities, deviations**2) / sizes)[communities]
        z_scores = np.zeros(len(deviations))
        np.divide(deviations, standard_deviations, out=z_scores, where=standard_deviations > _TOLERANCE)
        return np.asarray(z_scores[communities == self._main[self._cover.nodes]])

    def _participation_coefficients(self) -> np.ndarray:
        """For each node, 1 - Σ (its share of weight to a community)². It is 0 for a node without edges."""
        network = self._network
        community_count = self._cover.count
        # Most edges stay in their end's community, and their weights can be added up without sorting.
        own_weights = np.zeros(len(network))
        other_weights = _SumsByKey()
        for ends, neighbours, weights, _ in _both_directions(network, 1.0):
            shares = np.abs(network.normalise_weight(weights))
            communities = self._main[neighbours]
            stays = communities == self._main[ends]
            np.add.at(own_weights, ends, shares * stays)
            other_weights.add(ends[~stays].astype(np.int64) * community_count + communities[~stays], shares[~stays])
        keys, weights_to_community = other_weights.totals()
        nodes = keys // community_count
        strengths = own_weights + np.bincount(nodes, weights_to_community, len(network))
        squares = own_weights**2 + np.bincount(nodes, weights_to_community**2, len(network))
        concentration = np.divide(squares, strengths**2, out=np.ones(len(network)), where=squares > 0)
        return np.asarray((1 - concentration).clip(min=0))


def _reads_single_rows(network: Network, is_wanted: np.ndarray) -> bool:
    """The summary describes only a few communities. On a large network, their own rows are then much faster to read."""
    is_plain = network.uses_stored_weights and not (network.directed or network.signed)
    return is_plain and int(np.count_nonzero(is_wanted)) < len(is_wanted) / 2


def _both_directions(
    network: Network, unit: float, is_wanted: np.ndarray | None = None
) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray, bool]]:
    """Yield each block of edges twice: as its ends, neighbours and weights, and whether it leads away from the ends.

    Ends that are not wanted may be left out.
    """
    if is_wanted is not None and _reads_single_rows(network, is_wanted):
        yield from ((*block, True) for block in network.edges.edge_ends_at(is_wanted))
        return
    n_done = 0
    for sources, targets, weights in network.edge_blocks():
        report_progress("describing the communities", n_done / max(network.n_edges, 1))
        n_done += len(sources)
        in_units = weights if unit == 1 else weights / unit
        yield sources, targets, in_units, True
        yield targets, sources, in_units, not network.directed


def _conductances(cover: Cover, totals: _Totals) -> list[float | None]:
    """Divide each community's cut by its volume or by that of the rest, whichever is less. None if that is 0."""
    volumes = np.bincount(cover.groups, totals.node_volumes[cover.nodes])[: len(totals.cuts)]
    smaller_volumes = np.minimum(volumes, totals.total_volume - volumes)
    return [
        cut / smaller_volume if smaller_volume > _TOLERANCE * volume else None
        for cut, smaller_volume, volume in zip(totals.cuts.tolist(), smaller_volumes.tolist(), volumes.tolist())
    ]


def _edges_by_membership(cover: Cover, ends: np.ndarray, neighbours: np.ndarray, weights: np.ndarray) -> _MemberEdges:
    """List each edge once for every community that its end is in."""
    if not cover.overlapping:
        return _MemberEdges(ends, neighbours, weights, cover.groups.take(ends) == cover.groups.take(neighbours))
    edges = np.repeat(np.arange(len(ends)), cover.membership_counts[ends])
    copy_numbers = np.arange(len(edges)) - np.searchsorted(edges, edges)
    memberships = cover.starts[ends][edges] + copy_numbers
    neighbour_keys = neighbours[edges].astype(np.int64) * cover.count + cover.groups[memberships]
    is_inside = np.isin(neighbour_keys, cover.nodes * cover.count + cover.groups)
    return _MemberEdges(memberships, neighbours[edges], weights[edges], is_inside)


def _main_memberships(cover: Cover, main: np.ndarray) -> Cover:
    """Keep each node in its main community only. A community that would become empty keeps all its members."""
    is_kept = (cover.groups == main[cover.nodes]) | ~np.isin(cover.groups, main)
    memberships_per_node = np.bincount(cover.nodes[is_kept], minlength=len(main))
    return Cover(np.append(0, np.cumsum(memberships_per_node)), cover.groups[is_kept])


def _sum_by_key(keys: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the distinct keys in rising order, and the total weight of each."""
    distinct_keys, key_indices = np.unique(keys, return_inverse=True)
    return distinct_keys, np.bincount(key_indices, weights, len(distinct_keys))


def _top_indices(groups: np.ndarray, values: np.ndarray, group_count: int, limit: int) -> list[np.ndarray]:
    """For each of the first `group_count` groups, find the indices of its `limit` highest values, highest first."""
    indices = np.flatnonzero(groups < group_count)
    # If each of `limit` parts of a group reaches some value, nothing below it is among the highest, or needs sorting.
    highest = np.full((limit, group_count), -np.inf)
    for part in range(limit):
        np.maximum.at(highest[part], groups[indices[part::limit]], values[indices[part::limit]])
    indices = indices[values[indices] >= highest.min(axis=0)[groups[indices]]]
    order = indices[np.lexsort((-values[indices], groups[indices]))]
    starts = np.searchsorted(groups[order], np.arange(group_count + 1)).tolist()
    return [order[start : min(start + limit, stop)] for start, stop in pairwise(starts)]
