from collections import Counter

import numpy as np
import pytest
from support import matrix_of

from evocom.framework import InputError
from evocom.problems import generate


def inside(planted):
    homes = [set(part) for part in np.split(planted.truth.groups, planted.truth.starts[1:-1])]
    return np.array([bool(homes[u] & homes[v]) for u, v in zip(planted.network.sources, planted.network.targets)])


def degrees(network, edges=slice(None)):
    return np.bincount(np.append(network.sources[edges], network.targets[edges]), minlength=len(network))


@pytest.mark.parametrize(
    "asked",
    [{"mu": 0.1}, {"mu": 0.5, "p_minus": 0.2, "p_plus": 0.6}, {"mu": 0.3, "on": 200, "om": 3, "p_plus": 0}],
)
def test_srn_is_what_was_asked_for(asked):
    asked = {
        "n": 3000,
        "k": 20,
        "maxk": 50,
        "minc": 20,
        "maxc": 50,
        "on": 0,
        "om": 2,
        "p_minus": 0,
        "p_plus": 1,
    } | asked
    planted = generate("srn", seed=1, **asked)
    network, within = planted.network, inside(planted)
    assert degrees(network).mean() == pytest.approx(20, rel=0.01)
    assert 45 <= degrees(network).max() <= 50
    assert all(20 <= len(members) <= 50 for members in planted.communities)
    assert Counter(planted.truth.memberships.tolist()) == +Counter({1: 3000 - asked["on"], asked["om"]: asked["on"]})
    assert 1 - within.mean() == pytest.approx(asked["mu"], abs=0.005)
    assert np.abs(degrees(network, ~within) / degrees(network) - asked["mu"]).mean() < 0.05
    assert (network.weights[within] < 0).mean() == pytest.approx(asked["p_minus"], abs=0.015)
    assert (network.weights[~within] > 0).mean() == pytest.approx(asked["p_plus"], abs=0.015)
    assert set(np.abs(network.weights)) == {1}


def test_srn_follows_its_power_laws():
    planted = generate("srn", seed=1, n=20_000, k=10, maxk=40, t1=2.5, t2=1.5, minc=20, maxc=80, mu=0.5)
    for values, span, exponent in (
        (degrees(planted.network), range(8, 31), 2.5),
        (np.bincount(planted.truth.groups), range(20, 81), 1.5),
    ):
        values, span = values[np.isin(values, span)], np.array(span, float)
        likeliest = max(np.arange(0, 4, 0.05), key=lambda t: -t * np.log(values).mean() - np.log((span**-t).sum()))
        assert likeliest == pytest.approx(exponent, abs=0.3)


@pytest.mark.parametrize(("communities", "z", "z_out"), [(4, 16, 0), (4, 16, 8), (8, 8, 3), (16, 4, 2)])
def test_girvan_newman_is_regular(communities, z, z_out):
    planted = generate("girvan-newman", seed=1, communities=communities, z_out=z_out)
    assert set(degrees(planted.network)) == {z}
    assert set(degrees(planted.network, ~inside(planted))) == {z_out}


def test_h13_4_has_its_two_levels_and_its_signs():
    network = generate("h13-4", seed=1, signed=True).network
    small, large = (network.sources // size == network.targets // size for size in (16, 64))
    assert [set(degrees(network, edges)) for edges in (small, large & ~small, ~large)] == [{13}, {4}, {1}]
    assert [(network.weights[edges] < 0).mean() for edges in (small, large & ~small, ~large)] == pytest.approx(
        [0, 0.4, 1], abs=0.06
    )


def test_complete_weighted_has_its_four_means():
    planted = generate("complete-weighted", seed=1, z_out=4, sigma=0)
    same, weights = (
        np.equal.outer(planted.truth.labels, planted.truth.labels)[0],
        matrix_of(planted.network)[0].round(9),
    )
    assert Counter(zip(same[1:], weights[1:])) == {
        (True, 0.8): 12,
        (False, 0.6): 4,
        (True, 0.4): 19,
        (False, 0.2): 92,
    }
    assert planted.network.directed


def test_the_bipartite_model_has_its_densities():
    planted = generate("bipartite", seed=1, left=60, right=40, p_in=0.9, p_out=0.18)
    within = inside(planted)
    assert (within.sum() / 12_000, (~within).sum() / 48_000) == pytest.approx((0.9, 0.18), abs=0.01)
    assert planted.network.side.sum() == 200


@pytest.mark.parametrize(
    ("model", "asked"),
    [
        ("srn", {"k": 60}),
        ("srn", {"maxc": 30}),
        ("srn", {"n": 70, "minc": 45}),
        ("srn", {"on": 2000}),
        ("srn", {"on": 10, "om": 90}),
        ("srn", {"k": 1}),
        ("srn", {"n": 10**10}),
        ("girvan-newman", {"communities": 5}),
        ("girvan-newman", {"z": 40}),
        ("h13-4", {"level": 8}),
    ],
)
def test_impossible_parameters_are_refused(model, asked):
    with pytest.raises(InputError, match=r"No .* network has these parameters"):
        generate(model, **asked)
