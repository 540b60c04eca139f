"""Matching the node names in a node table or a partition with the nodes of a network."""

from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import Any
from unicodedata import normalize

from ...network import NAME_ATTRIBUTES, Network
from ...reading_rules import ReadingRule, is_on
from .identifiers import visible_form
from .numbers import whole_number
from .splitting import cell_text


def loosely(name: str) -> str:
    """Normalise a name, so that it matches however a program writes whole numbers, whitespace and accents."""
    return whole_number(name) or visible_form(name)


def alternative_names(network: Network) -> list[Mapping[int, Any]]:
    """Return the ids and labels that the network's source gave its nodes, each as a mapping from position to name.

    Another file may refer to the nodes by any one of these.
    """
    return [network.node_data[key] for key in ("id", *NAME_ATTRIBUTES) if network.node_data.get(key)]


class NodeIndex:
    """Finds a node by its value, or else as text, or else by a normalised spelling.

    So the number 7 finds the node "7", unless 7 is a node too. The last step is needed because programs differ in how
    they write spaces, accents and whole numbers. A spelling that fits several nodes finds none.

    Args:
        exact: The position of the node that each name refers to.
        fold_width: Whether the full-width and other compatibility forms of a character match its usual form.
    """

    def __init__(self, exact: Mapping[Any, int], fold_width: bool = False) -> None:
        self._exact = exact
        self._fold_width = fold_width

    def find(self, name: Hashable) -> int | None:
        """Return the position of the node, or None if there is no such node."""
        position = self._exact.get(name)
        if position is None:
            position = self._exact.get(cell_text(name))
        if position is None:
            position = self._normalised.get(self._normalise(cell_text(name)))
        return position

    def _normalise(self, name: str) -> str:
        return loosely(normalize("NFKC", name) if self._fold_width else name)

    @cached_property
    def _normalised(self) -> dict[str, int | None]:
        positions: dict[str, int | None] = {}
        for name, position in self._exact.items():
            spelling = self._normalise(name) if isinstance(name, str) else None
            if spelling is not None and positions.setdefault(spelling, position) != position:
                positions[spelling] = None if is_on(ReadingRule.NODE_TABLE_ROWS) else position
        return positions
