"""Search for overlapping communities that are not just a partition's communities with further members.

Overlapping groups, such as circles of friends or protein complexes, are small and of mixed sizes. The map equation
finds such groups better than modularity does at any one resolution. Where many nodes are in several groups, no
partition is close to them, and a link model is fitted instead.
"""

from collections.abc import Iterator

import numpy as np

from ..cover import Cover
from ..edge_list import EdgeList
from ..kernels.graph import group_by_label
from ..local_search.leiden import leiden, singletons
from ..network import Network
from ..scores.map_equation import map_equation_of
from ..scores.score import Score
from .link_model import LinkModel
from .overlap_rule import OVERLAP_RULE, OverlapRule

# Smaller communities are not searched for subcommunities. That would only take time.
_MIN_SIZE_TO_SPLIT = 6
# The limit on edges times communities, which is the size of the link model's largest array. Each edge counts twice.
_MAX_LINK_TABLE_SIZE = 3_000_000


def map_equation_partition(network: Network, rng: np.random.Generator) -> np.ndarray:
    """Run a short search for the partition that has the least code length under the map equation."""
    return _search(map_equation_of(network), rng)


def _search(quality: Score, rng: np.random.Generator) -> np.ndarray:
    first_pass = leiden(quality, singletons(len(quality)), rng)
    return leiden(quality, first_pass, rng)


def with_subcommunities(
    network: Network, labels: np.ndarray, cover: Cover, rng: np.random.Generator, rule: OverlapRule = OVERLAP_RULE
) -> Cover:
    """Add to `cover` the subcommunities that each community of `labels` has when it is searched by itself.

    The community stays too, because one group, such as a protein complex, often lies inside another.
    """
    nodes = [cover.nodes]
    groups = [cover.groups]
    for members, subnetwork in _subnetworks(network, labels, _MIN_SIZE_TO_SPLIT):
        quality = map_equation_of(subnetwork)
        parts = _search(quality, rng)
        # A value is a code length with its sign reversed, so a higher value is a shorter code.
        if quality.value(parts) > (1 - rule.min_saving_to_split) * quality.value(np.zeros_like(parts)):
            nodes.append(members)
            groups.append(parts + groups[-1].max() + 1)
    return Cover.from_pairs(np.concatenate(nodes), np.concatenate(groups), len(labels))


def _subnetworks(network: Network, labels: np.ndarray, min_size: int) -> Iterator[tuple[np.ndarray, Network]]:
    """Yield the members and the induced network of each community that has at least `min_size` nodes."""
    community_count = int(labels.max()) + 1
    member_starts, members = group_by_label(labels, community_count)
    index_in_community = np.zeros(len(labels), np.int32)
    index_in_community[members] = np.arange(len(labels)) - member_starts[labels[members]]

    # The edges between communities go into one further group, which is not used.
    is_inside = labels[network.sources] == labels[network.targets]
    edge_groups = np.where(is_inside, labels[network.sources], community_count).astype(np.int32)
    edge_starts, edges = group_by_label(edge_groups, community_count + 1)

    for community in np.flatnonzero(np.diff(member_starts) >= min_size):
        own_members = members[member_starts[community] : member_starts[community + 1]]
        own_edges = edges[edge_starts[community] : edge_starts[community + 1]]
        sources = index_in_community[network.sources[own_edges]]
        targets = index_in_community[network.targets[own_edges]]
        edge_list = EdgeList(range(len(own_members)), sources, targets, network.weights[own_edges], network.directed)
        yield own_members, edge_list.build()


def link_model_cover(network: Network, best: np.ndarray, rule: OverlapRule = OVERLAP_RULE) -> Cover | None:
    """Fit the link model, and return its communities if they overlap much and are far better than the partition `best`.

    Returns None otherwise, and also if the network is too large for the model.
    """
    if not best.any() or len(network.positive_adjacency.indices) * int(best.max()) >= _MAX_LINK_TABLE_SIZE:
        return None
    model = LinkModel(network)
    fit = model.fit_cover(best)
    is_far_better = fit.nats_saved > rule.min_link_model_gain * max(model.nats_saved_by_partition(best), 0)
    if is_far_better and fit.cover.membership_counts.mean() >= rule.min_mean_memberships:
        return fit.cover
    return None
