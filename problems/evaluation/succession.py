"""Match communities with those of an earlier partition, to keep their names and to report what changed."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np

from ..contingency import Contingency, best_matching, contingency
from ..cover import Cover

Name = int | str


class EarlierCover(NamedTuple):
    """An earlier partition or cover.

    Attributes:
        nodes, groups: Its memberships, as pairs of a node of the current network and an index into `names`.
        names: The names of all its communities, including those that have no node in the current network.
        departed: The indices of the communities that had a member which is not in the current network.
        first_unused: No lower number may name a new community, since an ended one may have had it.
        has_same_edges: Whether it is known to have been found on the very edges of the current network.
        tree: If it is the top of a tree, the levels below it. A leaf is in its own level only.
    """

    nodes: np.ndarray
    groups: np.ndarray
    names: Sequence[Name]
    departed: Sequence[int] = ()
    first_unused: int = 0
    has_same_edges: bool = False
    tree: Sequence["EarlierCover"] = ()

    def to_data(self) -> list[Any]:
        """Return the fields as plain data. A tree is only included if there is one, which keeps other digests."""
        *own_fields, tree = self
        return [*own_fields, [level.to_data() for level in self.tree]] if tree else own_fields

    @classmethod
    def from_data(cls, data: Sequence[Any]) -> "EarlierCover":
        earlier = cls(*data)
        return earlier._replace(tree=[cls.from_data(level) for level in earlier.tree])

    def labels(self, node_count: int) -> np.ndarray:
        """Return the index of each node's largest community, or -1 for a node that is in none."""
        by_size = np.argsort(np.bincount(self.groups)[self.groups], kind="stable")
        labels = np.full(node_count, -1)
        labels[self.nodes[by_size]] = self.groups[by_size]  # Where an index is repeated, NumPy keeps the last value.
        return labels


def succession(earlier: EarlierCover, cover: Cover) -> tuple[list[Name], dict[str, Any]]:
    """Name the communities of `cover`, and list those that were `born`, `ended`, `merged` and `split`.

    `moved` lists the positions of the earlier nodes whose communities now have other names. `changed` lists the
    communities of `cover` that gained or lost any member, be it a node that moved, a new node or one that is gone.

    Only nodes that are in both covers count. A community can take over the name of an earlier one if they share at
    least half of the nodes of either. Among those pairs, the matching that shares the most nodes in total is taken.
    Every other community gets a number that was never used.
    """
    table, new_sizes, old_sizes = _shared_nodes(earlier, cover)
    new, old, shared = table

    partners = _partners(table, new_sizes, old_sizes).tolist()
    names = _names(earlier, partners)

    # A merger takes in the majority of several old communities. A split supplies the majority of several new ones.
    # Where communities overlap, several can hold the majority of one. Then only the closest of them counts.
    jaccard = shared / (old_sizes[old] + new_sizes[new] - shared)
    is_most_of_old = _closest(2 * shared > old_sizes[old], old, jaccard)
    is_most_of_new = _closest(2 * shared > new_sizes[new], new, jaccard)
    mergers = _keys_with_several_values(new[is_most_of_old], old[is_most_of_old])
    splits = _keys_with_several_values(old[is_most_of_new], new[is_most_of_new])
    matched = {community: partner for community, partner in enumerate(partners) if partner >= 0}
    moved, changed = _differences(earlier, cover, np.array(partners))
    differences = {"moved": moved.tolist(), "changed": [names[community] for community in changed.tolist()]}
    return names, _changes(names, earlier.names, matched, mergers, splits) | differences


def succeeding_names(earlier: EarlierCover, cover: Cover) -> list[Name]:
    """Return only the names of `succession`, which takes less time."""
    return _names(earlier, _partners(*_shared_nodes(earlier, cover)).tolist())


def predecessors(earlier: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Return the earlier community that each community of a partition continues, or -1, by the rule of `succession`.

    `earlier` has each node's earlier community, as a number from 0, or -1 if the node is new.
    """
    is_old = earlier >= 0
    new_sizes = np.bincount(labels[is_old], minlength=labels.max(initial=-1) + 1)
    return _partners(contingency(labels[is_old], earlier[is_old]), new_sizes, np.bincount(earlier[is_old]))


def unused_numbers(names: Iterable[Name], first_unused: int = 0) -> Iterator[int]:
    """Yield names for new communities: the numbers above all of `names`, and from `first_unused` on."""
    return count(max([first_unused, *(name + 1 for name in names if isinstance(name, int))]))


def _partners(table: Contingency, new_sizes: np.ndarray, old_sizes: np.ndarray) -> np.ndarray:
    """Return the old community (column) whose name each new one (row) takes, or -1."""
    new, old, shared = table
    can_match = (2 * shared >= old_sizes[old]) | (2 * shared >= new_sizes[new])
    matchable = Contingency(new[can_match], old[can_match], shared[can_match])
    partners = best_matching(matchable, len(new_sizes), len(old_sizes))
    return np.where(partners < len(old_sizes), partners, -1)


def _shared_nodes(earlier: EarlierCover, cover: Cover) -> tuple[Contingency, np.ndarray, np.ndarray]:
    """Count the nodes that each new community (row) shares with each old one (column), and the sizes of both."""
    from scipy.sparse import csr_array

    node_count = len(cover.starts) - 1
    was_present = np.zeros(node_count)
    was_present[earlier.nodes] = 1
    old_members = csr_array(
        (np.ones(len(earlier.nodes)), (earlier.nodes, earlier.groups)), shape=(node_count, len(earlier.names))
    )
    new_members = csr_array((was_present[cover.nodes], (cover.nodes, cover.groups)), shape=(node_count, cover.count))
    shared = (old_members.T @ new_members).tocoo()
    is_shared = shared.data > 0
    table = Contingency(shared.col[is_shared], shared.row[is_shared], shared.data[is_shared])
    return table, new_members.sum(axis=0), old_members.sum(axis=0)


def _names(earlier: EarlierCover, partners: list[int]) -> list[Name]:
    """Give each community the name of its partner, or else the next unused number."""
    unused = unused_numbers(earlier.names, earlier.first_unused)
    return [next(unused) if partner < 0 else earlier.names[partner] for partner in partners]


def _differences(earlier: EarlierCover, cover: Cover, partners: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the earlier nodes that moved, and the communities whose members are not those of their partner."""
    # A community is identified by its partner's index or, if it has none, by a higher number.
    identities = np.where(partners < 0, len(earlier.names) + np.arange(cover.count), partners)
    width = len(earlier.names) + cover.count
    old_memberships = earlier.nodes.astype(np.int64) * width + earlier.groups
    new_memberships = cover.nodes.astype(np.int64) * width + identities[cover.groups]
    nodes, affected = np.divmod(np.setxor1d(old_memberships, new_memberships), width)
    is_changed = np.isin(identities, affected) | np.isin(identities, earlier.departed)
    return np.unique(nodes[np.isin(nodes, earlier.nodes)]), np.flatnonzero(is_changed)


def _closest(is_candidate: np.ndarray, communities: np.ndarray, similarity: np.ndarray) -> np.ndarray:
    """Of each community's candidate pairs, keep those with the highest similarity."""
    highest = np.zeros(communities.max(initial=0) + 1)
    np.maximum.at(highest, communities[is_candidate], similarity[is_candidate])
    return np.asarray(is_candidate & (similarity == highest[communities]))


def _keys_with_several_values(keys: np.ndarray, values: np.ndarray) -> dict[int, list[int]]:
    """Group the values by key, both in rising order, and drop the keys that have only one value."""
    groups: dict[int, list[int]] = {}
    for key, value in sorted(zip(keys.tolist(), values.tolist())):
        groups.setdefault(key, []).append(value)
    return {key: group for key, group in groups.items() if len(group) > 1}


def _changes(
    names: list[Name],
    old_names: Sequence[Name],
    matched: dict[int, int],
    mergers: dict[int, list[int]],
    splits: dict[int, list[int]],
) -> dict[str, Any]:
    """Describe the changes by name. A community that is part of a merger or a split was not born, and did not end."""
    has_origin = {*matched, *mergers, *chain.from_iterable(splits.values())}
    continues = {*matched.values(), *splits, *chain.from_iterable(mergers.values())}
    return {
        "born": [name for new, name in enumerate(names) if new not in has_origin],
        "ended": [name for old, name in enumerate(old_names) if old not in continues],
        "merged": [{"from": [old_names[old] for old in parts], "into": names[new]} for new, parts in mergers.items()],
        "split": [{"from": old_names[old], "into": [names[new] for new in parts]} for old, parts in splits.items()],
    }
