"""A quick stand-in for `deepcopy`, the `clone` of a stock toolbox, which takes three to seven times as long."""

import array
import copy
from functools import cache
from typing import Any

from deap import creator
from deap.base import Fitness

from .genome import Individual

_IMMUTABLE = frozenset({bool, int, float, str})


def deep_copy(individual: Individual) -> Individual:
    """What `copy.deepcopy` gives, and sooner for a flat list or array from `deap.creator` that has only a fitness."""
    kind: Any = type(individual)
    fitness: Any = type(individual.fitness)
    base = _plain_base(kind)
    if base is None or len(individual.__dict__) != 1 or _plain_base(fitness) is not Fitness:
        return copy.deepcopy(individual)
    if base is not list:
        twin: Individual = array.array.__new__(kind, individual.typecode, individual)
    elif _IMMUTABLE.issuperset(map(type, individual)):
        twin = list.__new__(kind)
        list.extend(twin, individual)
    else:
        return copy.deepcopy(individual)
    twin.fitness = object.__new__(fitness)
    twin.fitness.wvalues = individual.fitness.wvalues
    return twin


@cache
def _plain_base(kind: Any) -> type | None:
    """The class that `creator` made this one from, if it is one that is known here, with nothing added."""
    if type(kind) is not creator.MetaCreator or not kind.reduce_args[2].keys() <= {"fitness", "typecode", "weights"}:
        return None
    return kind.__base__ if kind.__base__ in (list, creator.class_replacers[array.array], Fitness) else None
