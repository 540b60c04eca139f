from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom, fisher_exact, zscore

from evocom.algorithms import detect
from evocom.problems import load_network, score


def profiles_of(graph, communities, **options):
    solution = score(graph, communities, **options)
    return solution, solution.profiler.to_list(solution.network.nodes)


def weighted(directed, seed=1):
    graph, rng = nx.empty_graph(48, nx.DiGraph if directed else nx.Graph), np.random.default_rng(seed)
    for ends in nx.planted_partition_graph(4, 12, 0.5, 0.1, seed, directed).edges:
        graph.add_edge(*ends, weight=rng.uniform(1, 9))
    return graph


@pytest.mark.parametrize("shared", [0, 3], ids=["apart", "overlapping"])
@pytest.mark.parametrize("directed", [False, True])
def test_weights_conductance_and_hubs_are_those_of_networkx(directed, shared):
    graph = weighted(directed)
    solution, profiles = profiles_of(graph, [set(range(at, min(at + 12 + shared, 48))) for at in range(0, 48, 12)])
    for members, profile in zip(solution.communities, profiles, strict=True):
        inner = graph.subgraph(members)
        assert [profile[name] for name in ("size", "weight_inside", "weight_outside", "conductance")] == pytest.approx(
            [
                len(members),
                inner.size("weight"),
                nx.cut_size(graph, members, set(graph) - members, "weight"),
                nx.conductance(graph, members, set(graph) - members, "weight"),
            ]
        )
        assert profile["hubs"] == sorted(members, key=lambda node: -inner.degree(node, "weight"))[:5]
        if not shared:
            others = {at: each for at, each in enumerate(solution.communities) if each is not members}
            cuts = Counter({at: nx.cut_size(graph, members, each, "weight") for at, each in others.items()})
            assert [tuple(each.values()) for each in profile["nearest"]] == list(map(pytest.approx, cuts.most_common()))


@pytest.mark.parametrize("shared", [0, 3], ids=["apart", "overlapping"])
def test_limiting_the_number_of_profiles_does_not_change_them(shared):
    groups = [set(range(at, min(at + 12 + shared, 48))) for at in range(0, 48, 12)]
    solution, profiles = profiles_of(weighted(False), groups)
    assert solution.profiler.to_list(solution.network.nodes, 2) == profiles[:2]


def test_roles_follow_guimera_and_amaral():
    graph = weighted(False)
    result = detect(graph, "leiden", seed=1)
    frame, communities = result.to_frame(), result.best.communities
    for members in map(list, communities):
        strengths = [graph.subgraph(members).degree(node, "weight") for node in members]
        assert list(frame.centrality[members]) == pytest.approx(np.nan_to_num(zscore(strengths)))
    for node, strength in graph.degree(weight="weight"):
        shares = [nx.cut_size(graph, {node}, each - {node}, "weight") / strength for each in communities]
        assert frame.bridging[node] == pytest.approx(1 - np.square(shares).sum())


def test_a_finding_is_fishers_test_times_the_number_of_tests():
    teams = ["red"] * 10 + ["blue"] * 2 + ["blue"] * 11 + ["red"] + ["green"] * 24
    nodes = pd.DataFrame({"id": range(48), "team": teams})
    _, profiles = profiles_of(weighted(False), [node // 12 for node in range(48)], nodes=nodes)
    p = fisher_exact([[10, 2], [1, 35]], alternative="greater").pvalue * 4 * 3
    expected = {"attribute": "team", "value": "red", "count": 10, "share": 10 / 12, "elsewhere": 1 / 36, "p": p}
    assert profiles[0]["findings"] == [pytest.approx(expected)]
    assert [each["title"].partition(" (")[0] for each in profiles] == ["red", "blue", "green", "green"]
    assert profiles[2]["title"] == f"green ({profiles[2]['hubs'][0]})"


def test_numbers_give_a_range():
    nodes = pd.DataFrame({"id": range(48), "age": range(20, 68)})
    _, profiles = profiles_of(weighted(False), [node // 16 for node in range(48)], nodes=nodes)
    assert [each["title"] for each in profiles] == ["age 20 to 35", "age 36 to 51", "age 52 to 67"]


def test_shuffled_attributes_give_findings_in_one_run_of_twenty_at_most():
    rng, graph, runs, found = np.random.default_rng(1), load_network(nx.ring_of_cliques(10, 20)), 200, 0
    for _ in range(runs):
        columns = {"few": rng.choice(list("ab"), 200), "many": rng.zipf(1.7, 200).astype(str), "age": rng.random(200)}
        nodes = pd.DataFrame({"id": range(200), **columns})
        found += any(each["findings"] for each in profiles_of(graph, np.arange(200) // 20, nodes=nodes)[1])
    assert found <= binom.ppf(0.99, runs, 0.05)
