"""A bug in a reader is reported as a bug, and not as damage in the file."""

import pytest
from samples import SAMPLES

from evocom.framework.errors import ReaderBug


def raise_typo(*arguments, **keywords):
    raise AttributeError("'list' object has no attribute 'apend'")


@pytest.mark.parametrize(
    ("sample", "function"),
    [
        ("gml", "gml._attributes"),
        ("zip", "archive.read_network"),
        # These are called between the calls of a library whose own errors do mean damage.
        ("xlsx", "xlsx.cell_text"),
        ("parquet", "parquet._with_index_first"),
        ("mat sparse", "matlab.from_compressed"),
    ],
)
def test_a_bug_in_a_reader_is_not_an_input_error(read, monkeypatch, sample, function):
    monkeypatch.setattr(f"evocom.problems.io.formats.{function}", raise_typo)
    with pytest.raises(ReaderBug, match=r"network\.DAT.*bug in evocom.*AttributeError.*apend") as caught:
        read(SAMPLES[sample])
    assert isinstance(caught.value.__cause__, AttributeError)


def test_the_command_reports_a_bug_in_a_reader_with_status_1(cli, tmp_path, monkeypatch):
    (tmp_path / "valid.gml").write_bytes(SAMPLES["gml"])
    monkeypatch.setattr("evocom.problems.io.formats.gml._attributes", raise_typo)
    reply = cli("info", "valid.gml")
    assert reply.status == 1
    assert reply.err.startswith("Error: evocom failed while reading valid.gml. This is a bug in evocom")
    assert "damaged" not in reply.err
