"""GML: nested `key value` pairs, with lists in square brackets."""

import html
import re
from typing import Any

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.source import Source, ends_early
from ..records import Records, named_by_label

_TOKEN = re.compile(r'#.*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
Pairs = list[tuple[str, Any]]


def recognise(source: Source) -> bool:
    return bool(re.search(r'(^|")\s?graph\s*\[', source.head[:20_000], re.IGNORECASE | re.MULTILINE))


def _parse(source: Source) -> Pairs:
    stack: list[Pairs] = [[]]
    key = None
    for match in _TOKEN.finditer(source.text):
        token = match[0]
        if token[0] == "#":
            continue
        if key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif key is None and token[0] not in '[]"':
            key = token
        elif key is None or token == "]":
            line = source.text.count("\n", 0, match.start()) + 1
            raise InputError(f"line {line}: GML has no place for {token[0]} here.")
        else:
            stack[-1].append((key, [] if token == "[" else token))
            key = None
            if token == "[":
                stack.append(stack[-1][-1][1])
                source.options.enforce("max_depth", len(stack) - 1, "nests its lists too deep")
    if len(stack) > 1 or key is not None:
        raise ends_early("a list is never closed")
    return stack[0]


def _text(token: str) -> str:
    return html.unescape(token[1:-1]) if token[0] == '"' else token


def _value(token: str) -> Any:
    if len(token) > 100 or not _NUMBER.fullmatch(token):
        return _text(token)
    return int(token) if token.lstrip("+-").isdecimal() else float(token)


def _fields(pairs: Any, *required: str) -> tuple[list[str], dict[str, Any]]:
    tokens = {key: value for key, value in pairs if isinstance(value, str)} if isinstance(pairs, list) else {}
    if missing := [key for key in required if key not in tokens]:
        raise InputError(f"a node or an edge has no {missing[0]}.")
    named = [_text(tokens.pop(key)) for key in required]
    return named, {key: _text(token) if key == "label" else _value(token) for key, token in tokens.items()}


def read(source: Source) -> EdgeList:
    graph = next((pairs for key, pairs in _parse(source) if key.lower() == "graph" and isinstance(pairs, list)), None)
    if graph is None:
        raise InputError("the file holds no network: it has no graph [ ... ].")
    directed = _fields(graph)[1].get("directed") in (1, "1", "true")
    records = Records(source.options)
    for key, pairs in graph:
        if key == "node":
            (name,), attributes = _fields(pairs, "id")
            records.node(name, attributes)
    for key, pairs in graph:
        if key == "edge":
            (tail, head), attributes = _fields(pairs, "source", "target")
            records.edge(tail, head, directed, attributes)
    edges = records.edge_list(directed)
    edges.mirrored = False if _fields(graph)[1].get("multigraph") else None
    return named_by_label(edges, source)
