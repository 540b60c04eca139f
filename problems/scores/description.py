"""Description length: how many bits a partition saves in writing the network down, against one community.

The code is a degree-corrected planted partition model. It names the partition, then the number of ties inside
each community, then which of the pairings of the nodes' stubs with those numbers the network is, and last the
sign and rough size of each tie, by one distribution inside communities and another between them. The degrees
cost the same under every partition, and drop out.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..cover import common_blocks
from ..kernels.communities import log_gammas
from ..kernels.graph import inner_ties, pieces
from ..network import Network, pair_keys

_FINEST = 32  # Classes of magnitude. Each halving of it is tried too.
_CONCENTRATIONS = (2, 8, 32, 128, 1024)  # How alike the communities' inner shares may be.


class _Layer(NamedTuple):
    """Ties of one sort. Each node has stubs for their tails and for their heads, or for both ends alike."""

    tails: np.ndarray
    heads: np.ndarray
    stubs: tuple[np.ndarray, ...]


class Description:
    """Prepares a network once, and then measures any number of its partitions."""

    def __init__(self, network: Network) -> None:
        self._network, n = network, len(network)
        proper = _without_copies(network.sources != network.targets)
        tails, heads = network.sources[proper], network.targets[proper]
        weights = network.share_of(network.weights[proper])
        oriented = np.full(len(tails), network.directed)
        if network.directed:  # Opposite arcs are one tie: they are seldom two pieces of evidence.
            _, first, pair, arcs = np.unique(pair_keys(tails, heads, n), True, True, True)
            tails, heads, weights, oriented = (
                tails[first],
                heads[first],
                np.bincount(pair, weights),
                arcs == 1,
            )
        if network.side is not None:
            flip, oriented = network.side[tails], np.ones(len(tails), bool)
            tails, heads = np.where(flip, heads, tails), np.where(flip, tails, heads)
        parts = {way: _without_copies(part) for way in (False, True) if (part := oriented == way).any()}
        self._layers = [_layer(tails[part], heads[part], n, way) for way, part in parts.items()]
        self._ties, self._symbols = (tails, heads), _symbols(_for_their_ends(weights, tails, heads, n))
        self._linked = np.diff(network.adjacency.indptr) > 0

    @cached_property
    def undivided(self) -> np.ndarray:
        """The answer "no communities": each connected component whole."""
        indptr, indices, _ = self._network.adjacency
        return pieces(indptr, indices, np.zeros(len(self._network), np.int32))

    def bits_saved(self, labels: np.ndarray) -> float:
        """Positive where the communities pay for themselves. Components are always apart, and free of charge."""
        if self.undivided.any():
            labels = common_blocks(self.undivided, labels)
        return float((self._nats_saved(labels) - self._baseline) / np.log(2))

    @cached_property
    def _baseline(self) -> float:
        return min(self._nats_saved(self.undivided), 0.0)

    def _nats_saved(self, labels: np.ndarray) -> float:
        sizes = np.bincount(labels[self._linked], minlength=labels.max() + 1)
        used = sizes > 0
        if used.sum() < 2:
            return 0.0
        labels = (np.cumsum(used) - 1).clip(min=0).astype(np.int32)[labels]
        saved = sum(self._placement(layer, labels, int(used.sum())) for layer in self._layers)
        if self._symbols is not None:
            saved += _symbols_saved(self._symbols, labels[self._ties[0]] == labels[self._ties[1]])
        return float(saved - _naming(sizes[used]))

    def _placement(self, layer: _Layer, labels: np.ndarray, count: int) -> float:
        inner = inner_ties(layer.tails, layer.heads, labels, count)
        stubs = [np.bincount(labels, each, count) for each in layer.stubs]
        ties, outer = len(layer.tails), len(layer.tails) - inner.sum()
        if len(stubs) == 1:
            left = (stubs[0] - 2 * inner) / max(2 * outer, 1)
            ways = (_choose(stubs[0], 2 * inner) + _pairings(inner)).sum() + _pairings(outer)
            saved, clash, room = _pairings(ties) - ways, left @ left, stubs[0] // 2
        else:
            ways = (_choose(stubs[0], inner) + _choose(stubs[1], inner) + gammaln(inner + 1)).sum() + gammaln(outer + 1)
            clash = (stubs[0] - inner) @ (stubs[1] - inner) / max(outer, 1) ** 2
            saved, room = gammaln(ties + 1) - ways, np.minimum(*stubs)
        if count == 2:  # All that leaves one enters the other, so one count settles both, and the pairings are exact.
            exact = (
                gammaln(stubs[0] - inner + 1).sum() - gammaln(outer + 1)
                if len(stubs) > 1
                else gammaln(outer + 1) - _pairings(outer)
            )
            saved -= exact + np.log1p(room.min())
        else:  # Few pairings of the outer stubs keep clear of their own communities.
            saved -= outer * np.log1p(-clash) + _counts_cost(inner, room)
        return float(saved + self._simplicity(layer, labels, inner))

    def _simplicity(self, layer: _Layer, labels: np.ndarray, inner: np.ndarray) -> float:
        """What it saves that ties neither repeat nor loop, which rules out most pairings of a dense community."""
        count, ties = len(inner), len(layer.tails)
        sums = np.array(
            [[np.bincount(labels, values, count) for values in (each > 0, each, each**2)] for each in layer.stubs]
        )
        sums = np.concatenate([sums, sums.sum(axis=2, keepdims=True)], axis=2)  # The whole network comes last.
        nodes, degrees, squares = sums.transpose(1, 0, 2)
        spare = 1 - degrees / np.maximum(squares, 1)  # A stub that is used cannot be used again.
        pairs = nodes[0] * (nodes[0] - 1) / 2 if len(nodes) == 1 else nodes[0] * nodes[1]
        counts = np.append(inner, ties)
        repeats = _repeats(counts, pairs) * spare[0] * spare[-1]
        between = _repeats(ties - inner.sum(), pairs[-1] - pairs[:-1].sum()) * spare[0, -1] * spare[-1, -1]
        loops = -counts * np.log1p(-1 / np.maximum(nodes[0], 2)) * spare[0] * (len(nodes) == 1)
        return float((repeats + loops)[:-1].sum() + between - (repeats + loops)[-1])


def _without_copies(chosen: np.ndarray) -> np.ndarray | slice:
    return slice(None) if chosen.all() else chosen


def _layer(tails: np.ndarray, heads: np.ndarray, n: int, oriented: bool) -> _Layer:
    outs, ins = (np.bincount(ends, minlength=n).astype(float) for ends in (tails, heads))
    return _Layer(tails, heads, (outs, ins) if oriented else (outs + ins,))


def gammaln(values: Any) -> Any:
    """As SciPy's, whose import would take a tenth of a small run."""
    logs = np.array(values, float, order="C")
    log_gammas(logs.reshape(-1))
    return logs


def betaln(a: Any, b: Any) -> Any:
    return gammaln(a) + gammaln(b) - gammaln(a + b)


def _choose(n: Any, k: Any) -> Any:
    return gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)


def _pairings(ties: Any) -> Any:
    """log (2·ties − 1)!!"""
    return gammaln(2 * ties + 1) - gammaln(ties + 1) - ties * np.log(2)


def _repeats(ties: Any, pairs: Any) -> Any:
    """Minus the log of the chance that so many ties, thrown at so many pairs, all hit different ones."""
    pairs = np.maximum(np.maximum(pairs, ties), 1)
    return ties * np.log(pairs) - gammaln(pairs + 1) + gammaln(pairs - ties + 1)


def _naming(sizes: np.ndarray) -> float:
    """The cost of the number of communities, their sizes, and their members. Their order is free."""
    n, count = sizes.sum(), len(sizes)
    members = gammaln(n + 1) - gammaln(sizes + 1).sum() - gammaln(count + 1)
    return float(np.log(count * (count + 1) / 2) + _choose(n - 1, count - 1) + members)


def _counts_cost(inner: np.ndarray, room: np.ndarray) -> float:
    """The inner ties of each community, beta-binomial around a common share of those that it could have."""
    share = (inner.sum() + 0.5) / (room.sum() + 1)
    costs = [np.log1p(room).sum()]  # Or with no common share: any number alike.
    for concentration in _CONCENTRATIONS:
        a, b = concentration * share, concentration * (1 - share)
        likelihood = (_choose(room, inner) + betaln(inner + a, room - inner + b) - betaln(a, b)).sum()
        costs.append(np.log1p(min(room.sum(), concentration * len(room))) / 2 - likelihood)
    return float(np.log(len(costs)) - np.logaddexp.reduce(-np.array(costs)))


def _for_their_ends(weights: np.ndarray, tails: np.ndarray, heads: np.ndarray, n: int) -> np.ndarray:
    """Each weight over the mean magnitudes at its two ends. So a tie is not strong just because its nodes are."""
    magnitudes, sums, degrees = np.abs(weights), np.zeros(n), np.zeros(n)
    if not len(weights) or np.ptp(magnitudes) <= 1e-9 * magnitudes.max():
        return weights
    magnitudes /= magnitudes.max()  # In place, here and below: on a large network this is the peak of a whole run.
    for ends in (tails, heads):
        np.add.at(sums, ends, magnitudes)
        np.add.at(degrees, ends, 1.0)
    means, scaled = (sums / degrees.clip(min=1)).clip(min=1e-15), np.copysign(magnitudes, weights, out=magnitudes)
    for ends in (tails, heads):
        scaled /= means[ends]
    return np.asarray(scaled)


def _symbols(weights: np.ndarray) -> np.ndarray | None:
    """Each tie's sign and the quantile of its magnitude, so that no scale or law of the weights is assumed."""
    if not len(weights) or (weights == weights[0]).all():
        return None
    magnitudes = np.abs(weights).astype(np.float32)  # Sums that differ by rounding alone are equal.
    cuts = np.quantile(magnitudes, np.arange(1, _FINEST) / _FINEST, method="lower")
    return np.searchsorted(cuts, magnitudes).astype(np.int8) + (weights < 0) * np.int8(_FINEST)


def _symbols_saved(symbols: np.ndarray, inside: np.ndarray) -> float:
    every, inner = (np.bincount(each, minlength=2 * _FINEST) for each in (symbols, symbols[inside]))
    saved = {0: 0.0}  # By the number of classes. The weights may also say nothing.
    for fold in (2**power for power in range(_FINEST.bit_length())):
        whole, part = (counts.reshape(-1, fold).sum(axis=1) for counts in (every, inner))
        whole, part = whole[whole > 0], part[whole > 0]
        saved[len(whole)] = _sequence(whole) - _sequence(part) - _sequence(whole - part)
    return float(np.logaddexp.reduce(list(saved.values())) - np.log(len(saved)))


def _sequence(counts: np.ndarray) -> float:
    """The Krichevsky-Trofimov code of a sequence with these counts."""
    half = len(counts) / 2
    return float(gammaln(counts.sum() + half) - gammaln(half) - (gammaln(counts + 0.5) - gammaln(0.5)).sum())
