"""The executors of one process."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed, wait
from functools import partial
from typing import Any

from ..control.deadline import ONE_THREAD, ThreadPool

# Seconds an evaluation. Below the first, Python's share of the time makes threads slower than none. Above the
# second they are worth having. In between, both ways are timed.
_LIGHT, _HEAVY = 1.5e-4, 1e-2
_MOST_SHARING = 16  # Each thread that shares in one operator keeps scratch space as large as the genome.


class Executor:
    """Runs units of work one after another. Other back ends override what they do better.

    `shared` is what all units need, such as the toolbox, and has a `deadline`. It reaches each worker once.
    """

    thread_pool: ThreadPool = ONE_THREAD

    def map(self, function: Callable[..., Any], shared: Any, items: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        """Each item's position with `function(shared, item)`, in the order in which they end."""
        for index, item in enumerate(items):
            yield index, function(shared, item)

    def visit(
        self, function: Callable[..., Any], shared: Any, residents: Sequence[Any], inputs: Sequence[Any]
    ) -> list[tuple[Any, Any]]:
        """Each `function(shared, resident, given)`, which gives a new resident and a reply."""
        answers = dict(self.map(partial(_spread, function), shared, list(zip(residents, inputs))))
        return [answers[index] for index in range(len(inputs))]

    def gather(self, state: Any) -> Any:
        """The state, with any residents that stayed on workers brought home."""
        return state

    def observe(self, seconds_per_evaluation: float) -> None:
        """Learn how heavy the work is."""

    def close(self) -> None:
        """The run is over."""


def _spread(function: Callable[..., Any], shared: Any, arguments: tuple[Any, ...]) -> Any:
    return function(shared, *arguments)


class Threads(Executor):
    """Threads, which help because kernels release the GIL. Thrifty ones sit out light work."""

    def __init__(self, size: int, thrifty: bool = False) -> None:
        self._pool = ThreadPoolExecutor(size, thread_name_prefix="evocom")
        self._thrifty = thrifty
        self._light = False
        self._costs: dict[bool, deque[float]] = {light: deque(maxlen=3) for light in (False, True)}
        self.thread_pool = ThreadPool(min(size, _MOST_SHARING), self._pool)

    def map(self, function: Callable[..., Any], shared: Any, items: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        if self._light or len(items) == 1:
            yield from super().map(function, shared, items)
            return
        futures = {self._pool.submit(function, shared, item): index for index, item in enumerate(items)}
        try:
            for future in as_completed(futures):
                yield futures[future], future.result()
        except Exception:
            with shared.deadline.brought_forward():
                wait([future for future in futures if not future.cancel()])
            raise
        finally:
            for future in futures:
                future.cancel()

    def observe(self, seconds_per_evaluation: float) -> None:
        if self._thrifty:
            costs = self._costs[self._light]
            costs.append(seconds_per_evaluation)
            if not _LIGHT < seconds_per_evaluation < _HEAVY:
                self._light = seconds_per_evaluation <= _LIGHT
            elif min(map(len, self._costs.values())) < 3:
                self._light = not self._light
            else:
                self._light = min(self._costs[True]) < min(self._costs[False])

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)
