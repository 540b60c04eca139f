"""What a long-running operator can ask of the run: whether it should stop early, and which threads it may use."""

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
    """Says when the current generation must be abandoned: after an interrupt, or at the time limit.

    Attributes:
        interrupted: Whether a signal or the caller has interrupted the run.
        expires_at: The time limit as a reading of `clock.now`, or None.
        remote: Whether this is a copy in another process, whose clock is unrelated to the root's.
    """

    interrupted: bool = False
    expires_at: float | None = None
    remote: bool = False
    _last_seconds_left: float | None = None

    def __reduce__(self) -> Any:
        # A clock reading means nothing in another process. There, `start_countdown` sets the time limit.
        return Deadline, (self.interrupted, None, True)

    def due(self) -> bool:
        """Whether work should stop now."""
        return self.interrupted or (self.expires_at is not None and clock.now() >= self.expires_at)

    def seconds_left(self) -> float | None:
        """Return the time until the limit. It is negative after the limit, and None if there is no limit."""
        return None if self.expires_at is None else self.expires_at - clock.now()

    def start_countdown(self, seconds_left: float | None) -> None:
        """On a worker, count down from the time that the root had left when it made a unit of work.

        Units that were made together carry the same value. They share the countdown that the first one starts.
        """
        if self.remote and seconds_left != self._last_seconds_left:
            self.expires_at = None if seconds_left is None else clock.now() + seconds_left
            self._last_seconds_left = seconds_left

    @contextmanager
    def forced(self) -> Iterator[None]:
        """Make the deadline due for the duration of a `with` block, so that all running work stops."""
        expires_at = self.expires_at
        self.expires_at = -math.inf
        try:
            yield
        finally:
            self.expires_at = expires_at


@dataclass(frozen=True)
class ThreadPool:
    """The threads that may work together on one operator.

    Attributes:
        size: Their number, including the calling thread.
        pool: The source of the other threads.
    """

    size: int = 1
    pool: ThreadPoolExecutor | None = None

    def run_on_all(self, part: Callable[[int], T]) -> list[T]:
        """Call `part(0)` to `part(size - 1)` at the same time, and return their results in order."""
        if self.pool is None:
            return [part(0)]
        futures = [self.pool.submit(part, thread) for thread in range(1, self.size)]
        return [part(0), *(future.result() for future in futures)]


ONE_THREAD = ThreadPool()
_current: ContextVar[tuple[Deadline | None, ThreadPool]] = ContextVar("deadline", default=(None, ONE_THREAD))


@contextmanager
def operator_scope(deadline: Deadline, threads: ThreadPool) -> Iterator[None]:
    """Set what `deadline_passed` and `thread_pool` report to the operators that run inside a `with` block."""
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
    """Return the threads that an operator may use. Its result must not depend on their number."""
    return _current.get()[1]
