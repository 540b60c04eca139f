"""Node-link JSON, as networkx, D3 and Cytoscape write it."""

import json
import re
from itertools import accumulate
from typing import Any

from ...framework.errors import InputError
from ..draft import Draft
from .records import Records, distinct
from .source import Source, ends_early


def recognise(source: Source) -> bool:
    return bool(re.search(r'\A\s*(\{\s*"[^"]*"\s*:|\[\s*\{\s*")|"(nodes|links|edges)"\s*:\s*\[', source.text[:10_000]))


def parse(source: Source) -> Any:
    brackets = re.findall(r'"(?:[^"\\]++|\\.)*+"?|([\[\]{}])', source.text)
    depth = max(accumulate(1 if mark in "[{" else -1 for mark in brackets if mark), default=0)
    source.options.enforce("max_depth", depth, "nests its values too deep")
    try:
        return json.loads(source.text)
    except json.JSONDecodeError as error:
        if sum(1 if mark in "[{" else -1 for mark in brackets if mark) > 0:
            raise ends_early("its JSON is never closed") from error
        raise InputError(f"line {error.lineno}: the JSON is damaged ({error.msg}).") from error


def _name(value: Any) -> str:
    value = value.get("id", value.get("name")) if isinstance(value, dict) else value
    return value if isinstance(value, str) else json.dumps(value)


def _fields(entry: Any) -> dict[str, Any]:
    if not isinstance(entry, dict):
        return {"id": entry}
    return dict(entry["data"] if isinstance(entry.get("data"), dict) else entry)


def read(source: Source) -> Draft:
    document = parse(source)
    document = {"edges": document} if isinstance(document, list) else document
    directed, graph = document.get("directed") is True, document.get("elements", document)
    nodes, links = graph.get("nodes", []), graph.get("links", graph.get("edges"))
    if not isinstance(links, list) or not isinstance(nodes, list):
        raise InputError("the file holds no network: its JSON has no list of links or edges.")
    nodes, links, records = list(map(_fields, nodes)), list(map(_fields, links)), Records(source.options)
    try:
        ends = [
            [link.pop(end if end in link else other) for end, other in (("source", "from"), ("target", "to"))]
            for link in links
        ]
    except KeyError as error:
        raise InputError("a link lacks its source or its target.") from error
    key = next((key for key in ("id", "key", "name", "label") if all(key in node for node in nodes)), None)
    ids = [_name(node.pop(key)) if key else str(at) for at, node in enumerate(nodes)]
    # D3's older files give an end by its place in the list of nodes.
    by_place = bool(nodes) and all(type(end) is int and 0 <= end < len(nodes) for pair in ends for end in pair)
    if by_place and key in ("id", "key") and set(ids).issuperset(str(end) for pair in ends for end in pair):
        by_place = False
    for at, node in enumerate(nodes):
        records.node(str(at) if by_place else ids[at], node)
    for (tail, head), link in zip(ends, links):
        records.edge(_name(tail), _name(head), directed, link)
    draft = records.draft(directed)
    if by_place:
        draft.nodes = distinct(ids, [str(node) for node in draft.nodes], draft.node_data, source)
    draft.listed_twice = document.get("multigraph") is not True
    return draft
