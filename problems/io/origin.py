"""Telling whether an earlier result was found on the very same edges, and at which resolution.

A search can nearly always improve a partition a little, so the partition alone cannot tell that nothing has changed.
"""

import math
from collections.abc import Iterable, Mapping
from typing import Any
from zlib import crc32

import numpy as np

from ..cover import Cover
from ..network import Network
from ..scores.quadratic import modularity_of

# A range of resolutions may start at 0. Its middle is taken as if it started at this share of its end.
_MIN_SHARE_OF_RANGE = 1 / 8
# An odd number with well-mixed bits: 2⁶⁴ divided by the golden ratio.
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def edges_digest(network: Network) -> str:
    """Return a hash of the edges, by the names of their ends and their weights. The order of either does not matter.

    Weights count in single precision, since the order in which repeated edges were added affects their last digits.
    """
    node_hashes = _hashes(network.names())
    if strata := network.strata:
        node_hashes = _mixed(node_hashes[strata.node]) + _hashes(map(str, strata.names))[strata.stratum]
        network = strata.expanded
    node_hashes = _mixed(node_hashes)
    total = 0
    for sources, targets, weights in network.edge_blocks():
        ends = node_hashes[sources] + (_mixed(node_hashes[targets]) if network.directed else node_hashes[targets])
        mantissas, exponents = np.frexp(weights)
        weight_bits = (exponents.astype(np.uint64) << np.uint64(32)) + mantissas.astype(np.float32).view(np.uint32)
        total += int(_mixed(_mixed(ends) + weight_bits).sum())
    return f"{total % 2**64:016x}"


def has_same_edges(origin: Network | Mapping[str, Any] | None, network: Network, earlier: np.ndarray) -> bool | None:
    """Return whether an earlier partition was found on the edges of `network`, or None if that is not known.

    `origin` is the earlier network, or what a file says about it. `earlier` has each node's community then, or -1.
    """
    if isinstance(origin, Network):
        return origin.n_edges == network.n_edges and edges_digest(origin) == edges_digest(network)
    if origin is None:
        return None
    summary = origin.get("network")
    if isinstance(summary, dict) and summary.get("edges") != network.n_edges:
        return False
    if "edges_digest" in origin:
        return bool(origin["edges_digest"] == edges_digest(network))
    # The results of earlier releases have no digest. Their totals and their modularity must agree instead.
    stored = origin.get("best", {}).get("modularity")
    if not isinstance(summary, dict) or not isinstance(stored, float):
        return None
    now = network.summary()
    if not all(_agree(summary[key], now[key]) for key in summary.keys() & now.keys()):
        return False
    return bool(earlier.min() >= 0) and _agree(stored, modularity_of(network).value(Cover.of(earlier).labels))


def earlier_resolutions(source: Any, origin: Any) -> dict[str, float]:
    """Return the resolution of an earlier `Result`, `Solution` or JSON document, by the name of its problem.

    A level of `multiscale` has a range of resolutions of modularity. It gets 1 if that is inside, and else the middle.
    """
    if isinstance(origin, Mapping):
        level = origin.get("best", {}).get("level")
        problem = origin.get("problem")
        parameters = origin.get("parameters")
    else:
        level = getattr(getattr(source, "best", source), "level", None)
        problem = getattr(source, "problem", None)
        parameters = getattr(source, "parameters", None)
    match level, problem, parameters:
        case [float() | int() as low, float() | int() as high], _, _ if high > 0 and not low <= 1 <= high:
            middle = math.sqrt(max(low, high * _MIN_SHARE_OF_RANGE) * high)
            return {"modularity": float(f"{middle:.3g}")}
        case _, str(), {"resolution": float() | int() as resolution}:
            return {problem: resolution}
    return {}


def _agree(stored: Any, now: Any) -> bool:
    if isinstance(stored, float) and isinstance(now, float):
        return math.isclose(stored, now, rel_tol=1e-12, abs_tol=1e-15)
    return bool(stored == now)


def _hashes(names: Iterable[str]) -> np.ndarray:
    return np.array([crc32(name.encode(errors="surrogatepass")) for name in names], np.uint64)


def _mixed(values: np.ndarray) -> np.ndarray:
    """Scramble 64-bit integers, so that sums of the results rarely agree by chance."""
    for _ in range(2):
        values = (values + _MULTIPLIER) * _MULTIPLIER
        values ^= values >> np.uint64(32)
    return values
