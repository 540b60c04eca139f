"""What the names of a table's columns mean."""

import re
from collections.abc import Sequence

from .numbers import is_number
from .table import Row, Table, usual_width

SOURCES = {
    *("source", "src", "from", "origin", "sender", "start", "ego", "citing", "parent", "exporter"),
    *("quelle", "von", "origen", "origine", "origem", "de", "bron", "источник", "源"),
}
TARGETS = {
    *("target", "tgt", "trg", "dst", "dest", "destination", "to", "receiver", "recipient", "end", "alter"),
    *(
        "cited",
        "child",
        "importer",
        "ziel",
        "nach",
        "destino",
        "cible",
        "destinazione",
        "doel",
        "цель",
        "目标",
    ),
}
WEIGHTS = (  # The surest first.
    *(
        "weight",
        "weights",
        "gewicht",
        "poids",
        "peso",
        "вес",
        "权重",
        "wt",
        "w",
        "value",
        "strength",
        "count",
    ),
    *("score", "rating", "amount", "frequency", "freq", "sign", "wert", "anzahl", "valeur", "valor"),
)
NO_WEIGHTS = {
    "id",
    "key",
    "index",
    "time",
    "timestamp",
    "date",
    "year",
    "month",
    "day",
    "book",
    "type",
    "label",
}
_FILLERS = {"id", "ids", "nid", "n", "node", "name", "label", "vertex", "edge", "link"}


def plain(name: str) -> str:
    """A column's name without case, punctuation and filler words: `FromNodeId` is `from`."""
    parts = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])|\(.*\)", " ", name).casefold())
    return "".join(part for part in parts if part not in _FILLERS) or "".join(parts)


def named_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns that are named as an edge's two ends, or as a pair such as `user1` and `user2`."""
    names = [plain(cell) for cell in cells]
    for vocabulary in (({"source"}, {"target"}), (SOURCES, TARGETS)):
        found = [next((at for at, name in enumerate(names) if name in words), None) for words in vocabulary]
        if found[0] is not None and found[1] is not None:
            return found[0], found[1]
    return None


def paired_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns that are named as a pair: `user1` and `user2`, `gene_a` and `gene_b`, or `u` and `v`."""
    names = [cell.casefold() for cell in cells[:20]]
    for at, name in enumerate(names):
        twin = {"u": "v", "i": "j", "node": "neighbour"}.get(name)
        if match := re.fullmatch(r"([^\W\d_]{2,}[ _.-]?|v)1|([^\W\d_]{2,}[ _.-])a", name):
            twin = f"{match[1]}2" if match[1] else f"{match[2]}b"
        if twin in names:
            return at, names.index(twin)
    return None


def named_weight(cells: Sequence[str]) -> int | None:
    names = [plain(cell) for cell in cells]
    return next((names.index(word) for word in WEIGHTS if word in names), None)


def numeric(rows: Sequence[Row], at: int) -> bool:
    """Whether a column is mostly numbers."""
    cells = [row.cells[at] for row in rows if at < len(row.cells) and row.cells[at]]
    return 2 * sum(map(is_number, cells)) > len(cells)


def counts_rows(rows: Sequence[Row], at: int) -> bool:
    """Whether a column counts up from 0 or 1."""
    cells = [row.cells[at] if at < len(row.cells) else "" for row in rows]
    return any(cells == list(map(str, range(first, first + len(cells)))) for first in (0, 1))


def below_titles(table: Table) -> list[Row]:
    """The head of the table, without the titles and notes above it."""
    rows = table.head
    top = next((at for at, row in enumerate(rows[:20]) if _surely_header(table, row, rows[at + 1 :])), None)
    if top is None:
        top = next((at for at, row in enumerate(rows[:20]) if not _title(table, row, rows[at + 1 :])), 0)
    if top:
        table.source.reading["title"] = f"above line {rows[top].line}, skipped"
        if table.separator == " " or not named_ends(rows[top].cells):
            table.source.notices.append(f"What stands above line {rows[top].line} was skipped as a title.")
    return rows[top:]


def _surely_header(table: Table, row: Row, below: Sequence[Row]) -> bool:
    ends = named_ends(row.cells)
    if ends is None or not below or (len(row.cells) > usual_width(below) + 1 and table.separator == " "):
        return False
    return not all(table.mentions(row.cells[at], row.line) for at in ends)


def _title(table: Table, row: Row, below: Sequence[Row]) -> bool:
    filled = [cell for cell in row.cells if cell]
    if not below or usual_width(below) < 2:
        return False
    if len(filled) == 1:
        return not table.mentions(filled[0], row.line)
    prose = len(filled) > usual_width(below) and not all(map(is_number, filled))
    return table.separator == " " and prose and not any(table.mentions(cell, row.line) for cell in filled[:2])
