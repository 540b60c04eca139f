"""The stability of communities under resampling of the edges."""

import json
import pickle
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from evocom.algorithms import detect, resume
from evocom.framework import Notice
from evocom.problems import load_network
from evocom.problems.cover import Cover
from evocom.problems.objectives import PROBLEMS
from evocom.problems.stability import Resampling, best_jaccard_indices
from evocom.problems.transforms.derived import edge_sample

QUICK = {"seed": 1, "generations": 1, "stability": True}
CLIQUES = nx.ring_of_cliques(4, 10)


def edge_table(**columns):
    """The edges of `CLIQUES`, once for each value of the one column that is given."""
    ((name, values),) = columns.items()
    return pd.concat([nx.to_pandas_edgelist(CLIQUES).assign(**{name: value}) for value in values])


def test_the_best_jaccard_index_is_that_of_sets():
    rng = np.random.default_rng(1)
    first, second = (Cover.from_pairs(np.tile(np.arange(20), 2), rng.integers(5, size=40), 20) for _ in range(2))
    ours, theirs = ([set(members) for members in cover.members(range(20))] for cover in (first, second))
    expected = [max(len(one & other) / len(one | other) for other in theirs) for one in ours]
    assert best_jaccard_indices(first, second) == pytest.approx(expected)


@pytest.mark.parametrize("directed", [False, True])
def test_a_sample_keeps_a_share_of_the_edges_with_their_weights(directed):
    graph = nx.gnm_random_graph(100, 2000, 1, directed)
    graph.add_edges_from((node, node) for node in range(50))
    nx.set_edge_attributes(graph, {edge: 1 + sum(edge) for edge in graph.edges}, "weight")
    sample = edge_sample(load_network(graph), 0.8, np.random.default_rng(1))
    assert sample.directed == directed
    assert sample.n_edges == pytest.approx(0.8 * 2050, rel=0.05)
    assert all(map(graph.has_edge, sample.sources.tolist(), sample.targets.tolist()))
    assert np.array_equal(sample.weights, 1 + sample.sources + sample.targets)


def test_a_lone_edge_is_kept_four_times_in_five():
    """Its two ends are found together or apart, so their expected index is 0.8 × 1 + 0.2 × 1/2."""
    result = detect([(2 * pair, 2 * pair + 1) for pair in range(200)], "leiden", **QUICK)
    assert result.stability.mean() == pytest.approx(0.9, abs=0.01)


def test_cliques_are_stable_and_the_pieces_of_a_random_graph_are_fragile(cli):
    graph = nx.disjoint_union(nx.ring_of_cliques(2, 40), nx.gnm_random_graph(300, 3000, 1))
    nx.write_edgelist(graph, "edges.txt", data=False)
    arguments = ["run", "edges.txt", "-a", "leiden", "--resolution", 2, "--seed", 1]
    summary = cli(*arguments, "--stability", "-o", "result.json").out
    result = json.loads(Path("result.json").read_text())
    stabilities = [profile["stability"] for profile in result["profiles"]]
    is_clique = [int(members[0]) < 80 for members in result["best"]["communities"]]
    assert [value == 1 for value in stabilities] == [value > 0.5 for value in stabilities] == is_clique
    assert f"{len(is_clique) - 2} of {len(is_clique)} are fragile" in summary
    assert f"fragile {min(stabilities[:12]):.2f}" in summary
    without = cli(*arguments, "--json").json
    assert (without["best"], "stability" in without["profiles"][0]) == (result["best"], False)


def signed_cliques():
    graph = nx.complete_graph(40)
    nx.set_edge_attributes(graph, {(u, v): 1 if u // 10 == v // 10 else -1 for u, v in graph.edges}, "weight")
    return graph


def cliques_objective(labels, network):
    return float(np.array_equal(labels[:, None] == labels, np.kron(np.eye(4), np.ones((10, 10)))))


BICLIQUES = [(f"u{left}", f"v{right}") for left in range(32) for right in range(32) if left // 8 == right // 8]
PLANTED = [set(range(start, start + 10)) for start in range(0, 40, 10)]


@pytest.mark.parametrize(
    ("graph", "settings"),
    [
        (CLIQUES.to_directed(), {}),
        (BICLIQUES, {"bipartite": True}),
        (signed_cliques(), {"algorithm": "multiscale", "population": 9}),
        (edge_table(kind=["a", "b"]), {"layer": "kind"}),
        (edge_table(year=[1, 2]), {"time": "year", "coupling": 1}),
        (CLIQUES, {"problem": "cpm", "resolution": 0.8}),
        (CLIQUES, {"problem": "map-equation"}),
        (CLIQUES, {"problem": "description-length"}),
        (CLIQUES, {"reduced": True}),
        (CLIQUES, {"algorithm": "memetic", "problem": cliques_objective, "initial": PLANTED, "generations": 0}),
        (CLIQUES, {"resolution": 0.001, "max_size": 10}),
    ],
)
def test_clear_groups_are_stable_in_every_kind_of_run(graph, settings):
    result = detect(graph, **{"algorithm": "leiden", **QUICK, **settings})
    assert result.stability == pytest.approx([1] * 4, abs=0.2)
    frame = result.to_frame()
    assert frame.stability.tolist() == [result.profiles[community]["stability"] for community in frame.community]


def test_a_node_in_two_cliques_is_found_in_both_again():
    graph = nx.ring_of_cliques(8, 20)
    graph.add_edges_from((0, node) for node in range(20, 40))
    result = detect(graph, "leiden", overlap=True, **QUICK)
    assert set(range(20, 40)) | {0} in result.best.communities
    assert result.stability.min() > 0.99  # Without its further member, a community would have 20/21.


def test_a_notice_says_when_leiden_cannot_find_overlapping_communities_at_all():
    result = detect(nx.ring_of_cliques(6, 6), "nsga2", population=4, **QUICK)
    scattered = Cover.from_pairs(np.tile(np.arange(36), 2), np.random.default_rng(1).integers(6, size=72), 36)
    with pytest.warns(Notice, match="even with all the edges"):
        result.stability_test.measure(SimpleNamespace(cover=scattered, level=None))


def test_a_parameter_that_is_a_weight_shrinks_with_the_sample():
    network = load_network(edge_table(year=[1, 2]), time="year")
    assert PROBLEMS["multislice-modularity"](network, coupling=2).on_sample(network, 0.8).coupling == 1.6
    assert PROBLEMS["cpm"](CLIQUES, resolution=0.5).on_sample(CLIQUES, 0.8).resolution == 0.4


def test_each_picked_solution_is_measured_at_its_own_resolution():
    """At resolution 1, modularity joins neighbouring cliques of this ring, so they would not be found again."""
    graph = nx.ring_of_cliques(100, 7)
    result = detect(graph, "multiscale", population=12, **QUICK)
    assert (len(result.stability), result.stability.min() > 0.95) == (100, True)
    result = pickle.loads(pickle.dumps(result))
    coarse = min(result.front, key=lambda solution: abs(solution.cover.count - 20))
    picked = result.pick(result.front.index(coarse))
    assert (len(picked.stability), picked.stability.mean() < 0.8) == (coarse.cover.count, True)

    cliques = Cover.of(np.arange(700) // 7)
    resampling = Resampling(load_network(graph), None, None, 0.01, False)
    # Two cliques have 1 edge between them, and 44 × 44 / 4400 are expected. So they are apart from 2.27 on.
    assert resampling.closest_scale(cliques, np.random.default_rng(1))[0].resolution > 4400 / 44**2


def test_the_figures_are_the_same_on_any_back_end_and_after_resume(tmp_path):
    def measure(**execution):
        return detect("karate", "leiden", **QUICK, **execution)

    serial = measure(backend="serial", checkpoint=tmp_path / "run.ckpt")
    assert len(set(serial.stability)) == 4
    with ThreadPoolExecutor(3) as pool:
        others = [measure(backend=pool), measure(backend="processes", workers=1), resume(tmp_path / "run.ckpt")]
    assert all(np.array_equal(other.stability, serial.stability) for other in others)


def test_ctrl_c_during_the_measurement_keeps_the_result(cli, monkeypatch):
    def interrupting(*arguments):
        signal.raise_signal(signal.SIGINT)

    arguments = ["run", "karate", "--seed", 1, "--backend", "serial", "--stability"]
    whole = cli(*arguments, "--json").json
    with monkeypatch.context() as patch:
        patch.setattr(Resampling, "agreement_in_sample", interrupting)
        status, _, errors = cli(*arguments, "--checkpoint", "run.ckpt", "-o", "cut.json")
        patch.setattr("evocom.framework.control.signals._last_ctrl_c", -np.inf)
        with pytest.warns(Notice, match="stability was not measured"):
            result = detect("karate", seed=1, backend="serial", stability=True)
    assert (result.stability, len(result.best.communities)) == (None, 4)
    assert (status, "stability was not measured" in errors, "evocom resume run.ckpt" in errors) == (130, True, True)
    assert json.loads(Path("cut.json").read_text())["best"] == whole["best"]
    assert cli("resume", "run.ckpt", "--json").json["profiles"] == whole["profiles"]


def test_compare_refuses_stability(cli):
    status, _, errors = cli("compare", "karate", "-a", "leiden", "--set", "stability=true")
    assert (status, "compare does not take it" in errors) == (2, True)
