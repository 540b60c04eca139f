"""The rules that recognise a table that is not an edge list. The first two columns are the guessed ends."""

from rule_cases import HEADER, check_rule, edge_table_from, for_each_rule, repeated

from evocom.problems.io.tables.roles import refusals as rules

SURVEY = repeated(lambda n: f"{n},{n % 2},{n % 3},yes", 8)
CASES = {
    rules.only_zeros_and_ones: [("1,0,1 / 0,1,1 / 1,1,0 / 0,0,1", True), ("1,0,1 / 0,1,1 / 1,2,0 / 0,0,1", None)],
    rules.unclosed_brackets: [("(0,0),(1,0) / (0,0),(0,1)", True), ("(a),b / (b),c", None)],
    rules.more_columns_of_nodes: [("a,b,c / b,c,a", True), ("1,2,3 / 2,3,1", None)],
    rules.ragged_rows: [("a,b,c / b,c", True, {"ragged": True}), ("a,b,2 / b,c", None, {"ragged": True})],
    rules.nodes_with_classes: [
        (repeated(lambda n: f"n{n},class{n % 2}", 8), True),
        (repeated(lambda n: f"n{n},n{n % 2}", 8), None),
    ],
    rules.nodes_with_named_attribute: [
        ("p,age / a,30 / b,31 / c,32 / d,33", True, HEADER),
        ("p,age / a,30 / a,31 / c,32 / d,33", None, HEADER),
    ],
    rules.nodes_with_unrelated_values: [
        ("p,q / a,red / b,red / c,blue / d,blue", True, HEADER),
        ("p,q / a,k / b,l / c,m / d,n", None, HEADER),
    ],
    rules.constant_beside_measurements: [
        ("sample,reads,r,s / " + repeated(lambda n: f"k,{n},1,2", 4), True, HEADER),
        ("user,friend,r,s / " + repeated(lambda n: f"k,{n},1,2", 4), None, HEADER),
    ],
    rules.second_of_three_describes_edges: [
        ("p,q,r / m,job,a / m,job,b / n,job,c / n,task,d", True, HEADER),
        ("p,q,r / m,a,job / m,b,job / n,c,job / n,d,task", None, HEADER),
    ],
    rules.unconvincing_columns: [(f"p,q,r,s / {SURVEY}", True, HEADER), (f"user,item,r,s / {SURVEY}", None, HEADER)],
}


def guess(text, **options):
    table = edge_table_from(text, **options)
    return rules.GuessedEnds(table, *table.columns[:2], n_candidates=len(table.columns))


@for_each_rule(rules.WRONG_SHAPE_RULES, rules.NOT_A_NETWORK_RULES)
def test_refusal_rule(rule):
    check_rule(rule, CASES, guess, lambda answer: isinstance(answer, rules.Refusal))
