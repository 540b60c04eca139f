"""Kernels for reading large tables. They find the cells in UTF-8 text, and number them without creating strings.

`data` is the text as an array of bytes, and it ends with a newline. A span is the start and end of a cell in `data`.
"""

import numpy as np

from .jit import Int, allocation_free, inlined

_TAB = ord("\t")
_NEWLINE = ord("\n")
_SPACE = ord(" ")
_QUOTE = ord('"')

# A cell that starts with one of these may begin a comment.
_HASH = ord("#")
_PERCENT = ord("%")
_SLASH = ord("/")

# The columns of the hash table of `number_digests`. A row is free if its first word is 0.
_FIRST_WORD = 0
_SECOND_WORD = 1
_NUMBER = 2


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
    while data[position] != separator and data[position] != _NEWLINE and data[position] != other_separator:
        n_quotes += data[position] == _QUOTE
        position += 1
    end = position
    while separator == _SPACE and (data[position] == _SPACE or data[position] == _TAB):
        position += 1
    return start, end, position, n_quotes


@allocation_free
def find_cells(data: np.ndarray, separator: int, spans: np.ndarray) -> bool:
    """Write the span of each cell to `spans`, which has the shape (rows, columns, 2).

    If the separator is a space, then any run of spaces and tabs separates two cells.

    Returns False if the text needs a full parser: a row has another number of cells, a cell may begin a comment, or
    quotes do anything but enclose a whole cell.
    """
    position: Int = np.int64(0)
    for row in range(spans.shape[0]):
        for column in range(spans.shape[1]):
            start, end, position, n_quotes = _scan_cell(data, position, separator)
            ends_line = data[position] == _NEWLINE
            if ends_line != (column == spans.shape[1] - 1):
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
            while end > start and (data[end - 1] == _SPACE or data[end - 1] == _TAB):
                end -= 1
            spans[row, column, 0] = start
            spans[row, column, 1] = end
    return True


@allocation_free
def digest_cells(data: np.ndarray, spans: np.ndarray, digests: np.ndarray) -> None:
    """Write a 127-bit hash of each cell to `digests`. Both `spans` and `digests` have the shape (cells, 2).

    The first word is made odd, so that it is never 0.
    """
    for cell in range(len(spans)):
        first_word = np.uint64(0xCBF29CE484222325)
        second_word = np.uint64(0x9E3779B97F4A7C15)
        for position in range(spans[cell, 0], spans[cell, 1]):
            byte = np.uint64(data[position])
            first_word = (first_word ^ byte) * np.uint64(0xBF58476D1CE4E5B9)
            second_word = (second_word + byte) * np.uint64(0x94D049BB133111EB)
            first_word ^= first_word >> np.uint64(31)
            second_word ^= second_word >> np.uint64(29)
        digests[cell, 0] = first_word | np.uint64(1)
        digests[cell, 1] = second_word


@allocation_free
def number_digests(
    digests: np.ndarray, table: np.ndarray, n_known: int, numbers: np.ndarray, new_cells: np.ndarray
) -> int:
    """Number the distinct digests in order of first appearance, and return how many were new.

    Args:
        digests: Shape (cells, 2), from `digest_cells`.
        table: A hash table with linear probing, of shape (a power of two, 3). It must have room for all new digests.
        n_known: The number of digests that the table already holds.
        numbers: Receives the number of each cell's digest.
        new_cells: Receives the first cell of each new digest.
    """
    n_new = 0
    mask = len(table) - 1
    for cell in range(len(digests)):
        first_word = digests[cell, 0]
        second_word = digests[cell, 1]
        row = np.int64(second_word >> np.uint64(20)) & mask
        while table[row, _FIRST_WORD] != 0 and (
            table[row, _FIRST_WORD] != first_word or table[row, _SECOND_WORD] != second_word
        ):
            row = (row + 1) & mask
        if table[row, _FIRST_WORD] == 0:
            table[row, _FIRST_WORD] = first_word
            table[row, _SECOND_WORD] = second_word
            table[row, _NUMBER] = n_known + n_new
            new_cells[n_new] = cell
            n_new += 1
        numbers[cell] = table[row, _NUMBER]
    return n_new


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
