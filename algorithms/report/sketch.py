"""What a result keeps of its network, so that it can be drawn without the file."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...problems.cover import Cover
from ...problems.network import Network, pair_keys

MOST_NODES, MOST_EDGES = 2500, 20_000  # Beyond these a network is drawn as its communities.
MOST_COMMUNITIES, _MOST_LINKS = 120, 400


def sketch(network: Network, names: list[str], covers: Sequence[Cover]) -> dict[str, Any]:
    """The edges of a small network; of a large one, the links between the largest communities of each cover."""
    labels = network.shown_names()
    shown = {"labels": {names[at]: str(label) for at, label in labels.items() if str(label) != names[at]}}
    if len(network) > MOST_NODES or len(network.weights) > MOST_EDGES:
        links = {id(cover): _links(network, cover) for cover in {id(cover): cover for cover in covers}.values()}
        return shown | {"links": [links[id(cover)] for cover in covers]}
    return shown | {
        "nodes": names,
        "side": None if network.side is None else network.side.astype(int).tolist(),
        "edges": np.column_stack([network.sources, network.targets, np.sign(network.weights)]).astype(int).tolist(),
    }


def _links(network: Network, cover: Cover) -> list[list[float]]:
    """Pairs of communities, with the share of all weight that lies between them."""
    labels, size = cover.labels.clip(max=MOST_COMMUNITIES), MOST_COMMUNITIES + 1
    keys = pair_keys(labels[network.sources], labels[network.targets], size)
    shares = np.triu(np.bincount(keys, network.share_of(network.weights), size * size).reshape(size, size)[:-1, :-1], 1)
    heaviest = np.argsort(-np.abs(shares), axis=None, kind="stable")[: min(_MOST_LINKS, np.count_nonzero(shares))]
    return [[int(a), int(b), float(f"{shares[a, b]:.4g}")] for a, b in zip(*np.unravel_index(heaviest, shares.shape))]
