"""A new format needs one registration, and no other edit."""

import importlib
import sys

import pytest
from samples import SAMPLES, archive, edges_of

from evocom.framework import InputError
from evocom.problems import load_network
from evocom.problems.edge_list import EdgeList
from evocom.problems.io import formats
from evocom.problems.io.formats import FORMATS, Format, Stage

# A made-up format: a banner, and then one line with the nodes along a path.
CONTENT = "PATH\na>b>c\n"
EDGES = {("a", "b"): 1, ("b", "c"): 1}


def recognise_path(source):
    return source.head.startswith("PATH\n")


def read_path(source):
    nodes = source.head.split("\n")[1].split(">")
    return EdgeList(nodes, list(range(len(nodes) - 1)), list(range(1, len(nodes))))


@pytest.fixture(autouse=True)
def restore_registry(monkeypatch):
    monkeypatch.setattr(FORMATS, "_entries", dict(FORMATS))


@pytest.mark.parametrize("content", [CONTENT, archive({"inner": CONTENT})], ids=["plain", "zip"])
def test_a_registered_format_is_recognised(read, content):
    FORMATS.add("path", Format(read_path, recognise_path))
    network = read(content)
    assert network.reading.format == "path"
    assert edges_of(network) == EDGES


def test_a_new_module_in_the_folder_is_imported(read, tmp_path, monkeypatch):
    (tmp_path / "single.py").write_text(
        "from ...edge_list import EdgeList\n"
        "from .registry import FORMATS, Format\n"
        "FORMATS.add('single', Format(lambda _: EdgeList('ab', [0], [1]), lambda source: source.head == 'ONE'))\n"
    )
    # Running the package's code with another search path has the effect of a new file in its folder.
    namespace = {"__name__": formats.__name__, "__package__": formats.__name__, "__path__": [str(tmp_path)]}
    monkeypatch.setattr(formats, "__path__", [*formats.__path__, str(tmp_path)])
    importlib.invalidate_caches()
    exec(formats.__loader__.get_code(formats.__name__), namespace)
    del sys.modules[f"{formats.__name__}.single"]
    assert edges_of(read("ONE")) == {("a", "b"): 1}


def test_a_new_format_leaves_the_others_alone(read):
    before = {name: read(content).reading for name, content in SAMPLES.items()}
    FORMATS.add("path", Format(read_path, recognise_path))
    assert {name: read(content).reading for name, content in SAMPLES.items()} == before


def test_an_alias_selects_a_format_that_is_never_recognised(read):
    FORMATS.add("path", Format(read_path, aliases=("walk",)))
    assert edges_of(read(CONTENT, format="Walk")) == EDGES


@pytest.mark.parametrize(
    ("declaration", "expected"), [({}, "greedy"), ({"order": 1000}, "gml"), ({"stage": Stage.HEURISTIC}, "gml")]
)
def test_the_stage_and_the_order_decide_between_two_formats(read, declaration, expected):
    FORMATS.add("greedy", Format(lambda _: EdgeList("ab", [0], [1]), lambda _: True, **declaration))
    assert read(SAMPLES["gml"]).reading.format == expected


def test_a_new_format_can_claim_a_file_that_was_unsupported(read, tmp_path):
    path = tmp_path / "network.ttl"
    path.write_text(CONTENT)
    with pytest.raises(InputError, match="RDF"):
        load_network(path)
    FORMATS.add("path", Format(read_path, recognise_path))
    assert edges_of(load_network(path)) == EDGES
    with pytest.raises(InputError, match="HDF5"):
        read(b"\x89HDF\r\n\x1a\n\0\0\0\0")


def test_only_the_options_that_a_format_does_not_declare_get_a_notice(read):
    FORMATS.add("path", Format(read_path, recognise_path, options=("separator",)))
    notices = read(CONTENT, separator=">", header=True).notices
    assert [(notice.code, str(notice).split()[0]) for notice in notices] == [("unused-option", "--header")]


@pytest.mark.parametrize(("declares_nodes", "n_nodes"), [(True, 3), (False, 4)])
def test_a_declared_node_is_not_split_between_the_node_sets(read, declares_nodes, n_nodes):
    """In a > b > c, the node b is both a source and a target."""
    FORMATS.add("path", Format(read_path, recognise_path, declares_nodes=declares_nodes))
    assert len(read(CONTENT, bipartite=True)) == n_nodes
