"""The MPI back end. Rank 0, the root, runs the search and does a share of the tasks. The other ranks serve it."""

import atexit
import math
import pickle
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import count
from typing import Any

from ..control import clock
from ..errors import WorkerLost
from .mpi_messages import Messenger
from .mpi_worker import Command, RemoteState, serve_and_exit
from .serial import Context, Executor, StatefulFunction, TaskFunction
from .serialising import unwrap

_GRACE_SECONDS = 3.0  # How long busy ranks get to finish when the root exits, before the job is aborted.
_TASKS_PER_RANK = 2  # With a second task queued, a rank keeps working while the root is busy with its own task.


class Root(Executor):
    """The executor on rank 0. There is one for the whole program, and it ends the workers when the program exits.

    Attributes:
        exit_status: The status with which all ranks exit. A launcher may report the status of any of them.
    """

    def __init__(self, messenger: Messenger) -> None:
        self.exit_status = 0
        self._messenger = messenger
        self._worker_ranks = range(1, messenger.size)
        self._replies_due = dict.fromkeys(self._worker_ranks, 0)
        self._context: Context | None = None
        self._state_versions = count()
        self._lost_worker: WorkerLost | None = None
        atexit.register(self._end_workers)

    def map(self, function: TaskFunction, context: Context, items: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        self._send_context(context)
        waiting = list(enumerate(items))[::-1]
        while waiting:
            index, item = waiting.pop()
            self._hand_out_tasks(function, waiting)
            yield index, function(context, item)
            yield from self._results(timeout=0)
        yield from self._results()

    def map_stateful(
        self, function: StatefulFunction, context: Context, states: Sequence[Any], items: Sequence[Any]
    ) -> list[tuple[Any, Any]]:
        """Deal the states out to the ranks in turn. Each state stays on its rank from one call to the next."""
        self._send_context(context)
        rank_count = self._messenger.size
        version = next(self._state_versions)
        for index, (state, item) in enumerate(zip(states, items)):
            rank = index % rank_count
            if rank != 0:
                self._send(rank, Command.ADVANCE_STATE, index, function, state, item, RemoteState(rank, index, version))
        own_indices = range(0, len(items), rank_count)
        results = {index: function(context, states[index], items[index]) for index in own_indices}
        results.update(self._results())
        return [results[index] for index in range(len(items))]

    def gather(self, state: Any) -> Any:
        if isinstance(state, RemoteState):
            self._discard_replies()
            self._send(state.rank, Command.FETCH_STATE, 0, state)
            return dict(self._results())[0]
        if type(state) is dict:
            return {name: self.gather(value) for name, value in state.items()}
        if type(state) is list:
            return [self.gather(value) for value in state]
        return state

    def _hand_out_tasks(self, function: TaskFunction, waiting: list[tuple[int, Any]]) -> None:
        """Fill the queues of the workers with tasks from the end of `waiting`."""
        for queued in range(_TASKS_PER_RANK):
            for rank in self._worker_ranks:
                # When few tasks are left, a task in one rank's queue would only be kept from a rank that is free.
                enough_left = len(waiting) > queued * len(self._worker_ranks)
                if self._replies_due[rank] <= queued and enough_left:
                    index, item = waiting.pop()
                    self._send(rank, Command.RUN_TASK, index, function, item)

    def _send_context(self, context: Context) -> None:
        """Send the context to every worker, unless they have it."""
        self._discard_replies()
        if context is self._context:
            return
        with clock.paused():
            for rank in self._worker_ranks:
                self._send(rank, Command.SET_CONTEXT, 0, context)
            list(self._results())
        self._context = context

    def _send(self, rank: int, command: Command, index: int, *arguments: Any) -> None:
        """Send a command. The worker replies with `index` and the command's result."""
        self._messenger.send((command, index, arguments), rank)
        self._replies_due[rank] += 1

    def _replies(self, timeout: float) -> Iterator[bytes]:
        """Yield the replies that are due, until all have arrived or none has arrived for `timeout` seconds."""
        if self._lost_worker:
            raise self._lost_worker
        while busy_ranks := [rank for rank, due in self._replies_due.items() if due]:
            try:
                message = self._messenger.receive(busy_ranks, timeout)
            except WorkerLost as error:
                self._lost_worker = error
                raise
            if message is None:
                return
            self._replies_due[message.sender] -= 1
            yield message.content

    def _results(self, timeout: float = math.inf) -> Iterator[tuple[int, Any]]:
        for reply in self._replies(timeout):
            yield unwrap(pickle.loads(reply))

    def _discard_replies(self, timeout: float = math.inf) -> bool:
        """Drop the replies that nobody waits for any more after an error. Return whether all of them arrived."""
        for _ in self._replies(timeout):
            pass
        return not any(self._replies_due.values())

    def _end_workers(self) -> None:
        """Tell the workers to exit, and abort the job if they cannot be reached in time."""
        uncaught_exception = hasattr(sys, "last_value")
        status = self.exit_status or int(uncaught_exception)
        with suppress(WorkerLost):
            if self._discard_replies(_GRACE_SECONDS):
                for rank in self._worker_ranks:
                    self._messenger.send((Command.EXIT, 0, (status,)), rank)
                if self._messenger.close():
                    return
        self._messenger.abort(status or 1)


@cache
def join_job() -> Root:
    """Return the executor on rank 0. On every other rank, serve until the root ends, and then exit."""
    messenger = Messenger()
    if messenger.rank != 0:
        serve_and_exit(messenger)
    return Root(messenger)


def create_executor(workers: int | None) -> Executor:
    return join_job()


def set_exit_status(status: int) -> None:
    """Set the status with which the workers exit, if this process is the root of a job."""
    if join_job.cache_info().currsize:
        join_job().exit_status = status
