"""Reading the given communities of a network that may have time slices."""

import json
from collections.abc import Hashable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ....framework.errors import InputError
from ...cover import Cover
from ...network import Network, Strata
from ..files.errors import errors_in_file
from ..files.source import Source
from ..networks import is_path, path_exists
from ..options import ReadOptions
from ..tables.sheets import read_sheet
from .reader import CommunityReader

# A list is allocated up to the highest slice number. A longer number is probably a timestamp, and is refused.
_MAX_SLICE_DIGITS = 6

# For each time slice, a mapping from nodes to their communities.
_LabelsBySlice = list[Mapping[Any, Any]]


def read_truth(network: Network, source: Any, reader: CommunityReader) -> Cover | None:
    """Read the known communities that a result is compared with. Return None if `source` is None."""
    if source is None:
        return None
    return read_communities(network, source, reader, "The truth", "Agreement is measured on those nodes only.")


def read_communities(network: Network, source: Any, reader: CommunityReader, subject: str, consequence: str) -> Cover:
    """Read communities as `CommunityReader.division` does, but with support for time slices.

    If the network has time slices, the cover refers to the copies of the nodes in `network.strata`. The source may then
    be a list with one mapping per slice, a result, or a table with the columns node, slice and community. Any other
    source applies to all slices alike.
    """
    strata = network.strata
    if strata is None or not strata.timed:
        return reader.read(source, subject, consequence)
    labels_by_slice = _read_by_slice(source)
    if labels_by_slice is None:
        return _repeat_in_every_slice(reader.read(source, subject, consequence), strata)
    if len(labels_by_slice) > len(strata.names):
        raise InputError(
            f"{subject} has {len(labels_by_slice):,} time slices, but the network has only {len(strata.names):,}."
        )
    memberships = _match_copies(labels_by_slice, network.names(), strata)
    if not memberships:
        raise InputError(f"{subject} shares no node with the network in any time slice.")
    copies, communities = np.array(memberships).T
    return Cover.from_pairs(copies, communities, len(strata.node))


def _repeat_in_every_slice(cover: Cover, strata: Strata) -> Cover:
    """Put each copy of a node in all the communities of that node."""
    n_copies = len(strata.node)
    # This has one entry per membership, so a copy is repeated once for each of its communities.
    copies = np.repeat(np.arange(n_copies), cover.membership_counts[strata.node])
    offset_within_copy = np.arange(len(copies)) - np.searchsorted(copies, copies)
    entries = cover.starts[strata.node][copies] + offset_within_copy
    return Cover.from_pairs(copies, cover.groups[entries], n_copies)


def _match_copies(labels_by_slice: _LabelsBySlice, names: list[str], strata: Strata) -> list[tuple[int, int]]:
    """Return (copy, community number) pairs. A label means the same community in every slice."""
    labels_by_name = [{str(node): label for node, label in labels.items()} for labels in labels_by_slice]
    number_of_label: dict[Hashable, int] = {}
    memberships = []
    for copy, (node, time_slice) in enumerate(zip(strata.node.tolist(), strata.stratum.tolist())):
        if time_slice < len(labels_by_name) and names[node] in labels_by_name[time_slice]:
            label = labels_by_name[time_slice][names[node]]
            memberships.append((copy, number_of_label.setdefault(label, len(number_of_label))))
    return memberships


def _read_by_slice(source: Any) -> _LabelsBySlice | None:
    """Return None if the source does not give separate communities for each slice."""
    if not is_path(source):
        return _from_object(source)
    # Standard input can be read only once, so it is left to `CommunityReader`.
    if str(source) == "-" or not path_exists(source):
        return None
    with suppress(ValueError, LookupError, TypeError, OSError):  # These mean that the file is not a saved result.
        return _from_object(json.loads(Path(source).read_bytes())["best"]["slices"])
    return _from_table(source)


def _from_object(source: Any) -> _LabelsBySlice | None:
    solution = getattr(source, "best", source)  # A result stands for its best solution.
    slices = getattr(solution, "slices", None) or source
    if not isinstance(slices, list | tuple) or not slices:
        return None
    if not all(isinstance(entry, Mapping) for entry in slices):
        return None
    # In a result, each slice is a record that has its mapping under "membership".
    return [entry["membership"] if isinstance(entry.get("membership"), Mapping) else entry for entry in slices]


def _from_table(path: Any) -> _LabelsBySlice | None:
    try:
        with errors_in_file(path):
            sheet = read_sheet(Source(path, ReadOptions()))
    except ValueError:
        return None
    if not {"node", "slice", "community"} <= set(sheet.headings):
        return None

    nodes = sheet.names(sheet.columns[sheet.headings.index("node")])
    slice_cells = sheet.cells[sheet.headings.index("slice")]
    labels = sheet.cells[sheet.headings.index("community")]
    if not all(cell.isdecimal() and len(cell) <= _MAX_SLICE_DIGITS for cell in slice_cells):
        raise InputError(f"{path}: the column 'slice' must hold the number of each time slice, counted from 0.")
    slice_numbers = list(map(int, slice_cells))
    labels_by_slice: list[dict[str, str]] = [{} for _ in range(max(slice_numbers) + 1)]
    for node, time_slice, label in zip(nodes, slice_numbers, labels):
        labels_by_slice[time_slice][node] = label
    return list(labels_by_slice)
