"""DL, the text format of UCINET: matrices, edge lists and node lists, for one-mode and two-mode (bipartite) data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....framework.errors import InputError, unknown
from ...edge_list import EdgeList, bipartite_edges
from ..files.errors import quote_value, truncated_file_error
from ..files.source import Source
from ..objects.matrices import from_square, numbered_names
from ..tables.numbers import WeightColumn, parse_node_number, parse_weight
from ..tables.splitting import Row, split_words
from .registry import FORMATS, Format

Entries = tuple[np.ndarray, np.ndarray, np.ndarray]  # The row, the column and the weight of each entry.

# The supported layouts, by their abbreviations. A final 1 or 2 is the number of modes.
_LAYOUTS = {
    "fm": "fullmatrix",
    "lh": "lowerhalf",
    "uh": "upperhalf",
    "el1": "edgelist1",
    "el2": "edgelist2",
    "nl1": "nodelist1",
    "nl2": "nodelist2",
}
_OPENING = re.compile(r"\s*dl[\s,]+(n|nr|nc|nm|format)\b\s*[=\s]\s*\w", re.IGNORECASE)
_DATA_KEYWORD = re.compile(r"\bdata\s*:", re.IGNORECASE)
_LABELS_KEYWORD = re.compile(
    r"\b(?:(row|col|column|matrix|level)\s+)?labels\s*(embedded\s*:?|:\s*embedded|:)", re.IGNORECASE
)
_SETTING = re.compile(
    r"\b(nr|nc|nm|n)\b[\s=,]+(\d{1,30})|\bformat\b[\s=:]*(\w+)|\bdiagonal[\s=]*(absent)", re.IGNORECASE
)
_SETTING_AFTER_LABELS = re.compile(r"^(?=[ \t]*(?:format|diagonal)\b)", re.IGNORECASE | re.MULTILINE)
_QUOTED_TEXT_OR_COMMA = re.compile(r'("[^"]*")|,')


@dataclass
class _Header:
    """What a file declares before `data:`.

    Attributes:
        sizes: The number of nodes "n", or of rows "nr" and columns "nc", and the number of matrices "nm".
        labels: The listed labels for each axis, which is "row" or "col".
        embedded: The axes whose labels stand in the data itself.
    """

    layout: str
    sizes: dict[str, int]
    labels: dict[str, list[str]]
    embedded: set[str]
    has_diagonal: bool

    @property
    def n_rows(self) -> int:
        return self.sizes.get("nr", self.sizes.get("n", 0))

    @property
    def n_columns(self) -> int:
        return self.sizes.get("nc", self.sizes.get("n", 0))

    @property
    def is_bipartite(self) -> bool:
        if self.layout.endswith("2") or self.n_rows != self.n_columns:
            return True
        return "n" not in self.sizes and self.labels.get("row") != self.labels.get("col")


class _Axis:
    """The nodes of the rows or of the columns. The data refers to them by label if `embedded`, and else by number."""

    def __init__(self, count: int, labels: Sequence[str], embedded: bool) -> None:
        self.count = count
        self._embedded = embedded
        self._positions = {label: position for position, label in enumerate(labels)}
        if len(self._positions) < len(labels):
            raise InputError("the list of labels has a label more than once.")
        if len(labels) > count:
            raise InputError(f"the file lists {len(labels)} labels, but declares only {count} nodes.")

    def position(self, token: str, line: int) -> int:
        """Return the position of a node. An embedded label that is new takes the next free position."""
        if not self._embedded:
            return parse_node_number(token, self.count, line)
        position = self._positions.setdefault(token, len(self._positions))
        if position >= self.count:
            raise InputError(
                f"line {line}: {quote_value(token)} is a new node, but the file declares only {self.count}."
            )
        return position

    def names(self) -> list[str]:
        """Return the labels, and then numbers for the unlabelled nodes. A number that is also a label gets a #."""
        n_labelled = len(self._positions)
        numbers = numbered_names(self.count - n_labelled, n_labelled + 1)
        return [*self._positions, *(f"#{number}" if number in self._positions else number for number in numbers)]


def recognise(source: Source) -> bool:
    return bool(_OPENING.match(source.head))


def read(source: Source) -> EdgeList:
    source.check_lines()
    data_keyword = _DATA_KEYWORD.search(source.text)
    if data_keyword is None:
        raise truncated_file_error("it has no 'data:' section")
    header = _parse_header(source.text[: data_keyword.start()])
    source.declare(max(header.n_rows, header.n_columns))
    rows, columns = _make_axes(header)
    body = _split_body(source, data_keyword.end())
    read_entries = _read_lists if "list" in header.layout else _read_matrix
    entries = read_entries(body, rows, columns, header)
    if header.is_bipartite:
        return bipartite_edges(rows.names(), columns.names(), *entries)
    if header.layout == "fullmatrix":
        return from_square(rows.names(), *entries)
    if "half" in header.layout:
        return EdgeList(rows.names(), *entries).add_reverse_edges(bool(source.options.directed))
    sources, targets, weights = entries
    has_weights = header.layout == "edgelist1" and any(len(row.cells) > 2 for row in body)
    return EdgeList(rows.names(), sources, targets, weights if has_weights else None)


def _tokens(line: str) -> list[str]:
    """Split a line at white space and commas, except inside double quotes."""
    return split_words(_QUOTED_TEXT_OR_COMMA.sub(lambda match: match[1] or " ", line))


def _parse_header(text: str) -> _Header:
    settings, labels, embedded = _separate_labels(text)
    sizes = {}
    layouts = []
    has_diagonal = True
    for size_name, size, layout_name, _ in _SETTING.findall(settings):
        if size_name:
            sizes[size_name.lower()] = int(size)
        elif layout_name:
            layouts.append(layout_name.lower())
        else:
            has_diagonal = False
    layout = _LAYOUTS.get(layouts[0], layouts[0]) if layouts else "fullmatrix"
    if layout not in _LAYOUTS.values():
        raise unknown("supported DL format", layout, _LAYOUTS.values())
    if sizes.get("nm", 1) > 1:
        raise InputError(f"the file holds {sizes['nm']} matrices. Save the one that you want in a file of its own.")
    return _Header(layout, sizes, labels, embedded, has_diagonal)


def _separate_labels(text: str) -> tuple[str, dict[str, list[str]], set[str]]:
    """Split a header into the text of its settings, the labels of each axis, and the axes with embedded labels."""
    # For each "labels" keyword, the split gives its two groups and the text up to the next keyword.
    settings, *parts = _LABELS_KEYWORD.split(text)
    labels: dict[str, list[str]] = {}
    embedded: set[str] = set()
    for axis_name, ending, following in zip(parts[::3], parts[1::3], parts[2::3]):
        axes = [axis_name[:3].lower()] if axis_name else ["row", "col"]
        if "embedded" in ending.lower():
            embedded.update(axes)
            settings += following
        else:
            label_text, *more_settings = _SETTING_AFTER_LABELS.split(following, maxsplit=1)
            listed = [label for line in label_text.split("\n") for label in _tokens(line)]
            labels |= dict.fromkeys(axes, listed)
            settings += "".join(more_settings)
    return settings, labels, embedded


def _make_axes(header: _Header) -> tuple[_Axis, _Axis]:
    """Return the axes of the rows and of the columns. In one-mode data they are the same object."""
    column_labels = header.labels.get("col", [])
    if not header.is_bipartite:
        nodes = _Axis(header.n_rows, header.labels.get("row", column_labels), "row" in header.embedded)
        return nodes, nodes
    rows = _Axis(header.n_rows, header.labels.get("row", []), "row" in header.embedded)
    columns = _Axis(header.n_columns, column_labels, "col" in header.embedded)
    return rows, columns


def _split_body(source: Source, start: int) -> list[Row]:
    body = []
    for number, line in enumerate(source.text[start:].split("\n"), source.line_at(start)):
        cells = _tokens(line)
        if cells:
            body.append(Row(number, cells))
    return body


def _read_lists(body: list[Row], rows: _Axis, columns: _Axis, header: _Header) -> Entries:
    """Read an edge list, with lines of `source target [weight]`, or a node list, with `source target target ...`."""
    is_edge_list = header.layout.startswith("edge")
    sources = []
    targets = []
    weights = []
    for line, cells in body:
        node = rows.position(cells[0], line)
        neighbours = cells[1:2] if is_edge_list else cells[1:]
        has_weight = is_edge_list and len(cells) > 2
        for neighbour in neighbours:
            sources.append(node)
            targets.append(columns.position(neighbour, line))
            weights.append(parse_weight(cells[2], f"line {line}") if has_weight else 1.0)
    return np.array(sources, int), np.array(targets, int), np.array(weights)


def _read_matrix(body: list[Row], rows: _Axis, columns: _Axis, header: _Header) -> Entries:
    """Read a full or half matrix. Line breaks have no meaning in it, so the cells are taken as one sequence."""
    cells = [cell for row in body for cell in row.cells]
    lines = [row.line for row in body for _ in row.cells]
    if "col" in header.embedded:
        end = columns.count
        column_order = np.array(list(map(columns.position, cells[:end], lines)), int)
    else:
        end = 0
        column_order = np.arange(columns.count)
    has_row_labels = "row" in header.embedded
    row_entries = []
    for row in range(rows.count):
        targets = _stored_columns(row, column_order, header)
        start = end + 1 if has_row_labels else end
        end = start + len(targets)
        if end > len(cells):
            raise truncated_file_error(f"it has {row} of the matrix's {rows.count} rows")
        node = rows.position(cells[start - 1], lines[start - 1]) if has_row_labels else row
        values = WeightColumn(".", {}).read(cells[start:end], lines[start:end])
        row_entries.append((np.full(len(targets), node), targets, values))
    if end < len(cells) or not row_entries:
        raise InputError(f"the data does not fit a matrix of {rows.count} by {columns.count}.")
    sources, targets, weights = map(np.concatenate, zip(*row_entries))
    return sources, targets, weights


def _stored_columns(row: int, column_order: np.ndarray, header: _Header) -> np.ndarray:
    """Return the columns for which the file has a value in this row."""
    columns = column_order
    if header.layout == "lowerhalf":
        columns = column_order[: row + 1]
    elif header.layout == "upperhalf":
        columns = column_order[row:]
    return columns if header.has_diagonal else columns[columns != row]


FORMATS.add("dl", Format(read, recognise, order=80, aliases=("ucinet-dl", "ucinet")))
