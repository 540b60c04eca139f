"""ZDT1 under our strategies, DEAP's own loop and pymoo, with the same operators and evaluations."""

import array
import random
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from deap import base, benchmarks, creator, tools

from evocom.algorithms import MOEAD, NSGA2
from evocom.framework import Strategy, evolve

POPULATION, GENERATIONS, VARIABLES = 100, 249, 30

creator.create("Costs", base.Fitness, weights=(-1.0, -1.0))
creator.create("Vector", array.array, typecode="d", fitness=creator.Costs)
toolbox = base.Toolbox()
toolbox.register("individual", tools.initRepeat, creator.Vector, random.random, VARIABLES)
toolbox.register("evaluate", benchmarks.zdt1)
toolbox.register("mate", tools.cxSimulatedBinaryBounded, low=0.0, up=1.0, eta=20.0)
toolbox.register("mutate", tools.mutPolynomialBounded, low=0.0, up=1.0, eta=20.0, indpb=1 / VARIABLES)


def distance(front: np.ndarray) -> float:
    """The mean distance from the true front to the nearest point that was found."""
    x = np.linspace(0, 1, 500)
    return float(np.linalg.norm(np.column_stack([x, 1 - np.sqrt(x)])[:, None] - front, axis=2).min(axis=1).mean())


def ours(strategy: Strategy, seed: int) -> np.ndarray:
    return np.array(
        [each.fitness.values for each in evolve(strategy, toolbox, generations=GENERATIONS, seed=seed).front]
    )


def deap_loop(sort: str, seed: int) -> np.ndarray:
    """The loop that one writes by hand with DEAP. Its default sort is "standard", and "log" is its fastest."""
    random.seed(seed)
    population: list[Any] = []
    children = [toolbox.individual() for _ in range(POPULATION)]
    for _ in range(GENERATIONS + 1):
        for child in children:
            child.fitness.values = toolbox.evaluate(child)
        population = tools.selNSGA2(population + children, POPULATION, nd=sort)
        children = [toolbox.clone(each) for each in tools.selTournamentDCD(population, POPULATION)]
        for first, second in zip(children[::2], children[1::2]):
            if random.random() < 0.9:
                toolbox.mate(first, second)
        for child in children:
            toolbox.mutate(child)
    return np.array([each.fitness.values for each in population])


def pymoo_run(name: str, seed: int) -> np.ndarray:
    from pymoo.algorithms.moo import moead, nsga2
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    directions = np.column_stack([np.linspace(0, 1, POPULATION), np.linspace(1, 0, POPULATION)])
    algorithm = nsga2.NSGA2(pop_size=POPULATION) if name == "nsga2" else moead.MOEAD(directions, n_neighbors=20)
    return np.array(minimize(get_problem("zdt1"), algorithm, ("n_gen", GENERATIONS + 1), seed=seed).F)


RUNNERS: dict[str, Callable[[int], np.ndarray]] = {
    "evocom NSGA-II": partial(ours, NSGA2(crossover=0.9)),
    "pymoo NSGA-II": partial(pymoo_run, "nsga2"),
    "DEAP's NSGA-II": partial(deap_loop, "standard"),
    "DEAP's NSGA-II, with its fast sort": partial(deap_loop, "log"),
    "evocom MOEA/D": partial(ours, MOEAD(crossover=1.0)),
    "pymoo MOEA/D": partial(pymoo_run, "moead"),
}
