"""From the entries of a matrix to edges, wherever the matrix came from."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList, two_sided
from ..options import ReadOptions


def from_square(names: Sequence[Hashable], rows: np.ndarray, columns: np.ndarray, weights: np.ndarray) -> EdgeList:
    """The entries of a square matrix, which is directed unless it is symmetric."""
    n, kept = len(names), weights != 0
    rows, columns, weights = rows[kept].astype(np.int64), columns[kept].astype(np.int64), weights[kept]
    keys, mirrored = rows * n + columns, columns * n + rows
    order, mirror_order = np.argsort(keys), np.argsort(mirrored)
    symmetric = np.array_equal(keys[order], mirrored[mirror_order])
    if symmetric and not np.array_equal(weights[order], weights[mirror_order]):
        # A computed matrix, such as one of correlations, is often symmetric only up to rounding.
        symmetric = np.allclose(weights[order], weights[mirror_order], rtol=1e-12, atol=0)
        if symmetric:
            lower = (rows > columns)[order]
            weights[order[lower]] = weights[mirror_order[lower]]
    return EdgeList(
        names, rows, columns, None if (weights == 1).all() else weights, directed=not symmetric,
        mirrored=symmetric or None, reading={"matrix": "symmetric" if symmetric else "not symmetric"},
    )  # fmt: skip


def judge_diagonal(edges: EdgeList, options: ReadOptions, drop: bool) -> EdgeList:
    """A full diagonal of the one largest value only says that each node is like itself. As loops, it isolates them."""
    loops = np.asarray(edges.sources) == np.asarray(edges.targets)
    if options.loops is not None or edges.side is not None or loops.sum() != len(edges.nodes) or loops.all():
        return edges
    weights = np.ones(len(loops)) if edges.weights is None else np.asarray(edges.weights, float)
    if not np.isfinite(weights).all():
        return edges
    if drop and np.allclose(weights[loops], np.abs(weights).max(), rtol=1e-6, atol=0):
        edges.notices.append(
            Notice(f"The diagonal is all {weights[loops][0]:g}, and was left out. To keep it, use --loops.")
        )
        return edges.without_loops()
    edges.notices.append(Notice("The diagonal is full, and was read as loops. To leave it out, use --no-loops."))
    return edges


def real(values: np.ndarray) -> np.ndarray:
    try:
        if values.dtype.kind != "c":
            return values.astype(float)
    except (TypeError, ValueError):
        pass
    raise InputError("The weights are not all real numbers.")


def from_entries(shape: tuple[int, ...], rows: Any, columns: Any, values: Any, options: ReadOptions) -> EdgeList:
    """A rectangular matrix joins its rows, which come first, to its columns."""
    if shape[0] != shape[1] or options.bipartite or options.format == "biadjacency":
        return two_sided(range(shape[0]), range(shape[0], sum(shape)), rows, columns, real(values))
    return from_square(range(shape[0]), rows, columns, real(values))


def from_array(array: np.ndarray, options: ReadOptions) -> EdgeList:
    """An array of numbers: a matrix, or two or three columns of edges."""
    if array.ndim != 2:
        raise InputError(f"An array of the shape {array.shape} is neither a matrix nor a list of edges.")
    if not _lists_edges(array, options):
        tails, heads = np.nonzero(array)
        return from_entries(array.shape, tails, heads, array[tails, heads], options)
    nodes, positions = np.unique(array[:, :2].astype(np.int64), return_inverse=True)
    tails, heads = positions.reshape(-1, 2).T
    return EdgeList(nodes.tolist(), tails, heads, real(array[:, 2]) if array.shape[1] > 2 else None)


def _lists_edges(array: np.ndarray, options: ReadOptions) -> bool:
    if options.format in ("edgelist", "edges", "adjacency", "biadjacency", "matrix"):
        return options.format.startswith("edge")
    rows, width = array.shape
    if rows == 2 and width > 3 and not options.bipartite:
        raise InputError("An array of two rows may be either: give its transpose for edges, or bipartite=True.")
    ends = array[:, :2].real
    if width not in (2, 3) or array.dtype.kind == "b" or not (np.isfinite(ends) & (np.floor(ends) == ends)).all():
        return False
    if rows == width and not (array == array.T).all() and not array.diagonal().any():
        raise InputError("So small an array may be either: give format='adjacency' or format='edgelist'.")
    return rows != width or not (array == array.T).all()


def nonzero(rows: Iterable[np.ndarray]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The row, column and value of each entry that is not zero."""
    found = [(np.flatnonzero(row), row[row != 0]) for row in rows]
    tails = np.repeat(np.arange(len(found)), [len(heads) for heads, _ in found])
    return tails, np.concatenate([heads for heads, _ in found]), np.concatenate([values for _, values in found])


def numbered(count: int, first: int = 1) -> list[str]:
    return list(map(str, range(first, first + count)))
