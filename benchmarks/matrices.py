"""From a sparse matrix to labels, beside sc-cluster-libreville and the genetic algorithm tau-community-detection."""

import re
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
import rivals
from graphs import touching_groups
from harness import OUT, Effort, public, run_sections, table, timed
from scipy import sparse

import evocom


def _peer(matrix: Any, iterations: int) -> Callable[[int], np.ndarray]:
    from cluster_libreville import leiden

    # It need not check the symmetry of scanpy's graphs, though we do.
    return lambda seed: leiden(matrix, seed=seed, n_iterations=iterations, check_symmetry=False)


def _detect(matrix: Any) -> Callable[[int], np.ndarray]:
    return lambda seed: evocom.detect(matrix, "leiden", seed=seed).best.labels


def _cluster(matrix: Any, resolution: float | None) -> Callable[[int], np.ndarray]:
    from anndata import AnnData

    cells = AnnData(np.zeros((matrix.shape[0], 1), np.float32), obsp={"connectivities": matrix})

    def run(seed: int) -> np.ndarray:
        evocom.cluster(cells, resolution, random_state=seed)
        return np.asarray(cells.obs["evocom"].cat.codes)

    return run


PROGRAMS = {
    "sc-cluster-libreville, two iterations": partial(_peer, iterations=2),
    "sc-cluster-libreville, one iteration": partial(_peer, iterations=1),
    'detect(A, "leiden")': _detect,
    "cluster(adata, resolution=1)": partial(_cluster, resolution=1),
    "cluster(adata)": partial(_cluster, resolution=None),
}


def _megabytes(field: str) -> float:
    return int(re.findall(rf"{field}:\s+(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def _measure(program: str, path: Path, seeds: int) -> list[object]:
    """Run in a new process, so that the first call pays for loading the program, as a user's first call does."""
    matrix = sparse.load_npz(path)
    run = PROGRAMS[program](matrix)
    Path("/proc/self/clear_refs").write_text("5")  # This resets the peak memory.
    before = _megabytes("VmRSS")
    first_seconds, _ = timed(partial(run, 0))
    added = _megabytes("VmHWM") - before
    seconds, partitions = zip(*(timed(partial(run, seed)) for seed in range(1, seeds + 1)))
    modularity = np.mean(list(map(rivals.modularity(evocom.load_network(matrix)), partitions)))
    count = np.median([labels.max() + 1 for labels in partitions])
    return [program, f"{np.median(seconds):.2f}", f"{first_seconds:.2f}", f"{added:.0f}", modularity, f"{count:.0f}"]


def neighbour_graph(effort: Effort) -> None:
    n_points = 50_000 if effort.quick else 500_000
    matrix, _ = touching_groups(n_points)
    path = OUT / f"neighbours-{n_points}.npz"
    sparse.save_npz(path, matrix, compressed=False)
    evocom.detect(matrix, "leiden")  # This compiles the kernels, if they are not in the cache.

    def row(program: str) -> list[object]:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            return pool.submit(_measure, program, path, effort.seeds(3)).result()

    header = ["Program", "Seconds", "The first call", "Added MB", "Modularity", "Clusters"]
    table(f"{n_points:,} points and {matrix.nnz // 2:,} edges, on all cores", header, map(row, PROGRAMS))


def sizes(effort: Effort) -> None:
    """More points from the same groups should not change the answer."""
    from sklearn.metrics import adjusted_mutual_info_score

    def row(seed: int, n_points: int) -> list[object]:
        matrix, groups = touching_groups(n_points, seed)
        cells: list[object] = [seed, f"{n_points:,}"]
        for algorithm in ("multiscale", "leiden"):
            labels = evocom.detect(matrix, algorithm, seed=1).best.labels
            cells += [labels.max() + 1, adjusted_mutual_info_score(groups, labels)]
        return cells

    counts = [5_000, 50_000] if effort.quick else [5_000, 20_000, 100_000, 500_000, 1_000_000]
    rows = (row(seed, n_points) for seed in range(1, effort.seeds(2) + 1) for n_points in counts)
    table("20 touching groups", ["Layout", "Points", "multiscale", "AMI", "leiden", "AMI"], rows, digits=3)


def genetic(effort: Effort) -> None:
    """TAU has its defaults, which take long, and also a population as small as ours."""
    from tau_community_detection import run_clustering

    def row(name: str) -> list[object]:
        network = public(name)
        graph = rivals.as_igraph(network)
        cells: list[object] = [name]
        for settings in ({}, {"population_size": 10, "max_generations": 20}):
            seconds, clustering = timed(partial(run_clustering, graph, random_seed=1, **settings))
            cells += [rivals.modularity(network)(clustering.membership), f"{seconds:.1f}"]
        seconds, result = timed(partial(evocom.detect, network, seed=1))
        return [*cells, result.best.modularity, f"{seconds:.1f}"]

    evocom.detect(public("email"))
    names = ["email"] if effort.quick else ["email", "pgp"]
    header = ["Network", "TAU", "Seconds", "TAU, population of 10", "Seconds", "memetic", "Seconds"]
    table("Modularity, on all cores", header, map(row, names), digits=6)


if __name__ == "__main__":
    run_sections(__doc__, {section.__name__: section for section in (neighbour_graph, sizes, genetic)})
