"""What every representation has, and how it fills a DEAP toolbox."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, TypeVar, dataclass_transform

import numpy as np
from deap import base, tools

from ...framework.errors import InputError, OperatorError
from ...framework.executors.worker_context import draws_nothing
from ...framework.individuals.genome import Genome
from ...framework.parameters.declaration import Parameters, parameter
from ...framework.parameters.registry import Registry, is_ours
from ..cover import Cover, Division
from ..io.partitions.reader import CommunityReader
from ..kernels.graph import within
from ..objectives import Problem
from ..operators.binding import ROLES, Bound, make_room, operators_for

Operator = str | Callable[..., Any] | None
FIRST = "first"  # In place of an operator's name: the first that is registered for its role, if any.
_HELP = {
    "initialise": "The operator that makes a founder.",
    "mate": "The crossover.",
    "mutate": "The mutation, or none.",
    "improve": "The local search, or none.",
}


def choice(role: str, default: str | None) -> Any:
    """Declare the parameter that picks an operator."""
    return parameter(default, _HELP[role])


@dataclass(frozen=True, eq=False)
class Representation(Parameters, ABC):
    """The base of a genome for communities. Subclass it under `@representation`, with a `name` and `decode`.

    By default a genome has one integer below the number of nodes for each node. `dtype`, `length` and `fault`
    say otherwise. Fields that are declared with `parameter` can be given by `--set`.

    Args:
        problem: What the genomes are scored by, such as `Modularity(graph)`.
        initialise, mate, mutate, improve: Operators, each by its name or as a function. The first three default
            to the first that was registered for this representation.

    >>> issubclass(Labels, Representation)
    True
    """

    problem: Problem
    initialise: Operator = choice("initialise", FIRST)
    mate: Operator = choice("mate", FIRST)
    mutate: Operator = choice("mutate", FIRST)
    improve: Operator = choice("improve", None)

    name: ClassVar[str]
    dtype: ClassVar[Any] = np.int32  # Of the genes: any of NumPy's numbers, or bool.
    offers: ClassVar[tuple[str, ...]] = ()  # Methods that go into the toolbox, for strategies that need them.

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.problem, Problem):
            raise InputError(f"{type(self).__name__} takes a problem, such as Modularity(graph), and no bare network.")
        for role in ROLES:
            if getattr(self, role) == FIRST and FIRST not in (known := operators_for(self.name, role)):
                object.__setattr__(self, role, next(iter(known), None))
            self._operator(role)
        if self.initialise is None:
            raise InputError(f"A search needs founders, so {self.name} needs an initialise operator. It has none.")

    @abstractmethod
    def decode(self, genes: np.ndarray) -> Division:
        """A label for each node, from valid genes. It must draw no random numbers, and change no gene."""

    def encode(self, labels: np.ndarray) -> np.ndarray:
        """Genes for a partition, as nearly as this genome can hold it. Only `--initial` needs it."""
        raise InputError(f"The representation {self.name} has no encode(), so it cannot start from given communities.")

    def length(self) -> int | None:
        """The number of genes, or None where it may vary."""
        return len(self.problem.network.nodes)

    def fault(self, genes: np.ndarray) -> str | None:
        """Why an array of the right length and type is no genome, if it is not."""
        n = len(self.problem.network.nodes)
        if self.dtype is not np.int32 or within(genes, n):
            return None
        at = int(np.flatnonzero((genes < 0) | (genes >= n))[0])
        return f"gene {at} is {genes[at]}, and genes lie from 0 to {n - 1}"

    def toolbox(self) -> base.Toolbox:
        """A toolbox for our strategies and for DEAP's own loops."""
        toolbox = base.Toolbox()
        for role in ROLES:
            function = self._operator(role) or (_unchanged if role != "improve" else None)
            if function is not None:
                toolbox.register("individual" if role == "initialise" else role, self._bound(function, role))
        toolbox.register("population", tools.initRepeat, list, toolbox.individual)
        toolbox.register("select", tools.selTournament, tournsize=3)
        toolbox.select.for_deaps_loops = True
        toolbox.register("clone", Genome.copy)
        toolbox.clone.needs_globals = False
        toolbox.register("evaluate", self.evaluate)
        toolbox.evaluate.needs_globals = not is_ours(self.problem)
        several = len(self._weights) > 1
        extras = (*self.offers, *["merit"] * several, *["reference"] * (several and bool(self.problem.worst)))
        for name in ("accept", "identity", "communities", *extras):
            toolbox.register(name, getattr(self, name))
        for name in self.problem.offers:
            toolbox.register(name, getattr(self.problem, name))
        return toolbox

    def individual(self, communities: Any) -> Genome:
        """An individual for given communities, in any form that `--initial` takes."""
        return self.genome(CommunityReader(self.problem.network).load(communities)[0].completed().labels)

    def genome(self, labels: np.ndarray) -> Genome:
        return Genome(self.encode(labels), self._weights, self.dtype)

    @draws_nothing
    def communities(self, individual: Any) -> list[set[Hashable]]:
        """An individual as sets of the caller's nodes, largest first."""
        return [set(members) for members in self.cover(individual).members(self.problem.network.nodes)]

    def cover(self, individual: Any) -> Cover:
        return Cover.of(self._division(individual))

    def evaluate(self, individual: Any) -> tuple[float, ...]:
        return self.problem.evaluate(self._division(individual))

    @draws_nothing
    def merit(self, individual: Any) -> float:
        return self.problem.modularity(self._division(individual))

    @draws_nothing
    def identity(self, individual: Any) -> bytes:
        return self.cover(individual).identity()

    @draws_nothing
    def reference(self) -> list[float]:
        return [value * weight for value, weight in zip(self.problem.worst or (), self._weights)]

    def genes(self, individual: Any, operator: str | None = None) -> np.ndarray:
        """An individual as a plain array that a kernel can trust. `operator` is blamed if it is not."""
        length, fault = self._length, None
        try:
            genes = np.asarray(individual)
        except ValueError:
            genes, fault = np.empty(length or 0, self.dtype), "it is no array of numbers"
        if genes.ndim != 1 or length not in (None, len(genes)):
            wanted = "a genome is flat" if length is None else f"a genome has {length} genes"
            fault = f"its shape is {genes.shape}, and {wanted}"
        elif genes.dtype != self.dtype or not genes.flags.carray:
            genes, fault = _converted(genes, np.dtype(self.dtype))
        if fault := fault or self.fault(genes):
            culprit = f"The operator '{operator}' returned" if operator else "An operator made"
            raise OperatorError(f"{culprit} an invalid genome: {fault}.")
        return genes

    @draws_nothing
    def accept(self, individual: Any, operator: str | None = None) -> Genome:
        """What an operator returned, checked, as an individual."""
        genes = self.genes(individual, operator)
        return (
            individual
            if isinstance(individual, Genome) and hasattr(individual, "fitness")
            else Genome(genes, self._weights, self.dtype)
        )

    def _bound(self, function: Callable[..., Any], role: str) -> Bound:
        return Bound(function, role, self)

    def _division(self, individual: Any) -> Division:
        """What a user's decoder gives is checked and numbered, since kernels index by it."""
        decoded = self.decode(self.genes(individual))
        if self._ours:
            return decoded
        labels, n = np.asarray(decoded), len(self.problem.network)
        if labels.shape != (n,) or labels.dtype.hasobject:
            raise OperatorError(
                f"The decoder of {self.name} must give a label for each of the {n} nodes, not {decoded!r:.60}."
            )
        return np.unique(labels, return_inverse=True)[1].astype(np.int32)

    @cached_property
    def _ours(self) -> bool:
        return is_ours(self.decode)

    @cached_property
    def _length(self) -> int | None:
        return self.length()

    @cached_property
    def _weights(self) -> tuple[float, ...]:
        return tuple(self.problem.objectives.values())

    def _operator(self, role: str) -> Callable[..., Any] | None:
        given = getattr(self, role)
        return operators_for(self.name, role).find(given) if isinstance(given, str) else given


def _unchanged(*individuals: Genome) -> tuple[Genome, ...]:
    return individuals


def _converted(genes: np.ndarray, dtype: np.dtype) -> tuple[np.ndarray, str | None]:
    """Genes of another type, and the fault if they do not fit."""
    if genes.dtype.kind in "biuf":
        with np.errstate(invalid="ignore"):
            cast = np.array(genes, dtype)
        if dtype.kind == "f" or (cast == genes).all():
            return cast, None
    return genes, f"its genes are no {'32-bit integers' if dtype == np.int32 else f'values of {dtype}'}"


R = TypeVar("R", bound=type[Representation])
REPRESENTATIONS: Registry[type[Representation]] = Registry("representation")


@dataclass_transform(frozen_default=True, eq_default=False)
def representation(cls: R) -> R:
    """Register a subclass of `Representation` under its `name`, for `--set representation=NAME`.

    Register its operators after it, with `@operator(role, NAME)`.

    Args:
        cls: The class. It is made a frozen dataclass, if it is none.

    Returns:
        The class.

    >>> @representation
    ... class Halves(Representation):
    ...     name, dtype = "halves", bool
    ...
    ...     def decode(self, genes):
    ...         return genes
    >>> _ = operator("initialise", "halves", "coins")(lambda network, rng: rng.random(len(network)) < 0.5)
    >>> len(detect("karate", "tasgin", representation="halves", generations=1).best.communities)
    2
    """
    if not (isinstance(cls, type) and issubclass(cls, Representation) and "name" in vars(cls)):
        raise InputError("@representation takes a subclass of Representation that has a name of its own.")
    if "__dataclass_fields__" not in vars(cls):
        dataclass(frozen=True, eq=False)(cls)
    REPRESENTATIONS.add(cls.name, cls)
    make_room(cls.name)
    return cls
