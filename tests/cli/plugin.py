"""A user's plugin, with operators that fail on purpose away from the root."""

import os
import random
import signal
import time

from evocom.algorithms import Genetic, recipe
from evocom.problems import objective, operator

ROOT = os.getpid()  # Only the root runs this file. Its functions travel by value.


@operator("mutate")
def shuffle_three(individual):
    for node in random.sample(range(len(individual)), 3):
        individual[node] = random.choice(individual)


@objective("inner-edges")
def inner_edges(labels, network):
    return (labels[network.sources] == labels[network.targets]).sum() - (labels == labels[0]).sum() ** 2 / 4


recipe(
    "my-search",
    "A search of the user's.",
    Genetic,
    problem="inner-edges",
    mutate="shuffle_three",
    population=60,
    generations=3,
)


@operator("mutate")
def raise_on_a_worker(individual):
    if os.getpid() != ROOT:
        raise RuntimeError("a fault in the user's code")


@operator("mutate")
def die_on_a_worker(individual):
    if os.getpid() != ROOT:
        os.kill(os.getpid(), signal.SIGKILL)


@operator("mutate")
def freeze_on_a_worker(individual):
    if os.getpid() != ROOT and os.path.exists("run.ckpt"):
        os.kill(os.getpid(), signal.SIGSTOP)


@operator("mutate")
def dawdle_on_a_worker(individual):
    if os.getpid() != ROOT and not os.path.exists("dawdled"):
        open("dawdled", "w").close()
        time.sleep(7)
