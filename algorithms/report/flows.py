"""Lay out the diagram of how nodes move between communities from one time slice to the next."""

from collections import Counter
from itertools import pairwise

import numpy as np

from .scene import ABSENT, OTHER_COMMUNITIES, FlowBlocks, FlowRibbons, Flows

# Only the largest communities get blocks of their own.
_MAX_COMMUNITIES = 24

# The space between two blocks, as a share of the most nodes that any slice has.
_GAP_SHARE = 0.012

# The number of nodes that go from one community to another.
_Moves = Counter[tuple[int, int]]


def flows_of(labels_by_slice: np.ndarray) -> Flows:
    """Lay out the flows. `labels_by_slice[slice, node]` is a community, or `ABSENT`."""
    is_present = labels_by_slice != ABSENT
    shown = np.where(labels_by_slice < _MAX_COMMUNITIES, labels_by_slice, OTHER_COMMUNITIES)
    sizes_by_slice = [Counter(labels[present].tolist()) for labels, present in zip(shown, is_present)]
    moves_by_slice = []
    for before, after in pairwise(range(len(shown))):
        in_both = is_present[before] & is_present[after]
        moves_by_slice.append(Counter(zip(shown[before, in_both].tolist(), shown[after, in_both].tolist())))

    order = _stacking_order(moves_by_slice, set(np.unique(shown).tolist()))
    gap = _GAP_SHARE * int(is_present.sum(axis=1).max())
    tops_by_slice = [_stack(sizes, order, gap) for sizes in sizes_by_slice]
    blocks = _blocks(tops_by_slice, sizes_by_slice)
    return Flows(
        blocks=blocks,
        ribbons=_ribbons(tops_by_slice, moves_by_slice, order),
        height=max(top + size for top, size in zip(blocks["tops"], blocks["sizes"])),
    )


def _stacking_order(moves_by_slice: list[_Moves], communities: set[int]) -> list[int]:
    """Order the communities so that few ribbons cross.

    The next one is always the one that exchanges the most nodes with the last two. The small communities come last.
    """
    moves: _Moves = sum(moves_by_slice, Counter())
    order: list[int] = []

    def exchange_with_last_two(community: int) -> int:
        return sum(moves[community, other] + moves[other, community] for other in order[-2:])

    remaining = sorted(community for community in communities if community >= 0)
    while remaining:
        order.append(max(remaining, key=exchange_with_last_two))
        remaining.remove(order[-1])
    return [*order, OTHER_COMMUNITIES]


def _stack(sizes: Counter[int], order: list[int], gap: float) -> dict[int, float]:
    """Stack the communities of one slice, and return the top of each."""
    tops = {}
    top = 0.0
    for community in order:
        if sizes[community]:
            tops[community] = top
            top = top + sizes[community] + gap
    return tops


def _blocks(tops_by_slice: list[dict[int, float]], sizes_by_slice: list[Counter[int]]) -> FlowBlocks:
    blocks = FlowBlocks(slices=[], communities=[], tops=[], sizes=[])
    for time_slice, (tops, sizes) in enumerate(zip(tops_by_slice, sizes_by_slice)):
        for community, top in tops.items():
            blocks["slices"].append(time_slice)
            blocks["communities"].append(community)
            blocks["tops"].append(round(top, 2))
            blocks["sizes"].append(sizes[community])
    return blocks


def _ribbons(tops_by_slice: list[dict[int, float]], moves_by_slice: list[_Moves], order: list[int]) -> FlowRibbons:
    """Stack the ribbons along the sides of their blocks, in the order of the blocks that they lead to."""
    ribbons = FlowRibbons(slices=[], sources=[], targets=[], source_tops=[], target_tops=[], sizes=[])
    for time_slice, moves in enumerate(moves_by_slice):
        free_source_tops = dict(tops_by_slice[time_slice])
        free_target_tops = dict(tops_by_slice[time_slice + 1])
        for source, target in sorted(moves, key=lambda move: (order.index(move[0]), order.index(move[1]))):
            size = moves[source, target]
            ribbons["slices"].append(time_slice)
            ribbons["sources"].append(source)
            ribbons["targets"].append(target)
            ribbons["source_tops"].append(round(free_source_tops[source], 2))
            ribbons["target_tops"].append(round(free_target_tops[target], 2))
            ribbons["sizes"].append(size)
            free_source_tops[source] += size
            free_target_tops[target] += size
    return ribbons
