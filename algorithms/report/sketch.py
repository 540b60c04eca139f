"""What a result keeps of its network, so that it can be drawn without the file."""

from base64 import b64encode
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...problems.evaluation.solution import Solution
from ...problems.evaluation.traits import traits_of
from ...problems.network import Network, pair_keys

MOST_NODES, _MOST_EDGES = 2500, 20_000  # Beyond so many nodes a network is drawn as its communities.
MOST_COMMUNITIES, _MOST_LINKS = 120, 400
MOST_PROFILES = 1000
_EDGES_A_NODE = 8  # Of a dense weighted network, only the strongest are drawn.
_MOST_PACKED, _MOST_TRAITS = 1_200_000, 16


def sketch(
    network: Network, names: list[str], best: Solution, front: Sequence[Solution], levels: Sequence[Solution]
) -> dict[str, Any]:
    """The edges of a small network; of a large one, the links between the largest communities of each solution."""
    drawing: dict[str, Any] = {
        "labels": {names[at]: str(label) for at, label in network.shown_names().items() if str(label) != names[at]},
        "nodes": names,
        "side": None if network.side is None else network.side.astype(int).tolist(),
        "traits": [each._replace(codes=each.codes.tolist())._asdict() for each in traits_of(network)[:_MOST_TRAITS]],
        "level_profiles": [each.profiler.listed(names, MOST_PROFILES) for each in levels],
    }
    if len(network) <= MOST_NODES:
        kept = _strongest(network)
        edges = np.column_stack([network.sources, network.targets, np.sign(network.weights)])[kept]
        return drawing | {"edges": edges.astype(int).tolist()}
    links = {id(each): _links(network, each.labels) for each in dict.fromkeys([best, *front])}
    return drawing | {"links": [links[id(each)] for each in (best, *front)], "packed": _packed(network)}


def _strongest(network: Network) -> np.ndarray:
    """Each node keeps its heaviest edges first, and equal ones fall by lot."""
    count = len(network.weights)
    most = min(_MOST_EDGES, max(_EDGES_A_NODE * len(network), 1000) if network.weighted else count)
    if count <= most:
        return np.arange(count)
    ends, lots = np.append(network.sources, network.targets), np.random.default_rng(0).random(count)
    order = np.lexsort((np.tile(lots, 2), -np.tile(np.abs(network.weights), 2), ends))
    ranks = np.empty(2 * count, int)
    ranks[order] = np.arange(2 * count) - np.searchsorted(ends[order], ends[order])
    return np.sort(np.lexsort((lots, ranks.reshape(2, -1).min(axis=0)))[:most])


def _packed(network: Network) -> str:
    """32-bit numbers in base 64: each node's count of edges, then their second ends, doubled, plus 1 if negative.

    Where there are too many, those among the nodes of highest degree are kept, which are the ones that get drawn.
    """
    tails, heads, negative = network.sources, network.targets, network.weights < 0
    if len(tails) > _MOST_PACKED:
        degrees = np.bincount(tails, minlength=len(network)) + np.bincount(heads, minlength=len(network))
        kept = np.sort(np.argpartition(-np.minimum(degrees[tails], degrees[heads]), _MOST_PACKED)[:_MOST_PACKED])
        tails, heads, negative = tails[kept], heads[kept], negative[kept]
    numbers = np.append(np.bincount(tails, minlength=len(network)), 2 * heads.astype(np.int64) + negative)
    return b64encode(numbers.astype("<u4").tobytes()).decode()


def _links(network: Network, labels: np.ndarray) -> list[list[float]]:
    """Pairs of communities, with the share of all weight that lies between them."""
    labels, size = labels.clip(max=MOST_COMMUNITIES), MOST_COMMUNITIES + 1
    keys = pair_keys(labels[network.sources], labels[network.targets], size)
    shares = np.triu(np.bincount(keys, network.share_of(network.weights), size * size).reshape(size, size)[:-1, :-1], 1)
    heaviest = np.argsort(-np.abs(shares), axis=None, kind="stable")[: min(_MOST_LINKS, np.count_nonzero(shares))]
    return [[int(a), int(b), float(f"{shares[a, b]:.4g}")] for a, b in zip(*np.unravel_index(heaviest, shares.shape))]
