"""A division of a network, measured."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from ...framework.errors import InputError, unknown
from ...framework.parameters.declaration import declared
from ..cover import Cover
from ..io.networks import load_network, split_reading
from ..io.partitions.reader import CommunityReader
from ..network import Network
from ..objectives.problem import AnyProblem, Problem, problem_class
from ..scores.description import Description
from ..scores.quadratic import Quadratic, cover_terms, modularity_of
from .agreement import agreement_with
from .overlap import main_homes
from .profiles import Profiles


class Solution:
    """Communities, largest first, that cover every node.

    Attributes:
        communities: Sets of the caller's own nodes.
        membership: Each node's place in `communities`.
        labels: The same as an array, in the order of `network.nodes`.
        modularity: Of the network's kind, at resolution 1, whatever was optimised; Q_os with overlap.
        objectives: The problem's, by name.
        bits_saved: The description length against one community; with overlap, of the nodes' main communities.
        truth: The agreement with the known communities, where they were given.
        level: The resolutions over which it holds, where they are many.
        names: With `numbered_as`, what each community is called.
        slices: With `time`, each slice's `from` and `to`, and the `membership` of the nodes with an edge in it.

    >>> score([("a", "b"), ("c", "d")], [{"a", "b"}, {"c", "d"}]).membership
    {'a': 0, 'b': 0, 'c': 1, 'd': 1}
    """

    level: tuple[float, float] | None = None
    names: list[int | str] | None = None

    def __init__(
        self, evaluator: "Evaluator", decode: Callable[[], Cover], partition: "Solution | None" = None
    ) -> None:
        """Each figure is worked out when it is first asked for. `partition` is what overlap was added to."""
        self.network = evaluator.network
        self._evaluator, self._decode, self._partition = evaluator, decode, partition

    def __repr__(self) -> str:
        return f"<Solution: {self.cover.count:,} communities, modularity {self.modularity:.6f}>"

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self.measured()).items() if not name.startswith("_")}

    def measured(self) -> "Solution":
        """Itself, with nothing left to work out."""
        for name in ("cover", "modularity", "objectives", "bits_saved", "truth"):
            getattr(self, name)
        return self

    @cached_property
    def cover(self) -> Cover:
        return self._decode()

    @cached_property
    def modularity(self) -> float:
        return self._evaluator.modularity(self.cover)

    @cached_property
    def objectives(self) -> dict[str, float]:
        return self._partition.objectives if self._partition else self._evaluator.problem.measure(self.cover)

    @cached_property
    def bits_saved(self) -> float | None:
        return self._partition.bits_saved if self._partition else self._evaluator.bits_saved(self.cover)

    @cached_property
    def truth(self) -> dict[str, float] | None:
        known = self._evaluator.truth
        return None if known is None else agreement_with(known, self.cover)

    @cached_property
    def communities(self) -> list[set[Any]]:
        """Sets of the caller's own nodes, as networkx gives them."""
        return [set(members) for members in self.cover.members(self.network.nodes)]

    @cached_property
    def membership(self) -> dict[Any, int]:
        """Each node's place in `communities`; of a node in several, the first."""
        return dict(zip(self.network.nodes, self.labels.tolist()))

    @property
    def labels(self) -> np.ndarray:
        return self.cover.labels.astype(np.int64)

    @property
    def slices(self) -> list[dict[str, Any]] | None:
        return None

    @cached_property
    def profiler(self) -> Profiles:
        return Profiles(self.network, self.cover, self.labels)

    def to_dict(self, names: list[str] | None = None) -> dict[str, Any]:
        """The solution as the JSON shows it."""
        document = {
            "communities": self.cover.members(names or self.network.names()),
            "modularity": self.modularity,
            "objectives": self.objectives,
        }
        optional = {
            "bits_saved": self.bits_saved,
            "truth": self.truth,
            "level": self.level and list(self.level),
            "names": self.names,
        }
        return document | {name: value for name, value in optional.items() if value is not None}


class Evaluator:
    """Measures divisions of one network, by one problem and perhaps against a truth."""

    def __init__(self, network: Network, problem: Problem, truth: Cover | None) -> None:
        self.network, self.problem, self.truth = network, problem, truth

    @cached_property
    def _plain(self) -> Quadratic:
        return self.problem.plain if self.problem.network is self.network else modularity_of(self.network)

    @cached_property
    def description(self) -> Description:
        return Description(self.network)

    def solution(self, cover: Cover, partition: Solution | None = None) -> Solution:
        return Solution(self, lambda: cover, partition)

    def bits_saved(self, cover: Cover) -> float:
        """Where communities overlap, of the partition that leaves each node where it is tied most."""
        return float(self.description.bits_saved(main_homes(self.network, cover)))

    def modularity(self, cover: Cover) -> float:
        return float(sum(cover_terms(self.network, self._plain, cover.division())))


def score(
    graph: Any,
    communities: Any,
    problem: AnyProblem = "modularity",
    *,
    truth: Any = None,
    column: str | int | None = None,
    **settings: Any,
) -> Solution:
    """Measure given communities. A node that is in none counts as one of its own.

    Args:
        graph: Anything that `load_network` takes.
        communities: Sets of nodes, a mapping from nodes, a label for each node, a result, a node attribute or a path.
        problem: What gives the `objectives`, by its name or class, or as a function `f(labels, network)`.
        truth: Known communities in any of those forms, to measure the agreement with.
        column: The column of a file that holds the communities.
        **settings: Reading options, and the problem's parameters.

    Returns:
        A `Solution`.

    >>> round(score("karate", "club").modularity, 4)
    0.3582
    """
    reading, settings = split_reading(settings, samples=True)
    cls = problem_class(problem)
    for name in settings.keys() - declared(cls).keys():
        raise unknown(f"parameter of {cls.name} called", name, declared(cls))
    network = load_network(graph, **reading)
    if cls.timed:
        raise InputError("score measures one division of the whole network. For slices, give it as initial to detect.")
    reader = CommunityReader(network, column)
    cover = reader.division(communities, "The division", "Each other node stands alone.").completed()
    known = None if truth is None else reader.division(truth, "The truth", "Agreement is measured on those.")
    evaluator = Evaluator(network, cls(network, **settings), known)
    reader.finish()
    return evaluator.solution(cover).measured()
