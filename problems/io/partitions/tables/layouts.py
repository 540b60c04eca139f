"""Rules that decide the layout of a table of communities. A rule that recognises its layout returns the memberships."""

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from .....framework.errors import InputError, Notice
from ...tables.cells import unescape_formula
from ...tables.identifiers import are_whole_numbers
from ...tables.profiles import kind_of
from ...tables.rules import decide
from ...tables.splitting import Row, Table, usual_width
from .node_rows import read_node_rows
from .request import Memberships, Request


class LayoutEvidence(NamedTuple):
    table: Table
    request: Request


def read_table(table: Table, request: Request) -> Memberships:
    """Read the memberships from a table of any layout."""
    if not table.head:
        raise InputError("the file holds no communities: it has no rows.")
    memberships = decide(LAYOUT_RULES, LayoutEvidence(table, request), default=None)
    return read_node_rows(table, request) if memberships is None else memberships


def one_community_per_row(evidence: LayoutEvidence) -> Memberships | None:
    """Most cells of most rows name nodes, and they name too many different nodes to be community labels."""
    table, request = evidence
    if request.column is not None or table.source.options.header:
        return None
    first_rows = _rows_of_nodes(table.head, request)
    if 2 * len(first_rows) < len(table.head) or max(map(len, first_rows)) < 2:
        return None
    communities = _without_community_names(_rows_of_nodes(table.rows(1), request), request)
    if not _are_member_lists(communities, request):
        return None
    message = "Each line of the file lists several nodes, so each line was read as one community."
    request.notices.append(Notice(message, "guessed-layout"))
    return [(node, number) for number, members in enumerate(communities) for node in members]


def _rows_of_nodes(rows: Iterable[Row], request: Request) -> list[list[str]]:
    """Return the cells of the rows in which most cells name nodes. This leaves out any titles."""
    name_lists = (list(map(unescape_formula, row.filled)) for row in rows)
    return [names for names in name_lists if 2 * sum(map(request.knows, names)) > len(names)]


def _without_community_names(rows: list[list[str]], request: Request) -> list[list[str]]:
    """Remove the first cell of each row if none of those cells is a node."""
    if any(request.knows(cells[0]) for cells in rows):
        return rows
    return [cells[1:] for cells in rows]


def _are_member_lists(rows: list[list[str]], request: Request) -> bool:
    """Tell lists of members from rows of a node and its labels.

    Numbered communities look like numbered nodes. But labels repeat, so they add few distinct names to one per row.
    """
    nodes = list(filter(request.knows, chain.from_iterable(rows)))
    n_distinct = len(set(nodes))
    only_nodes = len(nodes) == sum(map(len, rows))
    is_ragged = len(set(map(len, rows))) > 1
    if n_distinct > 2 * len(rows) and (only_nodes or is_ragged):
        return True
    if not only_nodes or n_distinct <= len(rows):
        return False
    # The communities are small. No node may repeat, unless the names are text, which labels rarely match by chance.
    return n_distinct == len(nodes) or (not are_whole_numbers(nodes) and n_distinct > 1.5 * len(rows))


def one_label_per_line(evidence: LayoutEvidence) -> Memberships | None:
    """Most rows have a single cell, which is the label of the node at that position. A list of nodes is refused."""
    table, request = evidence
    if usual_width(table.head) != 1:
        return None
    labels = [row.cells[0] for row in table.rows(1)]
    if _are_node_names(labels, request):
        raise table.refusal("the file lists nodes but no communities", "Check whether a column is missing.")
    if len(labels) == len(request.names) + 1 and _starts_with_heading(labels):
        labels = labels[1:]
    return request.assign_by_position(labels)


def _are_node_names(cells: list[str], request: Request) -> bool:
    """Whether the cells are all different and, apart from a possible heading, name nodes by more than a number."""
    if len(cells) < 3 or len(set(cells)) < len(cells):
        return False
    return all(request.knows(cell) and not cell.isdecimal() for cell in cells[1:])


def _starts_with_heading(cells: list[str]) -> bool:
    first, *rest = cells
    return kind_of(first) == "text" and (first not in rest or are_whole_numbers(rest))


# If no rule answers, the table has one row for each node.
LAYOUT_RULES = (one_community_per_row, one_label_per_line)
