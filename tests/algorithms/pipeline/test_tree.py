"""Trees of communities, with `tree`."""

import csv
import json
from collections import defaultdict

import networkx as nx
import numpy as np
import pytest
from support import as_sets, labels_of, modularity_matrix, naive

from evocom.algorithms import detect
from evocom.framework import InputError
from evocom.problems import generate, load_network
from evocom.problems.local_search.splitting import Splitter, edges_inside

pytestmark = pytest.mark.filterwarnings("ignore::evocom.framework.Notice")


def children_by_parent(tree):
    children = defaultdict(list)
    for community in tree:
        children[community["parent"]].append(community)
    return children


def assert_is_tree(result, cap):
    children = children_by_parent(result.tree)
    assert len({community["id"] for community in result.tree}) == len(result.tree)
    assert [set(community["members"]) for community in children[None]] == result.best.communities
    for community in result.tree:
        parts = children[community["id"]]
        assert len(parts) > 1 if len(community["members"]) > cap else not parts
        if parts:
            assert {part["level"] for part in parts} == {community["level"] + 1}
            members = [node for part in parts for node in part["members"]]
            assert sorted(members, key=str) == sorted(community["members"], key=str)


def random_rows(seed, nodes, edges, kind):
    rng = np.random.default_rng(seed)
    ends = rng.integers(nodes, size=(edges, 2))
    if "bipartite" in kind:
        ends = ends // 2 * 2 + [0, 1]
    weights = rng.uniform(-1 if "signed" in kind else 0.5, 2, edges)
    return [(*pair, weight) for pair, weight in zip(ends.tolist(), weights.tolist()) if pair[0] != pair[1]]


def network_of(rows, kind):
    if "layers" in kind:
        layers = [nx.Graph(), nx.Graph()]
        for source, target, weight in rows:
            layers[weight > 1.2].add_edge(source, target, weight=weight)
        return load_network(layers)
    return load_network(rows, directed="directed" in kind, bipartite="bipartite" in kind, repeats="add")


KINDS = ["plain", "directed", "signed", "bipartite", "signed directed", "layers"]


@pytest.mark.parametrize("cap", [1, 6])
@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_network_gets_a_tree_that_repeats(kind, cap):
    network = network_of(random_rows(1, 150, 500, kind), kind)
    result = detect(network, "leiden", seed=1, tree=cap)
    assert_is_tree(result, cap)
    assert detect(network, "leiden", seed=1, tree=cap).tree == result.tree


@pytest.mark.parametrize("kind", KINDS[:-1])
def test_each_parent_is_scored_as_a_network_of_its_own(kind):
    rows = random_rows(2, 20, 150, kind)
    network = network_of(rows, kind)
    parents = labels_of([node < 8 for node in network.nodes])
    children = labels_of([2 * (node % 3) + (node < 8) for node in network.nodes])
    splitter = Splitter(edges_inside(network, parents, np.ones(20, bool)), parents, 1.0)
    for parent, value in enumerate(splitter._values(children) / splitter._weights):
        members = {node for node, label in zip(network.nodes, parents) if label == parent}
        alone = network_of([row for row in rows if members.issuperset(row[:2])], kind)
        assert value == pytest.approx(naive(modularity_matrix(alone), labels_of([node % 3 for node in alone.nodes])))


def test_the_splits_find_what_the_resolution_limit_hides():
    result = detect(nx.ring_of_cliques(200, 5), "leiden", seed=1, tree=5)
    leaves = [community["members"] for community in result.tree if len(community["members"]) <= 5]
    assert len(result.best.communities) < 100
    assert as_sets(leaves) == as_sets(range(first, first + 5) for first in range(0, 1000, 5))


@pytest.mark.parametrize(
    "graph",
    [nx.complete_graph(25), nx.star_graph(24), nx.empty_graph(25), nx.DiGraph([(0, leaf) for leaf in range(1, 25)])],
    ids=["clique", "star", "isolated nodes", "directed star"],
)
def test_what_modularity_cannot_split_is_cut_into_few_even_groups(graph):
    tree = detect(graph, "leiden", seed=1, tree=10, initial=[set(graph)]).tree
    assert [(community["level"], len(community["members"])) for community in tree] == [(0, 25), (1, 9), (1, 8), (1, 8)]


def test_a_forced_split_keeps_the_heaviest_edges():
    graph = nx.complete_graph(12)
    nx.set_edge_attributes(graph, {(u, v): 1.05 if u % 2 == v % 2 else 1 for u, v in graph.edges}, "weight")
    _, *leaves = detect(graph, "leiden", seed=1, tree=6).tree
    assert as_sets(leaf["members"] for leaf in leaves) == as_sets([range(0, 12, 2), range(1, 12, 2)])


def test_a_picked_solution_gets_its_own_tree():
    result = detect("lesmis", "multiscale", seed=1, generations=1, tree=8)
    assert_is_tree(result.pick(0), 8)


def test_overlap_and_time_slices_are_refused():
    with pytest.raises(InputError, match="overlap do not nest"):
        detect("karate", tree=5, overlap=True)
    with pytest.raises(InputError, match="tree cannot be combined with time slices"):
        detect(generate("drifting", seed=1).network, tree=5)


def test_the_tree_reaches_the_summary_and_the_files(cli, tmp_path):
    _, summary, _ = cli("run", "lesmis", "-a", "leiden", "--seed", "1", "--tree", "5", "-o", "r.json", "-o", "r.csv")
    tree = json.loads((tmp_path / "r.json").read_text())["tree"]
    paths = defaultdict(list)
    for community in tree:
        assert list(community) == ["id", "parent", "level", "members"]
        for node in community["members"]:
            paths[node].append(community["id"])
    depth = max(map(len, paths.values()))
    assert f"Tree: {depth} levels, which end in {len({path[-1] for path in paths.values()})} leaves" in summary

    expected = {node: path + path[-1:] * (depth - len(path)) for node, path in paths.items()}
    header, *rows = csv.reader((tmp_path / "r.csv").read_text().splitlines())
    assert header == ["node", "community", "edges_digest", *(f"tree_{level}" for level in range(1, depth))]
    assert {node: list(map(int, [top, *ids])) for node, top, _, *ids in rows} == expected
    frame = detect("lesmis", "leiden", seed=1, tree=5).to_frame()
    assert dict(zip(frame.index, frame[["community", *header[3:]]].to_numpy().tolist())) == expected
