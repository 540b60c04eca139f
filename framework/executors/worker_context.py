"""What every worker needs once: the toolbox, the seed, and how each operator wants to be called."""

import copy
import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from ..control.deadline import Deadline
from ..errors import InputError
from ..individuals.cloning import deep_copy
from ..individuals.genome import Individual
from ..parameters.declaration import name_of
from ..parameters.registry import is_ours

F = TypeVar("F", bound=Callable[..., Any])


def draws_nothing(function: F) -> F:
    """Mark a toolbox entry that uses no random numbers, so that threads may run it side by side."""
    function.needs_globals = False  # type: ignore[attr-defined]
    return function


@dataclass(frozen=True)
class Entry:
    """One function of a toolbox."""

    registered: Callable[..., Any]
    function: Callable[..., Any]  # What is called for it.
    name: str
    keywords: frozenset[str]
    trusted: bool  # Ours: what it returns needs no check.
    needs_globals: bool  # It may draw from the global generators.

    def asked(self, hints: dict[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in hints.items() if name in self.keywords}


def _inspect(function: Any) -> Entry:
    if getattr(function, "func", None) is copy.deepcopy and not function.args and not function.keywords:
        return Entry(function, deep_copy, "clone", frozenset(), trusted=True, needs_globals=False)
    try:
        keywords = frozenset(inspect.signature(function).parameters)
    except (TypeError, ValueError):
        keywords = frozenset()
    needs_globals = getattr(function, "needs_globals", "rng" not in keywords)
    return Entry(function, function, name_of(function), keywords, is_ours(function), needs_globals)


@dataclass
class Setup:
    toolbox: Any
    seed: int
    initial: Sequence[Individual] = ()
    objectives: tuple[int, int | None] = (1, None)  # The fewest and the most that the strategy takes.
    deadline: Deadline = field(default_factory=Deadline)
    _entries: dict[str, Entry] = field(default_factory=dict)

    def entry(self, alias: str) -> Entry:
        found = self._entries.get(alias)
        function = getattr(self.toolbox, alias, None)
        if found is None or found.registered is not function:
            if function is None:
                raise InputError(f"The toolbox has no '{alias}'. Add it: toolbox.register('{alias}', ...).")
            found = self._entries[alias] = _inspect(function)
        return found
