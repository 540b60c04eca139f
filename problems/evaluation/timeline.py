"""A solution for a network with time slices."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..cover import Cover
from ..io.writing.writers import timeline_csv
from ..network import Strata
from .agreement import agreement_by_slice, agreement_with
from .profiles import Profiles
from .solution import Solution


class _Memberships(NamedTuple):
    """The communities of a timeline, numbered from the one that the most nodes were ever in."""

    by_copy: np.ndarray  # The community of each node in each of its slices.
    main: np.ndarray  # For each node, the community in which it spent the most slices.
    ever: Cover  # For each node, all the communities that it was ever in.


class Timeline(Solution):
    """A partition of each time slice, in which a community keeps its number from one slice to the next.

    It is decoded from a partition of the node copies: one copy for each slice in which a node has an edge. The truth
    covers those copies too. `communities` holds all the nodes that were ever in each community, and `labels` says where
    each node spent the most slices. A node that never has an edge is a community of its own.
    """

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_memberships": self._memberships, "coupling": self.coupling}

    @cached_property
    def cover(self) -> Cover:
        return self._memberships.ever

    @property
    def labels(self) -> np.ndarray:
        return np.asarray(self._memberships.main, np.int64)

    @property
    def by_copy(self) -> np.ndarray:
        return self._memberships.by_copy

    @property
    def row_labels(self) -> np.ndarray:
        return self.by_copy

    @cached_property
    def modularity(self) -> float:
        return self._evaluator.problem.modularity(self._copies.labels)

    @cached_property
    def coupling(self) -> float | None:
        """The coupling between slices at which the solution was measured."""
        return getattr(self._evaluator.problem, "coupling", None)

    @cached_property
    def objectives(self) -> dict[str, float]:
        return self._evaluator.problem.measure(self._copies)

    @cached_property
    def bits_saved(self) -> float | None:
        return None

    def bits_saved_up_to(self, enough: float) -> None:
        return None

    @cached_property
    def truth(self) -> dict[str, float] | None:
        known = self._evaluator.truth
        if known is None:
            return None
        if _changes_over_time(known, self._strata.node):
            return agreement_by_slice(known, self._copies, self._strata.stratum)
        return agreement_with(known, self._copies)

    @cached_property
    def profiler(self) -> Profiles:
        return Profiles(self.network, self.cover, self.labels, regulars=True)

    @cached_property
    def slices(self) -> list[dict[str, Any]]:
        return self._slices(list(self.network.nodes))

    def to_dict(self, node_names: list[str] | None = None) -> dict[str, Any]:
        return super().to_dict(node_names) | {"slices": self._slices(list(node_names or self.network.names()))}

    def to_text(self, suffix: str, extra_columns: dict[str, np.ndarray]) -> Iterable[str]:
        """A CSV has a row for each node in each slice. The other formats have room for one entry for each node."""
        if suffix == ".csv":
            return [timeline_csv(self.network, self.named(self.by_copy))]
        return super().to_text(suffix, extra_columns)

    def to_table(self, extra_columns: dict[str, Any]) -> tuple[Sequence[Hashable], dict[str, Any]]:
        """The table has a row for each node in each slice."""
        nodes = [self.network.nodes[node] for node in self._strata.node]
        slices = self._strata.stratum
        starts, ends = np.array(self._strata.names)[slices].T
        return nodes, {"slice": slices, "community": self.named(self.by_copy), "from": starts, "to": ends}

    @property
    def _strata(self) -> Strata:
        assert self.network.strata is not None
        return self.network.strata

    @cached_property
    def _copies(self) -> Cover:
        return self._decode()

    @cached_property
    def _memberships(self) -> _Memberships:
        return _memberships_over_time(self._strata.node, self._copies.labels, len(self.network))

    def _slices(self, names: list[Hashable]) -> list[dict[str, Any]]:
        strata = self._strata
        boundaries = np.searchsorted(strata.stratum, np.arange(1, len(strata.names)))
        nodes_by_slice = np.split(strata.node, boundaries)
        labels_by_slice = np.split(self.by_copy, boundaries)
        return [
            {"from": start, "to": end, "membership": dict(zip(map(names.__getitem__, nodes.tolist()), labels.tolist()))}
            for (start, end), nodes, labels in zip(strata.names, nodes_by_slice, labels_by_slice)
        ]


def _changes_over_time(cover: Cover, copy_nodes: np.ndarray) -> bool:
    """Return whether two copies of some node have different communities. Copies without any are ignored."""
    nodes = copy_nodes[cover.nodes].astype(np.int64)
    communities_of_node = np.bincount(np.unique(nodes * cover.count + cover.groups) // cover.count)
    return bool((communities_of_node[nodes] > cover.membership_counts[cover.nodes]).any())


def _memberships_over_time(copy_nodes: np.ndarray, copy_labels: np.ndarray, node_count: int) -> _Memberships:
    """Collect each node's communities from those of its copies."""
    absent_nodes = np.setdiff1d(np.arange(node_count), copy_nodes)
    nodes = np.append(copy_nodes, absent_nodes)
    unused_labels = len(copy_labels) + absent_nodes
    _, first_copies, groups = np.unique(np.append(copy_labels, unused_labels), return_index=True, return_inverse=True)

    # There is one pair for each community and each node that was ever in it.
    pairs, slices_spent = np.unique(groups * node_count + nodes, return_counts=True)
    pair_groups, pair_nodes = np.divmod(pairs, node_count)
    number_of_group = np.argsort(np.lexsort((first_copies, -np.bincount(pair_groups))))
    pair_labels = number_of_group[pair_groups]

    starts = np.append(0, np.cumsum(np.bincount(pair_nodes, minlength=node_count)))
    longest_stay_first = np.lexsort((pair_labels, -slices_spent, pair_nodes))
    return _Memberships(
        by_copy=number_of_group[groups[: len(copy_labels)]],
        main=pair_labels[longest_stay_first[starts[:-1]]],
        ever=Cover(starts, pair_labels[np.lexsort((pair_labels, pair_nodes))].astype(np.int32)),
    )
