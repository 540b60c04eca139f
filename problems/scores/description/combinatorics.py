"""Logarithms of counts. Each function takes numbers or arrays."""

from typing import Any

import numpy as np

from ...kernels.gamma import log_gamma


def log_factorial(n: Any) -> Any:
    return log_gamma(n + 1)


def log_binomial(n: Any, k: Any) -> Any:
    return log_gamma(n + 1) - log_gamma(k + 1) - log_gamma(n - k + 1)


def log_beta(a: Any, b: Any) -> Any:
    return log_gamma(a) + log_gamma(b) - log_gamma(a + b)


def log_pairings(n_edges: Any) -> Any:
    """Return log (2m − 1)!!, the logarithm of the number of ways to pair 2m stubs into m edges."""
    return log_gamma(2 * n_edges + 1) - log_gamma(n_edges + 1) - n_edges * np.log(2)
