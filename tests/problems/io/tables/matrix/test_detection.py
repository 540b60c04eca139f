"""The rules that decide whether a table is a matrix."""

from rule_cases import check_rule, for_each_rule, repeated, table_from

from evocom.problems.io.tables.matrix import detection as rules

SQUARE = "0,1,1 / 1,0,0 / 1,0,0"
LABELLED = ",a,b / a,0,1 / b,1,0"
BIADJACENCY = ",p,q / a,1,0 / b,0,1 / c,1,1"
CASES = {
    rules.edge_columns_requested: [(SQUARE, False, {"weight": "3"}), (SQUARE, None)],
    rules.header_names_ends: [("from,to / 0,1 / 1,0", False), (LABELLED, None)],
    rules.too_small: [("0,1,1", False), ("a,1 / b,2", False), (SQUARE, None)],
    rules.text_among_entries: [("a,b,1 / b,c,2 / c,d,3", False), (LABELLED, None)],
    rules.row_labels_are_sources: [("a,1,5 / b,2,6", False), ("a,0,1,1 / b,1,0,0 / c,1,0,0", None)],
    rules.long_table: [
        (repeated(lambda n: "0,1,1", 400), False),
        (repeated(lambda n: ",".join("01" * 200), 400), True),
        (SQUARE, None),
    ],
    rules.not_square: [("0,1,1 / 1,0,0", False), (SQUARE, None)],
    rules.mostly_short_rows: [("1,2,3,4 / 2,1 / 3,1 / 4,1", False), ("0 / 1,0 / 1,1,0 / 0,0,1,0", None)],
    rules.large_square: [(repeated(lambda n: "1,2,1,2,1", 5), True), (SQUARE, None)],
    rules.zero_diagonal: [(SQUARE, True), ("1,2,5 / 2,3,5 / 3,1,5", None)],
    rules.row_labels_are_column_labels: [(LABELLED, True), (BIADJACENCY, None)],
    rules.repeated_row_labels: [(",p,q / a,1,0 / a,0,1", False), (BIADJACENCY, None)],
    rules.labelled_square: [
        (",p,q,r,s / " + repeated(lambda n: f"n{n},1,0,1,0", 4), True),
        (",p,q,r,s / " + repeated(lambda n: f"{n},1,0,1,0", 4), None),
    ],
    rules.narrow_with_row_numbers: [(",p,q / 0,5,6 / 1,6,7 / 2,7,5", False), (BIADJACENCY, None)],
    rules.two_columns_of_node_numbers: [
        (",p,q / " + repeated(lambda n: f"{100 + n},{n},{n + 1}", 6), False),
        (",p,q / " + repeated(lambda n: f"{100 + n},{n},{n}", 6), None),
    ],
    rules.time_column: [("who,p,year / a,1,2001 / b,0,2002", False), (",p,year / a,1,0 / b,0,1", None)],
    rules.weight_column: [("who,p,count / a,1,5 / b,2,6", False), (",p,count / a,1,0 / b,0,1", None)],
    rules.node_attribute_columns: [("id,age,p / a,30,1 / b,40,0", False), (",age,p / a,30,1 / b,40,0", None)],
    rules.three_headed_columns: [("who,p,q / a,1,5 / b,2,6", False), (BIADJACENCY, None)],
}


def evidence(text, **options):
    table = table_from(text, **options)
    return rules.MatrixEvidence(table, table.head)


@for_each_rule(rules.GENERAL_RULES, rules.UNLABELLED_RULES, rules.LABELLED_RULES)
def test_matrix_rule(rule):
    check_rule(rule, CASES, evidence)
