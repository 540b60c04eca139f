"""Sweeps of annealing, on any score: by the edges for a sparse graph, and by a table of links for a dense one.

Both take a share of downhill moves for each sweep, and steer the temperature to it. They keep in `heat` the
temperature, the gain so far and the highest gain, whose labels are in `best`. Both return the work done.
"""

import math

import numpy as np

from .draws import below
from .jit import Int, in_place, inlined
from .moves import gather, relocate, vacant
from .sums import Sums, cost, take_up, uses_links

TEMPERATURE, GAIN, HIGHEST, STEERING = range(4)
NOISES = 4096  # A table of them, read on from a random place, costs a fifth of a logarithm for each draw.
_TIE = 1e-3  # Of the temperature. A smaller loss is rounding, and no move downhill.


@inlined
def _end_sweep(heat: np.ndarray, downhill: float, labels: np.ndarray, best: np.ndarray) -> None:
    """`downhill` is the share of such moves, over the wanted one."""
    heat[TEMPERATURE] *= math.exp(heat[STEERING] * (1 - min(downhill, 3.0)))
    if heat[GAIN] > heat[HIGHEST]:
        heat[HIGHEST] = heat[GAIN]
        for v in range(len(labels)):
            best[v] = labels[v]


@in_place
def heat_bath(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    far: np.ndarray,
    labels: np.ndarray,
    sizes: np.ndarray,
    link: np.ndarray,
    touched: np.ndarray,
    best: np.ndarray,
    heat: np.ndarray,
    shares: np.ndarray,
    noises: np.ndarray,
    state: np.ndarray,
) -> int:
    """Each node draws among its neighbours' communities, its own and a new one, by Boltzmann's weights.

    That is the highest of the gains, once each has got Gumbel's noise.
    """
    n, spare = len(labels), np.int64(0)
    for share in shares:
        temperature, downhill, at = heat[TEMPERATURE], 0, np.uint32(below(state, np.int64(NOISES)))
        for node in range(n):
            v = np.int64(node)
            own, degree = np.int64(labels[v]), gather(indptr, indices, weights, labels, v, link, touched)
            old, link[own] = link[own], 0
            stay = old + take_up(sums, v, own, old) - cost(sums, own, old)
            target, gain, new, drawn = own, stay, old, stay + temperature * noises[at % np.uint32(NOISES)]
            alone = temperature * noises[(at + np.uint32(1)) % np.uint32(NOISES)]
            at += np.uint32(2)
            if alone > drawn and sizes[own] > 1:
                target, gain, new, drawn = np.int64(-1), 0.0, 0.0, alone
            for i in range(degree + len(far)):
                c = far[i] if i < len(far) else touched[i - len(far)]
                linked, link[c] = link[c], 0
                noise = temperature * noises[at % np.uint32(NOISES)]
                at += np.uint32(1)
                near = (linked != 0) & (uses_links(sums) | (len(far) > 0) | (linked + noise > drawn))
                if (sizes[c] > 0 and c != own) if i < len(far) else near:
                    offer = linked - cost(sums, np.int64(c), linked)
                    if offer + noise > drawn:
                        target, gain, new, drawn = np.int64(c), offer, linked, offer + noise
            if target != own:
                if target < 0:
                    target = spare = np.int64(vacant(sizes, spare))
                relocate(sums, labels, sizes, v, target, old, new)
                heat[GAIN] += gain - stay
                downhill += gain < stay - _TIE * temperature
        _end_sweep(heat, downhill / (share * n), labels, best)
    return len(shares) * (len(indices) + 6 * n)


@inlined
def _move_links(row: np.ndarray, source: np.ndarray, target: np.ndarray) -> None:
    for u in range(len(row)):
        source[u] -= row[u]
        target[u] += row[u]


@in_place
def metropolis(
    matrix: np.ndarray,
    table: np.ndarray,
    sums: Sums,
    labels: np.ndarray,
    sizes: np.ndarray,
    used: np.ndarray,
    best: np.ndarray,
    heat: np.ndarray,
    shares: np.ndarray,
    noises: np.ndarray,
    state: np.ndarray,
) -> int:
    """Each node is offered its best other community, and takes a loss with Boltzmann's probability.

    `table[c, v]` is the link of node v to community c. `used` is room for the list of the labels in use.
    """
    n, count, work = len(labels), 0, 0
    for c in range(n):
        used[count] = c
        count += sizes[c] > 0
    for share in shares:
        temperature, downhill, at = heat[TEMPERATURE], 0, below(state, np.int64(NOISES))
        for node in range(n):
            v = np.int64(node)
            own = np.int64(labels[v])
            old = np.float64(table[np.uint32(own), np.uint32(v)])
            stay = old + take_up(sums, v, own, old) - cost(sums, own, old)
            target: Int = np.int64(-1)
            gain = 0.0 if sizes[own] > 1 else -np.inf
            for i in range(count):
                c = used[i]
                linked = np.float64(table[c, np.uint32(v)])
                offer = linked - cost(sums, np.int64(c), linked) if c != own else -np.inf
                target = np.int64(c) if offer > gain else target
                gain = max(gain, offer)
            if gain + temperature * noises[np.uint32(at + v) % np.uint32(NOISES)] <= stay:
                continue
            if target < 0:
                target = used[count] = vacant(sizes, np.int64(0))
                count += 1
            relocate(sums, labels, sizes, v, target, old, np.float64(table[target, v]))
            _move_links(matrix[v], table[own], table[target])
            if not sizes[own]:
                count -= 1
                for i in range(count):
                    used[i] = used[count] if used[i] == own else used[i]
            heat[GAIN] += gain - stay
            downhill += gain < stay - _TIE * temperature
            work += 10 + n // 20
        work += n * (3 + count // 2)
        _end_sweep(heat, downhill / (share * n), labels, best)
    return work
