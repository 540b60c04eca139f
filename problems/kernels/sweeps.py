"""Local moves in two halves, so that threads can share them with a result that ignores their number.

Threads `propose` moves against labels that stand still. One thread then checks each against the communities'
masses as they are by then, and makes it.
"""

import numpy as np

from .jit import kernel
from .moves import TOLERANCE, best_community, expectation, gather, relocate, set_pull
from .prefetch import look_ahead, look_around


@kernel
def take_pending(stretch: np.ndarray, pending: np.ndarray) -> np.ndarray:
    """Those of the nodes that any thread has marked. They are then no longer marked."""
    nodes, count = stretch.copy(), 0
    for v in stretch:
        marked = False
        for row in range(len(pending)):
            marked |= pending[row, v]
            pending[row, v] = False
        nodes[count] = v
        count += marked
    return nodes[:count]


@kernel
def propose(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    mass: np.ndarray,
    form: np.ndarray,
    far: np.ndarray,
    labels: np.ndarray,
    totals: np.ndarray,
    sizes: np.ndarray,
    communities: int,
    nodes: np.ndarray,
    targets: np.ndarray,
    link_gains: np.ndarray,
    pending: np.ndarray,
    link: np.ndarray,
    touched: np.ndarray,
    pull: np.ndarray,
) -> None:
    """For each node, its best community and the inner weight that it gains there. Wakes those whom it may sway."""
    for at in range(len(nodes)):
        look_ahead(indptr, indices, weights, nodes, at, len(nodes))
        look_around(indptr, indices, labels, link, totals, nodes, at, communities)
        v = np.int64(nodes[at])
        own, degree = np.int64(labels[v]), gather(indptr, indices, weights, labels, v, link, touched)
        link_gains[at] = -link[own]
        stay = link[own] + set_pull(mass, form, v, pull) - expectation(pull, totals, own)
        target, best = best_community(far, totals, sizes, link, touched, pull, degree, own, stay)
        targets[at] = target
        if target != own and target >= 0:
            link_gains[at] += best + expectation(pull, totals, target)
            for i in range(degree):
                e = np.uint64(indptr[v] + i)
                pending[indices[e]] |= (touched[i] != target) | (weights[e] < 0)


@kernel
def commit(
    mass: np.ndarray,
    form: np.ndarray,
    labels: np.ndarray,
    totals: np.ndarray,
    sizes: np.ndarray,
    nodes: np.ndarray,
    targets: np.ndarray,
    link_gains: np.ndarray,
    pending: np.ndarray,
    pull: np.ndarray,
) -> int:
    """Make the proposed moves that still gain, and count them. The other movers stay pending."""
    moved = 0
    for at in range(len(nodes)):
        v, target = np.int64(nodes[at]), np.int64(targets[at])
        own = np.int64(labels[v])
        if target == own:
            continue
        if target >= 0 and sizes[target] > 0:
            cost = set_pull(mass, form, v, pull) + expectation(pull, totals, target) - expectation(pull, totals, own)
            if link_gains[at] - cost > TOLERANCE * abs(cost):
                relocate(mass, labels, totals, sizes, v, target)
                moved += 1
                continue
        pending[v] = True
    return moved
