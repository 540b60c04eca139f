"""The thread back end. Threads help because the compiled kernels release Python's global interpreter lock."""

from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from typing import Any

from ..control.deadline import Deadline, ThreadPool, operator_scope
from .cores import usable_cores
from .pending import PendingTasks, check_not_cancelled, executor_failure
from .serial import Context, Executor, TaskFunction

# Seconds per evaluation. Below the first value, so much of the time is spent in Python that threads slow a run down.
# Above the second value they speed it up. In between, both ways are timed.
_CHEAP_EVALUATION = 1.5e-4
_COSTLY_EVALUATION = 1e-2
_TIMINGS_COMPARED = 3  # The best of several timings is compared, because a single one is noisy.
_MAX_THREADS_PER_OPERATOR = 16  # Each of these threads keeps scratch space as large as the genome.


class Threads(Executor):
    """Runs tasks on a pool of threads that the caller owns."""

    def __init__(self, pool: ThreadPoolExecutor) -> None:
        self._pool = pool

    def map(self, function: TaskFunction, context: Context, items: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        pending = PendingTasks[int](self._pool)
        try:
            for index, item in enumerate(items):
                pending.submit(index, function, context, item)
            while pending:
                finished = pending.next_finished()
                if finished is not None:
                    index, future = finished
                    yield index, _result_of(future)
                elif context.deadline.due():
                    # The pool may be busy with other work. After the deadline, a task returns at once anyway.
                    for index in sorted(pending.cancel()):
                        yield index, function(context, items[index])
        except Exception:
            # No thread should still be running the user's code when the error reaches the user.
            with context.deadline.forced():
                pending.cancel()
                pending.wait_for_all()
            raise
        finally:
            pending.cancel()


class OwnThreads(Threads):
    """Runs tasks on a pool of its own, whose idle threads can also work together on a single operator."""

    def __init__(self, size: int) -> None:
        super().__init__(ThreadPoolExecutor(size, thread_name_prefix="evocom"))
        self.thread_pool = ThreadPool(min(size, _MAX_THREADS_PER_OPERATOR), self._pool)
        self._use_threads = True

    def map(self, function: TaskFunction, context: Context, items: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        if self._use_threads and len(items) != 1:
            return super().map(function, context, items)
        return Executor.map(self, function, context, items)

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)


class AdaptiveThreads(OwnThreads):
    """Times the work, and runs it serially whenever that is faster."""

    def __init__(self, size: int) -> None:
        super().__init__(size)
        self._serial_costs: deque[float] = deque(maxlen=_TIMINGS_COMPARED)
        self._threaded_costs: deque[float] = deque(maxlen=_TIMINGS_COMPARED)

    def record_cost(self, seconds_per_evaluation: float) -> None:
        costs = self._threaded_costs if self._use_threads else self._serial_costs
        costs.append(seconds_per_evaluation)
        if seconds_per_evaluation <= _CHEAP_EVALUATION:
            self._use_threads = False
        elif seconds_per_evaluation >= _COSTLY_EVALUATION:
            self._use_threads = True
        elif min(len(self._serial_costs), len(self._threaded_costs)) < _TIMINGS_COMPARED:
            self._use_threads = not self._use_threads
        else:
            self._use_threads = min(self._threaded_costs) <= min(self._serial_costs)


def create_executor(workers: int | None, adaptive: bool = False) -> Executor:
    size = workers or usable_cores()
    if size == 1:
        return Executor()
    return AdaptiveThreads(size) if adaptive else OwnThreads(size)


@contextmanager
def threads_outside_run(backend: object, workers: int | None) -> Iterator[None]:
    """Give threads to the work before or after a run, as far as the run's own settings allow them."""
    size = workers or usable_cores()
    if backend not in (None, "threads") or size == 1:
        yield
        return
    executor = OwnThreads(size)
    with closing(executor), operator_scope(Deadline(), executor.thread_pool):
        yield


def _result_of(future: Future[Any]) -> Any:
    """Return the result of a task. An error in the task itself is raised unchanged."""
    check_not_cancelled(future)
    try:
        return future.result()
    except BrokenExecutor as error:
        raise executor_failure(error) from error
