"""What people are told where the evidence is weak, and the commands that lead to the other solutions."""

import json
import re
import shlex
import warnings
from pathlib import Path

import networkx as nx
import pytest

from evocom.algorithms import detect

QUICK = ["--generations", 1, "--population", 8]
WITHOUT_GROUPS = {
    "random": nx.gnm_random_graph(60, 300, 1),
    "disconnected": nx.disjoint_union(nx.gnm_random_graph(60, 300, 1), nx.path_graph(2)),
    "tree": nx.balanced_tree(2, 4),
    "no edges": nx.empty_graph(5),
}


def printed_command(summary):
    (command,) = re.findall(r"To get .*, run: evocom (.*)", summary)
    return shlex.split(command)


@pytest.mark.parametrize("algorithm", ["multiscale", "memetic"])
@pytest.mark.parametrize("name", WITHOUT_GROUPS)
def test_the_lack_of_evidence_is_stated_once(cli, name, algorithm):
    graph = WITHOUT_GROUPS[name]
    nx.write_graphml(graph, "graph.graphml")
    summary = cli("run", "graph.graphml", "-a", algorithm, "--seed", 1, *QUICK).out
    assert len(re.findall("evidence", summary, re.IGNORECASE)) == 1
    assert re.search("evidence for .* is weak" if graph.edges else "no edges", summary)
    assert "No communities" not in summary
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always")
        detect(graph, algorithm, seed=1, generations=1, population=8)
    assert [notice.message.code for notice in notices] == ["weak-evidence"]


def test_the_best_split_is_shown_apart_from_the_components_that_were_chosen(cli):
    graph = WITHOUT_GROUPS["disconnected"]
    nx.write_edgelist(graph, "edges.txt", data=False)
    summary = cli("run", "edges.txt", "-a", "multiscale", "--seed", 1, *QUICK).out
    chosen, other = summary.split("Not chosen")
    assert "each of its 2 connected components" in chosen
    picked = cli(*printed_command(other), "--json").json
    communities = [set(map(int, members)) for members in picked["best"]["communities"]]
    assert f"{len(communities)} communities, modularity {nx.community.modularity(graph, communities):.6f}" in other
    assert picked["best"]["modularity"] == max(solution["modularity"] for solution in picked["front"])
    sizes = re.findall(r"^ +\d+ +(\d+) ", other, re.MULTILINE)
    assert sizes == [str(len(members)) for members in communities]


@pytest.mark.parametrize("resumed", [False, True])
def test_the_printed_command_gives_each_level(cli, resumed):
    """The options of reading and of searching all change the levels."""
    nx.write_weighted_edgelist(nx.les_miserables_graph(), "two words.txt")
    Path("fixed.csv").write_text("node,community\nValjean,a\nCosette,b\n")
    options = ["-a", "multiscale", "--unweighted", "--fixed", "fixed.csv", "--set", "mutation=0.5", "--generations", 1]
    arguments = ["run", "two words.txt", *options, "--population", 12, "--seed", 1, "--checkpoint", "run.ckpt"]
    if resumed:
        cli(*arguments)
        arguments = ["resume", "run.ckpt", "--generations", 2]
    summary = cli(*arguments, "-o", "result.json").out
    levels = json.loads(Path("result.json").read_text())["levels"]
    *command, placeholder = printed_command(summary)
    picks = re.findall(r"--pick (\d+)", summary)
    assert (placeholder, len(picks)) == ("N", len(levels))
    assert [cli(*command, pick, "--json").json["best"] for pick in picks] == levels
