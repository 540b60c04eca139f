"""Measuring the stability of a result's communities on the run's back end. Each sample is one unit of work."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Self, TypeVar

import numpy as np

from ...framework.control.deadline import ONE_THREAD, Deadline, ThreadPool, operator_scope
from ...framework.control.progress import report_progress
from ...framework.control.signals import chained_handlers
from ...framework.errors import WorkerLost, warn
from ...framework.executors import BackendChoice, Executor, create_executor
from ...framework.streams import stream
from ...problems.cover import Cover
from ...problems.evaluation.solution import Solution
from ...problems.network import Network
from ...problems.stability import FRAGILE, SAMPLE_COUNT, Resampling, Scale, searched_cover
from .plan import Plan

T = TypeVar("T")
Task = Callable[["_WorkerContext", np.random.Generator], T]

# A random stream is keyed by a generation. No run reaches this one.
_STREAM = 2**32 - 3
_STAGE = "measuring stability"


@dataclass
class _WorkerContext:
    """What a worker needs for any of the samples. It is sent once."""

    resampling: Resampling
    cover: Cover
    seed: int
    deadline: Deadline = field(default_factory=Deadline)


@dataclass(frozen=True, eq=False)
class StabilityTest:
    """All that is needed to measure the stability of any solution of one run."""

    resampling: Resampling
    seed: int
    backend: BackendChoice
    workers: int | None

    @classmethod
    def of(cls, plan: Plan, network: Network, seed: int) -> Self:
        problem = plan.problem
        request = plan.request
        resampling = Resampling(
            network=problem.network if request.search_space.reduced else network,
            problem=problem if problem.supports_local_search and len(problem.objectives) == 1 else None,
            constraints=plan.constraints,
            significance=request.selection.significance,
            tries_absolute=network.signed and getattr(problem, "absolute", False),
        )
        return cls(resampling, seed, request.execution.backend, request.execution.workers)

    def for_later(self) -> Self | None:
        """Return the test for a result to keep, if it has other solutions. A user's executor may be gone by then."""
        if self.resampling.problem is not None:
            return None
        return self if isinstance(self.backend, str) else replace(self, backend=None)

    def measure(self, solution: Solution) -> np.ndarray | None:
        """Return the stability of each community. After Ctrl-C or the loss of a worker, give a notice and None."""
        # A community without edges, such as a node that is in no time slice, is the same in every sample.
        stability = np.ones(solution.cover.count)
        if not self.resampling.network.n_edges:
            return stability
        context = _WorkerContext(self.resampling, searched_cover(solution), self.seed)

        def interrupt() -> None:
            context.deadline.interrupted = True

        report_progress(_STAGE)
        try:
            executor = create_executor(self.backend, self.workers)
            with closing(executor), chained_handlers(interrupt, lambda: None, has_checkpoint=False):
                agreements = _agreements(solution, context, executor)
        except WorkerLost as error:
            warn(f"The stability was not measured. {error}", "no-stability")
            return None
        if context.deadline.interrupted:
            warn_of_interrupt()
            return None
        stability[: context.cover.count] = np.mean(agreements, axis=0)
        return stability


def warn_of_interrupt() -> None:
    warn("The stability was not measured, because the run was interrupted.", "no-stability")


def _agreements(solution: Solution, context: _WorkerContext, executor: Executor) -> list[Any]:
    """Return the samples' results, in an order that does not depend on the back end. After Ctrl-C some are None."""
    scale = None
    if context.resampling.problem is None:
        scale = context.resampling.known_scale(solution) or _find_scale(context, executor)
    agreements = {}
    for index, agreement in _map(executor, partial(_agreement_in_sample, scale), context, range(SAMPLE_COUNT)):
        agreements[index] = agreement
        report_progress(_STAGE, len(agreements) / SAMPLE_COUNT)
    return [agreements[index] for index in range(SAMPLE_COUNT)]


def _find_scale(context: _WorkerContext, executor: Executor) -> Scale | None:
    """Find the scale by one more unit of work. It is None after Ctrl-C."""
    found = dict(_map(executor, _closest_scale, context, [SAMPLE_COUNT]))[0]
    if context.deadline.interrupted:
        return None
    scale, agreement = found
    if context.cover.overlapping and agreement <= FRAGILE:
        warn(
            "The stability is measured with Leiden, which does not find these overlapping communities even with all "
            "the edges. So a low value says little about them.",
            "stability-unreliable",
        )
    return scale


def _map(executor: Executor, task: Task[T], context: _WorkerContext, units: Sequence[int]) -> Iterator[tuple[int, Any]]:
    """Each sample is a copy of most edges. So on a large network, threads work together on one sample at a time."""
    threads = executor.thread_pool
    if context.resampling.network.edges.is_large and threads.size > 1:
        return Executor().map(partial(_run_unit, task, threads), context, units)
    return executor.map(partial(_run_unit, task, ONE_THREAD), context, units)


def _run_unit(task: Task[T], threads: ThreadPool, context: _WorkerContext, unit: int) -> T | None:
    if context.deadline.due():
        return None
    with operator_scope(context.deadline, threads):
        return task(context, stream(context.seed, (_STREAM, unit)))


def _closest_scale(context: _WorkerContext, rng: np.random.Generator) -> tuple[Scale, float]:
    return context.resampling.closest_scale(context.cover, rng)


def _agreement_in_sample(scale: Scale | None, context: _WorkerContext, rng: np.random.Generator) -> np.ndarray:
    return context.resampling.agreement_in_sample(context.cover, scale, rng)
