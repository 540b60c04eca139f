"""Communities that are given for a network with slices of time."""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ....framework.errors import InputError
from ...cover import Cover
from ...network import Network
from ..files.source import Source, blaming
from ..networks import is_path, is_there
from ..options import ReadOptions
from ..tables.sheets import sheet_of_file
from .reader import CommunityReader


def division_for(network: Network, source: Any, reader: CommunityReader, role: str, rest: str) -> Cover:
    """With slices, of the nodes' copies: from a mapping for each, a result, `node,slice,community`, or one for all."""
    if not (network.timed and (strata := network.strata)):
        return reader.division(source, role, rest)
    memberships = _by_slice(source)
    if memberships is None:
        whole = reader.division(source, role, rest)
        counts = whole.memberships[strata.node]
        copies = np.repeat(np.arange(len(counts)), counts)
        places = whole.starts[strata.node][copies] + np.arange(len(copies)) - np.searchsorted(copies, copies)
        return Cover.from_pairs(copies, whole.groups[places], len(counts))
    if len(memberships) > len(strata.names):
        raise InputError(f"{role} has {len(memberships):,} slices, and the network {len(strata.names):,}.")
    names, numbers = network.names(), {}  # type: ignore[var-annotated]
    memberships = [{str(node): label for node, label in each.items()} for each in memberships]
    pairs = [
        (copy, numbers.setdefault(memberships[at][names[node]], len(numbers)))
        for copy, (node, at) in enumerate(zip(strata.node.tolist(), strata.stratum.tolist()))
        if at < len(memberships) and names[node] in memberships[at]
    ]
    if not pairs:
        raise InputError(f"{role} shares no node with the network's slices.")
    copies, groups = np.array(pairs).T
    return Cover.from_pairs(copies, groups, len(strata.node))


def _by_slice(source: Any) -> list[Mapping[Any, Any]] | None:
    if is_path(source):
        return _in_file(source) if is_there(source) and str(source) != "-" else None
    source = getattr(getattr(source, "best", source), "slices", None) or source
    if not isinstance(source, list | tuple) or not source or not all(isinstance(each, Mapping) for each in source):
        return None
    return [each["membership"] if isinstance(each.get("membership"), Mapping) else each for each in source]


def _in_file(path: Any) -> list[Mapping[Any, Any]] | None:
    with suppress(ValueError, LookupError, TypeError, OSError):
        return _by_slice(json.loads(Path(path).read_bytes())["best"]["slices"])
    try:
        with blaming(path):
            sheet = sheet_of_file(Source(path, ReadOptions()))
        node, when, community = (sheet.columns[sheet.headings.index(name)] for name in ("node", "slice", "community"))
    except ValueError:
        return None
    if not all(cell.isdecimal() and len(cell) < 7 for cell in sheet.cells[when.at]):
        raise InputError(f"{path}: the column slice must count the slices from 0.")
    memberships: list[Any] = [{} for _ in range(max(map(int, sheet.cells[when.at])) + 1)]
    for name, at, label in zip(sheet.names(node), sheet.cells[when.at], sheet.cells[community.at]):
        memberships[int(at)][name] = label
    return memberships


def truth_for(network: Network, source: Any, reader: CommunityReader) -> Cover | None:
    return (
        None
        if source is None
        else division_for(network, source, reader, "The truth", "Agreement is measured on those.")
    )
