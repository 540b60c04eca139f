"""The executors of one process."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import partial
from typing import Any

from ..pace import ALONE, Crew

# Below this many seconds an evaluation, Python's share of the time makes threads slower than none.
_WORTH_THREADS = 2e-4


class Executor:
    """Runs units of work one after another. Other back ends override what they do better.

    `shared` is what all units need, such as the toolbox. It reaches each worker once.
    """

    crew: Crew = ALONE

    def map(self, function: Callable[..., Any], shared: Any, items: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        """Each item's position with `function(shared, item)`, in the order in which they end."""
        for index, item in enumerate(items):
            yield index, function(shared, item)

    def visit(
        self, function: Callable[..., Any], shared: Any, residents: Sequence[Any], letters: Sequence[Any]
    ) -> list[tuple[Any, Any]]:
        """Each `function(shared, resident, letter)`, which gives a new resident and a reply."""
        answers = dict(self.map(partial(_spread, function), shared, list(zip(residents, letters))))
        return [answers[index] for index in range(len(letters))]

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
        self.crew = Crew(size, self._pool)

    def map(self, function: Callable[..., Any], shared: Any, items: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        if self._light or len(items) == 1:
            yield from super().map(function, shared, items)
            return
        futures = {self._pool.submit(function, shared, item): index for index, item in enumerate(items)}
        try:
            for future in as_completed(futures):
                yield futures[future], future.result()
        finally:
            for future in futures:
                future.cancel()

    def observe(self, seconds_per_evaluation: float) -> None:
        self._light = self._thrifty and seconds_per_evaluation < _WORTH_THREADS

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)
