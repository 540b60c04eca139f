"""The Lanczos iteration on one community's modularity matrix, for Newman's spectral bisection.

The modularity matrix is B = A − mass·form·massᵀ, with `mass` and `form` as in `quadratic`. It is never formed.
"""

import numpy as np

from .jit import kernel
from .quadratic import expected_weight_to, set_coefficients

# The basis is complete once orthogonalisation leaves less than this fraction of a vector's squared norm. What is left
# is then mostly rounding error.
_BREAKDOWN_RATIO = 1e-16


@kernel
def _multiply(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    mass: np.ndarray,
    form: np.ndarray,
    members: np.ndarray,
    vector: np.ndarray,
    full_vector: np.ndarray,
) -> np.ndarray:
    """Return B[members, members]·vector. `full_vector` is work space of shape (n,), and is 0 outside `members`."""
    product = np.zeros(len(members))
    totals = np.zeros((1, len(form)))
    coefficients = np.zeros(len(form))
    for position, node in enumerate(members):
        full_vector[node] = vector[position]
        for column in range(len(form)):
            totals[0, column] += mass[node, column] * vector[position]
    for position, node in enumerate(members):
        observed = 0.0
        for edge in range(indptr[node], indptr[node + 1]):
            observed += weights[edge] * full_vector[indices[edge]]
        set_coefficients(mass, form, node, coefficients)
        product[position] = observed - expected_weight_to(coefficients, totals, np.int64(0))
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
    """Build an orthonormal basis in which the community's modularity matrix is tridiagonal.

    The community's matrix is B[members, members] with each row's sum subtracted from its diagonal entry. Each step
    takes one multiplication by it.

    Args:
        members: The nodes of the community.
        basis: Shape (steps, len(members)). The first row holds a unit vector, and the others receive the basis.
        bands: Shape (2, steps). Row 0 receives the diagonal of the tridiagonal matrix. Row 1 receives the entries to
            the left of the diagonal, from column 1 on.

    Returns:
        The number of steps made. It is less than `steps` if the basis cannot grow any further.
    """
    full_vector = np.zeros(len(mass))
    size = len(members)
    row_sums = _multiply(indptr, indices, weights, mass, form, members, np.ones(size), full_vector)
    for step in range(len(basis)):
        # Multiply the latest basis vector by the matrix.
        product = _multiply(indptr, indices, weights, mass, form, members, basis[step], full_vector)
        squared_norm_before = 0.0
        for member in range(size):
            product[member] -= row_sums[member] * basis[step, member]
            squared_norm_before += product[member] ** 2

        # Make the product orthogonal to the last two basis vectors.
        for earlier in range(max(step - 1, 0), step + 1):
            projection = 0.0
            for member in range(size):
                projection += product[member] * basis[earlier, member]
            for member in range(size):
                product[member] -= projection * basis[earlier, member]
            bands[step - earlier, step] = projection

        # Normalise it to get the next basis vector.
        squared_norm = 0.0
        for member in range(size):
            squared_norm += product[member] ** 2
        if step + 1 == len(basis) or squared_norm <= _BREAKDOWN_RATIO * squared_norm_before:
            break
        for member in range(size):
            basis[step + 1, member] = product[member] / np.sqrt(squared_norm)
    return step + 1
