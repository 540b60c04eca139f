"""Matching the node names in a node table or a partition with the nodes of a network."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any

from ...network import NAME_ATTRIBUTES, Network


def alternative_names(network: Network) -> list[Mapping[int, Any]]:
    """Return the ids and labels that the network's source gave its nodes, each as a mapping from position to name.

    Another file may refer to the nodes by any one of these.
    """
    return [network.node_data[key] for key in ("id", *NAME_ATTRIBUTES) if network.node_data.get(key)]


class NodeIndex:
    """Finds a node by its exact name, or else by a normalised spelling.

    The second step is needed because programs differ in how they write spaces, accents and whole numbers.

    Args:
        exact: The position of the node that each name refers to.
        spellings: Pairs of a name as text and a position. They are only read once an exact match has failed.
        normalise: Maps all spellings of a name to the same text.
    """

    def __init__(
        self, exact: Mapping[Any, int], spellings: Iterable[tuple[str, int]], normalise: Callable[[str], str]
    ) -> None:
        self.exact = exact
        self._spellings = spellings
        self._normalise = normalise

    def find(self, name: Hashable) -> int | None:
        """Return the position of the node, or None if there is no such node. Only text is normalised."""
        position = self.exact.get(name)
        if position is None and isinstance(name, str):
            return self._normalised.get(self._normalise(name))
        return position

    @cached_property
    def _normalised(self) -> dict[str, int]:
        return {self._normalise(name): position for name, position in self._spellings}
