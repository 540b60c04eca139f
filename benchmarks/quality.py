"""`memetic` with its defaults against the best known modularity, and how soon the command answers."""

import os
import tempfile
from functools import partial

import networkx as nx
import numpy as np
from harness import EVOCOM, Effort, Trials, measured, public, run_sections, table, targets, timed

from evocom.algorithms import detect


def modularity(effort: Effort) -> None:
    seeds = {name: effort.seeds(10 if len(public(name).weights) < 30_000 else 3) for name in targets()}
    runs = {name: Trials(name, "memetic", count) for name, count in seeds.items()}

    def row(name: str) -> list[object]:
        known, network = float(targets()[name]["best_seen"]), public(name)
        gap = f"{100 * (min(runs[name]['q']) / known - 1):+.3f}%".replace("-0.000", "+0.000")
        sizes = [f"{len(network):,}", f"{len(network.weights):,}"]
        return [
            name,
            *sizes,
            known,
            runs[name].median(),
            gap,
            runs[name].reaching(known - 5e-7),
            f"{runs[name].median('seconds'):.1f}",
        ]

    header = [
        "Network",
        "Nodes",
        "Edges",
        "Best known",
        "Median Q",
        "Worst seed",
        "Seeds that reach it",
        "Seconds",
    ]
    table("memetic, one thread", header, map(row, runs), digits=6)


def loop(effort: Effort) -> None:
    graphs = [nx.planted_partition_graph(4, 15, 0.5, 0.05, seed=seed) for seed in range(effort.seeds(100))]
    searches = {
        "networkx's Louvain": lambda graph: nx.community.louvain_communities(graph, seed=1),
        "memetic": lambda graph: detect(graph, seed=1).best.communities,
        "memetic, 22 generations": lambda graph: detect(graph, seed=1, generations=22).best.communities,
    }
    detect(graphs[0], generations=9)
    runs = [[timed(partial(search, graph)) for search in searches.values()] for graph in graphs]
    figures = [[(1000 * s, nx.community.modularity(g, found)) for s, found in run] for g, run in zip(graphs, runs)]
    rows = ([name, f"{ms:.1f}", q] for name, (ms, q) in zip(searches, np.mean(figures, axis=0).tolist()))
    table("Planted graphs of 60 nodes", ["Search", "Mean milliseconds", "Mean Q"], rows, digits=6)


def startup(effort: Effort) -> None:
    with tempfile.TemporaryDirectory() as cache:
        fresh = os.environ | {"NUMBA_CACHE_DIR": cache}
        rows = [("run karate, compiling", measured([*EVOCOM, "run", "karate"], env=fresh)[0])]
        for arguments in (["run", "karate"], ["--help"]):
            times = [measured([*EVOCOM, *arguments], env=fresh)[0] for _ in range(effort.seeds(5))]
            rows.append((" ".join(arguments), float(np.median(times))))
    table("The whole command", ["evocom", "Seconds"], rows, digits=2)


if __name__ == "__main__":
    run_sections(__doc__, {"modularity": modularity, "loop": loop, "startup": startup})
