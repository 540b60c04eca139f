"""NicheShift on numbers that fall into an unknown number of clusters. Gene i is the cluster of number i."""

from deap import base, creator, tools

from evocom.algorithms import NicheShift
from evocom.framework import evolve

NUMBERS = [10 * cluster + offset for cluster in range(7) for offset in (-1, 1)]


def cost(clusters: list[int]) -> tuple[float]:
    """Each cluster costs 4, and its width."""
    groups = [[number for number, own in zip(NUMBERS, clusters) if own == used] for used in set(clusters)]
    return (sum(4 + max(group) - min(group) for group in groups),)


def mutate(clusters: list[int], alphabet: int) -> tuple[list[int]]:
    return tools.mutUniformInt(clusters, 0, alphabet - 1, indpb=0.15)


creator.create("Cost", base.Fitness, weights=(-1.0,))
creator.create("Clusters", list, fitness=creator.Cost)

toolbox = base.Toolbox()
toolbox.register("individual", creator.Clusters, [0] * len(NUMBERS))
toolbox.register("evaluate", cost)
toolbox.register("mate", tools.cxUniform, indpb=0.5)
toolbox.register("mutate", mutate)
toolbox.register("alphabet", lambda: len(NUMBERS))

outcome = evolve(NicheShift(population=60), toolbox, seed=1)
print(f"cost {outcome.best.fitness.values[0]:g} in {len(set(outcome.best))} clusters")
print("alphabets", outcome.logbook[0]["alphabets"], "->", outcome.logbook[-1]["alphabets"])
