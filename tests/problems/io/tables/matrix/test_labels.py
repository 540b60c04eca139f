"""The rules that decide whether the rows and the columns of a matrix are the same nodes."""

import numpy as np
from rule_cases import REFUSED, check_rule, for_each_rule

from evocom.problems.io.tables.matrix import labels as rules
from evocom.problems.io.tables.matrix.entries import SparseMatrix

# A case gives the row labels and the column labels of a matrix whose only entry is in the first row and the second
# column. The answer is the edge that this entry becomes.
CASES = {
    rules.same_labels: [("a b c | a c b", "a -> c"), ("a b | A B", None)],
    rules.same_labels_after_renaming: [("1st a-b | X1st a.b", "1st -> a-b"), ("a b | a c", None)],
    rules.same_positions: [
        ("a b c | V1 V2 V3", "a -> b"),
        ("1 2 3 | p q r", "p -> q"),
        ("a b c | p q r", "a -> b", {"requested": True}),
        ("a b c | p q r", None),
    ],
    rules.last_rows_missing: [("a b | a b c", REFUSED), ("1 2 | 1 2 3", None)],
    rules.mostly_shared_labels: [("a b c | b d c", "a -> d"), ("a b c | p q c", None)],
}


def evidence(labels, requested=False):
    row_labels, column_labels = (axis.split() for axis in labels.split("|"))
    matrix = SparseMatrix(row_labels, column_labels, np.array([0]), np.array([1]), np.array([1.0]))
    return rules.LabelEvidence(matrix, requested, [])


def only_edge(matrix):
    return f"{matrix.row_labels[matrix.rows[0]]} -> {matrix.column_labels[matrix.columns[0]]}"


@for_each_rule(rules.SAME_NODES_RULES)
def test_same_nodes_rule(rule):
    check_rule(rule, CASES, evidence, only_edge)
