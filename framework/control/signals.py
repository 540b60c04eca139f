"""Handling the signals that users and job schedulers send to a run."""

import math
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from types import FrameType
from typing import Any

from ..errors import warn
from ..executors.launchers import launched_by

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
SAVE_SIGNALS = (signal.SIGUSR1,) if hasattr(signal, "SIGUSR1") else ()

# Wrapper scripts and launchers often deliver one signal twice. Within this many seconds, the second is ignored.
_DUPLICATE_SECONDS = 0.1
_DUPLICATE_SECONDS_UNDER_LAUNCHER = 1.0

# A second Ctrl-C within this many seconds ends the program, even if the next search has already started.
# Otherwise a loop over many searches could not be stopped.
_SECOND_CTRL_C_SECONDS = 5.0
_last_ctrl_c = -math.inf


def signal_handlers(stop: Callable[[], None], save: Callable[[], None] = lambda: None) -> AbstractContextManager[None]:
    """Inside a `with` block, call `stop` on SIGINT and SIGTERM, and `save` on SIGUSR1.

    The previous handlers never see these signals, so this is for processes that run only evocom.
    """
    stop_handlers = dict.fromkeys(STOP_SIGNALS, lambda _: stop())
    save_handlers = dict.fromkeys(SAVE_SIGNALS, lambda _: save())
    return _installed(stop_handlers | save_handlers)


@contextmanager
def chained_handlers(stop: Callable[[], None], save: Callable[[], None], has_checkpoint: bool) -> Iterator[None]:
    """Like `signal_handlers`, but for a search inside the user's program, whose own handlers still get each signal.

    They get SIGINT and SIGTERM after the search has ended. A SIGTERM that would end the program is delayed only if
    there is a checkpoint to save. Python's default handler does not get the first Ctrl-C, so that the caller
    receives a result and not a `KeyboardInterrupt`.
    """
    chain = _HandlerChain(stop, save)
    handlers: dict[signal.Signals, Callable[[int], None]] = dict.fromkeys(SAVE_SIGNALS, chain.on_save_signal)
    handlers[signal.SIGINT] = chain.on_stop_signal
    if has_checkpoint or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        handlers[signal.SIGTERM] = chain.on_stop_signal
    try:
        with _installed(handlers):
            yield
    finally:
        chain.pass_on_sigterm()
    chain.pass_on_sigint()


class _HandlerChain:
    """Handles signals during a search, and remembers which ones the program's own handlers must get afterwards."""

    def __init__(self, stop: Callable[[], None], save: Callable[[], None]) -> None:
        self._stop = stop
        self._save = save
        self._program_handlers: dict[int, Any] = {number: signal.getsignal(number) for number in SAVE_SIGNALS}
        self._first_arrival: dict[int, float] = {}
        self._default_ctrl_c = signal.getsignal(signal.SIGINT) is signal.default_int_handler
        self._duplicate_seconds = _DUPLICATE_SECONDS_UNDER_LAUNCHER
        if self._default_ctrl_c and not launched_by():
            self._duplicate_seconds = _DUPLICATE_SECONDS

    def on_stop_signal(self, number: int) -> None:
        """Stop the search. If the user insists with a second signal, raise `KeyboardInterrupt`."""
        global _last_ctrl_c
        now = time.monotonic()
        insists = now - self._first_arrival.setdefault(number, now) > self._duplicate_seconds
        self._stop()
        if number == signal.SIGINT and self._default_ctrl_c:
            insists = insists or self._duplicate_seconds < now - _last_ctrl_c < _SECOND_CTRL_C_SECONDS
            _last_ctrl_c = now
        if insists:
            _last_ctrl_c = -math.inf
            raise KeyboardInterrupt

    def on_save_signal(self, number: int) -> None:
        self._save()
        handler = self._program_handlers[number]
        if callable(handler):
            handler(number, None)

    def pass_on_sigterm(self) -> None:
        if signal.SIGTERM in self._first_arrival:
            signal.raise_signal(signal.SIGTERM)

    def pass_on_sigint(self) -> None:
        if signal.SIGINT not in self._first_arrival:
            return
        if self._default_ctrl_c:
            warn(
                "Interrupted. This is the best result so far. "
                f"Press Ctrl-C again within {_SECOND_CTRL_C_SECONDS:g} s to end the program.",
                "interrupted",
            )
        else:
            signal.raise_signal(signal.SIGINT)


@contextmanager
def _installed(handlers: Mapping[signal.Signals, Callable[[int], None]]) -> Iterator[None]:
    """Install signal handlers for the duration of a `with` block. Only the main thread can have any."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    owner = os.getpid()
    previous: dict[int, Any] = {}

    def restore_previous() -> None:
        for number, handler in previous.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)

    def dispatch(number: int, _: FrameType | None) -> None:
        if number == signal.SIGTERM and os.getpid() != owner:
            # The workers of a pool that forks during the search inherit this handler. That keeps them alive on
            # Ctrl-C, but their pool must still be able to end them with SIGTERM.
            restore_previous()
            signal.raise_signal(number)
        else:
            handlers[signal.Signals(number)](number)

    for number in handlers:
        previous[number] = signal.signal(number, dispatch)
    try:
        yield
    finally:
        restore_previous()
