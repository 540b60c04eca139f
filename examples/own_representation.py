"""A representation of one's own: a few nodes are medoids, and each node joins the nearest. This file is a plugin too:

evocom run lesmis -a nsga2 --set representation=medoids --set medoids=8 --plugin examples/own_representation.py
"""

from functools import cached_property

import numpy as np
from deap import tools
from scipy.sparse import coo_array, csgraph

from evocom.algorithms import detect
from evocom.framework import parameter
from evocom.problems import Network, Representation, operator, representation


@representation
class Medoids(Representation):
    """Each gene is a node, and every node joins the one that is fewest steps away. Equal genes give fewer groups."""

    medoids: int = parameter(6, "The most communities.", minimum=2)

    name = "medoids"

    def length(self) -> int:
        return self.medoids

    def decode(self, genes: np.ndarray) -> np.ndarray:
        return self.steps[genes].argmin(axis=0)

    @cached_property
    def steps(self) -> np.ndarray:
        network = self.problem.network
        edges = coo_array((np.ones(len(network.sources)), (network.sources, network.targets)), (len(network),) * 2)
        return csgraph.shortest_path(edges.tocsr(), directed=False)


@operator("initialise", "medoids")
def any_nodes(network: Network, medoids: int, rng: np.random.Generator) -> np.ndarray:
    """Random nodes."""
    return rng.integers(len(network), size=medoids)


@operator("mutate", "medoids")
def step_aside(individual: np.ndarray, network: Network, rng: np.random.Generator) -> None:
    """One medoid moves to a neighbour."""
    at = rng.integers(len(individual))
    individual[at] = rng.choice([individual[at], *network.neighbours(individual[at])])


operator("mate", "medoids", "one_point")(tools.cxOnePoint)

if __name__ == "__main__":
    best = detect("karate", "nsga2", representation="medoids", generations=30, seed=1).best
    print(f"modularity {best.modularity:.4f}")
