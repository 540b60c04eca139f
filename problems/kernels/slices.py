"""Modularity with a null model for each of many slices. A node or community has masses only where it has edges.

The communities' masses are in one open hash table, by community and part.
"""

from typing import NamedTuple

import numpy as np

from .jit import Int, in_place, inlined
from .sums import Sums, cost, shift, take_up

KEY, OUT, IN, HOLDERS = range(4)  # A row of the table. A key of 0 is a free row.
PATHS = 8  # The communities among which a node's way through time is sought, beside those that it has.


@inlined
def _home(key: float, mask: Int) -> Int:
    return np.int64((np.uint64(key) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(24)) & mask


@inlined
def _row(table: np.ndarray, key: float) -> Int:
    """The key's row, or the free one that it would take."""
    mask = np.int64(len(table) - 1)
    row = _home(key, mask)
    while table[row, KEY] != 0 and table[row, KEY] != key:
        row = (row + 1) & mask
    return row


@inlined
def _add(table: np.ndarray, key: float, out: float, into: float, holders: float) -> None:
    row, mask = _row(table, key), np.int64(len(table) - 1)
    table[row, KEY] = key
    table[row, OUT] += out
    table[row, IN] += into
    table[row, HOLDERS] += holders
    if table[row, HOLDERS] == 0:  # Free the row, and close the gap for those that were pushed past it.
        other = (row + 1) & mask
        while table[other, KEY] != 0:
            if (other - _home(table[other, KEY], mask)) & mask >= (other - row) & mask:
                for t in range(4):
                    table[row, t] = table[other, t]
                row = other
            other = (other + 1) & mask
        for t in range(4):
            table[row, t] = 0


class SliceSums(NamedTuple):
    """Node v's entries are `starts[v]` to `starts[v + 1]`. An entry has a part, from 1, and its two masses."""

    starts: np.ndarray
    entries: np.ndarray
    parts: int
    resolution: float
    totals: np.ndarray  # The table.
    scratch: np.ndarray  # The node.

    def take_up(self, v: Int, own: Int, link: float) -> float:
        self.scratch[0], overstated = v, 0.0
        for e in range(self.starts[v], self.starts[v + 1]):
            overstated += 2 * self.entries[e, OUT] * self.entries[e, IN]
        return self.resolution * overstated

    def cost(self, c: Int, link: float) -> float:
        v, expected = np.int64(self.scratch[0]), 0.0
        for e in range(self.starts[v], self.starts[v + 1]):
            row = _row(self.totals, c * self.parts + self.entries[e, KEY])
            expected += self.entries[e, OUT] * self.totals[row, IN] + self.entries[e, IN] * self.totals[row, OUT]
        return self.resolution * expected

    def shift(self, v: Int, source: Int, target: Int, old_link: float, new_link: float) -> None:
        for e in range(self.starts[v], self.starts[v + 1]):
            part, out, into = self.entries[e, KEY], self.entries[e, OUT], self.entries[e, IN]
            _add(self.totals, source * self.parts + part, -out, -into, -1.0)
            _add(self.totals, target * self.parts + part, out, into, 1.0)

    def magnitude(self) -> float:
        return 1e-3

    def uses_links(self) -> bool:
        return False


@in_place
def fill_table(starts: np.ndarray, entries: np.ndarray, parts: int, labels: np.ndarray, table: np.ndarray) -> None:
    for v in range(len(labels)):
        for e in range(starts[v], starts[v + 1]):
            _add(table, labels[v] * parts + entries[e, KEY], entries[e, OUT], entries[e, IN], 1.0)


@in_place
def retrace(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    sums: Sums,
    firsts: np.ndarray,
    copies: np.ndarray,
    coupling: float,
    labels: np.ndarray,
    link: np.ndarray,
    states: np.ndarray,
    worths: np.ndarray,
    back: np.ndarray,
) -> int:
    """Give each node in turn its best way through the slices, by Viterbi's algorithm, and count those that change.

    Single moves cannot take a node elsewhere for a stretch of time, since each loses two couplings.
    `copies[firsts[node]:firsts[node + 1]]` are the node's copies in the order of time.
    """
    changed = 0
    for node in range(len(firsts) - 1):
        chain = copies[firsts[node] : firsts[node + 1]]
        count = _likely_states(indptr, indices, weights, chain, labels, link, states)
        now = 0.0
        for t in range(len(chain)):
            v = np.int64(chain[t])
            states[t, 0] = own = np.int64(labels[v])
            overstated = take_up(sums, v, own, 0.0)
            for s in range(count):
                c = states[t, s]
                gain = overstated * (c == own) - cost(sums, c, 0.0)
                for e in range(indptr[v], indptr[v + 1]):
                    gain += weights[e] * (labels[indices[e]] == c and not _is_beside(chain, t, indices[e]))
                worths[t, s] = -np.inf if t else gain
                for before in range(count if t else 0):
                    worth = worths[t - 1, before] + gain + coupling * (states[t - 1, before] == c)
                    if worth > worths[t, s]:
                        worths[t, s], back[t, s] = worth, before
                now += (gain + coupling * (t > 0 and states[t - 1, 0] == own)) * (s == 0)
        last, best = len(chain) - 1, 0
        for s in range(count if len(chain) else 0):
            best = s if worths[last, s] > worths[last, best] else best
        if len(chain) and worths[last, best] > now + 1e-9 * (abs(now) + coupling):
            changed += 1
            for t in range(last, -1, -1):
                if states[t, best] != states[t, 0]:
                    shift(sums, np.int64(chain[t]), states[t, 0], states[t, best], 0.0, 0.0)
                    labels[chain[t]] = states[t, best]
                best = back[t, best]
    return changed


@inlined
def _is_beside(chain: np.ndarray, t: int, u: int) -> bool:
    return bool((t > 0 and chain[t - 1] == u) or (t + 1 < len(chain) and chain[t + 1] == u))


@inlined
def _likely_states(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    chain: np.ndarray,
    labels: np.ndarray,
    link: np.ndarray,
    states: np.ndarray,
) -> int:
    """Enter, from column 1 on, the communities to which the copies have the most weight. Returns the columns used."""
    for v in chain:
        for e in range(indptr[v], indptr[v + 1]):
            link[labels[indices[e]]] += weights[e]
    count = 1
    while count <= PATHS:
        best, most = 0, 0.0
        for v in chain:
            for e in range(indptr[v], indptr[v + 1]):
                if link[labels[indices[e]]] > most:
                    best, most = labels[indices[e]], link[labels[indices[e]]]
        if most == 0:
            break
        link[best] = 0
        for t in range(len(chain)):
            states[t, count] = best
        count += 1
    for v in chain:
        for e in range(indptr[v], indptr[v + 1]):
            link[labels[indices[e]]] = 0
    return count
