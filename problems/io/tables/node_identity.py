"""Decide whether a name in the source column and one in the target column are the same node.

Equal numbers may be different nodes, like user 1 and movie 1. Different names may be one node, if R has renamed it.
"""

import re
from collections import Counter
from collections.abc import Hashable, Sequence

import numpy as np

from ....framework.errors import Notice
from ...edge_list import EdgeList, make_bipartite
from ...reading_rules import ReadingRule, is_on
from ..files.errors import quote_value
from ..options import ReadOptions
from . import node_headings
from .numbering import count_numbers, renumber
from .profiles import Column
from .roles import Roles

_SURPRISING_LOOPS = 3  # If chance gives this number of self-loops, it gives none in only one table of twenty.
_MIN_ORDERED_ROWS = 5
_NOT_IN_R_NAME = re.compile(r"[^\w.]")


def settle_node_identity(edges: EdgeList, roles: Roles, options: ReadOptions) -> EdgeList:
    """Merge or split the nodes of the two columns where there is evidence for that. `edges` may change in place."""
    if options.bipartite or not len(edges.sources):
        return edges
    if is_on(ReadingRule.RENAMED_BY_R):
        _merge_renamed_nodes(edges, roles)
    if options.bipartite is None and is_on(ReadingRule.TWO_KINDS_OF_ID) and _are_two_kinds(edges, roles):
        message = (
            f"The numbers in {roles.source} and {roles.target} were read as two kinds of node, as with --bipartite. "
            "If the same number is the same node in both, use --no-bipartite."
        )
        edges.notices.append(Notice(message, "guessed-bipartite"))
        return make_bipartite(edges)
    return edges


def _degrees(edges: EdgeList) -> tuple[np.ndarray, np.ndarray]:
    """Count how often each node is a source, and how often a target."""
    n_nodes = len(edges.nodes)
    return count_numbers(edges.sources, n_nodes), count_numbers(edges.targets, n_nodes)


def _are_two_kinds(edges: EdgeList, roles: Roles) -> bool:
    """Whether the columns share numbers that mean different things. If that is only possible, a notice says so."""
    ends = (roles.source, roles.target)
    headings = [column.heading for column in ends]
    differ = node_headings.name_different_kinds(*headings)
    are_numbers = roles.source.numeric and roles.target.numeric
    if not differ and (not are_numbers or node_headings.name_one_kind(*headings)):
        return False
    as_source, as_target = _degrees(edges)
    shared = np.flatnonzero(as_source * as_target)
    if not len(shared):
        return False
    if differ:
        are_two_kinds = are_numbers  # Shared text is more likely to be one thing, such as a city that is a country.
    else:
        n_loops = int(np.count_nonzero(edges.sources == edges.targets))
        if _are_surprising(n_loops, as_source @ as_target / len(edges.sources)) or _are_ordered_or_mirrored(*ends):
            return False
        are_two_kinds = n_loops > 0 and all(map(node_headings.names_ids, headings))
    if not are_two_kinds:
        message = (
            f"{quote_value(edges.nodes[shared[0]])} occurs in both {roles.source} and {roles.target}, and was read as "
            "one node. If the columns hold two kinds of node, use --bipartite."
        )
        edges.notices.append(Notice(message, "possibly-bipartite"))
    return are_two_kinds


def _are_surprising(n_loops: int, expected: float) -> bool:
    """Whether the self-loops are too few or too many for two sets of ids that have nothing to do with each other."""
    return expected >= _SURPRISING_LOOPS if n_loops == 0 else n_loops > _SURPRISING_LOOPS * (expected + 1)


def _are_ordered_or_mirrored(source: Column, target: Column) -> bool:
    """Whether the smaller number always comes first, or every row also occurs in reverse and none is a self-loop."""
    if len(source.values) == len(target.values) >= _MIN_ORDERED_ROWS and (source.values < target.values).all():
        return True
    pairs = set(zip(source.ids, target.ids))
    return all(first != second and (second, first) in pairs for first, second in pairs)


def _merge_renamed_nodes(edges: EdgeList, roles: Roles) -> None:
    """Merge `Old.Town` in one column with `Old Town` in the other, or `X101` with `101`.

    R renames the columns of a matrix but not its rows. If the matrix is then made long, one column has only such names.
    """
    sources_renamed, targets_renamed = (all(map(_is_r_name, end.distinct)) for end in (roles.source, roles.target))
    if sources_renamed == targets_renamed:
        return
    as_source, as_target = _degrees(edges)
    if sources_renamed:
        replacements = _match_renamed(edges.nodes, as_source > 0, as_target > 0, roles.target.numeric)
    else:
        replacements = _match_renamed(edges.nodes, as_target > 0, as_source > 0, roles.source.numeric)
    if not replacements:
        return
    first, second = (quote_value(edges.nodes[node]) for node in next(iter(replacements.items())))
    message = (
        f"{len(replacements):,} name(s) were read as the same node as a name in the other column, such as {first} and "
        f"{second}, because R renames columns in that way. To keep the two columns apart, use --bipartite."
    )
    edges.notices.append(Notice(message, "names-merged"))
    _replace_nodes(edges, replacements)


def _match_renamed(
    nodes: Sequence[Hashable], in_renamed: np.ndarray, in_original: np.ndarray, are_numbers: bool
) -> dict[int, int]:
    """Map the position of each renamed node to that of its only original. The masks say which column has a node."""
    renamed = {nodes[node]: node for node in np.flatnonzero(in_renamed & ~in_original).tolist()}
    originals = np.flatnonzero(in_original & ~in_renamed).tolist()
    matches = [
        (renamed[spelling], node)
        for node in originals
        for spelling in _r_spellings(str(nodes[node]))
        if spelling in renamed
    ]
    if are_numbers and 2 * len(matches) < len(originals):
        return {}  # X1, X2 and X3 beside many numbered rows are the features of samples.
    n_matches = Counter(node for node, _ in matches)
    return {node: original for node, original in matches if n_matches[node] == 1}


def _is_r_name(name: str) -> bool:
    return name[0].isalpha() and not _NOT_IN_R_NAME.search(name)


def _r_spellings(name: str) -> set[str]:
    """Return what R's `make.names` makes of a name, and the same with underscores, as other programs write it."""
    prefix = "" if name[:1].isalpha() else "X"
    return {prefix + _NOT_IN_R_NAME.sub(mark, name) for mark in "._"}


def _replace_nodes(edges: EdgeList, replacements: dict[int, int]) -> None:
    """Remove some nodes in place, and give their edges to others."""
    is_kept = np.ones(len(edges.nodes), bool)
    is_kept[list(replacements)] = False
    positions = np.cumsum(is_kept) - 1
    positions[list(replacements)] = positions[list(replacements.values())]
    edges.nodes = [node for node, kept in zip(edges.nodes, is_kept) if kept]
    renumber((edges.sources, edges.targets), positions)
    edges.node_data = {
        name: {int(positions[node]): value for node, value in values.items()}
        for name, values in edges.node_data.items()
    }
