"""The `drawing` part of a result's JSON: enough of the network to draw the result without the network's file."""

from base64 import b64encode
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...problems.evaluation.solution import Solution
from ...problems.evaluation.traits import traits_of
from ...problems.evaluation.tree import Tree
from ...problems.network import Network, pair_keys
from ...problems.scores.quadratic import modularity_of

# A network with more nodes is drawn as its largest communities, with the heaviest links between them.
_MAX_NODES = 2500
MAX_COMMUNITIES = 120
_MAX_LINKS = 400

# Limits on the edges that are drawn. A dense weighted network would be a solid blot, so it has a lower limit per node.
_MAX_EDGES = 20_000
_WEIGHTED_EDGES_PER_NODE = 8
_MIN_WEIGHTED_EDGES = 1000

# Limits that keep the JSON and the page of a large network to a few megabytes.
MAX_PROFILES = 1000
_MAX_PACKED_EDGES = 1_200_000
_MAX_TRAITS = 16


def sketch(
    network: Network,
    names: list[str],
    best: Solution,
    front: Sequence[Solution],
    levels: Sequence[Solution],
    tree: Tree | None,
) -> dict[str, Any]:
    """Make the `drawing` of a result. Its keys are part of the stored format.

    Every drawing has:

    - `nodes`: the names. Elsewhere in the drawing, a node is an index into this list.
    - `labels`: the display name for each name that has a different one.
    - `side`: in a bipartite network each node's node set, 0 or 1.
    - `traits`: the node attributes, with the fields of `Trait`.
    - `level_profiles`: the profiles of each level.

    Where the evidence is weak, the result adds `verdict`: its `sentence`, the position on the front of an `alternative`
    or None, and the `profiles` of that solution.

    A small network also has `edges`, as rows of two nodes and a sign. A large one instead has `packed`, from
    `pack_edges`, and `links`: those between the communities of the best solution, and then of each one on the front.

    With a tree, `tree_levels` has the `modularity` of each level below the top and, in a large network, its `links`.
    """
    display_names = {names[node]: str(label) for node, label in network.display_names().items()}
    traits = traits_of(network)[:_MAX_TRAITS]
    drawing: dict[str, Any] = {
        "labels": {name: label for name, label in display_names.items() if label != name},
        "nodes": names,
        "side": None if network.side is None else network.side.astype(int).tolist(),
        "traits": [trait._asdict() | {"codes": trait.codes.tolist()} for trait in traits],
        "level_profiles": [level.profiler.to_list(names, MAX_PROFILES) for level in levels],
    }
    if len(network) <= _MAX_NODES:
        edges = np.column_stack([network.sources, network.targets, np.sign(network.weights)])
        drawing["edges"] = edges[_edges_to_draw(network)].astype(int).tolist()
    else:
        drawing["links"] = _links_by_solution(network, [best, *front])
        drawing["packed"] = pack_edges(network)
    if tree:
        drawing["tree_levels"] = _tree_levels(network, tree)
    return drawing


def _tree_levels(network: Network, tree: Tree) -> list[dict[str, Any]]:
    modularity = modularity_of(network)
    return [
        {
            "modularity": float(modularity.value(level.cover.labels)),
            "links": _links(network, level.cover.labels) if len(network) > _MAX_NODES else None,
        }
        for level in tree.levels[1:]
    ]


def _edges_to_draw(network: Network) -> np.ndarray:
    """Select the indices of the edges to draw.

    If there are too many, each node's heaviest edge is taken first, then each node's second heaviest, and so on. Ties
    are broken at random, with a fixed seed.
    """
    edge_count = network.n_edges
    limit = _MAX_EDGES
    if network.weighted:
        limit = min(limit, max(_WEIGHTED_EDGES_PER_NODE * len(network), _MIN_WEIGHTED_EDGES))
    if edge_count <= limit:
        return np.arange(edge_count)

    tie_breakers = np.random.default_rng(0).random(edge_count)
    ends = np.append(network.sources, network.targets)
    order = np.lexsort((np.tile(tie_breakers, 2), -np.tile(np.abs(network.weights), 2), ends))
    rank_at_end = np.empty(len(ends), int)
    rank_at_end[order] = np.arange(len(ends)) - np.searchsorted(ends[order], ends[order])
    best_ranks = rank_at_end.reshape(2, -1).min(axis=0)
    return np.sort(np.lexsort((tie_breakers, best_ranks))[:limit])


def pack_edges(network: Network) -> str:
    """Encode a large network's edges compactly, so that the page can draw the inside of a community.

    The text is the base64 of unsigned 32-bit little-endian integers. First comes, for each node, the number of edges
    that have it as their source. Then comes, for each edge in the order of the sources, twice its target, plus 1 if
    its weight is negative.

    If there are too many edges, those between nodes of high degree are kept, because the page draws only central nodes.
    """
    sources = network.sources
    targets = network.targets
    is_negative = network.weights < 0
    if len(sources) > _MAX_PACKED_EDGES:
        degrees = np.bincount(sources, minlength=len(network)) + np.bincount(targets, minlength=len(network))
        lower_degrees = np.minimum(degrees[sources], degrees[targets])
        kept = np.sort(np.argpartition(-lower_degrees, _MAX_PACKED_EDGES)[:_MAX_PACKED_EDGES])
        sources = sources[kept]
        targets = targets[kept]
        is_negative = is_negative[kept]
    numbers = np.append(np.bincount(sources, minlength=len(network)), 2 * targets.astype(np.int64) + is_negative)
    return b64encode(numbers.astype("<u4").tobytes()).decode()


def _links_by_solution(network: Network, solutions: list[Solution]) -> list[list[list[float]]]:
    """List the links of each solution. One that occurs twice, as the best usually does, is computed once."""
    links = {solution: _links(network, solution.labels) for solution in dict.fromkeys(solutions)}
    return [links[solution] for solution in solutions]


def _links(network: Network, labels: np.ndarray) -> list[list[float]]:
    """List the heaviest links between the largest communities, as rows of two communities and a share of all weight."""
    # All smaller communities are counted in one further row and column, which are then dropped.
    labels = labels.clip(max=MAX_COMMUNITIES)
    width = MAX_COMMUNITIES + 1
    keys = pair_keys(labels[network.sources], labels[network.targets], width)
    matrix = np.bincount(keys, network.normalise_weight(network.weights), width * width).reshape(width, width)
    shares = np.triu(matrix[:-1, :-1], 1)

    link_count = min(_MAX_LINKS, np.count_nonzero(shares))
    heaviest = np.argsort(-np.abs(shares), axis=None, kind="stable")[:link_count]
    sources, targets = np.unravel_index(heaviest, shares.shape)
    return [
        [int(source), int(target), float(f"{shares[source, target]:.4g}")] for source, target in zip(sources, targets)
    ]
