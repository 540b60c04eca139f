"""Local moves end, whatever rounding has done to the weights."""

import threading

import numpy as np
import pytest
from scipy.sparse import csr_array

from evocom.problems.compressed_edges import Adjacency
from evocom.problems.local_search.moves import Mover
from evocom.problems.scores.quadratic import Quadratic

# Contraction sums the two directions of an edge in different orders. If the weights cancel, the two rounding errors can
# have opposite signs. Two such pairs of nodes keep queueing each other through the negative edges between them.
PAIRS = np.kron(np.eye(2), [[0, 2e-19], [-1e-19, 0]])
BETWEEN = np.kron(1 - np.eye(2), -np.ones((2, 2)))
CANCELLED = PAIRS + 1e-19 * BETWEEN
BESIDE_REAL_EDGES = PAIRS + BETWEEN / 8


def move_all_nodes(weights):
    """Run local moves in a thread, so that an endless loop fails the test. Returns the mover and its gain."""
    matrix = csr_array(weights)
    graph = Adjacency(matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32), matrix.data)
    mover = Mover(Quadratic(graph, np.full((4, 1), 1 / 4), np.zeros((1, 3))), np.arange(4, dtype=np.int32))
    gains = []
    thread = threading.Thread(target=lambda: gains.append(mover.move(np.arange(4))), daemon=True)
    thread.start()
    thread.join(60)
    assert gains, "the moves did not end"
    return mover, gains[0]


@pytest.mark.parametrize("weights", [CANCELLED, BESIDE_REAL_EDGES])
def test_moves_end_if_an_edge_attracts_one_end_and_repels_the_other(weights):
    mover, gain = move_all_nodes(weights)
    assert gain == pytest.approx(0, abs=1e-12)
    assert not mover.queued.any()


def test_a_rounding_error_beside_real_edges_moves_nothing():
    mover, gain = move_all_nodes(BESIDE_REAL_EDGES)
    assert (mover.labels.tolist(), gain) == ([0, 1, 2, 3], 0)
