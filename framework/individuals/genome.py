"""An individual that is a NumPy array, and that works correctly with DEAP's operators and archives."""

import array
from collections.abc import Sequence
from typing import Any

import numpy as np
from deap import base

from ..storage.migrations import upgrade_genome_state

Individual = Any  # A `Genome`, or any sequence with a `fitness`, such as those that `deap.creator` makes.


class Fitness(base.Fitness):
    """DEAP's fitness with the weights stored on the instance, so that no class has to be created at run time."""

    def __init__(self, weights: Sequence[float], wvalues: tuple[float, ...] = ()) -> None:
        self.weights = weights
        self.wvalues = wvalues

    def __deepcopy__(self, memo: Any) -> "Fitness":
        return Fitness(self.weights, self.wvalues)


class _EqualityMask(np.ndarray):
    """The result of an element-wise `==`. As a condition, it is true if all its elements are."""

    def __bool__(self) -> bool:
        return bool(np.asarray(self).all())


class Genome(np.ndarray):
    """An array of genes, by default 32-bit integers, with a `fitness`.

    It differs from a plain array in two ways. A slice is a copy and not a view, so that `cxTwoPoint` does not
    corrupt the children. And `a == b` can be used as a condition, so that `HallOfFame` needs no `similar` function.
    """

    fitness: Fitness

    def __new__(cls, genes: Any, weights: Sequence[float], dtype: Any = np.int32) -> "Genome":
        genome = np.array(genes, dtype=dtype).view(cls)
        genome.fitness = Fitness(weights)
        return genome

    def copy(self, order: Any = "C") -> "Genome":
        clone = np.ndarray.copy(self)
        clone.fitness = Fitness(self.fitness.weights, self.fitness.wvalues)
        return clone

    def __deepcopy__(self, memo: Any) -> "Genome":
        return self.copy()

    def __copy__(self) -> "Genome":
        return self.copy()

    def __reduce__(self) -> Any:
        return (
            Genome,
            (np.asarray(self), self.fitness.weights, self.dtype),
            (self.fitness.wvalues, getattr(self.fitness, "violation", 0.0)),
        )

    def __setstate__(self, state: Any) -> None:
        state = upgrade_genome_state(state)
        self.fitness.wvalues, self.fitness.violation = state

    def __getitem__(self, index: Any) -> Any:
        part = np.asarray(self)[index]
        return part.copy() if isinstance(index, slice) else part

    def __setitem__(self, index: Any, value: Any) -> None:
        np.asarray(self)[index] = value  # The inherited method would write into a copy made by `__getitem__`.

    def __eq__(self, other: object) -> Any:
        return np.asarray(np.asarray(self) == other).view(_EqualityMask)

    def __array_wrap__(self, result: Any, context: Any = None, return_scalar: bool = False) -> Any:
        """Make the result of arithmetic a plain array, since it has no fitness. An in-place result stays a genome."""
        if result is self:
            return self
        return np.asarray(result)[()] if return_scalar else np.asarray(result)


def set_genes(individual: Individual, genes: np.ndarray) -> Individual:
    """Overwrite all genes of an individual of any sequence type, and return the individual."""
    if isinstance(individual, np.ndarray):
        np.asarray(individual)[:] = genes
    elif isinstance(individual, array.array):
        individual[:] = array.array(individual.typecode, genes.tolist())
    else:
        individual[:] = genes.tolist()
    return individual
