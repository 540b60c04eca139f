"""What the tests share: data, naive formulas, and random networks."""

import array
import csv
import os
import random
import sys
from pathlib import Path

import numpy as np
import pytest
from deap import base, benchmarks, creator, tools
from hypothesis import strategies as st

from evocom.problems import load_network
from evocom.problems.edge_list import EdgeList

ROOT = Path(__file__).parents[1]
INPUTS = ROOT / "tests" / "inputs"
DATA = Path(os.environ.get("EVOCOM_DATA", ROOT.parent / "shared"))
EVOCOM = [sys.executable, "-m", "evocom.cli"]
MPIEXEC = [str(Path(sys.executable).with_name("mpiexec")), "-launcher", "fork", "-hosts", "127.0.0.1", "-n"]
SCOOP = [
    sys.executable,
    "-m",
    "scoop",
    "--quiet",
    "--hosts",
    "127.0.0.1",
    "--external-hostname",
    "127.0.0.1",
    "-n",
]
TRIANGLES = [
    ("a", "b", 2),
    ("a", "c", 2),
    ("b", "c", 2),
    ("d", "e", 2),
    ("d", "f", 2),
    ("e", "f", 2),
    ("c", "d", 1),
]
needs_data = pytest.mark.skipif(not (DATA / "networks").is_dir(), reason="the public data is absent; see EVOCOM_DATA")


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t")) if path.exists() else []


def public(name, **options):
    kind = next(row["kind"] for row in rows_of(DATA / "networks/MANIFEST.tsv") if row["name"] == name)
    return load_network(
        DATA / f"networks/{name}.edges",
        **({kind: True} if kind in ("directed", "bipartite") else {}),
        **options,
    )


def labels_of(values):
    return np.array(values, np.int32)


def as_sets(communities):
    return {frozenset(members) for members in communities}


def partitions(n):
    """Every partition of n nodes, as a restricted growth string."""
    found = [[0]]
    for _ in range(n - 1):
        found = [[*head, label] for head in found for label in range(max(head) + 2)]
    return labels_of(found)


def matrix_of(network):
    """The adjacency matrix. An undirected loop counts twice, as in networkx."""
    matrix = np.zeros((len(network), len(network)))
    np.add.at(matrix, (network.sources, network.targets), network.weights)
    return matrix if network.directed else matrix + matrix.T


def modularity_matrix(network, resolution=1.0):
    """B, so that Q = Σ B[i, j] over pairs in one community: Newman, Leicht, Barber and Gómez, written out."""
    matrix = matrix_of(network)
    blocks = [matrix]
    if network.side is not None:
        forward = np.outer(~network.side, network.side)
        blocks = [matrix * forward, matrix * forward.T]
    excess = np.zeros_like(matrix)
    for block in blocks:
        for sign in (1, -1):
            part = (sign * block).clip(min=0)
            if part.any():
                excess += sign * (part - resolution * np.outer(part.sum(axis=1), part.sum(axis=0)) / part.sum())
    return excess / (np.abs(matrix).sum() or 1)


def potts_matrix(network, resolution):
    matrix, n = matrix_of(network), len(network)
    possible = 1 - np.eye(n) if network.side is None else np.not_equal.outer(network.side, network.side)
    return (matrix - resolution * possible) / (np.abs(matrix).sum() or (1 if network.directed else 2))


def naive(matrix, labels):
    return float((matrix * np.equal.outer(labels, labels)).sum())


@st.composite
def networks(draw, most=8, signed=None, directed=None, bipartite=None):
    """A small network of any kind, perhaps with loops, repeats and isolated nodes."""
    n = draw(st.integers(2, most))
    signed, directed, bipartite = (
        draw(st.booleans()) if each is None else each for each in (signed, directed, bipartite)
    )
    weight = st.sampled_from([1, 1, 2, 0.5, 3.25] + [-1, -2, -0.75] * signed)
    lefts = draw(st.integers(1, n - 1))
    edges = draw(st.lists(st.tuples(st.integers(0, n - 1), st.integers(0, n - 1), weight), min_size=n, max_size=3 * n))
    edges = [(u, v, w) for u, v, w in edges if not bipartite or (u < lefts) != (v < lefts)]
    columns = zip(*edges) if edges else ([], [], [])
    return EdgeList(
        list(range(n)), *columns, directed=directed, side=np.arange(n) >= lefts if bipartite else None
    ).build()


@st.composite
def divided(draw, **kind):
    network = draw(networks(**kind))
    n = len(network)
    return network, labels_of(draw(st.lists(st.integers(0, n - 1), min_size=n, max_size=n)))


creator.create("TwoCosts", base.Fitness, weights=(-1.0, -1.0))
creator.create("Point", array.array, typecode="d", fitness=creator.TwoCosts)
creator.create("Ones", base.Fitness, weights=(1.0,))
creator.create("Bits", list, fitness=creator.Ones)


def zdt_toolbox(kind=creator.Point, evaluate=benchmarks.zdt1, variables=8):
    toolbox = base.Toolbox()
    toolbox.register("individual", tools.initRepeat, kind, random.random, variables)
    toolbox.register("evaluate", evaluate)
    toolbox.register("mate", tools.cxSimulatedBinaryBounded, low=0.0, up=1.0, eta=20.0)
    toolbox.register("mutate", tools.mutPolynomialBounded, low=0.0, up=1.0, eta=20.0, indpb=1 / variables)
    return toolbox


def onemax_toolbox(evaluate=lambda bits: (sum(bits),)):
    toolbox = base.Toolbox()
    toolbox.register("individual", tools.initRepeat, creator.Bits, lambda: random.randint(0, 1), 30)
    toolbox.register("evaluate", evaluate)
    toolbox.register("mate", tools.cxTwoPoint)
    toolbox.register("mutate", tools.mutFlipBit, indpb=0.05)
    toolbox.register("alleles", lambda: [(0, 1)] * 30)
    return toolbox


def timeless(result):
    """A result's JSON without its times."""
    history = [{name: value for name, value in row.items() if name != "seconds"} for row in result["history"]]
    return result | {"seconds": None, "history": history}


def small_run(algorithm, generations=4):
    """A network that the algorithm takes, and settings for a run of no time."""
    settings = {"generations": generations} | ({} if algorithm in ("leiden", "louvain", "brim") else {"population": 10})
    if algorithm == "nicheshift":
        settings |= {"shift_every": 2, "migrate_every": 1}
    return "southern-women" if algorithm == "brim" else "karate", settings
