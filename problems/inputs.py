"""Loading all the data of a run: the network, and the communities that the user gives with it."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from hashlib import sha256
from typing import Any

import numpy as np

from ..framework.control.progress import report_progress
from ..framework.errors import InputError, warn
from .cover import Cover
from .evaluation.succession import EarlierCover, unused_numbers
from .io.networks import is_path, path_exists, read_quietly
from .io.options import ReadOptions
from .io.origin import earlier_resolutions, has_same_edges
from .io.partitions.named import NamedCommunities
from .io.partitions.options import GivenPartitions
from .io.partitions.reader import CommunityReader
from .io.partitions.slices import read_communities, read_truth
from .network import Network


@dataclass(frozen=True, eq=False)
class Inputs:
    """The loaded data of a run.

    Attributes:
        network: The network. Its `notices` have not been shown yet.
        truth: The known communities, which are only used to measure the result.
        initial: The partition to start from. With time slices, this and `truth` cover each node in each slice.
        fixed: For each node the number of its fixed group, or -1 if it is free.
        earlier: The communities whose names the result takes.
        updated: In an update, each node's community in `earlier`, or -1 if the node is new.
        earlier_resolutions: In an update, the resolution of the earlier result by its problem, if that is known.
    """

    network: Network
    truth: Cover | None = None
    initial: Cover | None = None
    fixed: np.ndarray | None = None
    earlier: EarlierCover | None = None
    updated: np.ndarray | None = None
    earlier_resolutions: Mapping[str, float] = field(default_factory=dict)

    def to_data(self) -> dict[str, Any]:
        """Return the plain data that a checkpoint stores. The network is represented by its fingerprint."""
        data = {
            "fingerprint": self.network.fingerprint(),
            "truth": None if self.truth is None else [self.truth.starts, self.truth.groups],
            "initial": None if self.initial is None else self.initial.labels,
            "fixed": self.fixed,
            "earlier": None if self.earlier is None else self.earlier.to_data(),
        }
        return data if self.updated is None else data | {"updated": self.updated}

    @classmethod
    def from_data(cls, network: Network, data: dict[str, Any]) -> "Inputs":
        return cls(
            network,
            truth=None if data["truth"] is None else Cover(*data["truth"]),
            initial=None if data["initial"] is None else Cover.of(data["initial"]),
            fixed=data["fixed"],
            earlier=None if data["earlier"] is None else EarlierCover.from_data(data["earlier"]),
            updated=data.get("updated"),
        )

    def digest(self) -> str:
        """Return a hash that differs for any two inputs that could give different results."""
        return sha256(repr(_with_arrays_hashed(list(self.to_data().values()))).encode()).hexdigest()


def holding_out(reading: ReadOptions, graph: Any, partitions: Sequence[Any], column: Any) -> ReadOptions:
    """Keep known communities out of the features of a table of samples, or they would shape the neighbour graph."""
    if not reading.knn:
        return reading
    return replace(reading, held_out=(*reading.held_out, *_columns_referred_to(graph, partitions, column)))


def warn_if_truth_is_feature(network: Network, truth: Any, column: Any) -> None:
    """A neighbour graph that was built before the truth was named may have the truth's column among its features."""
    names = _columns_referred_to(network.reading.path, [truth], column)
    for feature in network.reading.features:
        if {feature.heading or str(feature), str(feature.position + 1)}.intersection(names):
            warn(
                f"The truth, {feature}, was a feature when the neighbour graph was built. So it shaped the graph, and "
                f"the agreement with it is too high. Build the graph again with --set-aside {feature.position + 1}.",
                "truth-is-feature",
            )


def _columns_referred_to(table: Any, partitions: Sequence[Any], column: Any) -> list[str]:
    """A partition refers to a column of a table either by its heading, or by the table's own path and `column`."""
    names = []
    for partition in filter(is_path, partitions):
        if not path_exists(partition):
            names.append(str(partition))
        elif column is not None and _is_same_file(partition, table):
            names.append(str(column))
    return names


def load_inputs(graph: Any, reading: ReadOptions, partitions: GivenPartitions) -> Inputs:
    report_progress("reading")
    return load_partitions(read_quietly(graph, reading), partitions)


def load_partitions(network: Network, partitions: GivenPartitions) -> Inputs:
    """Read the given communities of a network that is already loaded."""
    reader = CommunityReader(network, partitions.column)
    inputs = Inputs(
        network,
        fixed=_load_fixed(reader, partitions.fixed),
        truth=read_truth(network, partitions.truth, reader),
        initial=_load_initial(network, reader, partitions.initial),
        earlier=None if partitions.numbered_as is None else _earlier_cover(reader.named(partitions.numbered_as)),
    )
    if partitions.update is not None:
        given = reader.named(partitions.update)
        inputs = _with_update(inputs, given)
        inputs = replace(inputs, earlier_resolutions=earlier_resolutions(partitions.update, given.origin))
        if is_path(partitions.update) and str(partitions.update).lower().endswith(".clu"):
            message = f"{partitions.update} does not name its nodes. It is only right if their order has not changed."
            warn(message, "matched-by-position")
    reader.check_column_found()
    warn_if_truth_is_feature(network, partitions.truth, partitions.column)
    return inputs


def _earlier_cover(given: NamedCommunities) -> EarlierCover:
    tree = [_earlier_cover(level) for level in given.tree]
    first_unused = next(unused_numbers((name for level in tree for name in level.names), given.first_unused))
    return EarlierCover(given.nodes, given.groups, given.names, given.departed, first_unused, tree=tree)


def _with_update(inputs: Inputs, given: NamedCommunities) -> Inputs:
    earlier = _earlier_cover(given)
    updated = earlier.labels(len(inputs.network))
    if (updated[earlier.nodes] != earlier.groups).any():
        message = "The earlier communities overlap. The update keeps each node in the largest of its communities only."
        warn(message, "initial-overlaps")
    is_same = has_same_edges(given.origin, inputs.network, updated)
    if is_same is None and updated.min() >= 0 and not given.departed:
        warn(
            "The earlier partition has the same nodes, and does not record its edges. So nodes may move even if no "
            "edge has changed. To rule that out, update from the result's JSON.",
            "earlier-edges-unknown",
        )
    return replace(inputs, earlier=earlier._replace(has_same_edges=bool(is_same)), updated=updated)


def _load_initial(network: Network, reader: CommunityReader, source: Any) -> Cover | None:
    if source is None:
        return None
    given = read_communities(network, source, reader, "The initial partition", "Each other node starts alone.")
    if given.overlapping:
        message = "The initial communities overlap. Each node starts in the largest of its communities."
        warn(message, "initial-overlaps")
    return Cover.of(given.with_singletons().labels)


def _load_fixed(reader: CommunityReader, source: Any) -> np.ndarray | None:
    if source is None:
        return None
    cover, unknown_nodes = reader.load(source)
    if cover.overlapping:
        raise InputError("A fixed node can be in one community only, but some are in several.")
    if unknown_nodes:
        message = f"{len(unknown_nodes):,} of the fixed nodes are not in the network, such as {unknown_nodes[0]!r}."
        warn(message, "unknown-nodes")
    groups = np.full(len(cover.membership_counts), -1)
    groups[cover.nodes] = cover.groups
    return groups


def _is_same_file(path: Any, graph: Any) -> bool:
    return is_path(graph) and os.path.isfile(graph) and os.path.isfile(path) and os.path.samefile(path, graph)


def _with_arrays_hashed(value: Any) -> Any:
    """Replace arrays by hashes of their content, since `repr` abbreviates a long array."""
    if isinstance(value, np.ndarray):
        return sha256(value.astype("<i8").tobytes()).hexdigest()
    if isinstance(value, list):
        return [_with_arrays_hashed(item) for item in value]
    return value
