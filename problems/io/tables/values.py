"""Convert the cells of a column to numbers or text. The type is decided for the whole column."""

import math
import re
from collections.abc import Collection, Sequence

import numpy as np

from ....framework.errors import InputError
from ...reading_rules import ReadingRule, is_on
from .cells import unescape_formula
from .identifiers import are_codes
from .numbers import ALWAYS_MISSING, EMPTY_CELLS, FORMULA, POSSIBLY_MISSING, WeightColumn, formula_error, is_number

Value = int | float | str | None
_DIGIT_CODE = re.compile(r"0\d+|\d{16,}")  # Digits that are not a quantity, such as a postcode or a long id.
# Months and weeks such as 2023.10 and 01.24. As numbers, they would lose the zero that tells what they are.
_YEAR_AND_PERIOD = re.compile(r"(19|20)\d\d\.(0?[1-9]|[1-4]\d|5[0-3])")
_MONTH_AND_SHORT_YEAR = re.compile(r"(0[1-9]|1[0-2])\.\d\d")
_MAX_REGIONS = 4  # So few codes, such as EMEA and APAC, may have the same length by chance.
_LARGEST_EXACT_INTEGER = 2**53  # Above this, a float cannot hold every whole number.


def typed_values(cells: Sequence[str], lines: Sequence[int], decimal: str | None) -> list[Value]:
    """Return numbers if every cell that has a value is a number, and otherwise text. A missing value becomes None."""
    distinct = set(cells)
    if FORMULA in distinct:
        raise formula_error(f"line {lines[cells.index(FORMULA)]}")
    filled = distinct - EMPTY_CELLS
    are_numbers = all(is_number(cell) and not _DIGIT_CODE.fullmatch(cell) for cell in filled)
    if filled and are_numbers and not _are_periods_with_zeros(filled):
        reader = WeightColumn(decimal, dict.fromkeys(distinct - filled, math.nan))
        try:
            return _as_python_numbers(reader.read(cells, lines))
        except InputError:
            pass  # A cell such as 1.2.3 only looks like a number, so the column is text.
    missing = ALWAYS_MISSING | {""}
    markers = POSSIBLY_MISSING - {"None"}  # "None" is a common name for a category.
    if is_on(ReadingRule.MARKERS_AMONG_CODES):
        missing |= markers - {"NA"} if na_can_be_code(filled) else markers
    elif not are_codes(filled):
        missing |= markers
    return [None if cell in missing else unescape_formula(cell) for cell in cells]


def _are_periods_with_zeros(cells: Collection[str]) -> bool:
    if not is_on(ReadingRule.UNITS_OF_TIMES):
        return False
    if all(map(_YEAR_AND_PERIOD.fullmatch, cells)):
        return any(cell.endswith("0") for cell in cells)
    return all(map(_MONTH_AND_SHORT_YEAR.fullmatch, cells)) and min(cells).startswith("0")


def na_can_be_code(others: Collection[str]) -> bool:
    """Whether `NA` fits among other values, as Namibia does beside ZA, and North America beside EMEA and LATAM.

    It does not fit among codes that all have one letter, like M and F, or that are many and all have three.
    """
    lengths = set(map(len, others))
    has_other_length = lengths == {1} or (len(lengths) == 1 and lengths != {2} and len(others) > _MAX_REGIONS)
    return are_codes(others) and not has_other_length


def _as_python_numbers(numbers: np.ndarray) -> list[Value]:
    """Convert to integers if all numbers are whole, and otherwise to floats. NaN becomes None."""
    present = numbers[~np.isnan(numbers)]
    all_whole = not (present % 1).any() and abs(present).max() < _LARGEST_EXACT_INTEGER
    convert = int if all_whole else float
    return [None if math.isnan(number) else convert(number) for number in numbers.tolist()]
