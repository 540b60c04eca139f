"""A division of a network, measured."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ...framework.errors import unknown
from ...framework.parameters import declared
from ..cover import Cover
from ..io.communities import CommunityReader
from ..io.networks import load_network, split_reading
from ..network import Network
from ..objectives import PROBLEMS, Problem
from ..scores.description import Description
from ..scores.quadratic import cover_terms, modularity_of
from .agreement import agreement_with


@dataclass(frozen=True, eq=False)
class Solution:
    """Communities, largest first, that cover every node."""

    network: Network = field(repr=False)
    cover: Cover = field(repr=False)
    modularity: float  # Of the network's kind, at resolution 1, whatever was optimised; Q_os with overlap.
    objectives: dict[str, float]
    bits_saved: float | None = None  # Description length against one community; of the partition, before overlap.
    truth: dict[str, float] | None = None  # Agreement with the known communities, where they were given.
    level: tuple[float, float] | None = None  # The resolutions over which it holds, where they are many.

    @cached_property
    def communities(self) -> list[set[Hashable]]:
        """Sets of the caller's own nodes, as networkx gives them."""
        return [set(members) for members in self.cover.members(self.network.nodes)]

    @cached_property
    def membership(self) -> dict[Hashable, int]:
        """Each node's place in `communities`; of a node in several, the first."""
        return dict(zip(self.network.nodes, self.cover.labels.tolist()))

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
        }
        return document | {name: value for name, value in optional.items() if value is not None}


class Evaluator:
    """Measures divisions of one network, by one problem and perhaps against a truth."""

    def __init__(self, network: Network, problem: Problem, truth: Cover | None) -> None:
        self.network, self.problem, self.truth = network, problem, truth
        self._plain = problem.plain if problem.network is network else modularity_of(network)

    @cached_property
    def description(self) -> Description:
        return Description(self.network)

    def measure(self, cover: Cover) -> Solution:
        """All but the agreement with the truth, which `choose` must never see."""
        bits = None if cover.overlapping else float(self.description.bits_saved(cover.labels))
        return Solution(self.network, cover, self.modularity(cover), self.problem.measure(cover), bits)

    def modularity(self, cover: Cover) -> float:
        return float(sum(cover_terms(self.network, self._plain, cover.division())))

    def agreement(self, cover: Cover) -> dict[str, float] | None:
        return None if self.truth is None else agreement_with(self.truth, cover)


def score(
    graph: Any,
    communities: Any,
    problem: str | type[Problem] = "modularity",
    *,
    truth: Any = None,
    column: str | int | None = None,
    **settings: Any,
) -> Solution:
    """Measure given communities. `settings` are reading options and the problem's parameters.

    A node that is in no community counts as one of its own.
    """
    reading, settings = split_reading(settings)
    cls = PROBLEMS.find(problem) if isinstance(problem, str) else problem
    for name in settings.keys() - declared(cls).keys():
        raise unknown(f"parameter of {cls.name} called", name, declared(cls))
    network = load_network(graph, **reading)
    reader = CommunityReader(network, column)
    cover = reader.division(communities, "The division", "Each other node stands alone.").completed()
    evaluator = Evaluator(network, cls(network, **settings), reader.truth(truth))
    reader.finish()
    return replace(evaluator.measure(cover), truth=evaluator.agreement(cover))
