"""What a recipe is."""

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ...framework.parameters.registry import Registry
from ...framework.strategy import Strategy
from ...problems.network import Network
from ...problems.objectives import PROBLEMS, Problem

Settings = Mapping[str, Any]


@dataclass(frozen=True)
class Recipe:
    name: str
    summary: str
    strategy: type[Strategy]
    problem: str
    settings: Settings  # Its defaults, under the names that `--set` takes.
    source: str
    adapt: Callable[[Network, type[Problem], Settings], Settings] | None  # Defaults that depend on the case.
    bipartite: bool  # It takes bipartite networks only.

    def objection(self, network: Network) -> str | None:
        """The kind of network that this one is and the recipe, with its own problem, cannot take."""
        if self.bipartite and not network.bipartite:
            return "one-mode"
        return PROBLEMS.find(self.problem).objection(network)


RECIPES: Registry[Recipe] = Registry("algorithm")


def recipe(
    name: str,
    summary: str,
    strategy: type[Strategy],
    *,
    problem: str = "modularity",
    source: str = "",
    adapt: Callable[[Network, type[Problem], Settings], Settings] | None = None,
    bipartite: bool = False,
    **settings: Any,
) -> None:
    """Register an algorithm for `detect` and the command line.

    Args:
        name, summary, source: What `evocom list` shows of it.
        strategy: The class of its strategy.
        problem: The name of the problem that it works on by default.
        adapt: `adapt(network, problem_class, users_settings)` gives further defaults that depend on the case.
        bipartite: Whether it refuses networks that have no two sides.
        **settings: Its defaults, under the names that `--set` takes.

    >>> recipe("small-ga", "Twenty individuals.", Genetic, representation="locus", population=20)
    >>> detect("karate", "small-ga", generations=3).parameters["population"]
    20
    """
    entry = Recipe(name, summary, strategy, problem, settings, source, adapt, bipartite)
    object.__setattr__(entry, "__module__", sys._getframe(1).f_globals.get("__name__"))  # Whose it is.
    RECIPES.add(name, entry)
