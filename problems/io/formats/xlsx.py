"""Excel workbooks, NodeXL's and Kumu's too. A sheet becomes a table like any other."""

import io
import re
import warnings
from collections.abc import Callable
from typing import Any

from ....framework.errors import InputError, unknown
from ...edge_list import EdgeList
from ..files.archives import damage_in, is_zip, unzipped
from ..files.source import Source
from ..tables.headings import end_pairs
from ..tables.numbers import FORMULA
from ..tables.shapes import read_table
from ..tables.splitting import spelt, table_of

Rows = list[list[str]]
_EDGE_SHEETS = ("edges", "links", "edge list", "edgelist", "connections")
_NODE_SHEETS = {"vertices": "Vertex", "elements": "Label"}  # NodeXL's and Kumu's, with the heading of their names.
_UNCOMPUTED = re.compile(rb"(</f>|<f [^<>]*/>)\s*(</c>|<v\s*/>|<v></v>)")


def recognise(source: Source) -> bool:
    return is_zip(source.data) and (
        source.suffix in (".xlsx", ".xlsm") or b"xl/workbook.xml" in source.data[-1 << 20 :]
    )


def read(source: Source, shape: str | None = None) -> EdgeList:
    sheets = read_sheets(source)
    name = choose_sheet(sheets, source, _named_for_edges, _headed_as_edges)
    edges = read_table(table_of(source, sheets[name]), shape)
    source.reading["format"] = f"xlsx, {source.reading['format']}"
    settings = ({"Graph Directedness", "Directed"}, {"Graph Type", "Directed"})  # Where NodeXL keeps the direction.
    others = {title: rows for title, rows in sheets.items() if title != name}
    if any(setting <= set(row) for rows in others.values() for row in rows[:100] for setting in settings):
        edges.directed = True
    for title, rows in others.items():
        if edges.side is None and (heading := _NODE_SHEETS.get(title.lower())):
            edges.nodes = list(dict.fromkeys([*edges.nodes, *_below(heading, rows)]))
    return edges


def _named_for_edges(name: str, rows: Rows) -> bool:
    return name.lower() in _EDGE_SHEETS


def _headed_as_edges(name: str, rows: Rows) -> bool:
    return any(map(end_pairs, rows[:10]))


def _below(heading: str, rows: Rows) -> list[str]:
    top = next((at for at, row in enumerate(rows[:3]) if heading in row), None)
    cells = [] if top is None else [row[rows[top].index(heading)].strip() for row in rows[top + 1 :]]
    return [cell for cell in cells if cell not in ("", FORMULA)]


def choose_sheet(sheets: dict[str, Rows], source: Source, *tests: Callable[[str, Rows], bool]) -> str:
    """The sheet that is asked for, the only one, or the only one that passes one of the tests."""
    if (wanted := source.options.sheet) is not None and wanted not in sheets:
        raise unknown("sheet", wanted, sheets)
    if not sheets:
        raise InputError("the file holds no network: its sheets are empty.")
    passing = ([name for name, rows in sheets.items() if test(name, rows)] for test in tests)
    for candidates in ([wanted] if wanted else list(sheets), *passing):
        if len(candidates) == 1:
            source.reading["sheet"] = candidates[0]
            return candidates[0]
    raise InputError(f"the workbook has several sheets ({', '.join(map(repr, sheets))}). Choose one with --sheet.")


def read_sheets(source: Source) -> dict[str, Rows]:
    """The sheets that are not empty, each with rows of one length."""
    parts = unzipped(source.data, source.options, "workbook").values()
    if any(b"<!ENTITY" in part.replace(b"\0", b"") for part in parts):
        raise InputError("the workbook declares an XML entity, and evocom expands none.")
    with damage_in("workbook"), warnings.catch_warnings(action="ignore"):
        sheets = _cells(source, lambda cell: spelt(cell.value), data_only=True)
        if any(map(_UNCOMPUTED.search, parts)):
            _mark_uncomputed(sheets, source)
    return {name: rows for name, rows in sheets.items() if any(map(any, rows))}


def _mark_uncomputed(sheets: dict[str, Rows], source: Source) -> None:
    """A script writes formulas and no values. A formula whose stored value is empty text has the type `str`."""
    formulas = _cells(source, lambda cell: cell.data_type, data_only=False)
    stored = _cells(source, lambda cell: cell.data_type, data_only=True)
    for name, rows in sheets.items():
        for row, written, kinds in zip(rows, formulas[name], stored[name]):
            row[:] = [FORMULA if (a, b, cell) == ("f", "n", "") else cell for a, b, cell in zip(written, kinds, row)]


def _cells(source: Source, spell: Callable[[Any], str], data_only: bool) -> dict[str, Rows]:
    import openpyxl

    sheets, cells = {}, 0
    for sheet in openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=data_only).worksheets:
        sheet.reset_dimensions()  # The declared ones may be absurd, or wrong.
        rows = []
        for row in sheet.iter_rows():
            source.check_expansion(cells := cells + 8 + len(row))
            rows.append(list(map(spell, row)))
        width = max(map(len, rows), default=0)
        source.check_expansion(width * len(rows))
        sheets[sheet.title] = [row + [""] * (width - len(row)) for row in rows]
    return sheets
