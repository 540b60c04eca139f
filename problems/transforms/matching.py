"""Matching the periods for which communities are given with the time slices of a network."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...framework.errors import InputError, Notice
from .dates import MICROSECONDS_PER_DAY, Dates
from .time_slices import Bound, format_slice_bound, tidy_number
from .times import Counts, Times, as_dates, means_no_end


class Periods(NamedTuple):
    """Stretches of time. `starts` and `ends` are indices into `times`, and -1 is an end that is not given.

    Attributes:
        are_slices: Whether the periods are the slices of a run. Their ends are then exclusive, and a date without a
            zone may be in UTC. In other periods, such a date is always on the network's clock.
    """

    times: Times
    starts: np.ndarray
    ends: np.ndarray
    are_slices: bool


def overlaps(slices: Periods, given: Periods, notices: list[Notice]) -> list[dict[int, float]]:
    """For each slice, return the given periods that meet it, each with the length of the time that they share.

    A single moment shares a length of 1 with the period that contains it.
    """
    own_axis, given_axis = _on_one_axis(slices.times, given, notices)
    starts = given_axis[given.starts]
    ends = np.where(given.ends < 0, np.inf, given_axis[given.ends])
    includes_end = (starts == ends) | (not given.are_slices and not _has_time_of_day(given.times))
    includes_end &= (starts == ends) | ~np.isin(ends, starts[starts < ends])
    shared_lengths = []
    for start, end in zip(own_axis[slices.starts].tolist(), own_axis[slices.ends].tolist()):
        starts_in_time = (starts < end) | (starts == start)
        meeting = np.flatnonzero(starts_in_time & ((ends > start) | (includes_end & (ends == start))))
        lengths = np.minimum(ends[meeting], end) - np.maximum(starts[meeting], start)
        shared_lengths.append(dict(zip(meeting.tolist(), np.where(lengths > 0, lengths, 1).tolist())))
    return shared_lengths


def describe_span(bounds: Sequence[tuple[Bound, Bound]]) -> str:
    return f"from {format_slice_bound(bounds[0][0])} to {format_slice_bound(bounds[-1][1])}"


def index_periods(starts: Sequence[Any], ends: Sequence[Any]) -> tuple[list[Any], np.ndarray, np.ndarray]:
    """Return the distinct times, and the index among them of each start and each end, or -1 for an empty end."""
    ends = [None if means_no_end(end) else end for end in ends]
    index_of: dict[Any, int] = {}
    indices = [-1 if time in (None, "") else index_of.setdefault(time, len(index_of)) for time in (*starts, *ends)]
    return list(index_of), np.array(indices[: len(starts)]), np.array(indices[len(starts) :])


def _on_one_axis(own: Times, given: Periods, notices: list[Notice]) -> tuple[np.ndarray, np.ndarray]:
    """Return the times of both as numbers that can be compared."""
    if isinstance(own, Counts) and isinstance(given.times, Counts):
        # The bounds of slices are rounded, so the other numbers must be too.
        numbers = np.array(list(map(tidy_number, given.times.values.astype(float).tolist())), float)
        own_numbers = own.values.astype(float)
        are_apart = numbers.max() < own_numbers.min() or numbers.min() > own_numbers.max()
        if not (are_apart and as_dates(own) and as_dates(given.times)):  # Otherwise their units may differ.
            return own_numbers, numbers
    own_dates = as_dates(own)
    given_dates = as_dates(given.times)
    if own_dates is None or given_dates is None:
        raise InputError("Plain numbers cannot be compared with dates. Write them as the network does.")
    by_clock = not given_dates.has_zone
    if given.are_slices and own_dates.has_zone != given_dates.has_zone:
        by_clock = _slices_match_by_clock(own_dates, given_dates, notices)
    if by_clock:
        return own_dates.local.astype(float), given_dates.local.astype(float)
    return own_dates.instants.astype(float), given_dates.instants.astype(float)


def _slices_match_by_clock(own: Dates, given: Dates, notices: list[Notice]) -> bool:
    """Compare the slices of two runs, of which only one names a zone.

    The bounds of slices do not name UTC, so the other run is either in UTC or on the same clock. The reading in which
    more bounds coincide is taken.
    """
    n_on_clock = np.isin(own.local, given.local).sum()
    n_in_utc = np.isin(own.instants, given.instants).sum()
    if n_on_clock != n_in_utc:
        return bool(n_on_clock > n_in_utc)
    if n_in_utc and own.offsets.any() and not given.has_zone:
        message = (
            "Its times have no zone, and were put on the network's clock. "
            "If they are in UTC, write them as in 2024-01-31T00:00Z."
        )
        notices.append(Notice(message, "mixed-time-zones"))
    return not given.has_zone


def _has_time_of_day(times: Times) -> bool:
    return isinstance(times, Dates) and bool((times.local % MICROSECONDS_PER_DAY).any())
