"""Clustering of cells, as a replacement for `scanpy.tl.leiden`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from .algorithms import Result
from .anndata_columns import Restriction, write_columns, write_stability
from .framework.errors import InputError, warn
from .framework.executors.cores import usable_cores
from .hosting import detect_for_host, seed_of
from .problems import Network, load_network
from .problems.io.networks import read_quietly
from .problems.io.objects.sparse import Borrowed
from .problems.io.options import ReadOptions
from .problems.io.partitions.reader import CommunityReader

_DEFAULT_KEY = "evocom"
_SCANPY_ONLY = ("flavor", "n_iterations", "partition_type")


def cluster(
    adata: Any,
    resolution: float | None = None,
    *,
    restrict_to: tuple[str, Sequence[Any]] | None = None,
    random_state: Any = 0,
    key_added: str | None = "evocom",
    adjacency: Any = None,
    directed: bool | None = None,
    use_weights: bool = True,
    neighbors_key: str | None = None,
    obsp: str | Sequence[str] | None = None,
    layer_weights: Sequence[float] | Mapping[str, float] | None = None,
    stability: bool = False,
    copy: bool = False,
    n_jobs: int | None = None,
    **settings: Any,
) -> Any:
    """Cluster the cells of an AnnData by its neighbour graph. The keywords mean what they do in `scanpy.tl.leiden`.

    It writes the clusters to `obs[key_added]`, as categories from "0" for the largest, and the parameters to
    `uns[key_added]`. Where there is a hierarchy, its levels go to `obs[key_added + "_level_1"]` and so on.

    Args:
        adata: With a graph, as `scanpy.pp.neighbors` leaves one.
        resolution: None lets the data choose the scale, as `multiscale` does. A number asks for the highest modularity
            at that resolution, by `memetic` or, from 200,000 edges on, by `leiden`.
        restrict_to: A column of `obs` and some of its categories, whose cells alone are clustered. Without a
            `key_added`, the result then goes to "evocom_R".
        random_state: A seed, or a generator to draw one from. None draws it from NumPy's global generator. scanpy's
            `rng=` or evocom's `seed=` can be given instead, and None there means a new seed each time.
        key_added: The name of the column in `obs`, and of the entry in `uns`. None means "evocom".
        adjacency, neighbors_key, obsp: The graph itself, or where it is; by default `obsp["connectivities"]`. Several
            keys in `obsp` are layers that share one clustering, such as two modalities, or expression and space.
        layer_weights: With several graphs, a factor on the edge weights of each: a list, or a mapping by key.
        directed, use_weights: Whether the graph's edges have a direction, and whether their weights count. With
            `directed=False` each entry of the matrix is an edge, so a mutual pair counts twice.
        stability: Whether to write to `obs[key_added + "_stability"]` how much of each cell's cluster is found again
            when a fifth of the edges is left out, from 0 to 1. At 0.5 or less a cluster is fragile.
        copy: Whether to write to a copy, and return that.
        n_jobs: The number of workers. -1 means one for each core, and -2 means one fewer.
        **settings: Further keywords of `detect`, such as `min_size`.

    Returns:
        The copy, or None.

    >>> from anndata import AnnData
    >>> cells = AnnData(np.zeros((10, 1)), obsp={"connectivities": np.kron(np.eye(2), 1 - np.eye(5))})
    >>> cluster(cells, copy=True).obs["evocom"].cat.categories.tolist()
    ['0', '1']
    """
    for name in _SCANPY_ONLY:
        if settings.pop(name, None) is not None:
            warn(f"{name} is not used: it only applies to scanpy's own implementations.", "unused-option")
    seed = _pop_seed(random_state, settings)
    if n_jobs is not None:
        settings = _with_workers(n_jobs, settings)

    graphs = _neighbour_graphs(adata, adjacency, obsp, neighbors_key)
    restriction = None if restrict_to is None else Restriction.parse(adata, restrict_to)
    if restriction is not None:
        graphs = {name: matrix[restriction.selected][:, restriction.selected] for name, matrix in graphs.items()}
    network = _network(graphs, layer_weights, directed, use_weights)
    cell_names = adata.obs_names if restriction is None else adata.obs_names[restriction.selected]
    for keyword in settings.keys() & {"update", "numbered_as"}:
        settings[keyword] = _earlier_clusters(settings[keyword], adata, network, cell_names)
    result = detect_for_host(network, resolution, seed, stability=stability, **settings)
    if result.best.cover.overlapping:
        warn(
            "Some cells are in several clusters, but a column of obs holds only the largest cluster of each. To get "
            "all of them, call evocom.detect on the graph with overlap=True, and use the result's best.communities.",
            "overlap-not-written",
        )

    target = adata.copy() if copy else adata
    key = _DEFAULT_KEY if key_added is None else key_added
    if restriction is not None and key == _DEFAULT_KEY:
        key += "_R"  # As scanpy does, so that the clusters of all cells are kept.
    level_columns = write_columns(target, key, result, restriction)
    stability_column = write_stability(target, key, result, restriction)
    target.uns[key] = _metadata(result, resolution, level_columns, stability_column)
    return target if copy else None


def _earlier_clusters(source: Any, adata: Any, network: Network, cell_names: Any) -> Any:
    """The nodes of the network are positions. So translate earlier clusters that name their cells, or a column of obs.

    A source that knows none of the cells' names is left as it is, and is then matched by position.
    """
    if isinstance(source, str) and source in adata.obs:
        source = adata.obs[source]
    names = list(cell_names)
    if source is None or not cell_names.is_unique or names == network.names():
        return source
    try:
        given = CommunityReader(replace(network, nodes=names), None).named(source)
    except InputError:
        return source
    return {int(cell): given.names[group] for cell, group in zip(given.nodes, given.groups)}


def _pop_seed(random_state: Any, settings: dict[str, Any]) -> int | None:
    """Return the seed, under whichever of its three names it was given, and remove it from `settings`."""
    given = {name: settings.pop(name) for name in ("rng", "seed") if name in settings}
    if not given:
        return seed_of(random_state)
    if len(given) > 1 or random_state not in (0, None):
        raise InputError("Give only one of random_state, rng and seed.")
    (source,) = given.values()
    if source is None:
        return None
    if isinstance(source, Integral) or hasattr(source, "random"):
        return seed_of(source)
    try:
        return seed_of(np.random.default_rng(source))
    except (TypeError, ValueError) as error:
        raise InputError(f"The seed must be something that numpy.random.default_rng takes, not {source!r}.") from error


def _with_workers(n_jobs: int, settings: dict[str, Any]) -> dict[str, Any]:
    """Add `workers` to the settings. A negative `n_jobs` counts back from the number of cores, as in joblib."""
    if "workers" in settings:
        raise InputError("Give either n_jobs or workers, not both.")
    return settings | {"workers": n_jobs if n_jobs >= 0 else max(usable_cores() + 1 + n_jobs, 1)}


def _network(graphs: dict[str | None, Any], layer_weights: Any, directed: bool | None, use_weights: bool) -> Network:
    if None in graphs and layer_weights is not None:
        raise InputError('layer_weights needs several graphs. Give their keys as a list, such as obsp=["a", "b"].')
    options = {"format": "adjacency", "layer_weights": layer_weights}
    borrowed = {name: Borrowed(matrix) for name, matrix in graphs.items()}
    if directed is None or directed:
        return load_network(borrowed.get(None, borrowed), directed=directed, unweighted=not use_weights, **options)
    if None in graphs:
        # The usual graph is symmetric. Its edges would all be doubled, which does not change the modularity.
        network = read_quietly(borrowed[None], ReadOptions(format="adjacency", unweighted=not use_weights))
        if not (network.directed or network.signed or len(network.edges.loop_nodes)):
            return network
    graphs = _each_entry_as_edge(graphs, use_weights)
    return load_network(graphs.get(None, graphs), directed=False, **options)


def _each_entry_as_edge(graphs: dict[str | None, Any], use_weights: bool) -> dict[str | None, Any]:
    """With `directed=False`, scanpy makes an undirected edge of each entry of a matrix, and so does this."""
    from scipy.sparse import triu

    graphs = {name: (matrix if use_weights else matrix != 0).astype(float) for name, matrix in graphs.items()}
    # If every edge of every graph would be doubled, the modularity stays the same, so the weights are kept.
    if not any((matrix != matrix.T).nnz or matrix.diagonal().any() for matrix in graphs.values()):
        return graphs
    return {name: matrix + triu(matrix, 1).T + triu(matrix.T, 1) for name, matrix in graphs.items()}


def _metadata(
    result: Result, resolution: float | None, level_columns: list[str], stability_column: str | None
) -> dict[str, Any]:
    parameters: dict[str, Any] = {"algorithm": result.algorithm, "random_state": result.seed}
    if resolution is not None:
        parameters["resolution"] = resolution
    if layer_weights := result.network.reading.layer_weights:
        parameters["obsp"], parameters["layer_weights"] = map(list, zip(*layer_weights))
    # scanpy's flavour "igraph" stores the modularity at the given resolution, which is the value of the objective.
    modularity = result.best.objectives.get("modularity", result.best.modularity)
    metadata: dict[str, Any] = {"params": parameters, "modularity": modularity}
    if level_columns:
        metadata["levels"] = level_columns
    if stability_column:
        metadata["stability"] = stability_column
    return metadata


def _neighbour_graphs(
    adata: Any, adjacency: Any, obsp: str | Sequence[str] | None, neighbors_key: str | None
) -> dict[str | None, Any]:
    """Return the matrices by their keys. A graph that is not one of a list has the key None."""
    if obsp is None or isinstance(obsp, str):
        return {None: _neighbour_graph(adata, adjacency, obsp, neighbors_key)}
    if adjacency is not None:
        raise InputError("Give either adjacency or a list of keys in obsp, not both.")
    keys = list(obsp)
    if not keys or len(set(keys)) < len(keys) or not all(key and isinstance(key, str) for key in keys):
        raise InputError(f"obsp takes a key, or a list of different keys, not {obsp!r}.")
    return {key: _neighbour_graph(adata, None, key, neighbors_key) for key in keys}


def _neighbour_graph(adata: Any, adjacency: Any, obsp: str | None, neighbors_key: str | None) -> Any:
    from scipy.sparse import csr_array

    if obsp is not None and neighbors_key is not None:
        raise InputError("Give either obsp or neighbors_key, not both.")
    if adjacency is None:
        if neighbors_key is not None and neighbors_key not in adata.uns:
            raise InputError(f"There is no uns[{neighbors_key!r}]. Run scanpy.pp.neighbors with that key_added first.")
        key = obsp or adata.uns.get(neighbors_key or "neighbors", {}).get("connectivities_key", "connectivities")
        if key not in adata.obsp:
            raise InputError(f"There is no graph in obsp[{key!r}]. Run scanpy.pp.neighbors first.")
        adjacency = adata.obsp[key]
    if adjacency.shape != (adata.n_obs,) * 2:
        raise InputError(f"The graph has the shape {adjacency.shape}, but there are {adata.n_obs:,} cells.")
    return csr_array(adjacency)
