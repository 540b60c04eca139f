"""Give consecutive numbers to the distinct names in the columns of a table."""

from collections import defaultdict
from itertools import chain, count
from typing import cast

import numpy as np

from ...kernels.cells import digest_cells, number_digests
from .cells import ByteCells, CellList, unescape_formula
from .numbers import INT64_DIGITS


class NameIndex:
    """Numbers names from 0, in the order in which they first appear.

    Strings are numbered by a dictionary. `ByteCells` are numbered by a kernel with its own hash table, so that a string
    is only made for each new name. A table can have blocks of both kinds. As long as only the kernel has been used, its
    numbers are the result and the dictionary stays empty. After that, its numbers are translated to the dictionary's.
    """

    def __init__(self) -> None:
        self._numbers: dict[str, int] = defaultdict(count().__next__)
        self._hash_table = np.zeros((1, 3), np.uint64)  # A row holds two words of a digest and the kernel's number.
        self._translation = np.empty(0, np.int32)  # From the kernel's numbers to the dictionary's.
        self._kernel_names: list[str] = []  # All the names, as long as only the kernel has been used.

    def add(self, *columns: CellList) -> np.ndarray:
        """Add the names in these columns, and return the number of each cell's name, row by row."""
        if all(isinstance(column, ByteCells) for column in columns):
            return self._add_bytes(cast(tuple[ByteCells, ...], columns))
        if self._kernel_names:
            self._translation = np.fromiter(map(self._numbers.__getitem__, self._kernel_names), np.int32)
            self._kernel_names = []
        cells = chain.from_iterable(zip(*columns))
        return np.fromiter(map(self._numbers.__getitem__, cells), np.int32)

    def names(self) -> list[str]:
        """Return the names in the order of their numbers."""
        return self._kernel_names or list(self._numbers)

    def _add_bytes(self, columns: tuple[ByteCells, ...]) -> np.ndarray:
        data = columns[0].data
        spans = np.stack([column.spans for column in columns], axis=1).reshape(-1, 2)
        digests = np.empty((len(spans), 2), np.uint64)
        digest_cells(data, spans, digests)

        n_known = len(self._kernel_names) + len(self._translation)
        self._reserve(n_known + len(spans))
        kernel_numbers, first_cells = np.empty((2, len(spans)), np.int32)
        n_new = number_digests(digests, self._hash_table, n_known, kernel_numbers, first_cells)

        new_cells = list(ByteCells(data, spans[first_cells[:n_new]]))
        new_names = list(map(str.strip, new_cells))
        # Two cells that differ as bytes can be one name after stripping. Only the dictionary notices that.
        if not self._numbers and new_names == new_cells:
            self._kernel_names += new_names
            return kernel_numbers
        new_numbers = self.add(new_names)  # This may fill `_translation`, so it must come first.
        self._translation = np.append(self._translation, new_numbers)
        return self._translation[kernel_numbers]

    def _reserve(self, n_names: int) -> None:
        """Grow the hash table if this number of names would fill more than two thirds of it."""
        if 3 * n_names <= 2 * len(self._hash_table):
            return
        entries = self._hash_table[self._hash_table[:, 0] != 0]
        self._hash_table = np.zeros((2 << n_names.bit_length(), 3), np.uint64)
        # Inserting the digests in the order of their numbers gives each one its number again.
        digests = entries[np.argsort(entries[:, 2]), :2].copy()
        number_digests(digests, self._hash_table, 0, *np.empty((2, len(entries)), np.int32))


def order_nodes(names: list[str]) -> tuple[list[str], np.ndarray]:
    """Return the nodes in their final order, and the position of each of `names` in that order.

    Nodes are sorted by value if all names are whole numbers. Otherwise they keep their order.
    """
    all_integers = "".join(names).isdecimal() and max(map(len, names)) <= INT64_DIGITS
    if not all_integers:
        return [unescape_formula(name) for name in names], np.arange(len(names), dtype=np.int32)
    order = np.argsort(np.fromiter(map(int, names), np.int64), kind="stable")
    return np.array(names, object)[order].tolist(), np.argsort(order).astype(np.int32)
