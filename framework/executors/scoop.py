"""The scoop back end. Its workers unpickle whatever reaches them, so use it on trusted networks only."""

import pickle
import uuid
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from typing import Any

from ..errors import InputError, require
from .serial import Context, Executor, TaskFunction
from .serialising import capture_failure, pack, unwrap

_CONTEXT_TIMEOUT_SECONDS = 120.0  # How long a worker waits for scoop to deliver the context.

# scoop also runs tasks in its first process, the origin. There they use the original context, not a copy.
_contexts_on_origin: dict[str, Context] = {}


class Scoop(Executor):
    """Runs tasks on the workers that scoop's launcher has started. The context is a shared constant of scoop."""

    def __init__(self) -> None:
        scoop = require("scoop", "scoop")
        if not getattr(scoop, "IS_RUNNING", False):
            raise InputError("The scoop back end needs its launcher: python -m scoop -n WORKERS script.py")
        if not scoop.IS_ORIGIN:
            raise InputError("scoop's workers import your script. Put the run under: if __name__ == '__main__':")
        self._context: Context | None = None
        self._context_name = ""

    def map(self, function: TaskFunction, context: Context, items: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        from scoop import futures

        self._send_context(context)
        messages = [pack((index, function, item)) for index, item in enumerate(items)]
        pending = [futures.submit(_handle, self._context_name, message) for message in messages]
        for future in futures.as_completed(pending):
            yield unwrap(pickle.loads(future.result()))

    def close(self) -> None:
        _contexts_on_origin.pop(self._context_name, None)

    def _send_context(self, context: Context) -> None:
        from scoop.shared import setConst

        if context is self._context:
            return
        self._context = context
        self._context_name = f"evocom-{uuid.uuid4().hex}"
        _contexts_on_origin[self._context_name] = context
        setConst(**{self._context_name: pack(context)})


def create_executor(workers: int | None) -> Executor:
    """Create the executor. The number of workers has already been given to the launcher."""
    return Scoop()


def _handle(context_name: str, message: bytes) -> bytes:
    """Run a task on a worker, and return its serialised result or `Failure`."""
    return pack(capture_failure(partial(_run_task, context_name, message)))


def _run_task(context_name: str, message: bytes) -> tuple[int, Any]:
    index, function, item = pickle.loads(message)
    if context_name in _contexts_on_origin:
        return index, function(_contexts_on_origin[context_name], item)
    return index, function(_fetch_context(context_name), item)


@lru_cache(maxsize=1)
def _fetch_context(name: str) -> Any:
    from scoop.shared import getConst

    return pickle.loads(getConst(name, timeout=_CONTEXT_TIMEOUT_SECONDS))
