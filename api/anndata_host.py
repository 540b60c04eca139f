"""Clustering of cells, in the place of `scanpy.tl.leiden`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .framework.errors import InputError, warn
from .hosting import divide
from .problems import load_network

_SCANPYS_OWN = ("flavor", "n_iterations", "partition_type")


def cluster(
    adata: Any,
    resolution: float | None = None,
    *,
    restrict_to: tuple[str, Sequence[str]] | None = None,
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
        restrict_to: A column of `obs` and some of its categories, whose cells alone are divided.
        random_state: A seed, or a generator to draw one from.
        key_added: Where the result goes.
        adjacency, neighbors_key, obsp: The graph itself, or where it is; by default `obsp["connectivities"]`.
        directed, use_weights: How to take the graph.
        copy: Whether to write to a copy, and return that.
        **settings: Further keywords of `detect`, such as `min_size`.

    Returns:
        The copy, or None.

    >>> from anndata import AnnData
    >>> cells = AnnData(np.zeros((10, 1)), obsp={"connectivities": np.kron(np.eye(2), 1 - np.eye(5))})
    >>> cluster(cells, copy=True).obs["evocom"].cat.categories.tolist()
    ['0', '1']
    """
    for name in _SCANPYS_OWN:
        if settings.pop(name, None) is not None:
            warn(f"{name} is not used: it is about scanpy's own implementations.")
    matrix, kept = _graph(adata, adjacency, obsp, neighbors_key), _restriction(adata, restrict_to)
    reading = {"format": "adjacency", "directed": directed, "unweighted": not use_weights}
    network = load_network(matrix if restrict_to is None else matrix[kept][:, kept], **reading)
    result = divide(network, resolution, random_state, **settings)
    adata = adata.copy() if copy else adata
    if restrict_to is not None and key_added == "evocom":
        key_added += "_R"
    for name in adata.uns.get(key_added, {}).get("levels", ()):  # Of an earlier run.
        adata.obs.drop(columns=name, inplace=True, errors="ignore")
    levels = {f"{key_added}_level_{at}": each for at, each in enumerate(result.levels, 1)}
    for name, solution in ({key_added: result.best} | levels).items():
        adata.obs[name] = _categories(adata, solution.labels, kept, restrict_to)
        adata.uns.pop(f"{name}_colors", None)
    used = {"algorithm": result.algorithm, "random_state": result.seed, "resolution": resolution}
    adata.uns[key_added] = {
        "params": {name: value for name, value in used.items() if value is not None},
        "modularity": result.best.modularity,
        **({"levels": list(levels)} if levels else {}),
    }
    return adata if copy else None


def _graph(adata: Any, adjacency: Any, obsp: str | None, neighbors_key: str | None) -> Any:
    from scipy.sparse import csr_array

    if obsp is not None and neighbors_key is not None:
        raise InputError("Give obsp or neighbors_key, and not both.")
    if adjacency is None:
        if neighbors_key is not None and neighbors_key not in adata.uns:
            raise InputError(f"There is no uns[{neighbors_key!r}]. Run scanpy.pp.neighbors with that key_added first.")
        key = obsp or adata.uns.get(neighbors_key or "neighbors", {}).get("connectivities_key", "connectivities")
        if key not in adata.obsp:
            raise InputError(f"There is no graph in obsp[{key!r}]. Run scanpy.pp.neighbors first.")
        adjacency = adata.obsp[key]
    if adjacency.shape != (adata.n_obs,) * 2:
        raise InputError(f"The graph has the shape {adjacency.shape}, and there are {adata.n_obs:,} cells.")
    return csr_array(adjacency)


def _restriction(adata: Any, restrict_to: tuple[str, Sequence[str]] | None) -> np.ndarray:
    if restrict_to is None:
        return np.ones(adata.n_obs, bool)
    column, wanted = restrict_to
    if column not in adata.obs or isinstance(wanted, str) or not set(wanted) <= set(adata.obs[column]):
        raise InputError(f"restrict_to takes a column of obs and a list of its categories, not {restrict_to!r}.")
    return np.asarray(adata.obs[column].isin(wanted))


def _categories(adata: Any, labels: np.ndarray, kept: np.ndarray, restrict_to: tuple[str, Sequence[str]] | None) -> Any:
    from pandas import Categorical

    prefix = "" if restrict_to is None else "-".join(restrict_to[1]) + ","
    names = [f"{prefix}{label}" for label in range(labels.max() + 1)]
    if restrict_to is None:
        return Categorical.from_codes(labels, names)
    earlier = adata.obs[restrict_to[0]].astype("category").cat.rename_categories(str)
    values = np.array(earlier, object)
    values[kept] = np.array(names, object)[labels]
    groups = (names if each == restrict_to[1][0] else [each] for each in earlier.cat.categories)
    return Categorical(values, [name for group in groups for name in group if name not in restrict_to[1]])
