"""Rules that choose the column that holds the weights of an edge list."""

from .....framework.errors import InputError, Notice
from ....reading_rules import ReadingRule, is_on
from .. import headings
from ..numbers import ACCOUNTING_ZERO
from ..profiles import Column
from ..rules import decide
from .columns import find_column, holds_signs, weights_of_words
from .evidence import EdgeTable
from .refusals import OTHER_SHAPES
from .weight_evidence import WeightEvidence

_MIN_LONG_ID = 1e15  # Social media give their users and posts such ids, and few amounts are as large.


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
    column = _evident_weight(evidence)
    has_negatives = column is not None and (column.values < 0).any()
    if len(evidence.signs) == 1 and not has_negatives and is_on(ReadingRule.SIGNS_FLAGS_AND_CODES):
        return column if column in evidence.signs else signs_under_any_heading(evidence)
    return column


def _evident_weight(evidence: WeightEvidence) -> Column | None:
    """Return the column that has the heading or the place of a weight, if all its cells can be read."""
    if evidence.table.has_header:
        column = weight_heading(evidence)
    elif is_on(ReadingRule.SIGNS_FLAGS_AND_CODES):
        column = _usual_place_of_weight(evidence)
    else:
        column = next(iter(evidence.columns), None)
    if column is None or column in evidence.node_attributes:
        return None
    n_dashes = sum(bool(ACCOUNTING_ZERO.fullmatch(cell)) for cell in column.filled) if column.numeric else 0
    n_readable = len(column.values) + (n_dashes if is_on(ReadingRule.SIGNS_FLAGS_AND_CODES) else 0)
    return column if weights_of_words(column) or n_readable == len(column.filled) else None


def _report_numbers_read_as_times(evidence: WeightEvidence) -> None:
    for column in evidence.times:
        is_named = headings.names_time(column.heading) or headings.normalise(column.heading) in ("start", "end")
        if column.numeric and not is_named:
            message = (
                f"The numbers in {column} look like times, so each row has weight 1. "
                f"If they are weights, use --weight {column.index + 1}."
            )
            evidence.table.notices.append(Notice(message, "ignored-columns"))
            return


def weight_heading(evidence: WeightEvidence) -> Column | None:
    """A column that is not empty has a word for a weight as its heading. Of several, the most reliable word wins."""
    columns = [column for column in evidence.columns if column.filled or holds_signs(column) or "NaN" in column.cells]
    if is_on(ReadingRule.SIGNS_FLAGS_AND_CODES):
        # A heading such as `rating_id` names no weight.
        columns = [column for column in columns if headings.last_word(column.heading) not in ("id", "ids")]
    index = headings.find_weight_heading([column.heading for column in columns])
    return None if index is None else columns[index]


def only_numeric_column(evidence: WeightEvidence) -> Column | None:
    """The table has a header, and one column of numbers or signs can be the weight. If several can, it is refused.

    A heading that ends in a word for a weight, like `edge_score`, is preferred to the others.
    """
    table = evidence.table
    if not table.has_header:
        return None
    columns = list(filter(evidence.can_be_weight, evidence.edge_attributes))
    columns = [column for column in columns if headings.names_weight(column.heading)] or columns
    if not columns:
        return None
    if len(columns) > 1:
        listed = ", ".join(map(_describe, columns[:6]))
        alternative = "" if evidence.lists_every_pair else ", or use --unweighted"
        raise InputError(f"any of {listed} may hold the weights. Choose with --weight COLUMN{alternative}.")
    weight = columns[0]
    message = f"The column {weight.heading!r} was read as the weight, so a larger value means a stronger connection."
    table.notices.append(Notice(message + _hint_to_ignore(evidence, weight), "guessed-weights"))
    return weight


def _describe(column: Column) -> str:
    return repr(column.heading) if column.heading else str(column)


def signs_under_any_heading(evidence: WeightEvidence) -> Column | None:
    """One column holds only signs. They count even under a heading like `type`, which otherwise names a code."""
    if len(evidence.signs) != 1 or not is_on(ReadingRule.SIGNS_FLAGS_AND_CODES):
        return None
    column = evidence.signs[0]
    message = f"The signs of the edges were read from {column}, so nodes with a negative edge tend to be kept apart."
    evidence.table.notices.append(Notice(message, "guessed-weights"))
    return column


def _hint_to_ignore(evidence: WeightEvidence, weight: Column) -> str:
    """Suggest --unweighted, unless that would connect every pair of nodes or would change nothing."""
    if evidence.lists_every_pair or weight in evidence.signs:
        return ""
    return " To ignore the weights, use --unweighted."


def column_after_ends(evidence: WeightEvidence) -> Column | None:
    """The table has no header, and the column after the ends holds numbers or signs."""
    table = evidence.table
    if table.has_header:
        return None
    column = _usual_place_of_weight(evidence)
    numeric = [other for other in evidence.edge_attributes if other.numeric]
    if column is None or (column.kind == "text" and not holds_signs(column)):
        if len(evidence.signs) != 1:  # Otherwise the next rule takes the signs.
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

    If there is none, a column before them is taken if it is the only one.
    """
    last_end = max(end.index for end in evidence.ends)
    columns = [column for column in evidence.columns if column.index > last_end]
    takes_first_of_many = len(evidence.columns) > 2 and not is_on(ReadingRule.SIGNS_FLAGS_AND_CODES)
    if not columns and (len(evidence.columns) == 1 or takes_first_of_many):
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
    may_be_id = weight.kind == "whole" and bool((weight.values >= _MIN_LONG_ID).any())
    if n_numeric > 1 or evidence.times or weight.index != 2 or may_be_time or may_be_id:
        message = f"The weights were read from {weight}. To choose another column, use --weight."
        evidence.table.notices.append(Notice(message + _hint_to_ignore(evidence, weight), "guessed-weights"))


# If no rule answers, the edges have no weights.
WEIGHT_RULES = (weight_heading, only_numeric_column, column_after_ends, signs_under_any_heading)
