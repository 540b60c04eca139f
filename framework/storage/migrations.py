"""Upgrading the checkpoints of earlier releases. No other module knows an old format.

`Checkpoint.open` passes each document through `upgrade`, one format at a time. To change the format, raise
`FORMAT_VERSION`, add a function here, and add a folder of stored runs to tests/fixtures.

- Format 1 is that of the first release.
- Format 2 added genes that are not arrays, attributes of individuals, constraints and `keep_best`.
- Format 3 stores the run of `detect` as a request, its inputs, and the ways to read its network again.

A migration works on plain data, and spells out old names and defaults. It must not refer to the rest of the code, which
will change.
"""

import sys
from collections.abc import Callable, Iterator
from importlib import import_module
from itertools import combinations
from types import ModuleType
from typing import Any

Document = dict[str, Any]

FORMAT_VERSION = 3

# The default algorithm of format 1 had no adaptive effort. These values make today's algorithm behave as it did.
_MEMETIC_OF_FORMAT_1 = {"adaptive": False, "hits": 6, "effort": 1500.0}
# Format 2 stored these algorithms' strategies as "Memetic", "Ladder" and "Climb". Format 3 uses the name of the class.
_CLASS_NAMES = {
    "memetic": "AdaptiveMemetic",
    "multiscale": "GuidedMOEAD",
    **dict.fromkeys(("leiden", "louvain", "brim"), "LocalSearch"),
}

# Formats 1 and 2 did not store how the network was read. So a resumed run tries the readings below, each with the rules
# of problems/reading_rules.py that are on and with options, until it finds the network that has the stored fingerprint.
READING_RULES_OF_FORMAT_1: list[str] = []
_RULES_FOR_ROWS_OF_FORMAT_2 = [
    "triangle-is-symmetric",
    "matrix-totals-left-out",
    "missing-ends",
    "one-spelling-per-node",
    "direction-from-comment",
    "damage-is-refused",
    "decorations-removed",
    "numbers-in-quotes",
    "json-dialects",
    "json-ids-from-links",
]
READING_RULES_OF_FORMAT_2 = ["mirrored-as-a-whole", "declared-nodes-stay-whole", *_RULES_FOR_ROWS_OF_FORMAT_2]
# The first release gave columns their roles mostly by position, and read a matrix with unequal labels as bipartite.
_USUAL_GUESSES_OF_FORMAT_1: list[Document] = [
    {},
    {"weight": "3"},
    {"columns": "1,2", "weight": "3"},
    {"columns": "1,2"},
    {"bipartite": True},
]
# It took the first two columns that were not empty, row numbers or weights as the ends, unless the headings named them.
_ENDS_OF_FORMAT_1: list[Document] = [
    {},
    *({"columns": f"{source},{target}"} for source, target in combinations(range(1, 6), 2)),
    *({"columns": headings} for headings in ("from,to", "start,end")),
]
# It took a time or any other single column of numbers as the weight, and missed some columns that are weights today.
_WEIGHTS_OF_FORMAT_1: list[Document] = [
    {},
    *({"weight": str(column)} for column in range(1, 6)),
    {"unweighted": True},
    {"unweighted": True, "repeats": "add"},
]
# It also recognised fewer headers, and read a file of an unknown format as an edge list.
_RARE_GUESSES_OF_FORMAT_1: list[Document] = [
    {"header": False},
    {"header": False, "columns": "1,2"},
    {"header": False, "columns": "1,2", "weight": "3"},
    {"directed": False},
    *({"format": "edgelist", **guess} for guess in _USUAL_GUESSES_OF_FORMAT_1),
    {"format": "edgelist", "header": False, "columns": "1,2"},
    *(ends | weight for weight in _WEIGHTS_OF_FORMAT_1 for ends in _ENDS_OF_FORMAT_1),
]


def keep_old_pickles_loadable() -> None:
    """Programs in DEAP's style save their individuals with pickle, which names the module that a class was in."""
    old_module = ModuleType("evocom.framework.genome")

    def find_moved_class(name: str) -> Any:
        if name != "Genome":
            raise AttributeError(name)
        return import_module("evocom.framework.individuals.genome").Genome

    vars(old_module)["__getattr__"] = find_moved_class
    sys.modules[old_module.__name__] = old_module


def upgrade_genome_state(state: Any) -> Any:
    """Return a pickled genome's weighted values and violation. The first release pickled the values alone."""
    has_violation = bool(state) and isinstance(state[0], tuple)
    return state if has_violation else (state, 0.0)


def upgrade(document: Document) -> Document:
    """Return the document of a checkpoint in today's format. The argument may be changed."""
    for version in range(document["format_version"], FORMAT_VERSION):
        document = _MIGRATIONS[version](document) | {"format_version": version + 1}
    return document


def _from_format_1(document: Document) -> Document:
    strategy = document["strategy"]
    _add_round_sizes(document["state"], strategy["parameters"])
    if strategy["name"] == "Islands":
        _correct_negated_scores(document["history"], document["state"])
    context = document["context"]
    if not _saved_by_detect(context):
        return document
    added = _MEMETIC_OF_FORMAT_1 if context["algorithm"] == "memetic" else {}
    strategy["parameters"] = added | strategy["parameters"]
    context["parameters"] = added | {"keep_best": False} | context["parameters"]
    context |= {"fixed": None, "earlier": None}
    rare_guesses = [guess for guess in _RARE_GUESSES_OF_FORMAT_1 if guess not in _USUAL_GUESSES_OF_FORMAT_1]
    context["readings"] = [
        *_readings_with_diagonal(READING_RULES_OF_FORMAT_1, _USUAL_GUESSES_OF_FORMAT_1),
        # The first release did follow JSON links that give the positions of their nodes as integers.
        {"rules": ["json-ids-from-links"], "options": {}},
        *_readings_with_diagonal(READING_RULES_OF_FORMAT_1, rare_guesses),
    ]
    return document


def _readings_with_diagonal(rules: list[str], guesses: list[Document]) -> list[Document]:
    """The first release kept the diagonal of every matrix."""
    return [{"rules": rules, "options": {"loops": True, **guess}} for guess in guesses]


def _add_round_sizes(state: Any, parameters: Document) -> None:
    """The memetic strategy now records how many individuals a round began with. Format 1 derived that."""
    for part in _dictionaries_in(state):
        if {"round", "size", "champions"} <= part.keys() and {"population", "growth", "largest"} <= parameters.keys():
            grown = round(parameters["population"] * parameters["growth"] ** min(part["round"], 100))
            part["founders"] = min(grown, max(parameters["largest"], parameters["population"]))


def _correct_negated_scores(history: Document, state: Any) -> None:
    """With islands, format 1 recorded the scores of a minimised objective with the wrong sign."""
    individual = next((part for part in _dictionaries_in(state) if "$genes" in part), None)
    if individual is None or len(individual["weights"]) > 1:
        return
    (weight,) = individual["weights"]
    for row in history["rows"]:
        row.update({name: row[name] * history["sense"] / weight for name in ("best", "mean")})
    history["sense"] = weight


def _from_format_2(document: Document) -> Document:
    context = document["context"]
    if not _saved_by_detect(context):
        return document
    if context["algorithm"] in _CLASS_NAMES:
        strategy = document["strategy"]
        for key in strategy.keys() & {"name", "inner"}:
            if strategy[key] != "Islands":
                strategy[key] = _CLASS_NAMES[context["algorithm"]]
    request = {key: context[key] for key in ("network", "algorithm", "problem", "parameters")}
    request["parameters"] = {"contract": False} | request["parameters"]
    request |= {"seed": document["seed"], "reading": _reading_from_format_2(context["reading"])}
    inputs = {key: context[key] for key in ("fingerprint", "truth", "initial", "fixed", "earlier")}
    readings = [
        *context.get("readings", []),
        {"rules": READING_RULES_OF_FORMAT_2, "options": {}},
        # A run of format 1 was saved in format 2 once it had been resumed, and it was then read in one of these ways.
        *_readings_with_diagonal(_RULES_FOR_ROWS_OF_FORMAT_2, _USUAL_GUESSES_OF_FORMAT_1),
    ]
    return document | {"context": {"request": request, "inputs": inputs, "readings": readings}}


def _reading_from_format_2(keywords: Document) -> Document:
    """Format 2 stored the user's keywords as they were given. Format 3 stores the fields of `ReadOptions`."""
    reading = {name: value for name, value in keywords.items() if value is not None}
    if "nearest" in reading:
        reading["knn"] = reading.pop("nearest")
    if "weight" in keywords and keywords["weight"] is None:
        reading["graph_weights"] = False
    for name in reading.keys() & {"layer", "time"}:
        reading[name] = str(reading[name])
    return reading


def _saved_by_detect(context: Document) -> bool:
    """Return whether `detect` wrote the context. That of `evolve` belongs to the user, and is left as it is."""
    return {"algorithm", "problem", "parameters", "reading", "fingerprint"} <= context.keys()


def _dictionaries_in(value: Any) -> Iterator[Document]:
    """Yield every dictionary in nested plain data, such as the state of each island."""
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from _dictionaries_in(item)


_MIGRATIONS: dict[int, Callable[[Document], Document]] = {1: _from_format_1, 2: _from_format_2}
