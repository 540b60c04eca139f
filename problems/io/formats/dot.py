"""DOT, the language of Graphviz. pydot is not used: it takes fifty times as long, and does not limit nesting."""

import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ...reading_rules import ReadingRule, is_on
from ..files.errors import quote_value, recursion_guard, truncated_file_error
from ..files.source import Source
from ..records import Attributes, Records
from .registry import FORMATS, Format

# White space, and comments that start with //, # or /*.
_IGNORED = r"(?:\s++|//[^\n]*+|\#[^\n]*+|/\*(?:[^*]++|\*(?!/))*+\*/)*+"
_QUOTED = r'"(?:[^"\\]++|\\.)*+"'
_PUNCTUATION = r"--|->|[{}\[\];,=:+<]"
_WORD = r"-?[\w.\x80-\U0010ffff]++"
_TOKEN = re.compile(rf"{_IGNORED}(?:({_QUOTED})|({_PUNCTUATION})|({_WORD})|(.|\Z))", re.DOTALL)
_OPENING = re.compile(
    rf"{_IGNORED}(?P<strict>strict\s+)?(?P<directed>di)?graph\b{_IGNORED}({_QUOTED}|[\w.]++)?{_IGNORED}\{{",
    re.IGNORECASE | re.DOTALL,
)
_ANGLE_BRACKET = re.compile("[<>]")
_KEYWORDS = ("graph", "node", "edge", "subgraph")
_NODE_NAME_PLACEHOLDER = "\\N"  # Graphviz writes this as a label that only repeats the node's name.
# {a b} -- {c d} stands for four edges, so a small file can expand. For the limit, an edge counts as this many bytes.
_BYTES_PER_EDGE = 8


class _Token(NamedTuple):
    kind: str  # "name", a keyword in lower case, or the punctuation itself.
    text: str
    offset: int


class _Edge(NamedTuple):
    source: str
    target: str
    attributes: Attributes  # With the defaults.
    own_attributes: Attributes


@dataclass
class _Subgraph:
    """What a subgraph has been given so far. One that has a name can be opened again, in the same parent."""

    nodes: dict[str, None] = field(default_factory=dict)  # The keys are a set that keeps its order.
    edge_defaults: Attributes = field(default_factory=dict)
    children: dict[str, "_Subgraph"] = field(default_factory=dict)


def recognise(source: Source) -> bool:
    return bool(_OPENING.match(source.head))


def read(source: Source) -> EdgeList:
    opening = _OPENING.match(source.text)
    if opening is None:
        raise InputError("a DOT file must begin with 'graph {' or 'digraph {'.")
    directed = bool(opening["directed"])
    parser = _Parser(source, opening.end())
    with recursion_guard():
        parser.parse_block(_Subgraph(), inherited={}, depth=1)
    records = Records(source.options)
    for name, attributes in parser.nodes.items():
        records.node(name, {key: value for key, value in attributes.items() if value != _NODE_NAME_PLACEHOLDER})
    edges = _merge_repeated_edges(parser.edges, directed) if opening["strict"] else parser.edges
    for edge in edges:
        is_one_way = directed and edge.attributes.get("dir") not in ("none", "both")
        records.edge(edge.source, edge.target, is_one_way, edge.attributes)
    return records.edge_list(directed)


def _merge_repeated_edges(edges: list[_Edge], directed: bool) -> list[_Edge]:
    """A strict graph has each edge once. A repetition changes the attributes that it states, but gets no defaults."""
    merged: dict[Hashable, _Edge] = {}
    for edge in edges:
        pair = (edge.source, edge.target) if directed else frozenset((edge.source, edge.target))
        changes = edge.own_attributes if is_on(ReadingRule.SUBGRAPH_SCOPES) else edge.attributes
        merged.setdefault(pair, edge).attributes.update(changes)
    return list(merged.values())


def _tokenise(text: str, offset: int) -> Iterator[_Token]:
    """Yield the tokens from `offset` on. The parser stops at the last brace, so the end of the text is an error."""
    while match := _TOKEN.match(text, offset):
        quoted, punctuation, word, other = match.groups()
        offset = match.end()
        if punctuation == "<":
            end = _end_of_html_label(text, offset)
            yield _Token("name", text[offset : end - 1], offset)
            offset = end
        elif quoted:
            yield _Token("name", quoted[1:-1].replace("\\\n", "").replace('\\"', '"'), offset)
        elif word:
            yield _Token(word.lower() if word.lower() in _KEYWORDS else "name", word, offset)
        elif other in ("", '"'):  # The end of the text, or a quote that is never closed.
            break
        else:
            symbol = punctuation or other
            yield _Token(symbol, symbol, offset)
    raise truncated_file_error("the graph's closing brace is missing")


def _end_of_html_label(text: str, start: int) -> int:
    """Return the offset after the bracket that closes an HTML label. The brackets inside a label nest."""
    depth = 1
    for bracket in _ANGLE_BRACKET.finditer(text, start):
        depth += 1 if bracket[0] == "<" else -1
        if depth == 0:
            return bracket.end()
    raise truncated_file_error("an HTML label is never closed")


class _Parser:
    """A recursive-descent parser for the body of a graph. It collects the `nodes` and the `edges`."""

    def __init__(self, source: Source, start: int) -> None:
        self.nodes: dict[str, Attributes] = {}
        self.edges: list[_Edge] = []
        self._source = source
        self._tokens = _tokenise(source.text, start)
        self._next = next(self._tokens)

    def parse_block(self, graph: _Subgraph, inherited: Attributes, depth: int) -> None:
        """Parse statements up to a closing brace, which is not consumed. `inherited` are the parent's edge defaults."""
        self._source.options.enforce("max_depth", depth, "nests its subgraphs too deeply")
        while self._next.kind != "}":
            if self._accept("edge"):
                graph.edge_defaults |= self._parse_attributes()
            elif self._accept("graph", "node"):
                self._parse_attributes()  # These defaults are not needed for the network.
            elif not self._accept(";"):
                self._parse_statement(graph, inherited | graph.edge_defaults, depth)

    def _parse_statement(self, graph: _Subgraph, edge_defaults: Attributes, depth: int) -> None:
        """Parse one group of nodes, or a chain of groups that are joined by edges."""
        groups = [self._parse_group(graph, edge_defaults, depth)]
        while self._accept("--", "->"):
            groups.append(self._parse_group(graph, edge_defaults, depth))
        attributes = self._parse_attributes()
        if len(groups) == 1:
            for node in groups[0]:
                self.nodes[node] |= attributes
        for sources, targets in pairwise(groups):
            self._source.check_expansion(_BYTES_PER_EDGE * (len(self.edges) + len(sources) * len(targets)))
            for source, target in product(sources, targets):
                self.edges.append(_Edge(source, target, edge_defaults | attributes, attributes))
        for group in groups:
            graph.nodes |= dict.fromkeys(group)

    def _parse_group(self, parent: _Subgraph, edge_defaults: Attributes, depth: int) -> list[str]:
        """Parse a subgraph or a comma-separated list of nodes, and return the nodes."""
        subgraph = _Subgraph()
        if self._accept("subgraph"):
            name = self._accept("name")
            if name is not None and is_on(ReadingRule.SUBGRAPH_SCOPES):
                subgraph = parent.children.setdefault(name, subgraph)
            if self._next.kind != "{":
                return list(subgraph.nodes)
        if not self._accept("{"):
            return self._parse_node_list()
        self.parse_block(subgraph, edge_defaults, depth + 1)
        self._expect("}")
        return list(subgraph.nodes)

    def _parse_node_list(self) -> list[str]:
        names: list[str] = []
        while not names or self._accept(","):
            name = self._parse_name()
            if self._accept("="):  # The statement sets an attribute of the graph, and names no node.
                self._parse_name()
                return []
            while self._accept(":"):  # A port only says where an edge is drawn.
                self._parse_name()
            self.nodes.setdefault(name, {})
            names.append(name)
        return names

    def _parse_attributes(self) -> Attributes:
        """Parse any number of lists such as [a=1, b]. An attribute without a value is "true"."""
        attributes = {}
        while self._accept("["):
            while not self._accept("]"):
                name = self._parse_name_or_keyword()
                attributes[name] = self._parse_name_or_keyword() if self._accept("=") else "true"
                self._accept(",", ";")
        return attributes

    def _parse_name_or_keyword(self) -> str:
        return self._accept(*_KEYWORDS) or self._parse_name()

    def _parse_name(self) -> str:
        """Parse a name, which may be written in parts that are joined by +."""
        name = self._expect("name")
        while self._accept("+"):
            name += self._accept("name") or ""
        return name

    def _accept(self, *kinds: str) -> str | None:
        """Consume the next token and return its text if it is of one of these kinds. Otherwise return None."""
        if self._next.kind not in kinds:
            return None
        text = self._next.text
        self._next = next(self._tokens)
        return text

    def _expect(self, kind: str) -> str:
        text = self._accept(kind)
        if text is None:
            line = self._source.line_at(self._next.offset)
            raise InputError(f"line {line}: {quote_value(self._next.text)} is not valid at this place in a DOT file.")
        return text


FORMATS.add("dot", Format(read, recognise, order=40, aliases=("gv",), options=("weight",)))
