"""`hierarchical_leiden`, which takes the place of `graspologic.partition.hierarchical_leiden`."""

from collections.abc import Hashable, Mapping
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from .algorithms.pipeline.request import Request
from .algorithms.pipeline.search import Search
from .framework.errors import InputError, issue_notices, warn
from .problems.edge_list import EdgeList
from .problems.evaluation.succession import EarlierCover
from .problems.evaluation.tree import Tree, TreePlan
from .problems.inputs import Inputs
from .problems.network import Network, pair_keys

_DEFAULT_RANDOMNESS = 0.001
_ROUNDING = 1e-12  # Mirror entries of a symmetric matrix may differ by this share of the largest entry.


class HierarchicalCluster(NamedTuple):
    """The cluster of one node at one level. Level 0 has no `parent_cluster`, and a final cluster is a leaf."""

    node: Any
    cluster: int
    parent_cluster: int | None
    level: int
    is_final_cluster: bool


class HierarchicalClusters(list[HierarchicalCluster]):
    """A record for each node at each level, down to its leaf. The records are sorted by level."""

    def first_level_hierarchical_clustering(self) -> dict[Any, int]:
        """Return each node's cluster at level 0."""
        return {record.node: record.cluster for record in self if record.level == 0}

    def final_level_hierarchical_clustering(self) -> dict[Any, int]:
        """Return each node's leaf."""
        return {record.node: record.cluster for record in self if record.is_final_cluster}


def hierarchical_leiden(
    graph: Any,
    max_cluster_size: int = 1000,
    starting_communities: Mapping[Any, int] | None = None,
    extra_forced_iterations: int = 0,
    resolution: float = 1.0,
    randomness: float = _DEFAULT_RANDOMNESS,
    use_modularity: bool = True,
    random_seed: int | None = None,
    weight_attribute: str = "weight",
    is_weighted: bool | None = None,
    weight_default: float = 1.0,
    check_directed: bool = True,
) -> HierarchicalClusters:
    """Cluster an undirected graph with Leiden, and split each large cluster on its own, again and again.

    The arguments and the records are those of graspologic. As there, nodes without edges are left out, with a notice.

    Args:
        graph: A list of (source, target, weight), a networkx graph, or a dense or sparse adjacency matrix.
        max_cluster_size: No final cluster has more nodes. One of exactly this size is split if Leiden finds parts.
        starting_communities: Earlier clusters, by node. Level 0 keeps close to them, and keeps their numbers. To do
            that at every level, use `detect` with `tree` and `update`.
        extra_forced_iterations: Further passes of Leiden at level 0, beyond the usual two.
        resolution: Above 1 gives smaller clusters, and below 1 gives larger ones at level 0.
        randomness: Not used, since the refinement here is greedy. Another value than the default gets a notice.
        use_modularity: If false, level 0 maximises the constant Potts model. The splits always use modularity.
        random_seed: The same seed gives the same result.
        weight_attribute: The edge attribute of a networkx graph that holds the weight.
        is_weighted: If true, each edge of a networkx graph must have a weight. If false, the entries of a dense
            matrix that are 1 count as `weight_default`. By default that is so if all its edges are 1.
        weight_default: The weight of an edge that has none.
        check_directed: Whether to refuse a matrix that is not symmetric. If false, its lower triangle is used.

    Returns:
        A list of records with `node`, `cluster`, `parent_cluster`, `level` and `is_final_cluster`.

    >>> clusters = hierarchical_leiden([("a", "b", 1.0), ("c", "d", 1.0)], random_seed=1)
    >>> clusters.final_level_hierarchical_clustering()
    {'a': 0, 'b': 0, 'c': 1, 'd': 1}
    """
    _check_count("max_cluster_size", max_cluster_size, 1)
    _check_count("extra_forced_iterations", extra_forced_iterations, 0)
    if randomness != _DEFAULT_RANDOMNESS:
        warn(f"randomness={randomness} is not used: evocom's Leiden refines greedily.", "unused-option")

    if isinstance(graph, np.ndarray) or sparse.issparse(graph):
        nodes, edges = _matrix_edges(graph, is_weighted, weight_default, check_directed)
    elif hasattr(graph, "is_multigraph"):
        nodes, edges = _networkx_edges(graph, weight_attribute, None if is_weighted else weight_default)
    else:
        nodes, edges = _listed_edges(graph)
    network = _without_isolated_nodes(nodes, edges)

    keywords = {
        "algorithm": "leiden",
        "problem": "modularity" if use_modularity else "cpm",
        "resolution": resolution,
        "seed": random_seed,
        "generations": 1 + extra_forced_iterations,
    }
    search = Search.prepare(Request.parse(network, keywords), _inputs(network, starting_communities or {}))
    result = search.result(search.start().finish())
    plan = TreePlan(int(max_cluster_size), result.seed, resolution if use_modularity else 1.0, splits_at_cap=True)
    return _records(plan.grow(result.best), network)


class _Edges(NamedTuple):
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray


def _check_count(name: str, value: Any, minimum: int) -> None:
    if not isinstance(value, Integral) or int(value) < minimum:
        raise InputError(f"{name} must be a whole number of {minimum} or more, not {value!r}.")


def _matrix_edges(
    matrix: Any, is_weighted: bool | None, weight_default: float, check_directed: bool
) -> tuple[list[Hashable], _Edges]:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"An adjacency matrix must be square, and this one has the shape {matrix.shape}.")
    entries = sparse.csr_array(matrix, dtype=float)
    if check_directed and abs(entries - entries.T).max() > _ROUNDING * abs(entries).max():
        raise InputError(
            "The adjacency matrix is not symmetric, so the graph is directed. Use evocom.detect(graph, tree=N), or "
            "check_directed=False for its lower triangle."
        )
    lower = sparse.tril(entries, format="coo")
    is_one = lower.data == 1
    if is_weighted is None:
        is_weighted = not is_one.all()
    if isinstance(matrix, np.ndarray) and not is_weighted:
        lower.data[is_one] = weight_default
    return list(range(matrix.shape[0])), _Edges(lower.row, lower.col, lower.data)


def _networkx_edges(graph: Any, attribute: str, default: float | None) -> tuple[list[Hashable], _Edges]:
    if graph.is_directed() or graph.is_multigraph():
        raise InputError(
            "hierarchical_leiden takes only undirected graphs without parallel edges. "
            "For any other, use evocom.detect(graph, tree=N)."
        )
    position = {node: index for index, node in enumerate(graph)}
    rows = list(graph.edges(data=attribute, default=default))
    return list(position), _edges_of(rows, position)


def _listed_edges(graph: Any) -> tuple[list[Hashable], _Edges]:
    """As in graspologic, self-loops in a list are dropped, and only the first row of each pair counts."""
    if not isinstance(graph, list) or not all(isinstance(row, tuple | list) and len(row) == 3 for row in graph):
        raise InputError(
            "The graph must be a list of (source, target, weight), a networkx graph or an adjacency matrix. "
            "For any other, use evocom.detect(graph, tree=N)."
        )
    rows = [row for row in graph if row[0] != row[1]]
    nodes = list(dict.fromkeys([node for row in rows for node in row[:2]]))
    edges = _edges_of(rows, {node: index for index, node in enumerate(nodes)})
    _, first_rows = np.unique(pair_keys(edges.sources, edges.targets, len(nodes)), return_index=True)
    if repeats := len(rows) - len(first_rows):
        warn(f"{repeats:,} edge(s) repeat an earlier pair of nodes. Only the first of each counts.", "repeated-edges")
    return nodes, _Edges(*(column[first_rows] for column in edges))


def _edges_of(rows: list[Any], position: dict[Hashable, int]) -> _Edges:
    weights = []
    for source, target, weight in rows:
        try:
            weights.append(float(weight))
        except (TypeError, ValueError):
            raise InputError(f"The edge from {source!r} to {target!r} has {weight!r} as its weight.") from None
    sources, targets = (np.array([position[row[end]] for row in rows], np.int64) for end in (0, 1))
    return _Edges(sources, targets, np.array(weights))


def _without_isolated_nodes(nodes: list[Hashable], edges: _Edges) -> Network:
    if not len(edges.weights):
        raise InputError("The graph has no edges, so there is nothing to cluster.")
    used, positions = np.unique(np.append(edges.sources, edges.targets), return_inverse=True)
    if len(used) < len(nodes):
        warn(f"{len(nodes) - len(used):,} node(s) have no edge, and are left out of the clusters.", "isolated-nodes")
    sources, targets = np.split(positions, 2)
    kept = [nodes[index] for index in used.tolist()]
    network = EdgeList(kept, sources, targets, edges.weights, mirrored=False).build("add")
    issue_notices(network.notices)
    return network


def _inputs(network: Network, starting: Mapping[Any, int]) -> Inputs:
    """Make the starting communities those of an update. As in graspologic, a node's text can stand for the node."""
    for cluster in set(starting.values()):
        _check_count("Each cluster in starting_communities", cluster, 0)
    index_of = {cluster: index for index, cluster in enumerate(dict.fromkeys(starting.values()))}
    clusters = (starting.get(node, starting.get(str(node), -1)) for node in network.nodes)
    labels = np.array([index_of.get(cluster, -1) for cluster in clusters])
    nodes = np.flatnonzero(labels >= 0)
    if len(nodes):
        return Inputs(network, earlier=EarlierCover(nodes, labels[nodes], list(map(int, index_of))), updated=labels)
    if starting:
        warn("starting_communities is not used: none of its nodes is in the graph.", "unused-option")
    return Inputs(network)


def _records(tree: Tree, network: Network) -> HierarchicalClusters:
    communities = tree.to_list(network.nodes)
    parents = {community["parent"] for community in communities}
    records = HierarchicalClusters()
    for community in communities:
        shared = (community["id"], community["parent"], community["level"], community["id"] not in parents)
        records += [HierarchicalCluster(node, *shared) for node in community["members"]]
    return records
