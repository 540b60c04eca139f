"""Reading the given communities of a network that may have time slices. Slices are matched by their times."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from ....framework.errors import InputError, Notice, issue_notices, warn
from ...cover import Cover
from ...network import Network, Strata
from ...transforms.matching import Periods, describe_span, index_periods, overlaps
from ...transforms.times import read_times
from .reader import CommunityReader
from .tables import labelled
from .timed_sources import TimedLabels, read_timed_labels

# For each slice of the network, the given periods that apply to it, each with a weight.
_Matches = list[dict[int, float]]


class Given(NamedTuple):
    """Given communities. If they are by slice, they cover the copies of the nodes in `Network.strata`."""

    cover: Cover
    is_by_slice: bool

    def of_copies(self, strata: Strata) -> Cover:
        """Communities without times apply to all slices alike."""
        return self.cover if self.is_by_slice else _repeat_in_every_slice(self.cover, strata)


def read_truth(network: Network, source: Any, reader: CommunityReader) -> Cover | None:
    """Read the known communities that a result is compared with. Return None if `source` is None."""
    if source is None:
        return None
    return read_communities(network, source, reader, "The truth", "Agreement is measured on those nodes only.")


def read_communities(network: Network, source: Any, reader: CommunityReader, subject: str, consequence: str) -> Cover:
    """Read communities as `CommunityReader.read` does. With time slices, the cover is one of the nodes' copies."""
    given = read_as_given(network, source, reader, subject, consequence)
    return given.of_copies(network.strata) if network.strata and network.timed else given.cover


def read_as_given(network: Network, source: Any, reader: CommunityReader, subject: str, consequence: str) -> Given:
    """Read communities by slice if both the network and the source have times, and otherwise by node."""
    timed = read_timed_labels(source, network, reader) if network.timed else None
    if timed is not None:
        return Given(_cover_of_copies(network, timed, reader, subject, consequence), is_by_slice=True)
    cover = reader.read(source, subject, consequence)
    if cover.overlapping and network.timed:
        message = (
            f"{subject} puts some nodes in several communities, and these apply to every time slice. "
            "If it has a column of times, give it a header such as node,time,community."
        )
        warn(message, "ignored-times")
    elif cover.overlapping and read_timed_labels(source, network, reader):
        message = (
            f"{subject} has times, but the network has none, so each node is in all the communities that it was ever "
            "in. To cut the network into slices, use --time."
        )
        warn(message, "ignored-times")
    return Given(cover, is_by_slice=False)


def _repeat_in_every_slice(cover: Cover, strata: Strata) -> Cover:
    """Put each copy of a node in all the communities of that node."""
    n_copies = len(strata.node)
    # This has one entry per membership, so a copy is repeated once for each of its communities.
    copies = np.repeat(np.arange(n_copies), cover.membership_counts[strata.node])
    offset_within_copy = np.arange(len(copies)) - np.searchsorted(copies, copies)
    entries = cover.starts[strata.node][copies] + offset_within_copy
    return Cover.from_pairs(copies, cover.groups[entries], n_copies)


def _cover_of_copies(
    network: Network, timed: TimedLabels, reader: CommunityReader, subject: str, consequence: str
) -> Cover:
    """A label means the same community in every slice."""
    strata = network.strata
    assert strata is not None
    matches = _match_periods(network, timed, subject)
    if not any(matches):
        raise InputError(f"{subject} shares no time with the network, whose slices run {describe_span(strata.names)}.")
    labels_by_period = _labels_by_position(timed, reader)

    number_of_label: dict[Hashable, int] = {}
    memberships = []
    n_undecided = 0
    nodes_by_slice = np.split(strata.node, np.searchsorted(strata.stratum, np.arange(1, len(strata.names))))
    first_copy = 0
    for nodes, periods in zip(nodes_by_slice, matches):
        votes = _votes(periods, labels_by_period)
        for copy, node in enumerate(nodes.tolist(), first_copy):
            if node in votes:
                label = max(votes[node], key=votes[node].__getitem__)
                memberships.append((copy, number_of_label.setdefault(label, len(number_of_label))))
                n_undecided += len(votes[node]) > 1
        first_copy += len(nodes)
    if not memberships:
        raise InputError(f"{subject} shares no node with the network in any time slice.")

    if n_undecided:
        message = (
            f"{subject} gives a node several communities within one time slice, in {n_undecided:,} case(s). "
            "The one that it has for longest was taken."
        )
        warn(message, "several-communities-in-slice")
    if len(memberships) < len(strata.node):
        message = (
            f"{subject} covers {sum(map(bool, matches)):,} of the {len(matches):,} time slices, and "
            f"{len(memberships):,} of the {len(strata.node):,} nodes, counted once in each slice. {consequence}"
        )
        warn(message, "incomplete-partition")
    copies, communities = np.array(memberships).T
    return Cover.from_pairs(copies, communities, len(strata.node))


def _labels_by_position(timed: TimedLabels, reader: CommunityReader) -> list[list[tuple[int, Hashable]]]:
    """Replace the nodes by their positions. Unknown nodes and missing labels are left out."""
    names = list(dict.fromkeys(node for labels in timed.labels for node, _ in labels))
    # Each name is given as a community of its own, so that the reader matches it as it does in any partition.
    positions, groups, indices, *_ = reader.named({name: index for index, name in enumerate(names)})
    position_of = {names[int(indices[group])]: position for position, group in zip(positions.tolist(), groups.tolist())}
    notices: list[Notice] = []
    all_labels = dict.fromkeys(label for labels in timed.labels for _, label in labels)
    cleaned = dict(labelled([(label, label) for label in all_labels], timed.is_quoted, notices))
    issue_notices(notices)
    return [
        [(position_of[node], cleaned[label]) for node, label in labels if node in position_of and label in cleaned]
        for labels in timed.labels
    ]


def _votes(
    periods: dict[int, float], labels_by_period: list[list[tuple[int, Hashable]]]
) -> dict[int, dict[Hashable, float]]:
    """Return for each node how long it has each of its labels within one slice."""
    votes: dict[int, dict[Hashable, float]] = {}
    for period, length in periods.items():
        for node, label in labels_by_period[period]:
            lengths = votes.setdefault(node, {})
            lengths[label] = lengths.get(label, 0) + length
    return votes


def _match_periods(network: Network, timed: TimedLabels, subject: str) -> _Matches:
    assert network.strata is not None
    bounds = network.strata.names
    if timed.starts is None:
        return _match_in_order(list(range(len(timed.labels))), len(bounds), subject, is_expected=True)
    numbers = _slice_numbers(timed, len(bounds))
    if numbers is not None:
        return _match_in_order(numbers, len(bounds), subject, is_expected=False)

    own_times, starts, ends = index_periods(*zip(*bounds))
    slices = Periods(read_times(own_times, "", None, []), starts, ends, are_slices=True)
    given_times, starts, ends = index_periods(timed.starts, timed.ends or timed.starts)
    notices: list[Notice] = []
    try:
        times = read_times(given_times, timed.heading, network.reading.options.get("date_order"), notices)
        matches = overlaps(slices, Periods(times, starts, ends, are_slices=timed.heading in ("", "from")), notices)
    except InputError as error:
        raise InputError(f"{subject} has times that cannot be used. {error}") from None
    issue_notices(Notice(f"{subject}: {notice}", notice.code) for notice in notices)
    return matches


def _slice_numbers(timed: TimedLabels, n_slices: int) -> list[int] | None:
    """Return the numbers in a column `slice`, unless it holds times. evocom numbers its slices from 0."""
    cells = list(map(str, timed.starts or ()))
    if timed.heading.casefold() != "slice" or not all(cell.isdecimal() and len(cell) < 10 for cell in cells):
        return None
    numbers = list(map(int, cells))
    return numbers if min(numbers) == 0 or max(numbers) < n_slices else None


def _match_in_order(numbers: list[int], n_slices: int, subject: str, is_expected: bool) -> _Matches:
    """Match periods that have no times by their numbers. `is_expected` says that the source has no room for times."""
    n_given = max(numbers) + 1
    if n_given > n_slices:
        raise InputError(f"{subject} has {n_given:,} time slices, but the network has only {n_slices:,}.")
    if n_given < n_slices or not is_expected:
        message = (
            f"{subject} has no times, so its slice 0 was taken to be the network's first slice, and so on. "
            "If they start at different times, give a table with the columns node, time and community."
        )
        warn(message, "slices-matched-in-order")
    matches: _Matches = [{} for _ in range(n_slices)]
    for period, number in enumerate(numbers):
        matches[number][period] = 1
    return matches
