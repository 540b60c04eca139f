"""Check and convert the arrays that a user's operators and decoders return."""

from typing import Any

import numpy as np

from ...framework.errors import OperatorError


def invalid_genome(reason: str, operator: str | None) -> OperatorError:
    """Make the error for an invalid genome. It names the operator that made the genome, if that is known."""
    subject = f"The operator '{operator}' returned" if operator else "An operator made"
    return OperatorError(f"{subject} an invalid genome: {reason}.")


def convert_genes(genes: np.ndarray, dtype: np.dtype, operator: str | None) -> np.ndarray:
    """Copy the genes to a contiguous array of the given type. Only a floating-point type may round them."""
    if genes.dtype.kind in "biuf":
        with np.errstate(invalid="ignore"):  # Casting NaN to an integer warns. The comparison below rejects it.
            converted = np.array(genes, dtype)
        if dtype.kind == "f" or (converted == genes).all():
            return converted
    expected = "32-bit integers" if dtype == np.int32 else f"values of type {dtype}"
    raise invalid_genome(f"its genes are not {expected}", operator)


def convert_labels(decoded: Any, node_count: int, representation: str) -> np.ndarray:
    """Check the result of a user's decoder, and number its labels from 0, because the kernels use them as indices."""
    labels = np.asarray(decoded)
    if labels.shape != (node_count,) or labels.dtype.hasobject:
        raise OperatorError(
            f"The decode() method of the representation '{representation}' must return a label for each of the "
            f"{node_count} nodes, but it returned {decoded!r:.60}."
        )
    return np.unique(labels, return_inverse=True)[1].astype(np.int32)
