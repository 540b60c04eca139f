"""Constraints on a partition: the number of communities, their sizes, and nodes that stay together or apart."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..framework.errors import InputError


@dataclass(frozen=True, eq=False)
class Constraints:
    """The constraints of one search.

    Attributes:
        nodes: The number of nodes in the network.
        communities: The exact number of communities, or None for any number.
        min_size, max_size: The limits on the number of nodes in a community.
        fixed: For each node, the number of its fixed group (from 0), or -1 if the node is free. The nodes of one group
            must share a community, and different groups must be in different communities.

    Raises:
        InputError: If no partition can meet the constraints. The message shows the numbers that conflict.
    """

    nodes: int
    communities: int | None = None
    min_size: int = 1
    max_size: int | None = None
    fixed: np.ndarray | None = None

    def __post_init__(self) -> None:
        self._check_size_limits()
        if self.communities is not None:
            self._check_enough_communities(self.communities)
        self._check_enough_nodes()

    @property
    def largest(self) -> int:
        """The maximum size of a community. Without a limit, this is the number of nodes."""
        return self.max_size or self.nodes

    @cached_property
    def groups(self) -> np.ndarray:
        """The same as `fixed`, but an array even if no node is fixed."""
        return np.full(self.nodes, -1) if self.fixed is None else self.fixed

    @cached_property
    def fixed_sizes(self) -> np.ndarray:
        """The number of nodes in each fixed group."""
        return np.bincount(self.groups[self.groups >= 0])

    @cached_property
    def units(self) -> np.ndarray:
        """The unit of each node. Local search moves whole units: the fixed groups, followed by the free nodes."""
        is_free = self.groups < 0
        free_units = len(self.fixed_sizes) + np.cumsum(is_free) - 1
        return np.where(is_free, free_units, self.groups).astype(np.int32)

    @cached_property
    def unit_sizes(self) -> np.ndarray:
        """One row per unit, with its number of nodes and its number of fixed groups (0 or 1)."""
        sizes = np.bincount(self.units)
        is_fixed_group = np.arange(len(sizes)) < len(self.fixed_sizes)
        return np.column_stack([sizes, is_fixed_group]).astype(float)

    @property
    def counts(self) -> tuple[int, int]:
        """The minimum and the maximum number of communities."""
        if self.communities:
            return self.communities, self.communities
        return self._min_count, self._max_count

    def met_by(self, labels: np.ndarray) -> bool:
        """Return whether a partition meets all the constraints."""
        sizes = np.bincount(labels)
        sizes = sizes[sizes > 0]
        if self.communities is not None and len(sizes) != self.communities:
            return False
        if sizes.min() < self.min_size or sizes.max() > self.largest:
            return False
        return self._keeps_fixed_groups(labels)

    def _keeps_fixed_groups(self, labels: np.ndarray) -> bool:
        is_fixed = self.groups >= 0
        fixed_labels = labels[is_fixed].tolist()
        group_label_pairs = set(zip(self.groups[is_fixed].tolist(), fixed_labels))
        # The groups and their labels must correspond one to one.
        return len(group_label_pairs) == len(self.fixed_sizes) == len(set(fixed_labels))

    @property
    def _min_count(self) -> int:
        """The smallest number of communities that the maximum size and the fixed groups allow."""
        needed_to_hold_all = (self.nodes + self.largest - 1) // self.largest
        return max(len(self.fixed_sizes), needed_to_hold_all)

    @property
    def _max_count(self) -> int:
        """The largest number of communities that the minimum size and the fixed groups allow."""
        spare_nodes = self.nodes - self._nodes_for_fixed_groups
        return len(self.fixed_sizes) + spare_nodes // self.min_size

    @property
    def _nodes_for_fixed_groups(self) -> int:
        """The number of nodes that are used up when each fixed group is filled to the minimum size."""
        return int(self.fixed_sizes.clip(min=self.min_size).sum())

    def _check_size_limits(self) -> None:
        if self.min_size > self.nodes:
            raise InputError(
                f"The minimum community size is {self.min_size:,}, but the network has only {self.nodes:,} nodes."
            )
        if self.min_size > self.largest:
            raise InputError(
                f"The minimum community size, {self.min_size:,}, is larger than the maximum, {self.largest:,}."
            )
        if self.fixed_sizes.max(initial=0) > self.largest:
            raise InputError(
                f"A fixed group has {self.fixed_sizes.max():,} nodes, but the largest allowed size is {self.largest:,}."
            )

    def _check_enough_communities(self, count: int) -> None:
        if count < len(self.fixed_sizes):
            raise InputError(
                f"Each of the {len(self.fixed_sizes):,} fixed groups needs a community of its own, "
                f"but the number of communities is set to {count:,}."
            )
        capacity = count * self.largest
        if capacity < self.nodes:
            raise InputError(
                f"{count:,} communities of at most {self.largest:,} nodes can hold {capacity:,} nodes, "
                f"but the network has {self.nodes:,}. Allow more or larger communities."
            )

    def _check_enough_nodes(self) -> None:
        count = self.communities or self._min_count
        if count <= self._max_count:
            return
        n_fixed_groups = len(self.fixed_sizes)
        needed = self._nodes_for_fixed_groups + (count - n_fixed_groups) * self.min_size
        message = f"{count:,} communities of at least {self.min_size:,} nodes need {needed:,} nodes"
        if (self.fixed_sizes > self.min_size).any():
            message += " if the fixed groups stay whole"
        message += f", but the network has {self.nodes:,}."
        if not self.communities:
            cause = f"a maximum size of {self.largest:,}"
            if n_fixed_groups:
                cause += f" and {n_fixed_groups:,} fixed groups"
            message = f"With {cause}, there must be at least {count:,} communities. {message}"
        raise InputError(message)
