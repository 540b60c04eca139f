"""Columns of attributes as arrays. Most edge attributes have few distinct values, so they are stored as categories."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

_MISSING = -1  # The code of a row that has no value.


@dataclass(frozen=True, eq=False)
class CategoricalColumn(Mapping[int, Any]):
    """A categorical column, which maps a row index to its value. Rows without a value are not in the mapping.

    Attributes:
        codes: For each row, the index of its value in `categories`, or -1 if it has none.
        categories: The distinct values.
    """

    codes: np.ndarray
    categories: Sequence[Any]

    @classmethod
    def of(cls, values: Mapping[int, Any] | Sequence[Any], n_rows: int) -> "CategoricalColumn":
        """Encode a sequence of values, or a mapping from rows to values. None is a missing value."""
        if isinstance(values, CategoricalColumn):
            return values
        row_values = map(values.get, range(n_rows)) if isinstance(values, Mapping) else values
        code_of: dict[Hashable, int] = {}
        codes = []
        for value in row_values:
            if isinstance(value, list | dict | set | np.ndarray):
                value = repr(value)  # A category must be hashable.
            codes.append(_MISSING if value is None else code_of.setdefault(value, len(code_of)))
        return cls(np.array(codes, np.int32), list(code_of))

    def __getitem__(self, row: int) -> Any:
        if self.codes[row] < 0:
            raise KeyError(row)
        return self.categories[self.codes[row]]

    def __iter__(self) -> Iterator[int]:
        return iter(np.flatnonzero(self.codes >= 0).tolist())

    def __len__(self) -> int:
        return int((self.codes >= 0).sum())

    def take(self, rows: np.ndarray | slice) -> "CategoricalColumn":
        """Return the column of the given rows, renumbered from 0."""
        return CategoricalColumn(self.codes[rows], self.categories)

    def clear_conflicts(self, order: np.ndarray, starts: np.ndarray) -> None:
        """Prepare for merging each group of rows into its first row: clear that row's value if the group disagrees.

        Args:
            order: The row indices, sorted by group.
            starts: The index into `order` at which each group starts.
        """
        sorted_codes = self.codes[order]
        disagrees = np.minimum.reduceat(sorted_codes, starts) != np.maximum.reduceat(sorted_codes, starts)
        self.codes[order[starts[disagrees]]] = _MISSING


@dataclass(frozen=True, eq=False)
class NumberColumn(Mapping[int, Any]):
    """A column that maps each row index to a finite number."""

    numbers: np.ndarray

    def __getitem__(self, row: int) -> Any:
        if not 0 <= row < len(self.numbers):
            raise KeyError(row)
        return self.numbers.item(row)

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self.numbers)))

    def __len__(self) -> int:
        return len(self.numbers)


def select_rows(columns: Mapping[str, Mapping[int, Any]], rows: np.ndarray) -> dict[str, Mapping[int, Any]]:
    """Select the given rows of each column, renumbered from 0. A categorical column that becomes empty is dropped."""
    selected: dict[str, Mapping[int, Any]] = {}
    for name, column in columns.items():
        if isinstance(column, CategoricalColumn):
            taken = column.take(rows)
            if len(taken):
                selected[name] = taken
        else:
            selected[name] = {new_row: column[row] for new_row, row in enumerate(rows.tolist()) if row in column}
    return selected
