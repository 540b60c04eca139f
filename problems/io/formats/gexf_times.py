"""The times in a dynamic GEXF file: when each edge exists, and which weight it has then."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ....framework.errors import Notice
from ...edge_list import EdgeList
from ...reading_rules import ReadingRule, is_on
from ...transforms.dates import Dates
from ...transforms.intervals import OPEN_END_ATTRIBUTE
from ...transforms.times import read_times
from ..options import ReadOptions
from ..records import Attributes
from ..tables.numbers import parse_weight
from . import xmltree

_TIME_NAMES = {"start", "end", "timestamp"}
_INTERVAL = re.compile(r"[\[(]([^,;]+),([^,;]+)([\])])")  # One of those in `intervals="<[1, 2]; [5, 6)>"`.
_LIST_ITEM = re.compile(r"[^<>\[\],;]+")


class _Period(NamedTuple):
    """A stretch of time, which is a single moment if it starts when it ends. None stands for no limit."""

    start: str | None = None
    end: str | None = None
    is_end_open: bool = False

    def common_with(self, other: "_Period") -> "_Period | None":
        start = max(filter(None, (self.start, other.start)), key=_position, default=None)
        if self.end is None and other.end is None:
            return _Period(start)
        ending = [(_position(period.end), not period.is_end_open, period.end) for period in (self, other) if period.end]
        position, is_closed, end = min(ending)
        if start is not None and (_position(start) > position or (_position(start) == position and not is_closed)):
            return None
        return _Period(start, end, not is_closed)


_ALWAYS = _Period()


class DynamicEdges:
    """Turns each edge into rows: one for each of its periods if the user asks for time slices, and otherwise one.

    Attributes:
        weight_ids: The ids of the declared attributes that hold the weight.
    """

    def __init__(self, graph: Element, weight_ids: set[str | None], options: ReadOptions) -> None:
        self.weight_ids = weight_ids
        self._options = options
        self._weight_name = options.weight or "weight"
        names = {name.strip() for name in options.time.split(",")} if options.time else set()
        self._wants_periods = names <= _TIME_NAMES and bool(names or options.window)
        self._wants_intervals = self._wants_periods and len(names) != 1
        self._has_timed_weights = any(self._timed_weights(edge) for edge in graph.iter("edge"))
        self._periods_of_node = {node.get("id"): _periods(node) for node in graph.iter("node") if self._wants_periods}
        self._n_summed = 0

    def rows_of(self, edge: Element, attributes: Attributes) -> Iterator[Attributes]:
        """Yield the attributes of each row of an edge, given those that it has without regard to time."""
        if not is_on(ReadingRule.DYNAMIC_GEXF):
            yield attributes
            return
        if self._has_timed_weights:
            attributes = self._with_one_weight_name(attributes)
        weights = self._timed_weights(edge)
        if self._wants_periods:
            for period, weight in self._weights_by_period(edge, weights):
                yield attributes | _time_attributes(period) | ({} if weight is None else {self._weight_name: weight})
        elif weights:
            self._n_summed += len(weights) > 1
            place = "the edge from {!r} to {!r}".format(*xmltree.endpoints(edge))
            yield attributes | {self._weight_name: sum(parse_weight(weight, place) for _, weight in weights)}
        else:
            yield attributes

    def complete(self, edges: EdgeList) -> None:
        """Record in the edge list what `rows_of` has done."""
        if self._wants_intervals and is_on(ReadingRule.DYNAMIC_GEXF) and {"start", "end"} & edges.edge_data.keys():
            edges.strata = "start"
            edges.interval_end = "end"
        if self._n_summed and not self._options.unweighted:
            message = (
                f"{self._n_summed:,} edge(s) have a weight that changes over time, and its values were added up. "
                "To partition each time slice, use --time start,end."
            )
            edges.notices.append(Notice(message, "dynamic-attributes"))

    def _with_one_weight_name(self, attributes: Attributes) -> Attributes:
        """Gephi calls the weight `Weight` where it changes, and `weight` where it does not."""
        folded = self._weight_name.casefold()
        return {self._weight_name if name.casefold() == folded else name: value for name, value in attributes.items()}

    def _timed_weights(self, edge: Element) -> list[tuple[_Period, str]]:
        values = (value for value in edge.findall("attvalues/attvalue") if _key(value) in self.weight_ids)
        return [(period, value.get("value", "")) for value in values for period in _periods(value)]

    def _weights_by_period(self, edge: Element, weights: list[tuple[_Period, str]]) -> list[tuple[_Period, str | None]]:
        """Split the periods of an edge where its weight changes. The weight is None where no timed one applies."""
        rows: list[tuple[_Period, str | None]] = []
        for period in _periods(edge) or self._periods_of_ends(edge):
            parts = [(part, weight) for during, weight in weights if (part := period.common_with(during))]
            rows += parts or [(period, None)]
        return rows

    def _periods_of_ends(self, edge: Element) -> list[_Period]:
        """An edge without times of its own exists whenever both of its nodes do."""
        of_source, of_target = (self._periods_of_node.get(node) or [_ALWAYS] for node in xmltree.endpoints(edge))
        return [common for first in of_source for second in of_target if (common := first.common_with(second))]


def changing_values(graph: Element, tag: str) -> set[str | None]:
    """Return the ids of the attributes for which some node or edge, as `tag` says, has several values over time."""
    changing = set()
    for element in graph.iter(tag):
        first_values: dict[str | None, str | None] = {}
        for value in element.findall("attvalues/attvalue"):
            if first_values.setdefault(_key(value), value.get("value")) != value.get("value") and _periods(value):
                changing.add(_key(value))
    return changing


def _key(value: Element) -> str | None:
    return value.get("for", value.get("id"))


def _time_attributes(period: _Period) -> Attributes:
    return {
        "start": period.start,
        "end": period.end,
        "timestamp": period.start if period.start == period.end else None,
        OPEN_END_ATTRIBUTE: period.is_end_open or None,
    }


def _periods(element: Element) -> list[_Period]:
    """Return the periods of a node, an edge or a value in any notation of GEXF 1.1 to 1.3, or none if it has none."""
    spells = [*element.findall("spells/spell"), *element.findall("slices/slice")]
    return [period for spell in spells or [element] for period in _own_periods(spell)]


def _own_periods(element: Element) -> list[_Period]:
    if intervals := _INTERVAL.findall(element.get("intervals", "")):
        return [_Period(_limit(start), _limit(end), bracket == ")") for start, end, bracket in intervals]
    moments = _LIST_ITEM.findall(element.get("timestamps") or element.get("timestamp", ""))
    if moments:
        return [_Period(moment, moment) for moment in filter(None, map(_limit, moments))]
    start = _limit(element.get("start") or element.get("startopen", ""))
    # Some programs write the end in `endopen`, as the standard says, and others write "true" there.
    end = _limit(element.get("end") or element.get("endopen", ""))
    is_open = element.get("endopen", "false") != "false"
    return [_Period(start, end, is_open)] if start or end else []


def _limit(text: str) -> str | None:
    text = text.strip()
    return None if text.lower().lstrip("+-") in ("", "inf", "infinity") else text


@lru_cache(maxsize=4096)
def _position(time: str) -> float:
    """Return a number by which the times of one file can be compared."""
    times = read_times([time], "", None, [])
    return float(times.instants[0] if isinstance(times, Dates) else times.values[0])
