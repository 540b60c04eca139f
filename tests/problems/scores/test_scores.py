"""Properties that every score for local search must have. Each score is compared with its formula, written naively."""

import warnings
from functools import partial
from itertools import pairwise, permutations, product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import labels_of, matrix_of, modularity_matrix, naive, networks, potts_matrix

from evocom.problems import load_network
from evocom.problems.constraints import Constraints
from evocom.problems.edge_list import EdgeList
from evocom.problems.kernels.annealing import GAIN, HIGHEST_GAIN, NOISE_TABLE_SIZE
from evocom.problems.kernels.graph import renumber
from evocom.problems.local_search.annealing import anneal, bind_sweep_kernel
from evocom.problems.local_search.graft import graft_regions
from evocom.problems.local_search.leiden import leiden
from evocom.problems.local_search.moves import Mover
from evocom.problems.objectives import PROBLEMS
from evocom.problems.scores.anchored import anchored
from evocom.problems.scores.constrained import ConstrainedScore
from evocom.problems.scores.planted import planted_of


def codebook_bits(rates):
    """The entropy of a codebook, times how often it is used."""
    rates = np.array([rate for rate in rates if rate > 1e-15])
    return -(rates * np.log2(rates / rates.sum())).sum()


def minus_code_length(network):
    """Rosvall and Bergstrom's equation 1, on flows from networkx's PageRank."""
    flows = matrix_of(network)
    if not network.directed:
        flows -= np.diag(np.diag(flows)) / 2
    elif flows.any():
        out_strengths = dict(enumerate(flows.sum(axis=1)))
        ranks = nx.pagerank(nx.from_numpy_array(flows, create_using=nx.DiGraph), 0.85, out_strengths, 1000, 1e-15)
        flows = np.array([flows[node] * ranks[node] / (strength or 1) for node, strength in out_strengths.items()])
    flows /= flows.sum() or 1

    def formula(labels):
        groups = [labels == label for label in set(labels)]
        modules = sum(codebook_bits([flows[group][:, ~group].sum(), *flows.sum(axis=0)[group]]) for group in groups)
        index = codebook_bits([flows[~group][:, group].sum() for group in groups])
        return -modules - index

    return formula


def binomial_correction(size, n_inner_edges):
    """The log-likelihood of a binomial number of edges in a community, less that of a Poisson number."""
    n_pairs = size * (size - 1) / 2
    n_empty = max(n_pairs - n_inner_edges, 0)
    return n_pairs - n_empty + (n_empty * np.log(n_empty / n_pairs) if n_empty > 1e-12 else 0)


def planted_likelihood(network):
    """The log-likelihood ratio against the configuration model, minus the cost of the partition, for each edge."""
    n_nodes = len(network)
    matrix = matrix_of(network) * (1 - np.eye(n_nodes))
    n_edges = max(np.count_nonzero(matrix + matrix.T) / 2, 1)
    if network.side is not None:
        matrix = (matrix + matrix.T) * np.outer(~network.side, network.side)
    matrix /= matrix.sum() or 1
    null_model = np.outer(matrix.sum(axis=1), matrix.sum(axis=0))

    def formula(labels):
        blocks = []  # The observed and the expected weight in each community, and then between them.
        cost = 0
        for label in set(labels):
            group = labels == label
            inner = matrix[np.ix_(group, group)].sum()
            blocks.append((inner, null_model[np.ix_(group, group)].sum()))
            n_stubs = n_edges * (matrix[group].sum() + matrix[:, group].sum())
            cost += group.sum() * np.log(n_nodes / group.sum()) + np.log1p(n_stubs) / 2
            cost -= binomial_correction(group.sum(), inner * n_edges)
        blocks.append(1 - np.sum(blocks, axis=0))
        likelihood = sum(observed * np.log(observed / expected) for observed, expected in blocks if observed > 1e-12)
        return likelihood - cost / n_edges

    return formula


def violation(constraints, labels):
    """The constraint violation, counted community by community on the original nodes."""
    total = abs(len(set(labels)) - constraints.communities) if constraints.communities else 0
    for label in set(labels):
        size = (labels == label).sum()
        if size > constraints.max_size:
            total += size - constraints.max_size
        elif size < constraints.min_size:
            total += min(constraints.min_size - size, size)
        fixed_groups = set(constraints.fixed[labels == label]) - {-1}
        total += len(labels) * max(len(fixed_groups) - 1, 0)
    return total


# Each of the following functions draws a network, and returns a score on it and the formula of that score.


def draw_quadratic(problem, matrix, resolution, draw):
    network = draw(networks())
    return PROBLEMS[problem](network, resolution=resolution).quality(), partial(naive, matrix(network, resolution))


def draw_map_equation(draw):
    network = draw(networks(signed=False))
    return PROBLEMS["map-equation"](network).quality(), minus_code_length(network)


def draw_planted(draw):
    network = draw(networks(signed=False))
    return planted_of(network), planted_likelihood(network)


def draw_bounded(draw_free_score, draw):
    """The constraints are drawn around a random partition, so that they can be met."""
    free, free_formula = draw_free_score(draw)
    n_nodes = len(free)
    feasible = draw_labels(n_nodes, draw) // 2
    sizes = np.unique(feasible, return_counts=True)[1]
    is_fixed = np.array(draw(st.lists(st.booleans(), min_size=n_nodes, max_size=n_nodes)))
    fixed = np.full(n_nodes, -1)
    fixed[is_fixed] = np.unique(feasible[is_fixed], return_inverse=True)[1]
    constraints = Constraints(
        n_nodes,
        communities=draw(st.sampled_from([None, len(sizes)])),
        min_size=draw(st.sampled_from([1, int(sizes.min())])),
        max_size=draw(st.sampled_from([int(sizes.max()), n_nodes])),
        fixed=fixed,
    )
    price = draw(st.sampled_from([0.01, 0.3]))

    def formula(labels):
        node_labels = labels[constraints.units]
        return free_formula(node_labels) - price * violation(constraints, node_labels)

    contracted = free.contract(constraints.units, len(constraints.unit_sizes))
    return ConstrainedScore(contracted.graph, constraints.unit_sizes, contracted, constraints, price), formula


def draw_anchored(draw):
    """The nodes that stay are counted by trying every pairing of three earlier communities with the new ones."""
    free, free_formula = draw_modularity(1.0, draw)
    earlier = np.array(draw(st.lists(st.integers(-1, 2), min_size=len(free), max_size=len(free))))
    price = draw(st.sampled_from([0.01, 0.3]))

    def formula(labels):
        pairings = permutations([*set(labels), -1, -2], 3)
        staying = max(((np.array(heirs)[earlier] == labels) & (earlier >= 0)).sum() for heirs in pairings)
        return free_formula(labels) - price * ((earlier >= 0).sum() - staying)

    return anchored(free, earlier, price), formula


def draw_multislice(draw):
    """Equation 3 of Mucha et al., as a matrix over the copies of the nodes."""
    n_nodes = 4
    coupling = 0.7
    directed = draw(st.booleans())
    node = st.integers(0, n_nodes - 1)
    rows = st.tuples(node, node, st.integers(0, 1), st.sampled_from([1, 2, 0.5] + [-1, -3] * draw(st.booleans())))
    rows = draw(st.lists(rows, min_size=3, max_size=12, unique_by=lambda row: (frozenset(row[:2]), row[2])))
    frame = pd.DataFrame(rows, columns=["source", "target", "step", "weight"])
    with warnings.catch_warnings(action="ignore"):
        network = load_network(frame, time="step", directed=directed)

    strata = network.strata
    copy_nodes = np.array(network.nodes)[strata.node]
    copy_steps = np.array([strata.names[stratum][0] for stratum in strata.stratum])
    matrix = np.zeros((len(copy_nodes), len(copy_nodes)))
    total_weight = frame.weight.abs().sum()
    for step, edges in frame.groupby("step"):
        one_slice = EdgeList(range(n_nodes), edges.source, edges.target, edges.weight, directed).build()
        copies = np.flatnonzero(copy_steps == step)
        slice_matrix = modularity_matrix(one_slice) * edges.weight.abs().sum()
        matrix[np.ix_(copies, copies)] = slice_matrix[np.ix_(copy_nodes[copies], copy_nodes[copies])]
    for earlier, later in pairwise(np.lexsort((copy_steps, copy_nodes))):
        if copy_nodes[earlier] == copy_nodes[later]:
            matrix[earlier, later] = coupling * (2 if directed else 1)
            total_weight += matrix[earlier, later]
    score = PROBLEMS["multislice-modularity"](network, coupling=coupling).quality()
    return score, partial(naive, matrix / total_weight)


def draw_labels(n_nodes, draw):
    return labels_of(draw(st.lists(st.integers(0, n_nodes - 1), min_size=n_nodes, max_size=n_nodes)))


draw_modularity = partial(draw_quadratic, "modularity", modularity_matrix)
draw_cpm = partial(draw_quadratic, "cpm", potts_matrix)

SCORES = {
    "modularity-0": partial(draw_modularity, 0.0),
    "modularity-1": partial(draw_modularity, 1.0),
    "modularity-2.5": partial(draw_modularity, 2.5),
    "cpm-0": partial(draw_cpm, 0.0),
    "cpm-0.3": partial(draw_cpm, 0.3),
    "map-equation": draw_map_equation,
    "planted": draw_planted,
    "multislice": draw_multislice,
    "bounded-modularity": partial(draw_bounded, partial(draw_modularity, 1.0)),
    "bounded-map-equation": partial(draw_bounded, draw_map_equation),
}
every_score = pytest.mark.parametrize("draw_score", SCORES.values(), ids=SCORES.keys())
# The gains that kernels report for an anchored score are only lower bounds.
also_anchored = pytest.mark.parametrize("draw_score", [*SCORES.values(), draw_anchored], ids=[*SCORES, "anchored"])


def draw_case(draw_score, data):
    """Return a score, its formula, and a random partition."""
    score, formula = draw_score(data.draw)
    return score, formula, draw_labels(len(score), data.draw)


@also_anchored
@given(data=st.data())
def test_the_score_is_its_formula_before_and_after_contraction(draw_score, data):
    score, formula, blocks = draw_case(draw_score, data)
    assert score.value(blocks) == pytest.approx(formula(blocks), abs=1e-10)
    n_blocks = renumber(blocks)
    coarse = draw_labels(n_blocks, data.draw)
    assert score.contract(blocks, n_blocks).value(coarse) == pytest.approx(formula(coarse[blocks]), abs=1e-10)


@every_score
@given(data=st.data(), seed=st.integers(0, 99))
def test_the_gain_of_moves_and_perturbations_is_the_change_in_score(draw_score, data, seed):
    score, formula, labels = draw_case(draw_score, data)
    mover = Mover(score, labels)
    rng = np.random.default_rng(seed)
    for search in (
        lambda: mover.move(np.array([seed % len(labels)])),
        lambda: mover.iterated_search(200, rng),
        lambda: mover.try_new_communities(200, rng),
    ):
        before = formula(labels)
        gain = search()
        assert gain >= 0
        assert formula(labels) - before == pytest.approx(gain, abs=1e-10)


@given(data=st.data(), seed=st.integers(0, 99))
def test_moves_gain_at_least_what_they_report_under_a_price(data, seed):
    score, formula, labels = draw_case(draw_anchored, data)
    before = formula(labels)
    gain = Mover(score, labels).iterated_search(200, np.random.default_rng(seed))
    assert formula(labels) - before >= gain - 1e-10


@every_score
@given(data=st.data(), refining=st.booleans())
def test_leiden_and_louvain_never_lower_the_score(draw_score, data, refining):
    score, formula, labels = draw_case(draw_score, data)
    assert formula(leiden(score, labels, np.random.default_rng(0), refining)) >= formula(labels) - 1e-10


@every_score
@given(data=st.data(), dense=st.booleans())
def test_the_gain_of_an_annealing_sweep_is_the_change_in_score(draw_score, data, dense):
    score, formula, labels = draw_case(draw_score, data)
    before = formula(labels)
    best = labels.copy()
    status = np.array([0.05, 0, 0, 0.1])
    noise_table = np.random.default_rng(0).exponential(size=NOISE_TABLE_SIZE)
    bind_sweep_kernel(Mover(score, labels), dense)(best, status, np.full(5, 0.3), noise_table, np.ones(1, np.uint64))
    # The tolerance is wide because the dense kernel's table is in single precision.
    assert formula(labels) - before == pytest.approx(status[GAIN], abs=1e-5)
    assert formula(best) - before == pytest.approx(status[HIGHEST_GAIN], abs=1e-5)


@every_score
@given(data=st.data())
def test_annealing_never_lowers_the_score(draw_score, data):
    score, formula, labels = draw_case(draw_score, data)
    assert formula(anneal(score, labels, 500, 0.9, np.random.default_rng(0))) >= formula(labels) - 1e-10


@also_anchored
@given(data=st.data())
def test_a_graft_is_the_best_partition_that_is_made_of_its_parents_communities(draw_score, data):
    score, formula, first = draw_case(draw_score, data)
    second = first.copy()
    for node in data.draw(st.lists(st.integers(0, len(first) - 1), max_size=4)):
        second[node] = data.draw(st.integers(0, len(first) - 1))
    communities = np.unique([parent == label for parent in (first, second) for label in set(parent)], axis=0)
    subsets = (communities[list(chosen)] for chosen in product((False, True), repeat=len(communities)))
    best = max(formula(subset.argmax(axis=0)) for subset in subsets if (subset.sum(axis=0) == 1).all())
    assert formula(graft_regions(score, first, second)) >= (best if score.separable else formula(first)) - 1e-10
