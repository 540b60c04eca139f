"""The options that every algorithm takes.

Each is declared here once. The command line, the Python keywords and the reference page derive from these declarations.
The options for reading, for given communities and for stopping are declared beside the code that uses them.
"""

import math
import sys
from dataclasses import dataclass
from typing import Any

from ...framework.control.stopping import Stop
from ...framework.executors.backends import BACKENDS
from ...framework.parameters.declaration import Flag, OptionGroup, option, parameter, probability
from ...problems.io.options import ReadOptions
from ...problems.io.partitions.options import GivenPartitions

_SEARCH = "The search"


@dataclass(frozen=True)
class Method(OptionGroup):
    """Which algorithm runs, on which problem. These are fields of the `Request` itself, so do not add options here."""

    title = _SEARCH

    algorithm: str = option(
        "memetic",
        "memetic finds the highest modularity, multiscale finds the communities that the data supports best, and "
        "leiden is the fastest. For the others, see `evocom list algorithms`.",
        Flag("NAME", short="-a"),
    )
    problem: Any = option(
        None, "What to optimise; see `evocom list problems`. Each algorithm has a default.", Flag("NAME", short="-p")
    )
    seed: int | None = option(
        None, "The same seed gives the same result. By default one is drawn, and reported.", Flag("N"), minimum=0
    )


@dataclass(frozen=True)
class CommonParameters(OptionGroup):
    """Flags for parameters that most strategies or problems have. Each value goes to the class that declares it."""

    title = _SEARCH

    resolution: float | None = option(
        None,
        "How finely to split. Above the default of 1 gives smaller communities, and below it larger ones.",
        Flag("X"),
        minimum=0,
    )
    population: int | None = option(None, "The number of individuals in the population.", Flag("N"), minimum=2)


@dataclass(frozen=True)
class SearchSpace(OptionGroup):
    """What the search works on."""

    title = _SEARCH

    representation: str = parameter("labels", "How a partition is encoded; see `evocom list representations`.")
    reduced: bool = parameter(
        False, "Search a reduced network: only the node pairs that are heavier than the mean pair, without weights."
    )
    contract: bool = parameter(
        False, "With choose=persistence, search a large network as a smaller one whose nodes are fine blocks."
    )


@dataclass(frozen=True)
class Selection(OptionGroup):
    """How the result is made from the final population."""

    title = _SEARCH

    choose: str | None = parameter(
        None,
        "How the best solution is picked. By default by the objective or, if there are several, by modularity.",
        choices=("objective", "modularity", "description-length", "persistence"),
    )
    keep_best: bool = parameter(False, "Let the best individual of any generation be the result, even if it died out.")
    overlap: bool = option(False, "Allow a node to be in several communities.")
    tree: int | None = option(
        None, "Split each community on its own, again and again, until none has over N nodes.", Flag("N"), minimum=1
    )
    significance: float = probability(0.01, "With overlap: the accepted chance that a node gets a false membership.")
    stability: bool = option(
        False, "Measure how much of each community is found again when a fifth of the edges is left out."
    )


@dataclass(frozen=True)
class SizeLimits(OptionGroup):
    """Constraints on the number of communities and on their sizes. The result always meets them."""

    title = "Constraints"

    communities: int | None = option(None, "Find exactly K communities.", Flag("K"), minimum=1)
    min_size: int | None = option(None, "Every community has at least N nodes.", Flag("N"), minimum=1)
    max_size: int | None = option(None, "Every community has at most N nodes.", Flag("N"), minimum=1)

    @property
    def are_set(self) -> bool:
        return any(self.parameters().values())


@dataclass(frozen=True)
class Execution(OptionGroup):
    """Where the search runs, and who watches it. None of this changes the result."""

    title = "Workers and checkpoints"

    backend: Any = option(
        None,
        f"Where the work runs: {', '.join(BACKENDS)}. By default evocom follows the launcher, such as mpiexec, or uses "
        "threads where they help. In Python also any concurrent.futures.Executor.",
        Flag("NAME"),
    )
    workers: int | None = option(
        None, "The number of threads or processes. By default one for each core.", Flag("N"), minimum=1
    )
    checkpoint: Any = option(
        None, "Save the run here, on a timer, on a signal and at the end. `evocom resume` continues it.", Flag("PATH")
    )
    checkpoint_every: float = option(60.0, "The time between two saves of the checkpoint.", Flag("SECONDS"), minimum=0)
    callbacks: Any = parameter((), "In Python: functions that are called with the `Run` after each generation.")
    progress: bool = parameter(False, "In Python: whether to show a progress bar.")

    def __post_init__(self) -> None:
        if self.checkpoint_every in (math.inf, "inf"):  # It means never, but a declared number must be finite.
            object.__setattr__(self, "checkpoint_every", sys.float_info.max)
        super().__post_init__()


# The options that every algorithm takes, and that are stored with the parameters of its strategy and problem.
SEARCH_OPTIONS: tuple[type[OptionGroup], ...] = (Stop, SearchSpace, Selection, SizeLimits)
# All options, in the order of `--help` and of the reference page.
ALL_OPTIONS: tuple[type[OptionGroup], ...] = (
    Method,
    CommonParameters,
    SearchSpace,
    Selection,
    SizeLimits,
    Stop,
    GivenPartitions,
    ReadOptions,
    Execution,
)
