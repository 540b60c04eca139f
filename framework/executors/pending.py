"""Waiting for the tasks that were submitted to a `concurrent.futures.Executor`."""

import concurrent.futures
import math
import time
from collections.abc import Callable
from concurrent.futures import Future
from queue import Empty, SimpleQueue
from typing import Any, Generic, TypeVar

from ..errors import WorkerLost

Key = TypeVar("Key")

POLL_SECONDS = 0.05  # The longest wait before the deadline is checked again. A person does not notice this delay.


class PendingTasks(Generic[Key]):
    """The submitted tasks whose results have not been collected. Each has a key that the caller chooses.

    `concurrent.futures.wait` and `as_completed` would hang on the futures that `shutdown(cancel_futures=True)`
    cancels. This class uses callbacks, which such futures do call.
    """

    def __init__(self, executor: concurrent.futures.Executor) -> None:
        self._executor = executor
        self._keys: dict[Future[Any], Key] = {}
        self._finished: SimpleQueue[Future[Any]] = SimpleQueue()

    def __len__(self) -> int:
        return len(self._keys)

    def submit(self, key: Key, function: Callable[..., Any], *arguments: Any) -> None:
        """Submit `function(*arguments)`. Raises `WorkerLost` if the executor is broken or shut down."""
        try:
            future = self._executor.submit(function, *arguments)
        except Exception as error:  # Each library has error classes of its own.
            raise executor_failure(error) from error
        self._keys[future] = key
        future.add_done_callback(self._finished.put)

    def next_finished(self) -> tuple[Key, Future[Any]] | None:
        """Return a finished task's key and future, or None if none finishes within `POLL_SECONDS`."""
        try:
            future = self._finished.get(timeout=POLL_SECONDS)
        except Empty:
            return None
        if future not in self._keys:  # `cancel` has removed it.
            return None
        return self._keys.pop(future), future

    def cancel(self) -> list[Key]:
        """Cancel the tasks that have not started, and return their keys. The others stay pending."""
        cancelled = [future for future in self._keys if future.cancel()]
        return [self._keys.pop(future) for future in cancelled]

    def wait_for_all(self, timeout: float = math.inf) -> None:
        """Wait until no task is pending or `timeout` seconds have passed, and discard the results."""
        give_up_at = time.monotonic() + timeout
        while self._keys and time.monotonic() < give_up_at:
            self.next_finished()


def executor_failure(cause: BaseException) -> WorkerLost:
    """Make the error that ends a run because its executor failed."""
    detail = f"{type(cause).__name__}: {cause}".rstrip(":. ")
    return WorkerLost(f"The executor failed ({detail}).")


def check_not_cancelled(future: Future[Any]) -> None:
    """Raise `WorkerLost` if someone else cancelled a task of the run."""
    if future.cancelled():
        raise WorkerLost("The executor cancelled a task of the run. It may have been shut down.")
