"""Large graphs of four kinds, each of about so many edges, with their nodes in random order."""

from pathlib import Path

import numpy as np
from harness import lfr_file
from scipy.spatial import Delaunay, KDTree

from evocom.problems import Network, load_network
from evocom.problems.edge_list import EdgeList


def _network(tails: np.ndarray, heads: np.ndarray, rng: np.random.Generator) -> Network:
    order = rng.permutation(max(tails.max(), heads.max()) + 1)
    ends = np.sort(order[np.column_stack([tails, heads])[tails != heads]], axis=1)
    keys = np.unique(ends[:, 0] * len(order) + ends[:, 1])
    nodes, ends = np.unique(np.divmod(keys, len(order)), return_inverse=True)
    return EdgeList(range(len(nodes)), *ends.reshape(2, -1)).build()


def rmat(edges: int) -> Network:
    """Graph500's shares of the quadrants, and 16 edges for each possible node."""
    rng, tails, heads = np.random.default_rng(1), np.zeros(edges, int), np.zeros(edges, int)
    for _ in range(round(np.log2(edges / 16))):
        quadrant = rng.choice(4, edges, p=(0.57, 0.19, 0.19, 0.05))
        tails, heads = 2 * tails + quadrant // 2, 2 * heads + quadrant % 2
    return _network(tails, heads, rng)


def mesh(edges: int) -> Network:
    rng = np.random.default_rng(1)
    corners = Delaunay(rng.random((edges // 3, 2))).simplices
    return _network(corners.ravel(), np.roll(corners, 1, axis=1).ravel(), rng)


def neighbours(edges: int) -> Network:
    """Each of many points in five dimensions, joined to its 15 nearest."""
    rng = np.random.default_rng(1)
    points = rng.normal(size=(edges // 10, 5))
    nearest = KDTree(points).query(points, 16, workers=-1)[1]
    return _network(np.repeat(nearest[:, 0], 15), nearest[:, 1:].ravel(), rng)


KINDS = {"LFR": lambda edges: load_network(lfr_file(edges)), "R-MAT": rmat, "mesh": mesh, "neighbours": neighbours}


def write_planted(path: Path, edges: int) -> None:
    """Groups of 200 nodes of degree 20, with 30% of the edges at random. It is written in parts, and so of any size."""
    from pyarrow import csv, table

    rng, n = np.random.default_rng(1), edges // 10
    names, how = rng.permutation(n), csv.WriteOptions(include_header=False, delimiter=" ")
    with path.open("wb") as stream:
        for _ in range(10):
            tails = rng.integers(n, size=n)
            heads = np.where(
                rng.random(n) < 0.3, rng.integers(n, size=n), tails - tails % 200 + rng.integers(200, size=n)
            )
            csv.write_csv(table({"u": names[tails], "v": names[heads]}), stream, how)
