"""The mark that tells built-in functions from a user's.

The results of a user's operator, decoder or objective are validated. Those of a built-in one are not, which saves time
in each call. On a strategy's `step`, the mark says that its `ignores` lists all the operators that it never calls.
"""

from collections.abc import Callable
from types import FunctionType
from typing import Any, TypeVar

F = TypeVar("F", bound=Callable[..., Any])

# The mark is not an attribute of the function, because `functools.wraps` would copy that to a user's wrapper.
_BUILTIN_FUNCTIONS: set[Callable[..., Any]] = set()


def mark_builtin(function: F) -> F:
    """Declare that a function is part of evocom. It returns valid results, and leaves the global generators alone."""
    _BUILTIN_FUNCTIONS.add(function)
    return function


def is_marked_builtin(function: Any) -> bool:
    """Whether a function has the mark. A `functools.partial` or a bound method has the mark of its function."""
    while hasattr(function, "func"):
        function = function.func
    function = getattr(function, "__func__", function)
    return isinstance(function, FunctionType) and function in _BUILTIN_FUNCTIONS
