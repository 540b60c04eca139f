"""Adjacency lists, in which each row names a node and then its neighbours."""

from collections.abc import Iterator

from ....framework.errors import Notice
from ...edge_list import EdgeList
from ...reading_rules import ReadingRule, is_on
from ..files.errors import quote_value
from . import headings, node_headings
from .numbering import NameIndex, order_nodes
from .numbers import EMPTY_CELLS, whole_number
from .profiles import kind_of, make_columns
from .roles.rosters import Roster, find_roster
from .splitting import Row, Table, cell_at

_NOBODY = EMPTY_CELLS | {"0", "-1", "-9", "-99"}  # What surveys write where nobody was named.


def read_adjacency_list(table: Table) -> EdgeList:
    """Read rows such as `a b c`, `a: b c` or `a -> b c`, or a roster with a header such as `id,friend1,friend2`."""
    index = NameIndex()
    sources: list[int] = []
    targets: list[int] = []
    owners: set[int] = set()
    for names in _rows_of_names(table):
        node, *neighbours = index.add(names).tolist()
        owners.add(node)
        sources += [node] * len(neighbours)
        targets += neighbours
    all_names = index.names()
    _report_unlikely_node([all_names[node] for node in sorted(set(targets) - owners)], table)
    nodes, positions = order_nodes(all_names)
    return EdgeList(nodes, positions[sources], positions[targets])


def _rows_of_names(table: Table) -> Iterator[list[str]]:
    """Yield each node followed by its neighbours."""
    first = table.head[0]
    if not is_on(ReadingRule.MORE_HEADERS) or table.source.options.header is False:
        return map(_names_in, table.rows(1))
    roster = find_roster(make_columns(first.cells, table.sample(first.line + 1), len(first.cells)))
    if not (table.source.options.header or _is_header(table, roster is not None)):
        return map(_names_in, table.rows(1))
    if len(table.head) == 1:
        raise table.refusal("the file has a header but no rows", "If that is not a header, use --no-header.")
    table.source.reading.header = tuple(first.cells)
    rows = table.rows(table.head[1].line)
    if roster is None:
        if not table.source.options.header:
            message = f"Line {first.line} was read as the header. If it lists a node, use --no-header."
            table.source.notices.append(Notice(message, "guessed-header"))
        return map(_names_in, rows)
    _report_other_columns(first, roster, table)
    return filter(None, (_nominations_in(row, roster) for row in rows))


def _is_header(table: Table, is_roster: bool) -> bool:
    """Whether the first row starts with a word like `id`, or heads a roster, and none of its cells occurs again."""
    first = table.head[0]
    start = first.filled[0].removesuffix(":")
    is_heading = headings.names_node(start) or node_headings.is_word_for_things(start)
    if len(table.head) == 1 or not (is_roster or is_heading):
        return False
    return not any(table.occurs_below(cell, first.line) for cell in first.filled[:20])


def _names_in(row: Row) -> list[str]:
    """Return the node and its neighbours, without the colon or the arrow between them."""
    first, *rest = row.filled
    # If a row such as `a: b, c` is split at commas, its first cell holds two names.
    leading = first.split(": ", 1) if ": " in first else [first.removesuffix(":")]
    return leading + [cell for cell in rest if cell not in (":", "->")]


def _nominations_in(row: Row, roster: Roster) -> list[str]:
    """Return the node of a row and those that it names, or nothing if the row has no node."""
    cells = [cell_at(row.cells, column.index) for column in (roster.owner, *roster.nominations)]
    # pandas writes 2 as 2.0 in a column that has empty cells.
    return [whole_number(cell) or cell for cell in cells if cell not in EMPTY_CELLS] if cells[0] else []


def _report_other_columns(header: Row, roster: Roster, table: Table) -> None:
    if len(header.filled) > 1 + len(roster.nominations):
        message = (
            f"Edges were read from {roster.owner} to {roster.nominations[0]} and the columns that continue it. "
            "The other columns were not used."
        )
        table.source.notices.append(Notice(message, "ignored-columns"))


def _report_unlikely_node(names_without_row: list[str], table: Table) -> None:
    """Add a notice for a neighbour that has no row of its own, and looks like a weight or a code for nobody."""
    for name in names_without_row:
        if name in _NOBODY or ("." in name and kind_of(name) == "fraction"):
            message = (
                f"{quote_value(name)} was read as a node. An adjacency list holds only nodes, so remove the cells "
                "that are weights or stand for nobody."
            )
            table.source.notices.append(Notice(message, "ambiguous-name"))
            return
