"""A unit of work: the toolbox as a strategy sees it, with a random stream of its own."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np
from deap.base import ConstrainedFitness

from .control import clock
from .control.deadline import ONE_THREAD, operator_scope
from .errors import InputError, OperatorError
from .executors.serial import Executor
from .executors.worker_context import ToolboxEntry, WorkerContext
from .individuals.feasibility import constrained_fitness, total_violation
from .individuals.genome import Individual
from .individuals.validation import normalise_children, validate_objectives
from .streams import GlobalGenerators, Key, stream

T = TypeVar("T")
Task = Callable[["Work", Any], T]
_SERIAL = Executor()


class GenerationAbandoned(Exception):
    """Raised inside a strategy when the run must end in the middle of a generation."""


class Work:
    """The functions of a toolbox, bound to one random stream. `map` runs further units of work in parallel.

    Extra keywords such as `weights` or `alphabet` are hints: an operator receives those that it has arguments for.

    Attributes:
        evaluations: The number of evaluations in this unit and in the units that it started.
        evaluated: The individuals that were evaluated. They join the result if the generation is cut short.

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

    def __init__(self, context: WorkerContext, key: Key, executor: Executor = _SERIAL) -> None:
        self.evaluations = 0
        self.evaluated: list[Individual] = []
        self._context = context
        self._key = key
        self._executor = executor
        self._units_started = 0
        self._has_accept = self.has("accept")
        self._has_violation = self.has("violation")
        self._generators: GlobalGenerators | None = None
        # The methods below look into this cache themselves: with cheap operators, one more call is measurable.
        self._bound: dict[str, tuple[ToolboxEntry, Callable[..., Any]]] = {}

    @cached_property
    def rng(self) -> np.random.Generator:
        """The random stream of this unit."""
        return stream(self._context.seed, self._key)

    @property
    def initial(self) -> Sequence[Individual]:
        """The individuals that the user wants the search to start from."""
        return self._context.initial

    def has(self, alias: str) -> bool:
        """Whether the toolbox has a function of this name."""
        return hasattr(self._context.toolbox, alias)

    def call(self, alias: str, *args: Any, **hints: Any) -> Any:
        """Call any function of the toolbox."""
        entry, function = self._bound.get(alias) or self._bind(alias)
        return function(*args, **entry.accepted_hints(hints)) if hints else function(*args)

    def seeded(self, function: Callable[..., T], *args: Any, **keywords: Any) -> T:
        """Call a function that draws from the global `random`, such as a selection of DEAP's, reproducibly."""
        return self._global_generators().bind(function)(*args, **keywords)

    def create(self, **hints: Any) -> Individual:
        """Create an individual. It is not evaluated yet."""
        individual = self._validated(self._context.entry("individual"), self.call("individual", **hints))
        count = len(individual.fitness.weights)
        fewest, most = self._context.objectives
        if not fewest <= count <= (most or count):
            supported = f"{fewest}" if most else f"{fewest} or more"
            raise InputError(f"The strategy takes {supported} objective(s), but the toolbox has {count}.")
        return individual

    def clone(self, individual: Individual) -> Individual:
        """Copy an individual, with its fitness."""
        _, function = self._bound.get("clone") or self._bind("clone")
        copy = function(individual)
        if violation := getattr(individual.fitness, "violation", 0.0):
            copy.fitness.violation = violation
        return copy

    def vary(self, alias: str, *individuals: Individual, **hints: Any) -> Sequence[Individual]:
        """Apply an operator such as `mate`, `mutate` or `improve`, and return the children without a fitness.

        The operator may change the individuals in place, so clone those that must stay as they are.
        """
        entry, function = self._bound.get(alias) or self._bind(alias)
        children = function(*individuals, **entry.accepted_hints(hints)) if hints else function(*individuals)
        if not entry.trusted:
            returned_its_arguments = (
                type(children) is tuple
                and len(children) == len(individuals)
                and children[0] is individuals[0]
                and children[-1] is individuals[-1]
            )
            if self._has_accept or not returned_its_arguments:
                children = [self._validated(entry, child) for child in normalise_children(individuals, children)]
        for child in children:
            child.fitness.wvalues = ()
        return children

    def evaluate(self, individual: Individual) -> Individual:
        """Give an individual its fitness, unless it has one, and return the individual."""
        fitness = individual.fitness
        if fitness.wvalues:
            return individual
        entry, function = self._bound.get("evaluate") or self._bind("evaluate")
        if self._has_violation or isinstance(fitness, ConstrainedFitness):
            values = self._evaluate_with_constraints(function, individual)
        else:
            values = function(individual)
        fitness.values = values if entry.trusted else validate_objectives(entry.name, values, len(fitness.weights))
        fitness.merit = None
        self.evaluations += 1
        self.evaluated.append(individual)
        if self._context.deadline.due():
            raise GenerationAbandoned
        return individual

    def merit(self, individual: Individual) -> float:
        """Return the single number by which the best individual is chosen. Higher is better.

        It is the result of the toolbox's `merit`, or else the sum of the weighted objectives.
        """
        fitness = individual.fitness
        if getattr(fitness, "violation", 0.0):
            return constrained_fitness(individual)[0]
        if getattr(fitness, "merit", None) is None:
            fitness.merit = self.call("merit", individual) if self.has("merit") else sum(fitness.wvalues)
        return float(fitness.merit)

    def map(self, task: Task[T], items: Iterable[Any]) -> list[T]:
        """Return `task(work, item)` for each item. Each call is a new unit of work on the run's back end."""
        units = self._make_units(task, items)
        started = clock.now()
        reports = dict(self._executor.map(_run_unit, self._context, units))
        return self._collect([reports[index] for index in range(len(units))], started)

    def map_stateful(self, task: Task[Any], states: list[Any], items: list[Any]) -> tuple[list[Any], list[Any]]:
        """Like `map`, for tasks that each advance a state of their own, such as an island.

        `task(work, (state, item))` returns a new state and a reply. This method returns the new states and the
        replies. A state may stay on its worker, so the caller may only store it and pass it to `map_stateful` again.
        """
        units = self._make_units(task, items)
        started = clock.now()
        new_states, reports = zip(*self._executor.map_stateful(_run_stateful_unit, self._context, states, units))
        return list(new_states), self._collect(reports, started)

    def close(self) -> None:
        """Mark this unit as finished."""
        if self._generators is not None:
            self._generators.close()

    def _bind(self, alias: str) -> tuple[ToolboxEntry, Callable[..., Any]]:
        """Bind a toolbox function to this unit's random stream, and cache it with its entry."""
        entry = self._context.entry(alias)
        function = entry.function
        if entry.needs_globals:
            function = self._global_generators().bind(function)
        elif "rng" in entry.keywords:
            function = partial(function, rng=self.rng)
        self._bound[alias] = (entry, function)
        return entry, function

    def _global_generators(self) -> GlobalGenerators:
        if self._generators is None:
            self._generators = GlobalGenerators(self.rng.bit_generator.random_raw())
        return self._generators

    def _validated(self, entry: ToolboxEntry, individual: Individual) -> Individual:
        """Check an individual that an operator returned. A representation's toolbox does this with `accept`."""
        if entry.trusted:
            return individual
        if self._has_accept:
            return self.call("accept", individual, operator=entry.name)
        if not hasattr(individual, "fitness"):
            raise OperatorError(
                f"The operator '{entry.name}' returned something that has no fitness. It must return individuals."
            )
        return individual

    def _evaluate_with_constraints(self, evaluate: Callable[..., Any], individual: Individual) -> Any:
        """Return the objectives of an individual, and store its total violation in its fitness."""
        fitness = individual.fitness
        uses_deap_constraints = isinstance(fitness, ConstrainedFitness)
        if uses_deap_constraints and hasattr(fitness, "violation"):
            fitness.constraint_violation = None  # The value was inherited from the parent.
        values = evaluate(individual)

        fitness.violation = 0.0
        if uses_deap_constraints and fitness.constraint_violation is not None:
            fitness.violation = total_violation("constraint_violation", fitness.constraint_violation)
        if self._has_violation:
            fitness.violation += total_violation("violation", self.call("violation", individual))

        # DEAP's convention allows an infeasible individual to have no objectives.
        if fitness.violation and _is_empty(values):
            return (0.0,) * len(fitness.weights)
        return values

    def _make_units(self, task: Task[Any], items: Iterable[Any]) -> list["_Unit"]:
        seconds_left = self._context.deadline.seconds_left()
        units = [
            _Unit(task, (*self._key, position), item, seconds_left)
            for position, item in enumerate(items, self._units_started)
        ]
        self._units_started += len(units)
        return units

    def _collect(self, reports: Sequence["_Report"], started: float) -> list[Any]:
        """Add the evaluations of finished units to this one, and return their values."""
        evaluations = 0
        for report in reports:
            evaluations += report.evaluations
            self.evaluated += report.evaluated
        self.evaluations += evaluations
        if any(report.abandoned for report in reports):
            raise GenerationAbandoned
        self._report_cost(clock.now() - started, evaluations)
        return [report.value for report in reports]

    def _report_cost(self, seconds: float, evaluations: int) -> None:
        if self._context.entry("evaluate").needs_globals:
            seconds = 0.0  # Such an objective runs under a lock, so threads cannot speed it up however slow it is.
        self._executor.record_cost(seconds / max(evaluations, 1))


@dataclass
class _Unit:
    """A unit of work on its way to a worker. It carries the seconds left, because the worker has another clock."""

    task: Task[Any]
    key: Key
    item: Any
    seconds_left: float | None


@dataclass
class _Report:
    """What a unit of work sends back. An abandoned unit has no value."""

    value: Any
    evaluations: int
    evaluated: list[Individual]
    abandoned: bool


def _run_unit(context: WorkerContext, unit: _Unit) -> _Report:
    context.deadline.start_countdown(unit.seconds_left)
    is_first_unit = unit.key[-1] == 0  # It runs even after the deadline, so that the run has a result.
    if context.deadline.due() and not is_first_unit:
        return _Report(None, 0, [], abandoned=True)
    work = Work(context, unit.key)
    try:
        with operator_scope(context.deadline, ONE_THREAD):
            value = unit.task(work, unit.item)
    except GenerationAbandoned:
        return _Report(None, work.evaluations, work.evaluated, abandoned=True)
    finally:
        work.close()
    # The report may cross a network, so a finished unit sends only the individuals that are in its value anyway.
    return _Report(value, work.evaluations, _evaluated_individuals_in(value), abandoned=False)


def _run_stateful_unit(context: WorkerContext, state: Any, unit: _Unit) -> tuple[Any, _Report]:
    """Return the new state, or the old one if the unit was abandoned, and a report whose value is the reply."""
    report = _run_unit(context, replace(unit, item=(state, unit.item)))
    if not report.abandoned:
        state, report.value = report.value
    return state, report


def _evaluated_individuals_in(value: Any) -> list[Individual]:
    candidates = value if type(value) is list else [value]
    return [candidate for candidate in candidates if hasattr(candidate, "fitness") and candidate.fitness.wvalues]


def _is_empty(values: Any) -> bool:
    return values is None or (isinstance(values, tuple | list) and not values)
