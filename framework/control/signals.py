"""The signals that people and schedulers send to a run."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ..errors import warn
from ..executors.launchers import launched_by

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
SAVE_SIGNALS = (signal.SIGUSR1,) if hasattr(signal, "SIGUSR1") else ()
_ECHO, _LAUNCHERS_ECHO = 0.1, 1.0  # Seconds within which a signal is only a repeat, as wrappers and launchers send.
_SOON = 5.0  # Seconds after one search's Ctrl-C in which another ends the program, from a later search too.
_last_ctrl_c = -math.inf


@contextmanager
def _handled(actions: Mapping[signal.Signals, Callable[[int], None]]) -> Iterator[None]:
    """Only the main thread gets signals."""
    main = threading.current_thread() is threading.main_thread()
    previous = {each: signal.signal(each, lambda number, _: actions[number](number)) for each in actions if main}  # type: ignore[index]
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)


def trapped(stop: Callable[[], None], save: Callable[[], None] = lambda: None) -> Any:
    """For a process that is all ours: call `stop` on SIGINT and SIGTERM, and `save` on SIGUSR1."""
    return _handled(dict.fromkeys(STOP_SIGNALS, lambda _: stop()) | dict.fromkeys(SAVE_SIGNALS, lambda _: save()))


@contextmanager
def borrowed(stop: Callable[[], None], save: Callable[[], None], saves: bool) -> Iterator[None]:
    """The same inside someone's program, whose own handlers get each signal once the search has ended.

    SIGTERM, where it would end the program, is held back only if the search `saves`. Python's own handler of Ctrl-C
    is passed over the first time, so that the caller gets a result.
    """
    before = {number: signal.getsignal(number) for number in (*STOP_SIGNALS, *SAVE_SIGNALS)}
    interactive = before[signal.SIGINT] is signal.default_int_handler
    echo = _ECHO if interactive and not launched_by() else _LAUNCHERS_ECHO
    came: dict[int, float] = {}

    def on_stop(number: int) -> None:
        global _last_ctrl_c
        now = time.monotonic()
        again = now - came.setdefault(number, now) > echo
        stop()
        if number == signal.SIGINT and interactive:
            again, _last_ctrl_c = again or echo < now - _last_ctrl_c < _SOON, now
        if again:
            _last_ctrl_c = -math.inf
            raise KeyboardInterrupt

    def on_save(number: int) -> None:
        save()
        if callable(handler := before[signal.Signals(number)]):
            handler(number, None)

    held = [each for each in STOP_SIGNALS if saves or before[each] != signal.SIG_DFL or each == signal.SIGINT]
    try:
        with _handled(dict.fromkeys(held, on_stop) | dict.fromkeys(SAVE_SIGNALS, on_save)):
            yield
    finally:
        if signal.SIGTERM in came:
            signal.raise_signal(signal.SIGTERM)
    if signal.SIGINT in came and interactive:
        warn(f"Interrupted. This is the best result so far. Ctrl-C again within {_SOON:g} s ends the program.")
    elif signal.SIGINT in came:
        signal.raise_signal(signal.SIGINT)
