"""Islands with an operator of one's own. Both commands print the same, once:

python examples/cluster_mpi.py
mpiexec -n 4 python examples/cluster_mpi.py

Every rank runs the script as far as its first search. There all but the root start to serve, and never return.
"""

import numpy as np

from evocom.algorithms import CAEA, Islands
from evocom.framework import evolve
from evocom.problems import IntraInter, Locus


def cut_loose(individual: np.ndarray, rng: np.random.Generator) -> None:
    """A few nodes point at themselves, which splits their communities."""
    nodes = rng.integers(len(individual), size=3)
    individual[nodes] = nodes


toolbox = Locus(IntraInter("lesmis"), improve="greedy").toolbox()
toolbox.register("mutate", cut_loose)
outcome = evolve(Islands(CAEA(population=40), islands=4, migration="targeted"), toolbox, generations=30, seed=1)
print(f"{len(outcome.front)} solutions, modularity {sum(outcome.best.fitness.values):.6f}")
