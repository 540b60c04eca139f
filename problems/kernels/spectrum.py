"""The leading eigenvector of one community's modularity matrix, for Newman's bisection."""

import numpy as np

from .jit import kernel
from .quadratic import expectation, set_pull


@kernel
def _multiply(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    mass: np.ndarray,
    form: np.ndarray,
    members: np.ndarray,
    vector: np.ndarray,
    spread: np.ndarray,
) -> np.ndarray:
    """The members' rows and columns of the modularity matrix, times a vector. `spread` is 0 on all other nodes."""
    product, totals, pull = np.zeros(len(members)), np.zeros((1, len(form))), np.zeros(len(form))
    for i, v in enumerate(members):
        spread[v] = vector[i]
        for t in range(len(form)):
            totals[0, t] += mass[v, t] * vector[i]
    for i, v in enumerate(members):
        linked = 0.0
        for e in range(indptr[v], indptr[v + 1]):
            linked += weights[e] * spread[indices[e]]
        set_pull(mass, form, v, pull)
        product[i] = linked - expectation(pull, totals, np.int64(0))
    return product


@kernel
def lanczos(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    mass: np.ndarray,
    form: np.ndarray,
    members: np.ndarray,
    basis: np.ndarray,
    bands: np.ndarray,
) -> int:
    """Grow an orthonormal `basis` from the unit vector in its first row, with one multiplication for each row.

    In that basis the matrix is tridiagonal, and `bands` gets its diagonal and the entries left of it. The matrix
    of a part of the network has its row sums taken off its diagonal. Returns the number of rows, which is less
    where the basis can grow no more.
    """
    spread, count = np.zeros(len(mass)), len(members)
    row_sums = _multiply(indptr, indices, weights, mass, form, members, np.ones(count), spread)
    for step in range(len(basis)):
        product = _multiply(indptr, indices, weights, mass, form, members, basis[step], spread)
        before = length = 0.0
        for i in range(count):
            product[i] -= row_sums[i] * basis[step, i]
            before += product[i] ** 2
        for earlier in range(max(step - 1, 0), step + 1):
            share = 0.0
            for i in range(count):
                share += product[i] * basis[earlier, i]
            for i in range(count):
                product[i] -= share * basis[earlier, i]
            bands[step - earlier, step] = share
        for i in range(count):
            length += product[i] ** 2
        if step + 1 == len(basis) or length <= 1e-16 * before:
            break
        for i in range(count):
            basis[step + 1, i] = product[i] / np.sqrt(length)
    return step + 1
