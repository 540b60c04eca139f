"""A large file is read in pages and by kernels. With tiny thresholds, the result is that of a small file."""

import gzip
import io
import os
import tempfile
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from samples import edges_of
from scipy import sparse

from evocom.framework import InputError
from evocom.problems import compressed_edges, load_network, node_names
from evocom.problems.io.files import content, paged_text
from evocom.problems.io.files.source import Source
from evocom.problems.io.formats import array_networks, numpy_files, parquet, read_network
from evocom.problems.io.objects import frames
from evocom.problems.io.options import ReadOptions
from evocom.problems.io.tables import numbering, sheets, splitting
from evocom.problems.io.tables.cells import ByteCells

ROWS = np.random.default_rng(1).integers(1, 90, size=(500, 3)).tolist()


@pytest.fixture
def shrink(monkeypatch):
    """Return a function after which every file counts as large."""

    def shrink_thresholds():
        monkeypatch.setattr(content, "_MAX_BYTES_IN_MEMORY", 100)
        monkeypatch.setattr(content, "_CHUNK_BYTES", 900)
        monkeypatch.setattr(paged_text, "_PAGE_SIZE", 300)
        monkeypatch.setattr(splitting, "_BLOCK_SIZE", 400)
        monkeypatch.setattr(numbering, "_ROWS_PER_CHUNK", 70)
        monkeypatch.setattr(node_names, "MIN_NODES_FOR_ARRAY", 5)
        monkeypatch.setattr(parquet, "_MAX_ROWS_AS_TEXT", 400)
        monkeypatch.setattr(parquet, "_ROWS_PER_BATCH", 60)
        monkeypatch.setattr(numpy_files, "_MIN_VALUES_NARROWED", 50)
        monkeypatch.setattr(array_networks, "MIN_LARGE_ROWS", 50)
        monkeypatch.setattr(frames, "MIN_LARGE_ROWS", 50)
        monkeypatch.setattr(sheets, "_SAMPLE_ROWS", 400)

    return shrink_thresholds


def outcome(read, data):
    try:
        network = read(data)
    except InputError as error:
        return str(error)
    attributes = {name: dict(values) for name, values in network.edge_data.items()}
    return list(network.nodes), edges_of(network), list(map(str, network.notices)), network.reading, attributes


def table(pattern, late=None, header=None, line_end="\n"):
    lines = [pattern.format(*row) for row in ROWS]
    if late is not None:
        lines.insert(450, late)
    return line_end.join([header, *lines] if header else lines).encode()


FILES = {
    "plain": table("{} {}"),
    "gzip": gzip.compress(table("{} {}")),
    "windows": table("{},{},0.{}", "# a comment", "\ufeffsource,target,weight", "\r\n"),
    "sparse ids": table("{}0000000000000001\t{}0000000000000001"),
    "ids of 19 digits": table("{:1<19}\t-{}"),
    "ids beyond 64 bits": table("{:9<20} {:9<20}"),
    "names": table('"é {}";"é {}";{},5', '"a\nb";" é 1";1.000,5', "from;to;weight"),
    "attribute": table("{},{},k{}", None, "source,target,kind"),
    "dictionaries": table("{} {} {{'weight': {}}}"),
    "size line": table("{} {}", None, "95 500"),
    "konect": table("{} {}", None, "% sym\n% 500 95 95"),
    "separator line": table("{}:{}", None, "\n sep=:"),
    "unquoted NA": table('"n{}","n{}"', '"n1",NA', '"from","to"'),
    "late name": table("{} {}", "7 x"),
    "late leading zero": table("{} {}", "7 007"),
    "late lone node": table("{} {}", "99"),
    "late weight": table("{} {}", "7 8 2.5"),
    "late hashtag": table("{},{}", "7,#x\n#x,8"),
    "late header": table("{},{}", "source,target", "source,target"),
    "late header word": table("n{},n{}", "n1,alpha", "alpha,beta"),
    "late empty weight": table("{},{},{}e-30", "7,8,"),
    "late invalid weight": table("{},{},{}", "7,8,NA"),
    "late surplus": table("{},{},{}", "7,8,9,10"),
    "late NUL": table("{} {}", "7 \0"),
    "late Latin-1": table("{} {}") + b"\n7 \xe9",
}


@pytest.mark.parametrize("name", FILES)
def test_a_large_text_is_read_as_a_small_one(read, shrink, name):
    expected = outcome(read, FILES[name])
    shrink()
    assert outcome(read, FILES[name]) == expected


@pytest.mark.parametrize(
    "weights", [np.arange(500) % 7, np.linspace(0.1, 3, 500, dtype="f4"), np.r_[np.ones(450) / 3, np.full(50, np.nan)]]
)
@pytest.mark.parametrize("id_type", ["i4", "u8", "f8", "U2"])
def test_a_large_parquet_file_is_read_as_a_small_one(read, shrink, id_type, weights):
    arrow = pytest.importorskip("pyarrow")
    sources, targets, _ = np.array(ROWS).astype(id_type).T
    stream = io.BytesIO()
    columns = arrow.table({"weight": weights, "source": sources, "target": targets})
    pytest.importorskip("pyarrow.parquet").write_table(columns, stream, row_group_size=170)
    expected = outcome(read, stream.getvalue())
    shrink()
    assert outcome(read, stream.getvalue()) == expected


def saved(save, *arguments, **named):
    stream = io.BytesIO()
    save(stream, *arguments, **named)
    return stream.getvalue()


def sparse_files():
    sources, targets, weights = np.array(ROWS).T
    repeated = sparse.coo_array((weights * 1.0, (sources, targets)), shape=(90, 90))
    directed = repeated.tocsr()
    late_fraction = directed.copy()
    late_fraction.data[-1] = 0.1
    symmetric = directed + directed.T
    by_row = np.argsort(sources, kind="stable")
    starts = np.searchsorted(sources[by_row], np.arange(91))
    unsorted = {"data": weights[by_row], "indices": targets[by_row], "indptr": starts, "shape": [90, 90]}
    matrices = {
        "repeated entries": repeated,
        "coordinates": directed.tocoo(),
        "columns": directed.tocsc(),
        "late fraction": late_fraction,
        "symmetric": symmetric,
        "small diagonal": symmetric + sparse.eye_array(90),
        "largest diagonal": symmetric.sign().maximum(sparse.eye_array(90)),
        "rectangular": directed[:50],
    }
    files = {name: saved(sparse.save_npz, matrix) for name, matrix in matrices.items()}
    files["unsorted and repeated"] = saved(np.savez, **unsorted)
    files["outside its shape"] = saved(np.savez, **unsorted | {"shape": [89, 89]})
    return files


ARRAYS = sparse_files() | {
    "edges": saved(np.save, np.array(ROWS)[:, :2] * 1000 - 5000),
    "edge index": saved(np.savez_compressed, edge_index=np.array(ROWS)[:, :2].T * 10**12),
    "weighted edges": saved(np.save, np.array(ROWS) * [1, 1, 0.1]),
    "samples": saved(np.save, np.array([*ROWS, [0.5, 1, 1]])),
}


@pytest.mark.parametrize("name", ARRAYS)
def test_a_large_array_is_read_as_a_small_one(read, shrink, monkeypatch, name):
    expected = outcome(read, ARRAYS[name])
    shrink()
    monkeypatch.setattr(compressed_edges, "MIN_LARGE_EDGES", 50)
    assert outcome(read, ARRAYS[name]) == expected


@pytest.mark.parametrize("last_weight", [0.1, np.inf])
@pytest.mark.parametrize("offset", [np.int32(-5), np.uint64(2**63), 0.5])
def test_a_large_data_frame_is_read_as_a_small_one(shrink, offset, last_weight):
    sources, targets, kinds = np.array(ROWS, type(offset)).T + offset
    weights = np.r_[np.ones(499), last_weight].astype("f4")
    frame = pd.DataFrame({"source": sources, "target": targets, "weight": weights, "kind": kinds}, np.arange(500) * 2)
    expected = outcome(load_network, frame)
    shrink()
    assert outcome(load_network, frame) == expected


def test_the_kernel_parses_floats_exactly_as_python_does():
    random = np.random.default_rng(1)
    values = (random.normal(size=5000) * 10.0 ** random.integers(-3, 12, 5000)).tolist()
    cells = [*map(repr, values), *(f"{abs(value) + 1:.18e}" for value in values), "5.", ".5", "-0", "1E+0"]
    parsed = ByteCells.of(cells).floats(".")
    is_parsed = np.isfinite(parsed)
    assert is_parsed.mean() > 0.99
    assert (parsed == list(map(float, cells)))[is_parsed].all()
    ties_and_others = ["9007199254740993", "", "-", ".", "1e", "1e5x", "1,5", "1e-400", "2" * 20]
    assert np.isnan(ByteCells.of(ties_and_others).floats(".")).all()


def test_the_text_of_a_large_file_is_never_in_memory(tmp_path, monkeypatch, shrink):
    shrink()
    monkeypatch.setattr(paged_text, "_PAGE_SIZE", 1 << 15)
    monkeypatch.setattr(splitting, "_BLOCK_SIZE", 1 << 15)
    monkeypatch.setattr(splitting, "EXCERPT_SIZE", 500)
    monkeypatch.setattr(numbering, "_ROWS_PER_CHUNK", 5000)
    path = tmp_path / "edges.txt"
    path.write_bytes((table("{}0000000000000001 {}0000000000000001") + b"\n") * 400)
    read_network(Source(path, ReadOptions()))  # This loads the kernels.
    tracemalloc.start()
    try:
        edges = read_network(Source(path, ReadOptions()))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert len(edges.sources) == 200_000
    assert peak < path.stat().st_size / 2


def test_a_file_that_changes_while_it_is_read_is_refused(tmp_path, shrink):
    shrink()
    path = tmp_path / "edges.txt"
    path.write_bytes(FILES["plain"])
    source = Source(path, ReadOptions())
    path.write_bytes(FILES["windows"])
    with pytest.raises(InputError, match="changed while it was read"):
        read_network(source)


class SmallDisk(io.FileIO):
    def write(self, data):
        return super().write(data[: 1000 - self.tell()])


def test_a_full_temporary_folder_does_not_stop_the_unpacking(read, shrink, monkeypatch, tmp_path):
    expected = outcome(read, FILES["gzip"])
    shrink()
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: SmallDisk(os.fspath(tmp_path / "unpacked"), "w+"))
    assert outcome(read, FILES["gzip"]) == expected
