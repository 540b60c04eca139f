"""Sparse matrices from binary files.

SciPy's routines trust the indices that they are given, and can crash on those of a damaged file. The indices are
therefore validated here, with NumPy alone.
"""

from typing import Any, NamedTuple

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
            _validate_indices(indices, self.values, size)

    def expanded(self) -> "SparseMatrix":
        return self

    def to_scipy(self) -> Any:
        """Return the validated matrix in compressed rows. Repeated entries are added up."""
        from scipy.sparse import coo_array

        return coo_array((self.values, (self.rows, self.columns)), shape=self.shape).tocsr()


class CompressedMatrix(NamedTuple):
    """Compressed sparse rows (CSR) or columns (CSC). `starts` is the array that SciPy calls `indptr`."""

    shape: tuple[int, ...]
    starts: np.ndarray
    indices: np.ndarray
    values: np.ndarray
    by_rows: bool

    def validate(self) -> None:
        """Refuse the matrix unless every entry is within the shape."""
        n_major, n_minor = self.shape if self.by_rows else self.shape[::-1]
        _validate_indices(self.indices, self.values, n_minor)
        if (self.starts[n_major:] < len(self.values)).any():
            raise damaged_matrix("an entry lies outside its shape")

    def expanded(self) -> SparseMatrix:
        major = np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))
        if self.by_rows:
            return SparseMatrix(self.shape, major, self.indices, self.values)
        return SparseMatrix(self.shape, self.indices, major, self.values)

    def to_scipy(self) -> Any:
        """Return the validated square matrix in compressed rows. It may share the arrays, and have repeated entries."""
        from scipy.sparse import csc_array, csr_array

        n_starts = self.shape[0] + 1
        starts = np.pad(self.starts[:n_starts], (0, max(n_starts - len(self.starts), 0)), "edge")
        if len(self.values) <= np.iinfo(np.int32).max:
            starts = starts.astype(np.int32)  # Otherwise SciPy would widen the indices too.
        layout = csr_array if self.by_rows else csc_array
        return layout((self.values, self.indices, starts), shape=self.shape).tocsr()


def _validate_indices(indices: np.ndarray, values: np.ndarray, size: int) -> None:
    if indices.shape != values.shape:
        raise damaged_matrix("it does not have one row and one column for each value")
    if len(indices) and (indices.min() < 0 or indices.max() >= size):
        raise damaged_matrix("an entry lies outside its shape")


def from_compressed(
    shape: tuple[int, ...], starts: np.ndarray, indices: np.ndarray, values: np.ndarray, by_rows: bool
) -> CompressedMatrix:
    """Check the index pointers of compressed rows or columns."""
    starts = as_indices(starts)
    indices = as_indices(indices)
    counts: np.ndarray = np.diff(starts)
    if len(starts) == 0 or starts[0] != 0 or (starts < 0).any() or (counts < 0).any():
        raise damaged_matrix("its index pointers do not ascend from 0")
    if values.ndim != 1 or starts[-1] > min(len(indices), len(values)):
        raise damaged_matrix("it has fewer entries than its index pointers declare")
    entries = slice(starts[-1])  # The arrays may have spare capacity after the last entry.
    return CompressedMatrix(shape, starts, indices[entries], values[entries], by_rows)


def as_indices(array: np.ndarray) -> np.ndarray:
    """Convert a vector of numbers to integers of at least 32 bits, and refuse any other array."""
    if array.ndim != 1 or array.dtype.kind not in "biuf":
        raise damaged_matrix("its shape or its indices are not a list of numbers")
    try:
        with np.errstate(invalid="raise"):
            return array.astype(np.int32 if np.can_cast(array.dtype, np.int32) else np.int64, copy=False)
    except FloatingPointError as error:
        raise damaged_matrix("an index is too large, or is not a number") from error


def damaged_matrix(cause: str) -> InputError:
    return InputError(f"the sparse matrix is damaged: {cause}.")
