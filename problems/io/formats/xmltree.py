"""Parse XML safely: entities are refused and the depth is limited. Namespace prefixes are removed from tags."""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ....framework.errors import InputError
from ..files.errors import truncated_file_error
from ..files.source import Source

_TRUNCATION_ERRORS = {expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN}


def has_root(source: Source, tag: str) -> bool:
    """Return whether the file is XML and has this tag near its start."""
    return source.head.startswith("<") and bool(re.search(rf"<(\w+:)?{tag}[\s>]", source.head))


def parse(source: Source) -> Element:
    """Return the root element of the document."""
    builder = TreeBuilder()
    parser = expat.ParserCreate()
    depth = 0

    def start_element(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        source.options.enforce("max_depth", depth, "nests its elements too deeply")
        builder.start(tag.rpartition(":")[2], attributes)

    def end_element(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    def refuse_entity(*_: object) -> None:
        line = parser.CurrentLineNumber
        raise InputError(f"line {line} declares an XML entity. For safety, evocom does not expand entities.")

    parser.buffer_text = True
    parser.StartElementHandler = start_element
    parser.EndElementHandler = end_element
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(source.text.lstrip(), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        if cause in _TRUNCATION_ERRORS:
            raise truncated_file_error(f"an XML element is still open at line {error.lineno}") from error
        raise InputError(f"line {error.lineno}: the XML is damaged ({cause}).") from error
    return builder.close()


def required(element: Element, attribute: str) -> str:
    """Return the value of an XML attribute, or refuse the file if the element lacks it."""
    value = element.get(attribute)
    if value is None:
        raise InputError(f"one of the <{element.tag}> elements has no attribute '{attribute}'.")
    return value


def endpoints(edge: Element) -> tuple[str, str]:
    """Return the source and the target of an <edge>."""
    return required(edge, "source"), required(edge, "target")
