"""Valid files of every format are recognised and read."""

import bz2
import gzip
import lzma

import pytest
from samples import EDGES, SAMPLES, archive, edges_of
from support import DATA, needs_data, rows_of

from evocom.problems import load_network, score


@needs_data
def test_every_public_file_is_read_as_its_manifest_says():
    for row in rows_of(DATA / "formats/MANIFEST.tsv"):
        if row["format"] == "lfr-community":
            assert len(score(DATA / "formats/lfr_network.dat", DATA / "formats" / row["file"]).communities) == 5
            continue
        expected = {key: row[key] == "yes" for key in ("directed", "bipartite", "signed")}
        expected |= {key: float(row[key]) for key in ("nodes", "edges", "total_weight")}
        if row["file"] == "eies_messages.dl":
            expected["total_weight"] = 15514  # Every row adds, as exports/MANIFEST.tsv has it.
        assert load_network(DATA / "formats" / row["file"]).summary() == pytest.approx(expected), row["file"]


@needs_data
@pytest.mark.parametrize(
    ("name", "directed", "edges", "weight"),
    [
        ("stranke94.net", False, 45, -1844),
        ("revije.paj", False, 6096, 992476),
        ("ragusa16.mtx", False, 68, 113),
        ("as20graph.txt", True, 26467, 26467),
        ("interlocks_nl.dl", True, 120, 166),
        ("eies_messages.dl", True, 460, 15514),
        ("nodelist1.dl", True, 5, 5),
    ],
)
def test_the_option_directed_overrides_the_file(name, directed, edges, weight):
    summary = load_network(DATA / "formats" / name, directed=directed).summary()
    assert (summary["edges"], summary["total_weight"]) == (edges, weight)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_the_format_is_detected_from_the_content(read, name, pack):
    network = read(pack(SAMPLES[name]))
    letters = dict(zip("012345" if "0" in network.nodes else "123456", "abcdef"))
    assert {tuple(sorted(letters.get(end, end) for end in pair)): w for pair, w in edges_of(network).items()} == EDGES
    assert (len(network), network.directed, network.bipartite) == (6, False, False)


@pytest.mark.parametrize("name", ["zip", "ZIP", "tar"])
def test_every_name_of_the_archive_format_leaves_the_member_to_be_detected(read, name):
    assert edges_of(read(archive({"network": SAMPLES["gml"]}), format=name)) == EDGES


def test_the_numbered_columns_of_a_parquet_file_are_not_an_edge(tmp_path):
    import pandas

    pandas.DataFrame([[1, 2], [2, 3], [3, 0]]).rename(columns=str).to_parquet(tmp_path / "edges.parquet")
    network = load_network(tmp_path / "edges.parquet")
    assert list(zip(network.sources, network.targets)) == [(0, 3), (1, 2), (2, 3)]
