"""The generators make networks with the properties that their parameters ask for."""

from collections import Counter

import numpy as np
import pytest
from support import matrix_of

from evocom.framework import InputError
from evocom.framework.errors import UnknownName
from evocom.problems import generate

SRN_DEFAULTS = {"n": 3000, "k": 20, "maxk": 50, "minc": 20, "maxc": 50, "on": 0, "om": 2, "p_minus": 0, "p_plus": 1}


def internal_edges(planted):
    """A mask of the edges whose two ends share a community."""
    communities = [set(part) for part in np.split(planted.truth.groups, planted.truth.starts[1:-1])]
    network = planted.network
    return np.array([bool(communities[u] & communities[v]) for u, v in zip(network.sources, network.targets)])


def degrees(network, edges=slice(None)):
    return np.bincount(np.append(network.sources[edges], network.targets[edges]), minlength=len(network))


def power_law_exponent(values, support):
    """The maximum-likelihood exponent of the values that lie in `support`, by grid search."""
    values = values[np.isin(values, support)]
    support = np.array(support, float)
    return max(np.arange(0, 4, 0.05), key=lambda t: -t * np.log(values).mean() - np.log((support**-t).sum()))


@pytest.mark.parametrize(
    "changes",
    [{"mu": 0.1}, {"mu": 0.5, "p_minus": 0.2, "p_plus": 0.6}, {"mu": 0.3, "on": 200, "om": 3, "p_plus": 0}],
)
def test_srn_has_the_requested_degrees_sizes_mixing_and_signs(changes):
    parameters = SRN_DEFAULTS | changes
    planted = generate("srn", seed=1, **parameters)
    network = planted.network
    internal = internal_edges(planted)
    assert degrees(network).mean() == pytest.approx(20, rel=0.01)
    assert 45 <= degrees(network).max() <= 50
    assert all(20 <= len(members) <= 50 for members in planted.communities)
    memberships = Counter({1: 3000 - parameters["on"], parameters["om"]: parameters["on"]})
    assert Counter(planted.truth.membership_counts.tolist()) == memberships
    assert 1 - internal.mean() == pytest.approx(parameters["mu"], abs=0.005)
    assert np.abs(degrees(network, ~internal) / degrees(network) - parameters["mu"]).mean() < 0.05
    assert (network.weights[internal] < 0).mean() == pytest.approx(parameters["p_minus"], abs=0.015)
    assert (network.weights[~internal] > 0).mean() == pytest.approx(parameters["p_plus"], abs=0.015)
    assert set(np.abs(network.weights)) == {1}


def test_srn_follows_its_power_laws():
    planted = generate("srn", seed=1, n=20_000, k=10, maxk=40, t1=2.5, t2=1.5, minc=20, maxc=80, mu=0.5)
    assert power_law_exponent(degrees(planted.network), range(8, 31)) == pytest.approx(2.5, abs=0.3)
    assert power_law_exponent(np.bincount(planted.truth.groups), range(20, 81)) == pytest.approx(1.5, abs=0.3)


@pytest.mark.parametrize(("communities", "z", "z_out"), [(4, 16, 0), (4, 16, 8), (8, 8, 3), (16, 4, 2)])
def test_girvan_newman_is_regular(communities, z, z_out):
    planted = generate("girvan-newman", seed=1, communities=communities, z_out=z_out)
    assert set(degrees(planted.network)) == {z}
    assert set(degrees(planted.network, ~internal_edges(planted))) == {z_out}


def test_h13_4_has_the_degrees_and_signs_of_each_level():
    network = generate("h13-4", seed=1, signed=True).network
    in_small = network.sources // 16 == network.targets // 16
    in_large = network.sources // 64 == network.targets // 64
    levels = (in_small, in_large & ~in_small, ~in_large)
    assert [set(degrees(network, edges)) for edges in levels] == [{13}, {4}, {1}]
    assert [(network.weights[edges] < 0).mean() for edges in levels] == pytest.approx([0, 0.4, 1], abs=0.06)


def test_complete_weighted_has_four_mean_weights():
    planted = generate("complete-weighted", seed=1, z_out=4, sigma=0)
    same_community = planted.truth.labels == planted.truth.labels[0]
    weights = matrix_of(planted.network)[0].round(9)
    expected = {(True, 0.8): 12, (False, 0.6): 4, (True, 0.4): 19, (False, 0.2): 92}
    assert Counter(zip(same_community[1:], weights[1:])) == expected
    assert planted.network.directed


def test_bipartite_has_the_requested_densities():
    planted = generate("bipartite", seed=1, left=60, right=40, p_in=0.9, p_out=0.18)
    internal = internal_edges(planted)
    assert (internal.sum() / 12_000, (~internal).sum() / 48_000) == pytest.approx((0.9, 0.18), abs=0.01)
    assert planted.network.side.sum() == 200


@pytest.mark.parametrize(
    ("model", "parameters"),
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
def test_impossible_parameters_are_rejected(model, parameters):
    with pytest.raises(InputError, match=f"The generator {model} cannot use these parameters"):
        generate(model, **parameters)


def test_the_first_unknown_parameter_is_reported():
    with pytest.raises(UnknownName, match=r"'node'.*'nodes'"):
        generate("girvan-newman", node=8, degree=2, mixing=0.1)
