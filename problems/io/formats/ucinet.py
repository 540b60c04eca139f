"""UCINET's DL: matrices, edge lists and node lists, with one mode or two."""

import re
from collections.abc import Sequence

import numpy as np

from ....framework.errors import InputError, unknown
from ...edge_list import EdgeList, two_sided
from ..files.source import Source, ends_early, shown
from ..objects.matrices import from_square, numbered
from ..tables.numbers import WeightColumn, position_of, weight_of
from ..tables.splitting import Row, words

_LAYOUTS = {"fm": "fullmatrix", "lh": "lowerhalf", "uh": "upperhalf", "el1": "edgelist1", "el2": "edgelist2"}
_LAYOUTS |= {"nl1": "nodelist1", "nl2": "nodelist2"}
_LABELS = re.compile(r"\b(?:(row|col|column|matrix|level)\s+)?labels\s*(embedded\s*:?|:\s*embedded|:)", re.IGNORECASE)
_SETTING = re.compile(
    r"\b(nr|nc|nm|n)\b[\s=,]+(\d{1,30})|\bformat\b[\s=:]*(\w+)|\bdiagonal[\s=]*(absent)", re.IGNORECASE
)


def recognise(source: Source) -> bool:
    return bool(re.match(r"\s*dl[\s,]+(n|nr|nc|nm|format)\b\s*[=\s]\s*\w", source.head, re.IGNORECASE))


def _tokens(text: str) -> list[str]:
    return words(re.sub(r'("[^"]*")|,', lambda found: found[1] or " ", text))


class _Mode:
    """The nodes along one side, which the data names by number or by label."""

    def __init__(self, count: int, labels: Sequence[str], embedded: bool) -> None:
        self.count, self.embedded = count, embedded
        self._positions = {label: at for at, label in enumerate(labels)}
        if len(self._positions) < len(labels) or len(labels) > count:
            raise InputError(f"the labels are not {count} different ones.")

    def position(self, token: str, line: int) -> int:
        if not self.embedded:
            return position_of(token, self.count, line)
        if self._positions.setdefault(token, len(self._positions)) >= self.count:
            raise InputError(f"line {line}: {shown(token)} is one more than the {self.count} declared nodes.")
        return self._positions[token]

    def names(self) -> list[str]:
        unnamed = numbered(self.count - len(self._positions), len(self._positions) + 1)
        return [*self._positions, *(f"#{name}" if name in self._positions else name for name in unnamed)]


def read(source: Source) -> EdgeList:
    source.check_lines()
    if (data := re.search(r"\bdata\s*:", source.text, re.IGNORECASE)) is None:
        raise ends_early("it has no data: section")
    opening, *parts = _LABELS.split(source.text[: data.start()])
    labels: dict[str, list[str]] = {}
    embedded, settings = set[str](), opening
    for side, how, text in zip(parts[::3], parts[1::3], parts[2::3]):
        sides = [(side or "")[:3].lower()] if side else ["row", "col"]
        if "embedded" in how.lower():
            embedded.update(sides)
            settings += text
        else:
            listed, *rest = re.split(r"(?im)^(?=[ \t]*(?:format|diagonal)\b)", text, maxsplit=1)
            labels |= {side: [word for line in listed.split("\n") for word in _tokens(line)] for side in sides}
            settings += "".join(rest)
    found = _SETTING.findall(settings)
    sizes = {name.lower(): int(size) for name, size, _, _ in found if name}
    layout = next((name.lower() for _, _, name, _ in found if name), "fullmatrix")
    layout = _LAYOUTS.get(layout, layout)
    if layout not in _LAYOUTS.values():
        raise unknown("DL format that evocom reads called", layout, _LAYOUTS.values())
    if sizes.get("nm", 1) > 1:
        raise InputError(f"the file holds {sizes['nm']} matrices. Save the one that you want by itself.")
    rows, columns = sizes.get("nr", sizes.get("n", 0)), sizes.get("nc", sizes.get("n", 0))
    source.declare(max(rows, columns))
    two_modes = layout.endswith("2") or rows != columns or ("n" not in sizes and labels.get("row") != labels.get("col"))
    left = _Mode(rows, labels.get("row", labels.get("col", []) if not two_modes else []), "row" in embedded)
    right = _Mode(columns, labels.get("col", []), "col" in embedded) if two_modes else left
    lines = enumerate(source.text[data.end() :].split("\n"), source.text.count("\n", 0, data.end()) + 1)
    body = [Row(number, cells) for number, line in lines if (cells := _tokens(line))]
    if "list" in layout:
        entries = _listed(body, left, right, layout.startswith("edge"))
    else:
        entries = _matrix(body, left, right, layout, embedded, diagonal=not any(each[3] for each in found))
    if two_modes:
        return two_sided(left.names(), right.names(), *entries)
    if layout == "fullmatrix":
        return from_square(left.names(), *entries)
    tails, heads, weights = entries
    weighted = "half" in layout or (layout.startswith("edge") and any(len(row.cells) > 2 for row in body))
    edges = EdgeList(left.names(), tails, heads, weights if weighted else None)
    return edges.both_ways("half" in layout and bool(source.options.directed))


def _listed(body: list[Row], left: _Mode, right: _Mode, edges: bool) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    tails, heads, weights = [], [], []
    for line, cells in body:
        node = left.position(cells[0], line)
        for cell in cells[1 : 2 if edges else None]:
            tails.append(node)
            heads.append(right.position(cell, line))
            weights.append(weight_of(cells[2], f"line {line}") if edges and len(cells) > 2 else 1.0)
    return np.array(tails, int), np.array(heads, int), np.array(weights)


def _matrix(
    body: list[Row], left: _Mode, right: _Mode, layout: str, embedded: set[str], diagonal: bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    cells, lines = [cell for row in body for cell in row.cells], [row.line for row in body for _ in row.cells]
    at = right.count if "col" in embedded else 0
    order = np.array([right.position(*each) for each in zip(cells[:at], lines)] if at else range(right.count))
    parts = []
    for row in range(left.count):
        columns = order[{"lowerhalf": slice(row + 1), "upperhalf": slice(row, None)}.get(layout, slice(None))]
        columns = columns if diagonal else columns[columns != row]
        start, at = at + ("row" in embedded), at + ("row" in embedded) + len(columns)
        if at > len(cells):
            raise ends_early(f"{row} of the matrix's {left.count} rows are there")
        node = left.position(cells[start - 1], lines[start - 1]) if "row" in embedded else row
        parts.append(
            (
                np.full(len(columns), node),
                columns,
                WeightColumn(".", {}).read(cells[start:at], lines[start:at]),
            )
        )
    if at < len(cells) or not parts:
        raise InputError(f"the data does not fit a matrix of {left.count} by {right.count}.")
    tails, heads, weights = (np.concatenate(column) for column in zip(*parts))
    return tails, heads, weights
