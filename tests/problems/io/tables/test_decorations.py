"""The rules that remove what stands around the cells of every row."""

from rule_cases import check_rule, for_each_rule, source_from

from evocom.problems.io.tables import decorations as rules

CASES = {
    rules.horizontal_lines: [("|a|b| / |---|--:| / |c|d|", "|a|b| /  / |c|d|"), ("a -- b / b -- c", None)],
    rules.attribute_dictionaries: [
        ("a b {'weight': 2} / b c {}", "a b 2 / b c"),
        ("a b {'weight': 2, 'cost': np.float64(0.5)}", "a b 0.5", {"weight": "cost"}),
        ("a {b} / b {c}", None),
    ],
    rules.brackets_around_rows: [("(1, 2), / [2, 3]", "1, 2 / 2, 3"), ("(0, 0) (0, 1)", None)],
    rules.double_colons: [("1::2::5", "1\t2\t5"), ("std::map,std::pair", None), ("1::2", None, {"separator": ":"})],
    rules.row_terminators: [("a b; / b c;", "a b / b c"), ("a;b; / b;c;", None)],
}


def raw_text(text, **options):
    source = source_from(text, **options)
    return rules.RawText(source.paged_text, source.text.splitlines(), source)


@for_each_rule(rules.DECORATION_RULES)
def test_decoration_rule(rule):
    check_rule(rule, CASES, raw_text, lambda text: text[:].replace("\n", " / "))
