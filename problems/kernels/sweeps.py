"""Local moves in two halves, so that threads can share them with a result that ignores their number.

Threads `propose` moves against labels that stand still. One thread then checks each against the communities'
sums as they are by then, and makes it.
"""

import numpy as np

from .jit import in_place, kernel
from .moves import TOLERANCE, best_community, gather, links_for, relocate
from .prefetch import look_ahead, look_around
from .sums import Sums, cost, take_up, uses_links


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


@in_place
def propose(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    far: np.ndarray,
    labels: np.ndarray,
    sizes: np.ndarray,
    communities: int,
    nodes: np.ndarray,
    targets: np.ndarray,
    link_gains: np.ndarray,
    pending: np.ndarray,
    link: np.ndarray,
    touched: np.ndarray,
) -> None:
    """For each node, its best community and the inner weight that it gains there. Marks those whom it may sway."""
    for at in range(len(nodes)):
        look_ahead(indptr, indices, weights, nodes, at, len(nodes))
        look_around(indptr, indices, labels, link, sums.totals, nodes, at, communities)
        v = np.int64(nodes[at])
        own, degree = np.int64(labels[v]), gather(indptr, indices, weights, labels, v, link, touched)
        link_gains[at] = -link[own]
        stay = link[own] + take_up(sums, v, own, link[own]) - cost(sums, own, link[own])
        target, best = best_community(sums, far, sizes, link, touched, degree, own, stay)
        targets[at] = target
        if target != own and target >= 0:
            link_gains[at] += best + cost(sums, target, 0.0)
            for i in range(degree):
                e = np.uint64(indptr[v] + i)
                pending[indices[e]] |= (touched[i] != target) | (weights[e] < 0)


@in_place
def commit(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    labels: np.ndarray,
    sizes: np.ndarray,
    nodes: np.ndarray,
    targets: np.ndarray,
    link_gains: np.ndarray,
    pending: np.ndarray,
) -> int:
    """Make the proposed moves that still gain, and count them. The other movers stay pending."""
    moved = 0
    for at in range(len(nodes)):
        v, target = np.int64(nodes[at]), np.int64(targets[at])
        own = np.int64(labels[v])
        if target == own:
            continue
        if target >= 0 and sizes[target] > 0:
            old, new = links_for(indptr, indices, weights, sums, labels, v, target)
            price = take_up(sums, v, own, old) + cost(sums, target, new) - cost(sums, own, old)
            if (new - old if uses_links(sums) else link_gains[at]) - price > TOLERANCE * abs(price):
                relocate(sums, labels, sizes, v, target, old, new)
                moved += 1
                continue
        pending[v] = True
    return moved
