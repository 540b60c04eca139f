import pytest
from support import INPUTS, ROOT

from evocom.framework.storage.checkpoint import Checkpoint
from evocom.framework.storage.migrations import READING_RULES_OF_FORMAT_2
from evocom.problems import load_network
from evocom.problems.io.options import ReadOptions
from evocom.problems.io.stored_readings import find_stored_network, stored_readings
from evocom.problems.reading_rules import ReadingRule

# Files, with the edges that the first release's rules make of them, and whether those are directed.
FORMAT_1 = {
    "float ids": ("source,target\n1,2.0\n2,3.0\n3,1.0\n", [("1", "2.0"), ("2", "3.0"), ("3", "1.0")], False),
    "quoted with NA": ('"from","to"\n"a","b"\n"b","c"\n"d",NA\n', [("a", "b"), ("b", "c"), ("d", "NA")], False),
    "numbers with NA": ("from,to\n1,2\n2,3\n4,NA\n", [("1", "2"), ("2", "3"), ("4", "NA")], False),
    "t,i,j": ("t,i,j\n20,a,b\n40,b,c\n60,c,a\n", [("a", "b", 20), ("b", "c", 40), ("c", "a", 60)], False),
    "comment": ("# directed: true\na b\nb c\nc a\n", [("a", "b"), ("b", "c"), ("c", "a")], False),
    "triangle": (",a,b,c\na,0,2,3\nb,,0,4\nc,,,0\n", [("a", "b", 2), ("a", "c", 3), ("b", "c", 4)], True),
    "log": ("from,to\na,b\nb,a\nb,c\nb,c\n", [("a", "b", 1), ("b", "c", 2)], False),
}


@pytest.mark.parametrize("loaded", [False, True], ids=["path", "network"])
@pytest.mark.parametrize("name", FORMAT_1)
def test_the_readings_of_format_1_give_its_network(name, loaded, tmp_path):
    text, edges, directed = FORMAT_1[name]
    (path := tmp_path / "edges.csv").write_text(text)
    fingerprint = load_network(edges, directed=directed).fingerprint()
    today = load_network(path)
    assert today.fingerprint() != fingerprint
    readings = Checkpoint.open(ROOT / "tests/fixtures/format-1/leiden.ckpt").document["context"]["readings"]
    assert find_stored_network(today if loaded else path, ReadOptions(), readings, fingerprint) is not None


def test_the_rules_of_format_2_exist():
    assert set(READING_RULES_OF_FORMAT_2) <= set(ReadingRule)


@pytest.mark.parametrize(
    "name",
    [
        *("excel-german.csv", "contacts-tij.dat", "networkx-default.edgelist", "no-banner.mtx", "lower-triangle.csv"),
        *("nodexl.xlsx", "one-network.zip", "matlab.mat", "cytoscape.cx2", "edges.jsonl", "pandas-index.csv"),
    ],
)
def test_the_guesses_as_options_give_the_same_network(name):
    network = load_network(INPUTS / name)
    options = stored_readings(network)[0]["options"]
    assert "format" in options
    assert load_network(INPUTS / name, **options).fingerprint() == network.fingerprint()
