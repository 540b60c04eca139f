"""The result of a run."""

from dataclasses import dataclass

from deap.tools import Logbook

from .individuals.genome import Individual


@dataclass(frozen=True)
class Outcome:
    """The individuals that a run ended with, and the record of the run.

    Attributes:
        best: The individual of highest merit. Unless the toolbox has a `merit` function, that is the sum of the
            weighted objectives.
        front: The individuals that no other dominates, without duplicates. With one objective, it holds only `best`.
        population: All individuals at the end of the run.
        seed: The seed that was given or drawn.
        generations: The number of complete generations after the initial population.
        evaluations: The number of calls of the objective.
        seconds: The duration of the search, without the time for compiling.
        stopped_by: The name of the stopping rule that ended the run, or "interrupt". It is "caller" if the outcome
            was taken before the run ended.
        logbook: DEAP's logbook, with one row for each generation.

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
