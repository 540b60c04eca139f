"""The evidence that the rules about weights share."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from ....reading_rules import ReadingRule, is_on
from .. import headings
from ..profiles import Column, ColumnPair, describes_ends
from .columns import holds_answers, holds_signs
from .evidence import MAX_COLUMNS_COMPARED, EdgeTable

_NEARLY_ALL_PAIRS = 0.9
_MIN_POSSIBLE_PAIRS = 9  # Fewer pairs are often all connected.
_LARGE_SAMPLE = 1000  # A sample of this number of rows may be a small part of its table.
_MANY_PAIRS_IN_SAMPLE = 0.2  # A sample of a large table of all pairs has at least this share of the pairs of its nodes.
_MIN_ROWS_COUNTED = 6  # Fewer weights can be 1, 2, 3 and so on by chance.


@dataclass
class WeightEvidence:
    table: EdgeTable
    ends: ColumnPair
    columns: list[Column]  # The columns that have no role so far.
    times: list[Column]  # The columns that hold times.

    @cached_property
    def node_attributes(self) -> set[Column]:
        """The columns that describe the source or the target, and not the edge."""
        pairs = combinations(self.columns[:MAX_COLUMNS_COMPARED], 2)
        return {column for pair in pairs if describes_ends(pair, self.ends) for column in pair}

    @property
    def edge_attributes(self) -> list[Column]:
        return [column for column in self.columns if column not in self.node_attributes]

    @cached_property
    def share_of_pairs(self) -> float:
        """The share of the possible pairs of nodes that have a row, or 0 if there are too few to mean anything."""
        source, target = self.ends
        pairs = {frozenset(pair) for pair in zip(source.ids, target.ids) if all(pair) and pair[0] != pair[1]}
        n_shared = len(source.distinct & target.distinct)
        n_possible = len(source.distinct) * len(target.distinct) - n_shared * (n_shared + 1) // 2
        is_large_enough = n_possible >= _MIN_POSSIBLE_PAIRS and min(len(source.distinct), len(target.distinct)) > 2
        return len(pairs) / n_possible if is_large_enough else 0

    @property
    def lists_every_pair(self) -> bool:
        """Whether nearly every pair of nodes has a row, so that only another column can say which are connected."""
        return self.share_of_pairs >= _NEARLY_ALL_PAIRS and self.table.requested_strata is None

    def marks_ties(self, column: Column) -> bool:
        """Whether a column of 0 and 1, or of yes and no, says which rows are edges. If not, it describes the edges."""
        if not (column.is_flag or holds_answers(column)):
            return False
        if headings.names_tie(column.heading) or headings.names_weight(column.heading) or self.lists_every_pair:
            return True
        return len(column.cells) >= _LARGE_SAMPLE and self.share_of_pairs >= _MANY_PAIRS_IN_SAMPLE

    def can_be_weight(self, column: Column) -> bool:
        """Whether a column holds amounts or signs, and not ids, codes or flags."""
        if is_on(ReadingRule.SIGNS_FLAGS_AND_CODES):
            if column.is_flag or holds_answers(column):
                return self.marks_ties(column)
            if _holds_codes(column):
                return False
        if not (column.numeric or holds_signs(column)):
            return False
        if headings.names_no_weight(column.heading) or self.table.is_index(column):
            return False
        # NodeXL stores how each edge is drawn, in columns such as Width and Opacity.
        may_be_style = headings.last_word(column.heading) in ("width", "size")
        return not (may_be_style and "opacity" in map(headings.normalise, self.table.header))

    @cached_property
    def signs(self) -> list[Column]:
        """The columns that hold only signs, as symbols, words or 1 and -1. The strand of a gene is not a sign."""
        return [
            column
            for column in self.edge_attributes
            if (holds_signs(column) or column.distinct | {"0"} == {"-1", "0", "1"})
            and "strand" not in headings.tokens(column.heading)
        ]


def _holds_codes(column: Column) -> bool:
    """Whether the heading names a code, or the column counts the rows and the heading names no amount."""
    if column.kind != "fraction" and headings.names_code(column.heading):
        return True
    is_counter = column.counts_rows and (column.index == 0 or len(column.cells) >= _MIN_ROWS_COUNTED)
    return is_counter and not headings.names_quantity(column.heading)
