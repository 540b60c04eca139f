"""Read a table of communities that has one row for each node."""

from typing import NamedTuple

from ...tables import headings
from ...tables.cells import unescape_formula
from ...tables.numbers import FORMULA, formula_error, is_number
from ...tables.preamble import Body, find_body
from ...tables.profiles import Column
from ...tables.splitting import Row, Table, usual_width
from ...tables.titles import MAX_TITLE_ROWS
from ...writing.written import FIRST_UNUSED
from .community_columns import (
    ColumnEvidence,
    are_indicators,
    find_community_columns,
    holds_tree_paths,
    membership_strengths,
)
from .request import Memberships, Request, labelled

_CELLS_CHECKED = 12  # A row of data is expected to name its node within this number of first cells.


def read_node_rows(table: Table, request: Request) -> Memberships:
    """Find the header, the column of nodes and the columns of communities, and read the memberships."""
    body = _find_body(table, request)
    node_column = _find_node_column(body, request)
    community_columns = find_community_columns(ColumnEvidence(table, body, node_column, request))
    rows = [_padded(row.cells, len(body.columns)) for row in table.rows(body.first_line)]
    if any(FORMULA in cells[column.index] for cells in rows for column in (node_column, *community_columns)):
        raise formula_error("a column of nodes or communities")
    if _is_vector_index(node_column, request):
        for cells, name in zip(rows, request.nodes_of_row_numbers([cells[0] for cells in rows])):
            cells[0] = str(name)
    for column in body.columns:
        _note_column_for_updates(column, rows, node_column, request)
    open_ended = community_columns[-1] is body.columns[-1] and request.column is None
    pairs = _read_pairs(rows, node_column, community_columns, open_ended)
    return labelled(pairs, table.quotes_text, request.notices)


def _note_column_for_updates(column: Column, rows: list[list[str]], node_column: Column, request: Request) -> None:
    """Take note of a column in which evocom has written more than the communities."""
    cells = (unescape_formula(row[column.index]) for row in rows)
    if column.heading == FIRST_UNUSED:
        request.note_first_unused(set(cells))
    elif column.heading == "edges_digest" and len(rows) == len(request.names):
        request.origin = {"edges_digest": " ".join(set(cells))}  # Rows of several results match no network.
    elif column.heading:
        nodes = (unescape_formula(row[node_column.index]) for row in rows)
        request.note_tree_column(column.heading, zip(nodes, cells))


def _padded(cells: list[str], width: int) -> list[str]:
    return cells + [""] * (width - len(cells))


def _find_body(table: Table, request: Request) -> Body:
    """Look for a header above the first row that names a node. Anything else above that row is a title."""
    rows = table.head
    if table.source.options.header is not None:  # A data frame says whether it has a header.
        return find_body(table, rows, _is_never_header)
    first_data = next((index for index, row in enumerate(rows[:MAX_TITLE_ROWS]) if _is_data(row, request)), None)
    if first_data is None:
        return find_body(table, rows, _is_never_header if _repeats_label(rows[0], rows[1:]) else _is_header)
    # The first rows of data may be about nodes that are not in the network.
    while first_data > 0 and _repeats_label(rows[first_data - 1], rows[first_data:]):
        first_data -= 1
    if first_data == 0:
        return find_body(table, rows, _is_never_header)
    body = find_body(table, rows[_likeliest_header(table, first_data, request) :], _is_header)
    return body if body.has_header else find_body(table, rows[first_data:], _is_never_header)


def _repeats_label(row: Row, below: list[Row]) -> bool:
    """Whether a cell of the row occurs again in its column, as a label does and a heading does not.

    A header may have numbers, as in `node,0,1`. So a number only counts beside a cell that is not a usual heading.
    """
    if not row.cells[0] or len(row.cells) != usual_width(below) or any(map(headings.names_node, row.cells)):
        return False
    repeated = [cell for other in below for cell, under in zip(row.cells, other.cells) if cell and cell == under]
    starts_with_heading = row.cells[0].isalpha() and headings.is_familiar(row.cells[0])
    return bool(repeated) and not (starts_with_heading and all(map(is_number, repeated)))


def _is_data(row: Row, request: Request) -> bool:
    """Whether a row names a node, which a header or a title does not."""
    first, *rest = row.cells[:_CELLS_CHECKED]
    if not rest:
        return False
    # The next two kinds of header contain numbers, which may happen to be the names of nodes.
    if not first and rest == list(map(str, range(len(rest)))):  # pandas writes `,0` by default.
        return False
    if headings.names_node(first) and not request.knows(first):  # As in `node,0,1`.
        return False
    return any(map(request.knows, filter(None, [first, *rest])))


def _likeliest_header(table: Table, first_data: int, request: Request) -> int:
    """Return the index of the row above the data that has the most telling headings.

    Titles are above the header, and rows about unknown nodes may be below it. So among rows that tell nothing, the
    header is the first that fits the data.
    """
    rows = table.head

    def evidence(index: int) -> tuple[bool, bool, bool, bool, bool]:
        cells = rows[index].cells
        return (
            _is_header(table, [rows[index], *rows[first_data:]]),
            request.column in cells and not is_number(request.column),
            any(map(headings.names_node, cells)),
            any(headings.community_rank(cell) is not None for cell in cells[1:]),
            not any(map(is_number, cells)),
        )

    best = max(range(first_data), key=evidence)
    return best if evidence(best)[0] else first_data - 1


def _is_header(table: Table, rows: list[Row]) -> bool:
    """Tell a header from a title, mainly by how well its number of cells fits the rows below."""
    cells = rows[0].cells
    width = usual_width(rows[1:])
    if len(cells) < width:
        return len(cells) == width - 1  # R writes no heading above the row names.
    if cells[0] and len(rows[0].filled) == 1:
        return False
    if len(cells) == width:
        return True
    has_heading_words = not cells[0] or any(map(headings.is_familiar, cells))
    return has_heading_words and " " not in cells[0]


def _is_never_header(table: Table, rows: list[Row]) -> bool:
    return False


class _NodeColumnScore(NamedTuple):
    """How likely a column is to name the nodes. Scores are compared field by field."""

    n_nodes: int
    has_node_heading: bool
    has_heading: bool
    leftness: int  # The negative of the column's index.


def _find_node_column(body: Body, request: Request) -> Column:
    """Return the column that names the most nodes."""
    columns = [column for column in body.columns if any(column.cells)]
    if len(columns) == 2 and body.has_header and not columns[0].heading:
        return columns[0]  # This is the index of a pandas series or of an R vector.
    scores = {column: _score_node_column(column, body, request) for column in columns}
    best = max(columns, key=scores.__getitem__)
    if best.heading or not best.counts_rows:
        return best
    return _headed_alternative(best, scores) or best


def _headed_alternative(row_numbers: Column, scores: dict[Column, _NodeColumnScore]) -> Column | None:
    """Row numbers match numbered nodes by accident. Prefer a column like `id` that names at least half as many."""
    n_nodes = scores[row_numbers].n_nodes
    columns = [
        column for column, score in scores.items() if score.has_node_heading and 2 * score.n_nodes >= n_nodes > 0
    ]
    return max(columns, key=scores.__getitem__, default=None)


def _score_node_column(column: Column, body: Body, request: Request) -> _NodeColumnScore:
    n_nodes = 0 if _looks_like_labels(column, body) else request.count_nodes(column)
    return _NodeColumnScore(n_nodes, headings.names_node(column.heading), bool(column.heading), -column.index)


def _looks_like_labels(column: Column, body: Body) -> bool:
    """Whether a column probably holds communities, even if their numbers are also the names of nodes."""
    heading = column.heading
    if headings.community_rank(heading) is not None and headings.normalise(heading) != "label":
        return True
    if column.index == 0 or headings.names_node(heading):
        return False
    has_few_values = 3 * len(column.distinct) <= len(column.cells)
    return has_few_values or (body.columns[0].is_key and not column.is_key)


def _is_vector_index(column: Column, request: Request) -> bool:
    """Whether the first column may be the numbering that R or pandas gives a vector of labels."""
    return column.index == 0 and not column.heading and request.column != "1" and column.counts_rows


def _read_pairs(
    rows: list[list[str]], node_column: Column, columns: list[Column], open_ended: bool
) -> list[tuple[str, str]]:
    """Pair each node with its labels in `columns`. If `open_ended`, any cells after those columns are labels too."""
    indicators = are_indicators(columns)
    tree_paths = holds_tree_paths(columns[0])
    pairs = []
    for cells in rows:
        node = cells[node_column.index]
        if not node:
            continue
        labels = [cells[column.index] for column in columns]
        if indicators:
            labels = _strongest_columns(columns, labels)
        elif tree_paths:
            labels = [labels[0].partition(":")[0]]  # The top level of the tree.
        elif open_ended:
            labels += cells[columns[-1].index + 1 :]
        pairs += [(unescape_formula(node), unescape_formula(label)) for label in labels]
    return pairs


def _strongest_columns(columns: list[Column], cells: list[str]) -> list[str]:
    """Return the indices, as labels, of the columns in which a node has its highest positive membership."""
    strengths = membership_strengths(cells)
    highest = max(strengths)
    return [str(column.index) for column, strength in zip(columns, strengths) if strength == highest > 0]
