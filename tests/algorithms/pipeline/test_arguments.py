"""Whatever a caller hands to `detect` is used, or named in a warning, or refused."""

import pickle

import igraph
import networkx as nx
import numpy as np
import pytest
from support import INPUTS, TRIANGLES, as_sets

from evocom.algorithms import detect, resume
from evocom.framework import InputError, Notice
from evocom.framework.storage.checkpoint import Checkpoint
from evocom.problems import generate, load_network, score
from evocom.problems.scores.description import Description

pytestmark = pytest.mark.filterwarnings("error::evocom.framework.Notice", "ignore:These communities")


def test_a_graph_without_marked_sides_is_two_coloured_or_refused(tmp_path):
    marked = nx.davis_southern_women_graph()
    bare = nx.empty_graph(sorted(marked))
    bare.add_edges_from(marked.edges)
    nx.write_graphml(bare, tmp_path / "bare.graphml")
    for graph in (bare, tmp_path / "bare.graphml", igraph.Graph.from_networkx(bare, vertex_attr_hashable="name")):
        network = load_network(graph, bipartite=True)
        sides = [np.array(network.nodes)[network.side == side].tolist() for side in (False, True)]
        assert as_sets(sides) == as_sets(nx.bipartite.sets(marked))
    with pytest.raises(InputError, match="odd length"):
        load_network(nx.cycle_graph(5), bipartite=True)
    with pytest.warns(Notice, match="2 connected components"):
        load_network(nx.disjoint_union(nx.path_graph(3), nx.path_graph(3)), bipartite=True)


def test_notices_reach_python_once_and_at_the_callers_line():
    for call in (load_network, detect, lambda path: score(path, range(6))):
        with pytest.warns(Notice, match="repeated") as caught:
            call(INPUTS / "repeated-edges.txt")
        assert [each.filename for each in caught if "repeated" in str(each.message)] == [__file__]
    with pytest.warns(Notice, match="evidence for any split is weak"):
        detect(nx.gnm_random_graph(60, 200, 1), "multiscale", seed=1, generations=0)


def test_weight_none_is_unweighted_for_a_graph_and_the_default_for_a_file():
    graph = nx.les_miserables_graph()
    graph.edges["Napoleon", "Myriel"]["weight"] = -4
    best = detect(graph, "leiden", weight=None, seed=1).best
    assert best.modularity == pytest.approx(nx.community.modularity(graph, best.communities, weight=None))
    assert load_network(INPUTS / "plain.txt", weight=None).weighted


@pytest.mark.parametrize(
    ("algorithm", "settings"),
    [
        ("maga", {"mutate": print}),
        ("moga", {"mutate": "one_neighbour"}),
        ("leiden", {"mutate": print}),
        ("leiden", {"mate": "uniform"}),
        ("maga", {"improve": "greedy"}),
        ("nicheshift", {"initialise": "spread"}),
        ("nicheshift", {"initialise": lambda network: np.zeros(len(network), int)}),
        ("leiden", {"gene_rate": 0.5}),
        ("leiden", {"significance": 0.5}),
        ("sga", {"local_search": 0.5}),
        ("pcacd", {"migrants": 3}),
        ("sga", {"workers": 2, "backend": "serial"}),
        ("leiden", {"sheet": "Edges"}),
    ],
)
def test_what_has_no_effect_is_named(algorithm, settings):
    with pytest.warns(Notice, match=f"{next(iter(settings))}.* not used") as caught:
        detect("karate", algorithm, generations=0, **settings)
    assert len([each for each in caught if "not used" in str(each.message)]) == 1


@pytest.mark.parametrize("algorithm", ["maga", "leiden", "pcacd", "nicheshift"])
def test_the_defaults_need_no_notice_even_when_resumed(algorithm, tmp_path):
    detect("karate", algorithm, generations=0, checkpoint=tmp_path / "run")
    assert resume(tmp_path / "run", generations=1).generations == 1


def test_a_weight_that_a_format_cannot_have_is_named():
    with pytest.warns(Notice, match="--weight is not used"):
        load_network(INPUTS / "dimacs.col", weight="cost")


def test_a_run_is_not_resumed_on_another_problem(tmp_path):
    detect(TRIANGLES, generations=1, checkpoint=tmp_path / "run")
    with pytest.raises(InputError, match="problem modularity, not cpm"):
        resume(tmp_path / "run", TRIANGLES, problem="cpm")


def test_description_length_chooses_among_overlapping_solutions():
    planted = generate("srn", seed=1, n=200, mu=0.1, on=10, om=2)
    settings = {"overlap": True, "choose": "description-length", "population": 10, "generations": 2}
    result = detect(planted.network, "meas-sn", seed=1, truth=planted.communities, **settings)
    assert result.best.cover.overlapping
    assert result.best.truth["gnmi"] > 0.5


def test_the_reduced_approach_never_ends_below_the_initial_division():
    graph = nx.gnm_random_graph(40, 700, 1)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, np.random.default_rng(1).exponential(size=700) ** 2)), "weight")
    best = detect(graph, seed=1).best
    assert detect(graph, reduced=True, seed=1).best.modularity < best.modularity - 0.01
    assert detect(graph, reduced=True, seed=1, initial=best).best.modularity >= best.modularity - 1e-12


def test_the_checkpoint_of_another_search_is_kept(tmp_path):
    saved = tmp_path / "run.ckpt"
    for _ in range(2):
        detect("karate", seed=1, generations=1, checkpoint=saved)
    for at, other in enumerate([("lesmis", "memetic"), ("lesmis", "leiden")], 1):
        before = saved.read_bytes()
        with pytest.warns(Notice, match=f"kept as .*run.{at}.ckpt"):
            detect(*other, seed=1, generations=1, checkpoint=saved)
        assert (tmp_path / f"run.{at}.ckpt").read_bytes() == before
    assert Checkpoint.open(saved).document["context"]["request"]["algorithm"] == "leiden"


def test_the_front_is_measured_when_it_is_asked_for(monkeypatch):
    calls, bits_saved = [], Description.bits_saved
    monkeypatch.setattr(Description, "bits_saved", lambda *given: calls.append(1) or bits_saved(*given))
    result = detect("lesmis", "cacd", seed=1, generations=10)
    assert len(calls) < 5 < len(result.front)
    copied = pickle.loads(pickle.dumps(result))
    assert [each.bits_saved for each in copied.front] == [score("lesmis", each).bits_saved for each in result.front]
