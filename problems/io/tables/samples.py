"""Reading a table of samples by features."""

from typing import Any

import numpy as np

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList
from ...transforms.neighbour_graph import neighbour_graph
from ..files.source import Source
from ..formats import arrays
from ..objects.matrices import real
from ..options import ReadOptions
from . import headings
from .numbers import value_of
from .profiles import Column
from .roles import find_column
from .sheets import Sheet, is_frame, sheet_of_file, sheet_of_frame

_CLASSES = ("target", "species", "category", "outcome", "diagnosis", "y")


def samples_in_file(source: Source) -> EdgeList:
    if arrays.is_npy(source):
        edges = samples_in(arrays.load_array(source.data), source.options)
    else:
        edges = _from_sheet(sheet_of_file(source), source.options)
    edges.nodes, edges.reading = list(map(str, edges.nodes)), source.reading | edges.reading
    return edges


def samples_in(table: Any, options: ReadOptions) -> EdgeList:
    if is_frame(table):
        return _from_sheet(sheet_of_frame(table), options)
    table = table.toarray() if hasattr(table, "toarray") else table
    if not isinstance(table, np.ndarray | list | tuple) or (points := real(np.asarray(table))).ndim != 2:
        raise InputError("neighbours takes a table or an array with a row for each sample.")
    if not (finite := np.isfinite(points).all(axis=1)).all():
        raise InputError(
            f"Row {finite.argmin()} has a value that is missing or not finite. Fill it in, or drop the row."
        )
    return neighbour_graph(
        points,
        range(len(points)),
        [f"column {at + 1}" for at in range(points.shape[1])],
        options.nearest or 0,
        options.standardise,
    )


def _from_sheet(sheet: Sheet, options: ReadOptions) -> EdgeList:
    aside = [find_column(name.strip(), sheet.columns) for name in (options.set_aside or "").split(",") if name]
    key = next((each for each in sheet.columns[:2] if each not in aside and _names_samples(each, sheet)), None)
    values = {each: sheet.values(each) for each in sheet.columns if each is not key and each.filled}
    features = [each for each in values if each.numeric and each not in aside and not _names_classes(each)]
    if not features:
        raise InputError("the table has no column of numbers, so its samples have no features.")
    for column in features:
        for row, value in enumerate(values[column]):
            if not isinstance(value, int | float) or not np.isfinite(value):
                odd = next((at for at, cell in enumerate(column.cells) if cell and np.isnan(value_of(cell))), row)
                raise InputError(
                    f"{sheet.where(row if value is None else odd)} has no number in {column}. "
                    f"Fill it in, or leave the column out with --set-aside {column.at + 1}."
                )
    names = sheet.names(key) if key else sheet.index if sheet.index and len(set(sheet.index)) == len(sheet) else None
    points = np.array([values[each] for each in features], float).T
    edges = neighbour_graph(
        points,
        names or range(len(sheet)),
        [each.heading or str(each) for each in features],
        options.nearest or 0,
        options.standardise,
    )
    for column, cells in values.items():
        edges.node_data[column.heading or str(column)] = {at: cell for at, cell in enumerate(cells) if cell is not None}
    if others := [str(each) for each in values if each not in features and each not in aside]:
        edges.notices.append(Notice(f"These are no features, and only describe the samples: {', '.join(others[:8])}."))
    edges.reading["names"] = str(key) if key else "the rows, from 0"
    edges.notices += sheet.notices
    return edges


def _names_samples(column: Column, sheet: Sheet) -> bool:
    if len(set(sheet.names(column)) - {"", None}) < len(sheet) or column.kind == "fraction":
        return False
    called = headings.names_serial(column.heading) or headings.plain(column.heading) in (*headings.NODES, "sample")
    called |= headings.tokens(column.heading)[-1:] == ("id",)
    return not column.numeric or (called if any(sheet.headings) else column.counts_rows)


def _names_classes(column: Column) -> bool:
    named = headings.names_community(column.heading) is not None or headings.plain(column.heading) in _CLASSES
    return named and column.kind == "whole" and len(column.distinct) <= max(len(column.cells) ** 0.5, 10)
