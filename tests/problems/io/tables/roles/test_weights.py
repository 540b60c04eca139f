"""The rules that choose the weight. The first two columns are the ends, and an answer is the number of a column."""

from rule_cases import HEADER, REFUSED, check_rule, column_numbers, edge_table_from, for_each_rule

from evocom.problems.io.tables.roles import weights as rules

CASES = {
    rules.weight_heading: [("p,q,score,weight / a,b,1,2", 4, HEADER), ("p,q,cost / a,b,1", None, HEADER)],
    rules.only_numeric_column: [
        ("p,q,zip,cost / a,b,1,2", 4, HEADER),
        ("p,q,cost,edge_score / a,b,1,2", 4, HEADER),
        ("p,q,cost,profit / a,b,1,2", REFUSED, HEADER),
        ("p,q,Width,Opacity / a,b,1,2", None, HEADER),
    ],
    rules.signs_under_any_heading: [
        ("p,q,type / a,b,+ / b,c,-", 3, HEADER),
        ("p,q,strand / a,b,+ / b,c,-", None, HEADER),
    ],
    rules.column_after_ends: [("a,b,5,7", 3), ("a,b,+ / b,c,-", 3), ("a,b,1,2,3", REFUSED), ("a,b,lunch,7", None)],
}


def evidence(text, **options):
    table = edge_table_from(text, **options)
    source, target, *others = table.columns
    return rules.WeightEvidence(table, (source, target), others, times=[])


@for_each_rule(rules.WEIGHT_RULES)
def test_weight_rule(rule):
    check_rule(rule, CASES, evidence, column_numbers)
