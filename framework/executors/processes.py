"""A pool of processes on this machine, for objectives that hold Python's lock.

Each is a fresh interpreter that never imports the caller's script. So a script needs no guard, and a notebook works.
"""

import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from queue import SimpleQueue
from typing import IO, Any

from ..control import clock
from ..control.signals import trapped
from ..errors import WorkerLost
from .local import Executor
from .serialising import attempt, pack, unwrap

_LOOK = 0.1  # Seconds between two looks at whether the run was interrupted.
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(8) + message)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes:
    """Empty once the other end is gone."""
    size = int.from_bytes(pipe.read(8))
    return message if len(message := pipe.read(size)) == size else b""


class Processes(Executor):
    def __init__(self, size: int) -> None:
        self._size, self._shared = size, None
        self._workers: list[subprocess.Popen[bytes]] = []
        self._idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()
        self._pool = ThreadPoolExecutor(size, thread_name_prefix="evocom")

    def map(self, function: Callable[..., Any], shared: Any, items: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        self._share(shared)
        pending = {self._pool.submit(self._ask, pack((function, item))): at for at, item in enumerate(items)}
        told = False
        try:
            while pending:
                for future in wait(pending, _LOOK, FIRST_COMPLETED).done:
                    yield pending.pop(future), unwrap(pickle.loads(future.result()))
                if shared.deadline.interrupted and not told:
                    told = self._interrupt()
        finally:
            if pending:
                self.close()

    def close(self) -> None:
        for worker in self._workers:
            worker.kill()
        self._pool.shutdown(cancel_futures=True)
        for worker in self._workers:
            with suppress(OSError):
                worker.communicate()
        self.__init__(self._size)  # type: ignore[misc]

    def _share(self, shared: Any) -> None:
        if shared is self._shared:
            return
        message = pack((None, shared))
        clock.pause()  # Like reading, this is no part of the search.
        try:
            for _ in range(self._size - len(self._workers)):
                command = [sys.executable, "-c", _START, *map(os.path.abspath, sys.path)]
                # In a session of its own, so that Ctrl-C reaches it once, through us.
                worker = subprocess.Popen(
                    command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
                )
                self._workers.append(worker)
                self._idle.put(worker)
            for answer in self._pool.map(partial(_exchange, message), self._workers):
                unwrap(pickle.loads(answer))
        finally:
            clock.resume()
        self._shared = shared

    def _ask(self, message: bytes) -> bytes:
        worker = self._idle.get()
        try:
            return _exchange(message, worker)
        finally:
            self._idle.put(worker)

    def _interrupt(self) -> bool:
        for worker in self._workers if os.name == "posix" else ():
            worker.send_signal(signal.SIGINT)
        return True


def _exchange(message: bytes, worker: "subprocess.Popen[bytes]") -> bytes:
    assert worker.stdin is not None and worker.stdout is not None
    with suppress(OSError):
        _send(worker.stdin, message)
        if answer := _receive(worker.stdout):
            return answer
    raise WorkerLost(f"A worker process ended with the status {worker.wait()}.")


def serve() -> None:
    """Answer the root until it goes. What the user's code prints goes to standard error."""
    orders, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    sys.stdout = sys.stderr
    shared: list[Any] = []

    def obey(message: bytes) -> Any:
        function, item = pickle.loads(message)
        if function is None:
            shared[:] = [item]
            return None
        return function(shared[0], item)

    def interrupt() -> None:
        for each in shared:
            each.deadline.interrupted = True

    with trapped(interrupt), suppress(BrokenPipeError):
        while message := _receive(orders):
            _send(answers, pack(attempt(partial(obey, message))))
