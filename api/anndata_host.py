"""Clustering of cells, as a replacement for `scanpy.tl.leiden`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .algorithms import Result
from .framework.errors import InputError, warn
from .hosting import detect_for_host
from .problems import Solution, load_network

Restriction = tuple[str, Sequence[str]] | None

_SCANPY_ONLY = ("flavor", "n_iterations", "partition_type")


def cluster(
    adata: Any,
    resolution: float | None = None,
    *,
    restrict_to: Restriction = None,
    random_state: Any = 0,
    key_added: str = "evocom",
    adjacency: Any = None,
    directed: bool | None = None,
    use_weights: bool = True,
    neighbors_key: str | None = None,
    obsp: str | None = None,
    copy: bool = False,
    **settings: Any,
) -> Any:
    """Cluster the cells of an AnnData by its neighbour graph. The keywords mean what they do in `scanpy.tl.leiden`.

    It writes the clusters to `obs[key_added]`, as categories from "0" for the largest, and the parameters to
    `uns[key_added]`. Where there is a hierarchy, its levels go to `obs[key_added + "_level_1"]` and so on.

    Args:
        adata: With a graph, as `scanpy.pp.neighbors` leaves one.
        resolution: None lets the data choose the scale, as `multiscale` does. A number asks for the highest modularity
            at that resolution.
        restrict_to: A column of `obs` and some of its categories, whose cells alone are clustered.
        random_state: A seed, or a generator to draw one from.
        key_added: The name of the column in `obs`, and of the entry in `uns`.
        adjacency, neighbors_key, obsp: The graph itself, or where it is; by default `obsp["connectivities"]`.
        directed, use_weights: Whether the graph's edges have a direction, and whether their weights count.
        copy: Whether to write to a copy, and return that.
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
    matrix = _neighbour_graph(adata, adjacency, obsp, neighbors_key)
    selected = _selected_cells(adata, restrict_to)
    if restrict_to is not None:
        matrix = matrix[selected][:, selected]
    network = load_network(matrix, format="adjacency", directed=directed, unweighted=not use_weights)
    result = detect_for_host(network, resolution, random_state, **settings)

    target = adata.copy() if copy else adata
    if restrict_to is not None and key_added == "evocom":
        key_added += "_R"  # As scanpy does, so that the clusters of all cells are kept.
    level_columns = _write_columns(target, key_added, result, selected, restrict_to)
    target.uns[key_added] = _metadata(result, resolution, level_columns)
    return target if copy else None


def _write_columns(adata: Any, key: str, result: Result, selected: np.ndarray, restrict_to: Restriction) -> list[str]:
    """Write the clusters and their levels to `obs`, and return the names of the levels' columns."""
    for stale_column in adata.uns.get(key, {}).get("levels", ()):
        adata.obs.drop(columns=stale_column, inplace=True, errors="ignore")
    levels = {f"{key}_level_{number}": level for number, level in enumerate(result.levels, 1)}
    for column, solution in ({key: result.best} | levels).items():
        adata.obs[column] = _categorical(adata, solution, selected, restrict_to)
        adata.uns.pop(f"{column}_colors", None)
    return list(levels)


def _metadata(result: Result, resolution: float | None, level_columns: list[str]) -> dict[str, Any]:
    parameters: dict[str, Any] = {"algorithm": result.algorithm, "random_state": result.seed}
    if resolution is not None:
        parameters["resolution"] = resolution
    metadata: dict[str, Any] = {"params": parameters, "modularity": result.best.modularity}
    if level_columns:
        metadata["levels"] = level_columns
    return metadata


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


def _selected_cells(adata: Any, restrict_to: Restriction) -> np.ndarray:
    if restrict_to is None:
        return np.ones(adata.n_obs, bool)
    column, wanted = restrict_to
    if column not in adata.obs or isinstance(wanted, str) or not set(wanted) <= set(adata.obs[column]):
        raise InputError(f"restrict_to takes a column of obs and a list of its categories, not {restrict_to!r}.")
    return np.asarray(adata.obs[column].isin(wanted))


def _categorical(adata: Any, solution: Solution, selected: np.ndarray, restrict_to: Restriction) -> Any:
    """Return a column of `obs`. With a restriction, the other cells keep their category, as they do in scanpy."""
    from pandas import Categorical

    labels = solution.labels
    names = [str(name) for name in solution.named(np.arange(labels.max() + 1))]
    if restrict_to is None:
        return Categorical.from_codes(labels, names)
    column, split_categories = restrict_to
    names = [f"{'-'.join(split_categories)},{name}" for name in names]
    original = adata.obs[column].astype("category").cat.rename_categories(str)
    values = np.array(original, object)
    values[selected] = np.array(names, object)[labels]
    categories: list[str] = []
    for category in original.cat.categories:
        if category == split_categories[0]:
            categories += names
        elif category not in split_categories:
            categories.append(category)
    return Categorical(values, categories)
