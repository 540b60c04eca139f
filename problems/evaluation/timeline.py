"""A division of each slice of time, in which a community keeps its number."""

from collections.abc import Hashable
from functools import cached_property
from typing import Any

import numpy as np

from ..cover import Cover
from ..network import Strata
from .agreement import agreement_with
from .profiles import Profiles
from .solution import Evaluator, Solution


class Timeline(Solution):
    """Its `communities` have all who were ever in them, and `labels` is where each node spent the most slices.

    A node that never has an edge is a community of its own.
    """

    def __init__(self, evaluator: Evaluator, copies: np.ndarray, truth: Cover | None) -> None:
        """`copies` has a label for each node in each slice, and so has `truth`, if any."""
        assert evaluator.network.strata is not None
        self._strata: Strata = evaluator.network.strata
        self._truth, self._raw, n = truth, copies, len(evaluator.network)
        absent = np.setdiff1d(np.arange(n), self._strata.node)
        nodes = np.append(self._strata.node, absent)
        groups = np.unique(np.append(copies, len(copies) + absent), return_inverse=True)[1]
        keys, stays = np.unique(groups * n + nodes, return_counts=True)
        sizes = np.bincount(keys // n)
        ranks = np.argsort(np.lexsort((np.unique(groups, return_index=True)[1], -sizes)))
        self.by_copy = ranks[groups[: len(copies)]]
        members, homes = keys % n, ranks[keys // n]
        starts = np.append(0, np.cumsum(np.bincount(members, minlength=n)))
        self._main = homes[np.lexsort((homes, -stays, members))[starts[:-1]]]
        cover = Cover(starts, homes[np.lexsort((homes, members))].astype(np.int32))
        super().__init__(evaluator, lambda: cover)

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_strata": self._strata, "_main": self._main}

    @cached_property
    def modularity(self) -> float:
        return self._evaluator.problem.modularity(self._raw)

    @cached_property
    def objectives(self) -> dict[str, float]:
        return self._evaluator.problem.measure(Cover.of(self._raw))

    @cached_property
    def bits_saved(self) -> float | None:
        return None

    @cached_property
    def truth(self) -> dict[str, float] | None:
        return None if self._truth is None else agreement_with(self._truth, Cover.of(self._raw))

    @property
    def labels(self) -> np.ndarray:
        return np.asarray(self._main, np.int64)

    @cached_property
    def profiler(self) -> Profiles:
        return Profiles(self.network, self.cover, self.labels, regulars=True)

    @cached_property
    def slices(self) -> list[dict[str, Any]]:
        return self._slices(list(self.network.nodes))

    def to_dict(self, names: list[str] | None = None) -> dict[str, Any]:
        return super().to_dict(names) | {"slices": self._slices(list(names or self.network.names()))}

    def _slices(self, names: list[Hashable]) -> list[dict[str, Any]]:
        cuts = np.searchsorted(self._strata.stratum, np.arange(1, len(self._strata.names)))
        parts = zip(self._strata.names, np.split(self._strata.node, cuts), np.split(self.by_copy, cuts))
        return [
            {"from": start, "to": end, "membership": dict(zip(map(names.__getitem__, nodes.tolist()), labels.tolist()))}
            for (start, end), nodes, labels in parts
        ]
