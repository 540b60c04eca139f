"""Parse numbers as people and spreadsheets write them, and recognise missing values."""

import math
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

import numpy as np

from ....framework.errors import InputError
from ..files.errors import quote_value
from .cells import PackedCells, take_cells

INT64_DIGITS = 18  # Every whole number of up to this many digits fits in a 64-bit integer.
FORMULA = "#FORMULA!"  # The workbook reader puts this in place of a formula that has no stored value.
ALWAYS_MISSING = frozenset({"\\N", "<NA>", "#N/A", "#NULL!", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!"})
# These can also be real names. For example, NA is the country code of Namibia.
POSSIBLY_MISSING = frozenset({"NA", "N/A", "n/a", "NULL", "null", "None", "NaN", "nan"})
MISSING_VALUES = ALWAYS_MISSING | POSSIBLY_MISSING
EMPTY_CELLS = MISSING_VALUES | {"", "-", "?", "."}  # Cells that say nothing about the type of their column.
ACCOUNTING_ZERO = re.compile(r"[$€£¥]?\s*[-–—]\s*[$€£¥]?")  # A spreadsheet's accounting format writes 0 as a dash.

# Converts typographic minus signs and full-width characters, and deletes digit separators and currency symbols.
_TO_PLAIN_NUMBER = str.maketrans("−–０１２３４５６７８９．，－", "--0123456789.,-", " \xa0\u202f'’$€£¥")
_NUMBER = re.compile(r"[+-]?(\d[\d.,]*|[.,]\d+)([eE][+-]?\d+)?%?", re.ASCII)
_WHOLE_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]*|,0+)?([eE]\+?[0-9]{1,2})?")
# For each mark, the numbers in which it can separate thousands, such as 1,234,567.8 for the comma.
_WITH_THOUSANDS = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+([^\d{mark}].*)?") for mark in ".,"}
_OTHER_MARK = {".": ",", ",": "."}


def is_number(cell: str) -> bool:
    """Whether a cell is a number with either decimal mark. It may have a currency symbol or a percent sign."""
    return bool(_NUMBER.fullmatch(cell.translate(_TO_PLAIN_NUMBER)))


def is_small_integer(cell: str) -> bool:
    """Whether a cell consists of digits and fits in a 64-bit integer."""
    return cell.isdecimal() and len(cell) <= INT64_DIGITS


def approximate_value(cell: str) -> float:
    """Return the value of a number, or NaN for other text.

    The decimal mark is guessed from this cell alone. That is good enough to judge a column, but not to read weights.
    """
    if "_" in cell:  # Python would read 1_2 as 12.
        return math.nan
    try:
        return float(cell)
    except ValueError:
        text = cell.translate(_TO_PLAIN_NUMBER)
    if not _NUMBER.fullmatch(text):
        return math.nan
    thousands_mark = next((mark for mark in ",." if _WITH_THOUSANDS[mark].fullmatch(text)), "")
    try:
        return float(text.replace(thousands_mark, "").replace(",", ".").replace("%", "e-2"))
    except ValueError:
        return math.nan


def whole_number(name: str) -> str | None:
    """Return the plain spelling of a whole number: "2" for `2`, `2.0` or `2e+00`.

    Returns None for other text. That includes `007`, whose leading zeros show that it is a label.
    """
    if not _WHOLE_NUMBER.fullmatch(name) or len(name) > 40:
        return None
    number = Decimal(name.replace(",", "."))
    return str(int(number)) if number == int(number) else None


def parse_weight(value: object, where: str) -> float:
    """Convert one weight of a format that always uses a decimal point. `where` names its place for an error."""
    try:
        number = math.nan if "_" in str(value) else float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise weight_error(value, where)
    return number


def formula_error(where: str) -> InputError:
    return InputError(
        f"{where} has a formula with no stored value. Open the workbook in a spreadsheet program and save it again."
    )


def weight_error(value: object, where: str, column: str = "") -> InputError:
    if isinstance(value, str) and value == FORMULA:
        return formula_error(where)
    in_column = f" in {column}" if column else ""
    return InputError(
        f"{where}: the weight {quote_value(value)}{in_column} is not a finite number. "
        "Correct it, name another column with --weight, or use --unweighted."
    )


def parse_node_number(token: str, count: int, line: int) -> int:
    """Convert the number of a node, from 1 to `count`, to its position, which starts at 0."""
    if not (is_small_integer(token) and 1 <= int(token) <= count):
        raise InputError(f"line {line}: {quote_value(token)} is not a node number from 1 to {count}.")
    return int(token) - 1


def parse_sizes(tokens: Sequence[str], line: int, fewest: int) -> list[int]:
    """Parse a line that declares the size of a network in at least `fewest` whole numbers."""
    if len(tokens) < fewest or not all(token.isdecimal() and len(token) < 100 for token in tokens):
        raise InputError(f"line {line}: expected the size of the network, but found {quote_value(' '.join(tokens))}.")
    return [int(token) for token in tokens]


class WeightColumn:
    """Reads cells as weights, block by block, with one decimal mark for the whole table.

    Args:
        decimal: The decimal mark, or None to detect it from the first cell that shows it.
        words: The values of cells that are not numbers but are allowed, such as the empty cell.
        name: How an error refers to the column. The user needs that if the column was guessed.
    """

    def __init__(self, decimal: str | None, words: Mapping[str, float], name: str = "") -> None:
        self.decimal = decimal
        self._words = words
        self._name = name

    def read(self, cells: Sequence[str] | PackedCells, lines: Sequence[int]) -> np.ndarray:
        """Return the weights in these cells. `lines` has the line number of each cell, for errors."""
        if isinstance(cells, PackedCells):
            return self._read_packed(cells, lines)
        if self.decimal != ",":
            weights = read_plain_floats(cells)
            if weights is not None:
                return weights
        texts = [cell.translate(_TO_PLAIN_NUMBER) for cell in cells]
        self.decimal = self.decimal or _detect_decimal_mark(texts, lines)
        return np.array([self._read_cell(text, cell, line) for text, cell, line in zip(texts, cells, lines)])

    def _read_packed(self, cells: PackedCells, lines: Sequence[int]) -> np.ndarray:
        """Make strings only of the cells that are not plain numbers."""
        weights = cells.floats(self.decimal or ".")
        rows = np.flatnonzero(~np.isfinite(weights))
        if not len(rows):
            return weights
        others = take_cells(cells, rows)
        if self.decimal is None and read_plain_floats(others) is None:
            return self.read(list(cells), lines)  # Any of the cells may show the decimal mark.
        weights[rows] = self.read(others, [lines[row] for row in rows.tolist()])
        return weights

    def _read_cell(self, text: str, cell: str, line: int) -> float:
        """Read one cell, of which `text` is the form without digit separators and currency symbols."""
        if cell in self._words:
            return self._words[cell]
        if cell.startswith("<["):
            raise InputError(
                f"line {line}: {quote_value(cell)} is Gephi's notation for a weight that changes over time. "
                "Export the network from Gephi as GEXF, in which evocom reads such weights."
            )
        thousands_mark = _OTHER_MARK[self.decimal or "."]
        if thousands_mark in text and not _WITH_THOUSANDS[thousands_mark].fullmatch(text):
            raise InputError(
                f"line {line}: {quote_value(cell)} has a different decimal mark than the other numbers. "
                "Correct it, or set the mark with --decimal."
            )
        plain = text.replace(thousands_mark, "").replace(",", ".")
        try:
            weight = parse_weight(plain.removesuffix("%"), "")
        except InputError:
            raise weight_error(cell, f"line {line}", self._name) from None
        return weight / 100 if plain.endswith("%") else weight


def read_plain_floats(cells: Sequence[str]) -> np.ndarray | None:
    """Read the usual case quickly. Returns None unless every cell is a finite number in Python's notation."""
    if "_" in "".join(cells):
        return None
    try:
        weights = np.fromiter(map(float, cells), float, len(cells))
    except ValueError:
        return None
    return weights if np.isfinite(weights).all() else None


def _detect_decimal_mark(cells: Sequence[str], lines: Sequence[int]) -> str | None:
    """Return the decimal mark of the first number that shows it. If there are only numbers like `1,234`, refuse."""
    ambiguous = None
    for cell, line in zip(cells, lines):
        if not _NUMBER.fullmatch(cell):
            continue
        if mark := _evident_decimal_mark(cell):
            return mark
        if ambiguous is None and "," in cell:
            ambiguous = f"line {line}: the comma in {quote_value(cell)}"
    if ambiguous:
        raise InputError(
            f"{ambiguous} may be a decimal mark or a thousands separator. "
            "Set the decimal mark with --decimal , or --decimal ."
        )
    return None


def _evident_decimal_mark(number: str) -> str | None:
    """Return the decimal mark if this number alone shows which one it is."""
    marks = [character for character in number if character in ".,"]
    if len(marks) > 1:  # Only the thousands separator can repeat, and the decimal mark comes after it.
        return marks[-1] if marks[0] != marks[-1] else _OTHER_MARK[marks[0]]
    if marks and not _WITH_THOUSANDS[marks[0]].fullmatch(number):
        return marks[0]
    return None
