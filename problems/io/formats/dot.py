"""Graphviz's DOT. pydot takes fifty times as long, and has no bound on nesting."""

import re
from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.source import Source, ends_early, shown
from ..records import Records

_SKIPPED = r"(?:\s++|//[^\n]*+|\#[^\n]*+|/\*(?:[^*]++|\*(?!/))*+\*/)*+"
_QUOTED = r'"(?:[^"\\]++|\\.)*+"'
_TOKEN = re.compile(rf"{_SKIPPED}(?:({_QUOTED})|(--|->|[{{}}\[\];,=:+<])|(-?[\w.\x80-\U0010ffff]++)|(.|\Z))", re.DOTALL)
_OPENING = re.compile(rf"{_SKIPPED}(strict\s+)?(di)?graph\b{_SKIPPED}({_QUOTED}|[\w.]++)?{_SKIPPED}\{{", re.I | re.S)
_KEYWORDS = ("graph", "node", "edge", "subgraph")
Attributes = dict[str, str]


class _Token(NamedTuple):
    kind: str  # `name`, a keyword, or the punctuation itself.
    text: str
    at: int


def recognise(source: Source) -> bool:
    return bool(_OPENING.match(source.head))


def _tokens(text: str, at: int) -> Iterator[_Token]:
    while found := _TOKEN.match(text, at):
        (quoted, mark, bare, stray), at = found.groups(), found.end()
        if mark == "<":  # An HTML label, whose brackets nest.
            depth, start = 1, at
            for bracket in re.compile("[<>]").finditer(text, at):
                if not (depth := depth + (1 if bracket[0] == "<" else -1)):
                    at = bracket.end()
                    break
            if depth:
                break
            yield _Token("name", text[start : at - 1], start)
        elif quoted:
            yield _Token("name", quoted[1:-1].replace("\\\n", "").replace('\\"', '"'), at)
        elif bare:
            yield _Token(bare.lower() if bare.lower() in _KEYWORDS else "name", bare, at)
        elif stray in ("", '"'):
            break
        else:
            yield _Token(mark or stray, mark or stray, at)
    raise ends_early("its graph is never closed")


class _Parser:
    def __init__(self, source: Source, start: int) -> None:
        self._source, self._tokens = source, _tokens(source.text, start)
        self._next = next(self._tokens)
        self.nodes: dict[str, Attributes] = {}
        self.edges: list[tuple[str, str, Attributes]] = []

    def _take(self, *kinds: str) -> str | None:
        if self._next.kind not in kinds:
            return None
        taken, self._next = self._next, next(self._tokens)
        return taken.text

    def _expect(self, kind: str) -> str:
        if (text := self._take(kind)) is None:
            line = self._source.text.count("\n", 0, self._next.at) + 1
            raise InputError(f"line {line}: DOT has no place for {shown(self._next.text)} here.")
        while kind == "name" and self._take("+"):
            text += self._take("name") or ""
        return text

    def _attributes(self) -> Attributes:
        attributes = {}
        while self._take("["):
            while not self._take("]"):
                name = self._take(*_KEYWORDS) or self._expect("name")
                attributes[name] = (self._take(*_KEYWORDS) or self._expect("name")) if self._take("=") else "true"
                self._take(",", ";")
        return attributes

    def statements(self, defaults: Attributes, depth: int) -> list[str]:
        """Read up to the closing brace, and give the nodes inside. `defaults` are for edges."""
        self._source.options.enforce("max_depth", depth, "nests its subgraphs too deep")
        inside: dict[str, None] = {}
        while self._next.kind != "}":
            if keyword := self._take("graph", "node", "edge"):
                attributes = self._attributes()
                defaults = defaults | attributes if keyword.lower() == "edge" else defaults
            elif not self._take(";"):
                inside |= dict.fromkeys(self._chain(defaults, depth))
        return list(inside)

    def _chain(self, defaults: Attributes, depth: int) -> list[str]:
        """A node, a subgraph, or several with edges between them."""
        groups = [self._group(defaults, depth)]
        while self._take("--", "->"):
            groups.append(self._group(defaults, depth))
        attributes = self._attributes()
        for node in groups[0] if len(groups) == 1 else ():
            self.nodes[node] |= attributes
        for tails, heads in pairwise(groups):
            self._source.check_expansion(8 * (len(self.edges) + len(tails) * len(heads)))
            self.edges += [(tail, head, defaults | attributes) for tail, head in product(tails, heads)]
        return [node for group in groups for node in group]

    def _group(self, defaults: Attributes, depth: int) -> list[str]:
        if self._take("subgraph"):
            self._take("name")
            if self._next.kind != "{":
                return []
        if self._take("{"):
            inside = self.statements(defaults, depth + 1)
            self._expect("}")
            return inside
        names: list[str] = []
        while not names or self._take(","):
            names.append(self._expect("name"))
            if self._take("="):  # An attribute of the graph.
                self._expect("name")
                return []
            while self._take(":"):  # A port.
                self._expect("name")
            self.nodes.setdefault(names[-1], {})
        return names


def read(source: Source) -> EdgeList:
    if (opening := _OPENING.match(source.text)) is None:
        raise InputError("a DOT file begins with graph { or digraph {.")
    parser, records, directed = _Parser(source, opening.end()), Records(source.options), bool(opening[2])
    parser.statements({}, 1)
    for name, attributes in parser.nodes.items():
        records.node(name, {key: value for key, value in attributes.items() if value != "\\N"})
    listed = parser.edges
    if opening[1]:  # A strict graph has each edge once, with the attributes that came last.
        merged: dict[object, tuple[str, str, Attributes]] = {}
        for tail, head, attributes in listed:
            merged.setdefault((tail, head) if directed else frozenset((tail, head)), (tail, head, {}))[2].update(
                attributes
            )
        listed = list(merged.values())
    for tail, head, attributes in listed:
        records.edge(tail, head, directed and attributes.get("dir") not in ("none", "both"), attributes)
    return records.edge_list(directed)
