"""The network: immutable arrays of edges, and the caller's own nodes."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from hashlib import sha256
from typing import Any, NamedTuple

import numpy as np

from ..framework.errors import Notice
from .kernels.graph import fill_rows

NAME_ATTRIBUTES = ("label", "Label", "name", "Name", "shared_name", "shared name")


class Adjacency(NamedTuple):
    """Symmetric compressed rows, each sorted, without self-loops. Kernels take it as three arguments."""

    indptr: np.ndarray
    indices: np.ndarray
    weights: np.ndarray

    def rows(self) -> np.ndarray:
        """The node that each entry belongs to."""
        return np.repeat(np.arange(len(self.indptr) - 1, dtype=np.int32), np.diff(self.indptr))

    def where(self, keep: np.ndarray) -> "Adjacency":
        if keep.all():
            return self
        indptr = np.concatenate([[0], np.cumsum(keep)])[self.indptr].astype(np.uint32)
        return Adjacency(indptr, self.indices[keep], self.weights[keep])


class Strata(NamedTuple):
    """The layers or the slices of time that a network is the sum of."""

    timed: bool
    names: Sequence[Any]  # A layer's name, or a slice's start and end.
    apart: "Network"  # With a copy of each node for each stratum in which it has an edge, stratum by stratum.
    node: np.ndarray  # What each is a copy of.
    stratum: np.ndarray


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A weighted network, which may be directed, bipartite and signed. `load_network` makes one.

    Attributes:
        nodes: The caller's own. Everywhere else, a node is its position here.
        sources, targets, weights: Arrays of the edges. Each stands once, in sorted order, with a weight that is not
            zero; an undirected one has its lower end first.
        directed, signed, bipartite: Its kind.
        side: In a bipartite network, true for the nodes of the second side.
        node_data: The nodes' attributes, by name and then by position.

    >>> network = load_network([("a", "b", 2), ("b", "c", -1)])
    >>> network.nodes, network.signed, network.neighbours(1).tolist()
    (['a', 'b', 'c'], True, [0, 2])
    """

    nodes: Sequence[Hashable]
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray
    directed: bool = False
    side: np.ndarray | None = None
    node_data: Mapping[str, Mapping[int, Any]] = field(default_factory=dict)
    edge_data: Mapping[str, Mapping[int, Any]] = field(default_factory=dict)  # By attribute, then edge.
    reading: Mapping[str, str] = field(default_factory=dict)  # What was found or guessed in the file.
    notices: Sequence[Notice] = ()
    first_edges: Sequence[tuple[int, int, float]] = ()  # As the file lists them, before repeats are merged.
    strata: Strata | None = None

    def __post_init__(self) -> None:
        for array in (self.sources, self.targets, self.weights, self.side):
            if array is not None:
                array.flags.writeable = False

    def __len__(self) -> int:
        return len(self.nodes)

    def __repr__(self) -> str:
        return f"<Network: {len(self)} nodes, {len(self.weights)} edges, {self.kind}>"

    def __reduce__(self) -> Any:
        """What is derived is not sent to workers."""
        return Network, tuple(getattr(self, each.name) for each in fields(self))

    @property
    def bipartite(self) -> bool:
        return self.side is not None

    @cached_property
    def signed(self) -> bool:
        return bool((self._all_weights < 0).any())

    @cached_property
    def weighted(self) -> bool:
        return bool((np.abs(self.weights) != 1).any())

    @property
    def kind(self) -> str:
        traits = [name for name in ("weighted", "signed", "bipartite") if getattr(self, name)]
        if self.strata:
            traits.append(
                f"{len(self.strata.names):,} {'slice' if self.timed else 'layer'}{'s' * (len(self.strata.names) != 1)}"
            )
        return ", ".join(["directed" if self.directed else "undirected", *traits])

    @property
    def timed(self) -> bool:
        return self.strata is not None and self.strata.timed

    def neighbours(self, node: int | np.integer) -> np.ndarray:
        """The positions of the nodes that are joined to this one, in either direction."""
        indptr, indices, _ = self.adjacency
        return indices[indptr[node] : indptr[node + 1]].astype(np.int32)

    def summary(self) -> dict[str, Any]:
        """The network as the JSON shows it. A total beyond the range of a float is null."""
        with np.errstate(over="ignore", invalid="ignore"):
            total = float(self.weights.sum())
        return {
            "nodes": len(self),
            "edges": len(self.weights),
            "total_weight": total if np.isfinite(total) else None,
            "directed": self.directed,
            "bipartite": self.bipartite,
            "signed": self.signed,
        } | ({"slices" if self.timed else "layers": len(self.strata.names)} if self.strata else {})

    def share_of(self, weight: Any) -> Any:
        """A weight as a share of all absolute weight. It is scaled first, so that no sum overflows."""
        unit, total = self._scale
        return weight / unit / total

    @property
    def _all_weights(self) -> np.ndarray:
        """Those of two layers may cancel in the sum."""
        return (self.strata.apart if self.strata else self).weights

    @cached_property
    def _scale(self) -> tuple[float, float]:
        if not len(self._all_weights):
            return 1.0, 1.0
        magnitudes = np.abs(self._all_weights)
        unit = float(magnitudes.max())
        return unit, float((magnitudes / unit).sum())

    @cached_property
    def adjacency(self) -> Adjacency:
        """Each pair's share of all absolute weight, with opposite arcs added up."""
        return self.adjacency_of(self.share_of(self.weights))

    def adjacency_of(self, weights: np.ndarray) -> Adjacency:
        """The same with other weights for the edges."""
        n, proper = len(self), self.sources != self.targets
        lows, highs, values = self.sources[proper], self.targets[proper], weights[proper]
        if self.directed:
            keys, pair = np.unique(pair_keys(lows, highs, n), return_inverse=True)
            values = np.bincount(pair, values, len(keys)).astype(float)
            lows, highs = (part.astype(np.int32) for part in np.divmod(keys, n))
        indptr = np.zeros(n + 1, np.uint32)
        indptr[1:] = np.cumsum(np.bincount(lows, minlength=n) + np.bincount(highs, minlength=n))
        adjacency = Adjacency(indptr, np.empty(2 * len(lows), np.uint32), np.empty(2 * len(lows)))
        fill_rows(lows, highs, values, indptr.copy(), adjacency.indices, adjacency.weights)
        return adjacency

    @cached_property
    def friends(self) -> Adjacency:
        """The positive part of `adjacency`."""
        return self.adjacency.where(self.adjacency.weights > 0)

    @cached_property
    def isolated(self) -> np.ndarray:
        """The nodes that have no neighbour."""
        return np.flatnonzero(np.diff(self.adjacency.indptr) == 0)

    def fingerprint(self) -> str:
        """A digest of all that a search can see."""
        digest = sha256(f"{len(self)} {self.directed} {self.bipartite}".encode())
        for array in (self.sources, self.targets, self.weights, self.side):
            if array is not None:
                digest.update(np.ascontiguousarray(array, array.dtype.newbyteorder("<")).data)
        digest.update(repr([node for node in self.nodes if isinstance(node, str | int)]).encode())
        if self.strata:
            digest.update(f"{self.strata.apart.fingerprint()} {self.strata.node.tolist()} {self.timed}".encode())
        return digest.hexdigest()

    def shown_names(self) -> Mapping[int, Any]:
        """What people call the nodes, where the file gives that beside their ids."""
        return next((self.node_data[key] for key in NAME_ATTRIBUTES if key in self.node_data), {})

    def names(self) -> list[str]:
        """The nodes as distinct strings, for files."""
        for spell in (str, repr):
            names = list(map(spell, self.nodes))
            if len(set(names)) == len(names):
                return names
        return [f"{name} #{position}" for position, name in enumerate(names)]


def pair_keys(sources: np.ndarray, targets: np.ndarray, nodes: int) -> np.ndarray:
    """One number for each unordered pair."""
    return np.minimum(sources, targets).astype(np.int64) * nodes + np.maximum(sources, targets)
