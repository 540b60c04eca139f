"""The names of numbered nodes, stored as one array and not as a Python object for each node."""

import operator
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np

# A smaller network keeps a plain list, which costs little and has all the methods that a caller may expect.
MIN_NODES_FOR_ARRAY = 1_000_000
_NAMES_PER_CHUNK = 1 << 16  # The number of names that are converted to objects at once.


class IntegerNames(Sequence[Any]):
    """A read-only sequence of distinct integers, or of their decimal strings. It equals the list of the same items.

    Attributes:
        numbers: The integers, as a read-only array.
        as_text: Whether the items are strings such as "17", as the names from a file are.
    """

    def __init__(self, numbers: np.ndarray, as_text: bool) -> None:
        self.numbers = numbers.view()
        self.numbers.flags.writeable = False
        self.as_text = as_text

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            numbers = self.numbers[index].tolist()
            return list(map(str, numbers)) if self.as_text else numbers
        number = self.numbers.item(operator.index(index))
        return str(number) if self.as_text else number

    def __iter__(self) -> Iterator[Any]:
        starts = range(0, len(self), _NAMES_PER_CHUNK)
        return chain.from_iterable(self[start : start + _NAMES_PER_CHUNK] for start in starts)

    def __contains__(self, name: object) -> bool:
        return self._find(name) is not None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, list | IntegerNames):
            return NotImplemented
        return len(self) == len(other) and all(map(operator.eq, self, other))

    def __reduce__(self) -> tuple[type["IntegerNames"], tuple[np.ndarray, bool]]:
        return IntegerNames, (self.numbers, self.as_text)

    def __repr__(self) -> str:
        return repr(self[:])

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        position = self._find(value)
        if position is None or position not in range(len(self))[start:stop]:
            raise ValueError(f"{value!r} is not in the sequence")
        return position

    def _find(self, name: Any) -> int | None:
        try:
            positions = np.flatnonzero(self.numbers == int(name)).tolist()
        except (TypeError, ValueError, OverflowError):
            return None
        return next((position for position in positions if self[position] == name), None)


def integer_names(numbers: np.ndarray, as_text: bool) -> Sequence[Any]:
    """Return distinct integers as the names of nodes: a list for a small network, and otherwise `IntegerNames`."""
    names = IntegerNames(numbers, as_text)
    return names if len(names) >= MIN_NODES_FOR_ARRAY else names[:]
