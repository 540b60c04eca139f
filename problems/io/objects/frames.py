"""Converting pandas, polars and Arrow tables to edge lists, by the same rules as tables in files."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import chain, count
from typing import Any

import numpy as np

from ....framework.errors import InputError
from ...columns import CategoricalColumn
from ...edge_list import EdgeList, bipartite_edges
from ...node_names import integer_names
from ...reading import InputKind, Reading
from ...reading_rules import ReadingRule, is_on
from ...transforms.dates import with_distinct_folds
from ..options import ReadOptions
from ..tables import headings
from ..tables.fates import record_columns
from ..tables.node_attributes import add_node_attributes
from ..tables.node_identity import settle_node_identity
from ..tables.numbering import MIN_LARGE_ROWS, number_columns
from ..tables.numbers import parse_weight
from ..tables.profiles import Column
from ..tables.roles import RoleFinder, attribute_columns, attribute_name, is_directed_edge, weights_of_words
from ..tables.sheets import Sheet, sheet_from_frame, with_index_as_columns
from .edge_arrays import as_weights
from .matrices import as_floats, check_diagonal, from_array

# An edge list with default labels has up to this many columns. With as many rows, it would look like a matrix.
_MAX_EDGE_LIST_COLUMNS = 3


def edges_of_frame(frame: Any, options: ReadOptions) -> EdgeList:
    """Convert a data frame, which is either a labelled matrix or a table with one row per edge.

    The row labels of a matrix are in the index (for pandas) or in the first column.
    """
    if hasattr(frame, "iloc") and _may_be_matrix(len(frame), len(frame.columns), options):
        row_labels = frame.index.tolist()
        column_labels = frame.columns.tolist()
        if _is_matrix(row_labels, column_labels, options):
            return _from_matrix(frame.to_numpy(), row_labels, column_labels, options)

    sheet = sheet_from_frame(frame, as_arrays=True)
    if sheet.cells and _may_be_matrix(len(sheet), len(sheet.cells) - 1, options):
        row_labels = list(sheet.names(sheet.columns[0]))
        column_labels = sheet.headings[1:]
        if _is_matrix(row_labels, column_labels, options):
            return _from_matrix(np.array(sheet.cells[1:], object).T, row_labels, column_labels, options)
    if hasattr(frame, "iloc") and is_on(ReadingRule.ENDS_IN_INDEX):
        sheet = _with_needed_index(sheet, frame, options)
    return _from_edge_table(sheet, options)


def edges_of_series(series: Any, options: ReadOptions) -> EdgeList:
    """Convert a pandas series of weights with the ends in its index, as `groupby(...).size()` and `stack` return."""
    name = series.name if isinstance(series.name, str) else "weight"
    return _from_edge_table(with_index_as_columns(sheet_from_frame(series.to_frame(name)), series.index), options)


def _with_needed_index(sheet: Sheet, frame: Any, options: ReadOptions) -> Sheet:
    """Add the index of a pandas data frame to the columns if it may hold ends, or if an option names it."""
    level_names = [str(name) for name in frame.index.names if name is not None]
    if not options.columns and _index_may_hold_ends(sheet, frame.index):
        _check_not_cross_table(sheet, frame)
        return with_index_as_columns(sheet, frame.index)
    requested = {*(options.columns or "").split(","), options.weight, options.layer, options.time}
    if any(name in requested and name not in sheet.headings for name in level_names):
        return with_index_as_columns(sheet, frame.index, first=False)  # The other columns keep their numbers.
    return sheet


def _index_may_hold_ends(sheet: Sheet, index: Any) -> bool:
    """The headings decide if they name the ends. Otherwise any index may hold them, except row numbers and times."""
    level_names = ["" if name is None else str(name) for name in index.names]
    pair = headings.best_end_pair([*sheet.headings, *level_names])
    if pair is not None:
        return max(pair.source, pair.target) >= len(sheet.headings)
    if index.nlevels == 1 and (index.dtype.kind in "mM" or (index.dtype.kind in "iu" and index.name is None)):
        return False
    return any(level_names) or sum(column.kind == "text" for column in sheet.columns) < 2


def _check_not_cross_table(sheet: Sheet, frame: Any) -> None:
    """Refuse a matrix whose rows and columns have different labels, so that its entries are not taken for ends."""
    if frame.index.nlevels > 1 or any(column.kind == "text" for column in sheet.columns):
        return
    if frame.columns.name is not None or frame.columns.isin(frame.index.astype(str)).any():
        raise InputError(
            "The data frame looks like a matrix, but its rows and columns have different labels or orders. "
            "If they are nodes of one kind, pass frame.stack(). If they are two kinds, pass format='biadjacency'."
        )


def _may_be_matrix(n_rows: int, n_columns: int, options: ReadOptions) -> bool:
    """The shape rules out most tables of edges, before their row labels are listed."""
    return n_rows == n_columns or options.format == "biadjacency"


def _is_matrix(row_labels: list[Any], column_labels: list[Any], options: ReadOptions) -> bool:
    return _is_adjacency_matrix(row_labels, column_labels) or options.format == "biadjacency"


def _is_adjacency_matrix(row_labels: list[Any], column_labels: list[Any]) -> bool:
    if not row_labels or row_labels != column_labels:
        return False
    return len(row_labels) > _MAX_EDGE_LIST_COLUMNS or isinstance(row_labels[0], str)


def _from_matrix(values: np.ndarray, row_labels: list[Any], column_labels: list[Any], options: ReadOptions) -> EdgeList:
    if values.dtype.kind not in "biuf":  # Boolean, integer or float.
        values = as_floats(values)
    if _is_adjacency_matrix(row_labels, column_labels):
        matrix_options = ReadOptions(format="adjacency", loops=options.loops)
        edges = check_diagonal(from_array(values, matrix_options), matrix_options, drop=False)
        edges.nodes = row_labels
        return edges
    rows, columns = np.nonzero(values)
    return bipartite_edges(row_labels, column_labels, rows, columns, values[rows, columns])


def _from_edge_table(sheet: Sheet, options: ReadOptions) -> EdgeList:
    _prepare_edge_table(sheet, options)
    finder = RoleFinder(sheet.columns, options, _unreadable_table)
    roles = finder.roles()
    nodes, sources, targets = _read_endpoints(sheet, roles.source, roles.target)
    edges = EdgeList(nodes, sources, targets, has_timestamps=roles.has_timestamps, notices=finder.notices)
    edges.reading = Reading(InputKind.DATA_FRAME, used_options={"weight", "columns"})
    if roles.weight is not None:
        edges.weights = _read_weights(sheet, roles.weight)

    for name, column in attribute_columns(sheet.columns, roles, every=True).items():
        is_time = options.layer is None and column in (roles.strata, roles.interval_end)
        edges.edge_data[name] = _as_categories(sheet, column, is_time)
    add_node_attributes(edges, roles)
    record_columns(edges, sheet.columns, roles, options)
    if roles.strata:
        edges.strata = attribute_name(roles.strata)
    if roles.interval_end:
        edges.interval_end = attribute_name(roles.interval_end)

    edges = settle_node_identity(edges, roles, options)
    if roles.direction is None:
        return edges
    is_directed = [bool(is_directed_edge(str(cell), roles.direction)) for cell in sheet.names(roles.direction)]
    return edges.set_directions(np.array(is_directed), options.directed)


def _prepare_edge_table(sheet: Sheet, options: ReadOptions) -> None:
    """Check the size of the table, and let the options refer to unnamed columns by pandas' labels 0, 1, 2, ..."""
    if len(sheet.cells) < 2 or len(sheet) == 0:
        raise InputError("A table of edges needs at least one row, and two columns for the source and the target.")
    if not any(sheet.headings) and (options.columns or options.weight):
        sheet.headings = list(map(str, range(len(sheet.cells))))


def _unreadable_table(problem: str, advice: str) -> InputError:
    return InputError(f"The table cannot be read, because {problem}. {advice}")


def _as_categories(sheet: Sheet, column: Column, is_time: bool) -> CategoricalColumn:
    if numbered := _number_integers(sheet, column):
        values, (codes,) = numbered
        return CategoricalColumn(codes, values.tolist())
    cells = sheet.names(column)
    return CategoricalColumn.of(with_distinct_folds(cells) if is_time else cells, len(sheet))


def _number_integers(sheet: Sheet, *columns: Column) -> tuple[np.ndarray, list[np.ndarray]] | None:
    """Return the result of `number_columns`, or None unless the columns are long arrays of one kind of integer."""
    arrays = [sheet.cells[column.index] for column in columns]
    are_arrays = all(isinstance(cells, np.ndarray) for cells in arrays)
    if len(sheet) < MIN_LARGE_ROWS or not are_arrays or np.result_type(*arrays).kind not in "iu":
        return None
    values, numbered = number_columns(*arrays)
    return values.astype(np.result_type(*arrays), copy=False), numbered


def _read_endpoints(sheet: Sheet, source: Column, target: Column) -> tuple[Sequence[Hashable], np.ndarray, np.ndarray]:
    """Return the nodes in order of first appearance, and the positions of each row's source and target."""
    if numbered := _number_integers(sheet, source, target):
        numbers, (sources, targets) = numbered
        return integer_names(numbers, as_text=False), sources, targets
    positions: dict[Hashable, int] = defaultdict(count().__next__)
    cells = chain.from_iterable(zip(sheet.names(source), sheet.names(target)))
    try:
        endpoints = np.fromiter(map(positions.__getitem__, cells), np.int32, 2 * len(sheet)).reshape(-1, 2)
    except TypeError as error:
        raise InputError(f"A source or target in the table cannot be used as a node ({error}).") from error
    if None in positions:
        row = int((endpoints == positions[None]).any(axis=1).argmax())
        raise InputError(
            f"{_describe_row(sheet, row)} of the table has no source or no target. Fill it in, or drop the row."
        )
    return list(positions), endpoints[:, 0].copy(), endpoints[:, 1].copy()


def _read_weights(sheet: Sheet, column: Column) -> np.ndarray:
    cells = sheet.cells[column.index]
    if isinstance(cells, np.ndarray):
        return as_weights(cells)
    if words := weights_of_words(column):
        cells = [words.get(cell, cell) for cell in cells]
    if set(map(type, cells)) <= {int, float}:
        weights = np.array(cells, float)
        if np.isfinite(weights).all():
            return weights
    # Converting cell by cell is slower, but it handles other types, and names the row of an invalid weight.
    return np.array([parse_weight(cell, _describe_row(sheet, row)) for row, cell in enumerate(cells)])


def _describe_row(sheet: Sheet, row: int) -> str:
    """Return a phrase such as "Row 3", to start a sentence."""
    place = sheet.where(row)
    return place[0].upper() + place[1:]
