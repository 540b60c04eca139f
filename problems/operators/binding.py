"""How operators are registered, and given what they ask for."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np

from ...framework.errors import InputError, unknown
from ...framework.individuals.genome import Genome
from ...framework.individuals.validation import children_of
from ...framework.parameters.declaration import declared, name_of
from ...framework.parameters.registry import Registry, is_ours
from ...framework.streams import ambient_stream

F = TypeVar("F", bound=Callable[..., Any])
ROLES = {"initialise": 0, "mate": 2, "mutate": 1, "improve": 1}  # With the individuals that each takes.
OPERATORS: dict[tuple[str, str], Registry[Callable[..., Any]]] = {}
_PER_CALL = ("rng", "quality", "alphabet", "effort")


def make_room(representation: str) -> None:
    """Let operators be registered for a representation."""
    for role in ROLES:
        OPERATORS.setdefault((representation, role), Registry(f"{role} operator for {representation}"))


for _ours in ("labels", "locus", "permutation"):  # Their operators are registered before their classes.
    make_room(_ours)


def operators_for(representation: str, role: str) -> Registry[Callable[..., Any]]:
    if role not in ROLES:
        raise unknown("role of an operator", str(role), ROLES)
    if (representation, role) not in OPERATORS:
        raise unknown("representation", representation, {genome for genome, _ in OPERATORS})
    return OPERATORS[representation, role]


def operator(role: str, representation: str = "labels", name: str | None = None) -> Callable[[F], F]:
    """Register a function as an operator.

    It takes its individuals first, as in DEAP. After those it may ask, by name, for `rng`, `network`,
    `problem`, `representation`, and any parameter of the representation, such as `gene_rate`.

    Args:
        role: "initialise", "mate", "mutate" or "improve".
        representation: The name of the genome that it works on.
        name: What `--set` calls it; by default the function's name.

    Returns:
        A decorator, which leaves the function as it is.

    >>> @operator("mutate")
    ... def follow_hub(individual, network, rng):
    ...     hub = rng.integers(len(network))
    ...     individual[network.neighbours(hub)] = individual[hub]
    >>> detect("karate", mutate="follow_hub").parameters["mutate"]
    'follow_hub'
    """
    registry = operators_for(representation, role)

    def register(function: F) -> F:
        registry.add(name or function.__name__, function)
        return function

    return register


class Bound:
    """An operator as a toolbox holds it: with its arguments supplied, and its genomes checked."""

    def __init__(self, function: Callable[..., Any], role: str, representation: Any) -> None:
        self.func, self.__doc__, self._representation = function, function.__doc__, representation
        problem = representation.problem
        offered = {name: getattr(representation, name) for name in declared(type(representation))}
        offered |= {"network": problem.network, "problem": problem, "representation": representation}
        wanted = list(inspect.signature(function).parameters.values())[ROLES[role] :]
        self._fixed = {each.name: offered[each.name] for each in wanted if each.name in offered}
        self.arguments = {each.name for each in wanted}
        self._asks = {each.name for each in wanted if each.name in _PER_CALL}
        self._ours = is_ours(function)
        # One of ours may call the user's objective, which may draw from the global generators.
        self.needs_globals = not (self._ours or "rng" in self._asks) or not is_ours(problem)
        for each in wanted:
            named = each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
            if named and each.default is each.empty and each.name not in (*offered, *_PER_CALL):
                raise InputError(
                    f"The operator '{name_of(function)}' asks for '{each.name}'. Give that a default, or ask for "
                    f"one of: {', '.join(sorted({'rng', *offered} - set(ROLES)))}."
                )

    def __call__(
        self,
        *individuals: Genome,
        rng: np.random.Generator | None = None,
        weights: Sequence[float] | None = None,
        alphabet: int | None = None,
        effort: int | None = None,
    ) -> Any:
        representation, arguments = self._representation, self._fixed.copy()
        for individual in individuals:
            representation.genes(individual)
        if "rng" in self._asks:
            arguments["rng"] = rng or ambient_stream()
        if "quality" in self._asks:
            arguments["quality"] = representation.problem.quality(weights)
        if "alphabet" in self._asks:
            arguments["alphabet"] = alphabet
        if "effort" in self._asks and effort is not None:
            arguments["effort"] = effort
        returned = self.func(*individuals, **arguments)
        if not individuals:
            return representation.accept(returned, name_of(self.func))
        if self._ours:
            return individuals if returned is None else returned
        return tuple(representation.accept(child, name_of(self.func)) for child in children_of(individuals, returned))
