"""What a long operator may ask of the run around it: whether to hurry, and for spare threads."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

from . import clock

T = TypeVar("T")


@dataclass
class Halt:
    """Says when the generation under way must be given up: on a signal, or at the time limit."""

    interrupted: bool = False
    deadline: float | None = None

    def due(self) -> bool:
        return self.interrupted or (self.deadline is not None and clock.now() >= self.deadline)


@dataclass(frozen=True)
class Crew:
    """The calling thread and the idle threads that it may share one piece of work with."""

    size: int = 1
    pool: ThreadPoolExecutor | None = None

    def share(self, part: Callable[[int], T]) -> list[T]:
        """Call `part(0)` to `part(size - 1)` at once."""
        if self.pool is None:
            return [part(0)]
        others = [self.pool.submit(part, member) for member in range(1, self.size)]
        return [part(0), *(other.result() for other in others)]


ALONE = Crew()
_current: ContextVar[tuple[Halt | None, Crew]] = ContextVar("pace", default=(None, ALONE))


@contextmanager
def paced(halt: Halt, helpers: Crew) -> Iterator[None]:
    token = _current.set((halt, helpers))
    try:
        yield
    finally:
        _current.reset(token)


def hurried() -> bool:
    """Whether the run is ending, so that an operator should return what it has."""
    halt = _current.get()[0]
    return halt is not None and halt.due()


def crew() -> Crew:
    """The threads at hand. An operator's result must not depend on their number."""
    return _current.get()[1]
