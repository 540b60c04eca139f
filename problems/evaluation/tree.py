"""A tree of communities, in which each large community is split on its own until no leaf is too large."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, repeat, zip_longest
from typing import Any, NamedTuple

import numpy as np

from ...framework.streams import stream
from ..cover import Cover
from ..io.writing.written import TREE_COLUMN
from ..local_search.splitting import Splitter, edges_inside
from .solution import Solution
from .succession import EarlierCover, Name, succession, unused_numbers

_NOTHING = EarlierCover(np.empty(0, int), np.empty(0, int), ())


class Level(NamedTuple):
    """A partition of all nodes, and the id of each of its communities. A leaf of a higher level is repeated here."""

    cover: Cover
    ids: Sequence[Name]


@dataclass(frozen=True, eq=False)
class Tree:
    """Nested partitions, coarsest first. The communities of the last one are the leaves.

    Attributes:
        changes: For each level below the top, how it differs from the earlier tree, as `succession` says it.
        first_unused: The number that the next new community will get.
    """

    levels: list[Level]
    changes: list[dict[str, Any]]
    first_unused: int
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

    def add_changes(self, of_top: dict[str, Any]) -> dict[str, Any]:
        """Extend each list of communities in the changes of the top level. The nodes that `moved` stay as they are."""
        levels = [of_top, *self.changes]
        extended = {kind: [event for level in levels for event in level[kind]] for kind in of_top}
        return extended | {"moved": of_top["moved"]}

    def columns(self) -> dict[str, np.ndarray]:
        """Return each node's community at each level below the top, by the heading of its column in a table."""
        return {
            f"{TREE_COLUMN}{depth}": _as_array(level.ids)[level.cover.labels]
            for depth, level in enumerate(self.levels[1:], 1)
        }


@dataclass(frozen=True, eq=False)
class TreePlan:
    """How a tree is grown.

    Attributes:
        cap: The most nodes that a leaf may have.
        resolution: That of the top level. Below 1 the splits use 1, since they would find most communities indivisible.
        splits_at_cap: Whether a community of exactly `cap` nodes is split too, if modularity finds parts in it.
        earlier: The levels of an earlier tree below its top. Their ids are kept.
        inertia: The price for a node that leaves its community there, or None to keep only the ids.
    """

    cap: int
    seed: int
    resolution: float = 1.0
    splits_at_cap: bool = False
    earlier: Sequence[EarlierCover] = ()
    inertia: float | None = None

    def grow(self, top: Solution) -> Tree:
        """Split the communities of `top` until none has more nodes than the cap."""
        levels = [Level(top.cover, top.names or range(top.cover.count))]
        first_unused = next(unused_numbers(levels[0].ids, top.first_unused or 0))
        changes = []
        # The levels of an earlier tree that was deeper are visited too, since their communities have ended.
        for cover, earlier in zip_longest(self._partitions(top), self.earlier):
            level, level_changes = _named(cover or levels[-1].cover, levels[-1], earlier or _NOTHING, first_unused)
            first_unused = next(unused_numbers(level.ids, first_unused))
            changes.append(level_changes)
            if cover:
                levels.append(level)
        return Tree(levels, changes, first_unused, self)

    def _partitions(self, top: Solution) -> Iterator[Cover]:
        """Yield the partition of each level below the top."""
        rng = stream(self.seed)
        above = top.cover
        inside = top.network
        may_split = np.ones(len(inside), bool)
        for earlier in chain(self.earlier if self.inertia is not None else (), repeat(_NOTHING)):
            parents = above.labels
            is_split = may_split & (np.bincount(parents)[parents] > self.cap - self.splits_at_cap)
            if not is_split.any():
                return
            inside = edges_inside(inside, parents, is_split)
            splitter = Splitter(inside, parents, max(self.resolution, 1))
            cover = Cover.of(splitter.split(is_split, self.cap, earlier.labels(len(inside)), self.inertia or 0, rng))
            if cover.count == above.count:
                return
            yield cover
            may_split = _has_siblings(cover, above)[cover.labels]
            above = cover


def _named(cover: Cover, above: Level, earlier: EarlierCover, first_unused: int) -> tuple[Level, dict[str, Any]]:
    """Give the new communities of a level the ids of their matches in its earlier form, and return the changes."""
    nodes = np.flatnonzero(_has_siblings(cover, above.cover)[cover.labels])
    children = Cover.from_pairs(nodes, cover.labels[nodes], len(cover.groups))
    names, changes = succession(earlier._replace(first_unused=first_unused), children)
    ids = [above.ids[parent] for parent in _parent_labels(cover, above.cover).tolist()]
    for label, child in dict(zip(cover.labels[nodes].tolist(), children.groups.tolist())).items():
        ids[label] = names[child]
    return Level(cover, ids), changes


def _has_siblings(cover: Cover, above: Cover) -> np.ndarray:
    """Return, for each community of a level, whether it is only a part of its parent, and not a repeated leaf."""
    parents = _parent_labels(cover, above)
    return np.asarray(np.bincount(parents)[parents] > 1)


def _parent_labels(cover: Cover, above: Cover) -> np.ndarray:
    """Return, for each community of a level, the label of the community that holds it in the level above."""
    parents = np.empty(cover.count, np.int64)
    parents[cover.labels] = above.labels
    return parents


def _as_array(ids: Sequence[Name]) -> np.ndarray:
    """NumPy would turn numbers into text if any id is text."""
    return np.array(ids, np.int64 if all(isinstance(name, int) for name in ids) else object)
