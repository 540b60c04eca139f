"""Reading a table with one row per sample, from which a nearest-neighbour graph is built.

Each column holds the names of the samples, a feature, or an attribute that only describes the samples.
`_holds_sample_names` and `_NOT_FEATURE_RULES` decide which.
"""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from ....framework.errors import InputError, Notice
from ...columns import NumberColumn
from ...edge_list import EdgeList
from ...node_names import integer_names
from ...reading import ColumnName, Fate
from ...reading_rules import ReadingRule, is_on
from ...transforms.nearest import Points
from ...transforms.neighbour_graph import Wording, neighbour_graph
from ...transforms.sample_space import as_sparse_points
from ..files.source import Source
from ..formats import numpy_files as arrays
from ..objects.matrices import as_floats
from ..options import CELL_OPTIONS, ReadOptions
from . import headings
from .numbers import approximate_value
from .profiles import Column
from .roles import find_column
from .sheets import MAX_NAME_COLUMNS, Sheet, is_frame, read_sheet, sheet_from_frame
from .splitting import cell_text
from .units import without_units

# Headings under which machine-learning data sets store the class of a sample.
_CLASS_HEADINGS = ("target", "species", "category", "outcome", "diagnosis", "y")
# A column of classes has at most sqrt(number of rows) different values, or this many in a small table.
_MAX_CLASSES_IN_SMALL_TABLE = 10
# A notice names at most this many columns, so that it stays short.
_MAX_COLUMNS_IN_NOTICE = 8

# An object can only come from Python. A file can come from there or from the command line.
_OBJECT_WORDING = Wording("knn", "standardise=True", 'metric="cosine"')
_FILE_WORDING = Wording(
    "--knn (knn in Python)", "--standardise (standardise=True in Python)", '--metric cosine (metric="cosine" in Python)'
)


def graph_of_sample_file(source: Source) -> EdgeList:
    """Build the neighbour graph of the samples in a table file or a .npy file. The nodes are strings."""
    if arrays.is_npy(source):
        source.reading.format = "npy"
        edges = graph_of_samples(arrays.load_array(source.data), source.options, _FILE_WORDING)
    else:
        source.reading.used_options.update(CELL_OPTIONS)
        edges = _from_sheet(read_sheet(source, as_arrays=True), source.options, _FILE_WORDING)
    if isinstance(edges.nodes, range):
        edges.nodes = integer_names(np.arange(len(edges.nodes)), as_text=True)
    edges.reading.complete_from(source.reading)
    return edges


def graph_of_samples(table: Any, options: ReadOptions, wording: Wording = _OBJECT_WORDING) -> EdgeList:
    """Build the neighbour graph of the samples in a data frame, a dense or sparse array, or a list of rows."""
    if is_frame(table):
        return _from_sheet(sheet_from_frame(table, as_arrays=True), options, wording)
    points = _as_points(table)
    features = [ColumnName(index, "") for index in range(points.shape[1])]
    return _graph(points, range(points.shape[0]), features, options, wording)


def _graph(
    points: Points, nodes: Sequence[Hashable], features: list[ColumnName], options: ReadOptions, wording: Wording
) -> EdgeList:
    return neighbour_graph(
        points, nodes, features, options.knn or 0, wording, standardise=options.standardise, metric=options.metric
    )


def _as_points(table: Any) -> Points:
    """Convert an array-like object to a two-dimensional array of finite floats. A sparse array stays sparse."""
    if hasattr(table, "tocsr") and table.ndim == 2 and is_on(ReadingRule.NEIGHBOURS_IN_TILES):
        return _checked_sparse_points(table)
    if hasattr(table, "toarray"):
        table = table.toarray()
    points = _as_float_array(table) if isinstance(table, np.ndarray | list | tuple) else None
    if points is None or points.ndim != 2 or not points.shape[1]:
        raise InputError("The option knn needs a table or a two-dimensional array, with one row per sample.")
    # The extremes are only finite if all values are, and finding them takes no memory.
    if not np.isfinite([points.min(initial=0), points.max(initial=0)]).all():
        raise _incomplete_row_error(int(np.isfinite(points).all(axis=1).argmin()))
    return points


def _checked_sparse_points(matrix: Any) -> Points:
    if matrix.dtype.kind == "c" or not matrix.shape[1]:
        raise InputError("The samples need at least one feature, and the values must all be real numbers.")
    points = as_sparse_points(matrix)
    is_finite = np.isfinite(points.data)
    if not is_finite.all():
        raise _incomplete_row_error(int(np.searchsorted(points.indptr, is_finite.argmin(), side="right")) - 1)
    return points


def _incomplete_row_error(row: int) -> InputError:
    return InputError(f"Row {row} has a value that is missing or not finite. Fill it in, or drop the row.")


def _as_float_array(rows: Any) -> np.ndarray:
    """An array of floats is not copied, since nothing changes the samples."""
    try:
        array = np.asarray(rows)
    except ValueError:
        raise InputError("The rows of the samples differ in length. Give each sample the same features.") from None
    return array if array.dtype in (np.float32, np.float64) else as_floats(array)


def _from_sheet(sheet: Sheet, options: ReadOptions, wording: Wording) -> EdgeList:
    """Build the graph from the features. All columns but the names become node attributes, the features included."""
    if not len(sheet):
        raise InputError("The table of samples is empty.")
    sheet = without_units(sheet, is_data=lambda row: False)
    set_aside = _columns_set_aside(sheet, options)
    name_column = _find_name_column(sheet, set_aside)
    values = {column: sheet.values(column) for column in sheet.columns if column is not name_column and column.filled}
    candidates = [column for column in values if column not in set_aside and not _is_held_out(column, options)]
    features, descriptions = _checked_features(sheet, candidates, values)

    edges = _graph(
        _stack([values[column] for column in features]),
        _sample_names(sheet, name_column),
        [column.name for column in features],
        options,
        wording,
    )
    edges.node_data = {_column_name(column): _values_by_row(cells) for column, cells in values.items()}
    edges.reading.sample_names = None if name_column is None else name_column.name
    fates = dict.fromkeys(values, Fate.ATTRIBUTE) | dict.fromkeys(features, Fate.FEATURE) | {name_column: Fate.NAME}
    edges.reading.columns = tuple((column.name, fates.get(column, Fate.IGNORED)) for column in sheet.columns)
    if descriptions:
        edges.notices.append(_unused_columns_notice(descriptions))
    edges.notices += sheet.notices
    return edges


def _stack(features: list[Any]) -> np.ndarray:
    is_single_precision = all(isinstance(values, np.ndarray) and values.dtype == np.float32 for values in features)
    return np.array(features, np.float32 if is_single_precision else float).T


def _checked_features(
    sheet: Sheet, candidates: list[Column], values: Mapping[Column, Any]
) -> tuple[list[Column], list[Column]]:
    """Split the candidates into features and other columns. Refuse a feature that has a cell without a number."""
    unchecked = [column for column in candidates if not isinstance(values[column], np.ndarray)]
    for column in unchecked:
        _check_not_vectors(column, values[column])
    features, descriptions = _choose_features(candidates)
    for column in unchecked:
        if column in features:
            _check_feature(sheet, column, values[column])
    return features, descriptions


def _columns_set_aside(sheet: Sheet, options: ReadOptions) -> list[Column]:
    names = (options.set_aside or "").split(",")
    return [find_column(name.strip(), sheet.columns) for name in names if name]


def _is_held_out(column: Column, options: ReadOptions) -> bool:
    """Return whether the column holds known communities. It may have been given by its name or by its number."""
    return _column_name(column) in options.held_out or str(column.index + 1) in options.held_out


def _find_name_column(sheet: Sheet, set_aside: list[Column]) -> Column | None:
    for column in sheet.columns[:MAX_NAME_COLUMNS]:
        if column not in set_aside and _holds_sample_names(column, sheet):
            return column
    return None


def _holds_sample_names(column: Column, sheet: Sheet) -> bool:
    """Names are unique, and are text or integers. Integers could be a feature, so they need further evidence."""
    if column.kind == "fraction":
        return False
    if column.numeric and not (_is_id_heading(column.heading) if any(sheet.headings) else column.counts_rows):
        return False
    names = sheet.names(column)
    if any(isinstance(name, list | set | dict | np.ndarray) for name in names):
        return False
    return len(set(names) - {"", None}) == len(sheet)


def _is_id_heading(heading: str) -> bool:
    return (
        headings.names_row_number(heading)
        or headings.normalise(heading) in (*headings.NODES, "sample")
        or headings.tokens(heading)[-1:] == ("id",)
    )


def _is_not_numeric(column: Column) -> bool:
    return not column.numeric


def _holds_class_labels(column: Column) -> bool:
    """A few different integers under a heading such as "cluster" or "target" are known classes, not measurements."""
    has_class_heading = (
        headings.community_rank(column.heading) is not None or headings.normalise(column.heading) in _CLASS_HEADINGS
    )
    max_classes = max(len(column.cells) ** 0.5, _MAX_CLASSES_IN_SMALL_TABLE)
    return has_class_heading and column.kind == "whole" and len(column.distinct) <= max_classes


# A column is a feature unless one of these rules applies to it.
_NOT_FEATURE_RULES: tuple[Callable[[Column], bool], ...] = (_is_not_numeric, _holds_class_labels)


def _choose_features(columns: list[Column]) -> tuple[list[Column], list[Column]]:
    """Split the columns into the features and those that only describe the samples."""
    features = []
    descriptions = []
    for column in columns:
        if any(rule(column) for rule in _NOT_FEATURE_RULES):
            descriptions.append(column)
        else:
            features.append(column)
    if not features:
        raise InputError("The table has no column of numbers that can be used as a feature of the samples.")
    return features, descriptions


def _check_not_vectors(column: Column, values: Sequence[Any]) -> None:
    """Lists of numbers, such as embeddings, are probably the features. So they must not pass for a description."""
    vector = next((value for value in values if isinstance(value, list | np.ndarray) and len(value)), None)
    if vector is not None and isinstance(vector[0], float | np.floating) and is_on(ReadingRule.NODE_TABLE_ROWS):
        raise InputError(
            f"The cells of {column} are lists of numbers. To use them as the features, pass them as an array with one "
            f"row per sample. Otherwise leave the column out with --set-aside {column.index + 1}."
        )


def _check_feature(sheet: Sheet, column: Column, values: Sequence[Any]) -> None:
    """Raise an error that names the row, unless every value is a finite number."""
    for row, value in enumerate(values):
        if isinstance(value, int | float) and math.isfinite(value):
            continue
        # A single word makes a file's whole column text, so the cell to blame may be in a later row.
        bad_row = row if value is None else _first_row_with_text(sheet.cells[column.index], default=row)
        raise InputError(
            f"{sheet.where(bad_row)} has no number in {column}. "
            f"Fill it in, or leave the column out with --set-aside {column.index + 1}."
        )


def _first_row_with_text(cells: Sequence[Any], default: int) -> int:
    texts = enumerate(map(cell_text, cells))
    return next((row for row, text in texts if text and not math.isfinite(approximate_value(text))), default)


def _sample_names(sheet: Sheet, name_column: Column | None) -> Sequence[Hashable]:
    """Use the column of names, or else a data frame's index if it is unique, or else the row numbers."""
    if name_column is not None:
        return sheet.names(name_column)
    if sheet.index and len(set(sheet.index)) == len(sheet):
        return sheet.index
    return range(len(sheet))


def _column_name(column: Column) -> str:
    return column.heading or str(column)


def _values_by_row(values: Sequence[Any] | np.ndarray) -> Any:
    if isinstance(values, np.ndarray):
        return NumberColumn(values)
    return {row: value for row, value in enumerate(values) if value is not None}


def _unused_columns_notice(columns: list[Column]) -> Notice:
    listed = ", ".join(map(str, columns[:_MAX_COLUMNS_IN_NOTICE]))
    return Notice(f"These columns were kept as node attributes, and not used as features: {listed}.", "ignored-columns")
