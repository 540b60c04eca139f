"""Numbers as people and spreadsheets write them."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...framework.errors import InputError
from .source import shown

_SPACERS: dict[int, Any] = str.maketrans({"−": "-", "–": "-", " ": "", "\xa0": "", "\u202f": "", "'": "", "’": ""})
_SPACERS |= str.maketrans("０１２３４５６７８９．，－", "0123456789.,-")
_NUMBER = re.compile(r"[+-]?(\d[\d.,]*|[.,]\d+)([eE][+-]?\d+)?%?", re.ASCII)
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+([^\d{mark}].*)?") for mark in ".,"}
_OTHER = {".": ",", ",": "."}


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell.translate(_SPACERS)))


def weight_of(value: object, where: str) -> float:
    """One weight of a format that has a decimal point."""
    try:
        number = math.nan if "_" in str(value) else float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise not_a_weight(value, where)
    return number


def not_a_weight(value: object, where: str) -> InputError:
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

    def __init__(self, decimal: str | None, missing: float) -> None:
        self.decimal = decimal
        self._missing = missing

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
        if not text:
            return self._missing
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
