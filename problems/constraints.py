"""What a division must keep to: so many communities, such sizes, and nodes that stay together or apart."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..framework.errors import InputError


@dataclass(frozen=True, eq=False)
class Constraints:
    """Whatever cannot be met is refused here, with the arithmetic."""

    nodes: int
    communities: int | None = None
    min_size: int = 1
    max_size: int | None = None
    fixed: np.ndarray | None = None  # For each node its group, numbered from 0, or -1 where it is free.

    def __post_init__(self) -> None:
        n, low, high, k, held = self.nodes, self.min_size, self.largest, self.communities, self.held
        if low > n:
            raise InputError(f"No community can have {low:,} nodes or more: the network has {n:,}.")
        if low > high:
            raise InputError(f"The least size, {low:,}, is above the greatest, {high:,}.")
        if held.max(initial=0) > high:
            raise InputError(f"A fixed group has {held.max():,} nodes, and no community may have more than {high:,}.")
        fewest, most = self._possible
        if k is not None and k < len(held):
            raise InputError(f"The {len(held):,} fixed groups stay apart, so they do not fit in {k:,} communities.")
        if k is not None and k * high < n:
            raise InputError(f"{k:,} communities of at most {high:,} hold {k * high:,} nodes, and there are {n:,}.")
        if (count := k or fewest) > most:
            needed = int(held.clip(min=low).sum()) + (count - len(held)) * low
            why = "" if k else f"{n:,} nodes" + f" with {len(held):,} fixed groups" * bool(len(held))
            why += "" if k else f" take {count:,} communities or more, of at most {high:,} each. But "
            groups = ", with the fixed groups whole," * bool((held > low).any())
            raise InputError(
                f"{why}{count:,} communities of at least {low:,}{groups} need {needed:,} nodes, and there are {n:,}."
            )

    @property
    def largest(self) -> int:
        return self.max_size or self.nodes

    @cached_property
    def held(self) -> np.ndarray:
        """The sizes of the fixed groups."""
        return np.bincount(self.groups[self.groups >= 0])

    @cached_property
    def groups(self) -> np.ndarray:
        return np.full(self.nodes, -1) if self.fixed is None else self.fixed

    @cached_property
    def units(self) -> np.ndarray:
        """Each node's unit of moving: its fixed group, or itself. The groups come first."""
        free = self.groups < 0
        return np.where(free, len(self.held) + np.cumsum(free) - 1, self.groups).astype(np.int32)

    @cached_property
    def loads(self) -> np.ndarray:
        """For each unit, its nodes and its fixed groups."""
        sizes = np.bincount(self.units)
        return np.column_stack([sizes, np.arange(len(sizes)) < len(self.held)]).astype(float)

    @property
    def counts(self) -> tuple[int, int]:
        """The fewest and the most communities that there can be."""
        return (self.communities, self.communities) if self.communities else self._possible

    @property
    def _possible(self) -> tuple[int, int]:
        spare = self.nodes - int(self.held.clip(min=self.min_size).sum())
        return max(len(self.held), -(-self.nodes // self.largest)), len(self.held) + spare // self.min_size

    def met_by(self, labels: np.ndarray) -> bool:
        sizes, held = np.bincount(labels), self.groups >= 0
        sizes, pairs = sizes[sizes > 0], set(zip(self.groups[held].tolist(), labels[held].tolist()))
        kept = len(pairs) == len(self.held) == len({label for _, label in pairs})
        return bool(kept and self.min_size <= sizes.min() <= sizes.max() <= self.largest) and (
            self.communities in (None, len(sizes))
        )
