"""The run loop that all strategies share. It handles stopping, the history, callbacks, signals and checkpoints."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from deap.tools import Logbook

from .control import clock
from .control.compatibility import (
    is_from_representation,
    resolve_stopping_rules,
    saved_by,
    signature,
    warn_of_unused_entries,
)
from .control.deadline import operator_scope
from .control.history import History
from .control.observers import Observers
from .control.signals import chained_handlers
from .control.stopping import Stop
from .errors import InputError, WorkerLost, unknown, warn
from .executors import BackendChoice, choose_executor
from .executors.worker_context import WorkerContext
from .individuals.feasibility import violation_of
from .individuals.genome import Individual
from .individuals.pareto import pareto_front
from .outcome import Outcome
from .parameters.declaration import declared
from .storage.checkpoint import Checkpoint, check_storable
from .storage.files import PathLike
from .storage.saver import Saver
from .strategy import State, Strategy
from .streams import GlobalGenerators, resolve_seed
from .work import GenerationAbandoned, Work

Callback = Callable[["Run"], None]

# Checks and restoring use this in place of a generation number, so that they draw from no stream of the search.
_CHECKS_STREAM = 2**32 - 1


@dataclass(frozen=True)
class _PartialGeneration:
    """What was evaluated in a generation that was cut short. `seconds` is the duration of the whole run."""

    individuals: list[Individual] = field(default_factory=list)
    evaluations: int = 0
    seconds: float = 0.0


class Run:
    """A run of a strategy on a toolbox. Call `finish`, or call `step` repeatedly and then `outcome`.

    Args:
        strategy: The algorithm, such as `NSGA2(population=100)`.
        toolbox: A DEAP toolbox with `individual`, `clone`, `evaluate`, `mate` and `mutate`. It may also have
            `violation`, which returns 0 for a feasible individual. Feasible individuals then beat all others.
        seed: The same seed gives the same result on every back end. By default one is drawn.
        initial: Individuals to include in the initial population.
        backend: The name of a back end, such as "serial", "threads" or "processes", or any
            `concurrent.futures.Executor`. The run never shuts down an executor that it is given.
        workers: The number of threads or processes of a named back end. By default one for each core.
        callbacks: Functions that are called with this run after each generation.
        checkpoint: The file to save the run to. If it holds a different search, it is first renamed.
        checkpoint_every: The seconds between two saves.
        resume: A checkpoint of the same strategy to continue from. Its limits apply unless others are given.
        context: Plain data to store in the checkpoints. It is part of what identifies the search.
        stats: DEAP's `Statistics`. Its figures are added to the logbook.
        halloffame: DEAP's `HallOfFame` or `ParetoFront`. It is offered every feasible individual that is evaluated.
        keep_best: Whether the best member of any generation joins the outcome, even if the strategy lost it.
        **limits: The stopping rules `generations`, `evaluations`, `stagnation`, `time_limit`, `target` and
            `converged`. By default the run ends by the strategy's own rule, or after 100 generations if it has none.

    >>> run = Run(Genetic(population=10), Locus(Modularity("karate")).toolbox(), generations=3)
    >>> while run.step():
    ...     pass
    >>> run.outcome().generations
    3
    """

    def __init__(
        self,
        strategy: Strategy,
        toolbox: Any,
        *,
        seed: int | None = None,
        initial: Sequence[Individual] = (),
        backend: BackendChoice = None,
        workers: int | None = None,
        callbacks: Sequence[Callback] = (),
        checkpoint: PathLike | None = None,
        checkpoint_every: float = 60.0,
        resume: PathLike | Checkpoint | None = None,
        context: Mapping[str, Any] | None = None,
        stats: Any = None,
        halloffame: Any = None,
        keep_best: bool = False,
        **limits: Any,
    ) -> None:
        self._executor = choose_executor(backend, workers)  # On an MPI rank other than the root, this never returns.
        self.strategy = strategy
        self.stop = _stopping_rules(limits)
        self.state: State | None = None
        self.stopped_by: str | None = None
        self._saver = Saver(checkpoint, checkpoint_every, self._to_document, self._is_same_search)
        self._worker_context = WorkerContext(toolbox, resolve_seed(seed), initial, strategy.objectives)
        self._history = History()
        self._callbacks = callbacks
        self._observers = Observers(stats, halloffame, keep_best)
        self._user_context = dict(context or {})
        self._partial = _PartialGeneration()

        if resume is not None:
            self._restore(resume if isinstance(resume, Checkpoint) else Checkpoint.open(resume), seed)
        self.stop = resolve_stopping_rules(self.stop, strategy)
        warn_of_unused_entries(toolbox, strategy)
        if checkpoint is not None:
            self._check_individuals_are_storable()
        self._check_stop()

    @property
    def logbook(self) -> Logbook:
        """The history, with one row for each generation so far."""
        return self._history.logbook

    @property
    def progress(self) -> float | None:
        """The share of the budget that is spent, or None if only convergence ends the run."""
        return self.stop.fraction(self._history.tally)

    @property
    def has_checkpoint(self) -> bool:
        """Whether the run's checkpoint file holds a generation of this run."""
        return self._saver.saved_generation is not None

    def interrupt(self) -> None:
        """End the run as soon as possible. It is safe to call this from a callback or from another thread."""
        self._worker_context.deadline.interrupted = True

    def step(self) -> bool:
        """Run one generation, and return whether the run goes on. The first call creates the initial population."""
        if self.stopped_by is not None:
            return False
        run_started = clock.now() - self._history.tally.seconds  # The time between two steps does not count.
        time_limit = self.stop.time_limit
        self._worker_context.deadline.expires_at = None if time_limit is None else run_started + time_limit

        with self._unit_of_work(len(self.logbook)) as work:
            try:
                state = self.strategy.start(work) if self.state is None else self.strategy.step(self.state, work)
            except GenerationAbandoned:
                self._stop_within_generation(work, run_started)
                return False
            self._record_generation(state, work, run_started)

        for callback in self._callbacks:
            callback(self)
        self._check_stop()
        self._saver.save_if_due()
        return self.stopped_by is None

    def finish(self) -> Outcome:
        """Run to the end, and return the outcome.

        Ctrl-C ends the run early with the best result so far. SIGUSR1 saves a checkpoint. SIGTERM saves one before
        it takes effect.
        """
        try:
            with chained_handlers(self.interrupt, self._saver.request_save, self._saver.path is not None):
                while self.step():
                    pass
                self._saver.save()
                return self.outcome()
        except WorkerLost as error:
            raise WorkerLost(f"{error} {self.rescue()}") from error.__cause__
        except Exception:
            self.rescue()
            raise
        finally:
            self._executor.close()

    def rescue(self) -> str:
        """Save the last complete generation of a failing run. Return a sentence that says what can be resumed."""
        if self.state is not None:
            self._saver.try_to_save()
        return self._saver.describe_checkpoint()

    def outcome(self) -> Outcome:
        """Return the result so far."""
        population = self._partial.individuals
        if self.state is not None:
            population = self._members(self.state) + population
        elif not population:
            raise InputError("The run has no result yet. Call step() first.")
        with self._unit_of_work(len(self.logbook)) as work:
            best_merit = max(map(work.merit, population))
            population = population + [kept for kept in self._observers.best_so_far if work.merit(kept) > best_merit]
            best = max(population, key=work.merit)
            front = pareto_front(population, partial(_identity, work)) if len(best.fitness.wvalues) > 1 else [best]
        if violation := violation_of(best):
            warn(f"No individual is feasible. The result has the smallest violation, {violation:.6g}.", "infeasible")
        tally = self._history.tally
        return Outcome(
            best=best,
            front=front,
            population=population,
            seed=self._worker_context.seed,
            generations=tally.generation,
            evaluations=tally.evaluations + self._partial.evaluations,
            seconds=max(tally.seconds, self._partial.seconds),
            stopped_by=self.stopped_by or "caller",
            logbook=self.logbook,
        )

    def save(self, path: PathLike) -> None:
        """Save the last complete generation as a checkpoint. If the file holds a different search, it is renamed."""
        self._saver.write(path)

    @contextmanager
    def _unit_of_work(self, generation: int) -> Iterator[Work]:
        """Provide the top-level unit of work of a generation, and restore the global generators afterwards."""
        work = Work(self._worker_context, (generation,), self._executor)
        try:
            with operator_scope(self._worker_context.deadline, self._executor.thread_pool):
                yield work
        finally:
            work.close()
            GlobalGenerators.restore_caller_state()

    def _record_generation(self, state: State, work: Work, run_started: float) -> None:
        """Make a new state the current one, and add it to the observers and the history."""
        fitness_matrix = self.strategy.fitness_matrix(state, work)
        if self.state is None:
            self._configure_history(state, work)
        with self._saver.lock:  # A save from another thread must not mix two generations.
            statistics = self._observers.update(partial(self._members, state), fitness_matrix[:, -1].max(), work)
            self.state = state
            seconds = clock.now() - run_started
            self._history.record(fitness_matrix, work.evaluations, seconds, self.strategy.describe(state) | statistics)

    def _stop_within_generation(self, work: Work, run_started: float) -> None:
        self._partial = _PartialGeneration(work.evaluated, work.evaluations, clock.now() - run_started)
        deadline = self._worker_context.deadline
        self.stopped_by = "interrupt" if deadline.interrupted or deadline.expires_at is None else "time_limit"

    def _check_stop(self) -> None:
        if self.state is None:
            return
        self.stopped_by = self.stop.reason(self._history.tally, self._history.sense, self.strategy.finished(self.state))
        if self._worker_context.deadline.interrupted:
            self.stopped_by = "interrupt"

    def _members(self, state: State) -> list[Individual]:
        return self.strategy.members(self._executor.gather(state))

    def _configure_history(self, state: State, work: Work) -> None:
        """Tell the history the sign of a single objective, and the toolbox's reference point for the hypervolume."""
        example = work.evaluated[0] if work.evaluated else self._members(state)[0]
        weights = example.fitness.weights
        if len(weights) == 1 and not work.has("merit"):
            self._history.sense = weights[0]
        if work.has("reference"):
            self._history.reference = list(work.call("reference"))

    def _check_individuals_are_storable(self) -> None:
        toolbox = self._worker_context.toolbox
        if is_from_representation(toolbox):
            return  # A representation made this toolbox, so its genomes are arrays.
        with self._unit_of_work(_CHECKS_STREAM) as work:
            check_storable(work.create(), toolbox)

    def _to_document(self) -> dict[str, Any]:
        """Return the content of a checkpoint of the last complete generation."""
        return {
            "seed": self._worker_context.seed,
            "strategy": signature(self.strategy),
            "stop": self.stop.parameters(),
            "history": self._history.to_data(),
            "state": self._executor.gather(self.state),
            "initial": self._worker_context.initial,
            "context": self._user_context,
            **self._observers.to_data(),
        }

    def _is_same_search(self, checkpoint: Checkpoint) -> bool:
        """Whether a checkpoint is from a run like this one, so that overwriting it loses nothing."""
        return (
            saved_by(checkpoint.document, self.strategy)
            and checkpoint.holds("seed", self._worker_context.seed)
            and checkpoint.holds("stop", self.stop.parameters())
            and checkpoint.holds("initial", self._worker_context.initial)
            and checkpoint.holds("context", self._user_context)
        )

    def _restore(self, checkpoint: Checkpoint, seed: int | None) -> None:
        """Continue from a checkpoint. `seed` is the one that the user gave, if any."""
        saved = checkpoint.document
        _check_resumable(checkpoint, self.strategy, seed)
        if len(self._worker_context.initial) > len(saved["initial"]):
            warn("initial is not used: a resumed run already has its initial population.", "unused-option")
        self._worker_context.seed = saved["seed"]
        self._history = History.from_data(saved["history"])
        with self._unit_of_work(_CHECKS_STREAM) as work:
            self._restore_individuals(checkpoint, work)
        self._saver.note_resumed(checkpoint.path, self._history.tally.generation)
        if not self.stop.bounded:
            new_target = {} if self.stop.target is None else {"target": self.stop.target}
            self.stop = Stop(**saved["stop"] | new_target)

    def _restore_individuals(self, checkpoint: Checkpoint, work: Work) -> None:
        def load(key: str) -> Any:
            if key not in checkpoint.document:
                return []
            return checkpoint.restore(key, work.create, self._worker_context.toolbox)

        self.state = load("state")
        self._worker_context.initial = load("initial")
        if self.state is not None:
            self._configure_history(self.state, work)
            _warn_if_objective_changed(self._members(self.state)[0], work, checkpoint.path)
        self._observers.restore(load)


def evolve(strategy: Strategy, toolbox: Any, **options: Any) -> Outcome:
    """Run a strategy on a DEAP toolbox until a stopping rule is met.

    Args:
        strategy: The algorithm, such as `NSGA2(population=100)`.
        toolbox: A DEAP toolbox with `individual`, `clone`, `evaluate`, `mate` and `mutate`.
        **options: The keyword arguments of `Run`, such as `seed=1, generations=100`.

    Returns:
        The `Outcome`, with the best individual, the Pareto front and the history.

    >>> toolbox = Locus(IntraInter("karate")).toolbox()
    >>> evolve(CAEA(population=20), toolbox, generations=10, seed=1).generations
    10
    """
    return Run(strategy, toolbox, **options).finish()


def _stopping_rules(limits: Mapping[str, Any]) -> Stop:
    for name in limits:
        if name not in declared(Stop):
            raise unknown("stopping rule", name, declared(Stop))
    return Stop(**limits)


def _check_resumable(checkpoint: Checkpoint, strategy: Strategy, seed: int | None) -> None:
    saved = checkpoint.document
    if not saved_by(saved, strategy):
        raise InputError(
            f"{checkpoint.path} was saved by {saved['strategy']}, not by {strategy}. Give the same strategy to resume."
        )
    if seed not in (None, saved["seed"]):
        raise InputError(f"{checkpoint.path} was saved with the seed {saved['seed']}, not {seed}. Leave out the seed.")


def _warn_if_objective_changed(member: Individual, work: Work, path: PathLike) -> None:
    """Evaluate a saved individual again. A difference is no error, because the objective may be noisy."""
    copy = work.clone(member)
    copy.fitness.wvalues = ()
    saved = member.fitness.values
    current = work.evaluate(copy).fitness.values
    if len(saved) != len(current) or not np.allclose(saved, current, rtol=1e-9, atol=1e-12):
        warn(
            f"An individual of {path} was saved with the fitness {saved}, but now has {current}. "
            "Did the objective change?",
            "objective-changed",
        )


def _identity(work: Work, individual: Individual) -> Hashable:
    """Return a value that is equal for two genomes that encode the same solution."""
    if work.has("identity"):
        return work.call("identity", individual)
    return individual.tobytes() if isinstance(individual, np.ndarray) else repr(individual)
