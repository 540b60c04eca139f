"""Finding the communities of each time slice in a result, a table or a list of mappings."""

import json
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ....framework.errors import InputError
from ...network import Network
from ..files.errors import errors_in_file
from ..files.source import Source
from ..networks import is_path, path_exists
from ..options import ReadOptions
from ..tables import headings
from ..tables.profiles import Column
from ..tables.sheets import Sheet, is_frame, read_sheet, sheet_from_frame
from .reader import CommunityReader

# The headings of the start and the end of a period. The first pair is the one that evocom writes.
_BOUND_HEADINGS = (("from", "to"), ("start", "end"))


class TimedLabels(NamedTuple):
    """Communities that are given period by period.

    Attributes:
        labels: For each period, the pairs of a node and its community.
        starts: The start of each period as the source spells it. It is None if the periods are only in order.
        ends: The end of each period. It is None if the source gives one time for each.
        heading: The heading of the column of the starts, if the source is a table.
        is_quoted: Whether the source tells text from missing values, so that `NA` can be a label.
    """

    labels: list[list[tuple[Hashable, Hashable]]]
    starts: list[Any] | None = None
    ends: list[Any] | None = None
    heading: str = ""
    is_quoted: bool = True


def read_timed_labels(source: Any, network: Network, reader: CommunityReader) -> TimedLabels | None:
    """Return None if the source does not give separate communities for different times."""
    if is_frame(source):
        is_indexed_by_node = hasattr(source, "iloc") and any(source.index.names)
        return _from_table(sheet_from_frame(source.reset_index() if is_indexed_by_node else source), network, reader)
    if not is_path(source):
        return _from_object(source)
    # Standard input can be read only once, so it is left to `CommunityReader`.
    if str(source) == "-" or not path_exists(source):
        return None
    with suppress(ValueError, LookupError, TypeError, OSError):  # These mean that the file is not a saved result.
        document = json.loads(Path(source).read_bytes())
        return _from_object(dict(document).get("best", document)["slices"])  # `score` writes a solution alone.
    try:
        with errors_in_file(source):
            sheet = read_sheet(Source(source, ReadOptions()))
    except ValueError:
        return None
    return _from_table(sheet, network, reader)


def _from_object(source: Any) -> TimedLabels | None:
    solution = getattr(source, "best", source)  # A result stands for its best solution.
    slices = getattr(solution, "slices", None) or source
    if not isinstance(slices, list | tuple) or not slices:
        return None
    if not all(isinstance(entry, Mapping) for entry in slices):
        return None
    # In a result, each slice is a record that has its mapping under "membership".
    mappings = [entry["membership"] if isinstance(entry.get("membership"), Mapping) else entry for entry in slices]
    labels = [list(mapping.items()) for mapping in mappings]
    if all(entry.keys() >= {"from", "to", "membership"} for entry in slices):
        return TimedLabels(labels, [entry["from"] for entry in slices], [entry["to"] for entry in slices])
    return TimedLabels(labels)


def _from_table(sheet: Sheet, network: Network, reader: CommunityReader) -> TimedLabels | None:
    """Read a table that has a row for each node at each time."""
    time_columns = _find_time_columns(sheet.columns, network)
    others = [column for column in sheet.columns if column not in time_columns and column.heading != "slice"]
    if not time_columns or len(others) < 2:
        return None
    names = set(network.names())
    node_column = max(others, key=lambda column: (headings.names_node(column.heading), len(column.distinct & names)))
    nodes = sheet.names(node_column)
    # With one row for each node, a column such as `year` describes the node, unless it is that of the slices.
    is_one_slice = len(time_columns[0].distinct) == 1 and _is_time_of_slices(time_columns[0], network)
    if len(set(nodes)) == len(nodes) and not (is_one_slice or "slice" in sheet.headings):
        return None

    others.remove(node_column)
    communities = sheet.names(_find_community_column(sheet, others, reader))
    periods = zip(*(sheet.cells[column.index] for column in time_columns))
    labels_by_period: dict[tuple[Any, ...], list[tuple[Hashable, Hashable]]] = {}
    for row, (period, node, community) in enumerate(zip(periods, nodes, communities)):
        if period[0] in (None, ""):
            raise InputError(f"The communities have no {time_columns[0].heading} in {sheet.where(row)}. Fill it in.")
        labels_by_period.setdefault(period, []).append((node, community))
    starts, *ends = map(list, zip(*labels_by_period))
    labels = list(labels_by_period.values())
    return TimedLabels(labels, starts, ends[0] if ends else None, time_columns[0].heading, sheet.lines is None)


def _find_time_columns(columns: Sequence[Column], network: Network) -> list[Column]:
    """Return the columns of the start and the end, the one column of times, or none."""
    if not columns or not columns[0].cells:
        return []
    by_heading = {column.heading.casefold(): column for column in columns if column.heading}
    reading = network.reading
    for pair in (*_BOUND_HEADINGS, (str(reading.time_attribute), str(reading.end_attribute))):
        if all(name.casefold() in by_heading for name in pair):
            return [by_heading[name.casefold()] for name in pair]
    named = list(by_heading.values())
    candidates = [column for column in named if _is_time_of_slices(column, network)]
    candidates += [column for column in named if headings.names_time(column.heading) or column.kind == "date"]
    return candidates[:1]


def _is_time_of_slices(column: Column, network: Network) -> bool:
    return column.heading.casefold() in ("slice", (network.reading.time_attribute or "slice").casefold())


def _find_community_column(sheet: Sheet, candidates: list[Column], reader: CommunityReader) -> Column:
    requested = reader.take_column(sheet.headings)
    if requested is not None:
        return sheet.columns[requested]
    ranked = {column: headings.community_rank(column.heading) for column in candidates}
    named = {column: rank for column, rank in ranked.items() if rank is not None}
    if named:
        return min(named, key=named.__getitem__)
    if len(candidates) > 1:
        raise InputError(
            f"Any of {', '.join(map(str, candidates[:6]))} may hold the communities. Choose one with --column."
        )
    return candidates[0]
