"""Register operators by name, and bind them to the arguments that they ask for."""

import inspect
from collections.abc import Callable, Collection, Sequence
from typing import Any, TypeVar

import numpy as np

from ...framework.errors import InputError, unknown
from ...framework.individuals.genome import Genome
from ...framework.individuals.validation import normalise_children
from ...framework.parameters.builtin import is_marked_builtin, mark_builtin
from ...framework.parameters.declaration import declared, name_of
from ...framework.parameters.registry import Registry
from ...framework.streams import stream_from_global_random

F = TypeVar("F", bound=Callable[..., Any])

# The roles of an operator, each with the number of individuals that such an operator takes.
ROLES = {"initialise": 0, "mate": 2, "mutate": 1, "improve": 1}
# The registered operators, by the name of their representation and their role.
OPERATORS: dict[tuple[str, str], Registry[Callable[..., Any]]] = {}

# The arguments that can differ from one call of an operator to the next:
#   rng       the random number generator;
#   quality   the `Score` that a local search should maximise, which depends on the subproblem;
#   alphabet  the number of labels that a genome may use, which NicheShift sets for each niche;
#   effort    a budget of work, in edge visits.
_PER_CALL_ARGUMENTS = ("rng", "quality", "alphabet", "effort")


def add_operator_registries(representation: str) -> None:
    """Make it possible to register operators for the representation of this name."""
    for role in ROLES:
        OPERATORS.setdefault((representation, role), Registry(f"{role} operator for {representation}"))


# The built-in representations import their operators, so these are registered before the classes exist.
add_operator_registries("labels")
add_operator_registries("locus")
add_operator_registries("permutation")


def operators_for(representation: str, role: str) -> Registry[Callable[..., Any]]:
    """Return the operators that are registered for one role of a representation."""
    if role not in ROLES:
        raise unknown("role of an operator", str(role), ROLES)
    if (representation, role) not in OPERATORS:
        raise unknown("representation", representation, {name for name, _ in OPERATORS})
    return OPERATORS[representation, role]


def operator(role: str, representation: str = "labels", name: str | None = None) -> Callable[[F], F]:
    """Register a function as an operator.

    The function takes its individuals first, as in DEAP. After those, it may have arguments with the names `rng`,
    `network`, `problem` and `representation`, or with the name of any parameter of the representation, such as
    `gene_rate`. Their values are supplied when the operator is called.

    Args:
        role: "initialise", "mate", "mutate" or "improve".
        representation: The name of the representation that the operator works on.
        name: The name by which `--set` and `detect` select the operator. The default is the function's name.

    Returns:
        A decorator that registers the function and returns it unchanged.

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


def builtin_operator(role: str, representation: str = "labels", name: str | None = None) -> Callable[[F], F]:
    """Register an operator as `operator` does, and mark it as built in, so that its children are not validated."""
    register = operator(role, representation, name)
    return lambda function: register(mark_builtin(function))


class BoundOperator:
    """An operator in the form that a toolbox holds. It supplies the operator's arguments and validates the genomes.

    Attributes:
        func: The operator itself. As with `functools.partial`, other code finds the operator's name through it.
        arguments: The names of the operator's arguments after its individuals.
        is_builtin: Whether the operator is marked as built in.
        needs_globals: Whether a call may use the global random number generators. Threads cannot run such calls
            at the same time.
    """

    def __init__(self, function: Callable[..., Any], role: str, representation: Any) -> None:
        parameters = list(inspect.signature(function).parameters.values())[ROLES[role] :]
        available = _available_arguments(representation)
        _check_required_arguments(function, parameters, available)

        self.func = function
        self.__doc__ = function.__doc__
        self.arguments = {parameter.name for parameter in parameters}
        self.is_builtin = is_marked_builtin(function)
        self._representation = representation
        self._fixed_arguments = {name: value for name, value in available.items() if name in self.arguments}
        self._per_call_arguments = self.arguments.intersection(_PER_CALL_ARGUMENTS)

        avoids_globals = self.is_builtin or "rng" in self.arguments
        # Any operator may call a user's objective, and that may use the global generators.
        self.needs_globals = not (avoids_globals and representation.problem.is_builtin)

    def __call__(
        self,
        *individuals: Genome,
        rng: np.random.Generator | None = None,
        weights: Sequence[float] | None = None,
        alphabet: int | None = None,
        effort: int | None = None,
    ) -> Any:
        """Apply the operator. Return the new individual of an initialiser, or else a tuple of the children.

        `weights` are the weights of the objectives in a subproblem. They determine the operator's `quality`.
        """
        representation = self._representation
        for individual in individuals:
            # The kernels do not check their indices, so an invalid genome must raise an error here.
            representation.genes(individual)

        arguments = self._fixed_arguments.copy()
        if "rng" in self._per_call_arguments:
            arguments["rng"] = rng or stream_from_global_random()
        if "quality" in self._per_call_arguments:
            arguments["quality"] = representation.search_score(weights)
        if "alphabet" in self._per_call_arguments:
            arguments["alphabet"] = alphabet
        if "effort" in self._per_call_arguments and effort is not None:
            arguments["effort"] = effort
        returned = self.func(*individuals, **arguments)

        if individuals and self.is_builtin:
            return individuals if returned is None else returned
        return self._validate(individuals, returned)

    def _validate(self, parents: Sequence[Genome], returned: Any) -> Any:
        """Check what the operator returned, and convert it to individuals. An error names the operator."""
        name = name_of(self.func)
        if not parents:
            return self._representation.accept(returned, name)
        return tuple(self._representation.accept(child, name) for child in normalise_children(parents, returned))


def _available_arguments(representation: Any) -> dict[str, Any]:
    """Return the values that an operator can ask for and that are the same in every call."""
    parameters = {name: getattr(representation, name) for name in declared(type(representation))}
    problem = representation.problem
    return parameters | {"network": problem.network, "problem": problem, "representation": representation}


def _check_required_arguments(
    function: Callable[..., Any], parameters: Sequence[inspect.Parameter], available: Collection[str]
) -> None:
    """Raise an error if the operator has an argument that has no default and cannot be supplied."""
    for parameter in parameters:
        is_variadic = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
        is_required = parameter.default is parameter.empty and not is_variadic
        if is_required and parameter.name not in (*available, *_PER_CALL_ARGUMENTS):
            choices = ", ".join(sorted({"rng", *available} - set(ROLES)))
            raise InputError(
                f"The operator '{name_of(function)}' asks for '{parameter.name}', which evocom cannot supply. "
                f"Give that argument a default value, or use one of these names: {choices}."
            )
