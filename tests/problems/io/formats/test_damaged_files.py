"""A damaged file is read or refused on purpose. It never reaches the handler for bugs."""

import gzip
import random
from contextlib import suppress

import numpy as np
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st
from mutations import mutate
from samples import SAMPLES, written

from evocom.framework import InputError


@pytest.mark.parametrize(
    "name",
    [
        "gml",
        "graphml",
        "gexf",
        "json",
        "mtx",
        "mtx array",
        "metis",
        "konect",
        "dl half",
        "xlsx",
        "dot",
        "dimacs",
        "xgmml",
        "cx",
        "npy",
        "npz",
        "mat",
        "zip",
    ],
)
def test_a_truncated_file_is_refused_if_its_format_shows_the_truncation(read, name):
    content = SAMPLES[name]
    with pytest.raises(InputError, match="ends early"):
        read(
            content[: content.rfind(b"\n", 0, len(content) * 4 // 5) + 1 or 50],
            format="metis" if name == "metis" else None,
        )
    with pytest.raises(InputError, match="ends early"):
        read(gzip.compress(content)[:-9])


@pytest.mark.filterwarnings("error", "ignore::evocom.framework.Notice")
@pytest.mark.parametrize("name", SAMPLES)
@settings(max_examples=40)
@given(
    changes=st.lists(st.tuples(st.floats(0, 1), st.sampled_from([*b'\n ",[]<>*-09ae\x00\xff'])), max_size=3),
    cut=st.floats(0, 2),
)
def test_a_file_with_changed_bytes_gives_a_valid_network_or_an_input_error(read, name, changes, cut):
    content = bytearray(SAMPLES[name])
    for where, byte in changes:
        content[int(where * (len(content) - 1))] = byte
    try:
        network = read(bytes(content[: int(cut * len(content))]))
    except InputError as error:
        assert "network.DAT" in str(error)
    else:
        assert np.isfinite(network.weights).all()
        assert (
            max(network.targets.max(initial=0), network.sources.max(initial=0))
            < len(network)
            == len(set(network.nodes))
        )


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", SAMPLES)
def test_a_file_with_changed_tokens_lines_or_values_is_read_or_refused(read, name):
    rng = random.Random(name)
    for _ in range(30):
        with suppress(InputError):
            read(mutate(SAMPLES[name], rng))


def npz(**changes):
    """A 2 by 2 matrix in SciPy's sparse layout. A part that is None is left out."""
    parts = {"format": "csr", "shape": [2, 2], "indptr": [0, 1, 2], "indices": [1, 0], "data": [1, 1]} | changes
    arrays = {name: part for name, part in parts.items() if part is not None}
    return written(lambda stream: np.savez(stream, **arrays))


def matlab(offset, byte):
    """A MATLAB file with one dense matrix named M, in which one byte is changed."""
    content = bytearray(written(scipy.io.savemat, {"M": np.eye(3)}))
    content[offset] = byte
    return bytes(content)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('[{"nodes": [7]}]', "aspect 'nodes' must be an object, not 7"),
        ('[{"nodes": [{"@id": []}]}]', "id of a node or an edge must be a number"),
        ('[{"nodes": [], "nodeAttributes": [{"po": 1, "n": {}}]}]', "name of an attribute must be text"),
        ('[{"CXVersion": "2.0"}, {"nodes": [{"id": 1, "v": 3}]}]', "field 'v' .* must be an object"),
        ('[{"CXVersion": "2.0"}, {"attributeDeclarations": [{"nodes": {"x": 1}}]}]', "attribute 'x' must be an object"),
        ('{"links": [[1, ' + "9" * 5000 + "]]}", "too many digits"),
        ('graph [ node [ id "&#' + "9" * 5000 + ';" ] ]', "invalid character reference"),
        ('<?xml version="1.0" encoding="undefined"?><graphml/>', "not undefined text"),
        (npz(indptr=None), "'indptr' is missing"),
        (npz(shape=2), "not a list of numbers"),
        (npz(indices=[np.nan, 0]), "is not a number"),
        (npz(data=1), "fewer entries"),
        (npz(format="coo", coords=[[0, 1]]), "two dimensions"),
        (matlab(160, 4), "does not match its shape"),  # The number of rows.
        (matlab(176, 99), "unknown data type 99"),  # The type of the values.
    ],
    ids=lambda value: str(value)[:25],
)
def test_a_refusal_names_the_damage(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize("columns", ["source,source", "source"])
def test_the_endpoints_of_json_links_must_be_two_different_fields(read, columns):
    with pytest.raises(InputError, match="two different fields"):
        read(SAMPLES["json"], columns=columns)
