"""Notices about settings that have no effect on a run. `Run` itself reports a user's functions that go unused."""

from collections.abc import Iterator

from ...framework.errors import warn
from ...framework.parameters.builtin import is_marked_builtin
from ...framework.parameters.declaration import declared
from ...problems.features import Feature
from ...problems.network import Network
from ...problems.objectives import PROBLEMS
from ...problems.operators.binding import ROLES
from .plan import Plan
from .request import Request

Unused = Iterator[tuple[str, str]]  # The names of parameters, each with the reason why it has no effect.


def warn_about_unused(given: Request, plan: Plan, network: Network) -> None:
    for name, reason in dict(_unused_parameters(plan)).items():
        if name in given.parameters and not callable(given.parameters[name]):
            warn(f"{name}={given.parameters[name]} is not used: {reason}.", "unused-option")
    if network.strata and not network.timed:
        _warn_about_layers(plan)
    if plan.representation.anchors is None and given.partitions.inertia is not None:
        warn("inertia is not used: it only applies with update.", "unused-option")
    execution = given.execution
    if execution.checkpoint is None and execution.checkpoint_every != type(execution).checkpoint_every:
        warn("checkpoint_every is not used: no checkpoint file is given.", "unused-option")


def _warn_about_layers(plan: Plan) -> None:
    problem = plan.problem
    if Feature.LAYERS not in problem.supports:
        able = ", ".join(name for name, other in PROBLEMS.items() if Feature.LAYERS in other.supports)
        warn(
            f"The problem {problem.name} does not use layers, so it sees the sum of their edges. "
            f"These problems treat each layer separately: {able}.",
            "layers-summed",
        )


def _unused_parameters(plan: Plan) -> Unused:
    # What a user's strategy or representation makes use of is not known.
    if is_marked_builtin(type(plan.strategy.innermost()).step):
        yield from _ignored_operators(plan)
        if plan.representation.is_builtin:
            yield from _unread_operator_parameters(plan)
    if not plan.request.selection.overlap:
        yield "significance", "it only applies with overlap"
    if plan.request.search_space.contract and plan.request.selection.choose != "persistence":
        yield "contract", "it only applies with choose=persistence"
    if getattr(plan.strategy, "migration", None) == "targeted":
        for name in ("interval", "migrants"):
            yield name, "it only applies with migration=ring"


def _operator(plan: Plan, role: str) -> object:
    return getattr(plan.toolbox, "individual" if role == "initialise" else role, None)


def _ignored_operators(plan: Plan) -> Unused:
    for role in plan.strategy.innermost().ignores:
        if is_marked_builtin(_operator(plan, role)):
            yield role, f"{plan.request.recipe.name} never calls that operator"


def _unread_operator_parameters(plan: Plan) -> Unused:
    """Yield the representation's parameters that neither its decoder, an operator nor the strategy reads."""
    strategy = plan.strategy.innermost()
    representation = plan.representation
    read = {*ROLES, *representation.decoder_reads, *getattr(strategy, "reads", ())}
    for role in ROLES:
        operator = _operator(plan, role)
        if operator is not None and role not in strategy.ignores:
            read |= operator.func.arguments  # type: ignore[attr-defined]
    if "representation" not in read:  # An operator that gets the whole representation could read any of them.
        for name in declared(type(representation)).keys() - read:
            yield name, f"no operator of {plan.request.recipe.name} reads it"
    if _operator(plan, "improve") is None:
        yield "local_search", "there is no local search operator; see the parameter improve"
