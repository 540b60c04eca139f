from math import log

import numpy as np
import pytest

from evocom.problems.evaluation.persistence import ratings_of, resolution_spans


def test_a_span_belongs_to_the_solution_with_the_highest_modularity_there():
    rng = np.random.default_rng(1)
    intra = rng.random(40)
    inter = -(intra**3) - rng.random(40) / 50
    spans = resolution_spans(np.column_stack([intra, inter]))
    assert len(spans) > 3
    for solution, low, high in spans:
        for resolution in np.linspace(low, high, 5)[1:-1]:
            assert np.argmax(intra + resolution * inter) == solution


@pytest.mark.parametrize(
    ("octaves", "persistence", "is_clear_cut"),
    [(0.25, 0.5, False), (1, 1, False), (1.5, 2.25, False), (2.5, 7.5, True), (5, 9, True)],
)
def test_merit_is_bits_times_persistence_over_the_fourth_root_of_entropy(octaves, persistence, is_clear_cut):
    """Two halves are the best partition from resolution 1 on. The undivided network and single nodes save no bits."""
    partitions = [np.zeros(8, int), np.arange(8) // 4, np.arange(8)]
    terms = np.array([(1, -1), (0.5, -0.5), (0.5 - 0.01 * 2**octaves, -0.49)])
    ratings = ratings_of(partitions, terms, bits=np.array([0.0, 10.0, -5.0]))
    assert ratings.rating == pytest.approx([0, 10 * persistence / log(2) ** 0.25, 0])
    assert ratings.clear_cut[1] == is_clear_cut
    assert ratings.spans[1] == pytest.approx([1, 2**octaves])
