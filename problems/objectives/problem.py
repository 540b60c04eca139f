"""What every problem has."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, TypeVar

import numpy as np

from ...framework.errors import InputError
from ...framework.individuals.validation import scores
from ...framework.parameters.declaration import Parameters
from ...framework.parameters.registry import Registry
from ..cover import Cover, Division
from ..io.networks import load_network
from ..network import Network
from ..scores.quadratic import Quadratic, cover_terms, modularity_of
from ..scores.score import Score
from ..scores.similarity import Similarity


@dataclass(frozen=True, eq=False)
class Problem(Parameters, ABC):
    """A network, as anything that `load_network` takes, and the objectives to optimise on it."""

    network: Network | Any  # Anything goes in, and is a `Network` from then on.

    name: ClassVar[str]
    goals: ClassVar[dict[str, float]]  # Each objective's DEAP weight: 1 to maximise, -1 to minimise.
    refuses: ClassVar[tuple[str, ...]] = ()  # Among "signed", "directed" and "bipartite".
    offers: ClassVar[tuple[str, ...]] = ()  # Methods that go into the toolbox, for strategies that need them.
    overlaps: ClassVar[bool] = False  # Whether `evaluate` takes a `Cover` too.
    climbable: ClassVar[bool] = False  # Whether raising `quality` serves the objectives.
    timed: ClassVar[bool] = False  # Whether it divides each slice of time. The others see the sum of the slices.
    may_stay_whole: ClassVar[bool] = False  # Whether the network undivided is a rival to what the search finds.

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "network", load_network(self.network))
        if trait := self.objection(self.network):
            others = ", ".join(name for name, each in PROBLEMS.items() if not each.objection(self.network))
            raise InputError(f"The problem {self.name} cannot take a {trait} network. These can: {others}.")

    def __reduce__(self) -> Any:
        """What is derived is not sent to workers."""
        return _rebuild, (type(self), self.network, self.parameters())

    @classmethod
    def objection(cls, network: Network) -> str | None:
        return next((trait for trait in cls.refuses if getattr(network, trait)), None)

    @abstractmethod
    def evaluate(self, labels: Any) -> tuple[float, ...]:
        """The objectives of a label vector: 32-bit integers below the number of nodes."""

    @property
    def objectives(self) -> dict[str, float]:
        return self.goals

    @property
    def worst(self) -> tuple[float, ...] | None:
        """Objectives that no solution falls below: the reference point of the hypervolume."""
        return None

    def modularity(self, division: Division) -> float:
        """The modularity of the network's kind at resolution 1; Q_os where communities overlap."""
        return sum(cover_terms(self.network, self.plain, division))

    def measure(self, cover: Cover) -> dict[str, float]:
        """The objectives by name. Those that know no overlap are left out where there is some."""
        if cover.overlapping and not self.overlaps:
            return {}
        return dict(zip(self.objectives, map(float, self.evaluate(cover.division()))))

    @cached_property
    def plain(self) -> Quadratic:
        """Modularity at resolution 1."""
        return modularity_of(self.network)

    def quality(self, weights: Sequence[float] | None = None) -> Score:
        """What a local search climbs; for a subproblem, given the weights of its objectives."""
        return self.plain

    @cached_property
    def similarity(self) -> Similarity:
        """What the tightness operators go by."""
        return Similarity.of(self.network)


def _rebuild(cls: type[Problem], network: Network, parameters: dict[str, Any]) -> Problem:
    return cls(network, **parameters)


Objective = Callable[[np.ndarray, Network], Any]
AnyProblem = str | type[Problem] | Objective
P = TypeVar("P", bound=type[Problem])
PROBLEMS: Registry[type[Problem]] = Registry("problem")


def problem(cls: P) -> P:
    """Register a `Problem` class under its `name`."""
    PROBLEMS.add(cls.name, cls)
    return cls


def objective(
    name: str | None = None, *, goals: dict[str, float] | None = None
) -> Callable[[Objective], type[Problem]]:
    """Make a registered problem of a plain function `f(labels, network)`.

    Args:
        name: What `--problem` calls it; by default the function's name.
        goals: Each objective's name, with 1 to maximise or -1 to minimise; by default one, to maximise.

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

    return lambda function: problem(_of_function(function, name or function.__name__, goals))


def _of_function(function: Objective, name: str, goals: dict[str, float] | None) -> type[Problem]:
    def evaluate(self: Problem, labels: np.ndarray) -> Any:
        view = labels.view()
        view.flags.writeable = False
        return scores(self.name, function(view, self.network), len(self.goals))

    body = {"name": name, "goals": goals or {name: 1.0}, "evaluate": evaluate}
    body |= {"__doc__": function.__doc__ or "An objective of the user's.", "__module__": _home_of(function)}
    return type(Problem)(getattr(function, "__name__", name), (Problem,), body)  # type: ignore[misc]


def problem_class(given: AnyProblem) -> type[Problem]:
    """From a name, a class, or a plain function to maximise, which is not registered."""
    if isinstance(given, str):
        return PROBLEMS.find(given)
    if isinstance(given, type) and issubclass(given, Problem):
        return given
    if not callable(given):
        raise InputError(f"A problem is a name, a class, or a function f(labels, network), not {given!r:.60}.")
    name = getattr(getattr(given, "func", given), "__name__", "<")
    return _of_function(given, "objective" if "<" in name else name, None)


def _home_of(function: Objective) -> str:
    return str(getattr(getattr(function, "func", function), "__module__", None) or "__main__")
