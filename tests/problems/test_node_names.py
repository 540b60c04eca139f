"""The names of numbered nodes behave like the list that they replace."""

import pickle

import numpy as np
import pytest

from evocom.problems import node_names
from evocom.problems.node_names import IntegerNames, integer_names


@pytest.mark.parametrize(("as_text", "expected"), [(True, ["7", "0", "12"]), (False, [7, 0, 12])])
def test_integer_names_behave_like_a_list(as_text, expected, monkeypatch):
    monkeypatch.setattr(node_names, "_NAMES_PER_CHUNK", 2)
    names = pickle.loads(pickle.dumps(IntegerNames(np.array([7, 0, 12]), as_text)))
    assert names == expected
    assert names != expected[::-1]
    assert repr(names) == repr(list(names)) == repr(expected)
    assert [names[np.int32(0)], names[-1], names[1:]] == [expected[0], expected[-1], expected[1:]]
    assert names.index(expected[2]) == 2
    for name in (7, "7", "07", 7.0, 7.5, None, "a", 10**30, (7,)):
        assert (name in names) == (name in expected)
    assert not names.numbers.flags.writeable


def test_a_small_network_keeps_a_list():
    assert type(integer_names(np.arange(3), as_text=True)) is list
