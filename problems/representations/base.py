"""The base class of all representations."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from deap import tools
from deap.base import Toolbox

from ...framework.errors import InputError
from ...framework.executors.worker_context import uses_no_randomness
from ...framework.individuals.genome import Genome
from ...framework.parameters.builtin import is_marked_builtin, mark_builtin
from ...framework.parameters.declaration import Parameters, parameter
from ..constraints import Constraints
from ..cover import Cover, LabelsOrCover
from ..io.partitions.reader import CommunityReader
from ..kernels.graph import all_in_range
from ..objectives import Problem
from ..operators.binding import ROLES, BoundOperator, operators_for
from ..operators.constrained import ConstrainedOperator
from ..scores.anchored import anchored
from ..scores.score import Score
from .validation import convert_genes, convert_labels, invalid_genome

# An operator is given by its registered name or as a function. None means that the role has no operator.
Operator = str | Callable[..., Any] | None
# In place of a name, this selects the first operator that was registered for the role, if there is one.
FIRST = "first"

_OPERATOR_HELP = {
    "initialise": "The operator that makes an initial individual. See `evocom list operators`.",
    "mate": "The crossover operator, or none.",
    "mutate": "The mutation operator, or none.",
    "improve": "The local search operator, or none.",
}


def operator_parameter(role: str, default: str | None) -> Any:
    """Declare the parameter that selects the operator for a role."""
    return parameter(default, _OPERATOR_HELP[role])


@dataclass(frozen=True, eq=False)
class Representation(Parameters, ABC):
    """A way to encode communities as a genome, together with the operators that work on it.

    To define one, write a subclass with a `name` and a `decode` method, and decorate it with `@representation`.
    By default, a genome has one gene for each node, and a gene is an integer below the number of nodes. Override
    `dtype`, `length` and `fault` to change that. Fields that are declared with `parameter` can be given by `--set`.

    Args:
        problem: The problem that evaluates the genomes, such as `Modularity(graph)`.
        initialise, mate, mutate, improve: The operators, each given by its name or as a function. The first three
            default to the first operator that was registered for that role of this representation.

    >>> issubclass(Labels, Representation)
    True
    """

    problem: Problem
    initialise: Operator = operator_parameter("initialise", FIRST)
    mate: Operator = operator_parameter("mate", FIRST)
    mutate: Operator = operator_parameter("mutate", FIRST)
    improve: Operator = operator_parameter("improve", None)
    # The constraints that every individual meets. Only `Labels` supports them, through `Labels.under`.
    constraints: Constraints | None = field(default=None, init=False)
    # In an update, each node's earlier community and the price of leaving it. See `Labels.anchored_to`.
    anchors: tuple[np.ndarray, float] | None = field(default=None, init=False)

    name: ClassVar[str]
    # The type of a gene: any numeric type of NumPy, or bool.
    dtype: ClassVar[Any] = np.int32
    # The names of further methods to register in the toolbox, for the strategies that need them.
    toolbox_methods: ClassVar[tuple[str, ...]] = ()
    # Whether this exact class is part of evocom. A subclass does not inherit the value.
    decoder_reads: ClassVar[tuple[str, ...]] = ()  # The parameters that `decode` itself depends on.
    is_builtin: ClassVar[bool] = False

    def __init_subclass__(cls, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        cls.is_builtin = vars(cls).get("is_builtin", False)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.problem, Problem):
            raise InputError(
                f"{type(self).__name__} takes a problem, such as Modularity(graph), "
                f"but was given an object of type {type(self.problem).__name__}."
            )
        for role in ROLES:
            self._resolve_operator_name(role)
        if self.initialise is None:
            raise InputError(
                f"The representation '{self.name}' needs an initialise operator to make the initial population. "
                f"Choose one with initialise=NAME, or register one with @operator('initialise', '{self.name}')."
            )

    # The methods that a subclass may override.

    @abstractmethod
    def decode(self, genes: np.ndarray) -> LabelsOrCover:
        """Return a community label for each node. This must not change the genes or draw random numbers."""

    def encode(self, labels: np.ndarray) -> np.ndarray:
        """Return genes that decode to this partition, or as close to it as possible. Only `--initial` needs it."""
        raise InputError(
            f"The representation '{self.name}' has no encode() method, so it cannot start from a given partition. "
            "Add that method, or leave out --initial."
        )

    def length(self) -> int | None:
        """Return the number of genes in a genome, or None if it may vary."""
        return len(self.problem.network.nodes)

    def fault(self, genes: np.ndarray) -> str | None:
        """Return the reason why an array of the right length and type is not a valid genome, or None if it is valid."""
        n = len(self.problem.network.nodes)
        if self.dtype is not np.int32 or all_in_range(genes, n):
            return None
        position = int(np.flatnonzero((genes < 0) | (genes >= n))[0])
        return f"gene {position} is {genes[position]}, but genes must be between 0 and {n - 1}"

    def toolbox(self) -> Toolbox:
        """Return a DEAP toolbox that works both with evocom's strategies and with DEAP's own algorithms."""
        toolbox = Toolbox()
        self._register_operators(toolbox)
        toolbox.register("population", tools.initRepeat, list, toolbox.individual)
        toolbox.register("select", tools.selTournament, tournsize=3)
        toolbox.select.for_deaps_loops = True  # The strategies do not use it, and should not warn about that.
        toolbox.register("clone", Genome.copy)
        toolbox.clone.needs_globals = False
        toolbox.register("evaluate", self.evaluate)
        toolbox.evaluate.needs_globals = not self.problem.is_builtin
        for name in self._toolbox_method_names():
            toolbox.register(name, getattr(self, name))
        for name in self.problem.toolbox_methods:
            toolbox.register(name, getattr(self.problem, name))
        return toolbox

    def search_score(self, weights: Sequence[float] | None = None) -> Score:
        """Return the score that operators maximise: the problem's `quality`, in an update less the price of moves."""
        quality = self.problem.quality(weights)
        return quality if self.anchors is None else anchored(quality, *self.anchors)

    # Conversions between individuals and communities.

    def individual(self, communities: Any) -> Genome:
        """Return an individual for the given communities, which may have any form that `--initial` accepts."""
        cover = CommunityReader(self.problem.network).load(communities)[0]
        return self.genome(cover.with_singletons().labels)

    def genome(self, labels: np.ndarray) -> Genome:
        """Return an individual for a partition that is given as a label vector."""
        return Genome(self.encode(labels), self._objective_weights, self.dtype)

    @uses_no_randomness
    def communities(self, individual: Any) -> list[set[Hashable]]:
        """Return the communities of an individual as sets of the network's nodes, largest first."""
        return [set(members) for members in self.cover(individual).members(self.problem.network.nodes)]

    def cover(self, individual: Any) -> Cover:
        """Return the communities of an individual as a `Cover`."""
        return Cover.of(self._decode_individual(individual))

    def genes(self, individual: Any, operator: str | None = None) -> np.ndarray:
        """Validate an individual, and return it as a plain array that is safe to pass to a kernel.

        An error names `operator` as the operator that made the individual.
        """
        try:
            genes = np.asarray(individual)
        except ValueError:
            raise invalid_genome("it is not an array of numbers", operator) from None
        length = self._length
        if genes.ndim != 1 or length not in (None, len(genes)):
            expected = "be one-dimensional" if length is None else f"have {length} genes"
            raise invalid_genome(f"its shape is {genes.shape}, but a genome must {expected}", operator)
        if genes.dtype != self.dtype or not genes.flags.carray:
            genes = convert_genes(genes, np.dtype(self.dtype), operator)
        if fault := self.fault(genes):
            raise invalid_genome(fault, operator)
        return genes

    # The functions of the toolbox.

    @mark_builtin
    def evaluate(self, individual: Any) -> tuple[float, ...]:
        """Return the values of the problem's objectives. In an update, the price of the moves is subtracted."""
        communities = self._decode_individual(individual)
        if self.anchors is None:
            return self.problem.evaluate(communities)
        assert isinstance(communities, np.ndarray)
        return (self.search_score().value(communities),)

    @uses_no_randomness
    def accept(self, individual: Any, operator: str | None = None) -> Genome:
        """Validate what an operator returned, and make it an individual with a fitness if it is not one yet."""
        genes = self.genes(individual, operator)
        if isinstance(individual, Genome) and hasattr(individual, "fitness"):
            return individual
        return Genome(genes, self._objective_weights, self.dtype)

    @uses_no_randomness
    def merit(self, individual: Any) -> float:
        """Return the modularity, by which the best individual is chosen if there are several objectives."""
        return self.problem.modularity(self._decode_individual(individual))

    @uses_no_randomness
    def identity(self, individual: Any) -> bytes:
        """Return a key that is equal for all genomes that decode to the same communities."""
        return self.cover(individual).identity()

    @uses_no_randomness
    def reference(self) -> list[float]:
        """Return the reference point of the hypervolume, in weighted objectives."""
        return [value * weight for value, weight in zip(self.problem.worst or (), self._objective_weights)]

    def _toolbox_method_names(self) -> list[str]:
        names = ["accept", "identity", "communities", *self.toolbox_methods]
        if len(self._objective_weights) > 1:
            names.append("merit")
            if self.problem.worst:
                names.append("reference")
        return names

    def _register_operators(self, toolbox: Toolbox) -> None:
        """Register the operator of each role. DEAP's algorithms need `mate` and `mutate` even if they do nothing."""
        toolbox.register("individual", self._bind(self._operator("initialise"), "initialise"))
        for role in ("mate", "mutate"):
            toolbox.register(role, self._bind(self._operator(role) or _unchanged, role))
        if self.improve is not None:
            toolbox.register("improve", self._bind(self._operator("improve"), "improve"))

    def _bind(self, function: Callable[..., Any], role: str) -> BoundOperator:
        if self.constraints is None:
            return BoundOperator(function, role, self)
        return ConstrainedOperator(function, role, self)

    def _resolve_operator_name(self, role: str) -> None:
        """Replace `FIRST` by the name that it stands for, and raise an error for a name that is not registered."""
        if getattr(self, role) == FIRST:
            registered = operators_for(self.name, role)
            if FIRST not in registered:  # A user's operator may have this very name.
                object.__setattr__(self, role, next(iter(registered), None))
        self._operator(role)

    def _operator(self, role: str) -> Any:
        """Return the function that was selected for a role, or None."""
        selected = getattr(self, role)
        return operators_for(self.name, role).find(selected) if isinstance(selected, str) else selected

    def _decode_individual(self, individual: Any) -> LabelsOrCover:
        decoded = self.decode(self.genes(individual))
        if self._has_builtin_decoder:
            return decoded
        return convert_labels(decoded, len(self.problem.network), self.name)

    @cached_property
    def _has_builtin_decoder(self) -> bool:
        return is_marked_builtin(self.decode)

    @cached_property
    def _length(self) -> int | None:
        return self.length()

    @cached_property
    def _objective_weights(self) -> tuple[float, ...]:
        return tuple(self.problem.objectives.values())


@mark_builtin
def _unchanged(*individuals: Genome) -> tuple[Genome, ...]:
    return individuals
