"""An individual that is a NumPy array, and safe in the hands of DEAP's operators and archives."""

import array
from collections.abc import Sequence
from typing import Any

import numpy as np
from deap import base

Individual = Any  # A `Genome`, or any sequence with a `fitness`, as `deap.creator` makes them.


class Fitness(base.Fitness):
    """DEAP's fitness, with its weights on the instance, so that no class is made at run time."""

    def __init__(self, weights: Sequence[float], wvalues: tuple[float, ...] = ()) -> None:
        self.weights = weights
        self.wvalues = wvalues

    def __deepcopy__(self, memo: Any) -> "Fitness":
        return Fitness(self.weights, self.wvalues)


class _Agreement(np.ndarray):
    """An element-wise comparison that is true as a whole when all of it is."""

    def __bool__(self) -> bool:
        return bool(np.asarray(self).all())


class Genome(np.ndarray):
    """An array of genes, by default 32-bit integers, with a `fitness`.

    It differs from a plain array in two ways. A slice is a copy, so `cxTwoPoint` does not corrupt its
    children. And `a == b` can stand in an `if`, so `HallOfFame` needs no `similar`.
    """

    fitness: Fitness

    def __new__(cls, genes: Any, weights: Sequence[float], dtype: Any = np.int32) -> "Genome":
        genome = np.array(genes, dtype=dtype).view(cls)
        genome.fitness = Fitness(weights)
        return genome

    def copy(self, order: Any = "C") -> "Genome":
        twin = np.ndarray.copy(self)
        twin.fitness = Fitness(self.fitness.weights, self.fitness.wvalues)
        return twin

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
        paired = bool(state) and isinstance(state[0], tuple)  # Earlier releases pickled the values alone.
        self.fitness.wvalues, self.fitness.violation = state if paired else (state, 0.0)

    def __getitem__(self, index: Any) -> Any:
        part = np.asarray(self)[index]
        return part.copy() if isinstance(index, slice) else part

    def __setitem__(self, index: Any, value: Any) -> None:
        np.asarray(self)[index] = value  # NumPy's own would write into the copy that `__getitem__` makes.

    def __eq__(self, other: object) -> Any:
        return np.asarray(np.asarray(self) == other).view(_Agreement)

    def __array_wrap__(self, result: Any, context: Any = None, return_scalar: bool = False) -> Any:
        if result is self:
            return self
        return np.asarray(result)[()] if return_scalar else np.asarray(result)


def assign(individual: Individual, genes: np.ndarray) -> Individual:
    """Overwrite all genes of an individual of any sequence type."""
    if isinstance(individual, np.ndarray):
        np.asarray(individual)[:] = genes
    elif isinstance(individual, array.array):
        individual[:] = array.array(individual.typecode, genes.tolist())
    else:
        individual[:] = genes.tolist()
    return individual
