"""How an ordered list of rules gives an answer."""

from evocom.problems.io.tables.rules import decide


def test_the_first_answer_wins_even_if_it_is_false():
    assert decide([lambda _: None, lambda _: False, lambda _: True], "evidence", default=True) is False


def test_the_default_is_used_if_no_rule_answers():
    assert decide([lambda _: None], "evidence", default="default") == "default"
