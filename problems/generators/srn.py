"""Signed random networks: the LFR benchmark, with overlap, followed by signs."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ...framework.parameters.declaration import parameter, probability
from ..cover import Cover
from ..edge_list import EdgeList
from ..network import pair_keys
from .model import MOST_EDGES, Model
from .wiring import among, wire

_TOP_UPS = 10


@dataclass(frozen=True)
class SRN(Model):
    """Liu, Liu and Jiang's signed LFR networks. With the default signs, all positive, it is plain LFR."""

    n: int = parameter(1000, "The number of nodes.", minimum=2)
    k: float = parameter(20.0, "The mean degree.", minimum=1)
    maxk: int = parameter(50, "The highest degree.", minimum=1)
    t1: float = parameter(2.0, "Minus the exponent of the degrees' power law.", minimum=0, maximum=10)
    t2: float = parameter(1.0, "Minus the exponent of the community sizes' power law.", minimum=0, maximum=10)
    minc: int = parameter(20, "The smallest community.", minimum=2)
    maxc: int = parameter(50, "The largest community.", minimum=2)
    on: int = parameter(0, "The number of overlapping nodes.", minimum=0)
    om: int = parameter(2, "The communities of an overlapping node.", minimum=0)
    mu: float = probability(0.1, "The share of a node's edges that leave its communities.")
    p_minus: float = probability(0.0, "The chance that an edge inside a community is negative.")
    p_plus: float = probability(1.0, "The chance that an edge between communities is positive.")

    name = "srn"

    def __post_init__(self) -> None:
        super().__post_init__()
        fewest, most = -(-self._seats // self.maxc), self._seats // self.minc
        self.insist(self.k <= self.maxk < self.n, "it needs k <= maxk < n")
        self.insist(self.n * self.k <= 2 * MOST_EDGES, f"it would have over {MOST_EDGES:,} edges")
        self.insist(self.minc <= self.maxc <= self.n, "it needs minc <= maxc <= n")
        self.insist(self.on <= self.n and (self.om >= 1 or not self.on), "it needs on <= n, and om of 1 or more")
        self.insist(fewest <= most, f"no sizes from minc to maxc add up to {self._seats}")
        self.insist(not self.on or self.om <= fewest, f"om can be {fewest} at most, the fewest communities")
        self.insist(
            (1 - self.mu) * self.maxk <= self.maxc,
            "(1 - mu) * maxk inner edges do not fit a community of maxc",
        )
        self.insist(self.mu * self.maxk <= self.n - self.minc, "mu * maxk outer edges find too few nodes outside")
        lowest = self._degree_law(1) @ np.arange(self.maxk + 1)
        self.insist(self.k >= lowest, f"with this maxk and t1, k is at least {lowest:.2f}")

    @property
    def _seats(self) -> int:
        return self.n + self.on * (self.om - 1)

    def draw(self, rng: np.random.Generator) -> tuple[EdgeList, Cover]:
        degrees = self._degrees(rng)
        inner = np.floor((1 - self.mu) * degrees + rng.random(self.n)).astype(int)
        memberships = np.ones(self.n, int)
        memberships[rng.choice(self.n, self.on, replace=False)] = self.om
        holders = np.repeat(np.arange(self.n), memberships)
        turn = np.arange(len(holders)) - np.repeat(np.cumsum(memberships) - memberships, memberships)
        wants = np.minimum((inner[holders] + turn) // memberships[holders], self.maxc - 1)
        truth, groups = self._seat(holders, wants, rng)
        tails, heads = wire(np.repeat(holders, wants), np.repeat(groups, wants), self.n, rng)
        tails, heads = self._top_up(tails, heads, degrees, truth.labels, rng)
        outer = (degrees - np.bincount(np.append(tails, heads), minlength=self.n)) * (self.mu > 0)
        stubs = np.repeat(np.arange(self.n), outer)
        between = wire(stubs, 0 * stubs, self.n, rng, lambda u, v: _together(truth, u, v))
        negative = np.append(rng.random(len(tails)) < self.p_minus, rng.random(len(between[0])) >= self.p_plus)
        return EdgeList(
            range(self.n), np.append(tails, between[0]), np.append(heads, between[1]), 1 - 2 * negative
        ), truth

    def _top_up(
        self,
        tails: np.ndarray,
        heads: np.ndarray,
        degrees: np.ndarray,
        homes: np.ndarray,
        rng: np.random.Generator,
    ) -> tuple[np.ndarray, np.ndarray]:
        """A hub may find too few partners inside. Others then take more inner edges, so that mu holds overall."""
        for _ in range(_TOP_UPS):
            missing = round((1 - self.mu) * degrees.sum()) - 2 * len(tails)
            if missing < 2 + len(tails) // 1000:
                break
            spare = np.repeat(np.arange(self.n), degrees - np.bincount(np.append(tails, heads), minlength=self.n))
            stubs, taken = rng.choice(spare, missing, replace=False), np.sort(pair_keys(tails, heads, self.n))
            more = wire(stubs, homes[stubs], self.n, rng, partial(_joined, taken, self.n), rounds=3)
            tails, heads = np.append(tails, more[0]), np.append(heads, more[1])
        return tails, heads

    def _degree_law(self, lowest: float) -> np.ndarray:
        """A power law up to maxk, whose lowest degree counts in part, so that any mean can be met."""
        degrees = np.arange(self.maxk + 1)
        law = np.maximum(degrees, 1.0) ** -self.t1 * (degrees + 1 - lowest).clip(0, 1)
        return law / law.sum()

    def _degrees(self, rng: np.random.Generator) -> np.ndarray:
        low, high = 1.0, float(self.maxk)
        for _ in range(50):
            middle = (low + high) / 2
            low, high = (
                (middle, high) if self._degree_law(middle) @ np.arange(self.maxk + 1) < self.k else (low, middle)
            )
        quantiles = (rng.permutation(self.n) + rng.random(self.n)) / self.n  # Stratified, so the mean holds.
        return np.searchsorted(np.cumsum(self._degree_law(low)), quantiles).clip(max=self.maxk)

    def _sizes(self, rng: np.random.Generator) -> np.ndarray:
        values = np.arange(self.minc, self.maxc + 1)
        law = values.astype(float) ** -self.t2
        sizes = rng.choice(values, self._seats // self.minc + 1, p=law / law.sum())
        count = np.abs(np.cumsum(sizes) - self._seats).argmin() + 1
        sizes = sizes[: np.clip(count, -(-self._seats // self.maxc), self._seats // self.minc)]
        while gap := self._seats - sizes.sum():
            pliant = np.flatnonzero(sizes < self.maxc if gap > 0 else sizes > self.minc)
            sizes[rng.choice(pliant, min(abs(gap), len(pliant)), replace=False)] += np.sign(gap)
        return np.sort(sizes)[::-1]

    def _seat(self, holders: np.ndarray, wants: np.ndarray, rng: np.random.Generator) -> tuple[Cover, np.ndarray]:
        """Give each membership a random free seat in a community that is large enough, the neediest first."""
        needs = np.sort(wants)[::-1]
        sizes = min((self._sizes(rng) for _ in range(20)), key=lambda sizes: _unmet(needs, sizes).sum())
        unmet = _unmet(needs, sizes)
        self.insist(
            unmet.sum() <= needs.sum() / 50,
            "too few communities can hold the inner degrees; raise minc or mu",
        )
        wants[np.argsort(-wants, kind="stable")] -= unmet
        room, owner = np.repeat(sizes, sizes), np.repeat(np.arange(len(sizes)), sizes)
        groups, free, opened = np.empty(len(wants), int), np.empty(0, int), 0
        for want in np.unique(wants)[::-1]:
            fitting = int(np.searchsorted(-room, -want))
            free, opened = rng.permutation(np.append(free, owner[opened:fitting])), fitting
            takers = np.flatnonzero(wants == want)
            groups[takers], free = free[: len(takers)], free[len(takers) :]
        for _ in range(1000):  # A node that got two seats in one community trades one with a like node.
            twice = np.setdiff1d(
                np.arange(len(groups)), np.unique(holders * len(groups) + groups, return_index=True)[1]
            )
            if not len(twice):
                break
            for seat in twice:
                other = rng.choice(np.flatnonzero(np.abs(wants - wants[seat]) <= 1))
                groups[[seat, other]] = groups[[other, seat]]
        self.insist(not len(twice), "the overlapping nodes find too few communities; lower om or on")
        return Cover.from_pairs(holders, groups, self.n), groups


def _unmet(needs: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """The inner edges that find no room, when the neediest get the seats of the largest communities."""
    return np.maximum(needs - np.repeat(sizes, sizes) + 1, 0)


def _joined(taken: np.ndarray, nodes: int, u: np.ndarray, v: np.ndarray) -> np.ndarray:
    return among(pair_keys(u, v, nodes), taken)


def _together(truth: Cover, u: np.ndarray, v: np.ndarray) -> np.ndarray:
    """Whether each pair of nodes shares a community."""
    most = int(truth.memberships.max())
    mine, theirs = (
        [truth.groups[np.minimum(truth.starts[ends] + at, truth.starts[ends + 1] - 1)] for at in range(most)]
        for ends in (u, v)
    )
    return np.logical_or.reduce([a == b for a in mine for b in theirs])
