"""The rules that decide whether the first row of a table is a header."""

from rule_cases import check_rule, for_each_rule, table_from

from evocom.problems.io.tables import header_rules as rules

CASES = {
    rules.only_numbers: [
        ("0,1 / a,b / b,c", True),
        (",0,1 / 0,5,6 / 1,6,7", True),
        ("0,1 / 1,2 / 2,3", False),
        ("a,1 / b,2", None),
    ],
    rules.source_and_target_words: [("from,to / a,b", True), ("from,to / to,be / be,from", None)],
    rules.names_occur_again: [
        ("a,b / b,c", False),
        ("a,b,cost / a,c,1 / b,c,2 / c,d,3", True),
        ("a,b / c,d", None),
    ],
    rules.text_above_values: [("p,q,r / a,b,1", True), ("p,q,r / a,b,c", None)],
    rules.named_in_options: [("p,q / a,b", True, {"columns": "q,p"}), ("1,2 / a,b", None, {"columns": "1,2"})],
    rules.contains_values: [("p,q,2 / a,b,1", False), ("p,q / a,b", None)],
    rules.too_few_rows: [("p,q / a,b", False), ("p,q / a,b / b,c", None)],
    rules.familiar_words: [("person,friend / a,b", True), ("gene1,gene2 / a,b", True), ("user7,user9 / a,b", None)],
    rules.words_for_things: [("actors,films / a,b", True), ("Ada Page,Book Club / a,b", None)],
    rules.new_word_above_categories: [
        ("p,q,how / a,b,met / b,c,met / c,d,met", True),
        ("p,q,met / a,b,met / b,c,met / c,d,met", None),
    ],
    rules.styled_unlike_names: [("p,q / a1,AB / a2,CD", True), ("p,q / a1,ab / a2,cd", None)],
    rules.one_word_for_an_end: [("Law Text,target / a,b", True), ("Ada,Target / a,b", None)],
    rules.default_column_numbers: [("0,1,2,3 / 5,5,5,5", True), ("0,1 / 5,5", False), ("a,1 / b,2", None)],
    rules.empty_first_cell: [(",p / a,b", True), ("q,p / a,b", None)],
    rules.text_above_numbers: [("p,q / a,1", True), ("p,q / a,b", None)],
    rules.new_word_above_repeats: [("p,q / a,red / b,red", True), ("p,red / a,red / b,red", None)],
    rules.familiar_first_word: [("name,q / a,b", True), ("user1,q / a,b", None)],
}


def first_row(text, **options):
    table = table_from(text, **options)
    return rules.FirstRow(table, table.head)


@for_each_rule(rules.EDGE_HEADER_RULES, rules.WEAK_EDGE_HEADER_RULES)
def test_edge_header_rule(rule):
    check_rule(rule, CASES, first_row)


@for_each_rule(rules.NODE_HEADER_RULES)
def test_node_header_rule(rule):
    check_rule(rule, CASES, first_row)
