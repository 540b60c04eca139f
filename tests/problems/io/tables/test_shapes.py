"""The rules that decide the shape of a table."""

from rule_cases import check_rule, for_each_rule, table_from

from evocom.problems.io.tables import shapes as rules

MATRIX = ",a,b / a,0,1 / b,1,0"
CASES = {
    rules.requested_shape: [(MATRIX, "edgelist", {"format": "edgelist"}), (MATRIX, None)],
    rules.layers_or_times_requested: [(MATRIX, "edgelist", {"layer": "3"}), (MATRIX, None)],
    rules.roster: [("id,friend1,friend2 / 1,2,3 / 2,1,3 / 3,1,2", "edgelist"), (MATRIX, None)],
    rules.matrix_content: [(MATRIX, "matrix"), (MATRIX, "biadjacency", {"bipartite": True}), ("a,b / b,c", None)],
}


def evidence(text, **options):
    table = table_from(text, **options)
    return rules.ShapeEvidence(table, table.head, options.get("format"))


@for_each_rule(rules.SHAPE_RULES)
def test_shape_rule(rule):
    check_rule(rule, CASES, evidence)
