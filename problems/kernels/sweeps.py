"""Local moves in two halves, so that threads can share them with a result that ignores their number.

Threads `propose` moves against labels that stand still. One thread then checks each against the communities'
masses as they are by then, and makes it.
"""

import numpy as np

from .jit import kernel
from .moves import TOLERANCE, expectation, relocate, set_pull


@kernel
def propose(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    mass: np.ndarray,
    form: np.ndarray,
    labels: np.ndarray,
    totals: np.ndarray,
    nodes: np.ndarray,
    targets: np.ndarray,
    link_gains: np.ndarray,
    awake: np.ndarray,
    link: np.ndarray,
    touched: np.ndarray,
    pull: np.ndarray,
) -> None:
    """For each node, its best community and the inner weight that it gains there. Wakes those whom it may sway."""
    for at in range(len(nodes)):
        v = np.int64(nodes[at])
        own, count = np.int64(labels[v]), 0
        for e in range(indptr[v], indptr[v + 1]):
            c = np.uint32(labels[indices[e]])
            touched[count] = c
            count += link[c] == 0
            link[c] += weights[e]
        best = link[own] + set_pull(mass, form, v, pull) - expectation(pull, totals, own)
        target = own
        for i in range(count):
            other = np.int64(touched[i])
            if link[other] > best:  # The expectation only takes away: sweeps are not for scores that repel.
                gain = link[other] - expectation(pull, totals, other)
                if gain > best and other != own:
                    best, target = gain, other
        targets[at], link_gains[at] = target, link[target] - link[own]
        for i in range(count):
            link[touched[i]] = 0
        if target != own:
            for e in range(indptr[v], indptr[v + 1]):
                if not awake[indices[e]] and labels[indices[e]] != target:
                    awake[indices[e]] = True
        elif best < 0:
            targets[at] = -1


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
    awake: np.ndarray,
    pull: np.ndarray,
) -> int:
    """Make the proposed moves that still gain, and count them. The other movers stay awake."""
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
        awake[v] = True
    return moved
