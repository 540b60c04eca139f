"""From a recipe, a network and the user's settings to the parts of a run."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from deap.base import Toolbox

from ...framework.control.stopping import Stop
from ...framework.errors import InputError, unknown, warn
from ...framework.parameters.declaration import Parameters, declared, parameter, probability
from ...framework.parameters.registry import is_ours
from ...framework.strategy import Strategy
from ...problems.constraints import Constraints
from ...problems.network import Network
from ...problems.objectives import PROBLEMS, Problem
from ...problems.objectives.modularity import IntraInter, Modularity, sum_of_terms
from ...problems.objectives.multislice import MultisliceModularity
from ...problems.objectives.problem import AnyProblem, problem_class
from ...problems.operators.binding import ROLES
from ...problems.representations import FIRST, REPRESENTATIONS, Labels, Representation
from ...problems.transforms.derived import reduced
from ..recipes.recipe import RECIPES, Recipe, Settings
from ..strategies.islands import Islands
from ..strategies.local_search import LocalSearch
from ..strategies.maga import MAGA

CRITERIA = ("objective", "modularity", "description-length", "persistence")


@dataclass(frozen=True)
class Options(Parameters):
    """What any algorithm can be asked for."""

    representation: str = parameter("labels", "The genome.", choices=REPRESENTATIONS)
    choose: str | None = parameter(
        None,
        "What picks the best; by default the objective if there is one, else modularity.",
        choices=CRITERIA,
    )
    keep_best: bool = parameter(False, "The best of any generation can be the result, though the search lost it.")
    overlap: bool = parameter(False, "A node may be in several communities.")
    significance: float = probability(0.01, "With overlap: the chance that a node gets a false membership.")
    reduced: bool = parameter(False, "Search only the pairs that are heavier than the mean pair, unweighted.")
    communities: int | None = parameter(None, "Exactly so many communities.", minimum=1)
    min_size: int | None = parameter(None, "The fewest nodes that a community may have.", minimum=1)
    max_size: int | None = parameter(None, "The most nodes that a community may have.", minimum=1)


@dataclass(frozen=True)
class Plan:
    recipe: Recipe
    options: Options
    representation: Representation
    toolbox: Toolbox
    strategy: Strategy
    stop: Stop

    @property
    def problem(self) -> Problem:
        return self.representation.problem

    @property
    def constraints(self) -> Constraints | None:
        return getattr(self.representation, "constraints", None)

    def parameters(self) -> dict[str, Any]:
        """All that was settled, under the names that `--set` takes."""
        parts = (self.strategy, self.options, self.representation, self.problem, self.stop)
        return {name: value for part in parts for name, value in part.parameters().items()}


def owners(recipe: Recipe, representation: type[Representation], problem: type[Problem]) -> list[type]:
    """The classes that declare a run's parameters."""
    return [recipe.strategy, representation, problem, Stop, Options, Islands]


def takes(algorithm: str, problem: str | None, name: str) -> bool:
    """Whether an algorithm has a parameter of that name, with any representation."""
    recipe = RECIPES.find(algorithm)
    posed = PROBLEMS.find(problem or recipe.problem)
    return any(name in declared(owner) for each in REPRESENTATIONS.values() for owner in owners(recipe, each, posed))


def make_plan(
    network: Network,
    algorithm: str,
    problem: AnyProblem | None,
    given: Settings,
    rng: np.random.Generator,
    resumed: bool = False,
    fixed: np.ndarray | None = None,
) -> Plan:
    """`rng` is for the ties of the reduced approach. A run that is `resumed` is given every parameter."""
    recipe = RECIPES.find(algorithm)
    posed_class = problem_class(problem or recipe.problem)
    if network.timed:
        posed_class = _through_time(recipe, posed_class, given)
    asked = Options(**_own(Options, given))
    if asked.reduced:
        network = reduced(network, rng)
    _check_network(recipe, posed_class, network)
    settings = _defaults(recipe, network, posed_class, given, asked) | dict(given)
    options = Options(**_own(Options, settings))
    representation_class = REPRESENTATIONS[options.representation]
    names = [name for owner in owners(recipe, representation_class, posed_class) for name in declared(owner)]
    for name in sorted(given.keys() - set(names)):
        raise unknown(f"parameter of {recipe.name} called", name, set(names))
    posed = posed_class(network, **_own(posed_class, settings))
    representation = representation_class(posed, **_own(representation_class, settings))
    strategy = recipe.strategy(**_own(recipe.strategy, settings))
    _check_problem(recipe, posed)
    if options.choose == "persistence" and not isinstance(posed, IntraInter):
        raise InputError(f"choose=persistence needs a front of resolutions: the problem intra-inter, not {posed.name}.")
    if fixed is not None or options.communities or options.min_size or options.max_size:
        representation = _constrained(recipe, options, representation, fixed)
    toolbox = representation.toolbox()
    if posed_class is IntraInter and is_ours(representation):  # Only here is it sure that nobody replaces `evaluate`.
        toolbox.register("merit", sum_of_terms)
    _check_needs(recipe, representation, toolbox)
    if "islands" in settings:
        strategy = Islands(strategy, **_own(Islands, settings))
    elif stray := sorted(given.keys() & declared(Islands).keys()):
        raise InputError(f"{stray[0]} is about islands. Set islands=N too.")
    plan = Plan(recipe, options, representation, toolbox, strategy, stop_for(strategy.converges, settings, given))
    for name, why in _without_effect(plan).items():
        if name in given and not callable(given[name]) and not resumed:
            warn(f"{name}={given[name]} is not used: {why}.")
    return plan


def _climbers() -> list[str]:
    """The algorithms that are built on local search, which is what keeps to constraints and follows slices."""
    return [name for name, each in RECIPES.items() if each.settings.get("improve") in ("leiden", "louvain")]


def _through_time(recipe: Recipe, problem: type[Problem], given: Settings) -> type[Problem]:
    able = [name for name in _climbers() if RECIPES[name].problem == "modularity"]
    if recipe.name not in able or problem not in (Modularity, MultisliceModularity):
        what = f"The problem {problem.name}" if recipe.name in able else recipe.name
        raise InputError(
            f"{what} cannot follow slices of time. These algorithms can, on modularity: {', '.join(able)}."
        )
    asked = Options(**_own(Options, given)).parameters() | {"keep_best": False}
    for name in (name for name, value in asked.items() if value != getattr(Options, name) and value != "objective"):
        raise InputError(
            f"{name} does not go with slices of time. Leave it out, or leave out --time to divide their sum."
        )
    return MultisliceModularity


def _constrained(recipe: Recipe, options: Options, representation: Representation, fixed: np.ndarray | None) -> Labels:
    problem = representation.problem
    if recipe.name not in _climbers():
        raise InputError(f"{recipe.name} cannot keep to constraints. These algorithms can: {', '.join(_climbers())}.")
    if not (isinstance(representation, Labels) and problem.climbable) or problem.timed or options.overlap:
        able = ", ".join(name for name, each in PROBLEMS.items() if each.climbable and not each.timed)
        raise InputError(f"Constraints need representation=labels, no overlap and no slices, and one of: {able}.")
    sizes = options.min_size or 1, options.max_size
    return representation.under(Constraints(len(problem.network), options.communities, *sizes, fixed))


def _without_effect(plan: Plan) -> dict[str, str]:
    """The parameters that could be set to anything, each with the reason. `Run` names a user's functions."""
    inner, representation, name = plan.strategy.innermost(), plan.representation, plan.recipe.name
    entries = {role: getattr(plan.toolbox, role, None) for role in ROLES} | {"initialise": plan.toolbox.individual}
    ignored = inner.ignores if is_ours(type(inner).step) else ()
    idle = {role: f"{name} has no place for that operator" for role in ignored if is_ours(entries[role])}
    if is_ours(representation) and is_ours(type(inner).step):
        called = [entry.func for role, entry in entries.items() if entry is not None and role not in ignored]
        asked = {each for operator in called for each in operator.arguments}
        unasked = {"gene_rate", "alpha"} - asked if "representation" not in asked else set()
        unasked -= {"alpha"} if representation.name == "permutation" else set()
        idle |= dict.fromkeys(unasked, f"no operator of {name} asks for it")
        idle |= {} if isinstance(inner, MAGA) else {"reassignment": "it is for maga"}
        idle |= {} if entries["improve"] else {"local_search": "there is no local search; see improve"}
    idle |= {} if plan.options.overlap else {"significance": "it is for overlap"}
    if getattr(plan.strategy, "migration", None) == "targeted":
        idle |= dict.fromkeys(("interval", "migrants"), "it is for migration=ring")
    return idle


def _own(owner: type, settings: Settings) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if name in declared(owner)}


def _defaults(
    recipe: Recipe, network: Network, problem: type[Problem], given: Settings, asked: Options
) -> dict[str, Any]:
    adapted = recipe.adapt(network, problem, {**given, "overlap": asked.overlap}) if recipe.adapt else {}
    defaults = {**recipe.settings, **adapted}
    if "representation" in given and asked.representation != defaults.get("representation", "labels"):
        # The recipe's operators belong to its own genome.
        defaults = {name: value for name, value in defaults.items() if name not in ROLES}
        if "improve" in recipe.settings and asked.representation == "locus" and problem.climbable:
            defaults["improve"] = "greedy"
        elif "improve" in recipe.settings and not is_ours(REPRESENTATIONS[asked.representation]):
            defaults["improve"] = FIRST
    return defaults | (
        {"overlapping": True} if asked.overlap and asked.representation == "permutation" and problem.overlaps else {}
    )


def stop_for(converges: bool, settings: Settings, given: Settings) -> Stop:
    """A limit from the user takes the place of all the recipe's, so that a time limit alone is used up."""
    users = Stop(**_own(Stop, given))
    stop = users if users.bounded else Stop(**_own(Stop, settings))
    if stop.converged and not converges:
        raise InputError("This algorithm has no stopping rule of its own, so converged cannot be true.")
    return stop.or_default(converges)


def _check_network(recipe: Recipe, problem: type[Problem], network: Network) -> None:
    trait = "one-mode" if recipe.bipartite and not network.bipartite else problem.objection(network)
    if trait:
        others = ", ".join(name for name, each in RECIPES.items() if not each.objection(network))
        what = recipe.name if trait == "one-mode" or problem.name == recipe.problem else f"The problem {problem.name}"
        hint = {
            "one-mode": " If it has two sides, use --bipartite.",
            "directed": " Or use --undirected.",
            "timeless": " Name the column of the times with --time.",
        }.get(trait, "")
        raise InputError(f"{what} cannot take a {trait} network. These algorithms can: {others}.{hint}")


def _suits(strategy: type[Strategy], problem: type[Problem], objectives: int) -> bool:
    fewest, most = strategy.objectives
    guided = problem.climbable or not issubclass(strategy, LocalSearch)
    offered = "directions" not in strategy.needs or "directions" in problem.offers
    return fewest <= objectives <= (most or objectives) and guided and offered


def _check_problem(recipe: Recipe, problem: Problem) -> None:
    kind = recipe.strategy
    if not _suits(kind, type(problem), len(problem.objectives)):
        problems = ", ".join(
            name for name, each in PROBLEMS.items() if _suits(kind, each, len(each.goals)) and not each.timed
        )
        algorithms = ", ".join(
            name for name, each in RECIPES.items() if _suits(each.strategy, type(problem), len(problem.objectives))
        )
        raise InputError(
            f"{recipe.name} cannot work on {problem.name}, which has {len(problem.objectives)} objective(s). "
            f"{recipe.name} works on: {problems}. {problem.name} works with: {algorithms}."
        )


def _check_needs(recipe: Recipe, representation: Representation, toolbox: Toolbox) -> None:
    if missing := [name for name in recipe.strategy.needs if not hasattr(toolbox, name)]:
        own = recipe.settings.get("representation", "labels")
        raise InputError(
            f"{recipe.name} needs '{missing[0]}', which the representation {representation.name} does not give it "
            f"here. {recipe.name} works with: representation={own} and its own operators."
        )
