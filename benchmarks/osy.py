"""Osyczka and Kundu's problem of six constraints (1995), under our NSGA-II and pymoo's."""

import random
from collections.abc import Callable, Sequence

import moocore
import numpy as np
from deap import base, creator, tools

from evocom.algorithms import NSGA2
from evocom.framework import evolve

LOW, HIGH = [0.0, 0.0, 1.0, 0.0, 1.0, 0.0], [10.0, 10.0, 5.0, 6.0, 5.0, 10.0]
POPULATION, GENERATIONS, REFERENCE = 100, 249, [0, 80]


def objectives(x: Sequence[float]) -> tuple[float, float]:
    first = 25 * (x[0] - 2) ** 2 + (x[1] - 2) ** 2 + (x[2] - 1) ** 2 + (x[3] - 4) ** 2 + (x[4] - 1) ** 2
    return -first, sum(each * each for each in x)


def violation(x: Sequence[float]) -> list[float]:
    """Each as a share of its bound."""
    return [
        1 - (x[0] + x[1]) / 2,
        (x[0] + x[1]) / 6 - 1,
        (x[1] - x[0]) / 2 - 1,
        (x[0] - 3 * x[1]) / 2 - 1,
        ((x[2] - 3) ** 2 + x[3]) / 4 - 1,
        1 - ((x[4] - 3) ** 2 + x[5]) / 4,
    ]


creator.create("TwoCosts", base.Fitness, weights=(-1.0, -1.0))
creator.create("Design", list, fitness=creator.TwoCosts)
toolbox = base.Toolbox()
toolbox.register("individual", lambda: creator.Design(map(random.uniform, LOW, HIGH)))
toolbox.register("evaluate", objectives)
toolbox.register("violation", violation)
toolbox.register("mate", tools.cxSimulatedBinaryBounded, low=LOW, up=HIGH, eta=15.0)
toolbox.register("mutate", tools.mutPolynomialBounded, low=LOW, up=HIGH, eta=20.0, indpb=1 / 6)


def hypervolume(front: np.ndarray) -> float:
    """As a share of the true front's, which lies on five stretches."""
    steps = np.linspace(0, 1, 2000)
    stretches = [
        *([5, 1, 1 + 4 * t, 0, last, 0] for t in steps for last in (5, 1)),
        *([4.056 + 0.944 * t, (2.056 + 0.944 * t) / 3, 1, 0, 1, 0] for t in steps),
        *([0, 2, 1 + 2.732 * t, 0, 1, 0] for t in steps),
        *([t, 2 - t, 1, 0, 1, 0] for t in steps),
    ]
    true = [objectives(x) for x in stretches]
    return float(moocore.hypervolume(front, ref=REFERENCE) / moocore.hypervolume(true, ref=REFERENCE))


def ours(seed: int) -> np.ndarray:
    outcome = evolve(NSGA2(population=POPULATION, crossover=0.9), toolbox, generations=GENERATIONS, seed=seed)
    assert all(max(violation(each)) <= 0 for each in outcome.front)
    return np.array([each.fitness.values for each in outcome.front])


def pymoos(seed: int) -> np.ndarray:
    from pymoo.algorithms.moo import nsga2
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    return np.array(minimize(get_problem("osy"), nsga2.NSGA2(POPULATION), ("n_gen", GENERATIONS + 1), seed=seed).F)


RUNNERS: dict[str, Callable[[int], np.ndarray]] = {"evocom NSGA-II": ours, "pymoo NSGA-II": pymoos}
