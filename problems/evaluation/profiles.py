"""What each community is like, and what part each node plays."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from ..cover import Cover
from ..network import Network
from .findings import findings

_HUBS, _NEAREST = 5, 3
_TELLING, _ENOUGH = 0.5, 0.75  # The shares of a community from which values may be its title, and need no more.
_FLAGS = ("yes", "no", "true", "false", "other", "unknown", "none")


class Profiles:
    """Weights are in the file's own units, and arcs count both ways. Conductance takes their magnitudes."""

    def __init__(self, network: Network, cover: Cover, main: np.ndarray, regulars: bool = False) -> None:
        """`main` is each node's one community, where they overlap. With `regulars`, findings are about those alone."""
        self._network, self._cover, self._main = network, cover, main
        self._described = _regulars(cover, main) if regulars else cover
        self._known_links: dict[int, tuple[np.ndarray, np.ndarray, np.ndarray]] = {}  # Each output asks again.
        # For each membership: the weight and the magnitude to fellows.
        self._inner, self._inner_magnitude = np.zeros((2, len(cover.groups)))
        for places, _, weights, inside in self._edges(cover.count):
            places, weights = places[inside], weights[inside]
            self._inner += np.bincount(places, weights, len(cover.groups))
            self._inner_magnitude += np.bincount(places, np.abs(weights), len(cover.groups))

    def _edges(self, count: int) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]]:
        """Each way, the edges from the first communities' members: tail's membership, head, weight, and if inside."""
        network, cover = self._network, self._cover
        for tails, heads in ((network.sources, network.targets), (network.targets, network.sources)):
            kept = slice(None) if count == cover.count else (cover.labels < count)[tails]
            tails, heads, weights = tails[kept], heads[kept], self._weights[kept]
            if not cover.overlapping:
                yield tails, heads, weights, cover.groups[tails] == cover.groups[heads]
                continue
            edges = np.repeat(np.arange(len(tails)), cover.memberships[tails])
            places = cover.starts[tails][edges] + np.arange(len(edges)) - np.searchsorted(edges, edges)
            keys = heads[edges].astype(np.int64) * cover.count + cover.groups[places]
            yield places, heads[edges], weights[edges], np.isin(keys, cover.nodes * cover.count + cover.groups)

    def _links(self, count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """What goes elsewhere from the first communities, by pair: from, to and weight."""
        cover, ways = self._cover, []
        for places, heads, weights, inside in self._edges(count):
            keys = cover.groups[places[~inside]].astype(np.int64) * cover.count + self._main[heads[~inside]]
            ways.append(_summed(keys, weights[~inside]))
        keys, weights = _summed(*map(np.concatenate, zip(*ways)))
        return keys // cover.count, keys % cover.count, weights

    @cached_property
    def _unit(self) -> float:
        """1, unless sums would overflow."""
        return 2.0**64 if np.abs(self._network.weights).max(initial=0) > 1e280 else 1.0

    @cached_property
    def _weights(self) -> np.ndarray:
        return self._network.weights if self._unit == 1 else self._network.weights / self._unit

    def listed(self, names: Sequence[Any], most: int | None = None) -> list[dict[str, Any]]:
        """One for each community in turn, or for the first so many."""
        cover, count = self._cover, min(most or self._cover.count, self._cover.count)
        if count not in self._known_links:
            self._known_links[count] = self._links(count)
        froms, others, weights = self._known_links[count]
        inside, outside = np.bincount(cover.groups, self._inner) / 2, np.bincount(froms, weights, cover.count)
        hubs = _leading(cover.groups, self._inner, count, _HUBS)
        nearest, nodes, sizes = _leading(froms, weights, count, _NEAREST), cover.nodes, np.bincount(cover.groups)
        profiles = [
            {
                "size": int(sizes[at]),
                "weight_inside": self._in_units(inside[at]),
                "weight_outside": self._in_units(outside[at]),
                "conductance": conductance,
                "hubs": [names[node] for node in nodes[hubs[at]].tolist()],
                "nearest": [
                    {"community": int(others[link]), "weight": self._in_units(weights[link])}
                    for link in nearest[at]
                    if weights[link] > 0
                ],
                "findings": found,
            }
            for at, conductance, found in zip(
                range(count), self._conductances(), findings(self._network, self._described)
            )
        ]
        shown = self._network.shown_names()
        called = [
            [str(shown.get(node, self._network.nodes[node])) for node in nodes[each[:2]].tolist()] for each in hubs
        ]
        return [{"title": title} | each for title, each in zip(_titles(profiles, called), profiles)]

    def _in_units(self, weight: float) -> float | None:
        return value if np.isfinite(value := float(weight) * self._unit) else None

    def _conductances(self) -> list[float | None]:
        """The cut over the lesser of the two sides' volumes, as in networkx: among arcs, a volume is what goes out."""
        network, cover, magnitudes = self._network, self._cover, np.abs(self._weights)
        out, into = (np.bincount(ends, magnitudes, len(network)) for ends in (network.sources, network.targets))
        cuts = np.bincount(cover.groups, (out + into)[cover.nodes] - self._inner_magnitude).clip(min=0)
        strengths = out if network.directed else out + into
        volumes = np.bincount(cover.groups, strengths[cover.nodes])
        lesser = np.minimum(volumes, strengths.sum() - volumes)
        return [
            cut / side if side > 1e-12 * volume else None
            for cut, side, volume in zip(cuts.tolist(), lesser.tolist(), volumes.tolist())
        ]

    def roles(self) -> dict[str, np.ndarray]:
        """After Guimerà and Amaral (2005): each node's inner strength as a z-score at home, and its participation."""
        network, cover, main, n = self._network, self._cover, self._main, len(self._network)
        sizes, inner = np.bincount(cover.groups), self._inner / (np.abs(self._inner).max() or 1)
        excess = inner - (np.bincount(cover.groups, inner) / sizes)[cover.groups]
        spreads = np.sqrt(np.bincount(cover.groups, excess**2) / sizes)[cover.groups]
        scores = np.divide(excess, spreads, out=np.zeros(len(excess)), where=spreads > 1e-12)
        tails, heads = np.append(network.sources, network.targets), np.append(network.targets, network.sources)
        keys, shares = _summed(
            tails.astype(np.int64) * cover.count + main[heads], np.tile(np.abs(network.share_of(network.weights)), 2)
        )
        strengths, squares = (np.bincount(keys // cover.count, each, n) for each in (shares, shares**2))
        bridging = 1 - np.divide(squares, strengths**2, out=np.ones(n), where=squares > 0)
        return {"centrality": scores[cover.groups == main[cover.nodes]], "bridging": bridging.clip(min=0)}


def _regulars(cover: Cover, main: np.ndarray) -> Cover:
    """A community that is nobody's main one keeps all its members."""
    kept = (cover.groups == main[cover.nodes]) | ~np.isin(cover.groups, main)
    return Cover(np.append(0, np.cumsum(np.bincount(cover.nodes[kept], minlength=len(main)))), cover.groups[kept])


def _summed(keys: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    distinct, places = np.unique(keys, return_inverse=True)
    return distinct, np.bincount(places, weights, len(distinct))


def _leading(groups: np.ndarray, values: np.ndarray, count: int, most: int) -> list[np.ndarray]:
    """For each of the first groups, the places of its highest values."""
    places = np.flatnonzero(groups < count)
    order = places[np.lexsort((-values[places], groups[places]))]
    starts = np.searchsorted(groups[order], np.arange(count + 1)).tolist()
    return [order[start : min(start + most, end)] for start, end in pairwise(starts)]


def _titles(profiles: list[dict[str, Any]], hubs: list[list[str]]) -> list[str]:
    """By the attributes that most members share, or else by the hubs. A hub tells apart two that have the same."""
    by_traits = [_title_of(each["findings"]) for each in profiles]
    times = Counter(by_traits)
    return [
        _by_hubs(names) if not title else title if times[title] == 1 else f"{title} ({names[0]})"
        for title, names in zip(by_traits, hubs)
    ]


def _by_hubs(names: list[str]) -> str:
    return f"around {names[0]}" if all(map(str.isdecimal, names)) else ", ".join(names)


def _title_of(found: list[dict[str, Any]]) -> str:
    for attribute in dict.fromkeys(each["attribute"] for each in found):
        taken, share = [], 0.0
        own = [each for each in found if each["attribute"] == attribute]
        for each in sorted(own, key=lambda each: -each["share"])[:3]:
            if share < _ENOUGH:
                taken.append(each)
                share += each["share"]
        if share >= _TELLING:
            values = [value_in(each) for each in taken]
            plain = all(
                isinstance(each.get("value"), str) and len(text) > 1 and text.lower() not in _FLAGS
                for each, text in zip(taken, values)
            )
            return ("" if plain else f"{attribute} ") + " + ".join(values)
    return ""


def value_in(finding: dict[str, Any]) -> str:
    if "value" in finding:
        return str(finding["value"])
    low, high = (f"{each:.4g}" if isinstance(each, float) else str(each) for each in (finding["from"], finding["to"]))
    return low if low == high else f"{low} to {high}"
