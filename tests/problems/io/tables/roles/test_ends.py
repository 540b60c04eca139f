"""The rules that choose the source and the target. An answer is the numbers of those two columns."""

from rule_cases import HEADER, check_rule, column_numbers, edge_table_from, for_each_rule

from evocom.problems.io.tables.roles import ends as rules

RELATION_BETWEEN = "a,knows,b / b,knows,c / c,likes,d / d,likes,a"
RELATION_LAST = "a,b,knows / b,c,knows / c,d,likes / d,a,likes"
CASES = {
    rules.source_and_target: [("Target,p,Source / a,b,c", [3, 1], HEADER), ("from,to / a,b", None, HEADER)],
    rules.synonyms_of_source_and_target: [
        ("p,from,to / a,b,c", [2, 3], HEADER),
        ("p,from,to / a,2021-01-01,2021-02-01", None, HEADER),
    ],
    rules.headings_confirmed_by_content: [
        ("p,gene1,gene2 / k,a,b / l,b,c", [2, 3], HEADER),
        ("p,q,city1,city2 / a,b,Rome,Oslo / b,c,Oslo,Rome", [1, 2], HEADER),
        ("p,gene1,gene2 / k,a,b / l,c,d", None, HEADER),
    ],
    rules.headings_name_things: [
        ("movie,role,person / m,k,a / m,l,b", [1, 3], HEADER),
        ("movie,character,actor / m,k,a / m,l,b / n,p,a", [1, 3], HEADER),
        ("movie,role,person / m,k,a / n,l,b", None, HEADER),
        ("movie,giver,taker,city / m,a,b,x / m,b,a,x", None, HEADER),
    ],
    rules.relation_between_names: [
        ("a,uses,p / a,uses,q / b,uses,p / b,uses,r", [1, 3]),
        ("a,chess,p / b,chess,p / c,chess,q / d,chess,q", None),
    ],
    rules.nothing_to_compare: [("a,knows,b / b,knows,c", [1, 2]), (RELATION_BETWEEN, None)],
    rules.bipartite_requested: [(RELATION_BETWEEN, [1, 2], {"bipartite": True}), (RELATION_BETWEEN, None)],
    rules.first_two_share_names: [(RELATION_LAST, [1, 2]), (RELATION_BETWEEN, None)],
    rules.few_columns_of_numbers: [("1,70,2 / 2,80,1", [1, 2]), (RELATION_BETWEEN, None)],
    rules.other_pair_shares_names: [
        (RELATION_BETWEEN, [1, 3]),
        ("a,k,p / b,l,q", None),
        ("a,k,1,2 / a,l,2,3 / b,k,3,1", None),
    ],
}


def candidates(text, **options):
    table = edge_table_from(text, **options)
    return rules.Candidates(table, table.columns)


@for_each_rule(rules.HEADING_RULES, rules.CONTENT_RULES)
def test_end_rule(rule):
    check_rule(rule, CASES, candidates, column_numbers)
