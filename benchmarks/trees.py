"""Trees of communities beside graspologic's, for docs/trees.md. It needs graspologic-native."""

import gzip
from collections import Counter, defaultdict
from functools import partial
from itertools import pairwise

import graspologic_native
import networkx as nx
import numpy as np
from harness import DATA, Effort, public, run_sections, table, timed

import evocom
from evocom.problems import load_network

CAP = 10
NETWORKS = ["networks/email", "truth/cora", "networks/pgp", "networks/power", "networks/hep-th", "networks/polblogs"]
WEEK = 7 * 24 * 3600

Edges = list[tuple[str, str, float]]
Communities = list[tuple[int, frozenset[str]]]  # The level and the members of each community of a tree.


def edges_of(network: evocom.problems.Network) -> Edges:
    names = network.names()
    rows = zip(network.sources.tolist(), network.targets.tolist(), network.weights.tolist())
    return [(names[source], names[target], weight) for source, target, weight in rows if source != target]


def random_growth(path: str, seed: int) -> list[Edges]:
    """80% of the edges, and then ten times 2% more."""
    edges = edges_of(load_network(DATA / f"{path}.edges"))
    shuffled = [edges[index] for index in np.random.default_rng(seed).permutation(len(edges))]
    return [shuffled[: len(edges) * percent // 100] for percent in range(80, 101, 2)]


def weekly_growth() -> list[Edges]:
    """The pairs that have exchanged a message by the end of each week."""
    with gzip.open(DATA / "layers/college_messages.txt.gz", "rt") as lines:
        rows = sorted((line.split() for line in lines if line[0].isdigit()), key=lambda row: int(row[-1]))
    first_week: dict[tuple[str, str], int] = {}
    for row in rows:
        first_week.setdefault((min(row[:2]), max(row[:2])), (int(row[-1]) - int(rows[0][-1])) // WEEK)
    weeks = sorted(set(first_week.values()))
    return [[(*pair, 1.0) for pair, week in first_week.items() if week <= last] for last in weeks]


def our_trees(steps: list[Edges], seed: int) -> list[Communities]:
    trees = []
    result = None
    for step, edges in enumerate(steps):
        result = evocom.detect(edges, "leiden", tree=CAP, update=result, seed=100 * seed + step)
        trees.append([(community["level"], frozenset(community["members"])) for community in result.tree or ()])
    return trees


def their_trees(steps: list[Edges], seed: int) -> list[Communities]:
    """Each call has the same seed, which is the steadiest way to use graspologic."""
    trees = []
    top = None
    for edges in steps:
        records = graspologic_native.hierarchical_leiden(edges, top, max_cluster_size=CAP, seed=seed)
        top = {record.node: record.cluster for record in records if record.level == 0}
        trees.append(communities_of(records))
    return trees


def communities_of(records: list) -> Communities:
    members = defaultdict(set)
    for record in records:
        members[record.level, record.cluster].add(record.node)
    return [(level, frozenset(nodes)) for (level, _), nodes in members.items()]


def changed_per_update(trees: list[Communities]) -> float:
    """Count the earlier communities that no later one equals, on the earlier nodes. Ids and levels play no part."""
    counts = []
    for before, after in pairwise(trees):
        earlier_nodes = frozenset().union(*(members for _, members in before))
        kept = {members & earlier_nodes for _, members in after}
        counts.append(sum(members not in kept for _, members in before))
    return float(np.mean(counts))


def modularity_at(level: int, tree: Communities, edges: Edges) -> float:
    """The modularity of a level, completed by the leaves above it."""
    tree = sorted(tree, key=lambda community: community[0])
    community_of = {node: members for depth, members in tree if depth <= level for node in members}
    graph = nx.Graph()
    graph.add_weighted_edges_from(edges)
    return float(nx.community.modularity(graph, set(community_of.values())))


def compare_updates(name: str, growths: list[list[Edges]]) -> list[object]:
    figures = []
    for seed, steps in enumerate(growths, 1):
        both = [our_trees(steps, seed), their_trees(steps, seed)]
        last_trees = [trees[-1] for trees in both]
        modularities = [modularity_at(level, tree, steps[-1]) for level in (0, 1) for tree in last_trees]
        figures.append([*map(len, last_trees), *map(changed_per_update, both), *modularities])
    size, their_size, ours, theirs, top, their_top, below, their_below = np.mean(figures, axis=0)
    counts = [f"{size:.0f} / {their_size:.0f}", f"{ours:.1f} / {theirs:.1f}", f"{ours / theirs:.2f}"]
    return [name, *counts, f"{top:.3f} / {their_top:.3f}", f"{below:.3f} / {their_below:.3f}"]


def updates(effort: Effort) -> None:
    seeds = range(1, effort.seeds(3) + 1)
    rows = [compare_updates(path.split("/")[1], [random_growth(path, seed) for seed in seeds]) for path in NETWORKS]
    rows.append(compare_updates("college_messages", [weekly_growth()] * len(seeds)))
    header = ["Network", "Communities", "Changed per update", "Ratio", "Modularity of level 0", "Of level 1"]
    table("Updates of a tree: evocom / graspologic", header, rows)


def cap(effort: Effort) -> None:
    """Both programs get a list of edges, and return their records."""
    edges = edges_of(public("astro-ph"))
    programs = {
        "evocom": lambda seed: evocom.hierarchical_leiden(edges, CAP, random_seed=seed),
        "graspologic": lambda seed: graspologic_native.hierarchical_leiden(edges, max_cluster_size=CAP, seed=seed),
    }
    rows = []
    for name, program in programs.items():
        program(1)
        figures = []
        for seed in range(1, effort.seeds(5) + 1):
            seconds, records = timed(partial(program, seed))
            sizes = Counter(record.cluster for record in records if record.is_final_cluster).values()
            top = modularity_at(0, communities_of(records), edges)
            figures.append([len(sizes), sum(size > CAP for size in sizes), max(sizes), top, seconds])
        *counts, top, seconds = np.median(figures, axis=0)
        rows.append([name, *map(int, counts), top, f"{seconds:.2f}"])
    header = ["Program", "Leaves", "Over the cap", "Largest", "Modularity of level 0", "Seconds"]
    table(f"A cap of {CAP} on astro-ph", header, rows)


if __name__ == "__main__":
    run_sections(__doc__, {"cap": cap, "updates": updates})
