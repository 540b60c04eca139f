"""Building the parts of a run from a request and its inputs."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from deap.base import Toolbox

from ...framework.control.stopping import Stop
from ...framework.errors import InputError
from ...framework.executors.threads import threads_outside_run
from ...framework.parameters.declaration import declared
from ...framework.parameters.keywords import keywords_for, validate_keywords
from ...framework.strategy import Strategy
from ...framework.streams import stream
from ...problems.constraints import Constraints
from ...problems.inputs import Inputs
from ...problems.local_search.blocks import Contraction, contract_network
from ...problems.network import Network
from ...problems.objectives import Problem
from ...problems.operators.binding import ROLES
from ...problems.representations import FIRST, REPRESENTATIONS, Labels, Locus, Representation
from ...problems.scores.anchored import price_of_move
from ...problems.transforms.derived import reduced
from ..recipes import Recipe
from ..strategies.islands import Islands
from . import capabilities
from .memory import check_memory
from .options import SEARCH_OPTIONS
from .request import Request
from .updating import keeps_earlier, with_update_defaults

_MAX_EDGES_UNCONTRACTED = 300_000


@dataclass(frozen=True)
class Plan:
    """The parts of a run, checked against each other. Its `request` includes the algorithm's defaults.

    If the problem is posed on a contracted network, `blocks` has the block of each of the user's nodes.
    """

    request: Request
    representation: Representation
    toolbox: Toolbox
    strategy: Strategy
    stop: Stop
    blocks: np.ndarray | None = None

    @property
    def problem(self) -> Problem:
        return self.representation.problem

    @property
    def constraints(self) -> Constraints | None:
        return self.representation.constraints

    @property
    def depends_on_seed(self) -> bool:
        """Whether another seed needs another plan. A reduced or contracted network is made at random."""
        return self.request.search_space.reduced or self.request.search_space.contract

    def parameters(self) -> dict[str, Any]:
        """Return the value of every parameter, given or not, under the names that `--set` takes."""
        groups = [self.request.build(group) for group in SEARCH_OPTIONS if group is not Stop]
        parts = (self.strategy, *groups, self.representation, self.problem, self.stop)
        values = {name: value for part in parts for name, value in part.parameters().items()}
        return values if self.representation.anchors is None else values | {"inertia": self.request.partitions.inertia}


def make_plan(given: Request, inputs: Inputs) -> Plan:
    """Build the problem, the representation and the strategy, or refuse a combination that cannot work."""
    network = inputs.network
    if inputs.updated is not None:
        capabilities.check_update(given, network)
        given = with_update_defaults(given, inputs)
    if network.timed:
        given = replace(given, problem=capabilities.problem_for_slices(given))
    if given.search_space.reduced:
        network = reduced(network, stream(given.seed))
    capabilities.check_network(given.recipe, given.problem, network)

    request = given.with_defaults(_defaults(given, network, updating=inputs.updated is not None))
    blocks = None
    if _may_contract(request, inputs) and (contraction := _contract(request, network)):
        network, blocks = contraction
        request = given.with_defaults(_defaults(given, network, contracted=True))
    representation_class = REPRESENTATIONS.find(request.search_space.representation)
    owners = parameter_owners(request.recipe, representation_class, request.problem)
    validate_keywords(given.parameters, owners, f"parameter of {request.recipe.name} called")

    problem = request.build(request.problem, network)
    representation = request.build(representation_class, problem)
    strategy = _make_strategy(given, request)
    capabilities.check_strategy_suits_problem(request.recipe, problem)
    capabilities.check_selection(request, problem)
    capabilities.check_tree(request, representation)
    if inputs.fixed is not None or request.size_limits.are_set:
        representation = _with_constraints(request, representation, inputs)
    if inputs.updated is not None:
        assert isinstance(representation, Labels) and given.partitions.inertia is not None
        representation = representation.anchored_to(inputs.updated, price_of_move(network, given.partitions.inertia))
    toolbox = _make_toolbox(representation)
    capabilities.check_toolbox(request.recipe, representation, toolbox)
    stop = stopping_rules(given.stopping, request.stopping, strategy.converges)
    if keeps_earlier(inputs, representation.constraints):
        stop = Stop(generations=0).or_default(strategy.converges)
    check_memory(strategy, representation, stop)
    return Plan(request, representation, toolbox, strategy, stop, blocks)


def parameter_owners(recipe: Recipe, representation: type[Representation], problem: type[Problem]) -> list[type]:
    """Return the classes that declare the parameters of a run."""
    return [recipe.strategy, representation, problem, *SEARCH_OPTIONS, Islands]


def stopping_rules(given: Stop, with_defaults: Stop, converges: bool) -> Stop:
    """A limit from the user replaces all of the algorithm's limits, so that a time limit alone is used in full."""
    stop = given if given.bounded else with_defaults
    if stop.converged and not converges:
        raise InputError("This algorithm has no test for convergence, so converged cannot be true.")
    return stop.or_default(converges)


def _may_contract(request: Request, inputs: Inputs) -> bool:
    """Blocks cannot stand in for nodes if anything looks at single nodes, or if weights of both signs could cancel."""
    space = request.search_space
    selection = request.selection
    spans_resolutions = request.problem.spans_resolutions and request.problem.is_builtin
    if not (space.contract and selection.choose == "persistence" and spans_resolutions):
        return False
    own_operators = any(request.parameters.get(role) != request.recipe.settings.get(role) for role in ROLES)
    is_constrained = inputs.fixed is not None or request.size_limits.are_set
    needs_nodes = [own_operators, is_constrained, inputs.initial is not None, selection.overlap, space.reduced]
    is_plain = space.representation == Labels.name and not inputs.network.signed
    return is_plain and not any(needs_nodes) and inputs.network.n_edges > _MAX_EDGES_UNCONTRACTED


def _contract(request: Request, network: Network) -> Contraction | None:
    with threads_outside_run(request.execution.backend, request.execution.workers):
        return contract_network(network, stream(request.seed))


def _defaults(given: Request, network: Network, contracted: bool = False, updating: bool = False) -> dict[str, Any]:
    """Return the algorithm's defaults for this network and these parameters."""
    recipe = given.recipe
    overlap = given.selection.overlap
    defaults = recipe.defaults(
        network, given.problem, {**given.parameters, "overlap": overlap, "contracted": contracted, "updating": updating}
    )
    if "representation" not in given.parameters:
        return defaults
    representation = REPRESENTATIONS.find(given.search_space.representation)
    if representation.name != defaults.get("representation", Labels.name):
        # The algorithm's operators work on its own representation only.
        defaults = {name: value for name, value in defaults.items() if name not in ROLES}
        if "improve" in recipe.settings:
            defaults |= _replacement_local_search(representation, given.problem)
    if overlap and given.problem.overlaps and representation.is_builtin and "overlapping" in declared(representation):
        defaults["overlapping"] = True
    return defaults


def _replacement_local_search(representation: type[Representation], problem: type[Problem]) -> Mapping[str, str]:
    if not representation.is_builtin:
        return {"improve": FIRST}
    return {"improve": "greedy"} if representation is Locus and problem.supports_local_search else {}


def _make_strategy(given: Request, request: Request) -> Strategy:
    strategy = request.build(request.recipe.strategy)
    if "islands" in request.parameters:
        return request.build(Islands, strategy)
    if about_islands := sorted(keywords_for(Islands, given.parameters)):
        raise InputError(f"{about_islands[0]} is a parameter of the island model. Set islands=N too.")
    return strategy


def _with_constraints(request: Request, representation: Representation, inputs: Inputs) -> Representation:
    capabilities.check_constraints(request, representation)
    assert isinstance(representation, Labels)
    limits = request.size_limits
    node_count = len(representation.problem.network)
    constraints = Constraints(node_count, limits.communities, limits.min_size or 1, limits.max_size, inputs.fixed)
    return representation.under(constraints)


def _make_toolbox(representation: Representation) -> Toolbox:
    toolbox = representation.toolbox()
    problem = representation.problem
    # Computing the merit from the stored fitness is only right if a built-in `evaluate` computed that fitness.
    if problem.is_builtin and representation.is_builtin and (merit := problem.merit_from_fitness()):
        toolbox.register("merit", merit)
    return toolbox
