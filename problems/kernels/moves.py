"""Local moves: of single nodes from a queue, in Leiden's refinement, and in sweeps for many threads.

The gain of node v in community c is link(v, c) − pull(v)·totals[c], with pull(v) = form·mass[v] and v's own
mass left out. Every loop ends, because a move must gain more than a tolerance relative to the node.
"""

import numpy as np

from .jit import Int, inlined, kernel
from .prefetch import look_ahead, look_around

TOLERANCE = 1e-12


@inlined
def set_pull(mass: np.ndarray, form: np.ndarray, v: Int, pull: np.ndarray) -> float:
    """Fill in the node's pull, and return what it expects of itself."""
    own = 0.0
    for s in range(len(pull)):
        value = 0.0
        for t in range(len(pull)):
            value += form[s, t] * mass[v, t]
        pull[s] = value
        own += value * mass[v, s]
    return own


@inlined
def expectation(pull: np.ndarray, totals: np.ndarray, c: Int) -> float:
    value = pull[0] * totals[c, 0]
    for t in range(1, len(pull)):
        value += pull[t] * totals[c, t]
    return float(value)


@inlined
def relocate(mass: np.ndarray, labels: np.ndarray, totals: np.ndarray, sizes: np.ndarray, v: Int, target: Int) -> None:
    source = labels[v]
    for t in range(mass.shape[1]):
        totals[source, t] -= mass[v, t]
        totals[target, t] += mass[v, t]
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
    far: np.ndarray,
    totals: np.ndarray,
    sizes: np.ndarray,
    link: np.ndarray,
    touched: np.ndarray,
    pull: np.ndarray,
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
        gain = link[c] - expectation(pull, totals, np.int64(c))
        if gain > best and sizes[c] > 0 and c != own:
            best, target = gain, np.int64(c)
    for i in range(degree):
        other = touched[i]
        linked, link[other] = link[other], 0
        if linked > best or (len(far) and linked):  # Unless something repels, the expectation only takes away.
            gain = linked - expectation(pull, totals, np.int64(other))
            target = np.int64(other) if gain > best else target
            best = max(gain, best)
    return target, best


@kernel
def move_queued(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    mass: np.ndarray,
    form: np.ndarray,
    far: np.ndarray,
    labels: np.ndarray,
    totals: np.ndarray,
    sizes: np.ndarray,
    queue: np.ndarray,
    queued: np.ndarray,
    waiting: int,
    link: np.ndarray,
    touched: np.ndarray,
    pull: np.ndarray,
    journal: np.ndarray,
    logged: Int,
) -> tuple[float, Int, int]:
    """Move each queued node to its best community, and queue the neighbours that this may sway.

    Moves are entered in `journal`, as node and old label, while there is room. Returns the gain, the number of
    entries and the edges read.
    """
    n = len(labels)
    head, tail, gained = 0, waiting if waiting < n else 0, 0.0
    spare: Int = 0
    visits = 0
    while waiting:
        look_ahead(indptr, indices, weights, queue, np.int64(head), min(head + waiting, n))
        v = np.int64(queue[head])
        head = head + 1 if head + 1 < n else 0
        waiting -= 1
        queued[v] = False
        own, degree = np.int64(labels[v]), gather(indptr, indices, weights, labels, v, link, touched)
        visits += 4 + int(degree)
        scale, stay = abs(link[own]), link[own] + set_pull(mass, form, v, pull) - expectation(pull, totals, own)
        target, best = best_community(far, totals, sizes, link, touched, pull, degree, own, stay)
        if target == own:
            continue
        for t in range(len(pull)):
            scale += abs(pull[t])
        if best - stay <= TOLERANCE * (scale + abs(best)):
            continue
        if target < 0:
            target = spare = vacant(sizes, spare)
        if logged < len(journal):
            journal[logged, 0], journal[logged, 1] = v, own
        logged += 1
        gained += best - stay
        relocate(mass, labels, totals, sizes, v, target)
        for e in range(indptr[v], indptr[v + 1]):
            u = indices[e]
            if not queued[u] and (labels[u] != target or weights[e] < 0):
                queued[u] = True
                queue[tail] = u
                tail = tail + 1 if tail + 1 < n else 0
                waiting += 1
    return gained, logged, visits


@kernel
def refine_blocks(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    mass: np.ndarray,
    form: np.ndarray,
    labels: np.ndarray,
    order: np.ndarray,
    blocks: np.ndarray,
    totals: np.ndarray,
    joined: np.ndarray,
    link: np.ndarray,
    touched: np.ndarray,
    pull: np.ndarray,
) -> None:
    """Leiden's refinement: each node that is still alone joins the best block of its own community.

    A block is named after a member.
    """
    for at in range(len(order)):
        look_ahead(indptr, indices, weights, order, at, len(order))
        look_around(indptr, indices, blocks, link, totals, order, at, len(blocks))
        v = np.int64(order[at])
        if joined[v]:
            continue
        label, degree = labels[v], gather(indptr, indices, weights, blocks, v, link, touched)
        set_pull(mass, form, v, pull)
        best, target = 0.0, v
        for i in range(degree):
            other = np.int64(touched[i])
            linked, link[other] = link[other], 0
            allowed = (labels[other] == label) & (linked != 0)  # No branch: it would be a coin toss.
            gain = (linked - expectation(pull, totals, other)) * allowed
            target = other if gain > best else target
            best = max(gain, best)
        if target != v:
            blocks[v] = target
            joined[v] = joined[target] = True
            for t in range(len(pull)):
                totals[target, t] += mass[v, t]
