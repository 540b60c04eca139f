"""A permutation of the nodes, decoded by tightness."""

import numpy as np

from ...framework.errors import InputError
from ...framework.parameters.declaration import parameter
from ..cover import Division
from ..local_search.tightness import grow_cover, grow_partition
from ..objectives import PROBLEMS
from .representation import Operator, Representation, choice, representation


@representation
class Permutation(Representation):
    """The order in which nodes join the communities whose tightness they raise (Liu, Liu and Jiang, 2014).

    To decode once and go on with labels, as MEAs-SN does for separate communities, use `Labels` with
    `initialise="tightness"`.

    Args:
        problem: What the genomes are scored by, such as `Modularity(graph)`.
        initialise, mate, mutate, improve: Operators, each by its name in `evocom list operators` or as a function.
        overlapping: Whether a node joins every community whose tightness it raises.
        alpha: The exponent of tightness; a higher one gives smaller communities.

    >>> Permutation(Modularity([(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)])).communities([5, 0, 2, 4, 1, 3])
    [{0, 1, 2}, {3, 4, 5}]
    """

    initialise: Operator = choice("initialise", "shuffled")
    mate: Operator = choice("mate", "pmx")
    mutate: Operator = choice("mutate", "swap")
    overlapping: bool = parameter(False, "A node joins every community whose tightness it raises.")
    alpha: float = parameter(1.0, "The exponent of tightness; a higher one gives smaller communities.", minimum=0)

    name = "permutation"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.overlapping and not self.problem.overlaps:
            others = ", ".join(name for name, each in PROBLEMS.items() if each.overlaps)
            raise InputError(f"The problem {self.problem.name} knows no overlap. These do: {others}.")

    def fault(self, genes: np.ndarray) -> str | None:
        return super().fault(genes) or (None if np.bincount(genes).max() == 1 else "a node stands in it twice")

    def decode(self, genes: np.ndarray) -> Division:
        return (grow_cover if self.overlapping else grow_partition)(self.problem.similarity, genes, self.alpha)

    def encode(self, labels: np.ndarray) -> np.ndarray:
        return np.argsort(labels, kind="stable")
