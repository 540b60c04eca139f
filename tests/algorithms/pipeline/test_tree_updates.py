"""Updates of a tree, with `tree` and `update`."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from support import as_sets

from evocom.algorithms import detect, resume

pytestmark = pytest.mark.filterwarnings("ignore::evocom.framework.Notice")


def grow(edges, earlier=None, seed=1, cap=6, **settings):
    return detect(edges, "leiden", seed=seed, tree=cap, update=earlier, **settings)


def by_id(result):
    return {each["id"]: (each["level"], frozenset(each["members"])) for each in result.tree}


def shuffled_edges(seed):
    """Besides ordinary groups, there are a clique and a star, which modularity cannot split."""
    graph = nx.disjoint_union_all([nx.relaxed_caveman_graph(20, 9, 0.3, 1), nx.complete_graph(15), nx.star_graph(20)])
    edges = [(f"n{source}", f"n{target}") for source, target in graph.edges]
    return [edges[index] for index in np.random.default_rng(seed).permutation(len(edges))]


def stored(result, form, folder):
    if form == "result":
        return result
    if form == "frame":
        return result.to_frame()
    result.save(folder / f"earlier.{form}")
    return folder / f"earlier.{form}"


@pytest.mark.parametrize("form", ["result", "frame", "json", "csv", "graphml"])
def test_an_update_without_new_edges_changes_nothing(form, tmp_path):
    first = grow(shuffled_edges(1), resolution=3)  # A search at the usual resolution would change it.
    second = grow(shuffled_edges(2), stored(first, form, tmp_path), seed=2)
    assert by_id(second) == by_id(first)
    assert not any(second.changes.values())


def test_a_new_edge_changes_nothing_in_the_other_communities():
    first = grow(shuffled_edges(1))
    second = grow([*shuffled_edges(2), ("x", "y")], first, seed=2)
    assert [by_id(second)[name] for name in second.changes["changed"]] == [(0, {"x", "y"})]


@pytest.mark.parametrize("form", ["json", "csv"])
def test_along_a_chain_ids_are_never_reused_and_the_changes_are_exact(form, tmp_path):
    edges = shuffled_edges(1)
    result = grow(edges[:500])
    ended = set()
    for first, last in [(0, 600), (100, 600), (500, 700), (300, 800), (290, 800)]:
        before = by_id(result)
        result = grow(edges[first:last], stored(result, form, tmp_path))
        after = by_id(result)
        parents = {community["parent"] for community in result.tree}
        assert len(after) == len(result.tree)
        assert all((len(members) > 6) == (name in parents) for name, (_, members) in after.items())
        assert not ended & after.keys()
        assert sorted(result.changes["changed"]) == sorted(name for name in after if after[name] != before.get(name))
        assert set(result.changes["ended"]) <= before.keys() - after.keys()
        ended |= before.keys() - after.keys()
    assert len(result.changes["changed"]) < len(after) / 3


@pytest.mark.parametrize("form", ["json", "clu"])
def test_the_ids_of_a_tree_are_not_reused_by_an_update_without_one(form, tmp_path):
    first = grow(nx.complete_graph(14))
    second = detect(nx.disjoint_union(nx.complete_graph(7), nx.complete_graph(7)), update=stored(first, form, tmp_path))
    assert set(second.best.names) & by_id(first).keys() == {0}


def test_a_new_leaf_of_a_star_joins_a_group_with_room():
    first = grow(nx.star_graph(15))
    second = grow(nx.star_graph(16), first, seed=2)
    assert by_id(second).keys() == by_id(first).keys()
    assert sorted(second.changes["changed"]) == [name for name, (_, members) in by_id(second).items() if 16 in members]


def test_a_new_structure_inside_a_community_is_followed():
    def two_cliques(first, second):
        return [*combinations(first, 2), *combinations(second, 2), (first[0], second[0])]

    first = grow(two_cliques(range(6), range(6, 12)), communities=1)
    second = grow(two_cliques(range(0, 12, 2), range(1, 12, 2)), first, communities=1)
    assert as_sets(leaf["members"] for leaf in second.tree[1:]) == as_sets([range(0, 12, 2), range(1, 12, 2)])


def test_a_high_inertia_holds_the_lower_levels_too():
    edges = shuffled_edges(1)
    first = grow(edges[:700])
    known = set(first.network.nodes)
    after = by_id(grow(edges, first, inertia=100))
    assert all(after[name][1] & known == members for name, (_, members) in by_id(first).items())


def test_a_resumed_update_keeps_the_earlier_tree(tmp_path):
    edges = shuffled_edges(1)
    result = grow(edges, grow(edges[:700]), checkpoint=tmp_path / "run.ckpt", inertia=3)
    assert resume(tmp_path / "run.ckpt", edges).tree == result.tree
