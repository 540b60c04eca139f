"""The one run loop. It owns stopping, history, callbacks, signals and checkpoints."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

import numpy as np
from deap.tools import Logbook

from .control import clock
from .control.compatibility import name_unused, saved_by, settled, signature
from .control.deadline import working_under
from .control.history import History
from .control.observers import Onlookers
from .control.signals import borrowed
from .control.stopping import Stop
from .errors import InputError, WorkerLost, unknown, warn
from .executors import choose_executor
from .executors.worker_context import Setup
from .individuals.feasibility import violation_of
from .individuals.genome import Individual
from .individuals.pareto import pareto_front
from .outcome import Outcome
from .parameters.declaration import declared
from .storage.checkpoint import Checkpoint, check_storable, save
from .storage.files import PathLike
from .storage.saver import Saver
from .strategy import State, Strategy
from .streams import GlobalGenerators, settle_seed
from .work import Abandoned, Work

Callback = Callable[["Run"], None]
_TRIAL = 2**32 - 1  # In place of a generation: the stream of what is only tried.


class Run:
    """A strategy at work on a toolbox. Call `finish`, or `step` through it and take the `outcome`.

    Args:
        strategy: Such as `NSGA2(population=100)`.
        toolbox: DEAP's, with `individual`, `clone`, `evaluate`, `mate` and `mutate`. With `violation`, which gives 0
            for a feasible individual, the feasible always beat the others.
        seed: It decides the result on every back end. Without it, one is drawn.
        initial: Individuals that are among the founders.
        backend, workers: "serial", "threads", "processes", "scoop" or "mpi", and how many threads or processes.
        callbacks: Functions that get this run after each generation.
        checkpoint, checkpoint_every: A file to save to, and the seconds between two saves.
        resume: A checkpoint of the same strategy. Its limits hold unless others are given.
        context: Plain data that checkpoints keep for whoever opens them.
        stats, halloffame: DEAP's `Statistics`, whose figures join the logbook, and its `HallOfFame` or `ParetoFront`,
            which is offered each feasible individual that is evaluated.
        keep_best: The member of highest merit in any generation joins the outcome, though the strategy lost it.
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
        stats: Any = None,
        halloffame: Any = None,
        keep_best: bool = False,
        **limits: Any,
    ) -> None:
        self._executor = choose_executor(backend, workers)
        for name in limits.keys() - declared(Stop).keys():
            raise unknown("stopping rule", name, declared(Stop))
        self._saver = Saver(checkpoint, checkpoint_every, self._write, self._is_same_search)
        self.strategy = strategy
        self.stop = Stop(**limits)
        self.state: State | None = None
        self.stopped_by: str | None = None
        self._setup = Setup(toolbox, settle_seed(seed), initial, strategy.objectives)
        self._history = History()
        self._callbacks, self._onlookers = callbacks, Onlookers(stats, halloffame, keep_best)
        self._context = dict(context or {})
        self._unfinished: list[Individual] = []  # From a generation that was cut short.
        self._unrecorded = (0, 0.0)  # Its evaluations and seconds.
        if resume is not None:
            self._restore(resume if isinstance(resume, Checkpoint) else Checkpoint.open(resume), seed)
        self.stop = settled(self.stop, strategy)
        self._check_arguments(checkpoint is not None)
        self._check_stop()

    @property
    def logbook(self) -> Logbook:
        """One row for each generation so far."""
        return self._history.logbook

    @property
    def progress(self) -> float | None:
        """The share of the budget that is spent, or None where only convergence ends the run."""
        return self.stop.fraction(self._history.tally)

    @property
    def has_checkpoint(self) -> bool:
        return self._saver.generation is not None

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
        with ExitStack() as whole:
            with self._working(len(self.logbook)) as work:
                try:
                    state = self.strategy.start(work) if self.state is None else self.strategy.step(self.state, work)
                except Abandoned:
                    self._unfinished, self._unrecorded = work.fresh, (work.evaluations, clock.now() - began)
                    self.stopped_by = "time_limit" if deadline.at and not deadline.interrupted else "interrupt"
                    return False
                census = self.strategy.census(state, work)
                if self.state is None:
                    self._calibrate(state, work)
                whole.enter_context(self._saver.lock)
                columns = self._onlookers.see(partial(self._members, state), census[:, -1].max(), work)
            self.state = state
            history.record(census, work.evaluations, clock.now() - began, self.strategy.describe(state) | columns)
        for callback in self._callbacks:
            callback(self)
        self._check_stop()
        self._saver.save_if_due()
        return self.stopped_by is None

    def finish(self) -> Outcome:
        """Run to the end. Ctrl-C ends it early, with the best so far. SIGUSR1 saves it, and SIGTERM does so first."""
        try:
            with borrowed(self.interrupt, self._saver.ask, saves=self._saver.path is not None):
                while self.step():
                    pass
                self._saver.save()
                return self.outcome()
        except WorkerLost as error:
            raise WorkerLost(f"{error} {self.rescue()}") from None
        except Exception:
            self.rescue()
            raise
        finally:
            self._executor.close()

    def rescue(self) -> str:
        """Save the last whole generation of a run that is failing, and say what there is to go on from."""
        return self._saver.standing() if self.state is None else self._saver.rescue()

    def outcome(self) -> Outcome:
        """The result so far."""
        if self.state is None and not self._unfinished:
            raise InputError("The run has no result yet. Call step() first.")
        population = self._unfinished
        if self.state is not None:
            population = self._members(self.state) + population
        with self._working(len(self.logbook)) as work:
            top = max(map(work.merit, population))
            population = population + [each for each in self._onlookers.held if work.merit(each) > top]
            best = max(population, key=work.merit)
            several = len(best.fitness.wvalues) > 1
            front = pareto_front(population, lambda each: _identity(each, work)) if several else [best]
        if violation_of(best):
            warn(f"No individual is feasible. The best has the least violation, {violation_of(best):.6g}.")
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
        self._write(path)

    def _write(self, path: PathLike) -> int:
        document = {
            "seed": self._setup.seed,
            "strategy": signature(self.strategy),
            "stop": self.stop.parameters(),
            "history": self._history.to_data(),
            "state": self._executor.gather(self.state),
            "initial": self._setup.initial,
            "context": self._context,
            **self._onlookers.stored(),
        }
        save(path, document)
        return self._history.tally.generation

    def _is_same_search(self, document: Mapping[str, Any]) -> bool:
        """By its strategy, and by the names in its context, such as the network's digest."""
        names = {name: value for name, value in self._context.items() if isinstance(value, str)}
        return saved_by(document, self.strategy) and all(document["context"].get(key) == names[key] for key in names)

    @contextmanager
    def _working(self, generation: int) -> Iterator[Work]:
        work = Work(self._setup, (generation,), self._executor)
        try:
            with working_under(self._setup.deadline, self._executor.thread_pool):
                yield work
        finally:
            work.close()
            GlobalGenerators.hand_back()

    def _check_arguments(self, saves: bool) -> None:
        name_unused(self._setup.toolbox, self.strategy)
        if saves and not hasattr(self._setup.toolbox, "accept"):  # A representation's genomes are arrays.
            with self._working(_TRIAL) as work:
                check_storable(work.create(), self._setup.toolbox)

    def _members(self, state: State) -> list[Individual]:
        return self.strategy.members(self._executor.gather(state))

    def _calibrate(self, state: State, work: Work) -> None:
        weights = (work.fresh[0] if work.fresh else self._members(state)[0]).fitness.weights
        if len(weights) == 1 and not work.has("merit"):
            self._history.turn(weights[0])
        if work.has("reference"):
            self._history.reference = list(work.call("reference"))

    def _check_stop(self) -> None:
        if self.state is not None:
            finished = self.strategy.finished(self.state)
            self.stopped_by = self.stop.reason(self._history.tally, self._history.sense, finished)
            if self._setup.deadline.interrupted:
                self.stopped_by = "interrupt"

    def _restore(self, checkpoint: Checkpoint, seed: int | None) -> None:
        saved = checkpoint.document
        if not saved_by(saved, self.strategy):
            raise InputError(f"{checkpoint.path} was saved by {saved['strategy']}, not by {self.strategy}.")
        if seed not in (None, saved["seed"]):
            raise InputError(f"{checkpoint.path} was saved with the seed {saved['seed']}, not {seed}.")
        self._setup.seed = saved["seed"]
        if len(self._setup.initial) > len(saved["initial"]):
            warn("initial is not used: a run that is resumed has its founders.")
        self._history = History.from_data(saved["history"])
        with self._working(_TRIAL) as work:
            self.state, self._setup.initial = (
                checkpoint.restore(key, work.create, self._setup.toolbox) for key in ("state", "initial")
            )
            if self.state is not None:
                self._calibrate(self.state, work)
                _check_objective(self._members(self.state)[0], work, checkpoint.path)
            self._onlookers.restore(
                lambda key: checkpoint.restore(key, work.create, self._setup.toolbox) if key in saved else []
            )
        self._saver.resumed_from(checkpoint.path, self._history.tally.generation)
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


def _check_objective(member: Individual, work: Work, path: PathLike) -> None:
    """A noisy objective looks the same as a changed one, so this only warns."""
    again = work.clone(member)
    again.fitness.wvalues = ()
    saved, now = member.fitness.values, work.evaluate(again).fitness.values
    if len(saved) != len(now) or not np.allclose(saved, now, rtol=1e-9, atol=1e-12):
        warn(
            f"An individual of {path} was saved with the fitness {saved}, and now has {now}. Did the objective change?"
        )


def _identity(individual: Individual, work: Work) -> Hashable:
    """Equal for two genomes that stand for one solution."""
    if work.has("identity"):
        return work.call("identity", individual)
    return individual.tobytes() if isinstance(individual, np.ndarray) else repr(individual)
