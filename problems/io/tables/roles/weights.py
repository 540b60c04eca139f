"""Rules that choose the column that holds the weights of an edge list."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from .....framework.errors import InputError, Notice
from .. import headings
from ..profiles import Column, ColumnPair, describes_ends
from ..rules import decide
from .columns import find_column, holds_signs
from .evidence import MAX_COLUMNS_COMPARED, EdgeTable
from .refusals import OTHER_SHAPES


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


def find_weight(evidence: WeightEvidence) -> Column | None:
    """Return the column of the weights, or None if every edge has weight 1."""
    options = evidence.table.options
    if options.weight is not None:
        return _requested_weight(options.weight, evidence)
    if options.unweighted:
        return _find_signs(evidence)
    weight = decide(WEIGHT_RULES, evidence, default=None)
    if weight is None:
        _report_numbers_read_as_times(evidence)
    return weight


def _requested_weight(name: str, evidence: WeightEvidence) -> Column:
    weight = find_column(name, evidence.table.columns)
    if weight in evidence.ends:
        raise InputError(
            f"{weight} is an end of the edges, so it cannot be their weight. "
            "Choose another column, or name the ends with --columns."
        )
    return weight


def _find_signs(evidence: WeightEvidence) -> Column | None:
    """Find a column that clearly holds signs or weights, because --unweighted keeps the sign of each edge."""
    column = weight_heading(evidence) if evidence.table.has_header else next(iter(evidence.columns), None)
    if column is None or column in evidence.node_attributes:
        return None
    has_only_numbers = len(column.values) == len(column.filled)
    return column if holds_signs(column) or has_only_numbers else None


def _report_numbers_read_as_times(evidence: WeightEvidence) -> None:
    for column in evidence.times:
        if column.numeric and not headings.names_time(column.heading):
            message = (
                f"The numbers in {column} look like times, so each row has weight 1. "
                f"If they are weights, use --weight {column.index + 1}."
            )
            evidence.table.notices.append(Notice(message, "ignored-columns"))
            return


def weight_heading(evidence: WeightEvidence) -> Column | None:
    """A column that is not empty has a word for a weight as its heading. Of several, the most reliable word wins."""
    columns = [column for column in evidence.columns if column.filled or holds_signs(column) or "NaN" in column.cells]
    index = headings.find_weight_heading([column.heading for column in columns])
    if index is None:
        return None
    _report_unused_signs(evidence.table, columns, columns[index])
    return columns[index]


def _report_unused_signs(table: EdgeTable, columns: list[Column], weight: Column) -> None:
    signs = next((column for column in columns if headings.normalise(column.heading) == "sign"), None)
    if signs is not None and signs is not weight and not table.options.unweighted:
        message = f"The signs in {signs} were not used. To use them, give --weight {signs.index + 1}."
        table.notices.append(Notice(message, "ignored-columns"))


def only_numeric_column(evidence: WeightEvidence) -> Column | None:
    """The table has a header, and one column of numbers or signs can be the weight. If several can, it is refused.

    A heading that ends in a word for a weight, like `edge_score`, is preferred to the others.
    """
    table = evidence.table
    if not table.has_header:
        return None
    columns = [column for column in evidence.edge_attributes if _can_be_weight(column, table)]
    columns = [column for column in columns if headings.names_weight(column.heading)] or columns
    if not columns:
        return None
    if len(columns) > 1:
        listed = ", ".join(map(_describe, columns[:6]))
        raise InputError(f"any of {listed} may hold the weights. Choose with --weight COLUMN, or use --unweighted.")
    message = (
        f"The column {columns[0].heading!r} was read as the weight, so a larger value means a stronger connection. "
        "To ignore it, use --unweighted."
    )
    table.notices.append(Notice(message, "guessed-weights"))
    return columns[0]


def _describe(column: Column) -> str:
    return repr(column.heading) if column.heading else str(column)


def _can_be_weight(column: Column, table: EdgeTable) -> bool:
    if not (column.numeric or holds_signs(column)):
        return False
    if headings.names_no_weight(column.heading) or table.is_index(column):
        return False
    # NodeXL stores how each edge is drawn, in columns such as Width and Opacity.
    may_be_style = headings.last_word(column.heading) in ("width", "size")
    return not (may_be_style and "opacity" in map(headings.normalise, table.header))


def column_after_ends(evidence: WeightEvidence) -> Column | None:
    """The table has no header, and the column after the ends holds numbers or signs."""
    table = evidence.table
    if table.has_header:
        return None
    column = _usual_place_of_weight(evidence)
    numeric = [other for other in evidence.edge_attributes if other.numeric]
    if column is None or (column.kind == "text" and not holds_signs(column)):
        _report_unused_column(table, numeric[0] if numeric else column)
        return None
    if len(numeric) > 2 and table.options.columns is None:
        raise table.refusal(
            f"it has {len(table.columns)} columns and no header",
            f"For an edge list, use --weight COLUMN or --unweighted. {OTHER_SHAPES}",
        )
    _report_unless_obvious(evidence, column, n_numeric=len(numeric))
    return column


def _usual_place_of_weight(evidence: WeightEvidence) -> Column | None:
    """Return the first column without a role after the ends, unless it describes the nodes.

    If there is none, the first column before them is taken, except when there are exactly two to choose from.
    """
    last_end = max(end.index for end in evidence.ends)
    columns = [column for column in evidence.columns if column.index > last_end]
    if not columns and len(evidence.columns) != 2:
        columns = evidence.columns
    if not columns or columns[0] in evidence.node_attributes:
        return None
    return columns[0]


def _report_unused_column(table: EdgeTable, column: Column | None) -> None:
    if column is not None:
        message = f"Each row has weight 1, and {column} was not used. To choose a column of weights, use --weight."
        table.notices.append(Notice(message, "ignored-columns"))


def _report_unless_obvious(evidence: WeightEvidence, weight: Column, n_numeric: int) -> None:
    """Add a notice unless the weight is the third column and nothing suggests another reading."""
    may_be_time = weight.rises and len(weight.distinct) > 20
    if n_numeric > 1 or evidence.times or weight.index != 2 or may_be_time:
        message = (
            f"The weights were read from {weight}. "
            "To choose another column, use --weight. To ignore them, use --unweighted."
        )
        evidence.table.notices.append(Notice(message, "guessed-weights"))


# If no rule answers, the edges have no weights.
WEIGHT_RULES = (weight_heading, only_numeric_column, column_after_ends)
