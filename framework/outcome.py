"""What a run gives back."""

from dataclasses import dataclass

from deap.tools import Logbook

from .genome import Individual


@dataclass(frozen=True)
class Outcome:
    """The individuals that a run ended with, and its record."""

    best: Individual  # The member of highest merit.
    front: list[Individual]  # No duplicates; with one objective, `best` alone.
    population: list[Individual]
    seed: int
    generations: int
    evaluations: int
    seconds: float  # The search alone, without compiling.
    stopped_by: str  # A field of `Stop`, "interrupt", or "caller".
    logbook: Logbook
