"""MAGA (Zhan, Zhang, Guan and Zhou) and the mutation-only algorithm that it grew from, for discrete loci.

The toolbox's `alleles()` gives each locus's alleles as a list, or all of them as arrays `starts` and `values`.
MAGA also uses `reassign` and `split` where the toolbox has them.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from ...framework.individuals.genome import Individual, assign
from ...framework.parameters.declaration import parameter, probability
from ...framework.strategy import State
from ...framework.work import Work
from .breeding import PopulationStrategy, fitness_shares, ranked, roulette, score_of


def cumulative_fitness(scores: np.ndarray) -> np.ndarray:
    """C(i): the share of the population that is no fitter than individual i."""
    return np.searchsorted(np.sort(scores), scores, side="right") / len(scores)


def allele_deviation(genes: np.ndarray, cumulative: np.ndarray) -> np.ndarray:
    """Each locus's standard deviation around its plain mean, weighted by C(i)."""
    return np.sqrt((cumulative[:, None] * (genes - genes.mean(axis=0)) ** 2).sum(axis=0) / cumulative.sum())


def allele_bias(genes: np.ndarray, shares: np.ndarray, choices: np.ndarray) -> np.ndarray:
    """Each locus's Kullback-Leibler divergence, in bits, of its alleles' shares from an even spread."""
    rows, loci = genes.shape
    bits = rows.bit_length()
    packed = np.sort((genes.T.astype(np.int64) << bits) | np.arange(rows), axis=1)
    alleles = packed >> bits
    first = np.ones((loci, rows), bool)
    first[:, 1:] = alleles[:, 1:] != alleles[:, :-1]
    starts = np.flatnonzero(first)
    held = np.add.reduceat(shares[packed.ravel() & ((1 << bits) - 1)], starts)
    return np.log2(choices) + np.bincount(starts // rows, held * np.log2(np.maximum(held, 1e-300)), loci)


class Alleles:
    def __init__(self, given: Any) -> None:
        if not isinstance(given, Mapping):
            given = {"starts": np.cumsum([0, *map(len, given)]), "values": np.concatenate(given)}
        self._starts, self._values = given["starts"], given["values"]
        self.choices = np.diff(self._starts)
        self.free = np.flatnonzero(self.choices > 1)  # A locus with one allele never mutates.

    def draw(self, loci: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        return self._values[self._starts[loci] + (rng.random(len(loci)) * self.choices[loci]).astype(np.int64)]


@dataclass(frozen=True)
class MOGA(PopulationStrategy):
    """Mutation only: with α = 1 − C(i), individual i mutates with probability α, at its α·L most varied loci."""

    needs = ("alleles",)
    ignores = ("mate", "mutate", "improve")
    chunk: ClassVar[int] = 25
    stored_name = "MOGA"

    def step(self, state: State, work: Work) -> State:
        population, alleles = list(state["population"]), Alleles(work.call("alleles"))
        genes, cumulative = (
            np.array(population),
            cumulative_fitness(np.array([score_of(each) for each in population])),
        )
        order = alleles.free[np.argsort(-allele_deviation(genes, cumulative)[alleles.free], kind="stable")]
        chosen = np.flatnonzero(work.rng.random(len(genes)) < 1 - cumulative)
        if not len(chosen):  # All are equally fit. Evaluate one even so, so that such a budget runs out.
            chosen = np.array([0])
        _mutate_leading(genes, chosen, order, 1 - cumulative, alleles, work.rng)
        for at, child in zip(chosen, self.spread(work, _rebuilt, [(population[at], genes[at]) for at in chosen])):
            population[at] = child
        return {"population": population}


@dataclass(frozen=True)
class MAGA(MOGA):
    """Elitism and roulette; the less fit mutate at their least biased loci, and the others search locally.

    Args:
        population: The number of individuals.
        elite_share, distinct_elite: The share of the fittest that stays, and whether copies enter it last.
        split: The chance that a local search is the toolbox's `split`.

    >>> toolbox = Locus(Modularity("karate")).toolbox()
    >>> best = evolve(MAGA(population=30), toolbox, generations=30, seed=1).best
    >>> len(toolbox.communities(best)) > 1
    True
    """

    elite_share: float = probability(0.1, "The share of the fittest that stays as it is.")
    split: float = probability(0.1, "The chance that a local search is a split, if the toolbox has one.")
    distinct_elite: bool = parameter(True, "The elite takes copies of one fitness last, so that it stays varied.")

    reads: ClassVar = ("reassignment",)  # Parameters of the representation that this strategy makes use of.
    stored_name = "MAGA"

    def step(self, state: State, work: Work) -> State:
        population, alleles, rng = ranked(state["population"]), Alleles(work.call("alleles")), work.rng
        scores = np.array([score_of(each) for each in population])
        elite = min(max(round(self.elite_share * len(population)), 1), len(population) - 1)
        picks = np.array([*range(elite), *roulette(rng, fitness_shares(scores), len(population) - elite)])
        order = self._least_informative(population, picks, scores, alleles, work)
        genes, alpha = np.array(population)[picks], 1 - cumulative_fitness(scores[picks])
        rest = np.arange(elite, len(picks))
        shaken = rng.random(len(rest)) < alpha[rest]
        _mutate_leading(genes, rest[shaken], order, alpha, alleles, rng)
        splitting = ~shaken & (rng.random(len(rest)) < self.split * work.has("split"))
        if len(order):
            nudged = rest[~shaken & ~splitting]
            loci = order[rng.integers(len(order), size=len(nudged))]
            genes[nudged, loci] = alleles.draw(loci, rng)
        parents = [population[at] for at in picks[elite:].tolist()]
        items = [
            (parent, None if split else row) for parent, row, split in zip(parents, genes[elite:], splitting.tolist())
        ]
        copies = self.distinct_elite & (np.diff(scores, prepend=np.inf) > -1e-12 * np.abs(scores))
        kept = [population[at] for at in np.argsort(copies, kind="stable")[:elite]]
        return {"population": self.spread(work, _rebuilt, items) + kept}

    def _least_informative(
        self,
        population: list[Individual],
        picks: np.ndarray,
        scores: np.ndarray,
        alleles: Alleles,
        work: Work,
    ) -> np.ndarray:
        """The loci that can mutate, by rising normalised bias. Ties fall at random."""
        shares = np.bincount(picks, fitness_shares(scores[picks]))
        present = np.flatnonzero(shares).tolist()
        counted = [population[at] for at in present]
        genes = np.array([work.call("reassign", each) for each in counted] if work.has("reassign") else counted)
        if genes.dtype.kind not in "iub":
            genes = np.unique(genes, return_inverse=True)[1].reshape(genes.shape)
        free = work.rng.permutation(alleles.free)
        bias = allele_bias(genes, shares[present], alleles.choices)[free] / np.log2(alleles.choices[free])
        return free[np.argsort(bias.round(9), kind="stable")]


def _mutate_leading(
    genes: np.ndarray,
    rows: np.ndarray,
    order: np.ndarray,
    alpha: np.ndarray,
    alleles: Alleles,
    rng: np.random.Generator,
) -> None:
    """Draw anew, in each of these rows, its share α of the loci, from the head of the order."""
    counts = np.ceil(alpha[rows] * len(order)).astype(np.int64)
    loci = order[np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)]
    genes[np.repeat(rows, counts), loci] = alleles.draw(loci, rng)


def _rebuilt(work: Work, item: tuple[Individual, np.ndarray | None]) -> list[Individual]:
    """A copy of the parent with these genes or, with none, after a split."""
    parent, genes = item
    child = work.clone(parent)
    child.fitness.wvalues = ()
    return [work.evaluate(work.vary("split", child)[0] if genes is None else assign(child, genes))]
