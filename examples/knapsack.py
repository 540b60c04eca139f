"""MAGA on a knapsack, through a plain DEAP toolbox. All that it needs to know is each locus's alleles."""

import random

from deap import base, creator, tools

from evocom.algorithms import MAGA
from evocom.framework import evolve

ITEMS = [(7 * item % 19 + 2, 11 * item % 23 + 3) for item in range(30)]  # Weight and worth.
CAPACITY = 100


def worth(packed: list[int]) -> tuple[float]:
    weight, value = (sum(item[part] for item, taken in zip(ITEMS, packed) if taken) for part in (0, 1))
    return (value if weight <= CAPACITY else CAPACITY - weight,)


creator.create("Worth", base.Fitness, weights=(1.0,))
creator.create("Packing", list, fitness=creator.Worth)

toolbox = base.Toolbox()
toolbox.register("individual", tools.initRepeat, creator.Packing, lambda: random.randint(0, 1), len(ITEMS))
toolbox.register("evaluate", worth)
toolbox.register("alleles", lambda: [(0, 1)] * len(ITEMS))

best = evolve(MAGA(), toolbox, generations=200, seed=1).best
print(f"worth {best.fitness.values[0]:g} with the items {[at for at, taken in enumerate(best) if taken]}")
