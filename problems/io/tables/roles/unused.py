"""Check the columns that got no role. One of them may say that a row is no edge, or a negative one."""

from .....framework.errors import InputError, Notice
from ....reading_rules import ReadingRule, is_on
from .. import headings
from ..numbers import ACCOUNTING_ZERO
from ..profiles import Column
from .columns import SIGNS, holds_answers
from .weight_evidence import WeightEvidence

_MANY_ZEROS = 0.2  # As a share of the rows.


def check_unused_columns(evidence: WeightEvidence, weight: Column | None) -> None:
    """Add a notice for signs or many zeros that are not used. Refuse a reading that would connect every pair."""
    if not evidence.columns:
        return
    unused = [column for column in evidence.edge_attributes if column is not weight]
    if weight is None or not (weight in evidence.signs or (weight.values < 0).any()):
        _report_signs(evidence, unused, weight)
    with_zeros = [column for column in unused if _has_many_zeros(column, evidence)]
    if _connects_every_pair(evidence, weight):
        _report_complete_graph(evidence, with_zeros)
    elif with_zeros and evidence.table.has_header:  # Without a header, the unused columns already have a notice.
        _report_zeros(evidence, with_zeros[0], weight)


def _report_zeros(evidence: WeightEvidence, column: Column, weight: Column | None) -> None:
    """Add a notice, unless the weights already say which rows are edges."""
    if weight is None or (weight.numeric and weight.values.all() and evidence.marks_ties(column)):
        message = (
            f"The rows that have {'no' if holds_answers(column) else '0'} in {column} were read as edges too. "
            f"To keep only the other rows, use --weight {column.index + 1}."
        )
        evidence.table.notices.append(Notice(message, "ignored-columns"))


def _report_signs(evidence: WeightEvidence, unused: list[Column], weight: Column | None) -> None:
    for column in unused:
        has_negatives = column.heading and (column.values < 0).any() and evidence.can_be_weight(column)
        if column in evidence.signs or (has_negatives and weight is None):
            advice = f"To use them, give --weight {column.index + 1}."
            if weight is not None:
                advice += f" That ignores {weight}. To use both, multiply them into one column."
        elif _has_signs_among_words(column):
            advice = "To use them, replace all its words by numbers such as 1 and -1, and name it with --weight."
        else:
            continue
        message = f"The signs in {column} were not used, so no edge is negative. {advice}"
        evidence.table.notices.append(Notice(message, "ignored-columns"))
        return


def _has_signs_among_words(column: Column) -> bool:
    """Whether a column of a few categories has both signs beside words like `unknown`, or only their initials."""
    cells = set(column.cells)
    if {cell.upper() for cell in cells} == {"P", "N"}:
        return True
    return len(cells) < 10 and {1, -1} <= set(map(SIGNS.get, cells)) and "strand" not in headings.tokens(column.heading)


def _has_many_zeros(column: Column, evidence: WeightEvidence) -> bool:
    """Whether many rows have 0 or "no" in a column. A 0 that is the first of some codes does not count."""
    if evidence.marks_ties(column):
        return True
    if column.is_flag:
        may_mean_no_edge = not (headings.names_row_number(column.heading) and column.heading)
    else:
        may_mean_no_edge = column.numeric and evidence.can_be_weight(column)
    return bool(may_mean_no_edge and column.values.any() and (column.values == 0).mean() >= _MANY_ZEROS)


def _connects_every_pair(evidence: WeightEvidence, weight: Column | None) -> bool:
    """Whether all the rows become equal edges, although there is a row for every pair."""
    if weight is None:
        return evidence.lists_every_pair
    is_positive = weight.numeric and (weight.values > 0).all() and not any(map(ACCOUNTING_ZERO.fullmatch, weight.cells))
    return evidence.table.options.unweighted and bool(is_positive) and evidence.lists_every_pair


def _report_complete_graph(evidence: WeightEvidence, with_zeros: list[Column]) -> None:
    problem = "nearly every pair of nodes has a row, so without weights they are all connected alike"
    if with_zeros and is_on(ReadingRule.SIGNS_FLAGS_AND_CODES):
        column = with_zeros[0]
        raise InputError(
            f"{problem}. Name the column that says which pairs are connected, such as {column} with "
            f"--weight {column.index + 1}."
        )
    advice = "Leave out --unweighted" if evidence.table.options.unweighted else "Name a column with --weight"
    message = f"{problem.capitalize()}. {advice}, or remove the rows that are not edges."
    evidence.table.notices.append(Notice(message, "complete-graph"))
