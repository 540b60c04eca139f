"""The description of a run. The commands, the Python functions, checkpoints and comparisons all use it."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from hashlib import sha256
from types import MappingProxyType
from typing import Any, TypeVar

from ...framework.control.stopping import Stop
from ...framework.parameters.declaration import Parameters, as_plain_data, declared
from ...framework.parameters.keywords import declares, keywords_for, validate_keywords
from ...framework.parameters.plugins import load_installed_plugins
from ...framework.streams import resolve_seed
from ...problems.inputs import Inputs, holding_out, load_inputs
from ...problems.io.networks import builtin_name, is_path
from ...problems.io.options import ReadOptions, names_taken_by
from ...problems.io.partitions.options import GivenPartitions
from ...problems.objectives import PROBLEMS, Problem
from ...problems.objectives.problem import problem_class
from ...problems.representations import REPRESENTATIONS
from ..recipes import RECIPES, Recipe
from ..strategies.islands import Islands
from .neighbours import resolve_neighbours
from .options import SEARCH_OPTIONS, Execution, Method, SearchSpace, Selection, SizeLimits

P = TypeVar("P", bound=Parameters)
# The options that are not parameters of the search.
_OTHER_OPTIONS = (Method, ReadOptions, GivenPartitions, Execution)


@dataclass(frozen=True, eq=False)
class Request:
    """What the user asked for. No data has been loaded yet.

    Attributes:
        graph: The network, as anything that `load_network` takes.
        recipe, problem: The algorithm, and the class of the problem.
        seed: The seed, which was drawn if the user gave none.
        reading, partitions: How to read the network, and the communities that are given with it.
        parameters: The values that were given for the strategy, the problem, the representation and the groups in
            `SEARCH_OPTIONS`, under the names that `--set` takes. An algorithm's defaults can depend on the network and
            on which parameters are given, so they are added later, by `with_defaults`.
        execution: Where the search runs. It has no effect on the result.
    """

    graph: Any
    recipe: Recipe
    problem: type[Problem]
    seed: int
    reading: ReadOptions
    partitions: GivenPartitions
    parameters: Mapping[str, Any]
    execution: Execution

    def __post_init__(self) -> None:
        object.__setattr__(self, "parameters", MappingProxyType(dict(self.parameters)))
        for group in SEARCH_OPTIONS:
            self.build(group)  # Refuses a bad value before a large file is read.

    @classmethod
    def parse(cls, graph: Any, keywords: Mapping[str, Any]) -> "Request":
        """Make a request from the flat keywords of `detect`. The options of `evocom run` have the same names."""
        if "neighbours" in keywords and has_parameter(keywords, "neighbours"):
            keywords = resolve_neighbours(graph, keywords)
        return cls._from_keywords(graph, keywords)

    @classmethod
    def from_json(cls, document: Mapping[str, Any], graph: Any = None, changes: Mapping[str, Any] = {}) -> "Request":
        """Undo `to_json`. `graph` replaces the stored path, and the keywords in `changes` replace stored values.

        A limit among the changes replaces all the stored stopping rules.
        """
        changes = _without_unset_limits(changes)
        parameters = dict(document["parameters"])
        if Stop(**keywords_for(Stop, changes)).bounded:
            parameters = {name: value for name, value in parameters.items() if name not in declared(Stop)}
        keywords = keywords_for(Method, document) | parameters | changes
        request = cls._from_keywords(document["network"] if graph is None else graph, keywords)
        return replace(request, reading=ReadOptions(**document["reading"] | request.reading.changed()))

    @classmethod
    def _from_keywords(cls, graph: Any, keywords: Mapping[str, Any]) -> "Request":
        recipe, problem = _recipe_and_problem(keywords)
        owners = _parameter_owners(recipe, problem)
        taken = names_taken_by(owners)
        settings = validate_keywords(
            _without_unset_limits(keywords), [*_OTHER_OPTIONS, *owners], f"parameter of {recipe.name} called"
        )
        reading = ReadOptions.from_settings(settings, owners)
        partitions = GivenPartitions(**keywords_for(GivenPartitions, settings))
        return cls(
            graph=graph,
            recipe=recipe,
            problem=problem,
            seed=resolve_seed(Method(**keywords_for(Method, settings)).seed),
            reading=holding_out(reading, graph, [partitions.truth], partitions.column),
            partitions=partitions,
            parameters={
                name: value for name, value in settings.items() if name in taken or not declares(_OTHER_OPTIONS, name)
            },
            execution=Execution(**keywords_for(Execution, settings)),
        )

    @property
    def search_space(self) -> SearchSpace:
        return self.build(SearchSpace)

    @property
    def size_limits(self) -> SizeLimits:
        return self.build(SizeLimits)

    @property
    def selection(self) -> Selection:
        return self.build(Selection)

    @property
    def stopping(self) -> Stop:
        return self.build(Stop)

    @property
    def location(self) -> str | None:
        """The absolute path or the built-in name of the network, or None if it cannot be read a second time."""
        if not is_path(self.graph) or str(self.graph) == "-":
            return None
        return builtin_name(self.graph) or os.path.abspath(self.graph)

    def build(self, owner: type[P], *arguments: Any) -> P:
        """Make a strategy, a problem, a representation or a group of options from the parameters that it declares."""
        return owner(*arguments, **keywords_for(owner, self.parameters))

    def with_defaults(self, defaults: Mapping[str, Any]) -> "Request":
        return replace(self, parameters={**defaults, **self.parameters})

    def load(self) -> Inputs:
        return load_inputs(self.graph, self.reading, self.partitions)

    def to_json(self) -> dict[str, Any]:
        """Return plain data. Functions are given by name, and objects such as a graph or a data frame are left out."""
        reading = self.reading.changed()
        if is_path(node_table := reading.pop("nodes", None)):
            reading["nodes"] = os.path.abspath(node_table)
        return {"network": self.location, "reading": reading, **self._search_as_json()}

    def digest(self, inputs: Inputs) -> str:
        """Return a hash of everything that decides the result. The data counts by its content, and not by its path."""
        text = json.dumps([self._search_as_json(), inputs.digest()], sort_keys=True, default=repr)
        return sha256(text.encode()).hexdigest()

    def _search_as_json(self) -> dict[str, Any]:
        return {
            "algorithm": self.recipe.name,
            "problem": self.problem.name,
            "seed": self.seed,
            "parameters": as_plain_data(self.parameters),
        }


def has_parameter(keywords: Mapping[str, Any], name: str) -> bool:
    """Return whether the algorithm and the problem that the keywords name have a parameter of this name."""
    return declares(_parameter_owners(*_recipe_and_problem(keywords)), name)


def _recipe_and_problem(keywords: Mapping[str, Any]) -> tuple[Recipe, type[Problem]]:
    load_installed_plugins()
    method = Method(**keywords_for(Method, keywords))
    recipe = RECIPES.find(method.algorithm)
    return recipe, problem_class(method.problem or recipe.problem)


def _parameter_owners(recipe: Recipe, problem: type[Problem]) -> list[type]:
    """Return every class whose parameters may apply. The network can still decide the representation and problem."""
    sliced_variants = [PROBLEMS[problem.sliced_variant]] if problem.sliced_variant else []
    return [*REPRESENTATIONS.values(), *sliced_variants, problem, Islands, recipe.strategy, *SEARCH_OPTIONS]


def _without_unset_limits(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """`generations=None` means that the user set no limit. It must not remove the algorithm's default."""
    rules = declared(Stop)
    return {
        name: value
        for name, value in keywords.items()
        if name not in rules or (value is not None and rules[name].validate(value) is not None)
    }
