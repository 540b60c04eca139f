from math import log

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment
from sklearn import metrics
from support import TRIANGLES

from evocom.framework import InputError
from evocom.problems import ari, nme, nmi, score
from evocom.problems.cover import Cover
from evocom.problems.evaluation.agreement import gnmi

pairs = st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5)), min_size=1, max_size=30).map(
    lambda rows: np.array(rows).T
)


@given(pairs)
def test_nmi_and_ari_match_scikit_learn(labels):
    assert nmi(*labels) == pytest.approx(metrics.normalized_mutual_info_score(*labels), abs=1e-9)
    assert ari(*labels) == pytest.approx(metrics.adjusted_rand_score(*labels), abs=1e-9)


@given(pairs)
def test_the_mismatch_error_matches_the_hungarian_method(labels):
    table = metrics.cluster.contingency_matrix(*labels)
    assert nme(*labels) == pytest.approx(1 - table[linear_sum_assignment(-table)].sum() / table.sum())


def naive_gnmi(first, second, n):
    def h(count):
        return -count / n * log(count / n) if count else 0

    def unexplained(x, others):
        own = h(len(x)) + h(n - len(x))
        left = [own]
        for y in others:
            agree, differ = h(len(x & y)) + h(n - len(x | y)), h(len(x - y)) + h(len(y - x))
            left += [agree + differ - h(len(y)) - h(n - len(y))] * (agree > differ)
        return min(left) / own if own else 1

    return 1 - sum(np.mean([unexplained(x, b) for x in a]) for a, b in ((first, second), (second, first))) / 2


@given(st.integers(0, 10**6), st.sampled_from([0.05, 0.3, 0.7]))
def test_gnmi_is_that_of_lancichinetti_fortunato_and_kertesz(seed, density):
    rng, n = np.random.default_rng(seed), 60
    covers = [Cover.from_pairs(*np.nonzero(rng.random((n, 4)) < [density, 0.03, 0.2, 0.6]), n) for _ in range(2)]
    assert gnmi(*covers) == pytest.approx(
        naive_gnmi(*([set(each) for each in cover.members(range(n))] for cover in covers), n)
    )
    assert gnmi(covers[0], covers[0]) == 1


def test_a_partial_truth_is_scored_on_the_shared_nodes_with_its_coverage():
    with pytest.warns(UserWarning) as caught:
        solution = score(TRIANGLES, [set("abc"), set("def")], truth={"a": 1, "b": 1, "e": 2, "unknown": 2})
    assert solution.truth == {"nmi": 1, "ari": 1, "nme": 0, "gnmi": 1, "coverage": 0.5}
    assert "covers 3 of the 6" in str(caught[0].message)
    with pytest.raises(InputError, match="shares no node"):
        score(TRIANGLES, [set("abcdef")], truth={"x": 1})


def test_the_measures_take_partitions_in_every_form(tmp_path):
    first, second = [0, 0, 0, 1, 1, 1], [0, 0, 1, 1, 2, 2]

    def forms(labels, name):
        mapping = dict(zip("abcdef", labels))
        (path := tmp_path / name).write_text("node,community\n" + "".join(f"{v},{c}\n" for v, c in mapping.items()))
        sets = [{node for node in mapping if mapping[node] == label} for label in set(labels)]
        return [sets, dict(reversed(mapping.items())), path, score(TRIANGLES, sets)]

    for one in forms(first, "first.csv"):
        for other in forms(second, "second.csv"):
            assert nmi(one, other) == pytest.approx(metrics.normalized_mutual_info_score(first, second))
            assert ari(one, other) == pytest.approx(metrics.adjusted_rand_score(first, second))
            assert nme(one, other) == pytest.approx(1 / 3)
