"""Messages between the root and the other ranks. No call blocks, so a rank that falls silent is noticed."""

import sys
import threading
import time
from collections import defaultdict, deque
from collections.abc import Collection
from typing import Any

from ..errors import InputError, WorkerLost, require
from .launchers import JOIN_THEM, mpi_ranks, patience, silence, unjoined_tasks
from .serialising import pack

_MORE, _LAST, _ALIVE = range(3)  # Tags.
_PART = 2**26  # Bytes. MPI's counts end at 2 GiB, and each part that arrives is a sign of life.
_BEATS = 10  # Signs of life within one patience.
_FOR_THE_ROOT = 5  # Times the patience. It should be the root that gives up, since it saves the checkpoint.


class Messages:
    def __init__(self) -> None:
        try:
            self.mpi = require("mpi4py.MPI", "mpi")
        except RuntimeError as error:
            raise InputError("mpi4py finds no MPI library. Load your cluster's, or run: pip install mpich") from error
        self.world = self.mpi.COMM_WORLD.Dup()
        self.rank, self.size = self.world.rank, self.world.size
        self._check_ranks()
        self._patience = patience() * (_FOR_THE_ROOT if self.rank else 1)
        self._lock, self._closed = threading.Lock(), threading.Event()
        self._sending: list[Any] = []
        self._arriving: defaultdict[int, deque[tuple[Any, int, bytearray]]] = defaultdict(deque)
        self._parts: defaultdict[int, list[bytearray]] = defaultdict(list)
        self._waited, self._heard = 0.0, dict.fromkeys([0] if self.rank else range(1, self.size), 0.0)
        if self.mpi.Query_thread() >= self.mpi.THREAD_SERIALIZED:
            threading.Thread(target=self._beat, args=(patience() / _BEATS,), daemon=True).start()
        else:
            self._patience = float("inf")

    def send(self, message: Any, rank: int) -> None:
        content = memoryview(pack(message, "mpi"))
        with self._lock:
            for at in range(0, len(content), _PART):
                tag = _MORE if at + _PART < len(content) else _LAST
                self._sending.append(self.world.Isend(content[at : at + _PART], rank, tag))

    def receive(self, awaited: Collection[int], seconds: float = float("inf")) -> tuple[int, bytes] | None:
        """The next message and its sender, or None after so many seconds. A silent one of the `awaited` is lost."""
        began = last = time.monotonic()
        while (received := self._poll()) is None:
            now = time.monotonic()
            self._waited += min(now - last, 1.0)  # A job that was suspended has not been waiting.
            last = now
            if lost := [rank for rank in awaited if self._waited - self._heard[rank] > self._patience]:
                raise WorkerLost(silence(f"Rank {lost[0]}"))
            if now - began >= seconds:
                return None
            time.sleep(min((now - began) / 20, 0.005))
        return received

    def close(self) -> bool:
        """Finish sending, and leave MPI to the caller. False if that takes too long."""
        self._closed.set()
        began = time.monotonic()
        while self._poll() or self._sending:
            if time.monotonic() - began > self._patience:
                return False
            time.sleep(0.001)
        return True

    def abort(self, status: int) -> None:
        sys.stdout.flush()
        with self._lock:
            self.mpi.COMM_WORLD.Abort(status)

    def _poll(self) -> tuple[int, bytes] | None:
        status = self.mpi.Status()
        with self._lock:
            self._sending = [request for request in self._sending if not request.Test()]
            while (message := self.world.Improbe(status=status)) is not None:
                content = bytearray(status.Get_count())
                self._arriving[status.source].append((message.Irecv(content), status.tag, content))
            for rank, queue in self._arriving.items():
                while queue and queue[0][0].Test():
                    _, tag, content = queue.popleft()
                    self._heard[rank] = self._waited
                    if tag != _ALIVE:
                        self._parts[rank].append(content)
                    if tag == _LAST:
                        return rank, b"".join(self._parts.pop(rank))
        return None

    def _beat(self, interval: float) -> None:
        """From a thread of its own, since a unit of work may take hours."""
        while not self._closed.wait(interval):
            with self._lock:
                if self._closed.is_set() or self.mpi.Is_finalized():
                    return
                self._sending = [request for request in self._sending if not request.Test()]
                self._sending += [self.world.Isend(b"", rank, _ALIVE) for rank in self._heard]

    def _check_ranks(self) -> None:
        """What one rank lacks stops them all, since the others would wait for it."""
        if self.size == 1 and (started := max(mpi_ranks(), unjoined_tasks())) > 1:
            advice = JOIN_THEM if unjoined_tasks() else "Use the launcher of the MPI library that mpi4py loads."
            raise InputError(f"{started} processes were started, and MPI joins none to another. {advice}")
        fault = None
        try:
            require("cloudpickle", "mpi")
            patience()
        except InputError as error:
            fault = str(error)
        faults = self.world.allgather(fault)
        for rank in (rank for rank in range(self.size) if faults[rank]):
            raise InputError(faults[rank] if all(faults) else f"On rank {rank}: {faults[rank]}")
