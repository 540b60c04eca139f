from math import comb

import pytest

from evocom.algorithms.comparison.statistics import holm, summarise


def test_holms_correction():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])


def test_a_summary_of_runs():
    def runs(scores, labels):
        return {
            seed: {"modularity": q, "truth": None, "seconds": seed, "labels": labels[seed % 2]}
            for seed, q in enumerate(scores)
        }

    steady, fickle = [[0, 0, 1, 1], [1, 1, 0, 0]], [[0, 0, 1, 1], [0, 1, 0, 1]]
    good, poor = summarise(
        {
            ("n", "good"): runs([5, 6, 7, 8], steady),
            ("n", "poor"): runs([1, 2, 3, 4], fickle) | {9: {"error": "no"}},
        }
    )
    assert (good["best"], good["median"], good["seconds"], good["stability"], good["p"]) == (
        8,
        6.5,
        1.5,
        1,
        None,
    )
    assert (poor["failed"], poor["stability"], poor["spread"]) == pytest.approx((1, 2 / 6, (5 / 3) ** 0.5))
    assert poor["p"] == pytest.approx(2 / comb(8, 4))
