"""Test the rules that interpret tables, one rule at a time.

The cases of a rule are tuples of a small table, the expected answer and, optionally, a dictionary of options. The
answer None means that the rule does not apply. In the text of a table, " / " separates the rows.
"""

import pytest

from evocom.framework import InputError
from evocom.problems.io.files.source import Source
from evocom.problems.io.options import ReadOptions
from evocom.problems.io.tables.preamble import find_body
from evocom.problems.io.tables.profiles import Column
from evocom.problems.io.tables.roles.evidence import EdgeTable
from evocom.problems.io.tables.splitting import Table

REFUSED = "refused"  # The expected answer of a rule that raises an InputError.
HEADER = {"header": True}  # The options of a case whose first row is a header.


def source_from(text, name="table.txt", **options):
    return Source(name, ReadOptions(**options), text.replace(" / ", "\n").encode())


def table_from(text, **options):
    return Table(source_from(text, **options))


def body_of(table):
    """Return the body of a table. It only has a header if the table was made with `header=True`."""
    return find_body(table, table.head, lambda table, rows: False)


def repeated(row, count):
    """Make a table from a function that gives the text of the n-th row."""
    return " / ".join(map(row, range(count)))


def column_numbers(answer):
    """Replace the columns in an answer by their numbers from 1."""
    return answer.index + 1 if isinstance(answer, Column) else [column.index + 1 for column in answer]


def for_each_rule(*rule_lists):
    """Run a test once for every rule in these lists, so that a new rule fails until it has cases."""
    return pytest.mark.parametrize("rule", [rule for rules in rule_lists for rule in rules])


def check_rule(rule, cases, make_evidence, simplify=lambda answer: answer):
    """Check the answers of a rule. `simplify` converts an answer to the form that the cases use."""
    assert rule.__doc__, "A rule needs a docstring that says which evidence it looks at."
    applies = {case[1] is not None for case in cases.get(rule, [])}
    assert applies == {True, False}, "A rule needs a case where it answers and one where it does not."
    for text, expected, *options in cases[rule]:
        evidence = make_evidence(text, **dict(*options))
        if expected is REFUSED:
            with pytest.raises(InputError):
                rule(evidence)
        else:
            answer = rule(evidence)
            assert (None if answer is None else simplify(answer)) == expected, text


def edge_table_from(text, ragged=False, **options):
    table = table_from(text, **options)
    return EdgeTable(body_of(table).columns, table.source.options, table.refusal, ragged)
