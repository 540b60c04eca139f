from itertools import product

import numpy as np
import pytest
from scipy.stats import entropy
from sklearn.metrics import adjusted_rand_score, normalized_mutual_info_score

from evocom.problems.evaluation.levels import select_levels
from evocom.problems.evaluation.persistence import Front, Ratings, measure_front, ratings_of, resolution_spans


def test_a_span_belongs_to_the_solution_with_the_highest_modularity_there():
    rng = np.random.default_rng(1)
    intra = rng.random(40)
    inter = -(intra**3) - rng.random(40) / 50
    spans = resolution_spans(np.column_stack([intra, inter]))
    assert len(spans) > 3
    for solution, low, high in spans:
        for resolution in np.linspace(low, high, 5)[1:-1]:
            assert np.argmax(intra + resolution * inter) == solution


def rate(middle, octaves):
    """`middle` is the best partition from resolution 1 on. The undivided network and single nodes save no bits."""
    partitions = [np.zeros(len(middle), int), middle, np.arange(len(middle))]
    terms = np.array([(1, -1), (0.5, -0.5), (0.5 - 0.01 * 2**octaves, -0.49)])
    return ratings_of(measure_front(partitions, terms, bits=np.array([0.0, 10.0, -5.0])))


@pytest.mark.parametrize(("octaves", "gain"), [(0.5, 6**0.5), (2, 6**2), (2.6, 6**4), (5, 6**4)])
def test_each_of_four_octaves_multiplies_the_rating_by_six(octaves, gain):
    ratings = rate(np.arange(8) // 2, octaves)
    assert ratings.rating == pytest.approx([0, 10 * gain / 4**0.15, 0])
    assert ratings.spans[1] == pytest.approx([1, 2**octaves])


def test_splitting_off_a_few_nodes_earns_few_of_its_octaves():
    bits_per_node = entropy([1, 19], base=2)
    rating = rate(np.arange(20) // 19, 2).rating[1]
    assert rating == pytest.approx(10 * 6 ** (2 * bits_per_node) / 2 ** (0.15 * bits_per_node))


def test_blocks_with_weights_compare_as_their_nodes_do():
    rng = np.random.default_rng(1)
    fine = rng.integers(12, size=40)
    partitions = [fine, fine // 3, np.where(rng.random(40) < 0.2, 0, fine % 5)]
    sizes = rng.integers(1, 1000, 40)
    front = measure_front(partitions, np.zeros((3, 2)), np.ones(3), sizes)
    of_nodes = [np.repeat(labels, sizes) for labels in partitions]
    for first, second in product(range(3), repeat=2):
        pair = of_nodes[first], of_nodes[second]
        assert front.rand[first, second] == pytest.approx(adjusted_rand_score(*pair), abs=1e-3)
        assert front.nmi[first, second] == pytest.approx(normalized_mutual_info_score(*pair))


@pytest.mark.parametrize(("finest_octaves", "levels"), [(0.5, [0, 1, 2, 4]), (0.01, [0, 1, 2, 3])])
def test_the_last_level_is_finer_than_the_shortest_description_if_that_gains_enough(finest_octaves, levels):
    """Five unrelated partitions, coarsest first. The fourth saves the most bits."""
    bits = np.array([1, 1, 1, 1.1, 1])
    front = Front(np.zeros((5, 2)), bits, np.arange(1.0, 6), np.eye(5), np.eye(5))
    octaves = np.array([3, 3, 3, 2, finest_octaves])
    ratings = Ratings(np.array([1, 2, 1, 1, 1]), octaves, octaves, np.ones((5, 2)), np.zeros(5, int))
    assert select_levels(front, ratings) == levels
