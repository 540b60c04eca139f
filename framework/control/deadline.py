"""What a long operator may ask of the run around it: whether to interrupt, and for spare threads."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, TypeVar

from . import clock

T = TypeVar("T")


@dataclass
class Deadline:
    """Says when the generation under way must be given up: on a signal, or at the time limit."""

    interrupted: bool = False
    at: float | None = None
    remote: bool = False  # A worker's copy, under another clock.
    _told: float | None = None

    def __reduce__(self) -> Any:
        return Deadline, (self.interrupted, None, True)

    def due(self) -> bool:
        return self.interrupted or (self.at is not None and clock.now() >= self.at)

    def seconds_left(self) -> float | None:
        return None if self.at is None else self.at - clock.now()

    def follow(self, seconds_left: float | None) -> None:
        """On a worker, count down what the root had left. Units that were sent together share one countdown."""
        if self.remote and seconds_left != self._told:
            self._told, self.at = seconds_left, None if seconds_left is None else clock.now() + seconds_left

    @contextmanager
    def brought_forward(self) -> Iterator[None]:
        """Due for a while, so that all work under way gives up."""
        before, self.at = self.at, -math.inf
        try:
            yield
        finally:
            self.at = before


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
