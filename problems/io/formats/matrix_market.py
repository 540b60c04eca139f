"""Matrix Market, in coordinate (sparse) or array (dense) storage."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....framework.errors import InputError
from ...edge_list import EdgeList, bipartite_edges
from ..files.errors import truncated_file_error
from ..files.source import Source
from ..objects.matrices import from_square, numbered_names
from ..tables.numbers import parse_node_number, parse_sizes, parse_weight
from .registry import FORMATS, Format

Lines = Iterator[tuple[int, str]]

_SIGNATURE = re.compile(r"\s*%+\s*MatrixMarket", re.IGNORECASE)
_BANNER = re.compile(r"\s*%+\s*MatrixMarket\s+matrix\s+(\w+)\s+(\w+)\s+([\w-]+)", re.IGNORECASE)
_COMMENTED_SIZES = re.compile(r"^%+ ?(\d+ \d+ \d+)$", re.MULTILINE)


class _Header(NamedTuple):
    n_rows: int
    n_columns: int
    n_entries: int
    has_coordinates: bool
    has_values: bool  # False for a "pattern" matrix, in which every entry is 1.
    symmetry: str


def recognise(source: Source) -> bool:
    return bool(_SIGNATURE.match(source.head))


def read(source: Source) -> EdgeList:
    header, lines = _read_header(source)
    source.declare(max(header.n_rows, header.n_columns), header.n_entries)
    if header.symmetry != "general" and header.n_rows != header.n_columns:
        raise InputError(f"a {header.symmetry} matrix must be square, not {header.n_rows} by {header.n_columns}.")
    read_entries = _read_coordinates if header.has_coordinates else _read_array
    rows, columns, weights = read_entries(lines, header)
    nodes = numbered_names(header.n_rows)
    if header.symmetry == "skew-symmetric":
        # The file holds one triangle. The other has the opposite signs.
        rows, columns = np.concatenate([[rows, columns], [columns, rows]], axis=1)
        weights = np.append(weights, -weights)
    elif header.symmetry != "general":
        edges = EdgeList(nodes, rows, columns, weights if header.has_values else None)
        edges.reading.matrix = "symmetric"
        return edges.add_reverse_edges(bool(source.options.directed))
    if header.n_rows != header.n_columns or source.options.bipartite:
        edges = bipartite_edges(nodes, numbered_names(header.n_columns), rows, columns, weights)
        edges.reading.matrix = "biadjacency"
        return edges
    return from_square(nodes, rows, columns, weights)


def _read_header(source: Source) -> tuple[_Header, Lines]:
    """Return what the banner and the line of sizes declare, and the lines of the entries."""
    banner = _BANNER.match(source.text)
    if banner is None:
        raise InputError("line 1 must have this form: %%MatrixMarket matrix coordinate real general")
    storage, field, symmetry = map(str.lower, banner.groups())
    if field == "complex":
        raise InputError("the matrix is complex, but weights must be real numbers.")
    sizes, lines = _read_sizes(source, is_coordinate=storage == "coordinate")
    n_rows, n_columns = sizes[:2]
    has_coordinates = len(sizes) > 2
    if has_coordinates:
        n_entries = sizes[2]
    elif symmetry == "general":
        n_entries = n_rows * n_columns
    elif symmetry == "skew-symmetric":  # The lower triangle without the diagonal.
        n_entries = n_rows * (n_rows - 1) // 2
    else:
        n_entries = n_rows * (n_rows + 1) // 2
    return _Header(n_rows, n_columns, n_entries, has_coordinates, field != "pattern", symmetry), lines


def _read_sizes(source: Source, is_coordinate: bool) -> tuple[list[int], Lines]:
    """Return the declared sizes, and the lines of the entries."""
    lines = source.lines()
    number, first_line = next(lines, (1, ""))
    words = first_line.split()
    if not is_coordinate:
        return parse_sizes(words, number, 2), lines
    # Some collections comment out the line of sizes, so that the file can also be read as a plain edge list.
    commented = _COMMENTED_SIZES.findall(source.head)
    if commented:
        sizes = parse_sizes(commented[-1].split(), number, 3)
        if len(words) == 2 or sizes[2] == sum(1 for _ in source.lines()):
            return sizes, source.lines()
    return parse_sizes(words, number, 3), lines


def _read_coordinates(lines: Lines, header: _Header) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Read lines of `row column [value]`, and return the rows, the columns and the values."""
    min_words = 3 if header.has_values else 2
    rows = []
    columns = []
    values = []
    for number, line in lines:
        words = line.split()
        if len(words) < min_words:
            raise InputError(f"line {number} is not a complete entry. The file may be truncated.")
        rows.append(parse_node_number(words[0], header.n_rows, number))
        columns.append(parse_node_number(words[1], header.n_columns, number))
        values.append(parse_weight(words[2], f"line {number}") if len(words) > 2 else 1.0)
    _check_count(len(values), header)
    return np.array(rows, int), np.array(columns, int), np.array(values)


def _read_array(lines: Lines, header: _Header) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Read values that are listed column by column. A symmetric matrix lists only its lower triangle."""
    values = [parse_weight(word, f"line {number}") for number, line in lines for word in line.split()]
    _check_count(len(values), header)
    if header.symmetry == "general":
        columns, rows = np.divmod(np.arange(len(values)), header.n_rows)
    else:
        first_diagonal = 1 if header.symmetry == "skew-symmetric" else 0
        columns, rows = np.triu_indices(header.n_rows, first_diagonal)
    return rows, columns, np.array(values)


def _check_count(n_found: int, header: _Header) -> None:
    if n_found < header.n_entries:
        raise truncated_file_error(f"it has {n_found:,} of the {header.n_entries:,} entries that it declares")
    if n_found > header.n_entries:
        raise InputError(f"the file has {n_found:,} entries, but declares only {header.n_entries:,}.")


FORMATS.add("matrix-market", Format(read, recognise, order=60, aliases=("mtx",)))
