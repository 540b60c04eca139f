"""The scoop back end. Its workers unpickle whatever reaches them: use it on trusted networks only."""

import pickle
import uuid
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from ..errors import InputError, require
from .local import Executor
from .serialising import attempt, pack, unwrap

_ARRIVAL = 120.0  # Seconds that a worker waits for the toolbox to reach it.


class Scoop(Executor):
    def __init__(self) -> None:
        scoop = require("scoop", "scoop")
        if not getattr(scoop, "IS_RUNNING", False):
            raise InputError("The scoop back end needs its launcher: python -m scoop -n WORKERS script.py")
        if not scoop.IS_ORIGIN:
            raise InputError("scoop's workers import your script. Put the run under: if __name__ == '__main__':")
        self._shared: Any = None
        self._name = ""

    def map(self, function: Callable[..., Any], shared: Any, items: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        from scoop import futures
        from scoop.shared import setConst

        if shared is not self._shared:
            self._shared, self._name = shared, f"evocom-{uuid.uuid4().hex}"
            _at_home[self._name] = shared
            setConst(**{self._name: pack(shared, "scoop")})
        messages = [pack((index, function, item), "scoop") for index, item in enumerate(items)]
        pending = [futures.submit(_perform, self._name, message) for message in messages]
        for future in futures.as_completed(pending):
            yield unwrap(pickle.loads(future.result()))

    def close(self) -> None:
        _at_home.pop(self._name, None)


_at_home: dict[str, Any] = {}  # The origin works too, and needs no copy.


@lru_cache(maxsize=1)
def _fetch(name: str) -> Any:
    from scoop.shared import getConst

    return pickle.loads(getConst(name, timeout=_ARRIVAL))


def _perform(name: str, message: bytes) -> bytes:
    def work() -> tuple[int, Any]:
        index, function, item = pickle.loads(message)
        return index, function(_at_home[name] if name in _at_home else _fetch(name), item)

    return pack(attempt(work), "scoop")
