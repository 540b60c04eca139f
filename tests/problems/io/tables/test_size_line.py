"""The rules that decide whether the numbers at the top of an edge list are its size."""

from rule_cases import REFUSED, check_rule, for_each_rule, table_from

from evocom.problems.io.tables import size_line as rules

CASES = {
    rules.node_count_alone: [("3 / 1 2 / 2 3", True), ("3 / 1 2 / 2 4", False), ("3 2 / 1 2 / 2 3", None)],
    rules.nodes_outside_matrix: [("3 3 2 / 1 2 / 2 9", False), ("3 3 2 / 1 2 / 2 3", None)],
    rules.square_matrix_size: [
        ("3 3 2 / 1 2 / 2 3", True),
        ("3 3 5 / 1 2 / 2 3", REFUSED),
        ("3 3 2 / 1 2 1 / 2 3 1", True, {"name": "table.mtx"}),
        ("3 3 2 / 1 2 1 / 2 3 1", None),
    ],
    rules.wrong_edge_count: [("3 5 / 1 2 / 2 3", False), ("3 2 / 1 2 / 2 3", None)],
    rules.matrix_size: [("2 3 2 / 1 2 / 2 3", True), ("2 3 2 / 1 2 1 / 2 3 1", False), ("3 2 / 1 2 / 2 3", None)],
    rules.impossible_as_edge: [("3 2 / 1 2 7 / 2 3 7", True), ("3 2 / 1 2 / 2 3", None)],
    rules.exact_node_count: [("3 2 / a b / b c", True), ("3 2 / a b / c d", None)],
}


@for_each_rule(rules.SIZE_LINE_RULES)
def test_size_line_rule(rule):
    check_rule(rule, CASES, lambda text, **options: rules.leading_numbers(table_from(text, **options)))
