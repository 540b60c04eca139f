"""Local moves on any score: of single nodes from a queue, and in Leiden's refinement.

A move must gain more than a tolerance relative to the node. That alone does not end a loop: where signed weights
cancel in a contraction, the rounding left on an edge can draw one end and repel the other.
"""

import numpy as np

from .jit import Int, in_place, inlined, kernel
from .prefetch import look_ahead, look_around
from .sums import Sums, cost, magnitude, shift, take_up, uses_links

TOLERANCE = 1e-12
_MOST_MOVES = 100  # For each node, in one call. A search that gains makes a few.


@inlined
def links_for(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, sums: Sums, labels: np.ndarray, v: Int, target: Int
) -> tuple[float, float]:
    """A node's links to its own community and to another, if the score reads them."""
    old = new = 0.0
    if uses_links(sums):
        for e in range(indptr[v], indptr[v + 1]):
            old += weights[e] * (labels[indices[e]] == labels[v])
            new += weights[e] * (labels[indices[e]] == target)
    return old, new


@inlined
def relocate(sums: Sums, labels: np.ndarray, sizes: np.ndarray, v: Int, target: Int, old: float, new: float) -> None:
    source = np.int64(labels[v])
    shift(sums, v, source, target, old, new)
    sizes[source] -= 1
    sizes[target] += 1
    labels[v] = target


@inlined
def vacant(sizes: np.ndarray, start: Int) -> Int:
    """A label that no node has. There is one whenever some community has two members."""
    while sizes[start]:
        start = start + 1 if start + 1 < len(sizes) else 0
    return start


@inlined
def gather(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    labels: np.ndarray,
    v: Int,
    link: np.ndarray,
    touched: np.ndarray,
) -> Int:
    """Sum the node's edges by label in `link`, list its neighbours' labels in `touched`, and give its degree.

    Repeats stay in the list: to drop them, each edge would have to wait for the sum of the one before.
    """
    start = np.uint64(indptr[v])
    degree = indptr[v + 1] - start
    for i in range(degree):
        c = np.uint32(labels[indices[start + i]])
        touched[i] = c
        link[c] += weights[start + i]
    return np.int64(degree)


@inlined
def best_community(
    sums: Sums,
    far: np.ndarray,
    sizes: np.ndarray,
    link: np.ndarray,
    touched: np.ndarray,
    degree: Int,
    own: Int,
    stay: float,
) -> tuple[Int, float]:
    """Where a gathered node gains most, and how much. That may be its own community, or -1: alone. Clears `link`.

    `far` lists communities to try even where they are no neighbours.
    """
    best = max(stay, 0.0)  # Never negative, so a link that is cleared is passed over.
    target = -1 if stay < 0 and sizes[own] > 1 else own
    link[own] = 0
    for c in far:
        gain = link[c] - cost(sums, np.int64(c), link[c])
        if gain > best and sizes[c] > 0 and c != own:
            best, target = gain, np.int64(c)
    for i in range(degree):
        other = touched[i]
        linked, link[other] = link[other], 0
        if linked > best or ((len(far) or uses_links(sums)) and linked):  # Otherwise the cost only takes away.
            gain = linked - cost(sums, np.int64(other), linked)
            target = np.int64(other) if gain > best else target
            best = max(gain, best)
    return target, best


@in_place
def move_queued(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    far: np.ndarray,
    labels: np.ndarray,
    sizes: np.ndarray,
    queue: np.ndarray,
    queued: np.ndarray,
    waiting: int,
    link: np.ndarray,
    touched: np.ndarray,
    journal: np.ndarray,
    logged: Int,
) -> tuple[float, Int, Int]:
    """Move each queued node to its best community, and queue the neighbours that this may sway.

    Moves are entered in `journal`, as node and old label, while there is room. Returns the gain, the number of
    entries and the edges read.
    """
    n = len(labels)
    head, tail, gained = 0, waiting if waiting < n else 0, 0.0
    spare: Int = np.int64(0)
    visits: Int = 0
    last = logged + _MOST_MOVES * n
    while waiting:
        look_ahead(indptr, indices, weights, queue, np.int64(head), min(head + waiting, n))
        v = np.int64(queue[head])
        head = head + 1 if head + 1 < n else 0
        waiting -= 1
        queued[v] = False
        own, degree = np.int64(labels[v]), gather(indptr, indices, weights, labels, v, link, touched)
        visits += 4 + degree
        stay = link[own] + take_up(sums, v, own, link[own]) - cost(sums, own, link[own])
        target, best = best_community(sums, far, sizes, link, touched, degree, own, stay)
        if target == own or logged >= last:
            continue
        strength = 0.0
        for e in range(indptr[v], indptr[v + 1]):
            strength += abs(weights[e])
        if best - stay <= TOLERANCE * (strength + magnitude(sums) + abs(best)):
            continue
        if target < 0:
            target = spare = vacant(sizes, spare)
        if logged < len(journal):
            journal[logged, 0], journal[logged, 1] = v, own
        logged += 1
        gained += best - stay
        old, new = links_for(indptr, indices, weights, sums, labels, v, target)
        relocate(sums, labels, sizes, v, target, old, new)
        for e in range(indptr[v], indptr[v + 1]):
            u = indices[e]
            if not queued[u] and (labels[u] != target or weights[e] < 0):
                queued[u] = True
                queue[tail] = u
                tail = tail + 1 if tail + 1 < n else 0
                waiting += 1
    return gained, logged, visits


@in_place
def refine_blocks(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    labels: np.ndarray,
    order: np.ndarray,
    blocks: np.ndarray,
    joined: np.ndarray,
    link: np.ndarray,
    touched: np.ndarray,
) -> None:
    """Leiden's refinement: each node that is still alone joins the best block of its own community.

    A block is named after a member.
    """
    for at in range(len(order)):
        look_ahead(indptr, indices, weights, order, at, len(order))
        look_around(indptr, indices, blocks, link, sums.totals, order, at, len(blocks))
        v = np.int64(order[at])
        if joined[v]:
            continue
        label, degree = labels[v], gather(indptr, indices, weights, blocks, v, link, touched)
        take_up(sums, v, v, 0.0)
        best, target = 0.0, v
        for i in range(degree):
            other = np.int64(touched[i])
            linked, link[other] = link[other], 0
            allowed = (labels[other] == label) & (linked != 0)  # No branch: it would be a coin toss.
            gain = (linked - cost(sums, other, linked)) * allowed
            target = other if gain > best else target
            best = max(gain, best)
        if target != v:
            old, new = links_for(indptr, indices, weights, sums, blocks, v, target)
            shift(sums, v, v, target, old, new)
            blocks[v] = target
            joined[v] = joined[target] = True


@kernel
def greedy_moves(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    labels: np.ndarray,
    nodes: np.ndarray,
    changed: np.ndarray,
) -> None:
    """Move each of these nodes in turn to the best community among its friends', if that gains.

    Marks the communities that lost or won a node.
    """
    link, touched = np.zeros(len(labels)), np.zeros(len(labels), np.uint32)
    for node in nodes:
        v = np.int64(node)
        own = target = np.int64(labels[v])
        degree = gather(indptr, indices, weights, labels, v, link, touched)
        best = link[own] + take_up(sums, v, own, link[own]) - cost(sums, own, link[own])
        best += TOLERANCE * (abs(best) + abs(link[own]) + magnitude(sums))
        for i in range(degree):
            c = np.int64(touched[i])
            gain = link[c] - cost(sums, c, link[c])
            if gain > best and c != own and weights[indptr[v] + i] > 0:
                best, target = gain, c
        if target != own:
            shift(sums, v, own, target, link[own], link[target])
            labels[v] = target
            changed[own] = changed[target] = True
        for i in range(degree):
            link[touched[i]] = 0
