"""Sparse matrices from binary files.

SciPy's routines trust the indices that they are given, and can crash on those of a damaged file. The indices are
therefore validated and expanded here, with NumPy alone.
"""

from typing import NamedTuple

import numpy as np

from ....framework.errors import InputError


class SparseMatrix(NamedTuple):
    """A matrix in coordinate form: `values[k]` is the entry in row `rows[k]` and column `columns[k]`."""

    shape: tuple[int, ...]
    rows: np.ndarray
    columns: np.ndarray
    values: np.ndarray

    def validate(self) -> None:
        """Refuse the matrix unless every value has one row and one column, and both are within the shape."""
        for indices, size in zip((self.rows, self.columns), self.shape):
            if indices.shape != self.values.shape:
                raise damaged_matrix("it does not have one row and one column for each value")
            if ((indices < 0) | (indices >= size)).any():
                raise damaged_matrix("an entry lies outside its shape")


def from_compressed(
    shape: tuple[int, ...], starts: np.ndarray, indices: np.ndarray, values: np.ndarray, by_rows: bool
) -> SparseMatrix:
    """Expand compressed sparse rows (CSR) or columns (CSC). `starts` is the array that SciPy calls `indptr`."""
    starts = as_indices(starts)
    indices = as_indices(indices)
    counts: np.ndarray = np.diff(starts)
    if len(starts) == 0 or starts[0] != 0 or (starts < 0).any() or (counts < 0).any():
        raise damaged_matrix("its index pointers do not ascend from 0")
    if values.ndim != 1 or starts[-1] > min(len(indices), len(values)):
        raise damaged_matrix("it has fewer entries than its index pointers declare")
    major = np.repeat(np.arange(len(counts)), counts)
    # The arrays may have spare capacity after the last entry.
    minor = indices[: len(major)]
    values = values[: len(major)]
    if by_rows:
        return SparseMatrix(shape, major, minor, values)
    return SparseMatrix(shape, minor, major, values)


def as_indices(array: np.ndarray) -> np.ndarray:
    """Convert a vector of numbers to 64-bit integers, and refuse any other array."""
    if array.ndim != 1 or array.dtype.kind not in "biuf":
        raise damaged_matrix("its shape or its indices are not a list of numbers")
    try:
        with np.errstate(invalid="raise"):
            return array.astype(np.int64)
    except FloatingPointError as error:
        raise damaged_matrix("an index is too large, or is not a number") from error


def damaged_matrix(cause: str) -> InputError:
    return InputError(f"the sparse matrix is damaged: {cause}.")
