from collections import Counter

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from evocom.problems.contingency import Contingency, best_matching, contingency, majority_labels


@given(st.lists(st.tuples(st.integers(0, 50), st.integers(0, 50)), max_size=30))
def test_the_table_counts_each_pair_of_labels_in_order(pairs):
    first, second = np.array(pairs, int).reshape(-1, 2).T
    rows, columns, counts = contingency(first, second)
    assert list(zip(zip(rows, columns), counts)) == sorted(Counter(pairs).items())


def test_the_majority_is_the_most_common_label_and_a_tie_goes_to_the_highest():
    groups = np.array([0, 0, 0, 1, 1])
    labels = np.array([1, 1, 4, 2, 3])
    assert majority_labels(groups, labels)[:2].tolist() == [1, 3]


def test_the_matching_maximises_the_total_and_may_leave_a_row_without_a_partner():
    # Taking the largest cell first would give a total of 5, and not 8.
    table = Contingency(rows=np.array([0, 0, 1, 2]), columns=np.array([0, 1, 0, 0]), counts=np.array([5, 4, 4, 1]))
    partners = best_matching(table, row_count=3, column_count=2)
    assert partners[:2].tolist() == [1, 0]
    assert partners[2] >= 2
