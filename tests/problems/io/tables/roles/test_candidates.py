"""The rules that decide which columns may name nodes. Each case asks about the first column."""

from rule_cases import HEADER, check_rule, edge_table_from, for_each_rule, repeated

from evocom.problems.io.tables.roles import candidates as rules

CASES = {
    rules.weight_or_time_heading: [("count,p,q / 1,a,b", False, HEADER), ("count,p / 1,a", None, HEADER)],
    rules.count_heading: [("n_posts,p,q / 1,a,b", False, HEADER), ("n_from,p,q / 1,a,b", None, HEADER)],
    rules.row_index: [("id,p,q / 1,a,b / 2,b,c", False, HEADER), ("id,p,q / 7,a,b / 3,b,c", None, HEADER)],
    rules.dates: [("2021-01-01,a,b", False), ("2021-01-01,2021-01-02 / 2021-01-02,2021-01-03", True), ("a,b", None)],
    rules.few_stray_fractions: [("1,a / 2,b / 3,c / 4,d / 5,e / 2.5,f", True), ("1.5,a / 2.5,b", None)],
    rules.measurements_or_times: [
        ("0.5,a,b / 0.7,b,c", False),
        ("1.1,1.2 / 1.2,1.3", True),
        ("part_id,p / 1.1,a", True, HEADER),
        ("1,2 / 2,3", None),
    ],
    rules.only_missing_values: [(repeated(lambda n: "NA,a,b", 4), False), ("NA,a", True), ("a,b", None)],
    rules.not_sorted: [("3,a,b / 1,b,c / 2,c,a", False), (repeated(lambda n: f"{n},a,b", 5), None)],
    rules.followed_by_text: [("20,a,b / 40,b,c", True), ("20,a,p / 40,b,q", False), ("20,1,2 / 40,2,3", None)],
    rules.next_two_are_not_ends: [("1,2,7 / 2,3,8", False), ("1,2,3 / 2,3,2", None)],
    rules.counts_the_rows: [
        (repeated(lambda n: f"{n},1,2", 20), True),
        (repeated(lambda n: f"{n},1,2", 5), False),
        ("20,1,2 / 40,2,3", None),
    ],
    rules.many_repeated_edges: [
        (repeated(lambda n: f"{n // 2},1,2", 20), True),
        (repeated(lambda n: f"{n // 2},{n},2", 20), None),
    ],
    rules.next_two_overlap_more: [("20,1,2 / 40,2,3 / 60,3,1", True), ("1,2,3 / 2,3,1 / 3,1,2", None)],
}


def first_column(text, **options):
    table = edge_table_from(text, **options)
    return rules.ColumnInTable(table.columns[0], table.columns, table)


@for_each_rule(rules.NODE_COLUMN_RULES)
def test_node_column_rule(rule):
    check_rule(rule, CASES, first_column)


@for_each_rule(rules.COUNTER_RULES)
def test_counter_rule(rule):
    check_rule(rule, CASES, lambda text: rules.LeadingColumns(*edge_table_from(text).columns))
