"""CX and CX2, the JSON formats of Cytoscape and NDEx.

A document is a list of fragments. Each fragment adds elements to a named aspect, such as "nodes" or "edgeAttributes",
and an aspect may be spread over several fragments.
"""

from collections import defaultdict
from collections.abc import Hashable
from typing import Any

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.errors import quote_value
from ..files.source import Source
from ..records import Attributes, Records, name_nodes_by_label
from .json_text import JsonObject

Aspects = dict[str, list[Any]]

_SIGNATURE_ASPECTS = {"numberVerification", "CXVersion", "metaData"}
# In CX 1, a node or an edge holds these attributes itself, each under a one-letter key.
_INLINE_ATTRIBUTES = {"node": {"name": "n", "represents": "r"}, "edge": {"interaction": "i"}}


def is_cx(document: Any) -> bool:
    if not isinstance(document, list) or not all(isinstance(fragment, dict) for fragment in document):
        return False
    return any(_SIGNATURE_ASPECTS & fragment.keys() or isinstance(fragment.get("nodes"), list) for fragment in document)


def read_document(document: list[JsonObject], source: Source) -> EdgeList:
    """Read a parsed document for which `is_cx` is true."""
    aspects = _merge_fragments(document)
    if "CXVersion" in aspects:
        source.reading.format = "cx2"
        join_node_table = _with_cx2_attributes
        id_key = "id"
    else:
        source.reading.format = "cx"
        join_node_table = _with_cx1_attributes
        id_key = "@id"
    records = Records(source.options)
    for node, attributes in join_node_table(aspects, "node"):
        records.node(str(_required(node, id_key)), attributes)
    for edge, attributes in join_node_table(aspects, "edge"):
        records.edge(str(_required(edge, "s")), str(_required(edge, "t")), False, attributes)
    return name_nodes_by_label(records.edge_list(False), source)


def _merge_fragments(document: list[JsonObject]) -> Aspects:
    aspects: Aspects = {}
    for fragment in document:
        for name, elements in fragment.items():
            aspects.setdefault(name, []).extend(elements if isinstance(elements, list) else [])
    return aspects


def _with_cx1_attributes(aspects: Aspects, kind: str) -> list[tuple[JsonObject, Attributes]]:
    """Pair each "node" or "edge" with its attributes.

    In CX 1 the attributes are a separate aspect. Each has a name "n", a value "v" as text, and one or more owners "po".
    """
    by_owner: dict[Hashable, Attributes] = defaultdict(dict)
    for attribute in _elements(aspects, f"{kind}Attributes"):
        owners = _required(attribute, "po")
        if not isinstance(owners, list):
            owners = [owners]
        for owner in owners:
            by_owner[_as_id(owner)][_as_name(_required(attribute, "n"))] = attribute.get("v")
    pairs = []
    for element in _elements(aspects, f"{kind}s"):
        inline = {name: element[key] for name, key in _INLINE_ATTRIBUTES[kind].items() if key in element}
        pairs.append((element, by_owner[_as_id(element.get("@id"))] | inline))
    return pairs


def _with_cx2_attributes(aspects: Aspects, kind: str) -> list[tuple[JsonObject, Attributes]]:
    """Pair each "node" or "edge" with its attributes.

    In CX2 an element holds its attributes under "v". Their declarations may give an alias "a" and a default "v".
    """
    declarations: JsonObject = {}
    for element in _elements(aspects, "attributeDeclarations"):
        declarations |= _as_object(element.get(f"{kind}s", {}), "a group of attribute declarations")
    names_by_alias = {}
    defaults = {}
    for name, declaration in declarations.items():
        _as_object(declaration, f"the declaration of the attribute {quote_value(name)}")
        if "a" in declaration:
            names_by_alias[_as_name(declaration["a"])] = name
        if "v" in declaration:
            defaults[name] = declaration["v"]
    pairs = []
    for element in _elements(aspects, f"{kind}s"):
        values = _as_object(element.get("v", {}), "the field 'v' of a node or an edge")
        pairs.append((element, defaults | {names_by_alias.get(key, key): value for key, value in values.items()}))
    return pairs


def _elements(aspects: Aspects, name: str) -> list[JsonObject]:
    description = f"an element of the aspect '{name}'"
    return [_as_object(element, description) for element in aspects.get(name, [])]


def _required(element: JsonObject, key: str) -> Any:
    if key not in element:
        raise _damaged(f"the element {quote_value(element)} has no field '{key}'")
    return element[key]


def _as_object(value: Any, description: str) -> JsonObject:
    if not isinstance(value, dict):
        raise _damaged(f"{description} must be an object, not {quote_value(value)}")
    return value


def _as_id(value: Any) -> Hashable:
    if not isinstance(value, Hashable):
        raise _damaged(f"the id of a node or an edge must be a number, not {quote_value(value)}")
    return value


def _as_name(value: Any) -> str:
    if not isinstance(value, str):
        raise _damaged(f"the name of an attribute must be text, not {quote_value(value)}")
    return value


def _damaged(cause: str) -> InputError:
    return InputError(f"the CX file is damaged: {cause}.")
