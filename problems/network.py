"""The immutable network that every search works on."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from hashlib import sha256
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ..framework.errors import Notice
from .columns import select_rows
from .compressed_edges import BLOCK_SIZE, Adjacency, CompressedEdges, EdgeBlock
from .reading import Reading

# The node attributes in which graph programs store a name for display, in order of preference.
NAME_ATTRIBUTES = ("label", "Label", "name", "Name", "shared_name", "shared name")

# A search can use weights as they are if the largest lies in this range. Then not even their squares overflow 32 bits.
_ORDINARY_WEIGHTS = (1e-12, 1e12)


class CompactAdjacency(NamedTuple):
    """An adjacency matrix, and the factor that turns its weights into fractions of the total absolute weight."""

    graph: Adjacency
    unit: float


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
            weight is zero. The source of an undirected edge is the node with the lower position. These
            arrays are made when they are first used, and take 16 bytes an edge.
        directed, signed, bipartite: The kind of network. It is signed if any weight is negative.
        side: In a bipartite network, true for the nodes of the second node set. Otherwise None.
        node_data: The node attributes, as `node_data[name][position]`.

    >>> network = load_network([("a", "b", 2), ("b", "c", -1)])
    >>> network.nodes, network.signed, network.neighbours(1).tolist()
    (['a', 'b', 'c'], True, [0, 2])
    """

    nodes: Sequence[Hashable]
    edges: CompressedEdges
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
        assert len(self.nodes) == self.edges.n_nodes, "Kernels do not check their indices, so each node needs a row."
        if self.side is not None:
            self.side.flags.writeable = False

    def __len__(self) -> int:
        return len(self.nodes)

    def __repr__(self) -> str:
        return f"<Network: {len(self)} nodes, {self.n_edges} edges, {self.kind}>"

    def __reduce__(self) -> tuple[type["Network"], tuple[Any, ...]]:
        """Pickle only the fields, so that cached properties such as `adjacency` are not sent to workers."""
        return Network, tuple(getattr(self, declared.name) for declared in fields(self))

    @property
    def n_edges(self) -> int:
        return len(self.edges)

    @property
    def sources(self) -> np.ndarray:
        return self._all_edges.sources

    @property
    def targets(self) -> np.ndarray:
        return self._all_edges.targets

    @property
    def weights(self) -> np.ndarray:
        return self._all_edges.weights

    @property
    def directed(self) -> bool:
        return self.edges.directed

    @property
    def bipartite(self) -> bool:
        return self.side is not None

    @property
    def signed(self) -> bool:
        return self._before_summing.edges.weight_range[0] < 0

    @cached_property
    def weighted(self) -> bool:
        """Whether any weight differs from 1 and -1."""
        lowest, highest = self.edges.weight_range
        if abs(lowest) != 1 or abs(highest) != 1:
            return True
        return lowest != highest and any((np.abs(block.weights) != 1).any() for block in self.edge_blocks())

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
        indptr, indices, _ = self.compact_adjacency.graph
        return indices[indptr[node] : indptr[node + 1]].astype(np.int32)

    def edge_blocks(self) -> Iterator[EdgeBlock]:
        """Yield `sources`, `targets` and `weights` in parts, so that a large network never needs them whole."""
        return self.edges.blocks() if self.edges.is_large else iter([self._all_edges])

    def with_weights(self, weights: np.ndarray) -> "Network":
        """Return a copy with another weight for each edge. An edge of weight zero is removed."""
        kept = np.flatnonzero(weights)
        block = EdgeBlock(self.sources[kept], self.targets[kept], weights[kept])
        edges = CompressedEdges.from_blocks(len(self), [block], len(kept))
        edge_data = self.edge_data if len(kept) == len(weights) else select_rows(self.edge_data, kept)
        return replace(self, edges=edges if self.directed else edges.as_undirected(), edge_data=edge_data)

    def summary(self) -> dict[str, Any]:
        """Describe the network for the JSON output. The total weight is None if it overflows a float."""
        with np.errstate(over="ignore", invalid="ignore"):
            total = float(sum(block.weights.sum() for block in self.edge_blocks()))
        summary = {
            "nodes": len(self),
            "edges": self.n_edges,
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
        if self.directed:
            return self.adjacency_of(self.normalise_weight(self.weights))
        graph = self.edges.adjacency()
        return graph._replace(weights=self.normalise_weight(graph.weights.astype(float, copy=False)))

    @cached_property
    def compact_adjacency(self) -> CompactAdjacency:
        """The same as `adjacency`, but on a large network the weights are the stored ones and not a scaled copy."""
        if self.uses_stored_weights:
            return CompactAdjacency(self.edges.adjacency(), self.normalise_weight(1.0))
        return CompactAdjacency(self.adjacency, 1.0)

    @property
    def uses_stored_weights(self) -> bool:
        lowest, highest = _ORDINARY_WEIGHTS
        return self.edges.is_large and lowest < max(map(abs, self.edges.weight_range)) < highest

    def adjacency_of(self, weights: np.ndarray) -> Adjacency:
        """Build the symmetric adjacency matrix for the given edge weights.

        Self-loops are left out, and directed edges in opposite directions are added up.
        """
        n_nodes = len(self)
        pairs = EdgeBlock(self.sources, self.targets, weights)
        if self.directed:
            keys, pair_of_edge = np.unique(pair_keys(self.sources, self.targets, n_nodes), return_inverse=True)
            lower, higher = (positions.astype(np.int32) for positions in np.divmod(keys, n_nodes))
            pairs = EdgeBlock(lower, higher, np.bincount(pair_of_edge, weights, len(keys)))
        graph = CompressedEdges.from_blocks(n_nodes, [pairs], len(pairs.weights)).as_undirected().adjacency()
        return graph._replace(weights=graph.weights.astype(float, copy=False))

    @cached_property
    def positive_adjacency(self) -> Adjacency:
        """The entries of `adjacency` that have a positive weight."""
        return self.adjacency.where(self.adjacency.weights > 0)

    @cached_property
    def isolated(self) -> np.ndarray:
        """The positions of the nodes that have no neighbour."""
        return np.flatnonzero(np.diff(self.compact_adjacency.graph.indptr) == 0)

    def fingerprint(self) -> str:
        """Return a SHA-256 digest of everything in the network that can affect a search.

        A checkpoint stores the digest to recognise its network. Any change to what is hashed here would make the
        existing checkpoints unusable.
        """
        digest = sha256(f"{len(self)} {self.directed} {self.bipartite}".encode())
        for column in EdgeBlock._fields:
            for block in self.edge_blocks():
                array = getattr(block, column)
                digest.update(np.ascontiguousarray(array, array.dtype.newbyteorder("<")).data)
        if self.side is not None:
            digest.update(self.side.tobytes())
        for text in _repr_of_plain_nodes(self.nodes):
            digest.update(text.encode())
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

    @cached_property
    def _all_edges(self) -> EdgeBlock:
        edges = EdgeBlock(*map(np.concatenate, zip(*self.edges.blocks())))
        for array in edges:
            array.flags.writeable = False
        return edges

    @property
    def _before_summing(self) -> "Network":
        """The network of the strata, if there are any. In their sum, the weights of two layers may cancel out."""
        return self.strata.expanded if self.strata else self

    @cached_property
    def _total_weight_factors(self) -> tuple[float, float]:
        """The total absolute weight as two factors: the largest absolute weight, and the total in units of it.

        The total itself could overflow a float.
        """
        network = self._before_summing
        if not network.n_edges:
            return 1.0, 1.0
        largest = max(map(abs, network.edges.weight_range))
        if network.uses_stored_weights and not network.signed:
            return largest, network.edges.total_weight() / largest
        return largest, float(sum((np.abs(block.weights) / largest).sum() for block in network.edge_blocks()))


def _repr_of_plain_nodes(nodes: Sequence[Hashable]) -> Iterator[str]:
    """Yield, in parts, the `repr` of the list of the nodes that are strings or integers.

    The `repr` of other objects may contain a memory address, which differs from run to run.
    """
    plain_nodes = (node for node in nodes if isinstance(node, str | int))
    separator = ""
    yield "["
    while part := list(islice(plain_nodes, BLOCK_SIZE)):
        yield separator + repr(part)[1:-1]
        separator = ", "
    yield "]"


def pair_keys(sources: np.ndarray, targets: np.ndarray, n_nodes: int) -> np.ndarray:
    """Encode each unordered pair of nodes as one integer. `np.divmod(keys, n_nodes)` gives the pairs back."""
    return np.minimum(sources, targets).astype(np.int64) * n_nodes + np.maximum(sources, targets)
