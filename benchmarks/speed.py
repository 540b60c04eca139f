"""The papers' algorithms on one core, the readers, and the generator."""

import json
import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path

import networkx as nx
import pandas as pd
import scipy.io
from harness import EVOCOM, Effort, lfr_file, measured, public, run_sections, table, timed

from evocom.algorithms import detect
from evocom.problems import Network, generate, load_network


def _srn(nodes: int) -> Network:
    return generate("srn", seed=1, n=nodes, minc=40, maxc=100, p_plus=0).network


def _seconds(network: Network, algorithm: str, **settings: int) -> float:
    return detect(network, algorithm, seed=1, backend="serial", **settings).seconds  # type: ignore[arg-type]


def papers(effort: Effort) -> None:
    jobs: list[tuple[str, str, Network, dict[str, int]]] = [
        ("cacd", "jazz", public("jazz"), {}),
        ("caeah-sn", "SRN, 10,000 nodes", _srn(10_000), {}),
        ("meas-sn", "SRN, 10,000 nodes", _srn(10_000), {}),
        ("maga", "Southern women, 3,000 generations", public("southern_women"), {}),
        ("maga", "jazz, 8,000 generations", public("jazz"), {"generations": 8000}),
        ("nicheshift", "complete, 128 nodes", generate("complete-weighted", seed=1).network, {}),
    ]
    rows = ([name, case, _seconds(network, name, **settings)] for name, case, network, settings in jobs)
    table("The papers' settings", ["Algorithm", "Network", "Seconds"], rows, digits=1)


def growth(effort: Effort) -> None:
    for nodes in (1000,) if effort.quick else (1000, 2000):
        _growth(nodes)


def _growth(nodes: int) -> None:
    networks = [_srn(nodes), _srn(10 * nodes)]

    def row(algorithm: str) -> list[object]:
        seconds, memory = [], []
        for network in networks:
            seconds.append(_seconds(network, algorithm, generations=5))
            tracemalloc.start()
            _seconds(network, algorithm, generations=1)
            memory.append(tracemalloc.get_traced_memory()[1])
            tracemalloc.stop()
        return [algorithm, seconds[1] / seconds[0], memory[1] / memory[0]]

    rows = map(row, ("cacd", "caeah-sn", "meas-sn", "maga", "sga", "nicheshift"))
    table(
        f"From {nodes:,} to {10 * nodes:,} nodes",
        ["Algorithm", "Times the time", "Times the memory"],
        rows,
        digits=1,
    )


def _write_lines(graph: nx.Graph, path: Path, head: str, line: Callable[[int], str]) -> None:
    path.write_text("\n".join([head, *map(line, range(len(graph))), ""]))


def _samples(edges: int, folder: Path) -> Iterator[tuple[str, Path]]:
    """One graph in every format, by other writers than ours where there are some."""
    graph = nx.gnm_random_graph(edges // 10, edges, seed=1)
    n, frame = len(graph), pd.DataFrame(graph.edges, columns=["source", "target"])

    def others(node: int) -> str:
        return " ".join(str(other + 1) for other in graph[node])

    writers: dict[str, Callable[[Path], object]] = {
        "csv": lambda path: frame.to_csv(path, index=False),
        "xlsx": lambda path: frame.to_excel(path, index=False),
        "gml": lambda path: nx.write_gml(graph, path),
        "graphml": lambda path: nx.write_graphml(graph, path),
        "gexf": lambda path: nx.write_gexf(graph, path),
        "net": lambda path: nx.write_pajek(graph, path),
        "json": lambda path: path.write_text(json.dumps(nx.node_link_data(graph, edges="links"))),
        "mtx": lambda path: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(graph)),
        "graph": lambda path: _write_lines(graph, path, f"{n} {edges}", others),
        "dl": lambda path: _write_lines(
            graph, path, f"dl n={n} format=nodelist1 data:", lambda v: f"{v + 1} {others(v)}"
        ),
    }
    for suffix, write in writers.items():
        write(folder / f"{edges}.{suffix}")
        yield suffix, folder / f"{edges}.{suffix}"


def reading(effort: Effort) -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (dict(_samples(edges, Path(folder))) for edges in (15_000, 150_000))
        for paths in (small, large):  # Imports and kernels.
            load_network(paths["csv"])
        times = {
            suffix: [timed(lambda path=paths[suffix]: load_network(path))[0] for paths in (small, large)]
            for suffix in small
        }  # type: ignore[misc]
    rows = ([f".{suffix}", slow, f"{slow / fast:.1f}"] for suffix, (fast, slow) in times.items())
    table("Readers", ["Format", "Seconds for 150,000 edges", "Times those for 15,000"], rows, digits=2)
    if not effort.quick:
        rows = [["read 10 million edges: evocom info", *measured([*EVOCOM, "info", str(lfr_file(10**7))])[:2]]]
        rows += [["generate a million edges: srn", *measured([*EVOCOM, "generate", "srn", "--set=n=100000"])[:2]]]
        table("The whole command", ["Task", "Seconds", "Peak MB"], rows, digits=1)


def bounds(effort: Effort) -> None:
    """Small files that ask for much."""
    texts = {
        "200,000 blank lines": "\n" * 200_000 + "a b\nb c\n",
        "a row of three million cells": "1," * 2_999_999 + "1\n",
        "a header that declares 40 million nodes": "*Vertices 40000000\n*Edges\n1 2\n",
    }
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, text in texts.items():
            (path := Path(folder) / "file").write_text(text)
            rows.append([name, *measured([*EVOCOM, "info", str(path)], check=False)[:2]])
    table("Read or refused by evocom info", ["File", "Seconds", "Peak MB"], rows, digits=1)


if __name__ == "__main__":
    run_sections(__doc__, {"papers": papers, "growth": growth, "reading": reading, "bounds": bounds})
