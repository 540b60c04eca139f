"""Search for overlapping communities where no partition of the front is clear-cut.

Overlapping groups, such as circles of friends or protein complexes, are small and of mixed sizes. The map equation
finds such groups better than modularity does at any one resolution. Where many nodes are in several groups, no
partition is close to them, and a link model is fitted instead.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ..cover import Cover
from ..edge_list import EdgeList
from ..kernels.graph import group_by_label
from ..local_search.leiden import leiden, overlay_crossover, singletons
from ..network import Network
from ..scores.map_equation import map_equation_of
from ..scores.score import Score
from .link_model import LinkModel
from .overlap_rule import OVERLAP_RULE, OverlapRule


def map_equation_partition(network: Network, rng: np.random.Generator, rule: OverlapRule = OVERLAP_RULE) -> np.ndarray:
    """Run a short search for the partition that has the least code length under the map equation."""
    restarts = min(rule.edge_budget // network.n_edges, rule.max_restarts)
    return _search(map_equation_of(network), restarts, rng)


def _search(quality: Score, restarts: int, rng: np.random.Generator) -> np.ndarray:
    """Run Leiden. Then cross the best partition so far with a fresh run, once for each restart."""

    def fresh_run() -> np.ndarray:
        first_pass = leiden(quality, singletons(len(quality)), rng)
        return leiden(quality, first_pass, rng)

    best = fresh_run()
    for _ in range(restarts):
        offspring = leiden(quality, overlay_crossover(best, fresh_run(), quality, rng), rng)
        best = max(best, offspring, key=quality.value)
    return best


def with_subcommunities(
    network: Network, labels: np.ndarray, cover: Cover, rng: np.random.Generator, rule: OverlapRule = OVERLAP_RULE
) -> Cover:
    """Add to `cover` the subcommunities that each community of `labels` has when it is searched by itself.

    The community stays too, because one group, such as a protein complex, often lies inside another.
    """
    nodes = [cover.nodes]
    groups = [cover.groups]
    for members, subnetwork in _subnetworks(network, labels, rule.min_size_to_split):
        quality = map_equation_of(subnetwork)
        restarts = min(rule.edge_budget // network.n_edges, rule.max_restarts_in_community)
        parts = _search(quality, restarts, rng)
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


def link_model_cover(
    network: Network, best: np.ndarray, front: Sequence[np.ndarray], rule: OverlapRule = OVERLAP_RULE
) -> Cover | None:
    """Fit the link model, and return its communities if they overlap much and are far better than the partition `best`.

    Returns None otherwise, and also if the network is too large for the model.
    """

    def fits_in_memory(labels: np.ndarray) -> bool:
        return bool(len(network.positive_adjacency.indices) * labels.max() < rule.max_link_table_size)

    starts = [labels for labels in _starting_partitions(best, front, rule) if labels.any() and fits_in_memory(labels)]
    if not starts or not fits_in_memory(best):
        return None
    model = LinkModel(network)
    fit = max((model.fit_cover(labels) for labels in starts), key=lambda fit: fit.nats_saved)
    is_far_better = fit.nats_saved > rule.min_link_model_gain * max(model.nats_saved_by_partition(best), 0)
    if is_far_better and fit.cover.membership_counts.mean() >= rule.min_mean_memberships:
        return fit.cover
    return None


def _starting_partitions(best: np.ndarray, front: Sequence[np.ndarray], rule: OverlapRule) -> list[np.ndarray]:
    """Select the partitions of the front that the link model starts from.

    A partition of overlapping groups merges some of them and splits others, so finer ones than `best` are tried too.
    """
    counts = np.array([labels.max() + 1 for labels in front])
    best_count = best.max() + 1
    nearest = [np.abs(counts - best_count * factor).argmin() for factor in rule.start_count_factors]
    return [front[index] for index in dict.fromkeys(nearest)]
