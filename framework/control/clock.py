"""The clock that measures the time of a search.

It is paused during preparation, such as compiling or loading kernels and sending the network to the workers.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_lock = threading.RLock()
_open_pauses = 0
_paused_at = 0.0
_seconds_paused = 0.0


def now() -> float:
    """Return the seconds since an arbitrary moment, without the pauses."""
    with _lock:
        return (_paused_at if _open_pauses else time.perf_counter()) - _seconds_paused


def pause() -> None:
    """Stop the clock until the matching `resume`. Pauses may be nested, and may overlap between threads."""
    global _open_pauses, _paused_at
    with _lock:
        if _open_pauses == 0:
            _paused_at = time.perf_counter()
        _open_pauses += 1


def resume() -> None:
    """End one pause. The clock runs again when all have ended."""
    global _open_pauses, _seconds_paused
    with _lock:
        _open_pauses -= 1
        if _open_pauses == 0:
            _seconds_paused += time.perf_counter() - _paused_at


@contextmanager
def paused() -> Iterator[None]:
    """Stop the clock for the duration of a `with` block."""
    pause()
    try:
        yield
    finally:
        resume()
