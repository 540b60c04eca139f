"""Upgrading the checkpoints of earlier releases. No other module knows an old format.

`Checkpoint.open` passes each document through `upgrade`, one format at a time. To change the format, raise
`FORMAT_VERSION`, add a function here, and add a folder of stored runs to tests/fixtures.

- Format 1 is that of the first release.
- Format 2 added genes that are not arrays, attributes of individuals, constraints and `keep_best`.
- Format 3 stores the run of `detect` as a request and its inputs.

A migration works on plain data, and spells out old names and defaults. It must not refer to the rest of the code, which
will change.
"""

from collections.abc import Callable
from typing import Any

Document = dict[str, Any]

FORMAT_VERSION = 3

# The default algorithm of format 1 had no adaptive effort. These values make today's algorithm behave as it did.
_MEMETIC_OF_FORMAT_1 = {"adaptive": False, "hits": 6, "effort": 1500.0}


def upgrade(document: Document) -> Document:
    """Return the document of a checkpoint in today's format."""
    for version in range(document["format_version"], FORMAT_VERSION):
        document = _MIGRATIONS[version](document) | {"format_version": version + 1}
    return document


def _from_format_1(document: Document) -> Document:
    context = document["context"]
    if not _saved_by_detect(context):
        return document
    added: Document = {"keep_best": False}
    if context["algorithm"] == "memetic":
        added |= _MEMETIC_OF_FORMAT_1
    context = context | {"parameters": added | context["parameters"], "fixed": None, "earlier": None}
    return document | {"context": context}


def _from_format_2(document: Document) -> Document:
    context = document["context"]
    if not _saved_by_detect(context):
        return document
    request = {key: context[key] for key in ("network", "algorithm", "problem", "parameters")}
    request |= {"seed": document["seed"], "reading": _reading_from_format_2(context["reading"])}
    inputs = {key: context[key] for key in ("fingerprint", "truth", "initial", "fixed", "earlier")}
    return document | {"context": {"request": request, "inputs": inputs}}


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


_MIGRATIONS: dict[int, Callable[[Document], Document]] = {1: _from_format_1, 2: _from_format_2}
