"""What runs on the workers of a user's executor. See `futures` for the other side."""

import os
import pickle
import socket
import threading
from dataclasses import dataclass, field
from functools import partial

from ..streams import divert_other_threads
from .serial import Context
from .serialising import capture_failure, pack

# A context that no task has used for this long is freed, because a worker is not told when its last run ends.
# If that run is still going, the only cost is that the context is sent again.
_IDLE_SECONDS = 120.0


@dataclass(frozen=True)
class Request:
    """A task on its way to a worker.

    Attributes:
        token: The name of the context that the task needs.
        number: Counts the requests of a run. It also makes each request unique, which matters because Dask would
            answer a repeated call from its cache.
        task: The function and its item, serialised.
        context: The serialised context, if this request carries a copy.
        ended_tokens: The contexts that are no longer needed.
    """

    token: str
    number: int
    task: bytes = field(repr=False)
    context: bytes | None = field(repr=False)
    ended_tokens: list[str] = field(repr=False)


@dataclass(frozen=True)
class Reply:
    """A worker's answer to a request.

    Attributes:
        worker: The host and process that answered.
        number: The number of the request.
        result: The task's value or `Failure`, serialised. It is None if the worker does not have the context.
    """

    worker: str
    number: int
    result: bytes | None = field(repr=False)


class _ContextCache:
    """The contexts that this process holds, by token. All threads of a worker share them."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._entries: dict[str, tuple[Context, threading.Timer]] = {}

    def find(self, request: Request) -> Context | None:
        """Return the context of a request, from the cache or from the request's own copy."""
        with self._lock:
            if request.token in self._entries:
                return self._entries[request.token][0]
            if request.context is None:
                return None
            context: Context = pickle.loads(request.context)
            self.keep(request.token, context)
            return context

    def keep(self, token: str, context: Context) -> None:
        """Hold a context for another `_IDLE_SECONDS`."""
        timer = threading.Timer(_IDLE_SECONDS, self.free, [token])
        timer.daemon = True
        with self._lock:
            self.free(token)
            self._entries[token] = (context, timer)
            timer.start()

    def free(self, token: str) -> None:
        with self._lock:
            if token in self._entries:
                _, timer = self._entries.pop(token)
                timer.cancel()


_cache = _ContextCache()


def run_request(request: Request) -> Reply:
    """Run one task, or report that its context is missing. This is the function that the executor calls."""
    divert_other_threads()
    for token in request.ended_tokens:
        _cache.free(token)
    result = capture_failure(partial(_packed_result, request))
    if not isinstance(result, bytes | None):
        result = pack(result)
    return Reply(f"{socket.gethostname()}:{os.getpid()}", request.number, result)


def _packed_result(request: Request) -> bytes | None:
    context = _cache.find(request)
    if context is None:
        return None
    function, item = pickle.loads(request.task)
    result = function(context, item)
    _cache.keep(request.token, context)
    return pack(result)
