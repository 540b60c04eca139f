"""Two cores against one, on every back end; what checkpoints cost; and what travels between ranks."""

import json
import pickle
import sys
import tempfile
from pathlib import Path

import numpy as np
from graphs import KINDS
from harness import DATA, EVOCOM, Effort, measured, public, run_sections, table, timed

from evocom.algorithms import detect
from evocom.algorithms.pipeline.request import Request
from evocom.algorithms.pipeline.search import Search
from evocom.problems import Network

NETWORK = "astro-ph"
GENERATIONS = {"pcacd": 8, "memetic": 24}
MPIEXEC = [
    str(Path(sys.executable).with_name("mpiexec")),
    "-launcher",
    "fork",
    "-hosts",
    "127.0.0.1",
    "-n",
    "2",
]
WAYS = {
    "serial": ([], ["--backend=serial"]),
    "threads": ([], ["--workers=2"]),
    "mpi": (MPIEXEC, []),
    "scoop": ([], ["--backend=scoop", "--workers=2"]),
}


def _seconds(algorithm: str, way: str) -> float:
    """Of the generations after the first two, in which workers load their kernels."""
    arguments = ["run", str(DATA / "networks" / f"{NETWORK}.edges"), "-a", algorithm, "--seed=1", "--json"]
    output = measured([*WAYS[way][0], *EVOCOM, *arguments, f"--generations={GENERATIONS[algorithm]}", *WAYS[way][1]])[2]
    history = json.loads(output)["history"]
    return float(history[-1]["seconds"] - history[1]["seconds"])


def speedup(effort: Effort) -> None:
    def row(algorithm: str) -> list[object]:
        rounds = np.array([[_seconds(algorithm, way) for way in WAYS] for _ in range(effort.seeds(3))])
        return [
            algorithm,
            float(np.median(rounds[:, 0])),
            *np.median(rounds[:, :1] / rounds[:, 1:], axis=0).tolist(),
        ]

    table(
        f"Speed-up on two cores, {NETWORK}",
        ["Algorithm", "Serial seconds", *list(WAYS)[1:]],
        map(row, GENERATIONS),
        digits=2,
    )


def costs(effort: Effort) -> None:
    rows = []
    settings = {"generations": 6, "seed": 1, "backend": "serial"}
    for algorithm in GENERATIONS:
        run = Search.prepare(Request.parse(public(NETWORK), settings | {"algorithm": algorithm})).start()
        traffic = []
        while run.step():
            state = run.state or {}
            # A migrant goes to the root and on. A child of memetic needs two parents sent, and comes back.
            sent = (
                2 * len(pickle.dumps(state["post"])) if "post" in state else 3 * len(pickle.dumps(state["population"]))
            )
            traffic.append(sent)
        with tempfile.TemporaryDirectory() as folder:
            saving = timed(lambda run=run: run.save(Path(folder) / "run.ckpt"))[0]  # type: ignore[misc]
        compute = (run.logbook[-1]["seconds"] - run.logbook[0]["seconds"]) / 6
        rows.append([algorithm, compute, float(np.mean(traffic[1:])) / 1e6, saving, f"{100 * saving / 60:.2f}%"])
    table(
        f"A generation, {NETWORK}",
        ["Algorithm", "Seconds", "MB sent", "Seconds to save", "Share of a 60 s interval"],
        rows,
        digits=2,
    )


def threads(effort: Effort) -> None:
    def row(kind: str) -> list[object]:
        network = KINDS[kind](3 * 10**6)
        rounds = [
            [detect(network, "leiden", seed=1, workers=count) for count in (1, 2)] for _ in range(effort.seeds(7))
        ]
        one, two = np.median([[each.seconds for each in pair] for pair in rounds], axis=0).tolist()
        same = len({each.best.cover.identity() for each in rounds[0]}) == 1
        return [kind, f"{len(network.weights):,}", one, two, one / two, "the same" if same else "DIFFERENT"]

    table("leiden", ["Graph", "Edges", "One thread, s", "Two", "Ratio", "Result"], map(row, KINDS), digits=2)


def _costly(labels: np.ndarray, network: Network) -> float:
    """The share of edges inside, less a charge for size, in pure Python."""
    own = labels.tolist()
    inside = sum(own[u] == own[v] for u, v in zip(network.sources.tolist(), network.targets.tolist()))
    return inside / len(network.weights) - sum(a == b for a in own[:400] for b in own[:400]) / 400**2


def processes(effort: Effort) -> None:
    def seconds(backend: str) -> float:
        history = detect(public("email"), "tasgin", _costly, seed=1, generations=12, backend=backend).history
        return float(history[-1]["seconds"] - history[1]["seconds"])

    rounds = np.array([[seconds(each) for each in ("serial", "processes")] for _ in range(effort.seeds(3))])
    row = [*np.median(rounds, axis=0).tolist(), float(np.median(rounds[:, 0] / rounds[:, 1]))]
    table(
        "An objective in pure Python, after the first generation", ["Serial, s", "Processes", "Ratio"], [row], digits=2
    )


if __name__ == "__main__":
    run_sections(__doc__, {"speedup": speedup, "costs": costs, "threads": threads, "processes": processes})
