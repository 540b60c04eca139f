"""Overlapping groups from a whole front, where no partition of it is clear-cut.

Such groups, like circles of friends or complexes of proteins, are small and of mixed sizes. The map equation finds
those better than any one resolution does.
"""

from collections.abc import Sequence

import numpy as np

from ..cover import Cover
from ..edge_list import EdgeList
from ..kernels.graph import grouped
from ..local_search.leiden import cross, leiden, singletons
from ..network import Network
from ..scores.map_equation import map_equation_of
from ..scores.score import Score
from .link_model import LinkModel

_EFFORT, _MOST_TRIES = 2_000_000, 24  # Edges that the tries may take together.
_SMALLEST_WITH_PARTS = 6
_PARTS_SAVE = 0.02  # Of a community's own code length.
_LINK_TABLE = 3_000_000  # Edges times communities.
_MOSTLY, _FAR_BETTER = 1.2, 1.8  # Memberships for a node, and bits against those of a partition.


def flow_modules(network: Network, rng: np.random.Generator) -> np.ndarray:
    """A short search for the least code length."""
    return _searched(map_equation_of(network), min(_EFFORT // len(network.weights), _MOST_TRIES), rng)


def _searched(quality: Score, tries: int, rng: np.random.Generator) -> np.ndarray:
    def fresh() -> np.ndarray:
        return leiden(quality, leiden(quality, singletons(len(quality)), rng), rng)

    best = fresh()
    for _ in range(tries):
        best = max(best, leiden(quality, cross(best, fresh(), quality, rng), rng), key=quality.value)
    return best


def with_parts(network: Network, labels: np.ndarray, cover: Cover, rng: np.random.Generator) -> Cover:
    """Add the parts of each community that, taken by itself, has some. A complex often lies inside another."""
    count, inner = int(labels.max()) + 1, labels[network.sources] == labels[network.targets]
    (starts, members), place = grouped(labels, count), np.zeros(len(labels), np.int32)
    place[members] = np.arange(len(labels)) - starts[labels[members]]
    firsts, edges = grouped(np.where(inner, labels[network.sources], count).astype(np.int32), count + 1)
    nodes, groups = [cover.nodes], [cover.groups]
    for group in np.flatnonzero(np.diff(starts) >= _SMALLEST_WITH_PARTS):
        own, rows = members[starts[group] : starts[group + 1]], edges[firsts[group] : firsts[group + 1]]
        ends = place[network.sources[rows]], place[network.targets[rows]]
        quality = map_equation_of(EdgeList(range(len(own)), *ends, network.weights[rows], network.directed).build())
        parts = _searched(quality, min(_EFFORT // len(network.weights), 2), rng)
        if quality.value(parts) > (1 - _PARTS_SAVE) * quality.value(0 * parts):
            nodes.append(own)
            groups.append(parts + groups[-1].max() + 1)
    return Cover.from_pairs(np.concatenate(nodes), np.concatenate(groups), len(labels))


def mostly_overlapping(network: Network, best: np.ndarray, front: Sequence[np.ndarray]) -> Cover | None:
    """The link model's groups, if they overlap much and describe the network far better than its `best` partition.

    A partition of such groups merges some and splits others, so finer ones are tried as starts too.
    """
    counts = np.array([each.max() + 1 for each in front])
    starts = [
        front[at] for at in dict.fromkeys(np.abs(counts - (best.max() + 1) * each).argmin() for each in (1, 1.5, 2.25))
    ]
    starts = [each for each in starts if each.any() and len(network.friends.indices) * each.max() < _LINK_TABLE]
    if not starts or len(network.friends.indices) * best.max() >= _LINK_TABLE:
        return None
    model = LinkModel(network)
    cover, saved = max(map(model.cover_from, starts), key=lambda fit: fit[1])
    far_better = saved > _FAR_BETTER * max(model.partition_saves(best), 0)
    return cover if far_better and cover.memberships.mean() >= _MOSTLY else None
