"""The rules that decide the layout of a table of communities, for a network with the nodes a to d."""

from rule_cases import REFUSED, check_rule, for_each_rule, table_from

from evocom.problems.io.partitions.tables import Request
from evocom.problems.io.partitions.tables import layouts as rules

CASES = {
    rules.one_community_per_row: [
        ("a b c / d", "a:0 b:0 c:0 d:1"),
        ("red a b / blue c d", "a:0 b:0 c:1 d:1"),
        ("a a / b a / c c / d c", None),
        ("a 1 / b 1 / c 2 / d 2", None),
    ],
    rules.one_label_per_line: [
        ("1 / 1 / 2 / 2", "a:1 b:1 c:2 d:2"),
        ("group / 1 / 1 / 2 / 2", "a:1 b:1 c:2 d:2"),
        ("a / b / c / d", REFUSED),
        ("a 1 / b 1 / c 2 / d 2", None),
    ],
}


def evidence(text):
    return rules.LayoutEvidence(table_from(text), Request(list("abcd"), set("abcd")))


@for_each_rule(rules.LAYOUT_RULES)
def test_layout_rule(rule):
    check_rule(rule, CASES, evidence, lambda pairs: " ".join(f"{node}:{label}" for node, label in pairs))
