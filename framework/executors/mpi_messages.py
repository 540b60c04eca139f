"""Messages between the root and the other MPI ranks. No MPI call blocks, so a rank that stops answering is noticed."""

import math
import sys
import threading
import time
from collections import defaultdict, deque
from collections.abc import Collection
from typing import Any, NamedTuple

from ..errors import InputError, WorkerLost, require
from .launchers import SRUN_ADVICE, heartbeat_timeout, mpi_rank_count, srun_tasks_without_mpi, timeout_message
from .serialising import pack

# MPI tags: a part of a message that more parts follow, the last part of a message, and a heartbeat.
_PART_TAG, _LAST_PART_TAG, _HEARTBEAT_TAG = range(3)

_PART_BYTES = 2**26  # MPI cannot send 2 GiB at once. Also, each part that arrives counts as a heartbeat.
_HEARTBEATS_PER_TIMEOUT = 10
_WORKER_TIMEOUT_FACTOR = 5  # Workers wait longer than the root. The root should give up first, and save a checkpoint.
_MAX_COUNTED_GAP_SECONDS = 1.0  # A longer gap between two polls means that the job was suspended, not waiting.

# The pause between two polls is a share of the time waited so far, so that a quick reply is noticed quickly.
_PAUSE_SHARE = 0.05
_MAX_PAUSE_SECONDS = 0.005


class Message(NamedTuple):
    sender: int
    content: bytes


class _IncomingPart(NamedTuple):
    request: Any  # MPI's handle on the transfer.
    tag: int
    buffer: bytearray


class Messenger:
    """Sends and receives the messages of one rank, and sends its heartbeats.

    Attributes:
        mpi: The module `mpi4py.MPI`.
        rank: The rank of this process.
        size: The number of ranks.
    """

    def __init__(self) -> None:
        self.mpi = _import_mpi()
        self._world = self.mpi.COMM_WORLD.Dup()
        self.rank: int = self._world.rank
        self.size: int = self._world.size
        self._check_ranks_are_connected()
        self._check_timeout_on_all_ranks()

        self._lock = threading.Lock()  # Only one thread at a time may call MPI.
        self._closed = threading.Event()
        self._send_requests: list[Any] = []
        self._incoming: defaultdict[int, deque[_IncomingPart]] = defaultdict(deque)
        self._received_parts: defaultdict[int, list[bytearray]] = defaultdict(list)

        # Silence is measured on a clock that runs only while this rank waits for a message.
        self._seconds_waited = 0.0
        peers = range(1, self.size) if self.rank == 0 else [0]
        self._last_heard = dict.fromkeys(peers, 0.0)
        self._timeout = math.inf
        if self.mpi.Query_thread() >= self.mpi.THREAD_SERIALIZED:  # Otherwise no thread may send heartbeats.
            self._start_heartbeats()

    def send(self, value: object, rank: int) -> None:
        """Start sending a value. The transfer is completed during later calls."""
        content = memoryview(pack(value))
        with self._lock:
            for start in range(0, len(content), _PART_BYTES):
                end = start + _PART_BYTES
                tag = _PART_TAG if end < len(content) else _LAST_PART_TAG
                self._send_requests.append(self._world.Isend(content[start:end], rank, tag))

    def receive(self, awaited_ranks: Collection[int], timeout: float = math.inf) -> Message | None:
        """Return the next message, or None after `timeout` seconds.

        Raises `WorkerLost` if one of the awaited ranks has sent no heartbeat for too long.
        """
        started = last_poll = time.monotonic()
        while (message := self._poll()) is None:
            now = time.monotonic()
            self._seconds_waited += min(now - last_poll, _MAX_COUNTED_GAP_SECONDS)
            last_poll = now
            self._check_heartbeats(awaited_ranks)
            if now - started >= timeout:
                return None
            time.sleep(min((now - started) * _PAUSE_SHARE, _MAX_PAUSE_SECONDS))
        return message

    def close(self) -> bool:
        """Stop the heartbeats and finish sending, so that MPI can be finalised. Return False on a timeout."""
        self._closed.set()
        started = time.monotonic()
        while self._poll() or self._send_requests:
            if time.monotonic() - started > self._timeout:
                return False
            time.sleep(0.001)
        return True

    def abort(self, status: int) -> None:
        """End all ranks at once."""
        sys.stdout.flush()
        with self._lock:
            self.mpi.COMM_WORLD.Abort(status)

    def _poll(self) -> Message | None:
        """Advance all transfers, and return a message if one is complete."""
        with self._lock:
            self._forget_completed_sends()
            self._start_receiving()
            return self._next_complete_message()

    def _forget_completed_sends(self) -> None:
        self._send_requests = [request for request in self._send_requests if not request.Test()]

    def _start_receiving(self) -> None:
        status = self.mpi.Status()
        while (announced := self._world.Improbe(status=status)) is not None:
            buffer = bytearray(status.Get_count())
            self._incoming[status.source].append(_IncomingPart(announced.Irecv(buffer), status.tag, buffer))

    def _next_complete_message(self) -> Message | None:
        for rank, parts in self._incoming.items():
            while parts and parts[0].request.Test():
                part = parts.popleft()
                self._last_heard[rank] = self._seconds_waited
                if part.tag != _HEARTBEAT_TAG:
                    self._received_parts[rank].append(part.buffer)
                if part.tag == _LAST_PART_TAG:
                    return Message(rank, b"".join(self._received_parts.pop(rank)))
        return None

    def _start_heartbeats(self) -> None:
        """Send heartbeats from a separate thread, because a task may keep the main thread busy for hours."""
        timeout = heartbeat_timeout()
        self._timeout = timeout if self.rank == 0 else timeout * _WORKER_TIMEOUT_FACTOR
        threading.Thread(target=self._send_heartbeats, args=(timeout / _HEARTBEATS_PER_TIMEOUT,), daemon=True).start()

    def _send_heartbeats(self, interval: float) -> None:
        while not self._closed.wait(interval):
            with self._lock:
                if self._closed.is_set() or self.mpi.Is_finalized():
                    return
                self._forget_completed_sends()
                self._send_requests += [self._world.Isend(b"", rank, _HEARTBEAT_TAG) for rank in self._last_heard]

    def _check_heartbeats(self, ranks: Collection[int]) -> None:
        for rank in ranks:
            if self._seconds_waited - self._last_heard[rank] > self._timeout:
                raise WorkerLost(timeout_message(f"Rank {rank}"))

    def _check_ranks_are_connected(self) -> None:
        """Refuse a job in which a launcher started several processes, but MPI sees only this one."""
        started = max(mpi_rank_count(), srun_tasks_without_mpi())
        if self.size == 1 and started > 1:
            advice = "Use the launcher of the MPI library that mpi4py loads."
            if srun_tasks_without_mpi():
                advice = SRUN_ADVICE
            raise InputError(f"{started} processes were started, but MPI has not connected them. {advice}")

    def _check_timeout_on_all_ranks(self) -> None:
        """Raise on every rank if the timeout is invalid on any. Otherwise the others would wait for that rank."""
        own_error = None
        try:
            heartbeat_timeout()
        except InputError as error:
            own_error = str(error)
        errors = self._world.allgather(own_error)
        if all(errors):
            raise InputError(errors[0])
        for rank, message in enumerate(errors):
            if message:
                raise InputError(f"On rank {rank}: {message}")


def _import_mpi() -> Any:
    try:
        return require("mpi4py.MPI", "mpi")
    except RuntimeError as error:
        raise InputError("mpi4py finds no MPI library. Load your cluster's MPI, or run: pip install mpich") from error
