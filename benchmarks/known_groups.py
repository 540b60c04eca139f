"""Networks with known groups, in families of related ones: real networks, and models with planted groups."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from harness import DATA, rows_of
from scipy.sparse import coo_array
from sklearn import datasets
from sklearn.metrics import adjusted_mutual_info_score

from evocom.problems import Network, generate, load_network

# A network, and one label vector for each of its known scales, finest first. A node without a known group has -1.
Labelled = tuple[Network, list[np.ndarray]]


class Known(NamedTuple):
    """A network with known groups. `source` is a folder of the public data, or "planted"."""

    name: str
    family: str
    source: str
    load: Callable[[], Labelled]


def ami(truth: np.ndarray, labels: Any) -> float:
    """The adjusted mutual information, over the nodes that have a known group."""
    is_known = truth >= 0
    return float(adjusted_mutual_info_score(truth[is_known], np.asarray(labels)[is_known]))


def _read(path: Path, kind: str) -> Labelled:
    options = {option: True for option in ("directed", "bipartite") if option in kind.split(", ")}
    network = load_network(path.with_name(f"{path.name}.edges"), **options)
    rows = map(str.split, path.with_name(f"{path.name}.truth").read_text().splitlines())
    groups = {row[0]: row[1] for row in rows if len(row) == 2}  # A node in several groups is not scored.
    numbers = {group: number for number, group in enumerate(sorted(set(groups.values())))}
    return network, [np.array([numbers.get(groups.get(str(node), ""), -1) for node in network.nodes])]


# The manifest of `truth/` names no families. A network that is not listed here is a family by itself.
_FAMILIES = {
    "eurosis": "web",
    "news3": "newsgroups",
    "cora": "cora_subsets",
    "digits": "knn_table",
    "pbmc": "single-cell",
    "stocks": "finance",
    "senate": "votes",
}
_CLASSICS = ("dolphins", "email-Eu-core", "football", "karate", "polblogs", "polbooks")


def _real() -> Iterator[Known]:
    def known(folder: str, row: dict[str, str], family: str) -> Known:
        return Known(row["name"], family, folder, partial(_read, DATA / folder / row["name"], row["kind"]))

    for row in rows_of("truth/more/MANIFEST.tsv"):
        yield known("truth/more", row, row["family"])
    for row in rows_of("truth/MANIFEST.tsv"):
        if row["overlap"] == "no":
            yield known("truth", row, _FAMILIES.get(row["name"], row["name"]))
    yield known("truth", {"name": "collins", "kind": "unsigned"}, "ppi")._replace(source="other")
    for row in rows_of("networks/MANIFEST.tsv"):
        if row["name"] in _CLASSICS:
            yield known("networks", row, "classic")


def _neighbour_graph(points: np.ndarray, *truths: np.ndarray, **options: Any) -> Labelled:
    return load_network(points, neighbours=15, **options), list(truths)


def blobs(sizes: list[int], dimensions: int, apart: float) -> Labelled:
    """Unit Gaussians, whose nearest two centres are `apart` standard deviations from each other."""
    centres = np.random.default_rng(len(sizes)).normal(size=(len(sizes), dimensions))
    gaps = np.linalg.norm(centres[:, None] - centres, axis=2)
    return _neighbour_graph(*datasets.make_blobs(sizes, centers=centres * apart / gaps[gaps > 0].min(), random_state=1))


def touching(count: int, dimensions: int) -> Labelled:
    """`count` points from 20 Gaussians that touch."""
    return blobs([count // 20] * 20, dimensions, {5: 3.0, 10: 3.5}[dimensions])


def _rings(count: int, dimensions: int) -> Labelled:
    points, known = datasets.make_circles(count, noise=0.06, factor=0.5, random_state=1)
    noise = np.random.default_rng(1).normal(scale=0.06, size=(count, dimensions - 2))
    return _neighbour_graph(np.hstack([points, noise]), known)


def _table(loader: Callable[..., Any], standardise: bool) -> Labelled:
    return _neighbour_graph(*loader(return_X_y=True), standardise=standardise)


def _generated(model: str, **parameters: Any) -> Labelled:
    planted = generate(model, seed=1001, **parameters)
    return planted.network, [planted.truth.labels]


def _h13_4(signed: bool) -> Labelled:
    return generate("h13-4", seed=1001, signed=signed).network, [np.arange(256) // 16, np.arange(256) // 64]


def by_signs(flipped: float, seed: int = 1) -> Labelled:
    """Edges fall at random among 10 groups of 100. They are positive inside, and a share of all signs is flipped."""
    tails, heads = np.array(nx.gnm_random_graph(1000, 40_000, seed=seed).edges, np.int32).T
    is_kept = np.random.default_rng(seed).random(len(tails)) >= flipped
    signs = np.where((tails // 100 == heads // 100) == is_kept, 1.0, -1.0)
    return load_network(coo_array((signs, (tails, heads)), (1000, 1000)), directed=False), [np.arange(1000) // 100]


def _noise(draw: Callable[..., nx.Graph], density: int) -> Labelled:
    graph = draw(1000, density, 1)
    network = load_network(graph.subgraph(max(nx.connected_components(graph), key=len)))
    return network, [np.zeros(len(network), int)]


def _cliques(count: int, size: int) -> Labelled:
    network = load_network(nx.ring_of_cliques(count, size))
    return network, [np.array(network.nodes) // size]


def _with_island(mixing: float, size: int, bridges: int) -> Labelled:
    """An LFR network, and a small clique that has few edges to it or none."""
    planted = generate("srn", seed=1001, mu=mixing, minc=50, maxc=200)
    graph = nx.complete_graph(range(1000, 1000 + size))
    graph.add_edges_from(zip(planted.network.sources.tolist(), planted.network.targets.tolist()))
    graph.add_edges_from((node, 1000 + node) for node in range(bridges))
    network = load_network(graph)
    labels = np.append(planted.truth.labels, np.full(size, planted.truth.count))
    return network, [labels[np.array(network.nodes)]]


def _lineages(types_by_lineage: list[int], count: int, apart: float) -> Labelled:
    """Cells in 20 dimensions. Lineages are far apart, and the types in one are about `apart` from each other."""
    rng = np.random.default_rng(len(types_by_lineage))
    lineage_of_type = np.repeat(np.arange(len(types_by_lineage)), types_by_lineage)
    lineage_centres = rng.normal(size=(len(types_by_lineage), 20)) * 9 / np.sqrt(40)
    centres = lineage_centres[lineage_of_type] + rng.normal(size=(len(lineage_of_type), 20)) * apart / np.sqrt(40)
    types = rng.choice(len(centres), count, p=rng.dirichlet(np.full(len(centres), 4)))
    return _neighbour_graph(centres[types] + rng.normal(size=(count, 20)), types, lineage_of_type[types])


def _topics(topics: int, threads: int, size: int, degrees: tuple[float, float, float]) -> Labelled:
    """A block model. `degrees` are a node's mean numbers of edges in its thread, in its topic, and anywhere."""
    rng = np.random.default_rng(topics)
    count = topics * threads * size
    ends = []
    for degree, width in zip(degrees, (size, threads * size, count)):
        tails = rng.integers(count, size=round(count * degree / 2))
        ends.append([tails, tails - tails % width + rng.integers(width, size=len(tails))])
    graph = nx.empty_graph(count)
    graph.add_edges_from((tail, head) for tail, head in np.hstack(ends).T.tolist() if tail != head)
    return load_network(graph), [np.arange(count) // size, np.arange(count) // (threads * size)]


_PLANTED: dict[str, dict[str, Callable[[], Labelled]]] = {
    "blobs": {
        "3 blobs of 400, in 2 dimensions": partial(blobs, [400] * 3, 2, 7),
        "blobs of 1500, 300 and 80, in 2": partial(blobs, [1500, 300, 80], 2, 7),
        "3 blobs of 5000, in 2": partial(blobs, [5000] * 3, 2, 7),
        "6 blobs of 500, in 2": partial(blobs, [500] * 6, 2, 5.5),
        "blobs of 1000 down to 50, in 5": partial(blobs, [1000, 500, 200, 100, 50], 5, 7),
        "4 blobs of 1000, in 5": partial(blobs, [1000] * 4, 5, 5),
        "8 blobs of 200, in 20": partial(blobs, [200] * 8, 20, 6),
    },
    "rings": {
        "2 rings in 2": partial(_rings, 1000, 2),
        "2 rings in 5": partial(_rings, 1000, 5),
        "2 rings of 2000, in 2": partial(_rings, 4000, 2),
    },
    "touching": {
        f"{count} points of 20 groups, in {dimensions}": partial(touching, count, dimensions)
        for count, dimensions in ((5000, 5), (5000, 10), (20_000, 5), (20_000, 10), (80_000, 5))
    },
    "LFR": {f"LFR, mu {mu}": partial(_generated, "srn", mu=mu) for mu in (0.1, 0.4, 0.6, 0.7)}
    | {"LFR, 20000 nodes": partial(_generated, "srn", n=20_000, k=10, mu=0.4)}
    | {"LFR, 10000 nodes": partial(_generated, "srn", n=10_000, k=8, maxk=20, minc=10, mu=0.15)},
    "cliques": {
        f"{count} cliques of {size}": partial(_cliques, count, size)
        for count, size in ((30, 3), (200, 3), (200, 5), (3000, 4))
    },
    "islands": {
        f"LFR, mu {mixing}, and an island of {size}": partial(_with_island, mixing, size, bridges)
        for mixing, size, bridges in ((0.4, 30, 0), (0.55, 12, 0), (0.55, 30, 3))
    },
    "signs": {f"signs, {flipped} flipped": partial(by_signs, flipped) for flipped in (0.0, 0.1, 0.15)},
    "signed LFR": {
        f"LFR, mu {mu}, p_plus {plus}, p_minus {minus}": partial(_generated, "srn", mu=mu, p_plus=plus, p_minus=minus)
        for mu, plus, minus in ((0.3, 0.4, 0.2), (0.5, 0.0, 0.0), (0.1, 0.2, 0.6), (0.5, 0.4, 0.4))
    }
    | {"LFR, signed, overlapping": partial(_generated, "srn", on=100, mu=0.3, p_plus=0.4, p_minus=0.2)},
    "noise": {
        "Erdos-Renyi": partial(_noise, nx.gnm_random_graph, 2000),
        "power law": partial(_noise, nx.barabasi_albert_graph, 10),
    },
    "H13-4": {"H13-4": partial(_h13_4, False), "H13-4, signed": partial(_h13_4, True)},
    "lineages": {
        "9 types in 3 lineages": partial(_lineages, [4, 3, 2], 3000, 5),
        "16 types in 4 lineages": partial(_lineages, [4] * 4, 3000, 6),
        "12 types in 2 lineages": partial(_lineages, [7, 5], 2000, 5),
    },
    "topics": {
        "100 threads in 5 topics": partial(_topics, 5, 20, 20, (8, 4, 1)),
        "200 threads in 4 topics": partial(_topics, 4, 50, 10, (8, 3, 1.5)),
        "40 threads in 8 topics": partial(_topics, 8, 5, 50, (6, 6, 2)),
    },
}


@cache
def catalogue() -> dict[str, Known]:
    """All the networks, by name."""
    iris = Known("iris", "knn_table", "other", partial(_table, datasets.load_iris, False))
    planted = [
        Known(name, family, "planted", load) for family, loaders in _PLANTED.items() for name, load in loaders.items()
    ]
    return {known.name: known for known in (*_real(), iris, *planted)}
