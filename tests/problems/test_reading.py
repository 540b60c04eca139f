"""The record of how a network was read, and the notices that follow from it."""

import random
import re
import warnings
from collections import Counter, defaultdict

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import coo_array
from support import INPUTS

from evocom.algorithms import detect, resume
from evocom.problems import load_network, score
from evocom.problems.row_counts import DropReason


def codes_of(network):
    return [notice.code for notice in network.notices]


def codes_issued_by(function, *arguments, **keywords):
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always")
        function(*arguments, **keywords)
    return [getattr(notice.message, "code", None) for notice in notices]


@pytest.mark.parametrize("name", ["cytoscape.cx", "cytoscape.cx2"])
@pytest.mark.parametrize("option", [{"header": True}, {"separator": ";"}, {"columns": "1,2"}])
def test_a_table_option_is_unused_in_cx(name, option):
    assert "unused-option" in codes_of(load_network(INPUTS / name, **option))


def test_a_separator_is_unused_in_json_lines():
    assert "unused-option" in codes_of(load_network(INPUTS / "edges.jsonl", separator=";"))


def test_a_built_in_network_uses_the_weight_option():
    assert codes_of(load_network("lesmis", weight="weight")) == []


def test_a_truth_that_shaped_the_neighbour_graph_gets_a_notice(tmp_path):
    rows = [f"{x:.3f},{y:.3f},{row % 2}" for row, (x, y) in enumerate(np.random.default_rng(1).random((20, 2)))]
    (path := tmp_path / "samples.csv").write_text("\n".join(["a,b,dose", *rows]))
    network = load_network(path, knn=3)
    run = {"seed": 1, "generations": 1}
    assert "truth-is-feature" in codes_issued_by(detect, network, truth="dose", **run)
    assert "truth-is-feature" in codes_issued_by(score, network, [0] * 20, truth="dose")
    detect(path, knn=3, checkpoint=tmp_path / "run", **run)
    assert "truth-is-feature" in codes_issued_by(resume, tmp_path / "run", truth="dose")
    assert "truth-is-feature" not in codes_issued_by(detect, path, knn=3, truth="dose", **run)
    assert "truth-is-feature" not in codes_issued_by(
        detect, load_network(path, knn=3, set_aside="3"), truth="dose", **run
    )


def fates_of(network):
    return " ".join(fate.value for _, fate in network.reading.columns)


@pytest.mark.parametrize(
    ("text", "options", "fates"),
    [
        ("a b\nb c\n", {}, "end end"),
        ("a b 2 x\nb c 3 y\n", {}, "end end weight ignored"),
        ("a b 2\nb c -3\n", {"unweighted": True}, "end end sign"),
        ("from,to,sign\na,b,+\nb,c,-\n", {}, "end end sign"),
        ("date,from,to,note\n2020-01-01,a,b,x\n2020-01-02,b,c,y\n", {}, "time end end attribute"),
        ("from,to,step\na,b,x\nb,c,y\n", {"layer": "step"}, "end end layer"),
        ("from,to,step\na,b,1\nb,c,2\n", {"time": "step"}, "end end time"),
        ("Source,Target,Type,Weight\na,b,Directed,2\nb,c,Directed,3\n", {}, "end end direction weight"),
        ("% sym\n1 2 5 100\n2 3 6 200\n", {}, "end end weight time"),
        ("name,x,kind\na,1.5,u\nb,2.5,u\nc,3.5,v\n", {"knn": 1}, "name feature attribute"),
    ],
)
def test_every_column_has_a_fate(text, options, fates, tmp_path):
    (path := tmp_path / "table").write_text(text)
    assert fates_of(load_network(path, **options)) == fates


def test_the_columns_of_a_data_frame_have_fates():
    frame = pd.DataFrame({"note": ["x", "y"], "source": ["a", "b"], "target": ["b", "c"], "weight": [2, 3]})
    assert fates_of(load_network(frame)) == "attribute end end weight"


def test_the_commands_say_what_became_of_columns_and_rows(cli, tmp_path):
    (path := tmp_path / "edges.csv").write_text("from,to,note,weight\na,b,x,2\na,b,y,1\nb,c,x,3\nc,d,y,0\n")
    shown = cli("info", path).out
    assert "4 listed = 2 edges + 1 merged + 1 dropped for a weight of zero" in shown
    assert re.search(r"1 +from +end\n +2 +to +end\n +3 +note +attribute\n +4 +weight +weight\n", shown)
    first_line = cli("run", path, "-a", "leiden").err.splitlines()[0]
    assert first_line.endswith("Edges join column 1 (from) and column 2 (to), with the weight in column 4 (weight).")
    path.write_text("from,to\na,b\nb,c\n")
    assert "column" not in cli("run", path, "-a", "leiden").err.splitlines()[0]


def count_by_hand(rows, directed, loops, layers):
    """Return the numbers of edges and merged rows, and the dropped rows by reason."""
    dropped = Counter()
    weights_by_pair = defaultdict(list)
    for source, target, weight, layer in rows:
        if not target:
            dropped[DropReason.MISSING_END] += 1
        elif source == target and not loops:
            dropped[DropReason.SELF_LOOP] += 1
        else:
            pair = (source, target) if directed else frozenset((source, target))
            weights_by_pair[pair, layer if layers else None].append(weight)
    n_edges = n_merged = 0
    for weights in weights_by_pair.values():
        if sum(weights):
            n_edges += 1
            n_merged += len(weights) - 1
        else:
            dropped.update(DropReason.CANCELLED if weight else DropReason.ZERO_WEIGHT for weight in weights)
    return n_edges, n_merged, dropped


@pytest.mark.parametrize("seed", range(60))
def test_rows_in_equal_edges_plus_merged_plus_dropped(seed, tmp_path):
    rng = random.Random(seed)
    directed, loops, layers, is_frame, has_total = (rng.random() < 0.5 for _ in range(5))
    rows = [("a", "b", 100, "x"), ("b", "c", 100, "y")]
    rows += [(*rng.choices("abcdef", k=2), rng.randint(-2, 2), rng.choice("xy")) for _ in range(rng.randrange(30))]
    if not is_frame:  # A data frame with a missing end is refused.
        rows += [(rng.choice("agh"), "", "", "x") for _ in range(rng.randrange(2))]
    n_edges, n_merged, dropped = count_by_hand(rows, directed, loops, layers)
    if has_total and not is_frame:
        rows.append(("Total", "", sum(row[2] or 0 for row in rows), ""))
        dropped[DropReason.TOTAL] = 1

    source = pd.DataFrame(rows, columns=["source", "target", "weight", "kind"])
    if not is_frame:
        source.to_csv(path := tmp_path / "edges.csv", index=False)
        source = path
    network = load_network(source, directed=directed, loops=loops, layer="kind" if layers else None)

    counts = network.reading.rows
    assert (counts.listed, counts.edges, counts.merged, counts.dropped) == (len(rows), n_edges, n_merged, dropped)
    assert counts.listed == counts.edges + counts.merged + counts.dropped.total()
    codes = {
        DropReason.ZERO_WEIGHT: "zero-weights",
        DropReason.CANCELLED: "cancelled-weights",
        DropReason.MISSING_END: "incomplete-rows",
        DropReason.TOTAL: "totals-dropped",
    }
    assert {reason for reason, code in codes.items() if code in codes_of(network)} == dropped.keys() & codes.keys()


def test_an_undirected_edge_among_directed_ones_is_counted_as_copied(tmp_path):
    (path := tmp_path / "edges.csv").write_text("Source,Target,Type\na,b,Directed\nb,c,Undirected\n")
    counts = load_network(path).reading.rows
    assert (counts.listed, counts.copied, counts.edges) == (2, 1, 3)


def test_the_zeros_of_a_matrix_need_no_notice(tmp_path):
    (path := tmp_path / "matrix").write_text("%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 5\n3 1 0\n")
    for source in (path, coo_array(([5, 0], ([0, 1], [1, 2])), shape=(2, 3))):
        assert codes_of(load_network(source)) == []


def test_the_hint_for_cancelled_weights_keeps_the_edge():
    rows = [("a", "b", 2), ("a", "b", -2), ("b", "c", 1)]
    assert "cancelled-weights" in codes_of(load_network(rows))
    assert load_network(rows, repeats="once").weights.tolist() == [2, 1]
