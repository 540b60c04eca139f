"""`multiscale` on real networks with known groups, and on neighbour graphs; and the map equation against Infomap."""

from functools import partial
from typing import Any

import numpy as np
from harness import DATA, Effort, pool, public, rows_of, run_sections, table, targets, timed
from rivals import infomap_labels
from sklearn import datasets
from sklearn.metrics import adjusted_mutual_info_score

from evocom.algorithms import detect
from evocom.problems import Network, Solution, load_network, score

PEERS = {"leidenalg": "leidenalg", "infomap_two": "Infomap", "gt_pp": "graph-tool, planted", "gt_nested": "nested"}
OVERLAP_PEERS = {"infomap_two": "Infomap", "clusterone": "ClusterONE", "ego_splitting": "Ego-splitting", "slpa": "SLPA"}


def _indicators(communities: list[Any], nodes: list[Any]) -> np.ndarray:
    marks = np.array([[node in members for members in communities] for node in nodes], float)
    return marks[:, marks.any(axis=0)]


def mcdaid(one: np.ndarray, other: np.ndarray) -> float:
    """The overlapping NMI of McDaid, Greene and Hurley (2011), over the larger entropy."""
    n = len(one)

    def h(counts: Any) -> Any:
        return -counts * np.log(np.maximum(counts, 1) / n)

    def entropies(x: np.ndarray, y: np.ndarray) -> tuple[float, float]:
        both, xs, ys = x.T @ y, x.sum(axis=0)[:, None], y.sum(axis=0)
        agree, differ, own = h(both) + h(n - xs - ys + both), h(xs - both) + h(ys - both), h(xs) + h(n - xs)
        return own.sum(), np.where(agree >= differ, agree + differ - h(ys) - h(n - ys), own).min(axis=1).sum()

    (first, first_left), (second, second_left) = entropies(one, other), entropies(other, one)
    return float((first - first_left + second - second_left) / 2 / max(first, second))


def _agreement(name: str, found: Solution) -> float:
    known = {node: groups for node, *groups in map(str.split, (DATA / f"truth/{name}.truth").read_text().splitlines())}
    if all(len(groups) == 1 for groups in known.values()):
        return adjusted_mutual_info_score([each[0] for each in known.values()], list(map(found.membership.get, known)))
    groups = [{node for node in known if group in known[node]} for group in set().union(*known.values())]
    return mcdaid(_indicators(groups, list(known)), _indicators(found.communities, list(known)))


def _disjoint(name: str, seed: int) -> list[float]:
    run = partial(detect, load_network(DATA / f"truth/{name}.edges"), seed=seed, backend="serial")
    result = run("multiscale")
    levels = [_agreement(name, each) for each in result.levels or [result.best]]
    return [_agreement(name, result.best), max(levels), len(levels), _agreement(name, run("leiden").best)]


def _overlapping(name: str, seed: int) -> list[float]:
    run = partial(detect, load_network(DATA / f"truth/{name}.edges"), seed=seed, backend="serial")
    ways = [run(each, overlap=overlap).best for each in ("multiscale", "leiden") for overlap in (True, False)]
    return [*(_agreement(name, each) for each in ways), (ways[0].cover.membership_counts > 1).sum()]


def _beside_peers(measure: str, trial: Any, header: list[str], peers: dict[str, str], seeds: int) -> None:
    recorded = [row for row in rows_of("truth/peers.tsv") if row["measure"] == measure]
    runs = [pool().map(partial(trial, row["name"]), range(1, seeds + 1)) for row in recorded]
    figures = [
        [*np.mean(list(run), axis=0), *(np.nan if row[peer][0] == ">" else float(row[peer]) for peer in peers)]
        for row, run in zip(recorded, runs)
    ]
    rows = zip([*(row["name"] for row in recorded), "mean"], [*figures, np.mean(figures, axis=0)])
    table(measure.upper(), ["Network", *header, *peers.values()], ([name, *map(float, row)] for name, row in rows), 3)


def disjoint(effort: Effort) -> None:
    _beside_peers("ami", _disjoint, ["multiscale", "Its best level", "Levels", "leiden"], PEERS, effort.seeds(2))


def overlapping(effort: Effort) -> None:
    header = ["multiscale --overlap", "without", "leiden --overlap", "without", "Nodes in several"]
    _beside_peers("onmi", _overlapping, header, OVERLAP_PEERS, effort.seeds(2))


def _blobs(sizes: list[int], dimensions: int, apart: float) -> tuple[np.ndarray, np.ndarray]:
    """Unit Gaussians, with the nearest two centres so far apart."""
    centres = np.random.default_rng(len(sizes)).normal(size=(len(sizes), dimensions))
    gaps = np.linalg.norm(centres[:, None] - centres, axis=2)
    return datasets.make_blobs(sizes, centers=centres * apart / gaps[gaps > 0].min(), random_state=1)


SAMPLES = {
    "3 blobs of 400, in 2 dimensions": partial(_blobs, [400] * 3, 2, 7),
    "Blobs of 1,500, 300 and 80, in 2": partial(_blobs, [1500, 300, 80], 2, 7),
    "Blobs of 1,000, 500, 200, 100 and 50, in 5": partial(_blobs, [1000, 500, 200, 100, 50], 5, 7),
    "8 blobs of 200, in 20": partial(_blobs, [200] * 8, 20, 6),
    "Two rings": partial(datasets.make_circles, 1000, noise=0.06, factor=0.5, random_state=1),
    "iris": partial(datasets.load_iris, return_X_y=True),
    "wine": partial(datasets.load_wine, return_X_y=True),
    "breast cancer": partial(datasets.load_breast_cancer, return_X_y=True),
}


def _sampled(name: str) -> list[object]:
    points, known = SAMPLES[name]()
    network = load_network(points, neighbours=15, standardise=name in ("wine", "breast cancer"))
    found = [detect(network, each, seed=1, backend="serial").best.cover.labels for each in ("multiscale", "leiden")]
    amis = [adjusted_mutual_info_score(known, each) for each in (*found, infomap_labels(network, 1))]
    return [name, len(set(known)), found[0].max() + 1, *amis]


def samples(effort: Effort) -> None:
    header = ["Samples", "Groups", "Found", "multiscale", "leiden", "Infomap"]
    table("AMI on graphs of 15 neighbours", header, pool().map(_sampled, SAMPLES), digits=3)


def _code_length(network: Network, labels: Any) -> float:
    return score(network, labels, "map-equation").objectives["code_length"]


def _map_race(name: str) -> list[object]:
    network = public(name)
    seconds, theirs = timed(partial(infomap_labels, network, 1, trials=100))
    ours = detect(network, problem="map-equation", seed=1, backend="serial")
    lengths = _code_length(network, ours.best), _code_length(network, theirs)
    return [name, *lengths, f"{lengths[0] - lengths[1]:+.6f}", f"{ours.seconds:.2f}", f"{seconds:.2f}"]


def flows(effort: Effort) -> None:
    names = [name for name in targets() if not public(name).signed and (not effort.quick or len(public(name)) < 12_000)]
    header = ["Network", "memetic", "Infomap, 100 trials", "Difference", "Our seconds", "Infomap's"]
    table("Two-level code length, one thread", header, pool().map(_map_race, names), digits=6)


if __name__ == "__main__":
    run_sections(__doc__, {each.__name__: each for each in (disjoint, overlapping, samples, flows)})
