"""Refusing what an algorithm or a problem does not support.

Every check reads a declaration of a recipe, a problem or a strategy, and every message lists the alternatives from the
same declarations. So does the table in docs/capabilities.md.
"""

from collections.abc import Callable, Mapping
from typing import TypeVar

from deap.base import Toolbox

from ...framework.errors import InputError
from ...framework.strategy import Strategy
from ...problems.features import Feature
from ...problems.network import Network
from ...problems.objectives import PROBLEMS, Problem
from ...problems.objectives.problem import Incompatibility
from ...problems.representations import Labels, Representation
from ..recipes import RECIPES, Recipe
from .request import Request

T = TypeVar("T")


def problem_for_slices(request: Request) -> type[Problem]:
    """Return the problem that partitions each time slice, or refuse what does not work with slices."""
    recipe = request.recipe
    problem = request.problem
    able = _names(RECIPES, lambda other: Feature.SLICES in other.supports)
    if Feature.SLICES not in recipe.supports:
        raise InputError(f"{recipe.name} does not support time slices. These algorithms do: {able}.")
    if Feature.SLICES not in problem.supports:
        problems = _names(PROBLEMS, lambda other: Feature.SLICES in other.supports)
        raise InputError(f"The problem {problem.name} does not support time slices. These problems do: {problems}.")
    further_conflicts = {"tree": request.selection.tree, **request.size_limits.parameters()}
    if conflict := _first_set(_departures_from_plain_search(request) | further_conflicts):
        raise InputError(
            f"{conflict} cannot be combined with time slices. Leave it out, or leave out --time to partition the sum "
            "of the slices."
        )
    return PROBLEMS[problem.sliced_variant] if problem.sliced_variant else problem


def check_network(recipe: Recipe, problem: type[Problem], network: Network) -> None:
    """Refuse a kind of network that the algorithm or the problem cannot handle."""
    if incompatibility := recipe.incompatibility(network, problem):
        is_about_algorithm = problem.name == recipe.problem or not problem.incompatibility(network)
        raise _unsupported(
            recipe.name if is_about_algorithm else f"The problem {problem.name}", incompatibility, network
        )


def check_strategy_suits_problem(recipe: Recipe, problem: Problem) -> None:
    count = len(problem.objectives)
    if _suits(recipe.strategy, type(problem), count):
        return
    problems = _names(
        PROBLEMS, lambda other: _suits(recipe.strategy, other, len(other.goals)) and not other.partitions_each_slice
    )
    algorithms = _names(RECIPES, lambda other: _suits(other.strategy, type(problem), count))
    raise InputError(
        f"{recipe.name} cannot work on {problem.name}, which has {count} objective(s). "
        f"{recipe.name} works on: {problems}. {problem.name} works with: {algorithms}."
    )


def check_selection(request: Request, problem: Problem) -> None:
    if request.selection.choose == "persistence" and not problem.spans_resolutions:
        able = _names(PROBLEMS, lambda other: other.spans_resolutions)
        raise InputError(
            f"choose=persistence compares solutions at many resolutions. It needs the problem {able}, "
            f"not {problem.name}."
        )


def check_tree(request: Request, representation: Representation) -> None:
    if request.selection.tree and (request.selection.overlap or getattr(representation, "overlapping", False)):
        raise InputError("tree cannot be combined with overlap, since communities that overlap do not nest.")


def check_constraints(request: Request, representation: Representation) -> None:
    """Refuse constraints where the search could not guarantee them."""
    recipe = request.recipe
    problem = representation.problem
    if Feature.CONSTRAINTS not in recipe.local_search_supports:
        able = _names(RECIPES, lambda other: Feature.CONSTRAINTS in other.supports)
        raise InputError(f"{recipe.name} does not support constraints. These algorithms do: {able}.")
    if problem.partitions_each_slice:
        raise InputError("Constraints cannot be combined with time slices. Leave out one of them.")
    if Feature.CONSTRAINTS not in problem.supports:
        able = _names(PROBLEMS, lambda other: Feature.CONSTRAINTS in other.supports)
        raise InputError(f"The problem {problem.name} does not support constraints. These problems do: {able}.")
    if request.selection.overlap:
        raise InputError("Constraints cannot be combined with overlap. Leave out one of them.")
    if not isinstance(representation, Labels):
        raise InputError(f"Constraints need representation={Labels.name}, not {representation.name}.")


def check_update(request: Request, network: Network) -> None:
    """Refuse an update where the search or the selection would ignore the price of a move."""
    recipe = request.recipe
    if network.timed:
        raise InputError(
            "update cannot be combined with time slices, in which a node has a community for each slice. Leave out "
            "--time to update the sum of the slices, or leave out --update: the coupling keeps slices steady."
        )
    if Feature.UPDATES not in recipe.supports:
        able = _names(RECIPES, lambda other: Feature.UPDATES in other.supports)
        raise InputError(f"{recipe.name} does not support updates. These algorithms do: {able}.")
    if Feature.UPDATES not in request.problem.supports:
        able = _names(PROBLEMS, lambda other: Feature.UPDATES in other.supports)
        raise InputError(f"The problem {request.problem.name} does not support updates. These problems do: {able}.")
    if conflict := _first_set(_departures_from_plain_search(request)):
        raise InputError(f"{conflict} cannot be combined with update. Leave out one of them.")


def check_toolbox(recipe: Recipe, representation: Representation, toolbox: Toolbox) -> None:
    """Refuse a representation that lacks a toolbox entry which the strategy needs."""
    missing = [name for name in recipe.strategy.needs if not hasattr(toolbox, name)]
    if missing:
        raise InputError(
            f"{recipe.name} needs '{missing[0]}', which the representation {representation.name} does not provide "
            f"here. {recipe.name} works with: representation={recipe.representation} and its own operators."
        )


def _departures_from_plain_search(request: Request) -> dict[str, object]:
    """Return, by name, whether each option is set that makes the result other than the best labels of the network."""
    return {
        "representation": request.search_space.representation != Labels.name,
        "reduced": request.search_space.reduced,
        "choose": request.selection.choose not in (None, "objective"),
        "overlap": request.selection.overlap,
    }


def _first_set(options: Mapping[str, object]) -> str | None:
    return next((name for name, is_set in options.items() if is_set), None)


def _unsupported(subject: str, incompatibility: Incompatibility, network: Network) -> InputError:
    able = _names(RECIPES, lambda other: not other.incompatibility(network))
    message = f"{subject} does not support {incompatibility.network_kind}. These algorithms do: {able}."
    return InputError(f"{message} {incompatibility.remedy}".strip())


def _suits(strategy: type[Strategy], problem: type[Problem], objective_count: int) -> bool:
    fewest, most = strategy.objectives
    if objective_count < fewest or objective_count > (most or objective_count):
        return False
    if getattr(strategy, "needs_local_search_support", False) and not problem.supports_local_search:
        return False
    return "directions" not in strategy.needs or "directions" in problem.toolbox_methods


def _names(registry: Mapping[str, T], qualifies: Callable[[T], bool]) -> str:
    return ", ".join(name for name, entry in registry.items() if qualifies(entry))
