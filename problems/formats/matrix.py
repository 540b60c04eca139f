"""Adjacency and biadjacency tables, with or without labels."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...framework.errors import InputError
from ..draft import Draft, from_matrix, two_sided
from . import headers
from .cells import unguarded
from .numbers import WeightColumn, is_number
from .source import ends_early, shown
from .table import HEAD, Row, Table, usual_width


class Grid(NamedTuple):
    """Where a matrix stands in its table."""

    columns: list[str] | None  # Its labels, if it has any.
    labelled_rows: bool
    first_line: int
    margin: int  # Empty columns to its left.
    width: int  # Columns of numbers.


def find_grid(rows: list[Row], header: bool | None) -> Grid:
    margin = min(next(at for at, cell in enumerate(row.cells) if cell) for row in rows)
    end = max(max(at for at, cell in enumerate(row.cells) if cell) for row in rows) + 1
    top, body = rows[0].cells[margin:end], [Row(row.line, row.cells[margin:end]) for row in rows[1:]]
    if not body:
        return Grid(None, False, rows[0].line, margin, len(top))
    if len(top) == usual_width(body) - 1:
        top = ["", *top]  # R leaves the corner out, as does any table that is split at blanks.
    firsts = [row.cells[0] for row in body]
    mirrored = len(top) > 2 and top[1 : len(firsts) + 1] == firsts and len(set(firsts)) == len(firsts)
    if header is None:
        header = not top[0] or not all(map(_entry, top[1:])) or (mirrored and not _entry(top[0]))
    labelled = not all(map(_entry, firsts)) or (header and (not top[0] or mirrored))
    return Grid(top[labelled:] if header else None, labelled, rows[header].line, margin, len(top) - labelled)


def _entry(cell: str) -> bool:
    return cell in ("", "-") or is_number(cell)


def holds_matrix(table: Table, rows: list[Row]) -> bool:
    """Whether a table is a matrix, and not a list of edges."""
    options = table.source.options
    if options.columns or options.weight or len(rows) < 2 or headers.named_ends(rows[0].cells):
        return False
    grid = find_grid(rows, options.header)
    body = [Row(row.line, row.cells[grid.margin :]) for row in rows if row.line >= grid.first_line]
    if grid.width < 2 or not all(
        headers.numeric(body, at + grid.labelled_rows) or _blank(body, at + grid.labelled_rows)
        for at in range(min(grid.width, 20))
    ):
        return False
    if grid.labelled_rows:
        labels = [row.cells[0] for row in body]
        if grid.columns is None or len(set(labels)) < len(labels):
            return False
        if set(labels) <= set(grid.columns):
            return True
        if headers.counts_rows(body, 0) and (grid.width <= 3 or headers.named_weight(grid.columns) is not None):
            return False  # An edge list below its row numbers.
        return grid.width > 2 or not rows[0].cells[grid.margin]
    if len(table.head) == HEAD:
        return grid.width >= len(body) and usual_width(body) == grid.width
    if len(body) != grid.width or any(len(row.cells) < grid.width for row in body):
        return False
    return grid.width > 4 or all(row.cells[at].strip("0.,") == "" for at, row in enumerate(body))


def _blank(rows: list[Row], at: int) -> bool:
    return not any("".join(row.cells[at : at + 1]).strip("-") for row in rows)


def read_matrix(table: Table, rows: list[Row], two_sides: bool | None) -> Draft:
    source = table.source
    grid, weights = find_grid(rows, source.options.header), WeightColumn(source.options.decimal, missing=0)
    labels: list[str] = []
    entries, start = [], grid.margin + grid.labelled_rows
    for line, cells in table.rows(grid.first_line):
        values = cells[start : start + grid.width]
        if any(cells[start + grid.width :]) or (len(values) < grid.width and table.separator == " "):
            raise InputError(f"line {line} has {len(cells) - start} values, and the matrix {grid.width} columns.")
        labels.append(unguarded(cells[grid.margin]) if grid.labelled_rows else str(len(labels) + 1))
        entries.append(weights.read(["" if cell == "-" else cell for cell in values], [line] * len(values)))
    columns = [unguarded(name) for name in grid.columns or numbered(grid.width)]
    for names in (labels, columns):
        name, times = Counter(names).most_common(1)[0]
        if times > 1:
            raise InputError(f"the label {shown(name)} stands {times} times along one side of the matrix.")
    if not grid.labelled_rows and len(labels) == len(columns):
        labels = columns
    if two_sides is None:
        two_sides = set(labels) != set(columns)
        if two_sides and grid.labelled_rows and set(labels) < set(columns):
            raise ends_early(f"{len(labels)} of the matrix's {len(columns)} rows are there (or use --bipartite)")
    if two_sides:
        source.reading["format"] = "biadjacency"
        return two_sided(labels, columns, *nonzero(entries))
    if set(labels) != set(columns):
        raise InputError("the rows and the columns of the matrix name different nodes. Use --format biadjacency.")
    source.reading["format"] = "adjacency"
    position = {name: at for at, name in enumerate(labels)}
    tails, heads, values = nonzero(entries)  # type: ignore[assignment]
    return from_matrix(labels, tails, np.array([position[name] for name in columns])[heads], np.asarray(values))


def nonzero(rows: Iterable[np.ndarray]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The row, column and value of each entry that is not zero."""
    found = [(np.flatnonzero(row), row[row != 0]) for row in rows]
    tails = np.repeat(np.arange(len(found)), [len(heads) for heads, _ in found])
    return (
        tails,
        np.concatenate([heads for heads, _ in found]),
        np.concatenate([values for _, values in found]),
    )


def numbered(count: int, first: int = 1) -> Sequence[str]:
    return list(map(str, range(first, first + count)))
