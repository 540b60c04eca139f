"""What a run gives back."""

from dataclasses import dataclass

from deap.tools import Logbook

from .individuals.genome import Individual


@dataclass(frozen=True)
class Outcome:
    """The individuals that a run ended with, and its record.

    Attributes:
        best: The member of highest merit.
        front: The members that none dominates, without duplicates; with one objective, `best` alone.
        population: All members.
        seed: The one that was given or drawn.
        generations, evaluations, seconds: What the search took, without compiling.
        stopped_by: The name of a stopping rule, "interrupt", or "caller".
        logbook: DEAP's, with a row for each generation.

    >>> evolve(Genetic(population=10), Locus(Modularity("karate")).toolbox(), generations=3).stopped_by
    'generations'
    """

    best: Individual
    front: list[Individual]
    population: list[Individual]
    seed: int
    generations: int
    evaluations: int
    seconds: float
    stopped_by: str
    logbook: Logbook
