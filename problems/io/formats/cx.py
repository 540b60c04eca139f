"""Cytoscape's and NDEx's CX and CX2: a list of aspects, of which each may come in several pieces."""

from collections import defaultdict
from typing import Any

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.source import Source
from ..records import Records, named_by_label

_MARKS = {"numberVerification", "CXVersion", "metaData"}
Fields = dict[str, Any]


def holds_aspects(document: Any) -> bool:
    if not isinstance(document, list) or not document or not all(isinstance(each, dict) for each in document):
        return False
    return any(_MARKS & each.keys() or isinstance(each.get("nodes"), list) for each in document)


def read_aspects(document: list[Fields], source: Source) -> EdgeList:
    aspects: dict[str, list[Fields]] = defaultdict(list)
    for piece in document:
        for name, elements in piece.items():
            aspects[name] += elements if isinstance(elements, list) else []
    second = "CXVersion" in aspects
    source.reading["format"] = "cx2" if second else "cx"
    elements, records = _second_elements if second else _first_elements, Records(source.options)
    for node, attributes in elements(aspects, "node"):
        records.node(str(_field(node, "id" if second else "@id")), attributes)
    for edge, attributes in elements(aspects, "edge"):
        records.edge(str(_field(edge, "s")), str(_field(edge, "t")), False, attributes)
    return named_by_label(records.edge_list(False), source)


def _field(element: Fields, name: str) -> Any:
    if name not in element:
        raise InputError(f"a node or an edge of the CX has no '{name}'.")
    return element[name]


def _first_elements(aspects: dict[str, list[Fields]], kind: str) -> list[tuple[Fields, Fields]]:
    """In CX, attributes are an aspect of their own, and their values are text."""
    attributes: dict[Any, Fields] = defaultdict(dict)
    for each in aspects[f"{kind}Attributes"]:
        for owner in each["po"] if isinstance(_field(each, "po"), list) else [each["po"]]:
            attributes[owner][_field(each, "n")] = each.get("v")
    own = {"name": "n", "represents": "r"} if kind == "node" else {"interaction": "i"}
    return [
        (each, attributes[each.get("@id")] | {name: each[key] for name, key in own.items() if key in each})
        for each in aspects[f"{kind}s"]
    ]


def _second_elements(aspects: dict[str, list[Fields]], kind: str) -> list[tuple[Fields, Fields]]:
    """In CX2, they stand under `v`, perhaps by a declared alias, and may have a default."""
    declared = {
        name: how for each in aspects["attributeDeclarations"] for name, how in each.get(f"{kind}s", {}).items()
    }
    names = {how["a"]: name for name, how in declared.items() if "a" in how}
    defaults = {name: how["v"] for name, how in declared.items() if "v" in how}
    return [
        (each, defaults | {names.get(key, key): value for key, value in each.get("v", {}).items()})
        for each in aspects[f"{kind}s"]
    ]
