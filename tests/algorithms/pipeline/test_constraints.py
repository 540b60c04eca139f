import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import modularity_matrix, needs_data, networks, partitions, public, timeless

from evocom.algorithms import detect, resume
from evocom.framework import InputError, Notice
from evocom.problems.constraints import Constraints
from evocom.problems.local_search.repair import Repair


@st.composite
def rules(draw, n):
    asked = {}
    for name in draw(
        st.sets(st.sampled_from(["communities", "min_size", "max_size", "fixed"]), min_size=1, max_size=3)
    ):
        if name == "fixed":
            asked[name] = draw(st.dictionaries(st.integers(0, n - 1), st.integers(0, 2), min_size=1, max_size=4))
        else:
            asked[name] = draw(st.integers(1, n if name == "max_size" else n // 2 + 1))
    return asked


def meeting(every, asked):
    """Which rows of labels meet the rules."""
    every = np.atleast_2d(every)
    sizes = (every[:, :, None] == every[:, None]).sum(axis=2)
    meets = (sizes.min(axis=1) >= asked.get("min_size", 1)) & (sizes.max(axis=1) <= asked.get("max_size", np.inf))
    if "communities" in asked:
        meets &= np.isclose((1 / sizes).sum(axis=1), asked["communities"])
    for u, one in asked.get("fixed", {}).items():
        for v, other in asked["fixed"].items():
            meets &= (every[:, u] == every[:, v]) == (one == other)
    return meets


@settings(max_examples=150)
@given(networks(most=9), st.data())
def test_memetic_finds_the_brute_force_optimum_or_refuses_what_nothing_meets(network, data):
    asked, every = data.draw(rules(len(network))), partitions(len(network))
    if not len(every := every[meeting(every, asked)]):
        with pytest.raises(InputError, match=r"\d.*\d"):
            detect(network, **asked)
        return
    optimum = ((every[:, :, None] == every[:, None]) * modularity_matrix(network)).sum(axis=(1, 2)).max()
    best = detect(network, seed=1, **asked).best
    assert meeting(best.labels, asked).all()
    assert best.modularity == pytest.approx(optimum, abs=1e-10)


@given(st.integers(2, 30), st.data())
def test_force_makes_any_division_feasible(n, data):
    asked, groups = data.draw(rules(n)), np.full(n, -1)
    fixed = asked.get("fixed", {})
    groups[list(fixed)] = np.unique(list(fixed.values()), return_inverse=True)[1]
    try:
        repair = Repair(Constraints(n, **asked | {"fixed": groups}))
    except InputError:
        return
    labels = repair.to_unit_labels(np.array(data.draw(st.lists(st.integers(0, n - 1), min_size=n, max_size=n))))
    assert meeting(repair.to_node_labels(repair.force_feasible(labels, np.random.default_rng(0))), asked).all()


@pytest.mark.parametrize("algorithm", ["memetic", "leiden", "multiscale"])
@pytest.mark.parametrize("limit", [{"generations": 2}, {"time_limit": 0}], ids=str)
@pytest.mark.parametrize(
    "asked", [{"communities": 7, "max_size": 20}, {"min_size": 12, "max_size": 12, "fixed": {0: 0, 119: 0, 1: 1}}]
)
def test_constraints_hold_for_every_solution_even_where_the_search_is_cut_short(algorithm, limit, asked):
    graph = nx.disjoint_union(nx.planted_partition_graph(3, 39, 0.3, 0.02, seed=1), nx.empty_graph(3))
    result = detect(graph, algorithm, seed=1, **limit, **asked)
    assert meeting([each.labels for each in (result.best, *result.front, *result.levels)], asked).all()


def test_the_karate_club_in_two(cli):
    assert cli("run", "karate", "--communities", 2, "--json").json["best"]["modularity"] == pytest.approx(
        0.371795, abs=1e-6
    )


@needs_data
def test_email_in_groups_of_40_to_60():
    assert detect(public("email"), min_size=40, max_size=60, seed=1, target=0.534).best.modularity >= 0.534


def test_a_refusal_has_the_arithmetic_or_names_the_algorithms_that_can():
    with pytest.raises(InputError, match="3 communities of at most 10 nodes can hold 30 nodes, but the network has 34"):
        detect("karate", communities=3, max_size=10)
    with pytest.raises(InputError, match=r"at least 3 communities.*need 36 nodes, but the network has 34"):
        detect("karate", min_size=12, max_size=16)
    with pytest.raises(InputError, match=r"cacd does not support constraints.*memetic"):
        detect("karate", "cacd", communities=2)


def test_an_initial_partition_that_breaks_the_constraints_is_repaired_and_does_not_win():
    with pytest.warns(Notice, match="repaired"):
        result = detect("karate", communities=2, initial=detect("karate", seed=1), seed=1)
    assert len(result.best.communities) == 2


def test_a_constrained_run_resumes_and_repeats_on_threads(tmp_path):
    asked = {"fixed": {"Valjean": 0, "Myriel": 0, "Javert": 1}, "max_size": 12, "min_size": 5, "seed": 1}
    detect("lesmis", generations=2, checkpoint=tmp_path / "run", **asked)
    whole = detect("lesmis", generations=6, backend="serial", **asked)
    assert timeless(resume(tmp_path / "run", generations=6, workers=3).to_dict()) == timeless(whole.to_dict())
