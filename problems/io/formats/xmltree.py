"""XML, without namespaces, entities or boundless nesting."""

import re
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ....framework.errors import InputError
from ..files.source import Source, ends_early

_CUT = {expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN}


def has_root(source: Source, tag: str) -> bool:
    return source.head.startswith("<") and bool(re.search(rf"<(\w+:)?{tag}[\s>]", source.head))


def parse(source: Source) -> Element:
    builder, parser, depth = TreeBuilder(), expat.ParserCreate(), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        source.options.enforce("max_depth", depth := depth + 1, "nests its elements too deep")
        builder.start(tag.rpartition(":")[2], attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    def refuse(*_: Any) -> None:
        raise InputError(f"line {parser.CurrentLineNumber} declares an XML entity, and evocom expands none.")

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = builder.data, refuse
    try:
        parser.Parse(source.text.lstrip(), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        if cause in _CUT:
            raise ends_early(f"its XML is still open at line {error.lineno}") from error
        raise InputError(f"line {error.lineno}: the XML is damaged ({cause}).") from error
    return builder.close()


def required(element: Element, attribute: str) -> str:
    if (value := element.get(attribute)) is None:
        raise InputError(f"a <{element.tag}> has no {attribute}.")
    return value


def typed(text: str, kind: str) -> Any:
    """An attribute's value as its declared type, or as text where it is not of that type."""
    try:
        if kind in ("int", "integer", "long"):
            return int(text)
        if kind in ("float", "double"):
            return float(text)
    except ValueError:
        return text
    return text.strip().lower() in ("true", "1") if kind == "boolean" else text
