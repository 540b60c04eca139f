"""Work that operators count, so that a budget can follow the search and a seed still decides the result.

The unit is one edge that a kernel reads. A core does some hundred millions of them in a second.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass
class Meter:
    effort: int = 0


_meter: ContextVar[Meter | None] = ContextVar("meter", default=None)


def spend(effort: float) -> None:
    """Count work. The count must not depend on the clock or on the number of threads."""
    if (meter := _meter.get()) is not None:
        meter.effort += int(effort)


@contextmanager
def metered() -> Iterator[Meter]:
    """Add up what is spent inside."""
    meter = Meter()
    token = _meter.set(meter)
    try:
        yield meter
    finally:
        _meter.reset(token)
        spend(meter.effort)
