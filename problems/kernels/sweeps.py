"""Local moves in two halves, so that threads can share them with a result that ignores their number.

Threads `propose` moves against labels that stand still. One thread then checks each against the communities'
sums as they are by then, and makes it.
"""

import numpy as np

from .atomics import add, claim, read
from .jit import in_place
from .moves import TOLERANCE, best_community, gather, links_for, relocate
from .prefetch import look_ahead, look_around, look_at_community
from .sums import Sums, cost, take_up, uses_links

Proposals = tuple[np.ndarray, np.ndarray, np.ndarray]  # Nodes, their targets, and the links that they gain.
PARTS = 24  # Of each step. Whichever thread is free takes the next.
CLAIMED, DONE, MOVED, VISITED, COUNTERS = range(0, 80, 16)  # Places on the board, on cache lines of their own.


@in_place
def take_pending(stretch: np.ndarray, pending: np.ndarray, nodes: np.ndarray) -> int:
    """List and count those of the nodes that any thread has marked. They are then no longer marked."""
    count = 0
    for v in stretch:
        marked = False
        for row in range(len(pending)):
            marked |= pending[row, v]
            pending[row, v] = False
        nodes[count] = v
        count += marked
    return count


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
    proposals: Proposals,
    pending: np.ndarray,
    link: np.ndarray,
    touched: np.ndarray,
) -> None:
    """For each node, its best community and the inner weight that it gains there. Marks those whom it may sway."""
    nodes, targets, link_gains = proposals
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
    proposals: Proposals,
    pending: np.ndarray,
) -> int:
    """Make the proposed moves that still gain, and count them. The other movers stay pending."""
    nodes, targets, link_gains = proposals
    moved = 0
    for at in range(len(nodes)):
        look_at_community(sums.totals, sizes, targets[min(at + 8, len(nodes) - 1)])
        look_at_community(sums.totals, sizes, labels[nodes[min(at + 8, len(nodes) - 1)]])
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


@in_place
def sweep_batches(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    far: np.ndarray,
    labels: np.ndarray,
    sizes: np.ndarray,
    communities: int,
    order: np.ndarray,
    cuts: np.ndarray,
    proposals: Proposals,
    pending: np.ndarray,
    board: np.ndarray,
    member: int,
    link: np.ndarray,
    touched: np.ndarray,
) -> None:
    """What each thread runs. For each batch of the order, all take its pending nodes, all propose, and one commits.

    A step begins when the one before is done. No thread waits for another that has not begun, so any number will do.
    """
    nodes, targets, gains = proposals
    counts, turns = board[COUNTERS:], 2 * PARTS + 1
    while True:
        ticket = read(board, CLAIMED)
        if ticket >= (len(cuts) - 1) * turns:
            return
        batch, step, part = ticket // turns, ticket % turns // PARTS, ticket % turns % PARTS
        if read(board, DONE) < ticket - part or not claim(board, CLAIMED, ticket):
            continue
        stretch = order[cuts[batch] : cuts[batch + 1]]
        for each in range(part, part + 1 if step < 2 else PARTS):
            start, end = len(stretch) * each // PARTS, len(stretch) * (each + 1) // PARTS
            if step == 0:
                counts[each] = take_pending(stretch[start:end], pending, nodes[start:end])
                continue
            own = nodes[start : start + counts[each]], targets[start:end], gains[start:end]
            if step == 1:
                marks = pending[member]
                propose(indptr, indices, weights, sums, far, labels, sizes, communities, own, marks, link, touched)
            else:
                board[MOVED] += commit(indptr, indices, weights, sums, labels, sizes, own, pending[member])
                board[VISITED] += counts[each]
        add(board, DONE, 1)
