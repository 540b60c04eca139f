"""Assign the roles one after another: the ends, the direction, the times, the weight and the node attributes."""

from itertools import combinations

from .....framework.errors import InputError, Notice
from ....reading_rules import ReadingRule, is_on
from .. import headings
from ..profiles import Column, ColumnPair, describes_ends, repeat_share
from .columns import Roles, is_directed_edge
from .ends import find_ends
from .evidence import MAX_COLUMNS_COMPARED, EdgeTable
from .periods import find_period
from .refusals import check_not_flags, check_not_labelled_nodes, check_single_targets
from .rosters import check_not_roster
from .unused import check_unused_columns
from .weight_evidence import WeightEvidence
from .weights import find_weight

_MIN_ROWS_FOR_NODE_ATTRIBUTES = 21  # In a shorter table, each node may have a single value by chance.


class RoleFinder(EdgeTable):
    """Finds the roles of the columns of an edge list. See `EdgeTable` for the arguments."""

    def roles(self) -> Roles:
        """Return the roles, and add a notice for each guess. Raises an `InputError` if no reading is safe."""
        strata = self.requested_strata
        ends = self._checked_ends()
        remaining = _without(self.available, *ends)
        direction = next(filter(_holds_directions, remaining), None)
        times = self._times(remaining, ends)
        results = self._results_of_games(remaining, ends)
        evidence = WeightEvidence(self, ends, _without(remaining, direction, *times, *results), times)
        weight = find_weight(evidence)
        check_unused_columns(evidence, weight)
        if self.options.window and strata is None and len(times) == 1:
            strata = times[0]
        without_role = _without(remaining[:MAX_COLUMNS_COMPARED], weight, direction, *times)
        return Roles(
            *ends,
            weight=weight,
            direction=direction,
            has_timestamps=bool(self.options.time or _without(times, weight)),
            node_attributes=_find_node_attributes(without_role, ends),
            strata=strata,
            interval_end=self.requested_interval_end,
            times=tuple(times),
        )

    def _times(self, columns: list[Column], ends: ColumnPair) -> list[Column]:
        """Return those of the columns that hold the time of each row."""
        period = find_period(self, ends)
        return [
            column
            for column in columns
            if column in period or (_is_time_of_edge(column, ends) and not self._numbers_rows(column))
        ]

    def _numbers_rows(self, column: Column) -> bool:
        return self.is_index(column) and not column.holds_times and is_on(ReadingRule.INDEX_IS_NO_TIME)

    def _results_of_games(self, columns: list[Column], ends: ColumnPair) -> list[Column]:
        """Return the columns that say how each game ended. As weights, they would remove every lost game."""
        are_games = headings.names_sides_of_game(ends[0].heading, ends[1].heading)
        if not are_games or not is_on(ReadingRule.RESULTS_ARE_NO_WEIGHTS):
            return []
        results = [column for column in columns if column.numeric and headings.names_result(column.heading)]
        if results and self.options.weight is None and not self.options.unweighted:
            message = (
                f"The rows were read as games, so their results in {results[0]} were not used. "
                f"If those are weights, use --weight {results[0].index + 1}."
            )
            self.notices.append(Notice(message, "ignored-columns"))
        return results

    def _checked_ends(self) -> ColumnPair:
        if self.options.columns is None:
            check_not_roster(self)
        ends = find_ends(self)
        if misused := {self.requested_strata, self.requested_interval_end}.intersection(ends):
            raise InputError(
                f"{min(misused, key=str)} is an end of the edges, so it cannot be their layer or time. "
                "Choose another column, or name the ends with --columns."
            )
        if self.options.columns is None:
            check_single_targets(self, *ends)
            check_not_flags(self, ends)
            check_not_labelled_nodes(self, ends)
        return ends


def _without(columns: list[Column], *excluded: Column | None) -> list[Column]:
    return [column for column in columns if column not in excluded]


def _holds_directions(column: Column) -> bool:
    """Whether every cell that is not empty says that its edge is directed or undirected."""
    cells = set(column.cells) - {""}
    return len(cells) < 10 and all(is_directed_edge(cell, column) is not None for cell in cells)


def _is_time_of_edge(column: Column, ends: ColumnPair) -> bool:
    """Whether a column holds the time of each row.

    A sorted column without a heading does if it comes before the ends, or if pairs of nodes repeat as in a log. An
    edge list that is sorted by weight has each pair only once.
    """
    if column.holds_times:
        return True
    if column.heading:
        return headings.normalise(column.heading) in ("start", "end")
    return column.rises and (repeat_share(*ends) > 0 or column.index < ends[0].index)


def _find_node_attributes(columns: list[Column], ends: ColumnPair) -> tuple[ColumnPair, ...]:
    if len(ends[0].cells) < _MIN_ROWS_FOR_NODE_ATTRIBUTES:
        return ()
    return tuple(pair for pair in combinations(columns, 2) if describes_ends(pair, ends))
