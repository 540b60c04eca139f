"""The immutable network that every search works on."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from hashlib import sha256
from typing import Any, NamedTuple

import numpy as np

from ..framework.errors import Notice
from .kernels.graph import fill_rows
from .reading import Reading

# The node attributes in which graph programs store a name for display, in order of preference.
NAME_ATTRIBUTES = ("label", "Label", "name", "Name", "shared_name", "shared name")


class Adjacency(NamedTuple):
    """A symmetric adjacency matrix in compressed sparse row (CSR) form.

    Each row is sorted, and there are no self-loops. Kernels take the three arrays as separate arguments.
    """

    indptr: np.ndarray
    indices: np.ndarray
    weights: np.ndarray

    def rows(self) -> np.ndarray:
        """Return the row index of each stored entry."""
        n_nodes = len(self.indptr) - 1
        return np.repeat(np.arange(n_nodes, dtype=np.int32), np.diff(self.indptr))

    def where(self, keep: np.ndarray) -> "Adjacency":
        """Return the matrix with only the entries for which the mask `keep` is true."""
        if keep.all():
            return self
        kept_before = np.concatenate([[0], np.cumsum(keep)])
        indptr = kept_before[self.indptr].astype(np.uint32)
        return Adjacency(indptr, self.indices[keep], self.weights[keep])


class Strata(NamedTuple):
    """The layers or time slices of a network. "Stratum" stands for either, and the network is their sum.

    Attributes:
        timed: True for time slices, and false for layers.
        names: The name of each layer, or the start and end of each time slice.
        expanded: The expanded network. It has one copy of a node for each stratum in which that node has an edge.
            The copies are sorted by stratum, and no edge joins two strata.
        node: For each copy, the position of the original node.
        stratum: For each copy, the index of its stratum.
    """

    timed: bool
    names: Sequence[Any]
    expanded: "Network"
    node: np.ndarray
    stratum: np.ndarray


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A weighted network, which may be directed, bipartite and signed. Use `load_network` to make one.

    Attributes:
        nodes: The caller's node objects. Everywhere else, a node is identified by its position in this sequence.
        sources, targets, weights: The edges, as read-only arrays. Each edge occurs once, the edges are sorted, and no
            weight is zero. The source of an undirected edge is the node with the lower position.
        directed, signed, bipartite: The kind of network. It is signed if any weight is negative.
        side: In a bipartite network, true for the nodes of the second node set. Otherwise None.
        node_data: The node attributes, as `node_data[name][position]`.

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
    # The edge attributes, as `edge_data[name][position of the edge]`.
    edge_data: Mapping[str, Mapping[int, Any]] = field(default_factory=dict)
    # How the source was read, such as its format and the columns that were used.
    reading: Reading = field(default_factory=Reading)
    notices: Sequence[Notice] = ()
    # The first few edges as the source lists them, before repeated pairs are merged. `evocom info` shows them.
    first_edges: Sequence[tuple[int, int, float]] = ()
    strata: Strata | None = None

    def __post_init__(self) -> None:
        for array in self._arrays():
            array.flags.writeable = False

    def __len__(self) -> int:
        return len(self.nodes)

    def __repr__(self) -> str:
        return f"<Network: {len(self)} nodes, {len(self.weights)} edges, {self.kind}>"

    def __reduce__(self) -> tuple[type["Network"], tuple[Any, ...]]:
        """Pickle only the fields, so that cached properties such as `adjacency` are not sent to workers."""
        return Network, tuple(getattr(self, declared.name) for declared in fields(self))

    @property
    def bipartite(self) -> bool:
        return self.side is not None

    @cached_property
    def signed(self) -> bool:
        return bool((self._weights_before_summing < 0).any())

    @cached_property
    def weighted(self) -> bool:
        """Whether any weight differs from 1 and -1."""
        return bool((np.abs(self.weights) != 1).any())

    @property
    def timed(self) -> bool:
        """Whether the network is cut into time slices."""
        return self.strata is not None and self.strata.timed

    @property
    def kind(self) -> str:
        """A description such as "undirected, weighted, 3 layers"."""
        traits = ["directed" if self.directed else "undirected"]
        traits += [trait for trait in ("weighted", "signed", "bipartite") if getattr(self, trait)]
        if self.strata:
            count = len(self.strata.names)
            noun = "slice" if self.timed else "layer"
            traits.append(f"1 {noun}" if count == 1 else f"{count:,} {noun}s")
        return ", ".join(traits)

    def neighbours(self, node: int | np.integer) -> np.ndarray:
        """Return the positions of the nodes that share an edge with this node, in either direction."""
        indptr, indices, _ = self.adjacency
        return indices[indptr[node] : indptr[node + 1]].astype(np.int32)

    def summary(self) -> dict[str, Any]:
        """Describe the network for the JSON output. The total weight is None if it overflows a float."""
        with np.errstate(over="ignore", invalid="ignore"):
            total = float(self.weights.sum())
        summary = {
            "nodes": len(self),
            "edges": len(self.weights),
            "total_weight": total if np.isfinite(total) else None,
            "directed": self.directed,
            "bipartite": self.bipartite,
            "signed": self.signed,
        }
        if self.strata:
            summary["slices" if self.timed else "layers"] = len(self.strata.names)
        return summary

    def normalise_weight(self, weight: Any) -> Any:
        """Divide a weight, or an array of weights, by the total absolute weight of the network."""
        largest, scaled_total = self._total_weight_factors
        return weight / largest / scaled_total

    @cached_property
    def adjacency(self) -> Adjacency:
        """The symmetric adjacency matrix, with each weight divided by the total absolute weight."""
        return self.adjacency_of(self.normalise_weight(self.weights))

    def adjacency_of(self, weights: np.ndarray) -> Adjacency:
        """Build the symmetric adjacency matrix for the given edge weights.

        Self-loops are left out, and directed edges in opposite directions are added up.
        """
        n_nodes = len(self)
        not_loop = self.sources != self.targets
        lower = self.sources[not_loop]
        higher = self.targets[not_loop]
        weights = weights[not_loop]
        if self.directed:
            keys, pair_of_edge = np.unique(pair_keys(lower, higher, n_nodes), return_inverse=True)
            weights = np.bincount(pair_of_edge, weights, len(keys)).astype(float)
            lower, higher = (positions.astype(np.int32) for positions in np.divmod(keys, n_nodes))

        indptr = np.zeros(n_nodes + 1, np.uint32)
        indptr[1:] = np.cumsum(np.bincount(lower, minlength=n_nodes) + np.bincount(higher, minlength=n_nodes))
        n_entries = 2 * len(lower)
        adjacency = Adjacency(indptr, np.empty(n_entries, np.uint32), np.empty(n_entries))
        fill_rows(lower, higher, weights, indptr.copy(), adjacency.indices, adjacency.weights)
        return adjacency

    @cached_property
    def positive_adjacency(self) -> Adjacency:
        """The entries of `adjacency` that have a positive weight."""
        return self.adjacency.where(self.adjacency.weights > 0)

    @cached_property
    def isolated(self) -> np.ndarray:
        """The positions of the nodes that have no neighbour."""
        return np.flatnonzero(np.diff(self.adjacency.indptr) == 0)

    def fingerprint(self) -> str:
        """Return a SHA-256 digest of everything in the network that can affect a search.

        A checkpoint stores the digest to recognise its network. Any change to what is hashed here would make the
        existing checkpoints unusable.
        """
        digest = sha256(f"{len(self)} {self.directed} {self.bipartite}".encode())
        for array in self._arrays():
            little_endian = np.ascontiguousarray(array, array.dtype.newbyteorder("<"))
            digest.update(little_endian.data)
        # The repr of other objects may contain a memory address, which differs from run to run.
        plain_nodes = [node for node in self.nodes if isinstance(node, str | int)]
        digest.update(repr(plain_nodes).encode())
        if self.strata:
            digest.update(f"{self.strata.expanded.fingerprint()} {self.strata.node.tolist()} {self.timed}".encode())
        return digest.hexdigest()

    def display_names(self) -> Mapping[int, Any]:
        """Return the display names of the nodes by position, if the source has such names besides the ids."""
        for attribute in NAME_ATTRIBUTES:
            if attribute in self.node_data:
                return self.node_data[attribute]
        return {}

    def names(self) -> list[str]:
        """Return a unique string for each node, for use in files.

        This is `str(node)` if those are unique, or else `repr(node)`. As a last resort, the position is appended.
        """
        for to_text in (str, repr):
            names = list(map(to_text, self.nodes))
            if len(set(names)) == len(names):
                return names
        return [f"{name} #{position}" for position, name in enumerate(names)]

    def _arrays(self) -> list[np.ndarray]:
        return [array for array in (self.sources, self.targets, self.weights, self.side) if array is not None]

    @property
    def _weights_before_summing(self) -> np.ndarray:
        """The weights within the strata, if there are any. In the sum, the weights of two layers may cancel out."""
        return self.strata.expanded.weights if self.strata else self.weights

    @cached_property
    def _total_weight_factors(self) -> tuple[float, float]:
        """The total absolute weight as two factors: the largest absolute weight, and the total in units of it.

        The total itself could overflow a float.
        """
        if not len(self._weights_before_summing):
            return 1.0, 1.0
        magnitudes = np.abs(self._weights_before_summing)
        largest = float(magnitudes.max())
        return largest, float((magnitudes / largest).sum())


def pair_keys(sources: np.ndarray, targets: np.ndarray, n_nodes: int) -> np.ndarray:
    """Encode each unordered pair of nodes as one integer. `np.divmod(keys, n_nodes)` gives the pairs back."""
    return np.minimum(sources, targets).astype(np.int64) * n_nodes + np.maximum(sources, targets)
