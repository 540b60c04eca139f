"""The serial back end. Its executor is also the base class of all others."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, Protocol

from ..control.deadline import ONE_THREAD, Deadline, ThreadPool


class Context(Protocol):
    """The data that all tasks of a run need, such as the toolbox. It is sent to each worker once."""

    @property
    def deadline(self) -> Deadline:
        """Tells the tasks when to stop early."""


# Called as `function(context, item)`.
TaskFunction = Callable[[Any, Any], Any]
# Called as `function(context, state, item)`. Returns the new state and a reply.
StatefulFunction = Callable[[Any, Any, Any], tuple[Any, Any]]


class Executor:
    """Runs tasks one after another in the calling thread. Other back ends override `map`, and more if they can.

    Attributes:
        thread_pool: The threads that a single operator may use when the run calls it outside of `map`.
    """

    thread_pool: ThreadPool = ONE_THREAD

    def map(self, function: TaskFunction, context: Context, items: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        """Yield `(index, function(context, item))` for every item, in the order in which the calls finish."""
        for index, item in enumerate(items):
            yield index, function(context, item)

    def map_stateful(
        self, function: StatefulFunction, context: Context, states: Sequence[Any], items: Sequence[Any]
    ) -> list[tuple[Any, Any]]:
        """Return `function(context, state, item)` for every pair of a state and an item, in order.

        A back end may leave a new state on its worker and return a reference instead. `gather` resolves it.
        """
        results = dict(self.map(partial(_call_with_state, function), context, list(zip(states, items))))
        return [results[index] for index in range(len(items))]

    def gather(self, state: Any) -> Any:
        """Return a strategy's state, with the parts that were left on workers fetched."""
        return state

    def record_cost(self, seconds_per_evaluation: float) -> None:
        """Take note of how long the last `map` took. A back end may adapt to it."""

    def close(self) -> None:
        """Release the workers at the end of a run."""


def create_executor(workers: int | None) -> Executor:
    return Executor()


def _call_with_state(function: StatefulFunction, context: Context, state_and_item: tuple[Any, Any]) -> Any:
    return function(context, *state_and_item)
