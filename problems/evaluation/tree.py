"""A tree of communities, in which each large community is split on its own until no leaf is too large."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from ...framework.streams import stream
from ..cover import Cover
from ..local_search.splitting import Splitter, edges_inside
from .solution import Solution
from .succession import Name


class Level(NamedTuple):
    """A partition of all nodes, and the id of each of its communities. A leaf of a higher level is repeated here."""

    cover: Cover
    ids: Sequence[Name]


@dataclass(frozen=True, eq=False)
class Tree:
    """Nested partitions, coarsest first. The communities of the last one are the leaves."""

    levels: list[Level]
    plan: "TreePlan"

    def communities(self) -> Iterator[tuple[int, int, Name, Name | None]]:
        """Yield the level, the label in that level, the id and the parent's id of each community, once."""
        yield from ((0, label, name, None) for label, name in enumerate(self.levels[0].ids))
        for depth, level in enumerate(self.levels[1:], 1):
            above = self.levels[depth - 1]
            for label, parent in enumerate(_parent_labels(level.cover, above.cover).tolist()):
                if level.ids[label] != above.ids[parent]:
                    yield depth, label, level.ids[label], above.ids[parent]

    def to_list(self, nodes: Sequence[Hashable]) -> list[dict[str, Any]]:
        """Return the tree as the JSON has it. The members are items of `nodes`."""
        members = [level.cover.members(nodes) for level in self.levels]
        return [
            {"id": name, "parent": parent, "level": depth, "members": members[depth][label]}
            for depth, label, name, parent in self.communities()
        ]

    def columns(self) -> dict[str, np.ndarray]:
        """Return each node's community at each level below the top, by the heading of its column in a table."""
        return {
            f"tree_{depth}": _as_array(level.ids)[level.cover.labels] for depth, level in enumerate(self.levels[1:], 1)
        }


@dataclass(frozen=True, eq=False)
class TreePlan:
    """How a tree is grown.

    Attributes:
        cap: The most nodes that a leaf may have.
        resolution: That of the top level. Below 1 the splits use 1, since they would find most communities indivisible.
        splits_at_cap: Whether a community of exactly `cap` nodes is split too, if modularity finds parts in it.
    """

    cap: int
    seed: int
    resolution: float = 1.0
    splits_at_cap: bool = False

    def grow(self, top: Solution) -> Tree:
        """Split the communities of `top` until none has more nodes than the cap."""
        rng = stream(self.seed)
        levels = [Level(top.cover, top.names or range(top.cover.count))]
        new_ids = count(max((name for name in levels[0].ids if isinstance(name, int)), default=-1) + 1)
        inside = top.network
        may_split = np.ones(len(inside), bool)
        while True:
            above = levels[-1]
            parents = above.cover.labels
            is_split = may_split & (np.bincount(parents)[parents] > self.cap - self.splits_at_cap)
            if not is_split.any():
                break
            inside = edges_inside(inside, parents, is_split)
            cover = Cover.of(Splitter(inside, parents, max(self.resolution, 1)).split(is_split, self.cap, rng))
            if cover.count == above.cover.count:
                break
            parent_labels = _parent_labels(cover, above.cover)
            has_siblings = np.bincount(parent_labels)[parent_labels] > 1
            may_split = has_siblings[cover.labels]
            ids = [
                next(new_ids) if is_new else above.ids[parent]
                for is_new, parent in zip(has_siblings.tolist(), parent_labels.tolist())
            ]
            levels.append(Level(cover, ids))
        return Tree(levels, self)


def _parent_labels(cover: Cover, above: Cover) -> np.ndarray:
    """Return, for each community of a level, the label of the community that holds it in the level above."""
    parents = np.empty(cover.count, np.int64)
    parents[cover.labels] = above.labels
    return parents


def _as_array(ids: Sequence[Name]) -> np.ndarray:
    """NumPy would turn numbers into text if any id is text."""
    return np.array(ids, np.int64 if all(isinstance(name, int) for name in ids) else object)
