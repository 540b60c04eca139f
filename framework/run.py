"""The one run loop. It owns stopping, history, callbacks, signals and checkpoints."""

import time
import warnings
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from deap.tools import Logbook

from . import clock
from .checkpoint import Checkpoint, save
from .deadline import working_under
from .errors import InputError, unknown
from .executors import choose_executor
from .files import PathLike, ensure_writable
from .genome import Individual
from .history import History
from .outcome import Outcome
from .parameters import declared
from .pareto import pareto_front
from .setup import Setup
from .signals import trapped
from .stopping import Stop
from .strategy import State, Strategy
from .streams import GlobalGenerators, settle_seed
from .work import Abandoned, Work

Callback = Callable[["Run"], None]
_PATIENCE = 1.0  # Seconds after one Ctrl-C from which another ends the program. Launchers repeat signals.


class Run:
    """A strategy at work on a toolbox. Call `finish`, or `step` through it and take the `outcome`.

    Args:
        strategy: Such as `NSGA2(population=100)`.
        toolbox: DEAP's, with `individual`, `clone`, `evaluate`, `mate` and `mutate`.
        seed: It decides the result on every back end. Without it, one is drawn.
        initial: Individuals that are among the founders.
        backend, workers: "serial", "threads", "scoop" or "mpi", and how many threads.
        callbacks: Functions that get this run after each generation.
        checkpoint, checkpoint_every: A file to save to, and the seconds between two saves.
        resume: A checkpoint of the same strategy. Its limits hold unless others are given.
        context: Plain data that checkpoints keep for whoever opens them.
        **limits: `generations`, `evaluations`, `stagnation`, `time_limit`, `target` and `converged`. With none, the
            run ends by the strategy's own rule, or after 100 generations.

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
        backend: str | None = None,
        workers: int | None = None,
        callbacks: Sequence[Callback] = (),
        checkpoint: PathLike | None = None,
        checkpoint_every: float = 60.0,
        resume: PathLike | Checkpoint | None = None,
        context: Mapping[str, Any] | None = None,
        **limits: Any,
    ) -> None:
        self._executor = choose_executor(backend, workers)
        for name in limits.keys() - declared(Stop).keys():
            raise unknown("stopping rule", name, declared(Stop))
        if checkpoint is not None:
            ensure_writable(checkpoint)
        self.strategy = strategy
        self.stop = Stop(**limits)
        self.state: State | None = None
        self.stopped_by: str | None = None
        self._setup = Setup(toolbox, settle_seed(seed), initial, strategy.objectives)
        self._history = History()
        self._callbacks = callbacks
        self._checkpoint, self._interval, self._context = checkpoint, checkpoint_every, dict(context or {})
        self._saved_at = time.monotonic()
        self._save_wanted = False
        self._interrupted_at: float | None = None
        self._unfinished: list[Individual] = []  # From a generation that was cut short.
        self._unrecorded = (0, 0.0)  # Its evaluations and seconds.
        if resume is not None:
            self._restore(resume if isinstance(resume, Checkpoint) else Checkpoint.open(resume), seed)
        self.stop = self.stop.or_default(strategy.converges)
        self._check_stop()

    @property
    def logbook(self) -> Logbook:
        """One row for each generation so far."""
        return self._history.logbook

    @property
    def progress(self) -> float | None:
        """The share of the budget that is spent, or None where only convergence ends the run."""
        return self.stop.fraction(self._history.tally)

    def interrupt(self) -> None:
        """End the run as soon as may be. Safe to call from a callback or another thread."""
        self._setup.deadline.interrupted = True

    def step(self) -> bool:
        """Advance by one generation (the first call founds the population). False once the run is over."""
        if self.stopped_by is not None:
            return False
        history, deadline = self._history, self._setup.deadline
        began = clock.now() - history.tally.seconds
        deadline.at = None if self.stop.time_limit is None else began + self.stop.time_limit
        with self._working(len(self.logbook)) as work:
            try:
                state = self.strategy.start(work) if self.state is None else self.strategy.step(self.state, work)
            except Abandoned:
                self._unfinished, self._unrecorded = work.fresh, (work.evaluations, clock.now() - began)
                self.stopped_by = "time_limit" if deadline.at and not deadline.interrupted else "interrupt"
                return False
            census = self.strategy.census(state, work)
            if self.state is None:
                self._calibrate(work, census)
        self.state = state
        history.record(census, work.evaluations, clock.now() - began, self.strategy.describe(state))
        for callback in self._callbacks:
            callback(self)
        self._check_stop()
        if self._save_wanted or time.monotonic() - self._saved_at >= self._interval:
            self._save_or_warn()
        return self.stopped_by is None

    def finish(self) -> Outcome:
        """Run to the end. SIGINT and SIGTERM end it early, with the best so far; SIGUSR1 saves it."""
        try:
            with trapped(self._on_stop_signal, lambda: setattr(self, "_save_wanted", True)):
                while self.step():
                    pass
                self._save_or_warn()
                return self.outcome()
        finally:
            self._executor.close()

    def outcome(self) -> Outcome:
        """The result so far."""
        if self.state is None and not self._unfinished:
            raise InputError("The run has no result yet. Call step() first.")
        population = self._unfinished
        if self.state is not None:
            population = self.strategy.members(self._executor.gather(self.state)) + population
        with self._working(len(self.logbook)) as work:
            best = max(population, key=work.merit)
            several = len(best.fitness.wvalues) > 1
            front = pareto_front(population, lambda each: _identity(each, work)) if several else [best]
        tally = self._history.tally
        return Outcome(
            best=best,
            front=front,
            population=population,
            seed=self._setup.seed,
            generations=tally.generation,
            evaluations=tally.evaluations + self._unrecorded[0],
            seconds=max(tally.seconds, self._unrecorded[1]),
            stopped_by=self.stopped_by or "caller",
            logbook=self.logbook,
        )

    def save(self, path: PathLike) -> None:
        """Write the last whole generation as a checkpoint."""
        document = {
            "seed": self._setup.seed,
            "strategy": _signature(self.strategy),
            "stop": self.stop.parameters(),
            "history": self._history.to_data(),
            "state": self._executor.gather(self.state),
            "initial": self._setup.initial,
            "context": self._context,
        }
        save(path, document)

    @contextmanager
    def _working(self, generation: int) -> Iterator[Work]:
        work = Work(self._setup, (generation,), self._executor)
        try:
            with working_under(self._setup.deadline, self._executor.thread_pool):
                yield work
        finally:
            work.close()
            GlobalGenerators.hand_back()

    def _calibrate(self, work: Work, census: np.ndarray) -> None:
        if census.shape[1] == 2 and not work.has("merit") and work.fresh:
            self._history.sense = work.fresh[0].fitness.weights[0]
        if work.has("reference"):
            self._history.reference = list(work.call("reference"))

    def _check_stop(self) -> None:
        if self.state is not None:
            finished = self.strategy.finished(self.state)
            self.stopped_by = self.stop.reason(self._history.tally, self._history.sense, finished)
            if self._setup.deadline.interrupted:
                self.stopped_by = "interrupt"

    def _on_stop_signal(self) -> None:
        self._interrupted_at = self._interrupted_at or time.monotonic()
        if time.monotonic() - self._interrupted_at > _PATIENCE:
            raise KeyboardInterrupt
        self.interrupt()

    def _save_or_warn(self) -> None:
        """A full disk must not cost the search as well."""
        self._save_wanted = False
        if self._checkpoint is not None:
            try:
                self.save(self._checkpoint)
            except OSError as error:
                warnings.warn(f"{error.strerror}. The last good checkpoint is kept.", stacklevel=2)
        self._saved_at = time.monotonic()

    def _restore(self, checkpoint: Checkpoint, seed: int | None) -> None:
        saved = checkpoint.document
        if saved["strategy"] != _signature(self.strategy):
            raise InputError(f"{checkpoint.path} was saved by {saved['strategy']}, not by {self.strategy}.")
        if seed not in (None, saved["seed"]):
            raise InputError(f"{checkpoint.path} was saved with the seed {saved['seed']}, not {seed}.")
        self._setup.seed = saved["seed"]
        with self._working(0) as work:

            def blank() -> Individual:
                return work.create()

            self.state = checkpoint.restore("state", blank)
            self._setup.initial = checkpoint.restore("initial", blank)
        self._history = History.from_data(saved["history"])
        if not self.stop.bounded:
            self.stop = Stop(**saved["stop"] | ({} if self.stop.target is None else {"target": self.stop.target}))


def evolve(strategy: Strategy, toolbox: Any, **options: Any) -> Outcome:
    """Run a strategy on a DEAP toolbox to the end.

    Args:
        strategy, toolbox, **options: As for `Run`, such as `seed=1, generations=100`.

    Returns:
        The `Outcome`.

    >>> toolbox = Locus(IntraInter("karate")).toolbox()
    >>> evolve(CAEA(population=20), toolbox, generations=10, seed=1).generations
    10
    """
    return Run(strategy, toolbox, **options).finish()


def _signature(strategy: Strategy) -> dict[str, Any]:
    return {
        "name": vars(type(strategy)).get("stored_name", type(strategy).__name__),
        "parameters": strategy.parameters(),
    }


def _identity(individual: Individual, work: Work) -> Hashable:
    """Equal for two genomes that stand for one solution."""
    if work.has("identity"):
        return work.call("identity", individual)
    return individual.tobytes() if isinstance(individual, np.ndarray) else repr(individual)
