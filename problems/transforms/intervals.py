"""Assigning the rows of an edge list to time slices. A row has one time, or lasts from a start to an end."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...framework.errors import InputError, Notice
from ..edge_list import EdgeList
from .dates import MICROSECONDS_PER_DAY, Dates
from .time_columns import DistinctValues, add_durations, names_duration
from .time_slices import Bound, Grid, cut_times, lacks_unit
from .times import Times, as_plain_numbers, means_no_end, read_times

# The rows that have this edge attribute end just before their end. The name is GEXF's.
OPEN_END_ATTRIBUTE = "endopen"
# The word in the heading of a start, and the words that may replace it in the heading of the end.
_END_WORDS = {
    **dict.fromkeys(("start", "begin", "from", "since"), ("end", "stop", "finish", "until", "to")),
    **dict.fromkeys(("started", "began"), ("ended", "stopped", "finished")),
    "onset": ("terminus", "offset", "duration"),
    "first": ("last",),
}
# An edge is copied into each of its slices, so one mistyped year could otherwise fill the memory.
_MAX_SLICES = 5000
_MAX_COPIED_ROWS = 50_000_000


class RowsInSlices(NamedTuple):
    """Pairs of a row and a slice that it is in. Slices without a row are left out.

    Attributes:
        rows: The row of each pair.
        slices: The index of the slice of each pair.
        bounds: The start and the end of each slice.
    """

    rows: np.ndarray
    slices: np.ndarray
    bounds: list[tuple[Bound, Bound]]


class Slicing(NamedTuple):
    """The options `window` and `date_order`."""

    window: str | None = None
    date_order: str | None = None


def slice_events(
    values: Sequence[Any], heading: str, slicing: Slicing, notices: list[Notice]
) -> tuple[np.ndarray, list[tuple[Bound, Bound]]]:
    """Return the slice of each distinct time of a column, and the bounds of the slices that are not empty."""
    times = read_times(values, heading, slicing.date_order, notices)
    if isinstance(times, Dates) and lacks_unit(slicing.window) and (numbers := as_plain_numbers(values)):
        # A window without a unit is in the column's own unit, even if the numbers could be weeks such as 202401.
        message = (
            f"The times in {heading} look like dates, but --window has no unit, so they were cut as plain numbers. "
            "To cut them by the calendar, add a unit, as in 4w or 1mo."
        )
        notices.append(Notice(message, "guessed-time-unit"))
        times = numbers
    return slice_times(times, slicing.window, notices)


def slice_times(
    times: Times, window: str | None, notices: list[Notice]
) -> tuple[np.ndarray, list[tuple[Bound, Bound]]]:
    """As `slice_events`, for times that are already read."""
    grid = cut_times(times, window, notices)
    used, slice_of_time = np.unique(grid.steps, return_inverse=True)
    return slice_of_time, grid.bounds(used)


def slice_intervals(edges: EdgeList, start: str, end: str, slicing: Slicing, notices: list[Notice]) -> RowsInSlices:
    """Put each row in every slice from its start to its end. Without a start or an end, it has no limit there.

    If the heading `end` names a duration, the row is over as soon as that has passed.
    """
    if names_duration(end):
        times, starts, ends = add_durations(edges, start, end, slicing.date_order, notices)
        is_open = np.ones(len(ends), bool)
    else:
        times, starts, ends = _read_intervals(edges, start, end, slicing.date_order, notices)
        is_open = _has_open_end(edges, times, starts, ends)
    grid = cut_times(times, slicing.window, notices)
    first = np.where(starts < 0, grid.steps.min(), grid.steps[starts])
    last = np.where(ends < 0, grid.steps.max(), grid.steps[ends])
    stops_before_slice = (ends >= 0) & grid.is_on_boundary[ends] & is_open
    last = np.maximum(first, last - stops_before_slice)
    return _repeat_rows(first, last, grid)


def report_unused_end(edges: EdgeList, start: str, slicing: Slicing, notices: list[Notice]) -> None:
    """Add a notice if another column holds the end of each row, so that the edges would last for several slices."""
    for end in _possible_ends(start, list(edges.edge_data)):
        try:
            rows = slice_intervals(edges, start, end, slicing, []).rows
        except InputError:
            continue
        if len(rows) > len(edges.sources):
            message = (
                f"Each edge is only in the slice of its {start}, and {end} was not used. "
                f"To keep each edge until its end, use --time {start},{end}."
            )
            notices.append(Notice(message, "ignored-columns"))
            return


def _possible_ends(start: str, attributes: list[str]) -> list[str]:
    """Return the attributes that are named as the end of `start` would be, such as `EndDate` for `StartDate`."""
    names = set()
    for word, replacements in _END_WORDS.items():
        if word in start.lower():
            names |= {re.sub(word, replacement, start.lower()) for replacement in replacements}
    return [attribute for attribute in attributes if str(attribute).lower() in names]


def _read_intervals(
    edges: EdgeList, start: str, end: str, date_order: str | None, notices: list[Notice]
) -> tuple[Times, np.ndarray, np.ndarray]:
    """Read both columns as one. Return the times, and the index of each row's start and end among them, or -1."""
    index_of: dict[Any, int] = {}
    indices = []
    for name in (start, end):
        column = DistinctValues.of(edges, name)
        joint_indices = [
            -1 if name == end and means_no_end(value) else index_of.setdefault(value, len(index_of))
            for value in column.values
        ]
        indices.append(np.array([*joint_indices, -1])[column.indices])  # The last entry is for the index -1.
    starts, ends = indices
    if not index_of:
        raise InputError(f"No edge has a value in {start} or {end}. Name the columns of the times with --time.")

    times = read_times(list(index_of), start, date_order, notices)
    values = times.instants if isinstance(times, Dates) else times.values
    is_reversed = (starts >= 0) & (ends >= 0) & (values[ends] < values[starts])
    if is_reversed.any():
        raise InputError(
            f"The {edges.describe_row(is_reversed.argmax())} has its {end} before its {start}. "
            "Correct it, or check the order in --time START,END."
        )
    return times, starts, ends


def _has_open_end(edges: EdgeList, times: Times, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """Return for each row whether its end is the first moment without the edge, and not the last one with it.

    A meeting from 9:00 to 10:00 is over at 10:00, but a contract from 2020 to 2022 holds in 2022. An end is also open
    if the next row of the same pair starts then, because the pair would otherwise count twice.
    """
    if isinstance(times, Dates) and (times.local % MICROSECONDS_PER_DAY).any():
        return np.ones(len(ends), bool)
    sources = np.asarray(edges.sources, np.int64)
    _, pairs = np.unique(sources * len(edges.nodes) + np.asarray(edges.targets), return_inverse=True)
    n_codes = max(starts.max(), ends.max()) + 2
    is_open = np.isin(pairs * n_codes + ends, pairs * n_codes + starts)
    is_open[list(edges.edge_data.get(OPEN_END_ATTRIBUTE, ()))] = True
    return is_open


def _repeat_rows(first: np.ndarray, last: np.ndarray, grid: Grid) -> RowsInSlices:
    """Repeat each row for all the steps of the grid from its first to its last."""
    lengths = last - first + 1
    if lengths.max() > _MAX_SLICES or lengths.sum() > _MAX_COPIED_ROWS:
        raise InputError(
            f"The edges last for up to {lengths.max():,.0f} slices, and for {lengths.sum(dtype=float):,.0f} in all, "
            "which is too many. Use a longer --window. If an edge has not ended, leave its end empty."
        )
    lengths = lengths.astype(np.int64)
    rows = np.repeat(np.arange(len(first)), lengths)
    steps_after_first = np.arange(len(rows)) - (np.cumsum(lengths) - lengths)[rows]
    used, slices = np.unique(first[rows] + steps_after_first, return_inverse=True)
    return RowsInSlices(rows, slices, grid.bounds(used))
