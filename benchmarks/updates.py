"""Updates of a partition as its network grows: how many nodes move, what that costs in modularity, and the time."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from graphs import KINDS
from harness import DATA, OUT, Effort, public, run_sections, table, timed

from evocom.algorithms import detect
from evocom.problems import Network, load_network
from evocom.problems.edge_list import EdgeList

NETWORKS = ("email", "cora", "pgp", "hep-th", "power", "astro-ph", "as-22july06", "polblogs", "email-Eu-core")
HEADER = ["Network", "Moved, fresh", "Moved, `--initial`", "Moved, `--update`", "Ratio", "Q, fresh", "Q, `--update`"]
SECONDS_PER_WEEK = 7 * 24 * 3600


def growing(network: Network, shares: Sequence[float], seed: int) -> Iterator[Network]:
    """Yield the network with each share of its edges, in a random order. A node arrives with its first edge."""
    order = np.random.default_rng(seed).permutation(network.n_edges)
    for share in shares:
        edges = order[: round(share * len(order))]
        nodes, ends = np.unique([network.sources[edges], network.targets[edges]], return_inverse=True)
        sources, targets = ends.reshape(2, -1)
        yield EdgeList(nodes.tolist(), sources, targets, network.weights[edges], network.directed).build()


def _chain(stages: list[Network], options: Sequence[str], seed: int, **settings: Any) -> tuple[float, float]:
    """Give each run the one before as these options. Return the mean share of nodes moved, and the last modularity."""
    result = detect(stages[0], seed=seed, **settings)
    shares = []
    for step, (before, network) in enumerate(pairwise(stages), 1):
        result = detect(network, seed=1000 * seed + step, **dict.fromkeys(options, result), **settings)
        assert result.changes is not None
        shares.append(len(result.changes["moved"]) / len(before))
    return float(np.mean(shares)), result.best.modularity


def _row(name: str, stages_by_seed: list[list[Network]], **settings: Any) -> list[object]:
    ways = (["numbered_as"], ["numbered_as", "initial"], ["update"])
    runs = [
        [_chain(stages, options, seed, algorithm="leiden", **settings) for options in ways]
        for seed, stages in enumerate(stages_by_seed, 1)
    ]
    moved, (fresh, _, updated) = np.mean(runs, axis=0).T
    shares = [f"{share:.2%}" for share in moved]
    return [name, *shares, f"{moved[2] / moved[1]:.2f}", fresh, f"{updated:.4f} ({updated / fresh - 1:+.2%})"]


def _ten_steps(name: str, seeds: int) -> list[list[Network]]:
    network = load_network(DATA / "truth" / "cora.edges") if name == "cora" else public(name)
    return [list(growing(network, np.linspace(0.8, 1, 11).tolist(), seed)) for seed in range(seeds)]


def growth(effort: Effort) -> None:
    rows = (_row(name, _ten_steps(name, effort.seeds(5))) for name in NETWORKS)
    table("Ten updates of 2% each, with leiden", HEADER, rows)


def inertia(effort: Effort) -> None:
    stages = _ten_steps("pgp", effort.seeds(5))
    rows = (_row(f"pgp, `--inertia {value}`", stages, inertia=value) for value in (0.05, 0.5, 1))
    table("The same at other prices", HEADER, rows)


def weeks(effort: Effort) -> None:
    messages = np.loadtxt(DATA / "layers" / "college_messages.txt.gz", np.int64, skiprows=1)
    week = (messages[:, 2] - messages[:, 2].min()) // SECONDS_PER_WEEK
    stages = [load_network(messages[week <= last, :2].tolist(), directed=True) for last in range(week.max() + 1)]
    table(
        f"All messages up to each of {len(stages)} weeks",
        HEADER,
        [_row("college_messages", [stages] * effort.seeds(5))],
    )


def _speed_row(kind: str, repeats: int) -> list[object]:
    before, after = growing(KINDS[kind](1_000_000), (0.99, 1), seed=1)
    earlier = detect(before, "leiden", seed=1)
    path = OUT / "earlier.json"
    earlier.save(path)
    ways: list[dict[str, Any]] = [{}, {"update": earlier}, {"update": path}]
    runs = [partial(detect, after, "leiden", seed=2, **way) for way in ways]
    seconds = [[timed(run)[0] for run in runs] for _ in range(repeats + 1)]
    return [kind, *np.min(seconds, axis=0)]


def speed(effort: Effort) -> None:
    rows = (_speed_row(kind, effort.seeds(3)) for kind in KINDS)
    header = ["Graph", "Fresh `leiden`", "Update from a `Result`", "Update from its JSON"]
    table("Seconds for an update of 1% on a million edges in memory", header, rows, digits=2)


if __name__ == "__main__":
    run_sections(__doc__, {"growth": growth, "inertia": inertia, "weeks": weeks, "speed": speed})
