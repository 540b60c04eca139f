"""The record of how a network was read, and the notices that follow from it."""

import warnings

import numpy as np
import pytest
from support import INPUTS

from evocom.algorithms import detect, resume
from evocom.problems import load_network, score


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
