"""Data frames that keep the ends of their edges in the index, and relations of DuckDB."""

import duckdb
import pandas as pd
import pytest
from samples import edges_of
from support import TRIANGLES

from evocom.framework import InputError
from evocom.problems import load_network
from evocom.problems.reading_rules import only_rules

FRAME = pd.DataFrame(TRIANGLES, columns=["source", "target", "weight"])
PEOPLE = FRAME.set_axis(["person", "friend", "weight"], axis=1)
EXPECTED = edges_of(load_network(TRIANGLES))


@pytest.mark.parametrize(
    ("frame", "options"),
    [
        (FRAME.groupby(["source", "target"]).agg(weight=("weight", "sum"), n=("weight", "size")), {}),
        (FRAME.set_index(["source", "target"]), {}),
        (FRAME.set_index(["source", "target"])["weight"], {}),
        (FRAME.set_index(["source", "target"]).rename_axis([None, None]), {}),
        (FRAME.set_index("source"), {}),
        (FRAME.set_index("target"), {}),
        (PEOPLE.set_index("person"), {}),
        (PEOPLE.set_index(["person", "friend"]), {"columns": "person,friend"}),
        (FRAME.set_index("weight"), {"weight": "weight"}),
        # In the following, the index holds no end.
        (PEOPLE.rename_axis("edge_id"), {}),
        (PEOPLE.set_axis([f"e{number}" for number in range(7)]), {}),
        (PEOPLE.iloc[::-1], {}),
        (pd.concat({"x": PEOPLE[:3], "y": PEOPLE[3:]}), {}),
        (pd.concat({"x": PEOPLE[:3], "y": PEOPLE[3:]}, names=["batch", "row"]), {}),
    ],
)
def test_the_ends_may_be_in_the_index(frame, options):
    edges = edges_of(load_network(frame, **options))
    assert {tuple(sorted(pair)): weight for pair, weight in edges.items()} == EXPECTED


def test_an_earlier_run_still_ignores_the_index():
    frame = FRAME.assign(n=range(10, 17)).set_index(["source", "target"])
    with only_rules([]):
        assert "a" not in load_network(frame).nodes


@pytest.mark.filterwarnings("ignore")
def test_a_cross_table_is_refused_with_hints_that_work():
    table = FRAME.pivot_table("weight", "source", "target", fill_value=0)
    with pytest.raises(InputError, match=r"frame\.stack\(\).*biadjacency"):
        load_network(table)
    assert edges_of(load_network(table.stack())) == EXPECTED
    network = load_network(table, format="biadjacency")
    assert (len(network), len(network.weights), network.bipartite) == (10, 7, True)


def test_a_duckdb_relation_is_a_table_of_edges_nodes_or_samples():
    edges = duckdb.sql("select * from (values ('a', 'b', 1.5), ('b', 'c', 2.0)) t(source, target, weight)")
    nodes = duckdb.sql("select * from (values ('a', 0.5), ('b', 0.7), ('c', 4.0)) t(name, size)")
    for _ in range(2):
        network = load_network(edges, nodes=nodes)
        assert edges_of(network) == {("a", "b"): 1.5, ("b", "c"): 2}
        assert network.node_data["size"] == {0: 0.5, 1: 0.7, 2: 4}
    assert set(edges_of(load_network(nodes, knn=1))) == {("a", "b"), ("b", "c")}
