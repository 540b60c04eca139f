"""pandas' default index can stand for the nodes' names or for their positions."""

import warnings

import networkx as nx
import pandas as pd
import pytest

from evocom import score
from evocom.framework import Notice

SHUFFLED = nx.Graph([(0, 2), (1, 3)])


@pytest.mark.parametrize("wrap", [pd.Series, lambda labels: pd.DataFrame({"community": labels})])
def test_a_default_index_on_shuffled_nodes_gets_a_notice_whose_hints_work(wrap):
    labels = wrap(["a", "a", "b", "b"])
    with pytest.warns(Notice, match="taken as the names"):
        assert score(SHUFFLED, labels).communities == [{0, 1}, {2, 3}]
    with warnings.catch_warnings(action="error"):
        assert score(SHUFFLED, labels.to_numpy()).communities == [{0, 2}, {1, 3}]
        assert score(SHUFFLED, labels.rename_axis("node")).communities == [{0, 1}, {2, 3}]
        assert score(nx.path_graph(4), labels).communities == [{0, 1}, {2, 3}]
