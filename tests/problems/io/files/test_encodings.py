"""Text encodings and line endings."""

import pytest


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_names_in_any_script_and_encoding(read, encoding, end):
    text = end.join(["source,target", "東京,Київ", "nan,None", "007,7"])
    assert list(read(text.encode(encoding)).nodes) == ["東京", "Київ", "nan", "None", "007", "7"]


def test_text_that_is_not_utf8_is_read_as_windows_1252_with_a_notice(read):
    network = read("source,target\nKöln,Œuf\n".encode("cp1252"))
    assert list(network.nodes) == ["Köln", "Œuf"]
    assert [notice.code for notice in network.notices] == ["guessed-encoding"]
