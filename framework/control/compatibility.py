"""Checks that a strategy fits the toolbox, the stopping rules and the checkpoint that it is given."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..errors import InputError, warn
from ..parameters.builtin import is_marked_builtin
from ..strategy import Strategy
from .stopping import Stop


def signature(strategy: Strategy) -> dict[str, Any]:
    """Return the description by which a checkpoint identifies its strategy. Renaming a class needs a migration."""
    description = {"name": type(strategy).__name__, "parameters": strategy.parameters()}
    inner = strategy.innermost()
    if inner is not strategy:
        description["inner"] = type(inner).__name__
    return description


def saved_by(document: Mapping[str, Any], strategy: Strategy) -> bool:
    """Whether a checkpoint was saved by this strategy, with the same parameters. Only what it records is compared."""
    current = signature(strategy)
    return all(current.get(key) == value for key, value in document["strategy"].items())


def resolve_stopping_rules(stop: Stop, strategy: Strategy) -> Stop:
    """Drop `converged` if the strategy can never meet it, and apply the default if no limit is given."""
    inner = strategy.innermost()
    can_converge = inner.converges or type(inner).finished is not Strategy.finished
    if stop.converged and not can_converge:
        stop = replace(stop, converged=False)
        reason = f"{type(inner).__name__} has no stopping rule of its own"
        if not stop.bounded:
            raise InputError(
                f"{reason}, so a run with converged=True would never end. Give generations or another limit."
            )
        warn(f"{reason}, so converged=True is not used.", "unused-option")
    return stop.or_default(strategy.converges)


def warn_of_unused_entries(toolbox: Any, strategy: Strategy) -> None:
    """Warn of the user's toolbox functions that the strategy never calls."""
    inner = strategy.innermost()
    if not is_marked_builtin(type(inner).step):
        return  # Which functions a user's strategy calls is not known.
    for alias in ("select", *inner.ignores):
        if _is_registered_by_user(toolbox, alias):
            warn(f"The operator '{alias}' is not used: {type(inner).__name__} never calls it.", "unused-option")
    map_function = getattr(toolbox, "map", map)
    if getattr(map_function, "func", map_function) is not map:
        warn("The toolbox's 'map' is not used. To run in parallel, give backend= or workers=.", "unused-option")


def is_from_representation(toolbox: Any) -> bool:
    """Whether a `Representation` filled the toolbox. Only those have the entry `accept`, which validates a genome."""
    return hasattr(toolbox, "accept")


def _is_registered_by_user(toolbox: Any, alias: str) -> bool:
    if alias == "initialise":
        # A toolbox that no representation made always needs `individual`, for the class and length of a genome.
        if not is_from_representation(toolbox):
            return False
        alias = "individual"
    function = getattr(toolbox, alias, None)
    return function is not None and not is_marked_builtin(function) and not getattr(function, "for_deaps_loops", False)
