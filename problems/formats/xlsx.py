"""Excel workbooks. A sheet becomes a table like any other, with its row numbers for line numbers."""

import csv
import io
import warnings
import zipfile
from typing import Any

from ...framework.errors import InputError, unknown
from ..draft import Draft
from .headers import named_ends
from .source import Source
from .tables import read_table


def recognise(source: Source) -> bool:
    return source.data.startswith(b"PK\x03\x04") and (source.suffix == ".xlsx" or b"xl/" in source.data[-65536:])


def read(source: Source) -> Draft:
    unpack(source)
    draft = read_table(source)
    source.reading["format"] = f"xlsx, {source.reading['format']}"
    del source.reading["separator"]
    return draft


def unpack(source: Source) -> None:
    """Give the source the text of the wanted sheet."""
    try:
        sheets = _sheets(source)
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each have their own.
        raise InputError(f"the workbook ends early or is damaged ({error}).") from error
    name = _choose(sheets, source.options.sheet)
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(sheets[name])
    source.text, source.separator, source.reading["sheet"] = text.getvalue(), "\t", name


def _sheets(source: Source) -> dict[str, list[list[str]]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        source.check_expansion(sum(each.file_size for each in archive.infolist()), len(source.data))
        if any(b"<!ENTITY" in archive.read(name).replace(b"\0", b"") for name in archive.namelist()):
            raise InputError("the workbook declares an XML entity, and evocom expands none.")
    sheets, cells = {}, 0
    with warnings.catch_warnings(action="ignore"):
        for sheet in openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()  # The declared ones may be absurd, or wrong.
            rows = []
            for row in sheet.iter_rows(values_only=True):
                source.check_expansion(cells := cells + 8 + len(row), len(source.data))
                rows.append([_spelt(cell) for cell in row])
            if any(map(any, rows)):
                sheets[sheet.title] = rows
    return sheets


def _spelt(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e16:
        return str(int(cell))
    return "" if cell is None else str(cell)


def _choose(sheets: dict[str, list[list[str]]], wanted: str | None) -> str:
    if wanted is not None:
        if wanted not in sheets:
            raise unknown("sheet", wanted, sheets)
        return wanted
    if not sheets:
        raise InputError("the file holds no network: its sheets are empty.")
    by_name = [name for name in sheets if name.lower() in ("edges", "links", "edge list", "edgelist")]
    by_header = [name for name, rows in sheets.items() if any(map(named_ends, rows[:10]))]
    for candidates in (list(sheets), by_name, by_header):
        if len(candidates) == 1:
            return candidates[0]
    raise InputError(f"the workbook has several sheets ({', '.join(map(repr, sheets))}). Choose one with --sheet.")
