"""Read edge lists, as SNAP, LFR, Gephi, networkx, pandas, R and spreadsheets write them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList
from ...reading_rules import ReadingRule, is_on
from ...row_counts import DropReason
from ..files.errors import quote_value
from .comments import apply_comments
from .edge_rows import EdgeRows, read_rows
from .fates import record_columns
from .header_rules import is_edge_list_header
from .headings import names_total
from .identifiers import are_whole_numbers, find_missing_markers, unify_spellings
from .node_attributes import add_node_attributes
from .node_identity import settle_node_identity
from .numbering import count_numbers, order_nodes, renumber, row_chunks
from .numbers import FORMULA, POSSIBLY_MISSING, formula_error, weight_error
from .preamble import Body, find_body
from .profiles import Column, kind_of
from .roles import RoleFinder, Roles, attribute_name
from .splitting import Row, Table

_TOTAL_TOLERANCE = 5e-3  # The relative error that rounding may cause in a printed total.
_MAX_NAMES_CLASSIFIED = 5000  # This number of names is enough to learn what the names of nodes look like.
_MIN_EDGES_FOR_BIPARTITE_HINT = 5  # With fewer edges, the two columns often share no node by chance.


def read_edges(table: Table, rows: list[Row]) -> EdgeList:
    """Read an edge list that starts with `rows`. Its header and the roles of its columns are detected."""
    source = table.source
    body = find_body(table, rows, is_edge_list_header)
    roles = _find_roles(table, body)
    edges = read_with_roles(table, body, roles)
    apply_comments(table, body, edges)
    edges = settle_node_identity(edges, roles, source.options)
    if source.options.bipartite is None and source.options.columns is None and edges.side is None:
        _report_disjoint_columns(edges, source.notices)
    return edges


def _find_roles(table: Table, body: Body) -> Roles:
    options = table.source.options
    if table.source.reading.has_dictionaries:
        # --weight named a key in the dictionaries of networkx, whose values have become an ordinary column.
        options = replace(options, weight=None)
    ragged = len(set(body.widths) - {1}) > 1  # A row with one cell only names a node.
    roles = RoleFinder(body.columns, options, table.refusal, ragged, table.source.notices).roles()
    if not body.has_header and len(body.columns) == 2 and not options.unweighted:
        # Rows outside the sample may still have a weight in a third column.
        return replace(roles, weight=Column(2, "", ()))
    return roles


def read_with_roles(table: Table, body: Body, roles: Roles) -> EdgeList:
    """Read an edge list whose columns have known roles."""
    notices = table.source.notices
    rows = read_rows(table, body, roles)
    n_listed = len(rows)
    rows, total_labels = _remove_total_row(rows, notices)
    has_weight = np.zeros(len(rows), bool) if rows.weights is None else np.isfinite(rows.weights)
    missing = find_missing_markers(rows.names, rows.ends, has_weight, table.quotes_text, notices)
    if is_on(ReadingRule.DAMAGE_IS_REFUSED):
        _check_shifted_cells(rows, body, roles)
    is_edge = _find_edge_rows(rows, missing, has_weight, notices)
    nodes, positions = _list_nodes(rows, missing | total_labels, notices)
    weights = _complete_weights(table, rows, roles, is_edge)

    selection = slice(None) if is_edge.all() else is_edge  # Unlike a mask, a slice does not copy the arrays.
    sources, targets = (_select_in_place(column, selection) for column in rows.ends)
    renumber((sources, targets), positions)
    weights = None if weights is None else _select_in_place(weights, selection)
    edges = EdgeList(nodes, sources, targets, weights, has_timestamps=roles.has_timestamps)
    edges.reading.rows.drop(DropReason.TOTAL, n_listed - len(rows))
    edges.reading.rows.drop(DropReason.MISSING_END, len(rows) - len(sources))
    edges.edge_data = {name: values.take(selection) for name, values in rows.attributes.items()}
    add_node_attributes(edges, roles)
    record_columns(edges, body.columns, roles, table.source.options)
    edges.strata = attribute_name(roles.strata) if roles.strata else None
    edges.interval_end = attribute_name(roles.interval_end) if roles.interval_end else None
    if rows.directed is None:
        return edges
    return edges.set_directions(rows.directed[selection], table.source.options.directed)


def _select_in_place(column: np.ndarray, selection: np.ndarray | slice) -> np.ndarray:
    """Return `column[selection]` as a view. For a mask, the selected values are moved to the front of the column."""
    if isinstance(selection, slice):
        return column[selection]
    n_kept = 0
    for chunk in row_chunks(len(column)):
        kept = column[chunk][selection[chunk]]
        column[n_kept : n_kept + len(kept)] = kept
        n_kept += len(kept)
    return column[:n_kept]


def _remove_total_row(rows: EdgeRows, notices: list[Notice]) -> tuple[EdgeRows, set[str]]:
    """Remove a last row that holds the sum of the weights, and whose ends are empty or are labels for a total.

    Returns the remaining rows, and those of the labels that are not also the names of nodes.
    """
    if rows.weights is None or len(rows) < 3:  # A total needs at least two edges to add up.
        return rows, set()
    labels = [rows.names[column[-1]] for column in rows.ends if rows.names[column[-1]]]
    if not all(map(names_total, labels)) or (len(labels) != 1 and not is_on(ReadingRule.TOTAL_AT_BOTH_ENDS)):
        return rows, set()
    if not np.isclose(np.nansum(rows.weights[:-1]), rows.weights[-1], rtol=_TOTAL_TOLERANCE, atol=0):
        return rows, set()
    last_row = f"The last row, {quote_value(labels[0])}," if labels else "The last row"
    notices.append(Notice(f"{last_row} is the total of the weights and was left out.", "totals-dropped"))
    rows = rows.without_last()
    return rows, {label for label in labels if not rows.with_name(label).any()}


def _check_shifted_cells(rows: EdgeRows, body: Body, roles: Roles) -> None:
    """Refuse a row that has lost a cell, so that the value of the next column stands in the place of a node."""
    if not rows.is_short.any() or rows.is_short.mean() > 0.5:
        return
    last_ends = rows.ends[1 if roles.target.index > roles.source.index else 0]
    next_column = body.columns[max(roles.source.index, roles.target.index) + 1]
    value_kinds = {"whole", "fraction"} if next_column.numeric else {next_column.kind} - {"text"}
    in_full_rows = sum(count_numbers(column[~rows.is_short], len(rows.names)) for column in rows.ends)
    nodes_of_full_rows = np.flatnonzero(in_full_rows)[:_MAX_NAMES_CLASSIFIED].tolist()
    node_kinds = {kind_of(rows.names[position]) for position in nodes_of_full_rows}
    for position in np.unique(last_ends[rows.is_short]).tolist():
        name = rows.names[position]
        if kind_of(name) in value_kinds - node_kinds:
            line = rows.first_line(rows.is_short & (last_ends == position))
            raise InputError(
                f"line {line} has lost a cell: {quote_value(name)} is in the place of a node, "
                f"but belongs in {next_column}. "
                "Add the missing node, or remove the line."
            )


def _find_edge_rows(rows: EdgeRows, missing: set[str], has_weight: np.ndarray, notices: list[Notice]) -> np.ndarray:
    """Return a mask of the rows that have both a source and a target. The other rows only name a node."""
    if not missing:
        return np.broadcast_to(True, len(rows))
    rows_with = {marker: rows.with_name(marker) for marker in missing}
    if FORMULA in rows_with:
        raise formula_error(f"line {rows.first_line(rows_with[FORMULA])}")
    if "" in rows_with and (rows_with[""] & has_weight).any():
        line = rows.first_line(rows_with[""] & has_weight)
        raise InputError(f"line {line} has a weight but not both ends of an edge. Complete the line, or remove it.")
    incomplete = np.logical_or.reduce(list(rows_with.values()))
    if incomplete.any():
        notices.append(_incomplete_rows_notice(rows, incomplete, missing))
    return ~incomplete


def _incomplete_rows_notice(rows: EdgeRows, incomplete: np.ndarray, missing: set[str]) -> Notice:
    message = (
        f"{incomplete.sum():,} line(s) name one node and no edge, starting at line {rows.first_line(incomplete)}. "
        "Those nodes were kept."
    )
    markers = " or ".join(repr(marker.strip("<>")) for marker in sorted(missing) if marker)
    ambiguous = missing & (POSSIBLY_MISSING | {"<NA>"})
    quotes_would_help = ambiguous and not are_whole_numbers(set(rows.names) - missing)
    if markers:
        message += f" {markers} was read as a missing value."
    if quotes_would_help:
        message += " If it is a name, put all names in quotes."
    return Notice(message, "incomplete-rows")


def _list_nodes(rows: EdgeRows, not_nodes: set[str], notices: list[Notice]) -> tuple[Sequence[str], np.ndarray]:
    """Return the nodes, and the position among them of each name in `rows.names`."""
    spellings = unify_spellings(rows.names, rows.ends, not_nodes, notices)
    if not not_nodes and spellings is rows.names:
        return order_nodes(spellings)
    distinct = dict.fromkeys(name for name in spellings if name not in not_nodes)
    numbers = {name: number for number, name in enumerate(distinct)}
    nodes, positions = order_nodes(list(numbers))
    # A name that is not a node gets the appended position. It is never used, because its rows are not edges.
    return nodes, np.append(positions, 0)[[numbers.get(name, -1) for name in spellings]]


def _complete_weights(table: Table, rows: EdgeRows, roles: Roles, is_edge: np.ndarray) -> np.ndarray | None:
    """Return the weights with 1 for each empty cell, or None if no edge has a weight. Refuse an invalid weight."""
    weights = rows.weights
    if weights is None or np.isfinite(weights).all():
        return weights
    unweighted = table.source.options.unweighted
    is_invalid = np.isinf(weights) & is_edge
    if is_invalid.any() and not unweighted:
        row = next(table.rows(rows.first_line(is_invalid)))
        cell = row.cells[roles.weight.index if roles.weight else -1]
        raise weight_error(cell.strip("<>"), f"line {row.line}", str(roles.weight))
    is_empty = ~np.isfinite(weights)
    if is_empty[is_edge].all():
        return None
    lacks_weight = is_empty & is_edge
    if lacks_weight.any():
        line = rows.first_line(lacks_weight)
        message = f"{lacks_weight.sum():,} edge(s) have no weight, starting at line {line}. They were given weight 1."
        if unweighted:
            message += " If those rows are not edges, give them weight 0."
        table.source.notices.append(Notice(message, "missing-weights"))
    weights[is_empty] = 1.0
    return weights


def _report_disjoint_columns(edges: EdgeList, notices: list[Notice]) -> None:
    """Add a notice if no node is both a source and a target, as in a bipartite network or a table of nodes."""
    if len(edges.sources) < _MIN_EDGES_FOR_BIPARTITE_HINT:
        return
    is_source = np.zeros(len(edges.nodes), bool)
    for chunk in row_chunks(len(edges.sources)):
        is_source[edges.sources[chunk]] = True
        if is_source[edges.targets[chunk]].any():  # In most tables, the first rows settle the question.
            return
    if is_source[edges.targets].any():
        return
    if is_source.sum() == len(edges.sources):
        message = "Every row starts with a different node. If this file lists nodes, give the file of edges instead."
        notices.append(Notice(message, "possibly-node-table"))
    else:
        message = "No node occurs in both columns. If the columns hold two kinds of node, use --bipartite."
        notices.append(Notice(message, "possibly-bipartite"))
