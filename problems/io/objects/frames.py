"""Networks from the tables of pandas, polars and Arrow, by the same rules as a file's."""

from typing import Any

import numpy as np

from ....framework.errors import InputError
from ...columns import Coded
from ...edge_list import EdgeList, two_sided
from ..options import ReadOptions
from ..tables.numbers import weight_of
from ..tables.profiles import Column
from ..tables.roles import SIGNS, RoleFinder, further_columns, holds_signs, is_arc, name_for
from ..tables.sheets import Sheet, sheet_of_frame
from ..tables.traits import traits_to_nodes
from .matrices import from_array, judge_diagonal, real


def edges_of_frame(frame: Any, options: ReadOptions) -> EdgeList:
    if hasattr(frame, "iloc"):
        labels, names = frame.index.tolist(), frame.columns.tolist()
        if _is_square(labels, names) or options.format == "biadjacency":
            return _matrix(frame.to_numpy(), labels, names, options)
    sheet = sheet_of_frame(frame)
    if sheet.cells and (_is_square(list(sheet.cells[0]), sheet.headings[1:]) or options.format == "biadjacency"):
        return _matrix(np.array(sheet.cells[1:], object).T, list(sheet.cells[0]), sheet.headings[1:], options)
    if len(sheet.cells) < 2 or not len(sheet):
        raise InputError("A table of edges needs rows, and two columns for their ends.")
    if not any(sheet.headings) and (options.columns or options.weight):
        sheet.headings = list(map(str, range(len(sheet.cells))))
    return _listed(sheet, options)


def _is_square(labels: list[Any], names: list[Any]) -> bool:
    return bool(labels) and labels == names and (len(labels) > 3 or isinstance(labels[0], str))


def _matrix(values: np.ndarray, labels: list[Any], names: list[Any], options: ReadOptions) -> EdgeList:
    values = real(values) if values.dtype.kind not in "biuf" else values
    if _is_square(labels, names):
        how = ReadOptions(format="adjacency", loops=options.loops)
        edges = judge_diagonal(from_array(values, how), how, drop=False)
        edges.nodes = labels
        return edges
    tails, heads = np.nonzero(values)
    return two_sided(labels, names, tails, heads, values[tails, heads])


def _listed(sheet: Sheet, options: ReadOptions) -> EdgeList:
    finder = RoleFinder(
        sheet.columns, options, lambda problem, advice: InputError(f"The table is not read, since {problem}. {advice}")
    )
    roles, places = finder.roles(), {}  # type: ignore[var-annotated]
    pairs = zip(sheet.cells[roles.source.at], sheet.cells[roles.target.at])
    try:
        ends = np.array([[places.setdefault(end, len(places)) for end in pair] for pair in pairs])
    except TypeError as error:
        raise InputError(f"The table has an end that cannot be a node ({error}).") from error
    if None in places:
        row = int((ends == places[None]).any(axis=1).argmax())
        raise InputError(f"{_row(sheet, row)} of the table lacks an end of its edge.")
    edges = EdgeList(list(places), ends[:, 0], ends[:, 1], timed=roles.timed, notices=finder.notices)
    edges.reading = {"format": "data frame", "ends": f"{roles.source} and {roles.target}", "weights": "none"}
    if roles.weight is not None:
        edges.weights, edges.reading["weights"] = _weights(sheet, roles.weight), str(roles.weight)
    kept = further_columns(sheet.columns, roles, every=True)
    edges.edge_data = {name: Coded.of(sheet.cells[column.at], len(sheet)) for name, column in kept.items()}
    traits_to_nodes(edges, roles)
    edges.strata = name_for(roles.strata) if roles.strata else None
    if roles.direction is None:
        return edges
    arcs = [bool(is_arc(str(cell), roles.direction)) for cell in sheet.cells[roles.direction.at]]
    return edges.with_arcs(np.array(arcs), options.directed)


def _weights(sheet: Sheet, column: Column) -> np.ndarray:
    cells = sheet.cells[column.at]
    cells = [SIGNS.get(cell, cell) for cell in cells] if holds_signs(column) else cells
    if set(map(type, cells)) <= {int, float} and np.isfinite(weights := np.array(cells, float)).all():
        return weights
    return np.array([weight_of(cell, _row(sheet, row)) for row, cell in enumerate(cells)])


def _row(sheet: Sheet, row: int) -> str:
    return sheet.where(row).replace("row", "Row", 1)
