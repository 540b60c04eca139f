"""The context that every worker needs once: the toolbox, the seed, and how each toolbox function is called."""

import copy
import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from ..control.deadline import Deadline
from ..errors import InputError
from ..individuals.cloning import deep_copy
from ..individuals.genome import Individual
from ..parameters.builtin import is_marked_builtin
from ..parameters.declaration import name_of

F = TypeVar("F", bound=Callable[..., Any])


def uses_no_randomness(function: F) -> F:
    """Mark a toolbox function that uses no random numbers, so that several threads may run it at the same time."""
    function.needs_globals = False  # type: ignore[attr-defined]
    return function


@dataclass(frozen=True)
class ToolboxEntry:
    """One function of a toolbox, and how it is called.

    Attributes:
        registered: The function as it is in the toolbox.
        function: The function that is called. It differs from `registered` only where a faster equivalent exists.
        name: Its name, for messages.
        keywords: The names of its arguments.
        trusted: Whether it is built in, so that what it returns needs no validation.
        needs_globals: Whether it may draw from the global generators of `random` and `numpy.random`.
    """

    registered: Callable[..., Any]
    function: Callable[..., Any]
    name: str
    keywords: frozenset[str]
    trusted: bool
    needs_globals: bool

    def accepted_hints(self, hints: dict[str, Any]) -> dict[str, Any]:
        """Return those of the hints that the function has an argument for."""
        return {name: value for name, value in hints.items() if name in self.keywords}


@dataclass
class WorkerContext:
    """The data that all units of work of a run share.

    Attributes:
        toolbox: DEAP's toolbox. It holds the problem, and with it the network.
        seed: The seed of the run.
        initial: The initial individuals that the user gave.
        objectives: The smallest and the largest number of objectives that the strategy supports.
        deadline: Tells the units of work when to stop early.
    """

    toolbox: Any
    seed: int
    initial: Sequence[Individual] = ()
    objectives: tuple[int, int | None] = (1, None)
    deadline: Deadline = field(default_factory=Deadline)
    _entries: dict[str, ToolboxEntry] = field(default_factory=dict)

    def entry(self, alias: str) -> ToolboxEntry:
        """Look up a function of the toolbox. It is inspected once, and again if the user registers another."""
        function = getattr(self.toolbox, alias, None)
        if function is None:
            raise InputError(f"The toolbox has no '{alias}'. Add it: toolbox.register('{alias}', ...).")
        entry = self._entries.get(alias)
        if entry is None or entry.registered is not function:
            entry = self._entries[alias] = _inspect(function)
        return entry


def _inspect(function: Any) -> ToolboxEntry:
    is_default_clone = getattr(function, "func", None) is copy.deepcopy and not function.args and not function.keywords
    if is_default_clone:
        return ToolboxEntry(function, deep_copy, "clone", frozenset(), trusted=True, needs_globals=False)
    try:
        keywords = frozenset(inspect.signature(function).parameters)
    except (TypeError, ValueError):  # Some built-in functions have no signature.
        keywords = frozenset()
    needs_globals = getattr(function, "needs_globals", "rng" not in keywords)
    return ToolboxEntry(function, function, name_of(function), keywords, is_marked_builtin(function), needs_globals)
