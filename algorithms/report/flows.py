"""The flows between slices of time, as blocks and ribbons. Heights are in nodes, from the top."""

from collections import Counter
from itertools import pairwise
from typing import Any

import numpy as np

OTHERS = -1
_SHOWN = 24  # The smaller communities are drawn as one.
_GAP = 0.012  # Of the fullest slice.


def flows_of(by_slice: np.ndarray) -> dict[str, Any]:
    """`by_slice[t, node]` is a community, or below 0 where the node is absent.

    A block is a slice, a community, its top and its height. A ribbon is a slice, two communities, two tops, a height.
    """
    shown = np.where(by_slice < 0, -2, np.where(by_slice < _SHOWN, by_slice, OTHERS))
    moves = [
        Counter(zip(one[both].tolist(), two[both].tolist()))
        for one, two in pairwise(shown)
        for both in [(one > -2) & (two > -2)]
    ]
    order, gap = _order(moves, set(np.unique(shown).tolist()) - {-2}), _GAP * (shown > -2).sum(axis=1).max()
    blocks, tops = [], {}
    for at, labels in enumerate(shown):
        sizes, top = Counter(labels.tolist()), 0.0
        for community in filter(sizes.get, order):
            blocks.append([at, community, round(top, 2), sizes[community]])
            tops[at, community], top = top, top + sizes[community] + gap
    ribbons = []
    for at, counts in enumerate(moves):
        leaving, entering = ({each: tops.get((step, each), 0.0) for each in order} for step in (at, at + 1))
        for one, two in sorted(counts, key=lambda pair: [*map(order.index, pair)]):
            ribbons.append([at, one, two, round(leaving[one], 2), round(entering[two], 2), counts[one, two]])
            leaving[one] += counts[one, two]
            entering[two] += counts[one, two]
    return {"blocks": blocks, "ribbons": ribbons, "height": max(top + size for _, _, top, size in blocks)}


def _order(moves: list[Counter[tuple[int, int]]], communities: set[int]) -> list[int]:
    """Each next to the one with which it trades the most nodes, so that few ribbons cross."""
    traded: Counter[tuple[int, int]] = sum(moves, Counter())
    order: list[int] = []
    left = sorted(communities - {OTHERS})
    while left:
        near = order[-2:]
        order.append(max(left, key=lambda each: sum(traded[each, other] + traded[other, each] for other in near)))
        left.remove(order[-1])
    return [*order, OTHERS]
