"""`memetic` where greedy search fails: CP-Lib's clique partitioning instances, and graphs with faint structure."""

import gzip
from functools import partial

import networkx as nx
import numpy as np
import rivals
from harness import DATA, Effort, pool, rows_of, run_sections, table, timed

from evocom.algorithms import detect
from evocom.problems import Network, load_network

CLIQUES = "correlation-clustering"
FAINT = {
    "gnutella08": lambda: DATA / "hard/gnutella08.edges",
    "gnm_random_graph(2000, 10000)": partial(nx.gnm_random_graph, 2000, 10_000, seed=1),
    "barabasi_albert_graph(3000, 4)": partial(nx.barabasi_albert_graph, 3000, 4, seed=1),
}
# The same search without annealing, and with a fixed budget.
GREEDY = {"adaptive": False, "population": 12, "growth": 1.5, "generations": 46}


def records() -> dict[str, tuple[int, float]]:
    return {row["name"]: (int(row["nodes"]), float(row["best_known"])) for row in rows_of("hard/cliques.tsv")}


def instance(name: str) -> Network:
    n, *weights = map(int, gzip.decompress((DATA / f"hard/{name}.txt.gz").read_bytes()).split())
    upper = np.zeros((n, n))
    upper[np.triu_indices(n, 1)] = weights
    return load_network(upper + upper.T)


def _ours(name: str, seconds: float, seed: int) -> tuple[float, float]:
    limits = {"time_limit": seconds, "target": records()[name][1]}
    result = detect(instance(name), problem=CLIQUES, seed=seed, backend="serial", **limits)  # type: ignore[arg-type]
    if (value := result.best.objectives["weight_inside"]) > records()[name][1]:
        print(f"A new record on {name}: {value:g}, with seed {seed} in generation {result.generations}.", flush=True)
    return value, result.seconds


def _gap(value: float, name: str) -> str:
    return f"{100 * (1 - value / records()[name][1]):.3f}%"


def _table(title: str, jobs: dict[str, tuple[float, int]]) -> None:
    runs = {
        name: pool().map(partial(_ours, name, seconds), range(1, seeds + 1)) for name, (seconds, seeds) in jobs.items()
    }

    def row(name: str) -> list[object]:
        (nodes, known), (values, seconds) = records()[name], np.transpose(list(runs[name]))
        reached, gaps = f"{(values >= known).sum()} of {len(values)}", (np.median(values), values.min())
        return [name, nodes, f"{jobs[name][0]:g}", reached, *(_gap(each, name) for each in gaps), np.median(seconds)]

    header = ["Instance", "Nodes", "Limit, s", "Seeds at the record", "Median gap", "Worst", "Median seconds"]
    table(title, header, map(row, jobs), digits=1)


def cliques(effort: Effort) -> None:
    def job(name: str, nodes: int) -> tuple[float, int]:
        small = nodes <= 300 or name == "lecturers"
        return (10, effort.seeds(10 if small else 4)) if nodes < 1000 else (60, effort.seeds(2))

    _table("One thread, until the record", {name: job(name, nodes) for name, (nodes, _) in records().items()})


def patient(effort: Effort) -> None:
    names = [name for name, (nodes, _) in records().items() if 500 <= nodes <= 700]
    _table("Five minutes", dict.fromkeys(names, (300, effort.seeds(1))))


def _peer(name: str, peer: str) -> str:
    network = instance(name)
    seconds, labels = timed(partial(getattr(rivals, f"{peer}_labels"), network, 10, 1))
    inside = np.take(labels, network.sources) == np.take(labels, network.targets)
    return f"{_gap(network.weights @ inside, name)} in {seconds:.0f} s"


def peers(effort: Effort) -> None:
    names = ["am-100-10", "rand200-100", "rand300-100", "p500-100-1", "unif700-100-1", "lecturers"]
    runs = {name: pool().map(partial(_peer, name), ("chszlablib", "combo")) for name in names}
    table("The peers' gaps", ["Instance", "chszlablib", "pycombo"], ([name, *runs[name]] for name in names))


def _faint(name: str, settings: dict[str, object], seed: int) -> tuple[float, float]:
    result = detect(FAINT[name](), seed=seed, backend="serial", **settings)  # type: ignore[arg-type]
    return result.best.modularity, result.seconds


def faint(effort: Effort) -> None:
    def row(name: str) -> list[object]:
        runs = [pool().map(partial(_faint, name, each), range(1, effort.seeds(2) + 1)) for each in ({}, GREEDY)]
        (ours, seconds), (greedy, _) = (np.median(list(each), axis=0).tolist() for each in runs)
        return [name, ours, f"{seconds:.1f}", greedy, f"{100 * (ours / greedy - 1):+.1f}%"]

    table("The defaults, one thread", ["Network", "Q", "Seconds", "Q without annealing", "Gain"], map(row, FAINT))


if __name__ == "__main__":
    run_sections(__doc__, {each.__name__: each for each in (cliques, patient, peers, faint)})
