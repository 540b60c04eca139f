"""The process back end: a pool of processes on this machine, for objectives and operators in pure Python.

It differs from a `concurrent.futures` pool in ways that users rely on:

- A worker is a new interpreter that never imports the caller's script. So a script needs no `__main__` guard, and a
  notebook works.
- Each worker has its own pipes. So it gets the context exactly once, before the clock of the search starts, and it
  exits when the root dies.
- An interrupt is passed on to the workers, which then return the individuals that they have evaluated so far.
"""

import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from queue import SimpleQueue
from typing import IO, Any

from ..control import clock
from ..control.signals import signal_handlers
from ..errors import WorkerLost
from .cores import usable_cores
from .pending import POLL_SECONDS
from .serial import Context, Executor, TaskFunction
from .serialising import capture_failure, pack, unwrap

_LENGTH_BYTES = 8  # Each message in a pipe is preceded by its length.
_WORKER_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


class Processes(Executor):
    """Runs tasks on worker processes, which it starts when they are first needed."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._reset()

    def map(self, function: TaskFunction, context: Context, items: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        self._send_context(context)
        pending = {
            self._threads.submit(self._run_on_idle_worker, pack((function, item))): index
            for index, item in enumerate(items)
        }
        interrupt_sent = False
        try:
            while pending:
                for future in wait(pending, POLL_SECONDS, FIRST_COMPLETED).done:
                    yield pending.pop(future), unwrap(pickle.loads(future.result()))
                if context.deadline.interrupted and not interrupt_sent:
                    for worker in self._workers:
                        worker.interrupt()
                    interrupt_sent = True
        finally:
            if pending:
                self.close()

    def close(self) -> None:
        for worker in self._workers:
            worker.kill()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers:
            worker.close_pipes()
        self._reset()

    def _reset(self) -> None:
        self._context: Context | None = None
        self._workers: list[_WorkerProcess] = []
        self._idle_workers: SimpleQueue[_WorkerProcess] = SimpleQueue()
        self._threads = ThreadPoolExecutor(self._size, thread_name_prefix="evocom")  # Each waits on one pipe.

    def _send_context(self, context: Context) -> None:
        """Start the workers if necessary, and send them the context unless they have it."""
        if context is self._context:
            return
        message = pack((None, context))
        with clock.paused():
            while len(self._workers) < self._size:
                worker = _WorkerProcess()
                self._workers.append(worker)
                self._idle_workers.put(worker)
            for reply in self._threads.map(lambda worker: worker.exchange(message), self._workers):
                unwrap(pickle.loads(reply))
        self._context = context

    def _run_on_idle_worker(self, message: bytes) -> bytes:
        worker = self._idle_workers.get()
        try:
            return worker.exchange(message)
        finally:
            self._idle_workers.put(worker)


def create_executor(workers: int | None) -> Executor:
    return Processes(workers or usable_cores())


class _WorkerProcess:
    """The root's handle on one worker."""

    def __init__(self) -> None:
        command = [sys.executable, "-c", _WORKER_PROGRAM, *map(os.path.abspath, sys.path)]
        # In a session of its own, the worker does not get Ctrl-C from the terminal as well as from the root.
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)

    def exchange(self, message: bytes) -> bytes:
        """Send a message, and wait for the reply."""
        assert self._process.stdin is not None and self._process.stdout is not None
        with suppress(OSError):
            _write_message(self._process.stdin, message)
            if reply := _read_message(self._process.stdout):
                return reply
        raise WorkerLost(f"A worker process ended with the status {self._process.wait()}.")

    def interrupt(self) -> None:
        if os.name == "posix":
            self._process.send_signal(signal.SIGINT)

    def kill(self) -> None:
        self._process.kill()

    def close_pipes(self) -> None:
        with suppress(OSError):
            self._process.communicate()


class _Server:
    """The state of a worker process."""

    def __init__(self) -> None:
        self._context: Context | None = None

    def handle(self, message: bytes) -> Any:
        """Run a task. A message without a function holds the context for the tasks that follow."""
        function, item = pickle.loads(message)
        if function is None:
            self._context = item
            return None
        return function(self._context, item)

    def interrupt(self) -> None:
        if self._context is not None:
            self._context.deadline.interrupted = True


def serve() -> None:
    """Answer the root's messages until it closes the pipe. This is the main function of a worker process."""
    requests, replies = _take_over_standard_streams()
    server = _Server()
    with signal_handlers(server.interrupt), suppress(BrokenPipeError):
        while message := _read_message(requests):
            _write_message(replies, pack(capture_failure(partial(server.handle, message))))


def _take_over_standard_streams() -> tuple[IO[bytes], IO[bytes]]:
    """Return the pipes from and to the root. From now on, what the user's code prints goes to standard error."""
    requests = os.fdopen(os.dup(0), "rb")
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    sys.stdout = sys.stderr
    return requests, replies


def _write_message(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES) + message)
    pipe.flush()


def _read_message(pipe: IO[bytes]) -> bytes:
    """Return the next message, or no bytes if the other end has closed the pipe."""
    length = int.from_bytes(pipe.read(_LENGTH_BYTES))
    message = pipe.read(length)
    return message if len(message) == length else b""
