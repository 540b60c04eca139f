"""Reading a table of node attributes, and joining it to a network."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ....framework.errors import InputError, Notice
from ...network import Network
from ...reading_rules import ReadingRule, is_on
from ..files.errors import errors_in_file, quote_value
from ..files.source import Source
from ..options import ReadOptions
from . import headings
from .node_names import NodeIndex, alternative_names
from .numbers import EMPTY_CELLS, is_number
from .profiles import Column
from .sheets import Sheet, is_frame, looks_like_header, read_sheet, sheet_from_frame, with_index_as_columns
from .splitting import Row, Table, cell_text
from .units import without_units
from .values import na_can_be_code

# These limits keep the search for the column of node names fast on a large table.
_MAX_COLUMNS_FOR_HEADER = 12
_MAX_KEY_COLUMNS = 40
_MAX_KEY_ROWS = 20_000

# Factors on the score of a candidate for the column of node names. A heading such as "id" speaks for a column.
# Row numbers count for less, because they match numbered nodes by coincidence.
_NODE_HEADING_FACTOR = 2
_ROW_NUMBER_FACTOR = 0.4

# A column of measurements has at least this many different numbers for each cell with stray text. With fewer, it may
# hold codes, such as the chromosomes 1 to 22 and X.
_NUMBERS_PER_STRAY_CELL = 3

# Returns the position of the node that a cell names, or None.
_Finder = Callable[[Any], int | None]


class _Key(NamedTuple):
    """The column that says which node each row describes."""

    column: Column | None  # None stands for the index of a data frame.
    names: Sequence[Any]
    find: _Finder


def join_node_table(network: Network, table: Any) -> Network:
    """Return the network with the columns of a table as node attributes.

    Args:
        network: The network. It is not changed.
        table: A data frame, or the path of a file. A node that is only in the table is added as an isolated node.
    """
    finders = _make_finders(network)
    if is_frame(table):
        return _join(network, _sheet_of_frame(table, finders), finders)
    with errors_in_file(table):
        source = Source(table, ReadOptions())
        source.fallback_encoding = network.reading.encoding
        return _join(network, read_sheet(source, partial(_starts_with_header, finders)), finders)


def _sheet_of_frame(frame: Any, finders: list[_Finder]) -> Sheet:
    """Each level of a pandas index with several levels is a column, unless the nodes are the index's tuples."""
    sheet = sheet_from_frame(frame)
    has_levels = hasattr(frame, "iloc") and frame.index.nlevels > 1 and is_on(ReadingRule.NODE_TABLE_ROWS)
    if has_levels and all(finders[0](label) is None for label in frame.index[:_MAX_KEY_ROWS]):
        return with_index_as_columns(sheet, frame.index)
    return sheet


def _make_finders(network: Network) -> list[_Finder]:
    """Make one finder for the nodes themselves, and one for each attribute that holds ids or labels."""
    namings = [dict(enumerate(network.nodes)), *alternative_names(network)]
    return [partial(_find_node, _index_names(names)) for names in namings]


def _index_names(names: Mapping[int, Any]) -> NodeIndex:
    exact: dict[Hashable, int] = {cell_text(name): position for position, name in names.items()}
    exact.update((name, position) for position, name in names.items() if _can_be_name(name))
    return NodeIndex(exact)


def _find_node(index: NodeIndex, cell: Any) -> int | None:
    return index.find(cell) if _can_be_name(cell) else None


def _can_be_name(cell: Any) -> bool:
    try:
        hash(cell)
    except TypeError:
        return False
    return cell_text(cell) != ""


def _missing_names(key: _Key, names: list[str]) -> set[str]:
    """Return the words among a key's names that stand for a missing name. A node of the network never does.

    A single `NA` among codes is a node without edges, such as Namibia.
    """
    if not is_on(ReadingRule.NODE_TABLE_ROWS):
        return set()
    distinct = set(names)
    missing = {name for name in distinct & EMPTY_CELLS if key.find(name) is None}
    if names.count("NA") == 1 and na_can_be_code(distinct - EMPTY_CELLS):
        missing.discard("NA")
    return missing


def _starts_with_header(finders: list[_Finder], table: Table, rows: list[Row]) -> bool:
    """Decide whether the first row is a header, by its cell in the column that names the most nodes."""
    first_row = rows[0].cells
    n_columns = min(len(first_row), _MAX_COLUMNS_FOR_HEADER)
    key_column = max(range(n_columns), key=partial(_count_node_names, finders, rows[1:]))
    key_cell = first_row[key_column]
    if any(find(key_cell) is not None for find in finders):
        # The cell names a node. That is still possible in a header such as ",0,1", which pandas writes.
        return not first_row[0] and looks_like_header(table, rows)
    return not key_cell or headings.is_familiar(key_cell) or looks_like_header(table, rows)


def _count_node_names(finders: list[_Finder], rows: list[Row], column: int) -> int:
    """Count the distinct cells of a column that name a node, for the finder that matches the most."""
    cells = {row.cells[column] for row in rows if column < len(row.cells)}
    return max(sum(find(cell) is not None for cell in cells) for find in finders)


def _join(network: Network, sheet: Sheet, finders: list[_Finder]) -> Network:
    if not len(sheet):
        raise InputError("The node table is empty. It needs a column that names the nodes, and a row for each node.")
    key = _choose_key(network, sheet, finders)
    data = without_units(sheet, is_data=lambda row: key.find(key.names[row]) is not None)
    if data is not sheet:
        sheet = data
        key = _choose_key(network, sheet, finders)
    notices = [*network.notices, *sheet.notices]
    node_of_row, new_nodes = _match_rows(network, sheet, key, notices)

    node_data = {name: dict(values) for name, values in network.node_data.items()}
    for column in sheet.columns:
        if column is not key.column and column.filled and not _is_serial_number(column, sheet):
            node_data[_attribute_name(column, sheet)] = _values_by_node(sheet, column, node_of_row, key.names)
            notices += _stray_text_notices(sheet, column)

    notices += _mismatch_notices(network, node_of_row, new_nodes)
    return replace(
        network,
        nodes=[*network.nodes, *new_nodes] if new_nodes else network.nodes,
        edges=network.edges.with_isolated_nodes(len(new_nodes)),
        side=None if network.side is None else np.pad(network.side, (0, len(new_nodes))),
        node_data=node_data,
        notices=tuple(notices),
        reading=replace(network.reading, node_table_key=key.column.name if key.column else "index"),
    )


def _choose_key(network: Network, sheet: Sheet, finders: list[_Finder]) -> _Key:
    """Choose the column, or the index of a data frame, that best matches the nodes. The first one wins a tie."""
    columns: list[tuple[Column | None, Sequence[Any]]]
    columns = [(column, sheet.names(column)) for column in sheet.columns[:_MAX_KEY_COLUMNS]]
    is_data_frame = sheet.lines is None
    if is_data_frame:
        columns.append((None, sheet.index or range(len(sheet))))

    candidates = [_Key(column, names, find) for column, names in columns for find in finders]
    scores = [_score_key(candidate, sheet) for candidate in candidates]
    if max(scores) == 0:
        raise InputError(
            f"No column of the node table names nodes of the network. The table begins with "
            f"{quote_value(cell_text(sheet.cells[0][0]))}, "
            f"but the network has names like {quote_value(network.nodes[0])}."
        )
    return candidates[scores.index(max(scores))]


def _score_key(key: _Key, sheet: Sheet) -> float:
    """A good key names many different nodes, and seldom repeats a name."""
    names = key.names[:_MAX_KEY_ROWS]
    n_matched = len(set(map(key.find, names)) - {None})
    texts = list(map(cell_text, names))
    missing = _missing_names(key, texts)
    given = [text for text in texts if text not in missing]
    distinct_share = len(set(given)) / max(len(given), 1)
    return n_matched * distinct_share * _key_factor(key.column, sheet)


def _key_factor(column: Column | None, sheet: Sheet) -> float:
    if column is None:
        is_default_index = sheet.index is None
        return _ROW_NUMBER_FACTOR if is_default_index else 1
    if headings.normalise(column.heading) in (*headings.NODES, "source"):
        return _NODE_HEADING_FACTOR
    is_saved_index = column.counts_rows and not column.heading and any(sheet.headings)
    return _ROW_NUMBER_FACTOR if is_saved_index else 1


def _match_rows(
    network: Network, sheet: Sheet, key: _Key, notices: list[Notice]
) -> tuple[list[int | None], list[Hashable]]:
    """Return the position of each row's node, and the nodes that have to be added to the network.

    The position is None for a row without a name, and for a last row of totals.
    """
    nodes_are_text = isinstance(network.nodes[0], str)
    texts = list(map(cell_text, key.names))
    missing = _missing_names(key, texts)
    new_positions: dict[Hashable, int] = {}
    node_of_row = list(map(key.find, key.names))
    unnamed_rows = []
    for row, (name, text) in enumerate(zip(key.names, texts)):
        if node_of_row[row] is not None:
            continue
        if row == len(texts) - 1 and headings.names_total(text):
            message = f"The last row of the node table, {quote_value(name)}, holds totals and was left out."
            notices.append(Notice(message, "totals-dropped"))
        elif text in missing or not _can_be_name(name):
            unnamed_rows.append(row)
        else:
            node = text if nodes_are_text else name
            node_of_row[row] = new_positions.setdefault(node, len(network) + len(new_positions))
    if unnamed_rows:
        notices.append(_unnamed_rows_notice(sheet, key, unnamed_rows))
    return node_of_row, list(new_positions)


def _unnamed_rows_notice(sheet: Sheet, key: _Key, rows: list[int]) -> Notice:
    message = (
        f"{len(rows):,} row(s) of the node table name no node in {key.column or 'the index'} and were left out, "
        f"starting at {sheet.where(rows[0])}."
    )
    marker = cell_text(key.names[rows[0]])
    if marker in EMPTY_CELLS - {"", "<NA>"}:
        message += f" {marker} was read as a missing name."
    return Notice(message, "unnamed-rows")


def _is_serial_number(column: Column, sheet: Sheet) -> bool:
    """Return whether both the values and the heading show that a column only numbers the rows."""
    return column.counts_rows and headings.names_row_number(column.heading) and any(sheet.headings)


def _attribute_name(column: Column, sheet: Sheet) -> str:
    """Use the heading. If it is empty, or repeats an earlier one, use a description such as "column 3"."""
    if column.heading and sheet.headings.index(column.heading) == column.index:
        return column.heading
    return str(column)


def _values_by_node(
    sheet: Sheet, column: Column, node_of_row: list[int | None], names: Sequence[Any]
) -> dict[int, Any]:
    """Collect the values of one column. A node may have several rows if they do not contradict each other."""
    values: dict[int, Any] = {}
    for row, (node, value) in enumerate(zip(node_of_row, sheet.values(column))):
        if node is None or value is None:
            continue
        if node not in values:
            values[node] = value
        elif values[node] is not value and values[node] != value:
            raise InputError(
                f"{sheet.where(row)} gives the node {quote_value(names[row])} a second value in {column}. "
                "Keep one row for each node. If that is not this row's node, check that the table's own column of "
                "names spells them exactly as the network does."
            )
    return values


def _stray_text_notices(sheet: Sheet, column: Column) -> list[Notice]:
    """Report a column of measurements that a few cells, such as "about 30", have turned into text."""
    if not column.numeric or headings.names_no_weight(column.heading):
        return []
    cells = sheet.cells[column.index]
    rows = [row for row, cell in enumerate(cells) if isinstance(cell, str) and cell not in EMPTY_CELLS]
    stray_rows = [row for row in rows if not is_number(cells[row])]
    if not stray_rows or len(column.distinct) <= _NUMBERS_PER_STRAY_CELL * len(stray_rows):
        return []
    message = (
        f"In the node table, {column} was read as text, because {sheet.where(stray_rows[0])} has "
        f"{quote_value(cells[stray_rows[0]])}. To read it as numbers, correct or empty such cells."
    )
    return [Notice(message, "numbers-read-as-text")]


def _mismatch_notices(network: Network, node_of_row: list[int | None], new_nodes: list[Hashable]) -> list[Notice]:
    """Report the nodes that are only in the table, and those that are only in the network."""
    notices = []
    if new_nodes:
        message = f"{len(new_nodes):,} node(s) in the node table have no edges, such as {quote_value(new_nodes[0])}."
        if network.bipartite:
            message += " They were put in the first node set."
        notices.append(Notice(message, "nodes-without-edges"))
    n_without_row = len(network) + len(new_nodes) - len(set(node_of_row) - {None})
    if n_without_row:
        message = f"The node table has no row for {n_without_row:,} of the network's {len(network):,} nodes."
        notices.append(Notice(message, "incomplete-node-table"))
    return notices
