"""Which nodes the edges of a JSON, GraphML or DOT file refer to, and which defaults apply to them."""

import json

import pytest
from samples import edges_of

from evocom.framework import Notice

NAMES = {7: "Ada", 0: "Ben", 1: "Cleo"}
PAIRS = [(7, 0), (0, 1)]
PATH = {("Ada", "Ben"), ("Ben", "Cleo")}


def node(number, id_field="id"):
    return {id_field: number, "labels": ["Person"], "properties": {"name": NAMES[number], "id": 5 - number}}


def relationship(start, end, id_field="id", ends=("start", "end")):
    fields = {id_field: str((start, end)), "type": "KNOWS", "properties": {"weight": 2, "source": "web"}}
    return fields | dict(zip(ends, (start, end)))


APOC_NODES = [{"type": "node"} | node(number) for number in NAMES]
APOC_LINKS = [relationship(node(u), node(v)) | {"type": "relationship", "label": "KNOWS"} for u, v in PAIRS]
RECORDS = [{"n": node(u, "identity"), "r": relationship(u, v, "identity"), "m": node(v, "identity")} for u, v in PAIRS]
HTTP_GRAPHS = [
    {"graph": {"nodes": [node(u), node(v)], "relationships": [relationship(u, v, ends=("startNode", "endNode"))]}}
    for u, v in PAIRS
]


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(map(json.dumps, APOC_NODES + APOC_LINKS)),
        json.dumps(APOC_LINKS),
        json.dumps({"nodes": APOC_NODES, "rels": APOC_LINKS}),
        json.dumps(RECORDS * 2),
        json.dumps({"results": [{"data": HTTP_GRAPHS}]}),
    ],
    ids=["APOC lines", "relationships only", "APOC object", "browser", "HTTP"],
)
def test_neo4j_gives_each_node_and_relationship_once(read, text):
    network = read(text.encode())
    names = network.display_names()
    assert {(names[u], names[v]) for u, v in zip(network.sources, network.targets)} == PATH
    assert (len(network), network.directed, network.weights.tolist()) == (3, True, [2, 2])


@pytest.mark.parametrize(
    ("nodes", "ends"),
    [
        ([{"title": name} for name in NAMES.values()], [0, 1, 2]),
        ([{"id": f"x{number}", "title": name} for number, name in NAMES.items()], list(NAMES.values())),
        ([{"name": "Ada", "node_id": 2}, {"name": "Ben", "node_id": 0}, {"name": "Cleo", "node_id": 1}], [2, 0, 1]),
    ],
)
def test_links_may_refer_to_any_field_of_the_nodes(read, nodes, ends):
    links = [{"source": ends[0], "target": ends[1]}, {"source": ends[1], "target": ends[2]}]
    assert set(edges_of(read(json.dumps({"nodes": nodes, "links": links}).encode()))) == PATH


def test_the_field_is_found_although_an_end_is_not_listed(read):
    nodes = [{"id": "x", "title": "Ada"}, {"id": "y", "title": "Ben"}]
    links = [{"source": source, "target": target} for source, target in sorted(PATH)]
    with pytest.warns(Notice, match="'Cleo'"):
        assert set(edges_of(read(json.dumps({"nodes": nodes, "links": links}).encode()))) == PATH


def test_a_nested_graph_has_its_own_default_direction(read):
    network = read(
        b'<graphml><graph edgedefault="undirected"><node id="g"><graph edgedefault="directed">'
        b'<edge source="a" target="b"/></graph></node><edge source="b" target="c"/></graph></graphml>'
    )
    pairs = {network.nodes[u] + network.nodes[v] for u, v in zip(network.sources, network.targets)}
    assert (network.directed, pairs) == (True, {"ab", "bc", "cb"})


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("graph{subgraph s{a;b} x--subgraph s{c}}", {"ax": 1, "bx": 1, "cx": 1}),
        ("graph{subgraph s{edge[weight=3]; a--b} c--d; subgraph s{e--f}}", {"ab": 3, "cd": 1, "ef": 3}),
        ("graph{subgraph p{subgraph s{a}} x--subgraph s{b}}", {"bx": 1}),
        ("strict graph{a--b[weight=2]; edge[weight=7]; a--b; b--c}", {"ab": 2, "bc": 7}),
        ("strict graph{a--b[weight=2]; b--a[weight=5]}", {"ab": 5}),
    ],
)
def test_subgraphs_and_defaults_have_the_scopes_of_graphviz(read, text, edges):
    assert {"".join(sorted(pair)): weight for pair, weight in edges_of(read(text.encode())).items()} == edges
