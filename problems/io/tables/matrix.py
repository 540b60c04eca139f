"""Adjacency and biadjacency tables, with or without labels."""

from collections import Counter
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList, two_sided
from ..files.source import shown
from ..objects.matrices import from_square, judge_diagonal, nonzero, numbered
from . import headings
from .cells import unguarded
from .matrix_labels import Entries, one_mode, without_totals
from .numbers import ABSENT, FORMULA, WeightColumn, is_number
from .preamble import MOST_COLUMNS, label_column
from .profiles import Column, affinity, loop_share, profile
from .splitting import HEAD, Row, Table, table_of, usual_width

_WORDS = dict.fromkeys(("", "-", ".", *ABSENT - {"NaN", "nan"}, "FALSE", "False", "false"), 0.0)
_WORDS |= dict.fromkeys(("x", "X", "✓", "TRUE", "True", "true"), 1.0)
_BLANKS = {"", "-", ".", *ABSENT}


class _Grid(NamedTuple):
    """Where a matrix stands in its table."""

    columns: list[str] | None  # Its labels, if it has any.
    labelled_rows: bool
    first_line: int
    margin: int  # Empty columns to its left.
    width: int  # Columns of numbers.


def _find_grid(rows: list[Row], header: bool | None) -> _Grid:
    margin = min(next(at for at, cell in enumerate(row.cells) if cell) for row in rows)
    end = max(len(row.cells) - next(at for at, cell in enumerate(reversed(row.cells)) if cell) for row in rows)
    top, body = rows[0].cells[margin:end], [row.cells[margin:end] for row in rows[1:]]
    if not body:
        return _Grid(None, False, rows[0].line, margin, len(top))
    firsts = [row[0] for row in body]
    if all(len(row) == at + len(top) for at, row in enumerate(body, 1)) and all(map(_is_entry, top[1:])):
        labelled = not all(map(_is_entry, firsts))  # A bare lower triangle.
        return _Grid(None, labelled, rows[0].line, margin, max(len(rows), len(body[-1]) - labelled))
    if top and len(top) == max(usual_width(body), len(body[-1])) - 1:
        top = ["", *top]  # R leaves the corner out, as does any table that is split at blanks.
    mirrored = len(top) > 2 and top[1 : len(firsts) + 1] == firsts and len(set(firsts)) == len(firsts)
    if header is None:
        header = not top[0] or not all(map(_is_entry, top[1:])) or (mirrored and not _is_entry(top[0]))
        header = header or (len(top) == len(body) > 4 and Column(0, "", top).counts_rows)  # pandas, with no index.
        header = header or (not _is_entry(top[0]) and all(map(_is_entry, firsts)))
    labelled = not all(map(_is_entry, firsts)) or (header and (not top[0] or mirrored))
    if header and not labelled and len(top) == len(body) + 1 > 4:
        labelled = len(set(firsts)) == len(firsts)  # Numbered rows below a word in the corner.
    return _Grid(top[labelled:] if header else None, labelled, rows[header].line, margin, len(top) - labelled)


def _is_entry(cell: str) -> bool:
    return cell in _WORDS or is_number(cell) or cell in (FORMULA, "NaN", "nan")


def without_attributes(table: Table, rows: list[Row]) -> Table | None:
    """A square matrix alone, with its labels first, where they stand elsewhere or have columns of text beside them."""
    if (at := label_column(rows)) is None or len(top := rows[0].cells) != usual_width(rows):
        return None
    columns = profile(top, [row.cells for row in rows[1:]], len(top)) if len(top) <= MOST_COLUMNS else []
    words = [each for each in columns if each.at != at and not all(map(_is_entry, each.filled[:20]))]
    words = [each for each in words if each.heading not in columns[at].cells]
    if not words and not any(top[:at]):
        return None
    if words:
        table.source.notices.append(Notice(f"Beside the matrix, {' and '.join(map(str, words[:3]))} was left out."))
    kept = [at, *(each.at for each in columns if each.at != at and each not in words and (each.heading or each.filled))]
    body = ([cells[place] for place in kept if place < len(cells)] for _, cells in table.rows(rows[0].line))
    return table_of(table.source, chain([[]] * (rows[0].line - 1), body))


def holds_matrix(table: Table, rows: list[Row]) -> bool:
    """Whether a table is a matrix, and not a list of edges."""
    options = table.source.options
    if options.columns or options.weight or len(rows) < 2 or headings.named_ends(rows[0].cells):
        return False
    grid = _find_grid(rows, options.header)
    body = [row.cells[grid.margin : grid.margin + 21] for row in rows if row.line >= grid.first_line]
    first, *columns = profile([], body, min(grid.width + grid.labelled_rows, 21) or 1)
    values = columns if grid.labelled_rows else [first, *columns]
    if grid.width < 2 or any(2 * sum(map(_is_entry, each.filled)) < len(each.filled) for each in values):
        return False
    cut = len(table.head) == HEAD
    if not grid.labelled_rows or grid.columns is None:
        if grid.labelled_rows and not (first.is_key and grid.width > 2):
            return False
        widths = [len(row.cells) - grid.margin - grid.labelled_rows for row in rows if row.line >= grid.first_line]
        triangle = len(widths) > 3 and (np.diff(widths) == 1).all()
        if cut:
            return grid.width >= len(body) and (triangle or min(widths) >= grid.width)
        if len(body) != grid.width or not (triangle or 2 * sum(each >= grid.width for each in widths) > len(widths)):
            return False
        diagonal = {"".join(row[at + grid.labelled_rows :][:1]).strip("0.,") for at, row in enumerate(body[:20])}
        return grid.width > 4 or (min(widths) >= grid.width and diagonal == {""})
    if len(set(first.cells)) < len(first.cells) and not set(first.cells) <= set(grid.columns):
        return False
    if set(first.cells) <= set(grid.columns) or (len(body) == grid.width > 3 and not first.counts_rows):
        return True
    corner, words = rows[0].cells[grid.margin], [name for name in grid.columns[:20] if len(name) > 1]
    numbered_rows = first.counts_rows and len(body) != grid.width  # Perhaps those of a list of edges.
    if numbered_rows and grid.width <= 3:
        return False
    if first.kind == "whole" and grid.width <= 8 and len(body) > 2 * grid.width and _has_ends(values):
        return False
    if (corner or numbered_rows) and any(map(headings.names_time, words)):
        return False
    if (numbered_rows or (corner and grid.width <= 3)) and headings.first_named(words, headings.WEIGHTS) is not None:
        return False
    if any(map(headings.names_node_trait, grid.columns[:20])) and headings.plain(corner) in headings.NODES:
        return False
    return grid.width > 2 or not corner


def _has_ends(columns: list[Column]) -> bool:
    """Whether two neighbouring columns are like numbered nodes. Counts would often be equal, above all at 0."""
    pairs = (
        pair for pair in pairwise(columns) if all(each.kind == "whole" and len(each.distinct) > 4 for each in pair)
    )
    return any(affinity(*pair) > 0.25 and loop_share(*pair) < 0.02 for pair in pairs)


def read_matrix(table: Table, rows: list[Row], two_sides: bool | None) -> EdgeList:
    """`two_sides` is None where the labels are to decide."""
    source, grid = table.source, _find_grid(rows, table.source.options.header)
    labels, entries, written = _read_rows(table, grid)
    columns = [unguarded(name) for name in grid.columns or numbered(grid.width)]
    if len(labels) == len(columns) and not grid.labelled_rows:
        labels = columns
    elif len(labels) == len(columns) and grid.columns is None:
        columns = labels
    matrix = without_totals(Entries(labels, columns, *nonzero(entries)), source.notices)
    for names in (matrix.rows, matrix.columns):
        name, times = Counter(names).most_common(1)[0]
        if times > 1:
            raise InputError(f"the label {shown(name)} stands {times} times along one side of the matrix.")
    square = None if two_sides else one_mode(matrix, source.notices, insist=two_sides is False)
    source.reading["format"] = "biadjacency" if square is None else "adjacency"
    if square is None:
        if two_sides is None:
            _doubt_two_sides(table, matrix)
        return two_sided(*matrix)
    if (half := _written_half(square, written)) is None:
        edges = from_square(square.rows, square.tails, square.heads, square.values)
        if edges.directed and source.options.directed is None and _is_triangle(square):
            source.notices.append(
                Notice("One half of the matrix is all zeros. If its edges are no arcs, use --undirected.")
            )
    else:
        edges = EdgeList(square.rows, square.tails, square.heads, square.values, reading={"matrix": f"{half} triangle"})
        edges.both_ways(bool(source.options.directed))
    return judge_diagonal(edges, source.options, drop=True)


def _read_rows(table: Table, grid: _Grid) -> tuple[list[str], list[np.ndarray], list[tuple[int, int, int]]]:
    """Each row's label and values, and where its written cells start and end, and how many they are."""
    numbers, start = WeightColumn(table.source.options.decimal, _WORDS), grid.margin + grid.labelled_rows
    labels, entries, written, lengths, gaps = list[str](), [], [], [], 0
    for line, cells in table.rows(grid.first_line):
        values = cells[start : start + grid.width]
        if any(cells[start + grid.width :]):
            raise InputError(f"line {line} has {len(cells) - start} values, and the matrix {grid.width} columns.")
        label = unguarded("".join(cells[grid.margin :][:1])) if grid.labelled_rows else str(len(labels) + 1)
        if not labels and not any(values) and headings.is_familiar(label) and label not in (grid.columns or [label]):
            continue  # pandas puts the name of the rows on a line of its own.
        if len(labels) < len(values) and values[len(labels)] in _BLANKS:
            values[len(labels)] = ""  # A diagonal is often left open.
        places = range(len(values))
        if not _BLANKS.isdisjoint(values):
            places = [at for at, cell in enumerate(values) if cell not in _BLANKS]  # type: ignore[assignment]
            gaps += sum(cell in ABSENT for cell in values)
        labels.append(label)
        entries.append(numbers.read(values, [line] * len(values)))
        written.append((places[0], places[-1], len(places)) if places else (len(labels) - 1, len(labels) - 1, 0))
        lengths.append((line, len(values)))
    zeros = any(count > np.count_nonzero(row) for (_, _, count), row in zip(written, entries))
    if (zeros or table.separator == " ") and not all(size in (at, at + 1) for at, (_, size) in enumerate(lengths)):
        for line, size in lengths:
            if size < grid.width:
                raise InputError(f"line {line} has {size} values, and the matrix {grid.width} columns.")
    if not labels:
        raise InputError("the file holds no network: its matrix has no rows.")
    if gaps:
        table.source.notices.append(Notice(f"{gaps:,} cell(s) of the matrix have no value, and were read as no edge."))
    return labels, entries, written


def _written_half(square: Entries, written: list[tuple[int, int, int]]) -> str | None:
    """The half that is written out in full, zeros and all, where the other is blank."""
    first, last, counts = np.array(written).T
    n, rows = len(square.rows), np.arange(len(written))
    if len(written) != n or n < 3 or not _is_triangle(square):
        return None
    if (last <= rows).all() and (counts >= rows).all():
        return "lower"
    return "upper" if (first >= rows).all() and (counts >= n - 1 - rows).all() else None


def _is_triangle(square: Entries) -> bool:
    return bool((square.tails >= square.heads).all() or (square.tails <= square.heads).all())


def _doubt_two_sides(table: Table, matrix: Entries) -> None:
    """Samples by features have a value everywhere, and a network has gaps."""
    if len(matrix.values) < len(matrix.rows) * len(matrix.columns) or len(matrix.rows) < 3:
        return
    if (matrix.values % 1).any():
        raise table.refusal(
            "this looks like samples by features, with no zero anywhere, and hardly like a network",
            "To join each row to its nearest, use --neighbours 15. To join rows to columns, use --bipartite.",
        )
    table.source.notices.append(
        Notice("The table has no zero, so it may be no network. It was read as with --bipartite.")
    )
