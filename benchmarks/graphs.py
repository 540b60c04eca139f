"""Large graphs of four kinds, each of about so many edges, with their nodes in random order."""

from pathlib import Path

import numpy as np
from harness import lfr_file
from scipy.sparse import csr_array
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


def touching_groups(n_points: int, seed: int = 3) -> tuple[csr_array, np.ndarray]:
    """Return the graph of 15 neighbours on 20 Gaussian groups in five dimensions, and each point's group.

    The weights fall with the distance, and have 32 bits, as in scanpy's connectivities.
    """
    rng = np.random.default_rng(seed)
    centres = 2 * rng.normal(size=(20, 5))
    groups = rng.integers(20, size=n_points)
    points = centres[groups] + rng.normal(size=(n_points, 5))
    distances, nearest = KDTree(points).query(points, np.arange(2, 17), workers=-1)
    weights = np.exp(-((distances / distances.mean(axis=1, keepdims=True)) ** 2)).astype(np.float32)
    starts = 15 * np.arange(n_points + 1, dtype=np.int32)
    directed = csr_array((weights.ravel(), nearest.ravel().astype(np.int32), starts)).sorted_indices()
    return directed.maximum(directed.T), groups


def write_planted(path: Path, edges: int) -> None:
    """Write groups of 200 nodes of degree 20, with 30% of the edges at random, as text or as Parquet.

    The file is written in parts, so it can have any size.
    """
    import pyarrow as pa
    from pyarrow import csv, parquet

    rng = np.random.default_rng(1)
    n_nodes = edges // 10
    names = rng.permutation(n_nodes)
    schema = pa.schema({"source": pa.int64(), "target": pa.int64()})
    if path.suffix == ".parquet":
        writer = parquet.ParquetWriter(path, schema)
    else:
        writer = csv.CSVWriter(path, schema, write_options=csv.WriteOptions(include_header=False, delimiter=" "))
    with writer:
        for _ in range(10):
            sources = rng.integers(n_nodes, size=n_nodes)
            is_random = rng.random(n_nodes) < 0.3
            anywhere = rng.integers(n_nodes, size=n_nodes)
            in_group = sources - sources % 200 + rng.integers(200, size=n_nodes)
            writer.write_table(
                pa.table([names[sources], names[np.where(is_random, anywhere, in_group)]], schema=schema)
            )
