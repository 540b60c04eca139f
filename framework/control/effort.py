"""Counting the work that operators do.

A budget of counted work, unlike a budget of seconds, gives the same result for a seed on every machine. The unit is
one visit of an edge by a kernel. A core makes a few hundred million visits per second.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass
class Meter:
    """The number of edge visits counted so far."""

    effort: int = 0


_meter: ContextVar[Meter | None] = ContextVar("meter", default=None)


def count_effort(effort: float) -> None:
    """Add edge visits to the current meter, if any. The count must not depend on the time or the number of threads."""
    meter = _meter.get()
    if meter is not None:
        meter.effort += int(effort)


@contextmanager
def metered() -> Iterator[Meter]:
    """Count the work done inside a `with` block. It also counts for any enclosing block."""
    meter = Meter()
    token = _meter.set(meter)
    try:
        yield meter
    finally:
        _meter.reset(token)
        count_effort(meter.effort)
