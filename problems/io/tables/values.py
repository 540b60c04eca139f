"""A column's cells as values. It is decided for the whole column."""

import re
from collections.abc import Sequence
from typing import Any

from ....framework.errors import InputError
from .cells import unguarded
from .identifiers import are_codes
from .numbers import ABSENT, FORMULA, MAYBE_VALUES, NEVER_VALUES, WeightColumn, is_number, uncomputed

_CODE = re.compile(r"0\d+|\d{16,}")  # Digits that are no quantity, such as a postcode.


def typed(cells: Sequence[str], lines: Sequence[int], decimal: str | None) -> list[Any]:
    """Numbers if all that is there is one, and otherwise text. What is missing is None."""
    distinct = set(cells)
    if FORMULA in distinct:
        raise uncomputed(f"line {lines[cells.index(FORMULA)]}")
    filled = distinct - ABSENT - {"", "-", "?", "."}
    if filled and all(is_number(cell) and not _CODE.fullmatch(cell) for cell in filled):
        try:
            numbers = WeightColumn(decimal, dict.fromkeys(distinct - filled, float("nan"))).read(cells, lines)
        except InputError:
            pass  # Such as 1.2.3, which is text.
        else:
            whole = not (numbers[numbers == numbers] % 1).any() and abs(numbers[numbers == numbers]).max() < 2**53
            return [None if each != each else int(each) if whole else each for each in numbers.tolist()]
    missing = NEVER_VALUES | {""} | (MAYBE_VALUES - {"None"} if not are_codes(filled) else set())
    return [None if cell in missing else unguarded(cell) for cell in cells]
