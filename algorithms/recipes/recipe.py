"""A recipe makes a named algorithm from a strategy, a problem and default parameters."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ...framework.parameters.registry import Registry
from ...framework.strategy import Strategy
from ...problems.features import EVERY_NETWORK, Feature, features_of
from ...problems.network import Network
from ...problems.objectives import PROBLEMS, Problem
from ...problems.objectives.problem import Incompatibility
from ...problems.operators.binding import OPERATORS
from ...problems.representations import Labels

Settings = Mapping[str, Any]
Adapt = Callable[[Network, type[Problem], Settings], Settings]


@dataclass(frozen=True)
class Recipe:
    """A registered algorithm. The fields are the arguments of `recipe`."""

    name: str
    summary: str
    strategy: type[Strategy]
    problem: str
    settings: Settings
    source: str
    adapt: Adapt | None
    bipartite: bool

    @property
    def representation(self) -> str:
        return str(self.settings.get("representation", Labels.name))

    @property
    def local_search_supports(self) -> frozenset[Feature]:
        """What its default local search declares. That operator is what meets constraints and follows time slices."""
        operators: Mapping[str, Any] = OPERATORS.get((self.representation, "improve"), {})
        return features_of(operators.get(self.settings.get("improve", "")))

    @property
    def supports(self) -> frozenset[Feature]:
        """What the algorithm supports with its default problem and operators."""
        left_to_the_problem = EVERY_NETWORK | {Feature.LAYERS}
        return PROBLEMS.find(self.problem).supports & (left_to_the_problem | self.local_search_supports)

    def defaults(self, network: Network, problem: type[Problem], given: Settings) -> dict[str, Any]:
        """Return the default parameters for this network, this problem and the parameters that the user gave."""
        adapted = self.adapt(network, problem, given) if self.adapt else {}
        return {**self.settings, **adapted}

    def incompatibility(self, network: Network, problem: type[Problem] | None = None) -> Incompatibility | None:
        """Return why the network does not suit this algorithm with the given problem, or else with its own."""
        if self.bipartite and not network.bipartite:
            return Incompatibility("a network that is not bipartite", "If it has two kinds of node, use --bipartite.")
        return (problem or PROBLEMS.find(self.problem)).incompatibility(network)


RECIPES: Registry[Recipe] = Registry("algorithm")


def recipe(
    name: str,
    summary: str,
    strategy: type[Strategy],
    *,
    problem: str = "modularity",
    source: str = "",
    adapt: Adapt | None = None,
    bipartite: bool = False,
    **settings: Any,
) -> None:
    """Register an algorithm for `detect` and the command line.

    Args:
        name, summary, source: Its name, a one-line description, and the paper that it comes from, for `evocom list`.
        strategy: The class of its strategy.
        problem: The name of the problem that it works on by default.
        adapt: A function `adapt(network, problem_class, given_settings)` that returns further defaults.
        bipartite: Whether it works on bipartite networks only.
        **settings: Its default parameters, under the names that `--set` takes.

    >>> recipe("small-ga", "Twenty individuals.", Genetic, representation="locus", population=20)
    >>> detect("karate", "small-ga", generations=3).parameters["population"]
    20
    """
    RECIPES.add(name, Recipe(name, summary, strategy, problem, settings, source, adapt, bipartite))
