"""GML, the Graph Modelling Language: pairs of `key value`, where a value may be a list of pairs in square brackets."""

import html
import re

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.errors import quote_value, truncated_file_error
from ..files.source import Source
from ..records import Attributes, Records, name_nodes_by_label
from .registry import FORMATS, Format

Pairs = list[tuple[str, "str | Pairs"]]  # A value that is not a list is kept as its token, including any quotes.

# The graph starts a line, or follows a quoted value such as that of `Creator`.
_OPENING = re.compile(r'(^|")\s?graph\s*\[', re.IGNORECASE | re.MULTILINE)
_SAMPLE_CHARACTERS = 20_000  # Only comments and a few pairs come before the graph.
# A comment, a string, a bracket, or a word.
_TOKEN = re.compile(r'#.*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_MAX_NUMBER_LENGTH = 100  # Longer tokens stay text, because matching and converting them would be slow.


def recognise(source: Source) -> bool:
    return bool(_OPENING.search(source.head[:_SAMPLE_CHARACTERS]))


def read(source: Source) -> EdgeList:
    graph = _find_graph(_parse(source))
    graph_attributes = _attributes(_scalar_tokens(graph))
    directed = graph_attributes.get("directed") in (1, "1", "true")
    records = Records(source.options)
    # All nodes are added first, so that they keep the file's order even if an edge comes before them.
    for key, value in graph:
        if key == "node":
            tokens = _scalar_tokens(value)
            node_id = _pop_required(tokens, "id", "a node")
            records.node(node_id, _attributes(tokens))
    for key, value in graph:
        if key == "edge":
            tokens = _scalar_tokens(value)
            source_id = _pop_required(tokens, "source", "an edge")
            target_id = _pop_required(tokens, "target", "an edge")
            records.edge(source_id, target_id, directed, _attributes(tokens))
    edges = records.edge_list(directed)
    edges.mirrored = False if graph_attributes.get("multigraph") else None
    return name_nodes_by_label(edges, source)


def _parse(source: Source) -> Pairs:
    """Return the pairs at the top level of the file."""
    open_lists: list[Pairs] = [[]]
    key = None
    for match in _TOKEN.finditer(source.text):
        token = match[0]
        if token[0] == "#":
            continue
        if key is not None:
            if token == "]":
                raise _unexpected(match, source)
            _add_pair(open_lists, key, token, source)
            key = None
        elif token == "]" and len(open_lists) > 1:
            open_lists.pop()
        elif token[0] in '[]"':
            raise _unexpected(match, source)
        else:
            key = token
    if len(open_lists) > 1 or key is not None:
        raise truncated_file_error("a list is never closed, or the last key has no value")
    return open_lists[0]


def _add_pair(open_lists: list[Pairs], key: str, token: str, source: Source) -> None:
    """Add a pair to the innermost open list. If its value starts a list, that becomes the innermost one."""
    if token != "[":
        open_lists[-1].append((key, token))
        return
    source.options.enforce("max_depth", len(open_lists), "nests its lists too deeply")
    nested: Pairs = []
    open_lists[-1].append((key, nested))
    open_lists.append(nested)


def _unexpected(token: re.Match[str], source: Source) -> InputError:
    line = source.line_at(token.start())
    return InputError(f"line {line}: {quote_value(token[0])} is not valid at this place in a GML file.")


def _find_graph(pairs: Pairs) -> Pairs:
    for key, value in pairs:
        if key.lower() == "graph" and isinstance(value, list):
            return value
    raise InputError("the file holds no network: it has no 'graph [ ... ]'.")


def _scalar_tokens(pairs: str | Pairs) -> dict[str, str]:
    """Return the tokens of a list by key. Nested lists, such as `graphics`, are skipped."""
    if isinstance(pairs, str):
        return {}
    return {key: value for key, value in pairs if isinstance(value, str)}


def _pop_required(tokens: dict[str, str], key: str, owner: str) -> str:
    if key not in tokens:
        raise InputError(f"{owner} has no {key}.")
    return _as_text(tokens.pop(key))


def _attributes(tokens: dict[str, str]) -> Attributes:
    """Convert tokens to values. A label stays text even if it looks like a number."""
    return {key: _as_text(token) if key == "label" else _as_value(token) for key, token in tokens.items()}


def _as_value(token: str) -> int | float | str:
    if len(token) > _MAX_NUMBER_LENGTH or not _NUMBER.fullmatch(token):
        return _as_text(token)
    return int(token) if token.lstrip("+-").isdecimal() else float(token)


def _as_text(token: str) -> str:
    """Remove the quotes of a string, and resolve its character references, such as &amp;."""
    if token[0] != '"':
        return token
    try:
        return html.unescape(token[1:-1])
    except ValueError as error:  # Python limits the number of digits that it converts to an integer.
        raise InputError(f"the string {quote_value(token[1:-1])} has an invalid character reference.") from error


FORMATS.add("gml", Format(read, recognise, order=110, options=("weight",)))
