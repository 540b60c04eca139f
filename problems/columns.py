"""A further column of a table of edges, held as a code for each row, since most have few values."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True, eq=False)
class Coded(Mapping[int, Any]):
    """From a row to its value. A row whose code is -1 has none."""

    codes: np.ndarray
    listed: Sequence[Any]

    @classmethod
    def of(cls, values: Mapping[int, Any] | Sequence[Any], rows: int) -> "Coded":
        if isinstance(values, Coded):
            return values
        places: dict[Any, int] = {}
        every = map(values.get, range(rows)) if isinstance(values, Mapping) else values
        hashable = (repr(each) if isinstance(each, list | dict | set | np.ndarray) else each for each in every)
        codes = [-1 if each is None else places.setdefault(each, len(places)) for each in hashable]
        return cls(np.array(codes, np.int32), list(places))

    def __getitem__(self, row: int) -> Any:
        if self.codes[row] < 0:
            raise KeyError(row)
        return self.listed[self.codes[row]]

    def __iter__(self) -> Iterator[int]:
        return iter(np.flatnonzero(self.codes >= 0).tolist())

    def __len__(self) -> int:
        return int((self.codes >= 0).sum())

    def take(self, rows: np.ndarray | slice) -> "Coded":
        return Coded(self.codes[rows], self.listed)

    def agreed(self, order: np.ndarray, firsts: np.ndarray) -> "Coded":
        """The same without a value for the first of a run of rows that differ. `firsts` are places in the `order`."""
        codes, sorted_codes = self.codes.copy(), self.codes[order]
        differ = np.minimum.reduceat(sorted_codes, firsts) != np.maximum.reduceat(sorted_codes, firsts)
        codes[order[firsts[differ]]] = -1
        return Coded(codes, self.listed)
