"""`multiscale` on real networks with known groups, and its rule for overlap; and the map equation against Infomap."""

from functools import partial
from typing import Any

import numpy as np
from harness import DATA, Effort, pool, public, rows_of, run_sections, table, targets, timed
from known_groups import catalogue
from rivals import infomap_labels
from scales import hierarchy_of, searched
from sklearn.metrics import adjusted_mutual_info_score

from evocom.algorithms import detect
from evocom.problems import Network, Solution, load_network, score
from evocom.problems.evaluation.overlap_rule import OverlapRule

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


def _known_groups(path: str) -> dict[Any, list[Any]]:
    return {node: groups for node, *groups in map(str.split, (DATA / f"{path}.truth").read_text().splitlines())}


def _onmi(known: dict[Any, list[Any]], found: Solution) -> float:
    groups = [{node for node in known if group in known[node]} for group in set().union(*known.values())]
    return mcdaid(_indicators(groups, list(known)), _indicators(found.communities, list(known)))


def _agreement(name: str, found: Solution) -> float:
    known = _known_groups(f"truth/{name}")
    if all(len(groups) == 1 for groups in known.values()):
        return adjusted_mutual_info_score([each[0] for each in known.values()], list(map(found.membership.get, known)))
    return _onmi(known, found)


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


# The value that switches each clause of `OverlapRule` off.
WITHOUT: dict[str, Any] = {
    "min_share_of_own_weight": 0,
    "test_rounds": 1,
    "min_share_of_bits": -np.inf,
    "much_finer": np.inf,
    "far_below_most_bits": np.inf,
    "min_saving_to_split": 0,
    "min_link_model_gain": 0,
    "min_mean_memberships": 0,
}
OVERLAPPING = (
    *(f"truth/{name}" for name in ("collins", "fb348", "fb1684")),
    *(f"networks/lfr_overlap_n700_{name}" for name in ("on140_om2", "on140_om5", "on280_om3")),
)
DISJOINT = ("3 blobs of 400, in 2 dimensions", "LFR, mu 0.7", "school", "krogan_one", "trade")


def _without_each_clause(name: str) -> list[object]:
    if name in DISJOINT:
        network, (truth,) = catalogue()[name].load()
        known = {node: [group] for node, group in zip(network.nodes, truth.tolist()) if group >= 0}
    else:
        network = load_network(DATA / f"{name}.edges")
        known = _known_groups(name)
    name = name.split("/")[-1]
    partitions = searched(name, network)
    rules = [OverlapRule(), *(OverlapRule(**{constant: value}) for constant, value in WITHOUT.items())]
    return [name, *(_onmi(known, hierarchy_of(network, partitions).overlapping(0.01, rule)) for rule in rules)]


def clauses(effort: Effort) -> None:
    rows = pool().map(_without_each_clause, (*OVERLAPPING, *DISJOINT))
    table("ONMI of `multiscale --overlap`, without each clause", ["Network", "With all", *WITHOUT], rows, digits=3)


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
    run_sections(__doc__, {each.__name__: each for each in (disjoint, overlapping, clauses, flows)})
