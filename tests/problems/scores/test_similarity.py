"""Signed similarity, its objectives and the tightness decoder, against the papers' formulas written naively."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import as_sets, matrix_of, networks

from evocom.problems import HybridSimilarity, Permutation, SignedSimilarity
from evocom.problems.cover import Cover

undirected = networks(most=10, directed=False, bipartite=False)
problems = st.sampled_from([SignedSimilarity, HybridSimilarity])


def similarity_matrix(network, problem, self_weight):
    """The similarity s of group pair of adjacent nodes, from the weights w."""
    w = matrix_of(network)
    np.fill_diagonal(w, 0)
    s = np.zeros_like(w)
    edges = np.argwhere(w)
    np.fill_diagonal(w, self_weight * np.abs(w[w != 0]).mean() if len(edges) else 0)
    for i, j in edges:
        both_negative = abs(w[i, j]) * w[i, j] if problem is HybridSimilarity else 0
        terms = [both_negative if w[i, x] < 0 and w[j, x] < 0 else w[i, x] * w[j, x] for x in range(len(w))]
        s[i, j] = sum(terms) / np.linalg.norm(w[i]) / np.linalg.norm(w[j])
    return np.where(np.abs(s) < 1e-12, 0, s)


def sums(s, members):
    """P_in, P_out, N_in and N_out of one community."""
    inside = np.isin(np.arange(len(s)), list(members))
    return [part[inside][:, others].sum() for part in (s.clip(min=0), s.clip(max=0)) for others in (inside, ~inside)]


def tightness(s, members):
    p_in, p_out, n_in, _ = sums(s, members)
    return (p_in - n_in) / (p_in - n_in + p_out) if p_in - n_in else 0


def decode(s, order, overlap):
    communities = []
    for node in order:
        raised = [group for group in communities if tightness(s, group | {node}) > tightness(s, group) + 1e-9]
        for group in raised[: None if overlap else 1]:
            group.add(node)
        if not raised:
            communities.append({node})
    return communities


@given(undirected, problems, st.sampled_from([0, 1]), st.data())
def test_the_objectives_are_the_papers(network, problem, self_weight, data):
    n = len(network)
    s = similarity_matrix(network, problem, self_weight)
    memberships = data.draw(
        st.lists(
            st.sets(st.integers(0, 2), min_size=1, max_size=data.draw(st.integers(1, 2))),
            min_size=n,
            max_size=n,
        )
    )
    cover = Cover.from_pairs(*np.array([(v, c) for v in range(n) for c in memberships[v]]).T, n)
    shares = np.array(
        [
            [a / (a + b) if a + b else 0 for a, b in ((p, q), (q, p), (m, o), (o, m))]
            for p, q, m, o in (sums(s, group) for group in cover.members(range(n)))
        ]
    )
    expected = shares.mean(axis=0)[[0, 3] if problem is SignedSimilarity else [1, 2]]
    assert problem(network, self_weight=self_weight).evaluate(cover.labels_or_cover()) == pytest.approx(
        expected, abs=1e-9
    )


@given(undirected, problems, st.booleans(), st.randoms(use_true_random=False))
def test_the_decoder_is_algorithm_1(network, problem, overlap, random):
    order = random.sample(range(len(network)), len(network))
    found = Permutation(problem(network, self_weight=1), overlapping=overlap).communities(order)
    expected = decode(similarity_matrix(network, problem, 1), order, overlap)

    def mergeable(communities):
        return any(2 * len(a & b) > min(len(a), len(b)) for a, b in combinations(communities, 2))

    assert not mergeable(found)
    if mergeable(expected):  # The paper leaves the order of merges open.
        assert all(group == set().union(*(part for part in expected if part <= group)) for group in found)
    else:
        assert as_sets(found) == as_sets(expected)
