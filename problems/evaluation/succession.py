"""Which communities carry on those of an earlier division, and what became of the others."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..cover import Cover

Name = int | str


class Earlier(NamedTuple):
    """An earlier division's memberships among today's nodes, and the names of all its communities."""

    nodes: np.ndarray
    groups: np.ndarray
    names: Sequence[Name]


def succession(earlier: Earlier, cover: Cover) -> tuple[list[Name], dict[str, Any]]:
    """Today's names, and what was `born`, `ended`, `merged` and `split`.

    Two communities are akin if they share half of either, among the nodes that both divisions have. Of those that are
    akin, the pairs that share the most nodes in all keep their names. No name of the earlier division is used anew.
    """
    from scipy.sparse import csr_array

    n, known = len(cover.starts) - 1, np.zeros(len(cover.starts) - 1, bool)
    known[earlier.nodes] = True
    then = csr_array((np.ones(len(earlier.nodes)), (earlier.nodes, earlier.groups)), shape=(n, len(earlier.names)))
    now = csr_array((known[cover.nodes] * 1.0, (cover.nodes, cover.groups)), shape=(n, cover.count))
    shared = (then.T @ now).tocoo()
    old, new, both = (each[shared.data > 0] for each in (shared.row, shared.col, shared.data))
    most_of_old, most_of_new = 2 * both >= then.sum(axis=0)[old], 2 * both >= now.sum(axis=0)[new]
    akin = most_of_old | most_of_new
    heirs = _matched(new[akin], old[akin], both[akin], cover.count, len(earlier.names))
    fresh = iter(range(max((each + 1 for each in earlier.names if isinstance(each, int)), default=0), 2**62))
    names = [earlier.names[at] if at < len(earlier.names) else next(fresh) for at in heirs.tolist()]
    strict_old, strict_new = 2 * both > then.sum(axis=0)[old], 2 * both > now.sum(axis=0)[new]
    merged, split = _several(new[strict_old], old[strict_old]), _several(old[strict_new], new[strict_new])
    carried = {*heirs.tolist(), *split, *(each for parts in merged.values() for each in parts)}
    descended = {*merged, *(each for parts in split.values() for each in parts)}
    return names, {
        "born": [names[at] for at in np.flatnonzero(heirs >= len(earlier.names)).tolist() if at not in descended],
        "ended": [name for at, name in enumerate(earlier.names) if at not in carried],
        "merged": [
            {"from": [earlier.names[each] for each in parts], "into": names[at]} for at, parts in merged.items()
        ],
        "split": [{"from": earlier.names[at], "into": [names[each] for each in parts]} for at, parts in split.items()],
    }


def _matched(rows: np.ndarray, columns: np.ndarray, weights: np.ndarray, height: int, width: int) -> np.ndarray:
    """For each row its column, or one from `width` on if it has none."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    spare = np.arange(height)
    places = np.append(rows, spare).astype(np.int32), np.append(columns, width + spare).astype(np.int32)
    table = coo_array((np.append(weights + 1.0, np.ones(height)), places), shape=(height, width + height)).tocsr()
    return np.asarray(min_weight_full_bipartite_matching(table, maximize=True)[1])


def _several(keys: np.ndarray, values: np.ndarray) -> dict[int, list[int]]:
    listed: dict[int, list[int]] = {}
    for key, value in sorted(zip(keys.tolist(), values.tolist())):
        listed.setdefault(key, []).append(value)
    return {key: values for key, values in listed.items() if len(values) > 1}
