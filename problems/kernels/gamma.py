"""The logarithm of the gamma function, for arrays.

`scipy.special.gammaln` computes the same. But every run reports its description length, which needs this function, and
importing `scipy.special` would add a tenth or more to the time of a small run.
"""

import math
from typing import Any

import numpy as np

from .jit import allocation_free


def log_gamma(values: Any) -> Any:
    """Return log Γ(x) for a number, or for each item of an array."""
    result = np.array(values, float, order="C")
    _log_gamma_in_place(result.reshape(-1))
    return result


@allocation_free
def _log_gamma_in_place(values: np.ndarray) -> None:
    for position in range(len(values)):
        values[position] = math.lgamma(values[position])
