"""Communities with their names, and a quick way to read them from evocom's own results.

The general readers handle one membership at a time. On a large network, that takes longer than an update itself.
"""

import json
import os
from collections.abc import Hashable, Sequence
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np

from ...cover import Cover
from ...network import Network
from ..networks import is_path
from ..writing.written import FIRST_UNUSED

# How the JSON of a result begins, and the key after its best solution. The rest is several times as long.
_START_OF_RESULT = b'{"format_version": 1,'
_AFTER_BEST = b', "front": ['


class NamedCommunities(NamedTuple):
    """Communities with the names that their source gives them. `evaluation.succession.EarlierCover` has the details."""

    nodes: np.ndarray
    groups: np.ndarray
    names: list[int | str]
    departed: list[int]
    first_unused: int
    origin: Any  # See `Request.origin`.
    tree: Sequence["NamedCommunities"] = ()  # The levels of a tree below these communities.


def read_own_result(source: Any, network: Network) -> NamedCommunities | None:
    """Read a result, a solution or a result's JSON file. Return None if the source needs the general readers."""
    if is_path(source):
        try:
            return _from_json_file(source, network)
        except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
            return None  # The general readers explain what is wrong.
    solution = getattr(source, "best", source)
    cover = getattr(solution, "cover", None)
    if not isinstance(cover, Cover) or getattr(source, "community_tree", None):
        return None
    positions = _positions(solution.network.nodes, network.nodes)[cover.nodes]
    names = solution.names or range(cover.count)
    given = NamedCommunities(positions, cover.groups, list(names), [], solution.first_unused or 0, solution.network)
    return _without_departed(given, len(network))


def _from_json_file(path: Any, network: Network) -> NamedCommunities | None:
    if not os.path.isfile(path):  # A pipe can be read only once.
        return None
    with open(path, "rb") as file:
        if file.read(len(_START_OF_RESULT)) != _START_OF_RESULT:
            return None
        document = json.loads(_START_OF_RESULT + file.read().partition(_AFTER_BEST)[0] + b"}")
    if document["parameters"].get("tree"):
        return None
    best = document["best"]
    communities = best["communities"]
    names = list(best.get("names") or range(len(communities)))
    if len(set(names)) != len(communities) or not {type(name) for name in names} <= {int, str}:
        return None
    positions = _positions(list(chain.from_iterable(communities)), network.names())
    groups = np.repeat(np.arange(len(names)), list(map(len, communities)))
    given = NamedCommunities(positions, groups, names, [], int(best.get(FIRST_UNUSED, 0)), document)
    return _without_departed(given, len(network))


def _positions(wanted: Sequence[Hashable], nodes: Sequence[Hashable]) -> np.ndarray:
    """Return the position of each wanted node among `nodes`, or -1."""
    if wanted == nodes:
        return np.arange(len(nodes))
    position_of = dict(zip(nodes, range(len(nodes))))
    return np.fromiter(map(position_of.get, wanted, repeat(-1)), np.int64, len(wanted))


def _without_departed(given: NamedCommunities, n_nodes: int) -> NamedCommunities | None:
    """Drop the nodes that were not found. Return None if they might be the network's other nodes, spelled otherwise."""
    is_found = given.nodes >= 0
    nodes = given.nodes[is_found]
    if not len(nodes) or not (is_found.all() or np.bincount(nodes, minlength=n_nodes).all()):
        return None
    departed = np.unique(given.groups[~is_found]).tolist()
    return given._replace(nodes=nodes, groups=given.groups[is_found], departed=departed)
