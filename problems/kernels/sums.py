"""What local search asks of a score. Kernels are written against `Sums`, and compiled for each class of them.

A node gains `link − cost` in a community, against standing alone, where `link` is the weight between the two.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, Protocol, TypeVar

import numpy as np
from numba.extending import overload

from .jit import INLINED, Int

F = TypeVar("F", bound=Callable[..., Any])


class Sums(Protocol):
    """A `NamedTuple` with a method, written as for numba, for each function below."""

    @property
    def totals(self) -> np.ndarray:
        """A row of sums for each community."""

    @property
    def scratch(self) -> np.ndarray:
        """One thread's notes on the node that it has taken up."""


def _method_of_sums(function: F) -> F:
    """In a kernel, a call of the function compiles to the method of that name of its first argument's class."""

    @wraps(function)
    def choose(sums: Any, *_: Any) -> Any:
        return getattr(sums.instance_class, function.__name__)

    overload(function, jit_options=INLINED, strict=False)(choose)
    return function


@_method_of_sums
def take_up(sums: Any, v: Int, own: Int, link: float) -> float:
    """Turn to node v, which has that link to its own community. Returns what `cost` overstates for that one."""
    return sums.take_up(v, own, link)


@_method_of_sums
def cost(sums: Any, c: Int, link: float) -> float:
    """What the score takes from the node's link to community c."""
    return sums.cost(c, link)


@_method_of_sums
def shift(sums: Any, v: Int, source: Int, target: Int, old_link: float, new_link: float) -> None:
    """Update the sums for a move."""
    sums.shift(v, source, target, old_link, new_link)


@_method_of_sums
def magnitude(sums: Any) -> float:
    """The size of the node's terms, to which the tolerance of a gain is relative."""
    return sums.magnitude()


@_method_of_sums
def uses_links(sums: Any) -> bool:
    """Whether `cost` and `shift` read their links. If not, those are spared, and only what repels costs below 0."""
    return sums.uses_links()
