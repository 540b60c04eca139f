"""The base class of problems, and problems that are made from a user's function."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self, TypeVar

import numpy as np

from ...framework.errors import InputError
from ...framework.individuals.genome import Individual
from ...framework.individuals.validation import validate_objectives
from ...framework.parameters.declaration import Parameters
from ...framework.parameters.registry import Registry
from ..cover import Cover, LabelsOrCover
from ..evaluation.solution import Solution
from ..features import EVERY_NETWORK, Feature
from ..io.networks import load_network
from ..network import Network
from ..scores.quadratic import Quadratic, cover_terms, modularity_of
from ..scores.score import Score
from ..scores.similarity import Similarity


class Incompatibility(NamedTuple):
    """Why a network does not suit a problem or an algorithm."""

    network_kind: str  # Such as "a signed network".
    remedy: str = ""  # A sentence about an option that would read the network differently, if there is one.


@dataclass(frozen=True, eq=False)
class Problem(Parameters, ABC):
    """A network and the objectives to optimise on it. The class attributes declare what the problem can do.

    Attributes:
        network: Anything that `load_network` takes. After construction it is a `Network`.
        goals: The DEAP weight of each objective, by name: 1 to maximise it, and -1 to minimise it.
        supports: The kinds of network and the features that it can handle. Without `LAYERS`, it sees their sum.
        sliced_variant: With `SLICES`, the name of the problem that takes its place on a network with time slices.
        toolbox_methods: The names of methods that are added to the toolbox, for strategies that need them.
        overlaps: Whether `evaluate` also accepts a `Cover`.
        supports_local_search: Whether local search on `quality` improves the objectives.
        partitions_each_slice: Whether it partitions each time slice. The other problems see the sum of the slices.
        allows_one_community: Whether a single community can be the best answer, and so competes with the search's.
        spans_resolutions: Whether its objectives are the two terms of modularity, so that its front is a sequence of
            resolutions.
        is_modularity: Whether it optimises modularity, which finds communities even in a random network.
        weighs_evidence: Whether it optimises description length, which does not.
        default_effort: The work budget of the default algorithm, if it should differ from the usual one.
        solution_type: The class that presents its solutions.
        is_builtin: Whether this very class is part of evocom, so that its code is known to be deterministic.
    """

    network: Network | Any

    name: ClassVar[str]
    goals: ClassVar[dict[str, float]]
    supports: ClassVar[frozenset[Feature]] = EVERY_NETWORK
    sliced_variant: ClassVar[str | None] = None
    toolbox_methods: ClassVar[tuple[str, ...]] = ()
    overlaps: ClassVar[bool] = False
    supports_local_search: ClassVar[bool] = False
    partitions_each_slice: ClassVar[bool] = False
    allows_one_community: ClassVar[bool] = False
    spans_resolutions: ClassVar[bool] = False
    is_modularity: ClassVar[bool] = False
    weighs_evidence: ClassVar[bool] = False
    default_effort: ClassVar[float | None] = None
    solution_type: ClassVar[type[Solution]] = Solution
    is_builtin: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        """A user's subclass may change the objective, so it does not inherit the claims that depend on it."""
        cls.is_builtin = False
        if "supports" not in vars(cls):
            cls.supports -= {Feature.SLICES, Feature.UPDATES}

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "network", load_network(self.network))
        if incompatibility := self.incompatibility(self.network):
            others = ", ".join(name for name, other in PROBLEMS.items() if not other.incompatibility(self.network))
            raise InputError(
                f"The problem {self.name} does not support {incompatibility.network_kind}. These problems do: {others}."
            )

    def __reduce__(self) -> Any:
        """Pickle only the network and the parameters. A worker computes the cached properties again."""
        return _rebuild, (type(self), self.network, self.parameters())

    @classmethod
    def incompatibility(cls, network: Network) -> Incompatibility | None:
        """Return why the network does not suit this problem, or None if it does."""
        if network.signed and Feature.SIGNED not in cls.supports:
            return Incompatibility("a signed network")
        if network.directed and Feature.DIRECTED not in cls.supports:
            return Incompatibility("a directed network", "To ignore the directions, use --undirected.")
        if network.bipartite and Feature.BIPARTITE not in cls.supports:
            return Incompatibility("a bipartite network")
        return None

    @abstractmethod
    def evaluate(self, labels: Any) -> tuple[float, ...]:
        """Return the objectives of a label vector, whose entries are 32-bit integers below the number of nodes."""

    @property
    def objectives(self) -> dict[str, float]:
        """The `goals` of this instance. Parameters may add to those of the class."""
        return self.goals

    @property
    def worst(self) -> tuple[float, ...] | None:
        """Objective values that every solution reaches. They are the reference point of the hypervolume."""
        return None

    def modularity(self, communities: LabelsOrCover) -> float:
        """Return the modularity at resolution 1. For a cover, this is the overlapping signed modularity Q_os."""
        return sum(cover_terms(self.network, self.plain, communities))

    def merit_from_fitness(self) -> Callable[[Individual], float] | None:
        """Return a function that gets an individual's modularity from its objectives alone, if that is possible."""
        return None

    def measure(self, cover: Cover) -> dict[str, float]:
        """Return the objectives by name, or none if the communities overlap and the problem is not defined for that."""
        if cover.overlapping and not self.overlaps:
            return {}
        return dict(zip(self.objectives, map(float, self.evaluate(cover.labels_or_cover()))))

    @cached_property
    def plain(self) -> Quadratic:
        """Modularity at resolution 1."""
        return modularity_of(self.network)

    def quality(self, weights: Sequence[float] | None = None) -> Score:
        """Return the score that local search maximises. `weights` are those of a subproblem's objectives."""
        return self.plain

    def on_sample(self, sample: Network, share: float) -> Self:
        """Return the same problem on a `share` of the edges. A parameter that is a weight shrinks with them."""
        return type(self)(sample, **self.parameters())

    @cached_property
    def similarity(self) -> Similarity:
        """The similarity of neighbouring nodes, which the tightness operators use."""
        return Similarity.of(self.network)


def _rebuild(cls: type[Problem], network: Network, parameters: dict[str, Any]) -> Problem:
    return cls(network, **parameters)


Objective = Callable[[np.ndarray, Network], Any]
AnyProblem = str | type[Problem] | Objective
P = TypeVar("P", bound=type[Problem])
PROBLEMS: Registry[type[Problem]] = Registry("problem")


def problem(cls: P) -> P:
    """Register a built-in `Problem` class under its `name`."""
    cls.is_builtin = True
    PROBLEMS.add(cls.name, cls)
    return cls


def objective(
    name: str | None = None, *, goals: dict[str, float] | None = None
) -> Callable[[Objective], type[Problem]]:
    """Make a registered problem from a plain function `f(labels, network)`.

    Args:
        name: The name that `--problem` takes; by default the function's name.
        goals: Each objective's name, with 1 to maximise it or -1 to minimise it; by default one objective, maximised.

    Returns:
        A decorator. The decorated name becomes the problem's class.

    >>> @objective("cut", goals={"cut": -1})
    ... def cut(labels, network):
    ...     return (labels[network.sources] != labels[network.targets]).sum()
    >>> score("karate", "club", cut).objectives
    {'cut': 11.0}
    """
    if callable(name):
        raise InputError("Write @objective() with its brackets, or @objective('a-name').")

    def register(function: Objective) -> type[Problem]:
        cls = _class_for_function(function, name or function.__name__, goals)
        return PROBLEMS.add(cls.name, cls)

    return register


def problem_class(given: AnyProblem) -> type[Problem]:
    """Return the problem for a name, a class, or a plain function to maximise. Such a function is not registered."""
    if isinstance(given, str):
        return PROBLEMS.find(given)
    if isinstance(given, type) and issubclass(given, Problem):
        return given
    if not callable(given):
        raise InputError(f"A problem is a name, a class, or a function f(labels, network), not {given!r:.60}.")
    name = getattr(_unwrapped(given), "__name__", "<lambda>")
    return _class_for_function(given, "objective" if name == "<lambda>" else name, None)


def _class_for_function(function: Objective, name: str, goals: dict[str, float] | None) -> type[Problem]:
    def evaluate(self: Problem, labels: np.ndarray) -> Any:
        read_only = labels.view()
        read_only.flags.writeable = False
        return validate_objectives(self.name, function(read_only, self.network), len(self.goals))

    namespace = {
        "name": name,
        "goals": goals or {name: 1.0},
        "evaluate": evaluate,
        "__doc__": function.__doc__ or "A user's objective.",
        # Pickle looks for the class in this module, and sends it by value if it is not found there.
        "__module__": getattr(_unwrapped(function), "__module__", None) or "__main__",
    }
    return type(Problem)(getattr(function, "__name__", name), (Problem,), namespace)  # type: ignore[misc]


def _unwrapped(function: Objective) -> Any:
    """Return the function behind a `functools.partial`, or the function itself."""
    return getattr(function, "func", function)
