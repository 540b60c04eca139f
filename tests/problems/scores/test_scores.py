"""One test over every score that local search can climb, each against its formula written out."""

from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import divided, labels_of, matrix_of, modularity_matrix, naive, potts_matrix

from evocom.problems.kernels.annealing import GAIN, HIGHEST, NOISES
from evocom.problems.kernels.graph import renumber
from evocom.problems.local_search.annealing import anneal, sweeper
from evocom.problems.local_search.graft import grafted
from evocom.problems.local_search.leiden import leiden
from evocom.problems.local_search.moves import Mover
from evocom.problems.objectives import PROBLEMS
from evocom.problems.scores.planted import planted_of


def bits(shares):
    """The entropy of a codebook, times how often it is used."""
    shares = np.array([share for share in shares if share > 1e-15])
    return -(shares * np.log2(shares / shares.sum())).sum()


def minus_code_length(network):
    """Rosvall and Bergstrom's equation 1, on flows from networkx's PageRank."""
    flows = matrix_of(network)
    if not network.directed:
        flows -= np.diag(np.diag(flows)) / 2
    elif flows.any():
        out = dict(enumerate(flows.sum(axis=1)))
        ranks = nx.pagerank(nx.from_numpy_array(flows, create_using=nx.DiGraph), 0.85, out, 1000, 1e-15)
        flows = np.array([flows[node] * ranks[node] / (out[node] or 1) for node in out])
    flows /= flows.sum() or 1

    def value(labels):
        groups = [labels == label for label in set(labels)]
        inside = sum(bits([flows[group][:, ~group].sum(), *flows.sum(axis=0)[group]]) for group in groups)
        return -inside - bits([flows[~group][:, group].sum() for group in groups])

    return value


def planted_likelihood(network):
    """Each community's inside, and all between them, against the configuration model; less the cost of naming."""
    matrix, n = matrix_of(network) * (1 - np.eye(len(network))), len(network)
    ties = max(np.count_nonzero(matrix + matrix.T) / 2, 1)
    if network.side is not None:
        matrix = (matrix + matrix.T) * np.outer(~network.side, network.side)
    matrix /= matrix.sum() or 1
    chance = np.outer(matrix.sum(axis=1), matrix.sum(axis=0))

    def value(labels):
        groups = [labels == label for label in set(labels)]
        parts = [(matrix[np.ix_(each, each)].sum(), chance[np.ix_(each, each)].sum()) for each in groups]
        parts.append(1 - np.sum(parts, axis=0))
        ends = [ties * (matrix[each].sum() + matrix[:, each].sum()) for each in groups]
        naming = sum(each.sum() * np.log(n / each.sum()) for each in groups) + np.log1p(ends).sum() / 2
        for each, (seen, _) in zip(groups, parts):  # A binomial's likelihood against Poisson's.
            pairs = each.sum() * (each.sum() - 1) / 2
            free = max(pairs - seen * ties, 0)
            naming -= pairs - free + (free * np.log(free / pairs) if free > 1e-12 else 0)
        return sum(seen * np.log(seen / expected) for seen, expected in parts if seen > 1e-12) - naming / ties

    return value


def quadratic(matrix, resolution):
    return lambda network: lambda labels: naive(matrix(network, resolution), labels)


SCORES = [
    *(("modularity", {"resolution": each}, quadratic(modularity_matrix, each)) for each in (0.0, 1.0, 2.5)),
    *(("cpm", {"resolution": each}, quadratic(potts_matrix, each)) for each in (0.0, 0.3)),
    ("map-equation", {}, minus_code_length),
    ("description-length", {}, planted_likelihood),
]
every_score = pytest.mark.parametrize("case", SCORES, ids=lambda case: f"{case[0]}{case[1]}")


def posed(case, data):
    name, settings, formula = case
    network, labels = data.draw(divided(signed=None if name in ("modularity", "cpm") else False))
    score = planted_of(network) if name == "description-length" else PROBLEMS[name](network, **settings).quality()
    return score, formula(network), labels


@every_score
@given(data=st.data())
def test_the_score_is_its_formula_before_and_after_contraction(case, data):
    score, formula, blocks = posed(case, data)
    assert score.value(blocks) == pytest.approx(formula(blocks), abs=1e-10)
    count = renumber(blocks)
    coarse = labels_of(data.draw(st.lists(st.integers(0, count - 1), min_size=count, max_size=count)))
    assert score.contract(blocks, count).value(coarse) == pytest.approx(formula(coarse[blocks]), abs=1e-10)


@every_score
@given(data=st.data(), seed=st.integers(0, 99))
def test_the_gain_of_moves_and_shakes_is_the_change_in_score(case, data, seed):
    score, formula, labels = posed(case, data)
    mover, rng = Mover(score, labels), np.random.default_rng(seed)
    for search in (
        lambda: mover.move(np.array([seed % len(labels)])),
        lambda: mover.shake(200, rng),
        lambda: mover.rally(200, rng),
    ):
        before, gain = formula(labels), search()
        assert gain >= 0
        assert formula(labels) - before == pytest.approx(gain, abs=1e-10)


@every_score
@given(data=st.data(), refining=st.booleans())
def test_leiden_and_louvain_never_lose(case, data, refining):
    score, formula, labels = posed(case, data)
    assert formula(leiden(score, labels, np.random.default_rng(0), refining)) >= formula(labels) - 1e-10


@every_score
@given(data=st.data(), dense=st.booleans())
def test_a_sweep_of_annealing_keeps_count_of_its_gain(case, data, dense):
    score, formula, labels = posed(case, data)
    before, best, heat = formula(labels), labels.copy(), np.array([0.05, 0, 0, 0.1])
    noises = np.random.default_rng(0).exponential(size=NOISES)
    sweeper(Mover(score, labels), dense)(best, heat, np.full(5, 0.3), noises, np.ones(1, np.uint64))
    assert formula(labels) - before == pytest.approx(heat[GAIN], abs=1e-5)  # The table is in single precision.
    assert formula(best) - before == pytest.approx(heat[HIGHEST], abs=1e-5)


@every_score
@given(data=st.data())
def test_annealing_never_loses(case, data):
    score, formula, labels = posed(case, data)
    assert formula(anneal(score, labels, 500, 0.9, np.random.default_rng(0))) >= formula(labels) - 1e-10


@every_score
@given(data=st.data())
def test_a_graft_is_the_best_partition_that_is_made_of_its_parents_communities(case, data):
    score, formula, first = posed(case, data)
    second = first.copy()
    for node in data.draw(st.lists(st.integers(0, len(first) - 1), max_size=4)):
        second[node] = data.draw(st.integers(0, len(first) - 1))
    members = np.unique([each == label for each in (first, second) for label in set(each)], axis=0)
    picks = (members[list(pick)] for pick in product((False, True), repeat=len(members)))
    best = max(formula(pick.argmax(axis=0)) for pick in picks if (pick.sum(axis=0) == 1).all())
    assert formula(grafted(score, first, second)) >= (best if score.separable else formula(first)) - 1e-10
