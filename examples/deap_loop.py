"""DEAP's own `eaSimple`, unchanged, on a toolbox of ours."""

import random

from deap import algorithms, tools

from evocom.problems import Locus, Modularity

toolbox = Locus(Modularity("karate"), mate="uniform").toolbox()
fame = tools.HallOfFame(1)
random.seed(1)
algorithms.eaSimple(toolbox.population(n=100), toolbox, 0.8, 0.3, 40, halloffame=fame, verbose=False)
print(f"modularity {fame[0].fitness.values[0]:.4f} in {len(toolbox.communities(fame[0]))} communities")
