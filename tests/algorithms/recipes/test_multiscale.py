import re
import shlex
from itertools import combinations, pairwise
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_mutual_info_score
from support import as_sets, labels_of

from evocom.algorithms import detect
from evocom.problems import generate, load_network
from evocom.problems.evaluation.confidence import confidence
from evocom.problems.evaluation.levels import wide_spans
from evocom.problems.scores.description import Description


def multiscale(network, **settings):
    return detect(network, "multiscale", seed=1, generations=4, **settings)


@pytest.mark.parametrize(("count", "size"), [(30, 5), (200, 4)])
def test_a_ring_of_cliques_gives_the_cliques_where_modularity_merges_them(count, size):
    graph = nx.ring_of_cliques(count, size)
    assert as_sets(multiscale(graph).best.communities) == as_sets(np.arange(count * size).reshape(count, size).tolist())
    assert len(detect(graph, "leiden", seed=1).best.communities) < count


def noisy(graph, draw):
    rng = np.random.default_rng(1)
    nx.set_edge_attributes(graph, {edge: draw(rng) for edge in graph.edges}, "weight")
    return graph


@pytest.mark.parametrize(
    "graph",
    [
        nx.gnm_random_graph(300, 1500, 1),
        nx.barabasi_albert_graph(300, 3, 1),
        nx.gnm_random_graph(300, 2500, 1, directed=True),
        nx.gnm_random_graph(300, 1500, 1).to_directed(),
        nx.bipartite.gnmk_random_graph(100, 150, 1500, 1),
        noisy(nx.gnm_random_graph(300, 1500, 1), lambda rng: rng.choice([-1, 1])),
        noisy(nx.gnm_random_graph(300, 1500, 1), lambda rng: rng.lognormal(0, 2)),
        noisy(nx.complete_graph(60), lambda rng: rng.random()),
    ],
    ids=["plain", "power law", "directed", "mutual", "bipartite", "signed", "weighted", "dense"],
)
def test_a_random_network_of_any_kind_has_no_communities(graph):
    best = multiscale(graph).best
    assert (len(best.communities), best.bits_saved) == (1, 0)


@pytest.mark.parametrize(
    ("model", "parameters"),
    [
        ("srn", {"n": 400, "mu": 0.3, "p_minus": 0.8, "p_plus": 0.8}),
        ("complete-weighted", {"communities": 16, "z_out": 1}),
        ("bipartite", {"p_out": 0.18}),
    ],
)
def test_planted_communities_are_found_on_every_kind(model, parameters):
    planted = generate(model, seed=2, **parameters)
    result = multiscale(planted.network)
    assert as_sets(result.best.communities) == as_sets(planted.communities)
    assert result.best.bits_saved > 0
    assert result.best in result.front


@pytest.mark.parametrize("signed", [False, True])
def test_both_levels_of_a_hierarchy_are_marked(signed):
    marked = [
        as_sets(each.communities)
        for each in multiscale(generate("h13-4", seed=1, signed=signed).network).front
        if each.level
    ]
    assert all(as_sets(np.arange(256).reshape(count, -1).tolist()) in marked for count in (4, 16))


def test_a_level_spans_the_resolutions_at_which_it_is_best():
    terms = np.array([(1, -1), (0.9, -0.5), (0.8, -0.45), (0.5, -0.1), (0.45, -0.06), (0, -0.01)])
    assert wide_spans(terms, [1, 2, 3, 10, 16, 100].__getitem__) == {
        1: pytest.approx((0.2, 1.0)),
        4: pytest.approx((1.25, 9.0)),
    }


@pytest.mark.parametrize(("algorithm", "settings"), [("multiscale", {}), ("leiden", {"resolution": 4})])
def test_overlap_is_offered_after_any_algorithm(algorithm, settings):
    planted = generate("srn", seed=1, on=100, mu=0.2)
    best = detect(
        planted.network, algorithm, overlap=True, seed=1, generations=1, truth=planted.communities, **settings
    ).best
    assert best.truth["gnmi"] >= 0.95
    assert 80 <= (best.cover.membership_counts > 1).sum() <= 120


def test_description_length_chooses_on_any_front():
    result = detect(nx.ring_of_cliques(12, 4), "cacd", choose="description-length", seed=1, generations=30)
    assert result.best.bits_saved == max(each.bits_saved for each in result.front)
    assert len(result.best.communities) == 12


def test_the_code_does_not_cheat():
    """Kraft's inequality: over all graphs with given degrees, no partition saves bits on average."""
    pairs, ratios = list(combinations(range(6), 2)), []
    for edges in combinations(pairs, 6):
        if set(np.bincount(np.ravel(edges), minlength=6)) == {2}:
            ratios.append(2 ** Description(load_network(np.array(edges))).bits_saved(labels_of([0, 0, 0, 1, 1, 1])))
    assert len(ratios) == 70
    assert np.mean(ratios) <= 1


def test_confidence_is_low_only_for_nodes_that_change_sides():
    best = labels_of([0, 0, 0, 0, 1, 1, 1])
    others = [best, labels_of([0, 0, 0, 1, 1, 1, 1]), labels_of([0] * 7), labels_of([0, 0, 2, 2, 1, 1, 1])]
    assert confidence(best, others).tolist() == [1, 1, 1, 0.75, 1, 1, 1]
    result = multiscale("karate")
    assert set(result.to_dict()["confidence"]) == set(result.network.nodes)


def blobs(sizes):
    return make_blobs(sizes, centers=[(0, 0), (7, 0), (3, 7)], random_state=5)


@pytest.mark.parametrize("sizes", [[300, 300, 300], [900, 200, 50]])
def test_blobs_are_not_cut_into_tiles(sizes):
    points, known = blobs(sizes)
    by_bits, chosen = (multiscale(points, neighbours=12, **how).best for how in ({"choose": "description-length"}, {}))
    assert adjusted_mutual_info_score(known, chosen.cover.labels) > 0.97
    assert len(chosen.communities) == 3 < len(by_bits.communities) / 4


def test_cell_types_are_chosen_over_lineages_that_are_further_apart_and_both_are_levels():
    rng = np.random.default_rng(1)
    types = np.arange(900) % 9
    points = np.hstack([10 * np.eye(3)[types // 3], 4 * np.eye(9)[types]]) + rng.normal(size=(900, 12))
    result = multiscale(points, neighbours=15)
    assert adjusted_mutual_info_score(types, result.best.labels) > 0.9
    assert max(adjusted_mutual_info_score(types // 3, level.labels) for level in result.levels) > 0.99


def test_a_small_island_does_not_hide_the_communities_of_the_rest():
    graph = nx.disjoint_union(nx.planted_partition_graph(6, 80, 0.15, 0.025, seed=1), nx.complete_graph(15))
    graph.add_edge(0, 480)
    assert multiscale(graph).best.cover.count == 7


def test_mergers_that_no_negative_edge_prevents_do_not_count_as_persistent():
    planted = generate("srn", seed=1001, on=100, mu=0.3, p_plus=0.4, p_minus=0.2)
    assert abs(detect(planted.network, "multiscale", seed=1, generations=1).best.cover.count - planted.truth.count) <= 2


def test_sectors_are_found_under_a_factor_that_all_share_unequally():
    rng, sectors = np.random.default_rng(1), np.arange(120) % 6
    returns = rng.uniform(0.3, 1.5, 120) * rng.normal(size=(900, 1)) + 0.5 * rng.normal(size=(900, 6))[:, sectors]
    correlations = np.corrcoef((returns + rng.normal(size=(900, 120))).T)
    best = multiscale((correlations + correlations.T) / 2, loops=False).best
    assert adjusted_mutual_info_score(sectors, best.cover.labels) > 0.95


def test_weights_that_follow_only_from_their_ends_say_nothing_of_communities():
    size = np.repeat([1.0, 5.0], 30) * np.random.default_rng(1).uniform(1, 1.2, 60)
    noise = np.triu(np.random.default_rng(2).uniform(0.8, 1.2, (60, 60)), 1)
    assert Description(load_network(np.outer(size, size) * (noise + noise.T))).bits_saved(labels_of(size > 3)) < 0


@pytest.mark.parametrize("signs", [False, True])
def test_levels_nest_and_the_chosen_division_is_among_them(signs):
    graph = nx.random_geometric_graph(700, 0.07, seed=1)
    for u, v in list(graph.edges)[:: 20 if signs else len(graph.edges) + 1][1:]:
        graph[u][v]["weight"] = -1
    result = multiscale(graph)
    assert 2 <= len(result.levels) <= 4
    assert result.best in result.levels
    for coarse, fine in pairwise(result.levels):
        assert len(coarse.communities) < len(fine.communities)
        assert all(any(part <= whole for whole in coarse.communities) for part in fine.communities)
    assert all(result.pick(result.front.index(each)).best is each for each in result.levels)


def test_plain_planted_groups_have_no_further_level():
    assert multiscale(nx.planted_partition_graph(10, 30, 0.5, 0.01, seed=1)).levels == []


def test_the_levels_are_listed_picked_and_written(cli):
    cli("generate", "h13-4", "-o", "tiers.txt", "--seed", 1)
    run = ["run", "tiers.txt", "-a", "multiscale", "--seed", 1, "--generations", 3]
    coarse, fine = re.findall(r"--pick (\d+)", cli(*run, "--levels", "-o", "out.csv", "-o", "out.graphml").out)
    assert [len(cli(*run, "--pick", each, "--json").json["best"]["communities"]) for each in (coarse, fine)] == [4, 16]
    assert [len(each["communities"]) for each in cli(*run, "--json").json["levels"]] == [4, 16]
    assert pd.read_csv("out.csv").nunique().to_dict() == {"node": 256, "community": 16, "level_1": 4, "level_2": 16}
    assert len(set(nx.get_node_attributes(nx.read_graphml("out.graphml"), "level_1").values())) == 4


def test_two_groups_that_are_merely_close_share_few_nodes():
    rates = np.full((6, 6), 0.004) + np.eye(6) * 0.4
    rates[0, 1] = rates[1, 0] = 0.12
    best = detect(nx.stochastic_block_model([60] * 6, rates, seed=1), "leiden", resolution=2, overlap=True, seed=1).best
    assert len(best.communities) == 6
    assert (best.cover.membership_counts > 1).sum() <= 5


def test_groups_that_mostly_overlap_are_found():
    groups, rng = [set(range(100)), set(range(50, 150)), set(range(150, 220))], np.random.default_rng(1)
    pairs = [pair for group in groups for pair in combinations(group, 2) if rng.random() < 0.3]
    graph = nx.compose(nx.Graph(pairs), nx.gnm_random_graph(220, 100, 1))
    found = multiscale(graph, overlap=True).best.communities
    assert all(max(len(group & each) / len(group | each) for each in found) > 0.9 for group in groups)


@pytest.mark.parametrize("algorithm", ["memetic", "leiden"])
def test_description_length_and_the_map_equation_find_cliques_that_modularity_merges(algorithm):
    for problem in ("description-length", "map-equation"):
        best = detect(nx.ring_of_cliques(40, 5), algorithm, problem, seed=1).best
        assert as_sets(best.communities) == as_sets(np.arange(200).reshape(40, 5).tolist())


def test_the_shortest_description_of_noise_is_the_network_whole():
    assert (
        len(detect(nx.gnm_random_graph(100, 500, 1), problem="description-length", generations=2).best.communities) == 1
    )


def test_the_verdict_says_how_strong_the_structure_is_and_its_command_finds_the_better_answer(cli):
    Path("my club.txt").write_text("".join(f"{u};{v};7\n" for u, v in nx.karate_club_graph().edges))
    _, out, err = cli("run", "my club.txt", "--unweighted", "--separator", ";", "--seed", 1)
    assert "is weak. A split into 2 is better supported" in out
    assert "noise" not in out + err
    program, *command = shlex.split(re.search(r"evocom run .*", out)[0])
    assert (program, "--unweighted" in command) == ("evocom", True)
    assert len(cli(*command, "--seed", 1, "--json").json["best"]["communities"]) == 2
    nx.write_edgelist(nx.gnm_random_graph(100, 400, 1), "noise.txt", data=False)
    assert "may be noise" in cli("run", "noise.txt", "--generations", 1).out
    assert "strong" in cli("run", "lesmis").out
