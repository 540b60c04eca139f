"""Ordered lists of rules, which is the form that the heuristics for tables take.

A rule is a small function that looks at one piece of evidence. It returns an answer, or None if that evidence does not
decide the question. The rules for one question stand in a tuple whose name ends in `_RULES`, and the first answer wins.
A rule may also add a notice to say what it guessed, or raise an `InputError` if no answer is safe.

To add a rule:

1. Write the function. Its docstring says which evidence it looks at, and why that evidence is convincing.
2. Put it in the tuple. It is only asked if every rule before it has returned None.
3. Add two cases to the tests of that tuple: a table on which the rule answers, and one on which it does not.
4. If the rule changes how some table was read before, give it a name in `problems/reading_rules.py`.

To list the questions, search this folder for "_RULES =".
"""

from collections.abc import Callable, Iterable
from typing import TypeVar

Evidence = TypeVar("Evidence")
Answer = TypeVar("Answer")
Default = TypeVar("Default")


def decide(
    rules: Iterable[Callable[[Evidence], Answer | None]], evidence: Evidence, default: Default
) -> Answer | Default:
    """Return the answer of the first rule that has one, or `default` if none has. False counts as an answer."""
    for rule in rules:
        answer = rule(evidence)
        if answer is not None:
            return answer
    return default
