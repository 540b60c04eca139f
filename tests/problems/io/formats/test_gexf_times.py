"""Dynamic GEXF."""

import pytest

from evocom.problems import load_network

pytestmark = pytest.mark.filterwarnings("ignore::evocom.framework.Notice")

WEIGHTS = (
    '<attvalues><attvalue for="w" value="50" start="1" end="2"/><attvalue for="w" value="2" start="2"/></attvalues>'
)


@pytest.fixture
def read(tmp_path):
    """Read an edge a-b with the given attributes and content, beside an edge c-d of weight 7 from 1 to 3."""

    def read(attributes="", content="", node="", **options):
        (path := tmp_path / "network.gexf").write_text(
            '<gexf><graph mode="dynamic"><attributes class="edge"><attribute id="w" title="Weight" type="float"/>'
            f'</attributes><nodes><node id="a" {node}/><node id="b"/><node id="c"/><node id="d"/></nodes><edges>'
            f'<edge source="a" target="b" {attributes}>{content}</edge>'
            '<edge source="c" target="d" start="1" end="3" weight="7"/></edges></graph></gexf>'
        )
        return load_network(path, **options)

    return read


def weights_by_time(network):
    """Return the weight of the edge a-b at each time."""
    strata = network.strata
    edges = zip(strata.expanded.sources, strata.expanded.weights)
    return {strata.names[strata.stratum[copy]][0]: weight for copy, weight in edges if strata.node[copy] == 0}


@pytest.mark.parametrize(
    ("edge", "expected"),
    [
        ({"attributes": 'start="2.0"'}, {2: 1, 3: 1}),
        ({"attributes": 'start="1" endopen="3"'}, {1: 1, 2: 1}),
        ({"attributes": 'timestamp="2"'}, {2: 1}),
        ({"attributes": 'timestamps="&lt;[1, 3]&gt;"'}, {1: 1, 3: 1}),
        ({"attributes": 'intervals="&lt;[-Infinity, 1]; [3, 4]&gt;"'}, {1: 1, 3: 1, 4: 1}),
        ({"content": '<spells><spell end="1"/><spell start="3" end="3"/></spells>'}, {1: 1, 3: 1}),
        ({"content": '<slices><slice start="2" end="2"/></slices>'}, {2: 1}),
        ({"attributes": 'weight="9"', "content": WEIGHTS}, {1: 50, 2: 2, 3: 2}),
        ({"attributes": 'start="1" end="1"', "content": WEIGHTS}, {1: 50}),
        ({"node": 'start="2" end="2"'}, {2: 1}),
        ({}, {1: 1, 2: 1, 3: 1}),
    ],
)
def test_an_edge_is_in_the_slices_of_its_periods(read, edge, expected):
    assert weights_by_time(read(**edge, window=1)) == expected
    assert weights_by_time(read(**edge, time="start,end", window=1)) == expected


def test_without_slices_the_weights_add_up_and_the_hint_separates_them(read):
    network = read('weight="9"', WEIGHTS)
    assert network.weights.tolist() == [52, 7]
    assert "--time start,end" in str(*network.notices)
    assert weights_by_time(read('weight="9"', WEIGHTS, time="start,end")) == {1: 50, 2: 2, 3: 2}


def test_without_slices_an_edge_with_spells_counts_once(read):
    network = read(content='<spells><spell end="1"/><spell start="3"/></spells>')
    assert (network.weights.tolist(), list(network.notices)) == ([1, 7], [])


def test_another_attribute_that_changes_gets_a_notice(read):
    network = read(content=WEIGHTS.replace('"w"', '"kind"'))
    assert "'kind' changes over time" in str(*network.notices)
