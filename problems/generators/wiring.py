"""The configuration model: random graphs with given degrees, and without self-loops or repeated edges.

A *stub* is one end of an edge that has no partner yet. A node has as many stubs as the degree that it should get.
"""

from collections.abc import Callable

import numpy as np

from ..network import pair_keys

# Takes the two ends of some edges, and returns for each edge whether it is forbidden.
EdgeFilter = Callable[[np.ndarray, np.ndarray], np.ndarray]

# Each round of rewiring looks at all edges. The rounds are limited so that they look at about this number in total.
_MAX_EDGE_VISITS = 3_000_000
# A large graph still gets this number of rounds.
_MIN_ROUNDS = 6
# Rewiring stops after this number of rounds without progress.
_MAX_STALLED_ROUNDS = 150
# After this number of rounds without progress, a swap is also accepted if only one of its two new edges is valid.
_MAX_STRICT_STALLED_ROUNDS = 2
# When few edges are invalid, each tries several partners in one round, up to this number.
_MAX_ATTEMPTS_PER_EDGE = 30
# That is limited to one attempt for this number of edges, because two swaps cannot both change the same edge.
_EDGES_PER_ATTEMPT = 4


def pair_stubs(
    stubs: np.ndarray,
    pools: np.ndarray,
    node_count: int,
    rng: np.random.Generator,
    forbidden: EdgeFilter | None = None,
    max_rounds: int = 1000,
) -> tuple[np.ndarray, np.ndarray]:
    """Join stubs at random into edges, and return the sources and the targets.

    An edge is invalid if it is a self-loop, repeats another edge, or is forbidden. An invalid edge swaps one end with
    a random other edge of its pool, which preserves all degrees. The few edges that are still invalid in the end are
    dropped, and so is one stub of each pool that has an odd number of them.

    Args:
        stubs: The node of each stub.
        pools: The pool of each stub. Only stubs of the same pool are joined.
        node_count: The number of nodes in the graph.
        rng: The random number generator.
        forbidden: Identifies further edges that are not allowed.
        max_rounds: The most rounds of swapping.
    """
    pairing = _Pairing(stubs, pools, node_count, forbidden, rng)
    edge_count = len(pairing.sources)
    rounds = min(max_rounds, max(_MAX_EDGE_VISITS // (edge_count + 1), _MIN_ROUNDS))
    fewest_invalid = edge_count + 1
    stalled_rounds = 0
    invalid, sorted_keys = pairing.find_invalid()
    for _ in range(rounds):
        invalid_edges = np.flatnonzero(invalid)
        stalled_rounds = 0 if len(invalid_edges) < fewest_invalid else stalled_rounds + 1
        fewest_invalid = min(fewest_invalid, len(invalid_edges))
        if not len(invalid_edges) or stalled_rounds > _MAX_STALLED_ROUNDS:
            break
        pairing.swap_ends(invalid_edges, sorted_keys, rng, strict=stalled_rounds <= _MAX_STRICT_STALLED_ROUNDS)
        invalid, sorted_keys = pairing.find_invalid()
    return pairing.sources[~invalid], pairing.targets[~invalid]


def is_in_sorted(keys: np.ndarray, sorted_keys: np.ndarray) -> np.ndarray:
    """Return, for each of `keys`, whether it occurs in `sorted_keys`."""
    if not len(sorted_keys):
        return np.zeros(len(keys), bool)
    order = np.argsort(keys)  # Searching for the keys in ascending order makes better use of the processor's cache.
    positions = np.searchsorted(sorted_keys, keys[order]).clip(max=len(sorted_keys) - 1)
    found = np.empty(len(keys), bool)
    found[order] = sorted_keys[positions] == keys[order]
    return found


class _Pairing:
    """A random pairing of stubs, in which some edges may be invalid. The edges are sorted by pool."""

    def __init__(
        self,
        stubs: np.ndarray,
        pools: np.ndarray,
        node_count: int,
        forbidden: EdgeFilter | None,
        rng: np.random.Generator,
    ) -> None:
        order = rng.permutation(len(stubs))
        order = order[np.argsort(pools[order], kind="stable")]
        stub_counts = np.bincount(pools)
        last_stubs_of_odd_pools = np.cumsum(stub_counts)[stub_counts % 2 == 1] - 1
        order = np.delete(order, last_stubs_of_odd_pools)

        self.sources = stubs[order[::2]]
        self.targets = stubs[order[1::2]]
        self._pool_of_edge = pools[order[::2]]
        self._pool_sizes = stub_counts // 2
        self._pool_starts = np.cumsum(self._pool_sizes) - self._pool_sizes
        self._node_count = node_count
        self._forbidden = forbidden

    def find_invalid(self) -> tuple[np.ndarray, np.ndarray]:
        """Return a mask of the invalid edges, and the sorted keys of all edges. The first of equal edges is valid."""
        keys = pair_keys(self.sources, self.targets, self._node_count)
        order = np.argsort(keys, kind="stable")
        sorted_keys = keys[order]
        invalid = self._is_loop_or_forbidden(self.sources, self.targets)
        repeats = order[1:][sorted_keys[1:] == sorted_keys[:-1]]
        invalid[repeats] = True
        return invalid, sorted_keys

    def swap_ends(
        self, invalid_edges: np.ndarray, sorted_keys: np.ndarray, rng: np.random.Generator, strict: bool
    ) -> None:
        """Try to replace each invalid edge (a, b) and a random partner edge (c, d) by (a, c) and (b, d).

        A strict swap needs both new edges to be valid. Otherwise one is enough. That only moves the conflict, but
        possibly to a place where a later swap can resolve it.
        """
        affordable = len(self.sources) // (_EDGES_PER_ATTEMPT * len(invalid_edges))
        attempts = int(np.clip(affordable, 1, _MAX_ATTEMPTS_PER_EDGE))
        edges = rng.permutation(np.tile(invalid_edges, attempts))
        pools = self._pool_of_edge[edges]
        partners = self._pool_starts[pools] + rng.integers(self._pool_sizes[pools])
        flipped = rng.random(len(edges)) < 0.5
        a = self.sources[edges]
        b = self.targets[edges]
        c = np.where(flipped, self.sources[partners], self.targets[partners])
        d = np.where(flipped, self.targets[partners], self.sources[partners])

        first_valid = self._can_add(a, c, sorted_keys)
        second_valid = self._can_add(b, d, sorted_keys)
        acceptable = first_valid & second_valid if strict else first_valid | second_valid
        swaps = np.flatnonzero(acceptable & (edges != partners))
        swaps = swaps[_is_first_use_of_both(edges[swaps], partners[swaps])]
        self.targets[edges[swaps]] = c[swaps]
        self.sources[partners[swaps]] = b[swaps]
        self.targets[partners[swaps]] = d[swaps]

    def _can_add(self, sources: np.ndarray, targets: np.ndarray, sorted_keys: np.ndarray) -> np.ndarray:
        exists = is_in_sorted(pair_keys(sources, targets, self._node_count), sorted_keys)
        return ~self._is_loop_or_forbidden(sources, targets) & ~exists

    def _is_loop_or_forbidden(self, sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
        if self._forbidden is None:
            return sources == targets
        return (sources == targets) | self._forbidden(sources, targets)


def _is_first_use_of_both(edges: np.ndarray, partners: np.ndarray) -> np.ndarray:
    """Return a mask of the swaps that share no edge with an earlier swap, so that all can be made at once."""
    used_edges = np.column_stack([edges, partners]).ravel()
    is_first_use = np.zeros(len(used_edges), bool)
    is_first_use[np.unique(used_edges, return_index=True)[1]] = True
    return is_first_use[::2] & is_first_use[1::2]
