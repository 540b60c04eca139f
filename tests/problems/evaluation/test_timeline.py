"""The agreement of a result with known communities, over time slices."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import normalized_mutual_info_score

from evocom import score

GROUPS = ["abc", "def"]
LOG = pd.DataFrame(
    [(*pair, day) for day in (1, 2) for group in GROUPS for pair in combinations(group, 2)],
    columns=["source", "target", "day"],
)
FOUND = [[0, 0, 0, 1, 1, 1], [0, 0, 0, 1, 1, 1]]


def by_day(labels):
    rows = [(node, day, label) for day, of_day in enumerate(labels, 1) for node, label in zip("abcdef", of_day)]
    return pd.DataFrame(rows, columns=["node", "day", "community"])


def agreement(truth, found=FOUND):
    return score(LOG, by_day(found), time="day", truth=truth).truth


@pytest.mark.parametrize("second_day", [[1, 1, 1, 0, 0, 0], [5, 5, 6, 6, 6, 6]])
def test_a_truth_that_changes_is_compared_within_each_slice(second_day):
    truth = [FOUND[0], second_day]
    measures = agreement(by_day(truth))
    assert measures["nmi"] == pytest.approx(np.mean(list(map(normalized_mutual_info_score, truth, FOUND))))
    assert measures["nmi_across_slices"] == pytest.approx(normalized_mutual_info_score(*map(np.ravel, (truth, FOUND))))


def test_a_truth_that_never_changes_is_compared_across_the_slices():
    swapped = [FOUND[0], [1, 1, 1, 0, 0, 0]]
    measures = agreement([set(group) for group in GROUPS], swapped)
    assert measures["nmi"] == pytest.approx(0, abs=1e-12)
    assert "nmi_across_slices" not in measures
