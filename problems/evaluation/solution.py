"""Communities together with their measures."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any, Protocol, Self

import numpy as np

from ..cover import Cover, LabelsOrCover
from ..io.writing.writers import WRITERS
from ..io.writing.written import FIRST_UNUSED, CommunityOutput
from ..network import Network
from ..scores.description import Description
from ..scores.quadratic import Quadratic, cover_terms, modularity_of
from .agreement import agreement_with
from .overlap import main_communities
from .profiles import Profiles


class Solution:
    """Communities that cover every node, largest first.

    Attributes:
        communities: The communities, as sets of the caller's own nodes.
        membership: For each node, the index of its community in `communities`.
        labels: The same indices as an array, in the order of `network.nodes`.
        modularity: The modularity at resolution 1, whatever was optimised. With overlap it is the variant Q_os.
        objectives: The values of the problem's objectives, by name.
        bits_saved: The evidence for the communities: how much shorter they make a compressed description of the
            network than a single community does. With overlap, each node counts in its main community.
        truth: Measures of the agreement with the known communities, if those were given.
        level: The lowest and the highest resolution at which this solution is the best, if that range is wide.
        names: With `update` or `numbered_as`, the name of each community.
        first_unused: The number that the next new community will get, if `names` alone cannot tell it. That is so
            when the community with the highest number has ended.
        slices: With `time`, each slice's `from` and `to`, and the `membership` of the nodes that have an edge in it.

    >>> score([("a", "b"), ("c", "d")], [{"a", "b"}, {"c", "d"}]).membership
    {'a': 0, 'b': 0, 'c': 1, 'd': 1}
    """

    level: tuple[float, float] | None = None
    names: list[int | str] | None = None
    first_unused: int | None = None

    def __init__(
        self, evaluator: "Evaluator", decode: Callable[[], Cover], partition: "Solution | None" = None
    ) -> None:
        """Nothing is decoded or measured until it is asked for, since a front can hold many large solutions.

        If overlap was added to a `partition`, the objectives and the evidence are those of that partition.
        """
        self.network = evaluator.network
        self._evaluator = evaluator
        self._decode = decode
        self._partition = partition

    def __repr__(self) -> str:
        return f"<Solution: {self.cover.count:,} communities, modularity {self.modularity:.6f}>"

    def __getstate__(self) -> dict[str, Any]:
        """Pickle the measures instead of the evaluator, which may hold a user's function."""
        return {name: value for name, value in vars(self.measured()).items() if not name.startswith("_")}

    def measured(self) -> Self:
        """Compute every measure now, and return this solution."""
        for name in ("cover", "modularity", "objectives", "bits_saved", "truth"):
            getattr(self, name)
        return self

    def with_names(self, names: list[int | str] | None, first_unused: int | None = None) -> Self:
        """Return a copy whose communities have these names."""
        named = object.__new__(type(self))  # `copy.copy` would go through `__getstate__`, and measure everything.
        vars(named).update(vars(self), names=names, first_unused=first_unused)
        return named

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

    def bits_saved_up_to(self, enough: float) -> float | None:
        """Return `bits_saved`, or a lower bound on it if that is above `enough`. The bound is quicker to compute."""
        is_known = "bits_saved" in vars(self) or self._partition is not None
        if is_known or self.cover.overlapping:
            return self.bits_saved
        bound = self._evaluator.description.least_bits_saved(self.cover.labels)
        return bound if bound > enough else self.bits_saved

    @cached_property
    def truth(self) -> dict[str, float] | None:
        known = self._evaluator.truth
        return None if known is None else agreement_with(known, self.cover)

    @cached_property
    def communities(self) -> list[set[Any]]:
        return [set(members) for members in self.cover.members(self.network.nodes)]

    @cached_property
    def membership(self) -> dict[Any, int]:
        """A node that is in several communities is mapped to the largest of them."""
        return dict(zip(self.network.nodes, self.labels.tolist()))

    @property
    def labels(self) -> np.ndarray:
        return self.cover.labels.astype(np.int64)

    @property
    def row_labels(self) -> np.ndarray:
        """The community of each row of `to_table`."""
        return self.labels

    @property
    def slices(self) -> list[dict[str, Any]] | None:
        return None

    @cached_property
    def profiler(self) -> Profiles:
        return Profiles(self.network, self.cover, self.labels)

    def named(self, labels: np.ndarray) -> list[Any]:
        """Return the names of the communities that have these indices. Without `names`, the index is the name."""
        indices: list[int] = labels.tolist()
        return indices if self.names is None else [self.names[index] for index in indices]

    def to_dict(self, node_names: list[str] | None = None) -> dict[str, Any]:
        """Return the solution as the JSON shows it."""
        document = {
            "communities": self.cover.members(node_names or self.network.names()),
            "modularity": self.modularity,
            "objectives": self.objectives,
        }
        optional = {
            "bits_saved": self.bits_saved,
            "truth": self.truth,
            "level": self.level and list(self.level),
            "names": self.names,
            FIRST_UNUSED: self.first_unused,
        }
        return document | {name: value for name, value in optional.items() if value is not None}

    def to_text(self, suffix: str, extra_columns: dict[str, np.ndarray]) -> Iterable[str]:
        """Return the text of a file such as ".csv", in parts. An extra column has a value for each node."""
        columns = extra_columns | self._first_unused_column()
        return WRITERS[suffix](self.network, CommunityOutput(self.cover, self.labels, self.names, columns))

    def to_table(self, extra_columns: dict[str, Any]) -> tuple[Sequence[Hashable], dict[str, Any]]:
        """Return the index and the columns of a table that has a row for each node."""
        columns: dict[str, Any] = {"community": self.named(self.labels)}
        if self.cover.overlapping:
            labels_by_node = np.split(self.cover.groups, self.cover.starts[1:-1])
            columns["communities"] = [self.named(labels) for labels in labels_by_node]
        titles = [profile["title"] for profile in self.profiler.to_list(self.network.nodes)]
        columns |= extra_columns
        columns["title"] = [titles[label] for label in self.labels.tolist()]
        return self.network.nodes, columns | self.profiler.roles() | self._first_unused_column()

    def _first_unused_column(self) -> dict[str, np.ndarray]:
        return {} if self.first_unused is None else {FIRST_UNUSED: np.full(len(self.network), self.first_unused)}


class MeasuredProblem(Protocol):
    """What an `Evaluator` needs from a `Problem`."""

    @property
    def network(self) -> Network: ...

    @property
    def plain(self) -> Quadratic: ...

    @property
    def solution_type(self) -> type[Solution]: ...

    def quality(self, weights: Sequence[float] | None = None) -> Any: ...

    def modularity(self, communities: LabelsOrCover) -> float: ...

    def measure(self, cover: Cover) -> dict[str, float]: ...


class Evaluator:
    """Measures solutions on one network, by one problem's objectives and, if it is given, against the truth.

    The problem may have another network than the user's: a reduced one, or one that is expanded over time slices.
    """

    def __init__(self, network: Network, problem: MeasuredProblem, truth: Cover | None) -> None:
        self.network = network
        self.problem = problem
        self.truth = truth

    @cached_property
    def description(self) -> Description:
        return Description(self.network)

    @cached_property
    def degrees(self) -> np.ndarray:
        """The number of neighbours of each node of the problem's network."""
        return np.diff(self.problem.plain.graph.indptr).astype(float)

    def solution(self, cover: Cover, partition: Solution | None = None) -> Solution:
        """Return the problem's kind of solution for a cover of the problem's network."""
        return self.problem.solution_type(self, lambda: cover, partition)

    def lazy_solution(self, decode: Callable[[], Cover]) -> Solution:
        """The same as `solution`, for a cover that is only decoded if it is needed."""
        return self.problem.solution_type(self, decode)

    def hides_no_split(self, labels: np.ndarray, resolution: float) -> bool:
        """Whether communities that the search could not split are known to stay whole at this resolution."""
        return False

    def bits_saved(self, cover: Cover) -> float:
        """Where communities overlap, each node counts in the community to which it has the most weight."""
        return float(self.description.bits_saved(main_communities(self.network, cover)))

    def modularity(self, cover: Cover) -> float:
        return float(sum(cover_terms(self.network, self._modularity, cover.labels_or_cover())))

    @cached_property
    def _modularity(self) -> Quadratic:
        return self.problem.plain if self.problem.network is self.network else modularity_of(self.network)
