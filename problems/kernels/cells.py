"""Kernels for large tables: finding cells in UTF-8, and telling names apart without making strings of them."""

import numpy as np

from .jit import kernel

_TAB, _NEWLINE, _SPACE, _QUOTE, _HASH, _PERCENT, _SLASH = b'\t\n "#%/'


@kernel
def find_cells(data: np.ndarray, separator: int, spans: np.ndarray) -> bool:
    """Fill `spans[row, column]` with each cell's start and end. False unless every row is full and plain."""
    at = 0
    for row in range(spans.shape[0]):
        for column in range(spans.shape[1]):
            while data[at] == _SPACE or (data[at] == _TAB and separator != _TAB):
                at += 1
            start, quotes = at, 0
            while data[at] != separator and data[at] != _NEWLINE and (data[at] != _TAB or separator != _SPACE):
                quotes += data[at] == _QUOTE
                at += 1
            end, first = at, data[start]
            while separator == _SPACE and (data[at] == _SPACE or data[at] == _TAB):
                at += 1
            if (data[at] == _NEWLINE) != (column == spans.shape[1] - 1):
                return False
            if first in (_HASH, _PERCENT, _SLASH):  # It may begin a comment.
                return False
            at += separator != _SPACE or data[at] == _NEWLINE
            if quotes:
                if quotes != 2 or first != _QUOTE or data[end - 1] != _QUOTE:
                    return False
                start, end = start + 1, end - 1
            while end > start and (data[end - 1] == _SPACE or data[end - 1] == _TAB):
                end -= 1
            spans[row, column, 0], spans[row, column, 1] = start, end
    return True


@kernel
def digest_cells(data: np.ndarray, spans: np.ndarray, digests: np.ndarray) -> None:
    """127 bits for each cell. The first word is odd, so that it is never zero."""
    for cell in range(len(spans)):
        a, b = np.uint64(0xCBF29CE484222325), np.uint64(0x9E3779B97F4A7C15)
        for at in range(spans[cell, 0], spans[cell, 1]):
            a = (a ^ np.uint64(data[at])) * np.uint64(0xBF58476D1CE4E5B9)
            b = (b + np.uint64(data[at])) * np.uint64(0x94D049BB133111EB)
            a, b = a ^ (a >> np.uint64(31)), b ^ (b >> np.uint64(29))
        digests[cell, 0], digests[cell, 1] = a | np.uint64(1), b


@kernel
def look_up(digests: np.ndarray, table: np.ndarray, count: int, numbers: np.ndarray, firsts: np.ndarray) -> int:
    """Number the digests in the order in which they first came, through an open table of (digest, number).

    Writes where each new one stands to `firsts`, and returns how many are new.
    """
    new, mask = 0, len(table) - 1
    for cell in range(len(digests)):
        a, b = digests[cell, 0], digests[cell, 1]
        slot = np.int64(b >> np.uint64(20)) & mask
        while table[slot, 0] != 0 and (table[slot, 0] != a or table[slot, 1] != b):
            slot = (slot + 1) & mask
        if table[slot, 0] == 0:
            table[slot, 0], table[slot, 1], table[slot, 2] = a, b, count + new
            firsts[new] = cell
            new += 1
        numbers[cell] = table[slot, 2]
    return new


@kernel
def join_cells(data: np.ndarray, spans: np.ndarray, joined: np.ndarray) -> int:
    """Copy the cells, each with a line end, and return their length."""
    filled = 0
    for cell in range(len(spans)):
        for at in range(spans[cell, 0], spans[cell, 1]):
            joined[filled] = data[at]
            filled += 1
        joined[filled] = _NEWLINE
        filled += 1
    return filled
