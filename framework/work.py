"""A unit of work: the toolbox as a strategy sees it, with a random stream of its own."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np
from deap.base import ConstrainedFitness

from .control import clock
from .control.deadline import working_under
from .errors import InputError, OperatorError
from .executors.local import Executor
from .executors.worker_context import Entry, Setup
from .individuals.feasibility import standing, total_violation
from .individuals.genome import Individual
from .individuals.validation import children_of, scores
from .streams import GlobalGenerators, Key, stream

T = TypeVar("T")
Task = Callable[["Work", Any], T]
_INLINE = Executor()


class Abandoned(Exception):
    """The run is ending in the middle of a generation."""


class Work:
    """The operators of a toolbox, bound to one random stream, and a `map` over further units.

    Keywords such as `weights` or `alphabet` are hints: an operator gets those that it names.

    >>> def mutant(work, parent):
    ...     return work.evaluate(work.vary("mutate", work.clone(parent))[0])
    >>> class Walk(Strategy):
    ...     def start(self, work):
    ...         return {"population": [work.evaluate(work.create())] * 4}
    ...
    ...     def step(self, state, work):
    ...         return {"population": work.map(mutant, state["population"])}
    >>> evolve(Walk(), Locus(Modularity("karate")).toolbox(), generations=2).evaluations
    9
    """

    def __init__(self, setup: Setup, key: Key, executor: Executor = _INLINE) -> None:
        self.evaluations = 0
        self.fresh: list[Individual] = []  # All that was evaluated, in case the generation is cut short.
        self._setup = setup
        self._key = key
        self._executor = executor
        self._ready: dict[str, tuple[Entry, Callable[..., Any]]] = {}
        self._units = 0
        self._accepts, self._constrained = self.has("accept"), self.has("violation")
        self._generators: GlobalGenerators | None = None

    @cached_property
    def rng(self) -> np.random.Generator:
        return stream(self._setup.seed, self._key)

    @property
    def initial(self) -> Sequence[Individual]:
        """The individuals that the user wants the search to start from."""
        return self._setup.initial

    def has(self, alias: str) -> bool:
        return hasattr(self._setup.toolbox, alias)

    def call(self, alias: str, *args: Any, **hints: Any) -> Any:
        """Call any entry of the toolbox."""
        entry, function = self._ready.get(alias) or self._prepare(alias)
        return function(*args, **entry.asked(hints)) if hints else function(*args)

    def seeded(self, function: Callable[..., T], *args: Any, **keywords: Any) -> T:
        """Call a function that draws from the global `random`, such as one of DEAP's selections."""
        return self._globals().bind(function)(*args, **keywords)

    def create(self, **hints: Any) -> Individual:
        individual = self._checked(self._setup.entry("individual"), self.call("individual", **hints))
        count, (fewest, most) = len(individual.fitness.weights), self._setup.objectives
        if not fewest <= count <= (most or count):
            raise InputError(
                f"The strategy takes {fewest}{'' if most else ' or more'} objective(s), and the toolbox has {count}."
            )
        return individual

    def clone(self, individual: Individual) -> Individual:
        twin = (self._ready.get("clone") or self._prepare("clone"))[1](individual)
        if violation := getattr(individual.fitness, "violation", 0.0):
            twin.fitness.violation = violation
        return twin

    def vary(self, alias: str, *individuals: Individual, **hints: Any) -> Sequence[Individual]:
        """Apply `mate`, `mutate`, `improve` or the like, which may change its arguments in place."""
        entry, function = self._ready.get(alias) or self._prepare(alias)
        children = function(*individuals, **entry.asked(hints)) if hints else function(*individuals)
        if not entry.trusted:
            alike = type(children) is tuple and len(children) == len(individuals)
            if self._accepts or not (alike and children[0] is individuals[0] and children[-1] is individuals[-1]):
                children = [self._checked(entry, child) for child in children_of(individuals, children)]
        for child in children:
            child.fitness.wvalues = ()
        return children

    def evaluate(self, individual: Individual) -> Individual:
        """Give an individual its fitness, unless it has one."""
        fitness = individual.fitness
        if not fitness.wvalues:
            entry, function = self._ready.get("evaluate") or self._prepare("evaluate")
            if self._constrained or isinstance(fitness, ConstrainedFitness):
                values = self._within_constraints(function, individual)
            else:
                values = function(individual)
            fitness.values = values if entry.trusted else scores(entry.name, values, len(fitness.weights))
            fitness.merit = None
            self.evaluations += 1
            self.fresh.append(individual)
            if self._setup.deadline.due():
                raise Abandoned
        return individual

    def merit(self, individual: Individual) -> float:
        """What `best` is chosen by: the toolbox's `merit`, or else the sum of the weighted objectives."""
        fitness = individual.fitness
        if getattr(fitness, "violation", 0.0):
            return standing(individual)[0]
        if getattr(fitness, "merit", None) is None:
            fitness.merit = self.call("merit", individual) if self.has("merit") else sum(fitness.wvalues)
        return float(fitness.merit)

    def map(self, task: Task[T], items: Iterable[Any]) -> list[T]:
        """Run `task(work, item)` for each item, as units of their own, on the run's back end."""
        units = self._plan(task, items)
        began, before = clock.now(), self.evaluations
        reports = dict(self._executor.map(_perform, self._setup, units))
        values = self._absorb([reports[index] for index in range(len(units))])
        self._observe(clock.now() - began, self.evaluations - before)
        return values

    def visit(self, task: Task[Any], residents: list[Any], inputs: list[Any]) -> tuple[list[Any], list[Any]]:
        """Run `task(work, (resident, given))`, which gives a new resident and a reply.

        A resident may stay on its worker, so it is opaque until the run gathers it.
        """
        units = self._plan(task, inputs)
        began, before = clock.now(), self.evaluations
        residents, reports = zip(*self._executor.visit(_call_on, self._setup, residents, units))  # type: ignore[assignment]
        replies = self._absorb(reports)
        self._observe(clock.now() - began, self.evaluations - before)
        return list(residents), replies

    def close(self) -> None:
        if self._generators is not None:
            self._generators.end()

    def _within_constraints(self, evaluate: Callable[..., Any], individual: Individual) -> Any:
        """The objectives, after noting the violation. In DEAP's way, an infeasible individual may have none."""
        fitness, deaps = individual.fitness, isinstance(individual.fitness, ConstrainedFitness)
        if deaps and hasattr(fitness, "violation"):
            fitness.constraint_violation = None  # Its parent's.
        values = evaluate(individual)
        marks = fitness.constraint_violation if deaps else None
        fitness.violation = 0.0 if marks is None else total_violation("constraint_violation", marks)
        if self._constrained:
            fitness.violation += total_violation("violation", self.call("violation", individual))
        none = values is None or (isinstance(values, tuple | list) and not values)
        return (0.0,) * len(fitness.weights) if fitness.violation and none else values

    def _observe(self, seconds: float, evaluations: int) -> None:
        """An objective that must run alone leaves threads nothing to share, however long it takes."""
        alone = self._setup.entry("evaluate").needs_globals
        self._executor.observe(0.0 if alone else seconds / max(evaluations, 1))

    def _globals(self) -> GlobalGenerators:
        self._generators = self._generators or GlobalGenerators(self.rng.bit_generator.random_raw())
        return self._generators

    def _plan(self, task: Task[Any], items: Iterable[Any]) -> list["_Unit"]:
        left = self._setup.deadline.seconds_left()
        units = [_Unit(task, (*self._key, self._units + at), item, left) for at, item in enumerate(items)]
        self._units += len(units)
        return units

    def _absorb(self, reports: Sequence["_Report"]) -> list[Any]:
        for report in reports:
            self.evaluations += report.evaluations
            self.fresh += report.fresh
        if any(report.abandoned for report in reports):
            raise Abandoned
        return [report.value for report in reports]

    def _prepare(self, alias: str) -> tuple[Entry, Callable[..., Any]]:
        """An entry, and its function bound to this unit's randomness. Light operators feel every further call."""
        entry = self._setup.entry(alias)
        function = entry.function
        if entry.needs_globals:
            function = self._globals().bind(function)
        elif "rng" in entry.keywords:
            function = partial(function, rng=self.rng)
        self._ready[alias] = entry, function
        return entry, function

    def _checked(self, entry: Entry, individual: Individual) -> Individual:
        if entry.trusted:
            return individual
        if self._accepts:
            return self.call("accept", individual, operator=entry.name)
        if not hasattr(individual, "fitness"):
            raise OperatorError(f"The operator '{entry.name}' returned something that has no fitness.")
        return individual


@dataclass
class _Unit:
    task: Task[Any]
    key: Key
    item: Any
    seconds_left: float | None


@dataclass
class _Report:
    value: Any
    evaluations: int
    fresh: list[Individual]
    abandoned: bool


def _perform(setup: Setup, unit: _Unit) -> _Report:
    setup.deadline.follow(unit.seconds_left)
    if setup.deadline.due() and unit.key[-1] > 0:  # The first unit always runs, so that there is a result.
        return _Report(None, 0, [], abandoned=True)
    work = Work(setup, unit.key)
    try:
        with working_under(setup.deadline, work._executor.thread_pool):
            value = unit.task(work, unit.item)
    except Abandoned:
        return _Report(None, work.evaluations, work.fresh, abandoned=True)
    finally:
        work.close()
    # A finished unit sends no individuals but those in its value, since they may cross a network.
    return _Report(value, work.evaluations, _individuals_in(value), abandoned=False)


def _individuals_in(value: Any) -> list[Individual]:
    candidates = value if type(value) is list else [value]
    return [each for each in candidates if hasattr(each, "fitness") and each.fitness.wvalues]


def _call_on(setup: Setup, resident: Any, unit: _Unit) -> tuple[Any, _Report]:
    report = _perform(setup, _Unit(unit.task, unit.key, (resident, unit.item), unit.seconds_left))
    if not report.abandoned:
        resident, report.value = report.value
    return resident, report
