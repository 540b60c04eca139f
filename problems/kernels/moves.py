"""Local moves: of single nodes from a queue, in Leiden's refinement, and in sweeps for many threads.

The gain of node v in community c is link(v, c) − pull(v)·totals[c], with pull(v) = form·mass[v] and v's own
mass left out. Every loop ends, because a move must gain more than a tolerance relative to the node.
"""

import numpy as np

from .jit import Int, kernel

TOLERANCE = 1e-12


@kernel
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


@kernel
def expectation(pull: np.ndarray, totals: np.ndarray, c: Int) -> float:
    value = pull[0] * totals[c, 0]
    for t in range(1, len(pull)):
        value += pull[t] * totals[c, t]
    return float(value)


@kernel
def relocate(mass: np.ndarray, labels: np.ndarray, totals: np.ndarray, sizes: np.ndarray, v: Int, target: Int) -> None:
    source = labels[v]
    for t in range(mass.shape[1]):
        totals[source, t] -= mass[v, t]
        totals[target, t] += mass[v, t]
    sizes[source] -= 1
    sizes[target] += 1
    labels[v] = target


@kernel
def vacant(sizes: np.ndarray, start: Int) -> Int:
    """A label that no node has. There is one whenever some community has two members."""
    while sizes[start]:
        start = start + 1 if start + 1 < len(sizes) else 0
    return start


@kernel
def drain(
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

    `far` lists communities to try even where they are no neighbours. Moves are entered in `journal`, as
    node and old label, while there is room. Returns the gain, the number of entries and the edges read.
    """
    n = len(labels)
    head, tail, gained = 0, waiting if waiting < n else 0, 0.0
    spare: Int = 0
    visits = 0
    while waiting:
        v = np.int64(queue[head])
        head = head + 1 if head + 1 < n else 0
        waiting -= 1
        queued[v] = False
        own, count = np.int64(labels[v]), 0
        for e in range(indptr[v], indptr[v + 1]):
            c = np.uint32(labels[indices[e]])
            touched[count] = c
            count += link[c] == 0
            link[c] += weights[e]
        visits += 4 + int(np.int64(indptr[v + 1]) - np.int64(indptr[v]))
        for c in far:
            touched[count] = c
            count += sizes[c] > 0
        stay = link[own] + set_pull(mass, form, v, pull) - expectation(pull, totals, own)
        best, target = (0.0, -1) if sizes[own] > 1 and stay < 0 else (stay, own)
        for i in range(count):
            other = np.int64(touched[i])
            if link[other] > best or len(far):  # Unless something repels, the expectation only takes away.
                gain = link[other] - expectation(pull, totals, other)
                if gain > best and other != own:
                    best, target = gain, other
        scale = abs(link[own]) + abs(best)
        for i in range(count):
            link[touched[i]] = 0
        if best <= stay:
            continue
        for t in range(len(pull)):
            scale += abs(pull[t])
        if best - stay <= TOLERANCE * scale:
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
    """Leiden's refinement: each node that is still alone joins the best block of its own community."""
    for node in order:
        v = np.int64(node)
        if joined[v]:
            continue
        label, count = labels[v], 0
        for e in range(indptr[v], indptr[v + 1]):
            u = indices[e]
            block, inside = np.uint32(blocks[u]), labels[u] == label  # No branch: it would be a coin toss.
            block = block if inside else np.uint32(v)
            touched[count] = block
            count += inside & (link[block] == 0)
            link[block] += weights[e] * inside
        set_pull(mass, form, v, pull)
        best, target = 0.0, v
        for i in range(count):
            other = np.int64(touched[i])
            gain = link[other] - expectation(pull, totals, other)
            if gain > best:
                best, target = gain, other
        for i in range(count):
            link[touched[i]] = 0
        if target != v:
            blocks[v] = target
            joined[v] = joined[target] = True
            for t in range(len(pull)):
                totals[target, t] += mass[v, t]
