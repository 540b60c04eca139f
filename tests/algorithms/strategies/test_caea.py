"""CAEA's cones, and PCACD's targeted migration between them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from evocom.algorithms import CAEA, NSGA2, Islands
from evocom.algorithms.strategies.caea_migration import group_of
from evocom.algorithms.strategies.cones import Cones, associate, cone_of, conical_area
from evocom.framework import InputError, Run
from evocom.framework.individuals.genome import Genome
from evocom.problems import IntraInter, Locus

pytestmark = pytest.mark.filterwarnings("ignore:The operator")


def point(x, y):
    genome = Genome([0], (-1.0, -1.0))
    genome.fitness.values = (x, y)
    return genome


@pytest.mark.parametrize("spot", [(0.02, 0.9), (0.3, 0.8), (0.5, 0.5), (0.7, 0.3), (0.9, 0.05)])
def test_cones_and_their_areas_agree_with_numeric_integration(spot):
    x, y = np.meshgrid(*[(np.arange(1500) + 0.5) / 500] * 2)
    centres = np.linspace(0, 1, 5)
    cone = np.abs(centres - spot[0] / sum(spot)).argmin()
    within = np.abs((x / (x + y))[..., None] - centres).argmin(axis=2) == cone
    assert cone_of(spot, 5) == cone
    assert conical_area(spot, cone, 5, (3, 3)) == pytest.approx(
        (within & ~((x >= spot[0]) & (y >= spot[1]))).sum() / 500**2, rel=0.02
    )


def test_each_cone_gets_one_individual_and_a_child_competes_only_for_its_own_cone():
    left, middle, worse = point(0, 1), point(0.5, 0.5), point(1, 0)
    spare = point(0.1, 2)
    cones = Cones(associate([spare, worse, point(0.6, 0.6), middle, left]))
    assert [holder.fitness.values for holder in cones.holders] == [(0, 1), (0.1, 2), (0.5, 0.5), (0.6, 0.6), (1, 0)]
    cones.update(point(0.55, 0.55))
    assert not cones.updated
    cones.update(point(3, 9))  # This child is poor, but the holder of its cone lies in another cone.
    cones.update(point(0.4, 0.4))
    assert cones.updated == {1, 2}


def test_the_ideal_point_itself_takes_the_middle_cone():
    cones = Cones(associate([point(0, 1), point(0.5, 0.5), point(1, 0)]))
    cones.update(ideal := point(0, 0))
    assert cones.holders[1] is ideal
    assert len(associate([point(1, 1) for _ in range(4)])["population"]) == 4


@given(st.integers(8, 200), st.integers(1, 8))
def test_groups_of_subproblems_follow_pcacds_algorithm_1(size, islands):
    larger = size % islands * (size // islands + 1)
    for k in range(size):
        island = k // (size // islands + 1) if k < larger else size % islands + (k - larger) // (size // islands)
        assert k in group_of(island, islands, size)


def test_targeted_migrants_go_to_the_island_of_their_cone_and_a_generation_breeds_one_population():
    run = Run(
        Islands(CAEA(population=21), islands=4, migration="targeted"),
        Locus(IntraInter("karate")).toolbox(),
        generations=3,
        seed=1,
    )
    while run.step():
        for destination, migrant in run.state["post"]:
            assert any(
                island["population"][cone] is migrant
                for island in run.state["islands"]
                for cone in group_of(destination, 4, 21)
            )
    assert run.state["post"]
    assert run.logbook.select("evaluations") == [84, 105, 126, 147]


def test_targeted_migration_needs_caea_and_a_cone_for_each_island():
    with pytest.raises(InputError, match="only with the CAEA strategy, not with NSGA2"):
        Islands(NSGA2(), migration="targeted")
    with pytest.raises(InputError, match="5 islands need a population of 5 or more, but it is 4"):
        Islands(CAEA(population=4), islands=5, migration="targeted")
