"""The permutation representation of MEAs-SN, in which a genome is an order of the nodes."""

import numpy as np

from ...framework.errors import InputError
from ...framework.parameters.builtin import mark_builtin
from ...framework.parameters.declaration import parameter
from ..cover import LabelsOrCover
from ..local_search.tightness import grow_cover, grow_partition
from ..objectives import PROBLEMS
from .base import Operator, Representation, operator_parameter
from .representation import representation


@representation
class Permutation(Representation):
    """The genome is the order in which the nodes are added to communities, which may overlap.

    Each node in turn joins the first community whose tightness it raises, or else starts a new one (Liu, Liu and
    Jiang, 2014). A community is tight if the similarity between its members is high, compared with their similarity
    to other nodes.

    Without overlap, MEAs-SN decodes each permutation only once and then evolves the labels. To do the same, use the
    representation `labels` with `initialise="tightness"`.

    Args:
        problem: The problem that evaluates the genomes, such as `Modularity(graph)`.
        initialise, mate, mutate, improve: The operators, each given by its name in `evocom list operators` or as a
            function.
        overlapping: Whether a node joins every community whose tightness it raises, and not only the first.
        alpha: The exponent in the tightness of a community. A higher value gives smaller communities.

    >>> Permutation(Modularity([(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)])).communities([5, 0, 2, 4, 1, 3])
    [{0, 1, 2}, {3, 4, 5}]
    """

    initialise: Operator = operator_parameter("initialise", "shuffled")
    mate: Operator = operator_parameter("mate", "pmx")
    mutate: Operator = operator_parameter("mutate", "swap")
    overlapping: bool = parameter(False, "Let a node join every community that it makes tighter, not only the first.")
    alpha: float = parameter(
        1.0, "The exponent in the tightness of a community. A higher value gives smaller communities.", minimum=0
    )

    name = "permutation"
    decoder_reads = ("overlapping", "alpha")
    is_builtin = True

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.overlapping and not self.problem.overlaps:
            supported = ", ".join(name for name, problem in PROBLEMS.items() if problem.overlaps)
            raise InputError(
                f"The problem {self.problem.name} does not support overlapping communities. "
                f"These problems do: {supported}."
            )

    def fault(self, genes: np.ndarray) -> str | None:
        if fault := super().fault(genes):
            return fault
        if np.bincount(genes).max() > 1:
            return "a node appears more than once, but the genome must be a permutation"
        return None

    @mark_builtin
    def decode(self, genes: np.ndarray) -> LabelsOrCover:
        if self.overlapping:
            return grow_cover(self.problem.similarity, genes, self.alpha)
        return grow_partition(self.problem.similarity, genes, self.alpha)

    def encode(self, labels: np.ndarray) -> np.ndarray:
        """Order the nodes by community. Decoding this order does not always give the same partition back."""
        return np.argsort(labels, kind="stable")
