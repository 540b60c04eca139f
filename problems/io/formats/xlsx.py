"""Excel workbooks, including those of NodeXL and Kumu. One sheet is chosen, and is read like any other table."""

import io
import re
import warnings
from collections.abc import Callable
from typing import Any

from ....framework.errors import InputError, unknown
from ...edge_list import EdgeList
from ..files.archives import is_zip, unzip
from ..files.errors import library_errors, library_items
from ..files.source import Source
from ..options import TABLE_OPTIONS
from ..tables.headings import end_pairs
from ..tables.numbers import FORMULA
from ..tables.shapes import SHAPES, read_table
from ..tables.splitting import cell_text, table_from_rows
from .registry import FORMATS, Format, Stage

Rows = list[list[str]]

_EDGE_SHEET_NAMES = ("edges", "links", "edge list", "edgelist", "connections")
# The sheets in which NodeXL and Kumu list the nodes, each with the heading of the column of names.
_NODE_SHEET_HEADINGS = {"vertices": "Vertex", "elements": "Label"}
# NodeXL records that a network is directed by one of these pairs of cells in a row.
_DIRECTED_SETTINGS = ({"Graph Directedness", "Directed"}, {"Graph Type", "Directed"})
_FORMULA_WITHOUT_VALUE = re.compile(rb"(</f>|<f [^<>]*/>)\s*(</c>|<v\s*/>|<v></v>)")

# The numbers of rows at the top of a sheet that are searched. A title or notes may stand above a header.
_EDGE_HEADER_ROWS = 10
_NODE_HEADER_ROWS = 3
_SETTING_ROWS = 100
# A zip archive lists its members at its end.
_ZIP_DIRECTORY_BYTES = 1 << 20
# For the expansion limit, a row counts as this many cells more than it has, since an empty row takes memory too.
_ROW_OVERHEAD = 8


def recognise(source: Source) -> bool:
    if not is_zip(source.start):
        return False
    directory = source.content.read(max(source.content.size - _ZIP_DIRECTORY_BYTES, 0))
    return source.suffix in (".xlsx", ".xlsm") or b"xl/workbook.xml" in directory


def read(source: Source) -> EdgeList:
    """Read the sheet of edges. The other sheets may add the direction and isolated nodes."""
    sheets = read_sheets(source)
    edge_rows = sheets.pop(choose_sheet(sheets, source, _has_edge_sheet_name, _has_edge_header))
    requested = FORMATS.resolve(source.options.format)
    edges = read_table(table_from_rows(source, edge_rows), requested if requested in SHAPES else None)
    for name, rows in sheets.items():
        if _declares_directed(rows):
            edges.directed = True
        heading = _NODE_SHEET_HEADINGS.get(name.lower())
        if heading is not None and edges.side is None:
            edges.nodes = list(dict.fromkeys([*edges.nodes, *_column_below(heading, rows)]))
    return edges


def _has_edge_sheet_name(name: str, rows: Rows) -> bool:
    return name.lower() in _EDGE_SHEET_NAMES


def _has_edge_header(name: str, rows: Rows) -> bool:
    return any(end_pairs(row) for row in rows[:_EDGE_HEADER_ROWS])


def _declares_directed(rows: Rows) -> bool:
    return any(setting <= set(row) for row in rows[:_SETTING_ROWS] for setting in _DIRECTED_SETTINGS)


def _column_below(heading: str, rows: Rows) -> list[str]:
    """Return the filled cells below this heading, or an empty list if the sheet does not have it."""
    for index, header in enumerate(rows[:_NODE_HEADER_ROWS]):
        if heading in header:
            column = header.index(heading)
            cells = [row[column].strip() for row in rows[index + 1 :]]
            return [cell for cell in cells if cell not in ("", FORMULA)]
    return []


def choose_sheet(sheets: dict[str, Rows], source: Source, *tests: Callable[[str, Rows], bool]) -> str:
    """Return the name of the sheet that the user asked for, of the only sheet, or of the only one to pass a test.

    Each test takes a sheet's name and rows. The tests are tried in order.
    """
    name = source.options.sheet
    if name is not None and name not in sheets:
        raise unknown("sheet", name, sheets)
    name = name or _guess_sheet(sheets, tests)
    source.reading.sheet = name
    source.reading.used_options.add("sheet")
    return name


def _guess_sheet(sheets: dict[str, Rows], tests: tuple[Callable[[str, Rows], bool], ...]) -> str:
    if not sheets:
        raise InputError("the file holds no network: its sheets are empty.")
    if len(sheets) == 1:
        return next(iter(sheets))
    for test in tests:
        passing = [name for name, rows in sheets.items() if test(name, rows)]
        if len(passing) == 1:
            return passing[0]
    raise InputError(f"the workbook has several sheets ({', '.join(map(repr, sheets))}). Choose one with --sheet.")


def read_sheets(source: Source) -> dict[str, Rows]:
    """Return the sheets that are not empty, by name. All rows of a sheet have the same length."""
    parts = unzip(source.data, source.options, "workbook").values()
    # Removing zero bytes also finds a declaration that is encoded as UTF-16.
    if any(b"<!ENTITY" in part.replace(b"\0", b"") for part in parts):
        raise InputError("the workbook declares an XML entity. For safety, evocom does not expand entities.")
    with warnings.catch_warnings(action="ignore"):  # openpyxl warns about styles and extensions that it skips.
        sheets = _load_cells(source, lambda cell: cell_text(cell.value), data_only=True)
        if any(_FORMULA_WITHOUT_VALUE.search(part) for part in parts):
            _mark_formulas_without_value(sheets, source)
    return {name: rows for name, rows in sheets.items() if any(map(any, rows))}


def _mark_formulas_without_value(sheets: dict[str, Rows], source: Source) -> None:
    """Put `FORMULA` in each cell that has a formula but no computed value, as in a workbook that a script wrote.

    Such a cell has the type "f" when formulas are loaded, and "n" when values are loaded. This tells it from a formula
    whose computed value is empty text, which has a string type.
    """
    formula_types = _load_cells(source, lambda cell: cell.data_type, data_only=False)
    value_types = _load_cells(source, lambda cell: cell.data_type, data_only=True)
    for name, rows in sheets.items():
        for row, formula_row, value_row in zip(rows, formula_types[name], value_types[name]):
            for column, (cell, formula_type, value_type) in enumerate(zip(row, formula_row, value_row)):
                if cell == "" and formula_type == "f" and value_type == "n":
                    row[column] = FORMULA


def _load_cells(source: Source, convert: Callable[[Any], str], data_only: bool) -> dict[str, Rows]:
    """Apply `convert` to every openpyxl cell. `data_only` loads the computed values in place of the formulas."""
    import openpyxl  # The import is slow, and most runs do not need it.

    with library_errors("workbook"):
        worksheets = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=data_only).worksheets
    sheets = {}
    n_cells = 0
    for worksheet in worksheets:
        worksheet.reset_dimensions()  # The dimensions that a file declares may be wrong or huge.
        rows = []
        for cells in library_items(worksheet.iter_rows(), "workbook"):
            n_cells += _ROW_OVERHEAD + len(cells)
            source.check_expansion(n_cells)
            rows.append(list(map(convert, cells)))
        width = max(map(len, rows), default=0)
        source.check_expansion(width * len(rows))
        sheets[worksheet.title] = [row + [""] * (width - len(row)) for row in rows]
    return sheets


FORMATS.add(
    "xlsx",
    Format(read, recognise, stage=Stage.BINARY, order=10, aliases=("nodexl",), options=(*TABLE_OPTIONS, "sheet")),
)
