"""Layers, and slices of time."""

import pickle
from itertools import pairwise

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.metrics import adjusted_mutual_info_score
from support import DATA, labels_of, modularity_matrix, naive, needs_data, timeless

from evocom.algorithms import detect, resume
from evocom.framework import InputError
from evocom.problems import generate, load_network, score
from evocom.problems.edge_list import EdgeList
from evocom.problems.kernels.graph import renumber
from evocom.problems.local_search.moves import Mover
from evocom.problems.objectives.multislice import MultisliceModularity

pytestmark = pytest.mark.filterwarnings("ignore::evocom.framework.Notice")


@st.composite
def events(draw):
    """Rows of a log, in which no pair repeats within a stratum, and whether they are arcs."""
    pairs = st.tuples(st.integers(0, 5), st.integers(0, 5), st.integers(0, 2))
    rows = draw(st.lists(pairs, min_size=4, max_size=20, unique_by=lambda row: (frozenset(row[:2]), row[2])))
    weights = st.sampled_from([1, 2, 0.5] + [-1, -3] * draw(st.booleans()))
    return pd.DataFrame([(*row, draw(weights)) for row in rows], columns=["source", "target", "step", "weight"]), draw(
        st.booleans()
    )


def stratum_terms(rows, directed, label_of):
    """One stratum's modularity, written out, times its weight."""
    network = EdgeList(range(6), rows.source, rows.target, rows.weight, directed).build()
    return naive(modularity_matrix(network), [label_of(node) for node in range(6)]) * rows.weight.abs().sum()


@given(events(), st.lists(st.integers(0, 2), min_size=6, max_size=6))
def test_each_layer_has_its_own_null_model(log, labels):
    frame, directed = log
    expected = sum(stratum_terms(rows, directed, labels.__getitem__) for _, rows in frame.groupby("step"))
    found = score(frame, dict(enumerate(labels)), layer="step", directed=directed).modularity
    assert found == pytest.approx(expected / frame.weight.abs().sum(), abs=1e-10)


@given(events(), st.data())
def test_multislice_modularity_is_muchas_and_its_moves_gain_what_they_say(log, data):
    (frame, directed), coupling = log, 0.7
    network = load_network(frame, time="step", directed=directed)
    strata, quality = network.strata, MultisliceModularity(network, coupling=coupling).quality()
    copies = [(network.nodes[node], strata.names[at][0]) for node, at in zip(strata.node, strata.stratum)]
    ties = [(a, b) for a, b in pairwise(sorted(copies)) if a[0] == b[0]]

    def formula(labels):
        of, tie = dict(zip(copies, labels)), coupling * (1 + directed)
        inside = sum(
            stratum_terms(rows, directed, lambda node, at=at: of.get((node, at), -1))
            for at, rows in frame.groupby("step")
        )
        return (inside + tie * sum(of[a] == of[b] for a, b in ties)) / (frame.weight.abs().sum() + tie * len(ties))

    labels = labels_of(data.draw(st.lists(st.integers(0, len(copies) - 1), min_size=len(copies), max_size=len(copies))))
    before = formula(labels)
    assert quality.value(labels) == pytest.approx(before, abs=1e-10)
    count = renumber(labels)
    assert quality.contract(labels, count).value(labels_of(np.arange(count) // 2)) == pytest.approx(
        formula(labels // 2), abs=1e-10
    )
    retraced = labels.copy()
    assert quality.apply_special_moves(retraced) == (formula(retraced) > before + 1e-12)
    gain = Mover(quality, labels).iterated_search(300, np.random.default_rng(1))
    assert formula(labels) - before == pytest.approx(gain, abs=1e-10)


def test_a_list_of_graphs_is_layers_in_which_each_is_judged_by_its_own_degrees():
    graphs = [nx.planted_partition_graph(3, 10, 0.6, 0.05, seed=seed) for seed in (1, 2)]
    graphs[1].add_edge(0, "only here")
    best = detect(graphs, seed=1).best
    weighted = [nx.community.modularity(g, [each & set(g) for each in best.communities]) * g.size() for g in graphs]
    assert len(best.communities) == 3
    assert best.modularity == pytest.approx(sum(weighted) / sum(g.size() for g in graphs))


def agreement(result, truth):
    found = [each["membership"] for each in result.best.slices]
    return np.mean([adjusted_mutual_info_score([*b.values()], [a[node] for node in b]) for a, b in zip(found, truth)])


def test_the_coupling_is_chosen_so_that_a_slow_drift_is_followed():
    planted = generate("drifting", seed=1)
    assert agreement(detect(planted.network, seed=1, generations=1), planted.slices) >= 0.93
    assert agreement(detect(planted.network, "leiden", seed=1, coupling=0), planted.slices) < 0.3


def test_slices_that_have_nothing_to_do_with_each_other_are_hardly_coupled():
    planted = generate("drifting", seed=1, nodes=200, communities=4, slices=5, z_in=8, z_out=2, drift=1)
    result = detect(planted.network, "leiden", seed=1)
    assert result.parameters["coupling"] < 0.3
    assert agreement(result, planted.slices) > 0.95


def test_a_generated_log_runs_from_its_file_to_a_csv_by_slice(cli):
    cli(
        "generate",
        "drifting",
        "--set",
        "nodes=90",
        "--set",
        "slices=4",
        "--set",
        "communities=3",
        "--set",
        "z_out=1",
        "--seed",
        1,
        "-o",
        "log.csv",
        "--truth",
        "truth.csv",
    )
    run = cli(
        "run",
        "log.csv",
        "--time",
        "time",
        "--truth",
        "truth.csv",
        "-a",
        "leiden",
        "--seed",
        1,
        "-o",
        "out.csv",
        "--json",
    ).json
    table = pd.read_csv("out.csv", dtype={"node": str})
    assert list(table) == ["node", "slice", "community", "from", "to"]
    assert [dict(zip(rows.node, rows.community)) for _, rows in table.groupby("slice")] == [
        each["membership"] for each in run["best"]["slices"]
    ]
    assert [set(rows.node) for _, rows in table.groupby("community")] == list(map(set, run["best"]["communities"]))
    assert run["best"]["truth"]["nmi"] > 0.9


def test_a_run_through_time_resumes_and_is_the_same_in_processes(tmp_path):
    network = generate("drifting", seed=1, nodes=60, slices=4, communities=3).network
    detect(network, seed=1, generations=1, checkpoint=tmp_path / "run")
    whole, resumed = (
        detect(network, seed=1, generations=3),
        resume(tmp_path / "run", network, generations=3, backend="processes", workers=2),
    )
    assert timeless(resumed.to_dict()) == timeless(whole.to_dict())
    assert pickle.loads(pickle.dumps(whole)).best.slices == whole.best.slices


def test_what_cannot_follow_slices_names_what_can():
    with pytest.raises(InputError, match=r"multiscale does not support time slices.*memetic"):
        detect(generate("drifting", seed=1, nodes=30).network, "multiscale")


@needs_data
@pytest.mark.parametrize(
    ("name", "options", "size"),
    [
        ("aucs_edges.csv", {"layer": 3}, (61, 5)),
        ("primary_school.tsv.gz", {"time": 1, "window": "1h"}, (242, 20)),
        ("college_messages.txt.gz", {"window": "1mo"}, (1899, 7)),
    ],
)
def test_the_public_logs_are_read(name, options, size):
    network = load_network(DATA / "layers" / name, **options)
    assert (len(network), len(network.strata.names)) == size
