"""Kernels for reading large tables. They find, parse and number the cells of UTF-8 text without creating strings.

`data` is the text as an array of bytes, and it ends with a newline. A span is the start and end of a cell in `data`.
"""

import numpy as np

from .jit import Int, allocation_free, inlined
from .prefetch import prefetch_item

_TAB = ord("\t")
_NEWLINE = ord("\n")
_SPACE = ord(" ")
_QUOTE = ord('"')

# A cell that starts with one of these may begin a comment.
_HASH = ord("#")
_PERCENT = ord("%")
_SLASH = ord("/")

_ZERO = ord("0")
_MINUS = ord("-")
_PLUS = ord("+")
_SMALL_E = ord("e")
_CAPITAL_E = ord("E")

_MAX_DIGITS = 19  # Every whole number of up to this many digits fits in an unsigned 64-bit integer.
_EXACT_POWERS_OF_TEN = np.array([float(10**exponent) for exponent in range(23)])  # 1e23 is not a float.
_KEYS_AHEAD = 16  # A load from memory takes about as long as the work on this many keys.


@inlined
def _scan_cell(data: np.ndarray, position: Int, separator: int) -> tuple[Int, Int, Int, int]:
    """Scan the cell at `position`.

    Returns its start after leading blanks, its end, the position at which scanning stopped, and its number of quotes.
    """
    while data[position] == _SPACE or (data[position] == _TAB and separator != _TAB):
        position += 1
    start = position
    n_quotes = 0
    other_separator = _TAB if separator == _SPACE else separator
    # Digits and letters are above all the bytes that matter here, so that most bytes need only one comparison.
    highest_mark = max(separator, _QUOTE)
    while True:
        byte = data[np.uint64(position)]  # An unsigned index spares the test for a negative one.
        if byte <= highest_mark:
            if (byte == separator) | (byte == _NEWLINE) | (byte == other_separator):
                break
            n_quotes += byte == _QUOTE
        position += 1
    end = position
    while separator == _SPACE and (data[position] == _SPACE or data[position] == _TAB):
        position += 1
    return start, end, position, n_quotes


@allocation_free
def find_cells(data: np.ndarray, separator: int, spans: np.ndarray) -> bool:
    """Write the span of each cell to `spans`, which has the shape (columns, rows, 2).

    If the separator is a space, then any run of spaces and tabs separates two cells.

    Returns False if the text needs a full parser: a row has another number of cells, a cell may begin a comment, or
    quotes do anything but enclose a whole cell.
    """
    position: Int = np.int64(0)
    for row in range(spans.shape[1]):
        for column in range(spans.shape[0]):
            start, end, position, n_quotes = _scan_cell(data, position, separator)
            ends_line = data[position] == _NEWLINE
            if ends_line != (column == spans.shape[0] - 1):
                return False
            first_byte = data[start]
            if (first_byte == _HASH) | (first_byte == _PERCENT) | (first_byte == _SLASH):
                return False

            # Step over the separator or the newline. A run of blanks has already been skipped.
            position += separator != _SPACE or ends_line

            if n_quotes:
                if n_quotes != 2 or first_byte != _QUOTE or data[end - 1] != _QUOTE:
                    return False
                start += 1
                end -= 1
                while data[start] == _SPACE or data[start] == _TAB:
                    start += 1
            while end > start and (data[end - 1] == _SPACE or data[end - 1] == _TAB):
                end -= 1
            spans[column, row, 0] = start
            spans[column, row, 1] = end
    return True


@inlined
def _scan_digits(data: np.ndarray, position: Int, end: Int, value: np.uint64) -> tuple[Int, np.uint64]:
    """Append the digits from `position` on to `value`. Returns where they end, and the value, which may overflow."""
    while position < end:
        digit = np.uint64(data[np.uint64(position)]) - np.uint64(_ZERO)
        if digit > np.uint64(9):
            break
        value = value * np.uint64(10) + digit
        position += 1
    return position, value


@allocation_free
def parse_integers(data: np.ndarray, spans: np.ndarray, values: np.ndarray) -> bool:
    """Write the value of each cell to `values`. Returns False unless each is a 64-bit integer as `str` writes it."""
    for cell in range(len(spans)):
        end = np.int64(spans[cell, 1])
        is_negative = data[spans[cell, 0]] == _MINUS
        start = np.int64(spans[cell, 0]) + is_negative
        position, magnitude = _scan_digits(data, start, end, np.uint64(0))
        value = np.int64(magnitude)
        if position != end or not 0 < end - start <= _MAX_DIGITS or value < 0:
            return False
        if data[start] == _ZERO and end - spans[cell, 0] > 1:
            return False
        values[cell] = -value if is_negative else value
    return True


@inlined
def _upper_half(value: float) -> float:
    """Round to 26 significant bits, so that the product of two halves is exact (Veltkamp's splitting)."""
    scaled = value * (2.0**27 + 1)
    return scaled - (scaled - value)


@inlined
def _rounded_quotient(digits: np.uint64, power: float) -> float:
    """Return the float that is nearest to `digits / power`, or NaN if the quotient is too close to a tie to tell."""
    rounded = float(digits)
    quotient = rounded / power
    if digits <= np.uint64(2**53):  # Both operands are exact, so the division has rounded correctly.
        return quotient
    # Dekker's product gives the exact error of `quotient * power`, and with it the remainder of the division.
    product = quotient * power
    quotient_high = _upper_half(quotient)
    quotient_low = quotient - quotient_high
    power_high = _upper_half(power)
    power_low = power - power_high
    error = quotient_high * power_high - product + quotient_high * power_low + quotient_low * power_high
    error += quotient_low * power_low
    lost_digits = float(np.int64(digits - np.uint64(rounded)))
    correction = (rounded - product - error + lost_digits) / power
    # The correction has a relative error of about 1e-16, so the true quotient lies between these two.
    nearest = quotient + correction * (1 + 1e-12)
    return nearest if nearest == quotient + correction * (1 - 1e-12) else np.nan


@inlined
def _scan_exponent(data: np.ndarray, position: Int, end: Int) -> tuple[Int, Int]:
    """Scan an exponent such as `e-05`. Returns where it ends and its value, or `position` and 0 if there is none."""
    if position == end or (data[position] != _SMALL_E and data[position] != _CAPITAL_E):
        return position, np.int64(0)
    sign = data[position + 1]
    start = position + 1 + ((sign == _MINUS) | (sign == _PLUS))
    stop, magnitude = _scan_digits(data, start, min(end, start + 3), np.uint64(0))
    if stop == start:
        return position, np.int64(0)
    return stop, -np.int64(magnitude) if sign == _MINUS else np.int64(magnitude)


@allocation_free
def parse_floats(data: np.ndarray, spans: np.ndarray, decimal_mark: int, values: np.ndarray) -> None:
    """Write to `values` exactly what `float` makes of each cell, or NaN for a cell that is left to a full parser.

    Those are the cells that are not plain numbers, or have over 19 significant digits or a large exponent.
    """
    for cell in range(len(spans)):
        end = np.int64(spans[cell, 1])
        is_negative = data[spans[cell, 0]] == _MINUS
        start = np.int64(spans[cell, 0]) + is_negative
        mark, digits = _scan_digits(data, start, end, np.uint64(0))
        position = mark
        n_digits = mark - start
        n_decimals: Int = np.int64(0)
        if mark < end and data[mark] == decimal_mark:
            position += 1
            while n_digits == 1 and digits == 0 and position < end and data[position] == _ZERO:
                position += 1  # These zeros are not significant.
            first_significant = position
            position, digits = _scan_digits(data, position, end, digits)
            n_digits += position - first_significant
            n_decimals = position - mark - 1
        position, exponent = _scan_exponent(data, position, end)
        n_decimals -= exponent

        value = np.nan
        if position == end and 0 < n_digits <= _MAX_DIGITS and 0 <= n_decimals < len(_EXACT_POWERS_OF_TEN):
            value = _rounded_quotient(digits, _EXACT_POWERS_OF_TEN[n_decimals])
        values[cell] = -value if is_negative else value


@allocation_free
def digest_cells(data: np.ndarray, spans: np.ndarray, digests: np.ndarray) -> None:
    """Write a 128-bit hash of each cell to `digests`. Both `spans` and `digests` have the shape (cells, 2)."""
    for cell in range(len(spans)):
        first_word = np.uint64(0xCBF29CE484222325)
        second_word = np.uint64(0x9E3779B97F4A7C15)
        for position in range(spans[cell, 0], spans[cell, 1]):
            byte = np.uint64(data[position])
            first_word = (first_word ^ byte) * np.uint64(0xBF58476D1CE4E5B9)
            second_word = (second_word + byte) * np.uint64(0x94D049BB133111EB)
            first_word ^= first_word >> np.uint64(31)
            second_word ^= second_word >> np.uint64(29)
        digests[cell, 0] = first_word
        digests[cell, 1] = second_word


@inlined
def _first_slot(key: np.uint64, n_direct: int, mask: int) -> Int:
    if key < np.uint64(n_direct):
        return np.int64(key)
    mixed = (key ^ (key >> np.uint64(32))) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(32))) * np.uint64(0xBF58476D1CE4E5B9)
    return n_direct + (np.int64(mixed >> np.uint64(32)) & mask)


@allocation_free
def number_keys(
    keys: np.ndarray, slots: np.ndarray, n_direct: int, known: np.ndarray, n_known: int, numbers: np.ndarray
) -> int:
    """Number the distinct keys in order of first appearance, and return how many are known afterwards.

    Args:
        keys: Unsigned words, of shape (cells, 1) for integers or (cells, 2) for digests.
        slots: For each slot, the number of its key plus 1, or 0 if it is free. A key below `n_direct` has the slot
            of its own value. The other slots are a hash table with linear probing. Their number is a power of two.
        n_direct: It must be 0 for digests.
        known: The distinct keys by number. Both `known` and `slots` must have room for all new keys.
        n_known: The number of keys that are known so far.
        numbers: Receives the number of each key.
    """
    mask = len(slots) - n_direct - 1
    last_cell = len(keys) - 1
    last_word = keys.shape[1] - 1
    for cell in range(len(keys)):
        prefetch_item(slots, _first_slot(keys[min(cell + 2 * _KEYS_AHEAD, last_cell), 0], n_direct, mask))
        slot = _first_slot(keys[cell, 0], n_direct, mask)
        if slot >= n_direct:
            later_slot = _first_slot(keys[min(cell + _KEYS_AHEAD, last_cell), 0], n_direct, mask)
            prefetch_item(known, (slots[later_slot] - 1) * keys.shape[1])
            while slots[slot] and (
                known[slots[slot] - 1, 0] != keys[cell, 0] or known[slots[slot] - 1, last_word] != keys[cell, last_word]
            ):
                slot = n_direct + ((slot - n_direct + 1) & mask)
        if not slots[slot]:
            known[n_known, 0] = keys[cell, 0]
            known[n_known, last_word] = keys[cell, last_word]
            n_known += 1
            slots[slot] = n_known
        numbers[cell] = slots[slot] - 1
    return n_known


@allocation_free
def join_cells(data: np.ndarray, spans: np.ndarray, joined: np.ndarray) -> int:
    """Copy the cells to `joined`, each followed by a newline, and return the number of bytes written."""
    length = 0
    for cell in range(len(spans)):
        for position in range(spans[cell, 0], spans[cell, 1]):
            joined[length] = data[position]
            length += 1
        joined[length] = _NEWLINE
        length += 1
    return length
