"""How a long step, such as reading a file, says how far it has come. Whoever started the work decides what to show."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, float | None], None]

_listener: ContextVar[Listener | None] = ContextVar("progress_listener", default=None)


def report_progress(stage: str, share: float | None = None) -> None:
    """Say what is being done, such as "finding neighbours", and which share of it is done, if that is known.

    A call takes about a microsecond, so make one for each block of work, whatever the size of the input. Only calls
    from the thread that started the work are heard.
    """
    listener = _listener.get()
    if listener is not None:
        listener(stage, share)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Pass the calls of `report_progress` inside a `with` block to `listener`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
