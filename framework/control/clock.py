"""The clock of the search. It stands still while kernels are compiled or loaded."""

import threading
import time

_lock = threading.RLock()
_depth = 0
_paused_at = 0.0
_lost = 0.0


def now() -> float:
    """Seconds of searching since an arbitrary moment."""
    with _lock:
        return (_paused_at if _depth else time.perf_counter()) - _lost


def pause() -> None:
    """Stop the clock until the matching `resume`. Pauses may nest, and overlap between threads."""
    global _depth, _paused_at
    with _lock:
        if _depth == 0:
            _paused_at = time.perf_counter()
        _depth += 1


def resume() -> None:
    global _depth, _lost
    with _lock:
        _depth -= 1
        if _depth == 0:
            _lost += time.perf_counter() - _paused_at
