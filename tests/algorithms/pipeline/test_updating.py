"""Updating a partition, and the names that last along a chain of updates."""

import json
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, product
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from evocom import score
from evocom.algorithms import detect, resume
from evocom.framework.errors import InputError, Notice

pytestmark = pytest.mark.filterwarnings("ignore:.* (does not record its edges|does not name its nodes)")
every_algorithm = pytest.mark.parametrize("algorithm", ["memetic", "leiden", "louvain"])
FORMATS = ["json", "csv", "graphml", "gexf", "clu"]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def cliques(*groups):
    return [pair for group in groups for pair in combinations(group, 2)]


def named(**groups):
    return {node: name for name, nodes in groups.items() for node in nodes}


def by_name(result):
    return dict(zip(result.best.names or range(len(result.best.communities)), result.best.communities))


def planted(groups, seed):
    """Blocks of 30 nodes. Those with the same entry in `groups` form one community."""
    densities = [[0.4 if first == second else 0.02 for second in groups] for first in groups]
    return nx.Graph(nx.stochastic_block_model([30] * len(groups), densities, seed=seed).edges)


@every_algorithm
@pytest.mark.parametrize("scale", [1, 1e-9])
def test_a_node_moves_only_if_it_gains_more_than_the_inertia(algorithm, scale):
    graph = nx.Graph([*cliques("abcde", "fghij"), ("x", "a"), ("x", "f"), ("x", "g")])
    nx.set_edge_attributes(graph, scale, "weight")
    stays = nx.community.modularity(graph, ["abcdex", "fghij"])
    moves = nx.community.modularity(graph, ["abcde", "fghijx"])
    gain_in_edges = (moves - stays) * graph.number_of_edges()
    earlier = named(left="abcdex", right="fghij")
    for factor, moved in ((0.99, ["x"]), (1.01, [])):
        result = detect(graph, algorithm, update=earlier, inertia=factor * gain_in_edges, seed=1, generations=1)
        assert result.changes["moved"] == moved
        assert result.best.objectives["modularity"] == pytest.approx(moves if moved else stays)


@every_algorithm
def test_a_real_merger_and_a_real_split_are_followed(algorithm):
    earlier = {node: "aabcd"[node // 30] for node in range(150)}
    result = detect(planted([0, 1, 2, 2, 3], seed=1), algorithm, update=earlier, seed=1, generations=1)
    assert sorted(map(sorted, result.best.communities)) == [
        list(range(*bounds)) for bounds in ((0, 30), (30, 60), (60, 120), (120, 150))
    ]
    assert [event["from"] for event in result.changes["merged"]] == [["b", "c"]]
    assert [event["from"] for event in result.changes["split"]] == ["a"]
    assert len(result.changes["moved"]) == 60


@pytest.mark.parametrize(("edges", "expected"), [(cliques("abc", "def"), 0.1), (cliques("abcdefghi"), 0.3)])
def test_the_default_inertia_is_a_tenth_of_the_edges_for_each_node_up_to_a_limit(edges, expected):
    assert detect(edges, "leiden", update=named(one="abc"), seed=1).parameters["inertia"] == expected


def test_changes_are_exact_when_nodes_come_and_go():
    earlier = named(same="abc", grew="def", shrank="ghiZ", gave="jklm", took="nop", gone="XY")
    result = detect(cliques("abc", "defs", "ghi", "jkl", "mnop", "tuv"), "leiden", update=earlier, seed=1)
    assert result.changes["moved"] == ["m"]
    assert set(result.changes["changed"]) == {"grew", "shrank", "gave", "took", 0}
    assert (result.changes["born"], result.changes["ended"]) == ([0], ["gone"])


@every_algorithm
def test_a_community_that_fell_apart_is_split_at_any_inertia(algorithm):
    earlier = named(one="abcdefg")
    result = detect(cliques("abcd", "efg"), algorithm, update=earlier, inertia=1000, seed=1, generations=1)
    assert by_name(result) == {"one": set("abcd"), 0: set("efg")}


@pytest.mark.parametrize("source", ["result", "json", "graphml", "gexf", "json of a release"])
def test_without_new_edges_even_a_poor_partition_stays(source):
    graph = nx.karate_club_graph()
    earlier = given = detect(graph, "leiden", resolution=4, seed=1)
    if source != "result":
        given = Path(f"earlier.{source.split()[0]}")
        earlier.save(given)
    if source == "json of a release":
        document = json.loads(given.read_text())
        del document["edges_digest"]
        given.write_text(json.dumps(document))
    reordered = nx.Graph(list(graph.edges(data=True))[::-1])
    result = detect(reordered, update=given, resolution=1, seed=2)  # The partition is poor at this resolution.
    assert by_name(result) == by_name(earlier)
    assert not any(result.changes.values())

    # The same number of edges and the same total weight are not enough.
    reordered.add_edge(0, 33, **reordered.edges[0, 1])
    reordered.remove_edge(0, 1)
    assert detect(reordered, "leiden", update=given, resolution=1, seed=2).changes["moved"]


def test_a_table_does_not_record_its_edges_and_a_notice_says_so():
    detect("karate", "leiden", seed=1).save("earlier.csv")
    with pytest.warns(Notice, match="does not record its edges"):
        detect("karate", "leiden", update="earlier.csv", seed=1)


@pytest.mark.parametrize("limits", [{"max_size": 4}, {"min_size": 5}, {"communities": 2}])
def test_size_limits_hold_even_without_new_edges(limits):
    edges = cliques("abcde", "fghij", "klm")
    result = detect(edges, "leiden", update=detect(edges, "leiden", seed=1), inertia=5, seed=1, **limits)
    sizes = list(map(len, result.best.communities))
    assert limits.get("min_size", 1) <= min(sizes) <= max(sizes) <= limits.get("max_size", 13)
    assert len(sizes) == limits.get("communities", len(sizes))
    assert len(result.changes["moved"]) == (2 if "max_size" in limits else 3)


@pytest.mark.parametrize("kind", ["directed", "bipartite", "signed", "layers"])
def test_every_kind_of_network_keeps_a_misplaced_node_only_at_a_high_inertia(kind):
    edges = [*product("abc", "ABC"), *product("def", "DEF"), ("f", "A")]
    graph = {
        "signed": [(*edge, 1) for edge in edges] + [("b", "E", -1)],
        "layers": [nx.Graph(edges), nx.Graph(edges[1:])],
    }.get(kind, edges)
    options = {kind: True} if kind in ("directed", "bipartite") else {}
    earlier = named(left="abcfABC", right="deDEF")
    assert detect(graph, "leiden", update=earlier, seed=1, **options).changes["moved"] == ["f"]
    assert detect(graph, "leiden", update=earlier, inertia=20, seed=1, **options).changes["moved"] == []


def test_an_update_is_the_same_on_an_executor_and_through_a_checkpoint():
    graph = nx.gnm_random_graph(80, 240, seed=1)
    settings = {"update": {node: f"c{node % 5}" for node in range(3, 90)}, "inertia": 0.4, "seed": 1}
    whole = detect(graph, generations=3, **settings)
    with ThreadPoolExecutor(2) as executor:
        detect(graph, generations=1, checkpoint="run.ckpt", backend=executor, **settings)
    resumed = resume("run.ckpt", graph, generations=3)
    assert (by_name(resumed), resumed.changes) == (by_name(whole), whole.changes)
    assert resumed.history[-1]["best"] == whole.history[-1]["best"]
    with pytest.raises(InputError, match=r"saved with inertia=0\.4"):
        resume("run.ckpt", graph, inertia=1)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"algorithm": "multiscale"}, "multiscale does not support updates. These algorithms do: .*leiden"),
        ({"problem": "map-equation"}, "map-equation does not support updates"),
        ({"overlap": True}, "overlap cannot be combined with update"),
        ({"initial": named(one="abc")}, "initial cannot be combined with update"),
        ({"time": "day"}, "update cannot be combined with time slices"),
        ({"inertia": -1}, "inertia"),
    ],
)
def test_what_would_ignore_the_price_is_refused(settings, message):
    edges = pd.DataFrame(
        {"source": list("abc"), "target": list("bca")} | ({"day": [1, 1, 2]} if "time" in settings else {})
    )
    with pytest.raises(InputError, match=message):
        detect(edges, update=named(one="abc"), **settings)


@pytest.mark.parametrize("suffix", [*FORMATS, "frame", "result"])
@pytest.mark.parametrize("option", ["update", "numbered_as"])
def test_the_name_of_an_ended_community_is_never_used_again(suffix, option):
    result = detect(cliques("abcde", "fghi", "jkl"), "leiden", seed=1)
    merged = cliques("abcde", "fghijkl")
    for edges, names in ((merged, {0, 1}), (merged, {0, 1}), (cliques("abcde", "fghi", "jkl"), {0, 1, 3})):
        given = result.to_frame() if suffix == "frame" else result
        if suffix in FORMATS:
            given = f"earlier.{suffix}"
            result.save(given)
        result = detect(edges, "leiden", seed=1, **{option: given})
        assert set(result.best.names) == names


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize(
    "names", [(5, 9), (-3, 0), ("NA", "x"), ("@alice", "+cd4"), ("Team A", 7), ('a "b", c', "[é]")]
)
def test_names_survive_each_format(suffix, names):
    edges = cliques("abcd", "efg")
    earlier = dict.fromkeys("abcd", names[0]) | dict.fromkeys("efg", names[1])
    detect(edges, "leiden", numbered_as=earlier, seed=1).save(f"earlier.{suffix}")
    assert detect(edges, "leiden", update=f"earlier.{suffix}", seed=1).best.names == list(names)


@pytest.mark.parametrize("suffix", ["graphml", "gexf"])
def test_overlapping_communities_keep_names_that_have_spaces(suffix):
    edges = cliques("abcdefgX", "hijklmnX")
    earlier = dict.fromkeys("abcdefg", "Team A") | dict.fromkeys("hijklmn", "Team B")
    detect(edges, "leiden", seed=1, overlap=True, significance=0.5, numbered_as=earlier).save(f"cover.{suffix}")
    assert sorted(map(sorted, score(edges, f"cover.{suffix}").communities)) == [list("Xabcdefg"), list("Xhijklmn")]


def test_the_command_updates_its_own_file_and_says_what_changed(cli):
    def run(edges, *options):
        Path("edges.txt").write_text("".join(f"{u} {v}\n" for u, v in edges))
        return " ".join(cli("run", "edges.txt", "--no-header", "-a", "leiden", *options, "-o", "r.json").out.split())

    run(cliques(range(5), range(5, 9), range(9, 12)))
    later = cliques(range(4), range(4, 9), range(9, 12))
    out = run(later, "--update", "r.json", "--inertia", "0.5")
    assert "1 node moved to another community, and 2 of the 3 communities gained or lost members." in out
    document = json.loads(Path("r.json").read_text())
    assert (document["changes"]["moved"], document["parameters"]["inertia"]) == (["4"], 0.5)
    assert "the edges are the same as before" in run(later, "--update", "r.json")


@pytest.mark.parametrize("as_file", [False, True])
@pytest.mark.parametrize("settings", [{"resolution": 6}, {"algorithm": "multiscale"}])
def test_an_update_stays_at_the_scale_of_the_earlier_result(settings, as_file):
    graph = nx.ring_of_cliques(60, 4)  # At resolution 1, modularity merges neighbouring cliques.
    earlier = detect(graph, seed=1, generations=2, **settings)
    earlier.save("earlier.json")
    graph.add_edge(2, 102)
    update = "earlier.json" if as_file else earlier
    assert len(detect(graph, "leiden", update=update, inertia=0, seed=1).best.communities) == 60
    assert len(detect(graph, "leiden", update=update, inertia=0, seed=1, resolution=1).best.communities) < 40
