"""Cytoscape's edge table, which gives the ends of an edge only inside its name: `a (interacts with) b`."""

import re

from ....framework.errors import InputError
from .headings import names_ends
from .splitting import Table, cell_at, table_from_rows

_EDGE_NAME = re.compile(r"(.{1,500}?) \([^()]*\) (.+)")


def expand_edge_names(table: Table) -> Table:
    """Add a source and a target column to an edge table from Cytoscape. Any other table is returned as it is."""
    name_column = _find_edge_names(table)
    if name_column is None:
        return table
    rows = [["source", "target", *table.head[0].cells]]
    for line, cells in table.rows(table.head[1].line):
        name = _EDGE_NAME.fullmatch(cell_at(cells, name_column))
        if name is None:
            raise InputError(f"line {line} has no name of the form `a (relation) b`, which the other edges have.")
        rows.append([name[1], name[2], *cells])
    return table_from_rows(table.source, rows)


def _find_edge_names(table: Table) -> int | None:
    """Return the index of the column that holds such names, unless the table has columns for the ends already."""
    header, *rows = (row.cells for row in table.head)
    index = next((header.index(heading) for heading in ("name", "shared name") if heading in header), None)
    if index is None or not rows or names_ends(header):
        return None
    return index if all(_EDGE_NAME.fullmatch(cell_at(cells, index)) for cells in rows) else None
