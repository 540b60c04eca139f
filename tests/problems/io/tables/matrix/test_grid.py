"""The rules that decide whether the first row of a matrix holds labels."""

from rule_cases import check_rule, for_each_rule, table_from

from evocom.problems.io.tables.matrix import grid as rules

CASES = {
    rules.empty_corner: [(",1,2 / 1,0,1", True), ("0,1,2 / 1,0,1", None)],
    rules.text_in_first_row: [("a,b / 0,1", True), ("a,1 / b,0", None)],
    rules.word_in_corner: [("id,7,8 / 7,0,1 / 8,1,0", True), ("a,0,1 / b,1,0", None)],
    rules.numbered_columns: [("0,1,2,3,4" + " / 0,1,0,1,0" * 5, True), ("0,1,2,3,4" + " / 0,1,0,1,0" * 4, None)],
}


def border(text):
    top, *body = (row.cells for row in table_from(text).head)
    return rules.Border(top, [cells[0] for cells in body])


@for_each_rule(rules.COLUMN_LABEL_RULES)
def test_column_label_rule(rule):
    check_rule(rule, CASES, border)
