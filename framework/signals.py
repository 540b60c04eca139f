"""The signals that people and schedulers send to a run."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
SAVE_SIGNALS = (signal.SIGUSR1,) if hasattr(signal, "SIGUSR1") else ()


@contextmanager
def trapped(stop: Callable[[], None], save: Callable[[], None]) -> Iterator[None]:
    """Call `stop` on SIGINT and SIGTERM, and `save` on SIGUSR1. Only the main thread gets signals."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def handle(number: int, frame: Any) -> None:
        (stop if number in STOP_SIGNALS else save)()

    previous = {number: signal.signal(number, handle) for number in (*STOP_SIGNALS, *SAVE_SIGNALS)}
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)
