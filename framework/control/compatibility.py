"""Whether a strategy, a toolbox, the stopping rules and a checkpoint belong together."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..errors import InputError, warn
from ..parameters.registry import is_ours
from ..strategy import Strategy
from .stopping import Stop


def signature(strategy: Strategy) -> dict[str, Any]:
    """What a checkpoint knows its strategy by."""
    name, inner = vars(type(strategy)).get("stored_name", type(strategy).__name__), strategy.innermost()
    return {"name": name, "parameters": strategy.parameters()} | (
        {} if inner is strategy else {"inner": signature(inner)["name"]}
    )


def saved_by(document: Mapping[str, Any], strategy: Strategy) -> bool:
    """What an earlier release did not store is not compared. A parameter that is newer must have its earlier value."""
    saved, now = document["strategy"], signature(strategy)
    parameters = strategy.innermost().earlier | saved["parameters"]
    return bool(now | saved | {"parameters": parameters} == now)


def settled(stop: Stop, strategy: Strategy) -> Stop:
    """The rules with their default, and without one that could never be met."""
    inner = strategy.innermost()
    if stop.converged and not inner.converges and type(inner).finished is Strategy.finished:
        stop, lack = replace(stop, converged=False), f"{type(inner).__name__} has no stopping rule of its own"
        if not stop.bounded:
            raise InputError(f"{lack}, so converged=True would never end. Give generations or another limit.")
        warn(f"{lack}, so converged=True is not used.")
    return stop.or_default(strategy.converges)


def name_unused(toolbox: Any, strategy: Strategy) -> None:
    """Warn of the user's entries that the strategy never calls. Of a user's strategy, that is not known."""
    inner = strategy.innermost()
    unused = ("select", *inner.ignores) if is_ours(type(inner).step) else ()
    for alias in unused:
        entry = getattr(toolbox, "individual" if alias == "initialise" else alias, None)
        if alias == "initialise" and not hasattr(toolbox, "accept"):
            continue  # A plain toolbox must have it, for the class and the length.
        if entry is not None and not is_ours(entry) and not getattr(entry, "for_deaps_loops", False):
            warn(f"The operator '{alias}' is not used: {type(inner).__name__} has no place for it.")
    entry = getattr(toolbox, "map", map)
    if getattr(entry, "func", entry) is not map and is_ours(type(inner).step):
        warn("The toolbox's 'map' is not used. To spread the work, give backend= or workers=.")
