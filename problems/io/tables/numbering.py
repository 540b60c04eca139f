"""Give consecutive numbers to the distinct names in the columns of a table."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain, count

import numpy as np

from ....framework.control.progress import report_progress
from ...kernels.cells import number_keys
from ...node_names import IntegerNames, integer_names
from .cells import ByteCells, CellList, PackedCells, take_cells, unescape_formula
from .numbers import INT64_DIGITS, is_small_integer

# From this number of rows on, an array or a data frame is numbered by a kernel, which has to be compiled once.
MIN_LARGE_ROWS = 200_000
_ROWS_PER_CHUNK = 1 << 16  # An operation on all rows works on this many at once, so that its copies stay small.


class NameIndex:
    """Numbers names from 0, in the order in which they first appear."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = defaultdict(count().__next__)

    def add(self, *columns: CellList) -> np.ndarray:
        """Add the names in these columns, and return the number of each cell's name, row by row."""
        cells = chain.from_iterable(zip(*columns))
        return np.fromiter(map(self._numbers.__getitem__, cells), np.int32)

    def names(self) -> Sequence[str]:
        """Return the names in the order of their numbers."""
        return list(self._numbers)


class LargeNameIndex:
    """Does the work of `NameIndex` with kernels, for a table of about `n_rows` rows.

    As long as all names are integers, they are numbered by value, and no string is made. From the first other name
    on, all are numbered by a digest of their text, and a string is made for each new one.
    """

    def __init__(self, n_rows: int) -> None:
        self._keys = KeyIndex.for_integers(n_rows)
        self._strings: list[str] | None = None

    def add(self, *columns: CellList) -> np.ndarray:
        if self._strings is None:
            packed = (cells if isinstance(cells, PackedCells) else ByteCells.of(cells) for cells in columns)
            integers = [values for cells in packed if (values := cells.integers()) is not None]
            if len(integers) == len(columns):
                return self._keys.add(np.stack(integers, axis=1))
            self._strings = list(self.names())
            self._keys = KeyIndex(n_words=2)
            for chunk in row_chunks(len(self._strings)):
                self._keys.add(ByteCells.of(self._strings[chunk]).digests())

        numbers = self._keys.add(np.stack([ByteCells.of(cells).digests() for cells in columns], axis=1))
        self._strings += _new_names(columns, numbers, len(self._strings))
        return numbers

    def names(self) -> Sequence[str]:
        return IntegerNames(self._keys.integers(), as_text=True) if self._strings is None else self._strings


def _new_names(columns: Sequence[CellList], numbers: np.ndarray, n_known: int) -> list[str]:
    """Return the names that got a number from `n_known` on. Each first appears where the highest number rises."""
    highest = np.maximum.accumulate(np.append(n_known - 1, numbers))
    rows, column_of_name = np.divmod(np.flatnonzero(np.diff(highest)), len(columns))
    names = [iter(take_cells(cells, rows[column_of_name == index])) for index, cells in enumerate(columns)]
    return [next(names[index]) for index in column_of_name.tolist()]


class KeyIndex:
    """Numbers keys of one or two 64-bit words from 0, in the order in which they first appear.

    Args:
        n_words: The length of a key.
        n_direct: Keys below this are looked up in an array, which is faster than a hash table.
    """

    def __init__(self, n_words: int, n_direct: int = 0) -> None:
        self._n_direct = n_direct
        self._slots = np.empty(0, np.int32)
        self._known = np.empty((0, n_words), np.uint64)
        self._n_known = 0

    @classmethod
    def for_integers(cls, n_rows: int) -> "KeyIndex":
        """The array takes at most two bytes for each row of the table, and only where it is used."""
        return cls(n_words=1, n_direct=n_rows // 2)

    def add(self, keys: np.ndarray) -> np.ndarray:
        """Return the number of each key, as a flat array. `keys` is a contiguous array of 64-bit integers."""
        keys = keys.view(np.uint64).reshape(-1, self._known.shape[1])
        if self._n_known + len(keys) > len(self._known):
            self._grow(self._n_known + len(keys))
        numbers = np.empty(len(keys), np.int32)
        self._n_known = number_keys(keys, self._slots, self._n_direct, self._known, self._n_known, numbers)
        return numbers

    def integers(self) -> np.ndarray:
        """Return the keys in the order of their numbers, as signed integers."""
        return self._known[: self._n_known, 0].view(np.int64)

    def _grow(self, n_keys: int) -> None:
        """Make room for this number of keys in a hash table that is at most half full."""
        keys = self._known[: self._n_known]
        capacity = 1 << n_keys.bit_length()
        self._slots = np.zeros(self._n_direct + 2 * capacity, np.int32)
        self._known = np.empty((capacity, keys.shape[1]), np.uint64)
        self._n_known = 0
        self.add(keys)  # In the order of their numbers, the keys get the same numbers again.


def number_columns(*columns: np.ndarray) -> tuple[np.ndarray, list[np.ndarray]]:
    """Number the whole numbers in some columns in order of first appearance, row by row.

    Returns the distinct values as 64-bit integers, and each column with the position of its values among them.
    """
    n_rows = len(columns[0])
    index = KeyIndex.for_integers(n_rows)
    numbered = [np.empty(n_rows, np.int32) for _ in columns]
    for chunk in row_chunks(n_rows):
        numbers = index.add(np.stack([column[chunk].astype(np.int64) for column in columns], axis=1))
        for position, column in enumerate(numbered):
            column[chunk] = numbers[position :: len(columns)]
        report_progress("reading", chunk.start / n_rows)
    return index.integers().copy(), numbered


def order_nodes(names: Sequence[str]) -> tuple[Sequence[str], np.ndarray]:
    """Return the nodes in their final order, and the position of each of `names` in that order.

    Nodes are sorted by value if all names are whole numbers. Otherwise they keep their order.
    """
    if isinstance(names, IntegerNames):
        numbers = plain_node_numbers(names)
        order = np.arange(len(names)) if numbers is None else np.argsort(numbers)
        return integer_names(names.numbers[order], as_text=True), inverse_order(order)
    text = "".join(names)
    all_integers = text.isdecimal() and max(map(len, names)) <= INT64_DIGITS
    if not all_integers:
        nodes = list(map(unescape_formula, names)) if "'" in text else names
        return nodes, np.arange(len(names), dtype=np.int32)
    order = np.argsort(np.fromiter(map(int, names), np.int64), kind="stable")
    return np.array(names, object)[order].tolist(), inverse_order(order)


def inverse_order(order: np.ndarray) -> np.ndarray:
    """Return the position of each item in an order."""
    positions = np.empty(len(order), np.int32)
    positions[order] = np.arange(len(order), dtype=np.int32)
    return positions


def plain_node_numbers(nodes: Sequence[Hashable]) -> np.ndarray | None:
    """Return the values of the names if all are small integers without a sign or leading zeros."""
    if isinstance(nodes, IntegerNames):
        are_small = nodes.numbers.min() >= 0 and nodes.numbers.max() < 10**INT64_DIGITS
        return nodes.numbers if are_small else None
    names = list(map(str, nodes))
    if all(is_small_integer(name) and name == str(int(name)) for name in names):
        return np.array(names).astype(np.int64)
    return None


def row_chunks(n_rows: int) -> Iterator[slice]:
    return (slice(start, start + _ROWS_PER_CHUNK) for start in range(0, n_rows, _ROWS_PER_CHUNK))


def renumber(columns: Iterable[np.ndarray], new_numbers: np.ndarray) -> None:
    """Replace each number `i` in the columns by `new_numbers[i]`, in place."""
    for column in columns:
        for chunk in row_chunks(len(column)):
            column[chunk] = new_numbers.take(column[chunk])


def count_numbers(column: np.ndarray, n_numbers: int) -> np.ndarray:
    """Count how often each number occurs. `np.bincount` would first copy the whole column to 64 bits."""
    counts = np.zeros(n_numbers, np.int64)
    for chunk in row_chunks(len(column)):
        np.add.at(counts, column[chunk].astype(np.intp), 1)
    return counts
