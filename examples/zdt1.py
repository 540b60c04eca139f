"""CAEA, MOEA/D and NSGA-II on ZDT1, with DEAP's stock operators and `creator` classes."""

import array
import random

import numpy as np
from deap import base, benchmarks, creator, tools

from evocom.algorithms import CAEA, MOEAD, NSGA2
from evocom.framework import evolve

creator.create("Costs", base.Fitness, weights=(-1.0, -1.0))
creator.create("Vector", array.array, typecode="d", fitness=creator.Costs)

toolbox = base.Toolbox()
toolbox.register("individual", tools.initRepeat, creator.Vector, random.random, 30)
toolbox.register("evaluate", benchmarks.zdt1)
toolbox.register("mate", tools.cxSimulatedBinaryBounded, low=0.0, up=1.0, eta=20.0)
toolbox.register("mutate", tools.mutPolynomialBounded, low=0.0, up=1.0, eta=20.0, indpb=1 / 30)

x = np.linspace(0, 1, 1000) ** 2
true_front = np.column_stack([x, 1 - np.sqrt(x)])
for strategy in (CAEA(crossover=1), MOEAD(crossover=1), NSGA2(crossover=1)):
    front = np.array([each.fitness.values for each in evolve(strategy, toolbox, generations=150, seed=1).front])
    distance = np.linalg.norm(front[:, None] - true_front, axis=2).min(axis=1).mean()
    print(f"{type(strategy).__name__}: {len(front)} solutions, at a mean distance of {distance:.4f}")
