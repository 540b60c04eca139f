"""The rules that choose the columns of communities. The first column names the nodes."""

from rule_cases import HEADER, REFUSED, body_of, check_rule, column_numbers, for_each_rule, table_from

from evocom.problems.io.partitions.tables import Request
from evocom.problems.io.partitions.tables import community_columns as rules

CASES = {
    rules.requested_column: [("a,1,2", [3], {"column": "3"}), ("a,1,2", None, {"column": "team"})],
    rules.infomap_paths: [("a,0.5,1:1 / b,0.5,2:1", [3]), ("a,0.5,1 / b,0.5,2", None)],
    rules.only_other_column: [("a,1 / b,2", [2]), ("a, / b,", REFUSED), ("a,1,2", None)],
    rules.indicator_columns: [("a,1,0 / b,0,1", [2, 3]), ("a,.9,.1 / b,.3,.7", [2, 3]), ("a,1,2 / b,2,3", None)],
    rules.numbered_community_headings: [
        ("id,group1,group2 / a,1,2", [2, 3], HEADER),
        ("id,leiden.1,leiden.2 / a,1,2", None, HEADER),
    ],
    rules.community_heading: [("id,class,cluster / a,1,2", [3], HEADER), ("id,sex,dept / a,1,2", None, HEADER)],
    rules.only_column_of_labels: [
        ("id,height,dept / a,1.7,p / b,1.8,q", [3], HEADER),
        ("id,sex,dept / a,m,p / b,f,q", REFUSED, HEADER),
        ("a,1.7,p / b,1.8,q", None),
    ],
    rules.ragged_label_lists: [("a,1,2 / b,1", [2, 3]), ("a,1,0.5 / b,1", None), ("a,1,2 / b,1,3", None)],
}


def evidence(text, column=None, **options):
    table = table_from(text, **options)
    body = body_of(table)
    return rules.ColumnEvidence(table, body, body.columns[0], Request(["a", "b"], {"a", "b"}, column))


@for_each_rule(rules.COMMUNITY_COLUMN_RULES)
def test_community_column_rule(rule):
    check_rule(rule, CASES, evidence, column_numbers)
