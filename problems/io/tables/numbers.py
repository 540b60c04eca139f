"""Numbers as people and spreadsheets write them."""

import math
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from ....framework.errors import InputError
from ..files.source import shown

_SPACERS: dict[int, Any] = str.maketrans({"−": "-", "–": "-", " ": "", "\xa0": "", "\u202f": "", "'": "", "’": ""})
_SPACERS |= str.maketrans("０１２３４５６７８９．，－", "0123456789.,-")
_SPACERS |= str.maketrans("", "", "$€£¥")
_NUMBER = re.compile(r"[+-]?(\d[\d.,]*|[.,]\d+)([eE][+-]?\d+)?%?", re.ASCII)
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+([^\d{mark}].*)?") for mark in ".,"}
_OTHER = {".": ",", ",": "."}
FORMULA = "#FORMULA!"  # Stands for a spreadsheet's formula that has no stored value.
NEVER_VALUES = frozenset({"\\N", "<NA>", "#N/A", "#NULL!", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!"})
MAYBE_VALUES = frozenset({"NA", "N/A", "n/a", "NULL", "null", "None", "NaN", "nan"})  # Namibia, or nothing.
ABSENT = NEVER_VALUES | MAYBE_VALUES


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell.translate(_SPACERS)))


def value_of(cell: str) -> float:
    """Roughly what a number is worth, whatever its decimal mark: enough to judge a column by. NaN for other text."""
    try:
        return math.nan if "_" in cell else float(cell)
    except ValueError:
        text = cell.translate(_SPACERS)
    if not _NUMBER.fullmatch(text):
        return math.nan
    grouping = next((mark for mark in ",." if _GROUPED[mark].fullmatch(text)), "")
    try:
        return float(text.replace(grouping, "").replace(",", ".").replace("%", "e-2"))
    except ValueError:
        return math.nan


def whole_number(name: str) -> str | None:
    """`2` for `2`, `2.0` or `2e+00`. None for other text, and for `007`, whose zeros make it a label."""
    if not re.fullmatch(r"-?(0|[1-9][0-9]*)(\.[0-9]*|,0+)?([eE]\+?[0-9]{1,2})?", name) or len(name) > 40:
        return None
    number = Decimal(name.replace(",", "."))
    return str(int(number)) if number == int(number) else None


def weight_of(value: object, where: str) -> float:
    """One weight of a format that has a decimal point."""
    try:
        number = math.nan if "_" in str(value) else float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise not_a_weight(value, where)
    return number


def uncomputed(where: str) -> InputError:
    return InputError(f"{where} has a formula with no stored value. Open the workbook in a spreadsheet, and save it.")


def not_a_weight(value: object, where: str) -> InputError:
    if isinstance(value, str) and value == FORMULA:
        return uncomputed(where)
    return InputError(
        f"{where}: the weight {shown(value)} is not a finite number. Correct it, or use --weight or --unweighted."
    )


def position_of(token: str, count: int, line: int) -> int:
    """The position of a node that is numbered from 1."""
    if not (token.isdecimal() and len(token) < 19 and 1 <= int(token) <= count):
        raise InputError(f"line {line}: {shown(token)} is no node number from 1 to {count}.")
    return int(token) - 1


def sizes_in(tokens: Sequence[str], line: int, fewest: int) -> list[int]:
    if len(tokens) < fewest or not all(token.isdecimal() and len(token) < 100 for token in tokens):
        raise InputError(f"line {line}: expected the size of the network, not {shown(' '.join(tokens))}.")
    return [int(token) for token in tokens]


class WeightColumn:
    """Reads cells as weights, with one decimal mark for the whole table."""

    def __init__(self, decimal: str | None, words: Mapping[str, float]) -> None:
        """`words` are the cells that are no numbers and have a value all the same, such as the empty one."""
        self.decimal = decimal
        self._words = words

    def read(self, cells: Sequence[str], lines: Sequence[int]) -> np.ndarray:
        try:
            if self.decimal != "," and "_" not in "".join(cells):
                weights = np.fromiter(map(float, cells), float, len(cells))
                if np.isfinite(weights).all():
                    return weights
        except ValueError:
            pass
        tidy = [cell.translate(_SPACERS) for cell in cells]
        self.decimal = self.decimal or _decimal_mark(tidy, lines)
        return np.array([self._one(text, cell, line) for text, cell, line in zip(tidy, cells, lines)])

    def _one(self, text: str, cell: str, line: int) -> float:
        if cell in self._words:
            return self._words[cell]
        grouping = _OTHER[self.decimal or "."]
        if grouping in text and not _GROUPED[grouping].fullmatch(text):
            raise InputError(f"line {line}: {shown(cell)} has another decimal mark than the rest. See --decimal.")
        plain = text.replace(grouping, "").replace(",", ".")
        try:
            return weight_of(plain.removesuffix("%"), "") / (100 if plain.endswith("%") else 1)
        except InputError:
            raise not_a_weight(cell, f"line {line}") from None


def _decimal_mark(cells: Sequence[str], lines: Sequence[int]) -> str | None:
    doubtful = None
    for cell, line in zip(cells, lines):
        marks = [each for each in cell if each in ".,"] if _NUMBER.fullmatch(cell) else []
        if len(marks) > 1:
            return marks[-1] if marks[0] != marks[-1] else _OTHER[marks[0]]
        if marks and not _GROUPED[marks[0]].fullmatch(cell):
            return marks[0]
        if marks == [","]:
            doubtful = doubtful or (line, cell)
    if doubtful:
        raise InputError(
            f"line {doubtful[0]}: the comma in {shown(doubtful[1])} may mark decimals or thousands. "
            "Say which with --decimal , or --decimal ."
        )
    return None
