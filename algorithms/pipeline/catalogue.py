"""What `evocom list` shows: everything that has a name, described from its own declaration."""

import inspect
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ...framework.control.stopping import Stop
from ...framework.errors import unknown
from ...framework.parameters.declaration import as_plain_data, declared
from ...framework.parameters.keywords import keywords_for
from ...problems.edge_list import EdgeList
from ...problems.generators import GENERATORS
from ...problems.io.builtin import NETWORKS
from ...problems.io.formats import FORMATS
from ...problems.io.options import ReadOptions
from ...problems.objectives import PROBLEMS
from ...problems.operators.binding import OPERATORS
from ...problems.representations import REPRESENTATIONS
from ..recipes import RECIPES, Recipe
from .plan import parameter_owners, stopping_rules

# The parts that are classes with parameters, by their kind.
_CLASSES: dict[str, Mapping[str, Any]] = {
    "problem": PROBLEMS,
    "representation": REPRESENTATIONS,
    "generator": GENERATORS,
}


class _Operator(NamedTuple):
    name: str
    role: str  # Such as "mutate labels".
    function: Any


def catalogue() -> dict[str, list[dict[str, str]]]:
    """Return the names of each kind of part, with a one-line summary."""
    sections = {"algorithms": [{"name": name, "summary": recipe.summary} for name, recipe in RECIPES.items()]}
    for kind, classes in _CLASSES.items():
        sections[f"{kind}s"] = [{"name": name, "summary": _summary(cls)} for name, cls in classes.items()]
    sections["operators"] = [
        {"name": name, "role": role, "summary": _summary(function)} for name, role, function in _operators()
    ]
    sections["networks"] = [{"name": name, "summary": network.summary} for name, network in NETWORKS.items()]
    sections["formats"] = [{"name": name} for name in FORMATS]
    return sections


def details(name: str) -> dict[str, Any]:
    """Return the kind, the description and the parameters of the part that has this name."""
    found = _algorithm_details(name) or _class_details(name) or _network_details(name) or _operator_details(name)
    if found is None:
        sections = catalogue()
        names = {entry["name"] for title, entries in sections.items() if title != "formats" for entry in entries}
        raise unknown("name", name, {*sections, "reading", *names})
    return {"name": name, "parameters": []} | found


def _algorithm_details(name: str) -> dict[str, Any] | None:
    if name not in RECIPES:
        return None
    recipe = RECIPES[name]
    defaults = _defaults_for_a_small_network(recipe)
    representation = REPRESENTATIONS.find(defaults.get("representation", "labels"))
    description = recipe.summary
    if recipe.adapt:
        description += "\nSome defaults depend on the network. These are for a small one."
    return {
        "kind": "algorithm",
        "description": description,
        "problem": recipe.problem,
        "source": recipe.source,
        "parameters": _parameters(parameter_owners(recipe, representation, PROBLEMS.find(recipe.problem)), defaults),
    }


def _defaults_for_a_small_network(recipe: Recipe) -> dict[str, Any]:
    single_node = EdgeList([0], [], []).build()
    defaults = recipe.defaults(single_node, PROBLEMS.find(recipe.problem), {})
    stop = stopping_rules(Stop(), Stop(**keywords_for(Stop, defaults)), recipe.strategy.converges)
    return {"islands": None} | defaults | stop.parameters()


def _class_details(name: str) -> dict[str, Any] | None:
    for kind, classes in (_CLASSES | {"options": {"reading": ReadOptions}}).items():
        if name in classes:
            # The part of a docstring from "Args:" on is for Python users only.
            description = (inspect.getdoc(classes[name]) or "").partition("\n\nArgs:")[0]
            return {"kind": kind, "description": description, "parameters": _parameters([classes[name]], {})}
    return None


def _network_details(name: str) -> dict[str, Any] | None:
    if name not in NETWORKS:
        return None
    return {"kind": "network", "description": NETWORKS[name].summary, "source": NETWORKS[name].source}


def _operator_details(name: str) -> dict[str, Any] | None:
    """One name may stand for several operators, in different roles or for different representations."""
    lines = [f"{entry.role}: {inspect.getdoc(entry.function) or ''}" for entry in _operators() if entry.name == name]
    return {"kind": "operator", "description": "\n".join(lines)} if lines else None


def _operators() -> Iterator[_Operator]:
    for (representation, role), registry in OPERATORS.items():
        for name, function in registry.items():
            yield _Operator(name, f"{role} {representation}", function)


def _summary(part: Any) -> str:
    return (inspect.getdoc(part) or "").partition("\n")[0]


def _parameters(classes: list[type], defaults: Mapping[str, Any]) -> list[dict[str, Any]]:
    declarations = {name: declaration for cls in classes for name, declaration in declared(cls).items()}
    values = as_plain_data({name: declaration.default for name, declaration in declarations.items()} | dict(defaults))
    return [
        {
            "name": name,
            "default": values[name],
            "help": declaration.help,
            "choices": list(REPRESENTATIONS if name == "representation" else declaration.choices),
            "aliases": list(declaration.aliases),
        }
        for name, declaration in declarations.items()
    ]
