"""What every representation has, and how it fills a DEAP toolbox."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from deap import base, tools

from ...framework.errors import InputError, OperatorError
from ...framework.genome import Genome
from ...framework.parameters import Parameters, parameter
from ...framework.registry import Registry, is_ours
from ...framework.setup import draws_nothing
from ..cover import Cover, Division
from ..io.communities import CommunityReader
from ..kernels.graph import within
from ..objectives import Problem
from ..operators.binding import ROLES, Bound, operators_for

Operator = str | Callable[..., Any] | None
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
    """A genome of one integer for each node. An operator is given by its name, or as a function."""

    problem: Problem
    initialise: Operator = choice("initialise", None)
    mate: Operator = choice("mate", None)
    mutate: Operator = choice("mutate", None)
    improve: Operator = choice("improve", None)

    name: ClassVar[str]
    offers: ClassVar[tuple[str, ...]] = ()  # Methods that go into the toolbox, for strategies that need them.

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.problem, Problem):
            raise InputError(f"{type(self).__name__} takes a problem, such as Modularity(graph), and no bare network.")
        if self.initialise is None:
            raise InputError("initialise cannot be none: a search needs founders.")
        for role in ROLES:
            self._operator(role)

    @abstractmethod
    def decode(self, genes: np.ndarray) -> Division:
        """The label vector, or cover, that valid genes stand for."""

    @abstractmethod
    def encode(self, labels: np.ndarray) -> np.ndarray:
        """Genes for a partition, as nearly as this genome can hold it."""

    def fault(self, genes: np.ndarray) -> str | None:
        """Why an array of the right length and type is no genome, if it is not."""
        if within(genes, len(genes)):
            return None
        at = int(np.flatnonzero((genes < 0) | (genes >= len(genes)))[0])
        return f"gene {at} is {genes[at]}, and genes lie from 0 to {len(genes) - 1}"

    def toolbox(self) -> base.Toolbox:
        """A toolbox for our strategies and for DEAP's own loops."""
        toolbox = base.Toolbox()
        for role in ROLES:
            function = self._operator(role) or (_unchanged if role != "improve" else None)
            if function is not None:
                toolbox.register("individual" if role == "initialise" else role, Bound(function, role, self))
        toolbox.register("population", tools.initRepeat, list, toolbox.individual)
        toolbox.register("select", tools.selTournament, tournsize=3)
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
        return Genome(self.encode(labels), self._weights)

    @draws_nothing
    def communities(self, individual: Any) -> list[set[Hashable]]:
        """An individual as sets of the caller's nodes, largest first."""
        return [set(members) for members in self.cover(individual).members(self.problem.network.nodes)]

    def cover(self, individual: Any) -> Cover:
        return Cover.of(self.decode(self.genes(individual)))

    def evaluate(self, individual: Any) -> tuple[float, ...]:
        return self.problem.evaluate(self.decode(self.genes(individual)))

    @draws_nothing
    def merit(self, individual: Any) -> float:
        return self.problem.modularity(self.decode(self.genes(individual)))

    @draws_nothing
    def identity(self, individual: Any) -> bytes:
        return self.cover(individual).identity()

    @draws_nothing
    def reference(self) -> list[float]:
        return [value * weight for value, weight in zip(self.problem.worst or (), self._weights)]

    def genes(self, individual: Any, operator: str | None = None) -> np.ndarray:
        """An individual as a plain array that a kernel can trust. `operator` is blamed if it is not."""
        n, fault = len(self.problem.network.nodes), None
        try:
            genes = np.asarray(individual)
        except ValueError:
            genes, fault = np.empty(n, np.int32), "it is no array of numbers"
        if genes.shape != (n,):
            fault = f"its shape is {genes.shape}, and the network has {n} nodes"
        elif genes.dtype != np.int32 or not genes.flags.carray:
            whole = genes.dtype.kind in "biuf" and bool((np.abs(genes) < 2**31).all() and (genes % 1 == 0).all())
            genes, fault = (np.array(genes, np.int32), None) if whole else (genes, "its genes are no 32-bit integers")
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
            else Genome(genes, self._weights)
        )

    @cached_property
    def _weights(self) -> tuple[float, ...]:
        return tuple(self.problem.objectives.values())

    def _operator(self, role: str) -> Callable[..., Any] | None:
        given = getattr(self, role)
        return operators_for(self.name, role).find(given) if isinstance(given, str) else given


def _unchanged(*individuals: Genome) -> tuple[Genome, ...]:
    return individuals


REPRESENTATIONS: Registry[type[Representation]] = Registry("representation")
