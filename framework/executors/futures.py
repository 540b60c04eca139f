"""The back end for any `concurrent.futures.Executor` of the user's, such as Dask's or that of `mpi4py.futures`.

That interface cannot address a particular worker, and the context of a run is too large to send with every task.
So a task carries only a token that names the context. A worker that does not have the context replies so, and the
task is submitted again with a copy. The worker's side of this exchange is in `futures_worker`.

The executor belongs to the user. It is never shut down here, and other runs may use it at the same time.
"""

import concurrent.futures
import math
import pickle
import time
import uuid
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

from ..errors import WorkerLost
from ..streams import divert_other_threads
from .futures_worker import Reply, Request, run_request
from .pending import POLL_SECONDS, PendingTasks, check_not_cancelled, executor_failure
from .serial import Context, Executor, TaskFunction
from .serialising import pack, unwrap
from .threads import Threads

# How long the workers' results are still waited for after the time limit, an interrupt or a failure. A worker that got
# its task late, or is busy with other work, must not hold up the run.
_GRACE_SECONDS = 1.0

# The tokens of the latest runs that have ended. Every task carries them, so that workers can free those contexts.
# A worker that misses a token frees the context after a timeout.
_ended_tokens: deque[str] = deque(maxlen=16)


def wrap_executor(executor: concurrent.futures.Executor) -> Executor:
    """Adapt the user's executor. Threads share the caller's memory, so nothing is serialised for them."""
    if isinstance(executor, ThreadPoolExecutor):
        return Threads(executor)
    return RemoteExecutor(executor)


class RemoteExecutor(Executor):
    """Runs tasks on an executor whose workers may be in other processes or on other hosts."""

    def __init__(self, executor: concurrent.futures.Executor) -> None:
        divert_other_threads()
        self._executor = executor
        self._delivery: _ContextDelivery | None = None

    def map(self, function: TaskFunction, context: Context, items: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        if self._delivery is None or self._delivery.context is not context:
            self.close()
            self._delivery = _ContextDelivery(context)
        batch = _Batch(self._executor, self._delivery, [pack((function, item)) for item in items])
        try:
            yield from batch.results()
        except WorkerLost:
            # In Python 3.11 a broken process pool hangs if a task is cancelled before the pool has marked it failed.
            batch.wait(_GRACE_SECONDS)
            # Ctrl-C in a terminal also reaches the workers of a local pool, and may break it.
            if not context.deadline.interrupted:
                raise
        finally:
            batch.cancel()
        # Tasks are left only after the deadline, when they return at once. Running them here gives the run a
        # result even if no worker has replied.
        for index in sorted(batch.unfinished):
            yield index, function(context, items[index])

    def close(self) -> None:
        if self._delivery is not None:
            _ended_tokens.append(self._delivery.token)
            self._delivery = None


@dataclass
class _Shortage:
    """The record of a worker that has reported that it lacks the context."""

    copies: int  # How many copies were scheduled after its last report.
    unsent: int  # How many of those have not been attached to a task yet.
    first_request: int  # The number of the first request after that report.


class _ContextDelivery:
    """Makes the requests of one run, and decides which of them carry a copy of its context.

    One copy is sent for each worker that reports that it has none. The executor may give that copy to another
    worker. Therefore the number of copies doubles each time that the same worker reports again.
    """

    def __init__(self, context: Context) -> None:
        self.context = context
        self.token = uuid.uuid4().hex
        self._packed_context = pack(context)
        self._request_count = 0
        self._shortages: dict[str, _Shortage] = {}

    def make_request(self, task: bytes) -> Request:
        request = Request(self.token, self._request_count, task, self._take_copy(), list(_ended_tokens))
        self._request_count += 1
        return request

    def note_missing(self, reply: Reply) -> None:
        """Schedule copies for a worker that could not run a task."""
        earlier = self._shortages.get(reply.worker)
        if earlier is not None and reply.number < earlier.first_request:
            return  # This task was submitted before the copies for its worker, so the report is nothing new.
        copies = 1 if earlier is None else 2 * earlier.copies
        self._shortages[reply.worker] = _Shortage(copies, unsent=copies, first_request=self._request_count)

    def note_present(self, reply: Reply) -> None:
        """Send no more copies for a worker that has run a task."""
        shortage = self._shortages.get(reply.worker)
        if shortage is not None:
            shortage.unsent = 0
            shortage.first_request = self._request_count

    def _take_copy(self) -> bytes | None:
        for shortage in self._shortages.values():
            if shortage.unsent:
                shortage.unsent -= 1
                return self._packed_context
        return None


class _Batch:
    """The tasks of one call of `map`.

    Attributes:
        unfinished: The indices of the tasks that have no result yet.
    """

    def __init__(self, executor: concurrent.futures.Executor, delivery: _ContextDelivery, tasks: list[bytes]) -> None:
        self.unfinished = set(range(len(tasks)))
        self._delivery = delivery
        self._tasks = tasks
        self._pending = PendingTasks[int](executor)
        self._to_submit = list(range(len(tasks)))
        self._submit_at = 0.0
        self._give_up_at = math.inf

    def results(self) -> Iterator[tuple[int, Any]]:
        """Yield each task's index and result, until all have finished or the deadline has passed."""
        if self._delivery.context.deadline.interrupted:
            return
        while self.unfinished and not self._is_overdue():
            if not self._pending or time.monotonic() >= self._submit_at:
                self._submit_waiting_tasks()
            finished = self._pending.next_finished()
            if finished is None:
                continue
            index, future = finished
            reply = _reply_of(future)
            if reply.result is None:
                self._delivery.note_missing(reply)
                self._retry_soon(index)
            else:
                self._delivery.note_present(reply)
                value = unwrap(pickle.loads(reply.result))
                self.unfinished.remove(index)
                yield index, value

    def wait(self, timeout: float) -> None:
        self._pending.wait_for_all(timeout)

    def cancel(self) -> None:
        self._pending.cancel()

    def _is_overdue(self) -> bool:
        """Whether to stop waiting for the workers. They count down to a time limit, but cannot see an interrupt."""
        if self._delivery.context.deadline.due():
            self._give_up_at = min(self._give_up_at, time.monotonic() + _GRACE_SECONDS)
        return time.monotonic() >= self._give_up_at

    def _submit_waiting_tasks(self) -> None:
        for index in sorted(self._to_submit):
            self._pending.submit(index, run_request, self._delivery.make_request(self._tasks[index]))
        self._to_submit.clear()

    def _retry_soon(self, index: int) -> None:
        """Queue a task again. Retries are submitted together, so that their copies reach different workers."""
        if not self._to_submit:
            self._submit_at = time.monotonic() + POLL_SECONDS
        self._to_submit.append(index)


def _reply_of(future: Future[Reply]) -> Reply:
    """Return a worker's reply. An error in the user's code is inside the reply, so any other is the executor's."""
    check_not_cancelled(future)
    error = future.exception()
    if error is not None:
        raise executor_failure(error) from error
    return future.result()
