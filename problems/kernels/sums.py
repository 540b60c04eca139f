"""The interface between local search and a score.

Kernels are written against `Sums`, and numba compiles them once for each class that implements it.

A gain is measured against the partition in which the node is alone in a community. If `weight` is the total weight of
the edges between the node and a community, then

    gain of joining another community = weight − penalty(sums, community, weight)
    gain of staying in its own        = weight + begin_move(sums, node, own, weight) − penalty(sums, own, weight)

A move changes the score by the difference of the two. For modularity, the penalty is the weight that the null model
expects. Any other score defines its penalty as whatever makes these equations true.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, Protocol, TypeVar

import numpy as np
from numba.extending import overload

from .jit import INLINE_OPTIONS, Int

F = TypeVar("F", bound=Callable[..., Any])


class Sums(Protocol):
    """The sums that a score keeps for each community.

    An implementation is a `NamedTuple` that has one method for each function below. numba must be able to compile
    these methods.
    """

    @property
    def totals(self) -> np.ndarray:
        """The sums themselves, with one row for each community."""

    @property
    def scratch(self) -> np.ndarray:
        """What `begin_move` stores about the current node. Each thread needs its own."""


def _dispatch_to_method(function: F) -> F:
    """Make a call of `function` in a kernel compile to the method of the same name on its first argument.

    numba cannot call a method of a `NamedTuple` directly.
    """

    @wraps(function)
    def find_method(sums_type: Any, *_: Any) -> Any:
        return getattr(sums_type.instance_class, function.__name__)

    overload(function, jit_options=INLINE_OPTIONS, strict=False)(find_method)
    return function


@_dispatch_to_method
def begin_move(sums: Any, node: Int, own: Int, own_weight: float) -> float:
    """Make `node` the current node, to which `penalty` and `tolerance_scale` refer.

    `own` is the node's community, and `own_weight` is the weight between the two. The totals of that community still
    include the node. Returns the amount by which `penalty` is therefore too high for `own`.
    """
    return sums.begin_move(node, own, own_weight)


@_dispatch_to_method
def penalty(sums: Any, community: Int, weight: float) -> float:
    """Return what the score subtracts from the `weight` between the current node and a community."""
    return sums.penalty(community, weight)


@_dispatch_to_method
def apply_move(sums: Any, node: Int, source: Int, target: Int, source_weight: float, target_weight: float) -> None:
    """Update the sums for the move of a node, which has the given weights to the two communities."""
    sums.apply_move(node, source, target, source_weight, target_weight)


@_dispatch_to_method
def tolerance_scale(sums: Any) -> float:
    """Return the size of the terms in the current node's penalty. Rounding errors in a gain are relative to it."""
    return sums.tolerance_scale()


@_dispatch_to_method
def needs_weights(sums: Any) -> bool:
    """Return whether `penalty` and `apply_move` use their weight arguments.

    If they do not, kernels skip computing those weights. They also assume that the penalty is never negative, unless
    the score has `far_communities`.
    """
    return sums.needs_weights()
