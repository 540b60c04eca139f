"""What a long operator may ask of the run around it: whether to interrupt, and for spare threads."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

from . import clock

T = TypeVar("T")


@dataclass
class Deadline:
    """Says when the generation under way must be given up: on a signal, or at the time limit."""

    interrupted: bool = False
    at: float | None = None

    def due(self) -> bool:
        return self.interrupted or (self.at is not None and clock.now() >= self.at)


@dataclass(frozen=True)
class ThreadPool:
    """The calling thread and the idle threads that it may share one piece of work with."""

    size: int = 1
    pool: ThreadPoolExecutor | None = None

    def share(self, part: Callable[[int], T]) -> list[T]:
        """Call `part(0)` to `part(size - 1)` at once."""
        if self.pool is None:
            return [part(0)]
        others = [self.pool.submit(part, member) for member in range(1, self.size)]
        return [part(0), *(other.result() for other in others)]


ONE_THREAD = ThreadPool()
_current: ContextVar[tuple[Deadline | None, ThreadPool]] = ContextVar("deadline", default=(None, ONE_THREAD))


@contextmanager
def working_under(deadline: Deadline, threads: ThreadPool) -> Iterator[None]:
    token = _current.set((deadline, threads))
    try:
        yield
    finally:
        _current.reset(token)


def deadline_passed() -> bool:
    """Whether the run is ending, so that an operator should return what it has."""
    deadline = _current.get()[0]
    return deadline is not None and deadline.due()


def thread_pool() -> ThreadPool:
    """The threads at hand. An operator's result must not depend on their number."""
    return _current.get()[1]
