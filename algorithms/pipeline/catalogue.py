"""Everything that has a name, described from its own declaration."""

import inspect
from typing import Any

from ...framework.errors import unknown
from ...framework.parameters.declaration import declared, name_of
from ...problems.edge_list import EdgeList
from ...problems.generators import GENERATORS
from ...problems.io.builtin import NETWORKS
from ...problems.io.formats import FORMATS
from ...problems.io.options import ReadOptions
from ...problems.objectives import PROBLEMS
from ...problems.operators.binding import OPERATORS
from ...problems.representations import REPRESENTATIONS
from ..recipes import RECIPES, Recipe
from .plan import owners, stop_for

_CLASSES: dict[str, Any] = {"problem": PROBLEMS, "representation": REPRESENTATIONS, "generator": GENERATORS}


def _description(thing: Any) -> str:
    """Its docstring, without what only Python's users need."""
    return (inspect.getdoc(thing) or "").partition("\n\nArgs:")[0]


def _summary(thing: Any) -> str:
    return (inspect.getdoc(thing) or "").partition("\n")[0]


def _operators() -> list[tuple[str, str, Any]]:
    return [
        (name, f"{role} {genome}", function)
        for (genome, role), known in OPERATORS.items()
        for name, function in known.items()
    ]


def catalogue() -> dict[str, list[dict[str, str]]]:
    classes = {
        f"{kind}s": [{"name": name, "summary": _summary(cls)} for name, cls in known.items()]
        for kind, known in _CLASSES.items()
    }
    return {
        "algorithms": [{"name": name, "summary": each.summary} for name, each in RECIPES.items()],
        **classes,
        "operators": [
            {"name": name, "role": role, "summary": _summary(function)} for name, role, function in _operators()
        ],
        "networks": [{"name": name, "summary": each.summary} for name, each in NETWORKS.items()],
        "formats": [{"name": name} for name in FORMATS],
    }


def details(name: str) -> dict[str, Any]:
    entry: dict[str, Any] = {"name": name, "parameters": []}
    if name in RECIPES:
        return entry | _recipe(RECIPES[name])
    for kind, known in (_CLASSES | {"options": {"reading": ReadOptions}}).items():
        if name in known:
            return entry | {
                "kind": kind,
                "description": _description(known[name]),
                "parameters": _parameters([known[name]], {}),
            }
    if name in NETWORKS:
        return entry | {
            "kind": "network",
            "description": NETWORKS[name].summary,
            "source": NETWORKS[name].source,
        }
    if uses := [f"{role}: {inspect.getdoc(function) or ''}" for each, role, function in _operators() if each == name]:
        return entry | {"kind": "operator", "description": "\n".join(uses)}
    sections = catalogue()
    named = {each["name"] for title, entries in sections.items() if title != "formats" for each in entries}
    raise unknown("name", name, {*sections, "reading", *named})


def _recipe(recipe: Recipe) -> dict[str, Any]:
    problem = PROBLEMS.find(recipe.problem)
    smallest = EdgeList([0], [], []).build()
    settings = {**recipe.settings, **(recipe.adapt(smallest, problem, {}) if recipe.adapt else {})}
    representation = REPRESENTATIONS.find(settings.get("representation", "labels"))
    settings = {"islands": None} | settings | stop_for(recipe.strategy.converges, settings, {}).parameters()
    varies = "\nSome defaults depend on the network. These are for a small one." if recipe.adapt else ""
    return {
        "kind": "algorithm",
        "description": recipe.summary + varies,
        "problem": recipe.problem,
        "source": recipe.source,
        "parameters": _parameters(owners(recipe, representation, problem), settings),
    }


def _parameters(classes: list[type], defaults: dict[str, Any]) -> list[dict[str, Any]]:
    fields = {name: field for cls in classes for name, field in declared(cls).items()}
    values = {name: defaults.get(name, field.default) for name, field in fields.items()}
    return [
        {
            "name": name,
            "default": name_of(values[name]) if callable(values[name]) else values[name],
            "help": field.metadata["help"],
            "choices": list(field.metadata["choices"]),
        }
        for name, field in fields.items()
    ]
