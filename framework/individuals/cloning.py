"""A faster replacement for `copy.deepcopy`, DEAP's default `clone`, which takes three to seven times as long."""

import array
import copy
from functools import cache
from typing import Any

from deap import creator
from deap.base import Fitness

from .genome import Individual

_IMMUTABLE_TYPES = frozenset({bool, int, float, str})
_STANDARD_ATTRIBUTES = frozenset({"fitness", "typecode", "weights"})


def deep_copy(individual: Individual) -> Individual:
    """Return the same as `copy.deepcopy`.

    It is faster for a flat list or `array.array` from `deap.creator` whose only attribute is a plain fitness.
    """
    individual_class: Any = type(individual)
    fitness_class: Any = type(individual.fitness)
    base = _plain_base(individual_class)
    if base is None or len(individual.__dict__) != 1 or _plain_base(fitness_class) is not Fitness:
        return copy.deepcopy(individual)
    if base is not list:
        clone: Individual = array.array.__new__(individual_class, individual.typecode, individual)
    elif _IMMUTABLE_TYPES.issuperset(map(type, individual)):
        clone = list.__new__(individual_class)
        list.extend(clone, individual)
    else:
        return copy.deepcopy(individual)
    clone.fitness = object.__new__(fitness_class)
    clone.fitness.wvalues = individual.fitness.wvalues
    return clone


@cache
def _plain_base(cls: Any) -> type | None:
    """Return the base of a class that `creator` made from a list, an array or a fitness with nothing added."""
    if type(cls) is not creator.MetaCreator:
        return None
    _, _, attributes = cls.reduce_args
    known_bases = (list, creator.class_replacers[array.array], Fitness)
    if attributes.keys() <= _STANDARD_ATTRIBUTES and cls.__base__ in known_bases:
        return cls.__base__
    return None
