"""Infomap's `.tree` and `.ftree` files. They hold communities, and are not networks."""

import re

from ....framework.errors import InputError
from ..files.source import Source

# Comments, and then a row with a node's path in the tree of communities, its flow, and its name in quotes.
_FIRST_ROW = re.compile(r'(#.*\n)*+[1-9]\d*(:[1-9]\d*)+[ \t]+(0(\.\d+)?|1|\d(\.\d+)?e-\d+)[ \t]+".*"[ \t\d]*(\n|$)')
_SECTION = re.compile(r"^[ \t]*\*", re.MULTILINE)


def is_tree(source: Source) -> bool:
    return bool(_FIRST_ROW.match(source.head))


def remove_sections(source: Source) -> None:
    """Keep only the rows of the nodes. An `.ftree` goes on with the flow between and inside the communities."""
    section = _SECTION.search(source.text)
    if section:
        source.text = source.text[: section.start()]


def not_a_network() -> InputError:
    return InputError(
        "this file holds communities that Infomap found, not a network. "
        "Give the network itself, and this file as the communities of evocom score, or with --truth or --initial."
    )
