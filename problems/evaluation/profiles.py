"""Describe each community by its size, weights, hubs and neighbours, and each node by its role."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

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
        # Every output file asks for the profiles again, and the links take the most time.
        self._links_by_count: dict[int, _Links] = {}

        could_overflow = np.abs(network.weights).max(initial=0) > _LARGEST_SAFE_WEIGHT
        self._unit = _LARGE_UNIT if could_overflow else 1.0
        self._weights = network.weights / _LARGE_UNIT if could_overflow else network.weights

        # For each membership, the node's weight to the other members: with signs, and in absolute values.
        membership_count = len(cover.groups)
        self._inner_strengths = np.zeros(membership_count)
        self._absolute_inner_strengths = np.zeros(membership_count)
        for edges in self._member_edges(cover.count):
            memberships = edges.memberships[edges.is_inside]
            weights = edges.weights[edges.is_inside]
            self._inner_strengths += np.bincount(memberships, weights, membership_count)
            self._absolute_inner_strengths += np.bincount(memberships, np.abs(weights), membership_count)

    def to_list(self, names: Sequence[Any], most: int | None = None) -> list[dict[str, Any]]:
        """List the profiles of all communities, or of the first `most`, as in the JSON. Hubs go by `names`."""
        cover = self._cover
        count = min(most or cover.count, cover.count)
        links = self._links(count)
        hubs = self._hubs(count)
        found = findings(self._network, self._cover_for_findings)[:count]
        titles = community_titles(found, self._names_for_titles(hubs))
        sizes = np.bincount(cover.groups)
        weights_inside = np.bincount(cover.groups, self._inner_strengths) / 2
        weights_outside = np.bincount(links.sources, links.weights, cover.count)
        conductances = self._conductances()
        nearest = self._nearest(links, count)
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

    def _member_edges(self, count: int) -> Iterator[_MemberEdges]:
        """Yield the edges of the first `count` communities: first seen from their sources, then from their targets."""
        network = self._network
        cover = self._cover
        for ends, neighbours in ((network.sources, network.targets), (network.targets, network.sources)):
            kept = slice(None) if count == cover.count else (cover.labels < count)[ends]
            yield _edges_by_membership(cover, ends[kept], neighbours[kept], self._weights[kept])

    def _links(self, count: int) -> _Links:
        """Sum the weight that leaves each of the first `count` communities, by the main community that it leads to."""
        if count in self._links_by_count:
            return self._links_by_count[count]
        cover = self._cover
        sums_by_direction = []
        for edges in self._member_edges(count):
            leaves = ~edges.is_inside
            sources = cover.groups[edges.memberships[leaves]].astype(np.int64)
            targets = self._main[edges.neighbours[leaves]]
            sums_by_direction.append(_sum_by_key(sources * cover.count + targets, edges.weights[leaves]))
        keys, weights = _sum_by_key(*map(np.concatenate, zip(*sums_by_direction)))
        self._links_by_count[count] = _Links(keys // cover.count, keys % cover.count, weights)
        return self._links_by_count[count]

    def _hubs(self, count: int) -> list[list[int]]:
        """List the members with the most weight inside, for each of the first `count` communities."""
        nodes = self._cover.nodes
        strongest = _top_indices(self._cover.groups, self._inner_strengths, count, _HUB_COUNT)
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

    def _conductances(self) -> list[float | None]:
        """Divide each community's cut by its volume or by that of the rest, whichever is less. None if that is 0.

        Weights count by their absolute values. As in networkx, the volume in a directed network is the outgoing weight.
        """
        network = self._network
        cover = self._cover
        absolute_weights = np.abs(self._weights)
        out_strengths = np.bincount(network.sources, absolute_weights, len(network))
        strengths = out_strengths + np.bincount(network.targets, absolute_weights, len(network))
        cuts = np.bincount(cover.groups, strengths[cover.nodes] - self._absolute_inner_strengths).clip(min=0)
        node_volumes = out_strengths if network.directed else strengths
        volumes = np.bincount(cover.groups, node_volumes[cover.nodes])
        smaller_volumes = np.minimum(volumes, node_volumes.sum() - volumes)
        return [
            cut / smaller_volume if smaller_volume > _TOLERANCE * volume else None
            for cut, smaller_volume, volume in zip(cuts.tolist(), smaller_volumes.tolist(), volumes.tolist())
        ]

    def _within_community_z_scores(self) -> np.ndarray:
        """The z-score of each node's weight inside its main community, among that community's members."""
        communities = self._cover.groups
        sizes = np.bincount(communities)
        # Scaled to at most 1, so that the squares neither overflow nor vanish.
        strengths = self._inner_strengths / (np.abs(self._inner_strengths).max() or 1)
        deviations = strengths - (np.bincount(communities, strengths) / sizes)[communities]
        standard_deviations = np.sqrt(np.bincount(communities, deviations**2) / sizes)[communities]
        z_scores = np.zeros(len(deviations))
        np.divide(deviations, standard_deviations, out=z_scores, where=standard_deviations > _TOLERANCE)
        return np.asarray(z_scores[communities == self._main[self._cover.nodes]])

    def _participation_coefficients(self) -> np.ndarray:
        """For each node, 1 - Σ (its share of weight to a community)². It is 0 for a node without edges."""
        network = self._network
        community_count = self._cover.count
        ends = np.append(network.sources, network.targets).astype(np.int64)
        neighbours = np.append(network.targets, network.sources)
        weights = np.tile(np.abs(network.normalise_weight(network.weights)), 2)
        keys, weights_to_community = _sum_by_key(ends * community_count + self._main[neighbours], weights)
        nodes = keys // community_count
        strengths = np.bincount(nodes, weights_to_community, len(network))
        squares = np.bincount(nodes, weights_to_community**2, len(network))
        concentration = np.divide(squares, strengths**2, out=np.ones(len(network)), where=squares > 0)
        return np.asarray((1 - concentration).clip(min=0))


def _edges_by_membership(cover: Cover, ends: np.ndarray, neighbours: np.ndarray, weights: np.ndarray) -> _MemberEdges:
    """List each edge once for every community that its end is in."""
    if not cover.overlapping:
        return _MemberEdges(ends, neighbours, weights, cover.groups[ends] == cover.groups[neighbours])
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
    order = indices[np.lexsort((-values[indices], groups[indices]))]
    starts = np.searchsorted(groups[order], np.arange(group_count + 1)).tolist()
    return [order[start : min(start + limit, stop)] for start, stop in pairwise(starts)]
