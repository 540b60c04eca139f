"""The MPI back end. Rank 0 runs the loop and takes a share of the work; the other ranks serve it."""

import atexit
import os
import pickle
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from itertools import count
from typing import Any

from ..control import clock
from ..control.signals import trapped
from ..errors import WorkerLost
from .local import Executor
from .mpi_messages import Messages
from .serialising import attempt, unwrap

_GRACE = 3.0  # Seconds that busy ranks get to finish when the root leaves, before the job is aborted.
_QUEUED = 2  # Items that a rank holds, so that it has the next while the root is busy with its own.


@dataclass(frozen=True)
class _Remote:
    """Stands on the root for a resident that stays on another rank."""

    rank: int
    slot: int
    version: int


class Root(Executor):
    def __init__(self, post: Messages) -> None:
        self._post = post
        self._ranks = range(1, post.size)
        self._owed = dict.fromkeys(self._ranks, 0)
        self._shared: Any = None
        self._versions = count()
        self._lost: WorkerLost | None = None
        self.status = 0  # All ranks exit with it, since a launcher may report any one's.
        atexit.register(self._end_workers)

    def map(self, function: Callable[..., Any], shared: Any, items: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        self._share(shared)
        waiting = list(enumerate(items))[::-1]
        while waiting:
            mine = waiting.pop()
            for depth in range(_QUEUED):
                for rank in self._ranks:
                    # Near the end, a queue would only keep work from a rank that is free.
                    if self._owed[rank] <= depth and len(waiting) > depth * len(self._ranks):
                        index, item = waiting.pop()
                        self._order(rank, "work", index, function, item)
            yield mine[0], function(shared, mine[1])
            yield from self._answers(0)
        yield from self._answers()

    def visit(
        self, function: Callable[..., Any], shared: Any, residents: Sequence[Any], inputs: Sequence[Any]
    ) -> list[tuple[Any, Any]]:
        self._share(shared)
        size, version = self._post.size, next(self._versions)
        for slot, (resident, given) in enumerate(zip(residents, inputs)):
            if slot % size:
                self._order(slot % size, "visit", slot, function, resident, given, _Remote(slot % size, slot, version))
        answers = {slot: function(shared, residents[slot], inputs[slot]) for slot in range(0, len(inputs), size)}
        answers.update(self._answers())
        return [answers[slot] for slot in range(len(inputs))]

    def gather(self, state: Any) -> Any:
        if isinstance(state, _Remote):
            self._discard_answers(float("inf"))
            self._order(state.rank, "fetch", 0, state)
            return dict(self._answers())[0]
        if type(state) is dict:
            return {name: self.gather(value) for name, value in state.items()}
        return [self.gather(value) for value in state] if type(state) is list else state

    def _share(self, shared: Any) -> None:
        self._discard_answers(float("inf"))
        if shared is not self._shared:
            clock.pause()  # Like reading, this is no part of the search.
            try:
                for rank in self._ranks:
                    self._order(rank, "share", 0, shared)
                list(self._answers())
            finally:
                clock.resume()
            self._shared = shared

    def _order(self, rank: int, *order: Any) -> None:
        self._post.send(order, rank)
        self._owed[rank] += 1

    def _messages(self, seconds: float) -> Iterator[bytes]:
        """The answers that are owed, until none has come for so many seconds."""
        if self._lost:
            raise self._lost
        while owing := [rank for rank in self._ranks if self._owed[rank]]:
            try:
                received = self._post.receive(owing, seconds)
            except WorkerLost as error:
                self._lost = error
                raise
            if received is None:
                return
            self._owed[received[0]] -= 1
            yield received[1]

    def _answers(self, seconds: float = float("inf")) -> Iterator[tuple[int, Any]]:
        return (unwrap(pickle.loads(message)) for message in self._messages(seconds))

    def _discard_answers(self, seconds: float) -> bool:
        """Drop the answers to work that a failure overtook. False if some did not come in time."""
        deque(self._messages(seconds), maxlen=0)
        return not any(self._owed.values())

    def _end_workers(self) -> None:
        status = self.status or int(hasattr(sys, "last_value"))  # Python sets that for an uncaught exception.
        with suppress(WorkerLost):
            if self._discard_answers(_GRACE):
                for rank in self._ranks:
                    self._post.send(("leave", status), rank)
                if self._post.close():
                    return
        self._post.abort(status or 1)


class _Worker:
    def __init__(self) -> None:
        self.shared: Any = None
        self.status: int | None = None  # To exit with, once the root has said so.
        self._residents: dict[int, dict[_Remote, Any]] = {}

    def obey(self, message: bytes) -> Any:
        verb, *arguments = pickle.loads(message)
        if verb == "leave":
            self.status = arguments[0]
            return None
        return arguments[0], getattr(self, verb)(*arguments[1:])

    def share(self, shared: Any) -> None:
        self.shared, self._residents = shared, {}

    def work(self, function: Callable[..., Any], item: Any) -> Any:
        return function(self.shared, item)

    def visit(self, function: Callable[..., Any], resident: Any, given: Any, name: _Remote) -> Any:
        # The one before stays too: if this generation is cut short, the run falls back on it.
        kept = {resident: self.fetch(resident)} if isinstance(resident, _Remote) else {}
        kept[name], reply = function(self.shared, next(iter(kept.values()), resident), given)
        self._residents[name.slot] = kept
        return name, reply

    def fetch(self, name: _Remote) -> Any:
        return self._residents[name.slot][name]

    def interrupt(self) -> None:
        if hasattr(self.shared, "deadline"):
            self.shared.deadline.interrupted = True


@cache
def join() -> Root:
    """On rank 0, the executor. On every other rank, serve until the root ends, and exit."""
    post = Messages()
    if post.rank == 0:
        return Root(post)
    worker = _Worker()
    try:
        with trapped(worker.interrupt):
            while (received := post.receive([0])) is not None:
                answer = attempt(partial(worker.obey, received[1]))
                if worker.status is not None:
                    break
                post.send(answer, 0)
            post.close()
            post.mpi.Finalize()
            sys.stdout.flush()
            os._exit(worker.status or 0)  # Not SystemExit, which the user's script might catch and so run on.
    except BaseException as error:
        print(f"Error: rank {post.rank} failed: {error}", file=sys.stderr, flush=True)
        post.abort(1)
        raise
