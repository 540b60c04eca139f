"""The rules that find where a table starts."""

from rule_cases import check_rule, for_each_rule, table_from

from evocom.problems.io.tables import titles as rules

CASES = {
    rules.repeats_row_labels: [(",a,b,c / a,0,1,1 / b,1,0,0 / c,1,0,0", True), ("a,b,c / a,b,c / b,c,a / c,a,b", None)],
    rules.does_not_fit_rows_below: [("Flights from Rome to Oslo / a b / b c", False), ("from to / a b", None)],
    rules.has_source_and_target: [("from,to / a,b", True), ("from,to / to,be / be,from", False), ("n1,n2 / a,b", None)],
    rules.has_paired_headings: [
        ("n1,n2 / a,b", True),
        ("n1,n2 / n2,n3", False),
        ("c,d / n1,n2 / a,b", False, {"index": 1}),
        ("ann,bob / a,b", None),
    ],
    rules.no_table_below: [("Title / a / b", False), ("Title / a,b / b,c", None)],
    rules.single_cell: [("Title / a,b / b,c", True), ("a,b / b,c", None)],
    rules.sentence: [("Our own data / a b / b c", True), ("1 2 3 / 1 2 / 2 3", None)],
    rules.few_words_above_full_row: [("Sum,Labels,, / r,x,y,z / a,1,2,3", True), ("1,2,, / r,x,y,z / a,1,2,3", None)],
}


def top_row(text, index=0):
    table = table_from(text)
    return rules.TopRow(table, table.head[:index], table.head[index], table.head[index + 1 :])


@for_each_rule(rules.CERTAIN_HEADER_RULES, rules.TITLE_RULES)
def test_title_rule(rule):
    check_rule(rule, CASES, top_row)
