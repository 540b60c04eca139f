"""MAGA (Zhan, Zhang, Guan and Zhou), and its predecessor MOGA. Both need genomes with discrete alleles.

The toolbox must have `alleles()`, which returns what `loci.Alleles` takes. MAGA also uses two optional entries:

- `reassign(individual)` returns genes in which alleles with the same effect have the same value.
- `split(individual)` is a local search that splits one community.

Step numbers refer to the list in section III of the paper.
"""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ...framework.individuals.genome import Individual, set_genes
from ...framework.parameters.builtin import mark_builtin
from ...framework.parameters.declaration import parameter, probability
from ...framework.strategy import State
from ...framework.work import Work
from .breeding import ELITE_SHARE_HELP, PopulationStrategy
from .loci import Alleles, allele_bias, allele_deviation, cumulative_fitness
from .selection import SCORE_TOLERANCE, elite_size, fitness_shares, ranked, roulette, scores_of

_BIAS_DECIMALS = 9  # Biases are rounded to this many decimals, so that rounding errors do not break ties.

# How to make a child: its parent, and its new genes. If the genes are None, the toolbox's `split` changes the parent.
_Change = tuple[Individual, np.ndarray | None]


@dataclass(frozen=True)
class MOGA(PopulationStrategy):
    """The mutation-only genetic algorithm.

    Let C(i) be the fraction of the population that is not fitter than individual i, and let α = 1 − C(i). Individual
    i mutates with probability α. It then gets new alleles at the fraction α of the loci that vary most.
    """

    needs = ("alleles",)
    ignores = ("mate", "mutate", "improve")
    chunk_size: ClassVar[int] = 25

    @mark_builtin
    def step(self, state: State, work: Work) -> State:
        population = list(state["population"])
        alleles = Alleles(work.call("alleles"))
        genes = np.array(population)
        cumulative = cumulative_fitness(scores_of(population))
        alpha = 1 - cumulative

        loci = rank_loci_by_deviation(genes, cumulative, alleles)
        mutants = _select_mutants(alpha, work.rng)
        mutate_leading_loci(genes, mutants, loci, alpha, alleles, work.rng)

        children = self.map_in_chunks(work, _make_child, [(population[row], genes[row]) for row in mutants])
        for row, child in zip(mutants, children):
            population[row] = child
        return {"population": population}


def rank_loci_by_deviation(genes: np.ndarray, cumulative: np.ndarray, alleles: Alleles) -> np.ndarray:
    """Return the mutable loci, with the highest standard deviation first."""
    deviations = allele_deviation(genes, cumulative)[alleles.mutable_loci]
    return alleles.mutable_loci[np.argsort(-deviations, kind="stable")]


def _select_mutants(alpha: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Select each individual with its probability α, and return the indices."""
    mutants = np.flatnonzero(rng.random(len(alpha)) < alpha)
    if len(mutants) == 0:
        # If all are equally fit, none is ever selected. Evaluate one anyway, so that a limit on evaluations is reached.
        return np.array([0])
    return mutants


def mutate_leading_loci(
    genes: np.ndarray,
    rows: np.ndarray,
    ranked_loci: np.ndarray,
    alpha: np.ndarray,
    alleles: Alleles,
    rng: np.random.Generator,
) -> None:
    """In each of the given rows of `genes`, draw new alleles for the first `alpha[row]` fraction of `ranked_loci`."""
    counts = np.ceil(alpha[rows] * len(ranked_loci)).astype(np.int64)
    # For the counts [2, 3], the ranks are [0, 1, 0, 1, 2].
    ranks = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    loci = ranked_loci[ranks]
    genes[np.repeat(rows, counts), loci] = alleles.draw(loci, rng)


@dataclass(frozen=True)
class MAGA(MOGA):
    """The modified adaptive genetic algorithm (Zhan, Zhang, Guan and Zhou).

    The best individuals survive unchanged, and roulette selection fills the other places. A selected individual of
    low fitness is likely to mutate, at the loci on which the population agrees least. The other selected individuals
    take one step of local search.

    Args:
        population: The number of individuals.
        elite_share: The fraction of the population, best first, that survives a generation unchanged.
        split: The probability that a step of local search is the toolbox's `split`. Otherwise one locus changes.
        distinct_elite: Whether the elite prefers individuals of different fitness to copies of the best.

    >>> toolbox = Locus(Modularity("karate")).toolbox()
    >>> best = evolve(MAGA(population=30), toolbox, generations=30, seed=1).best
    >>> len(toolbox.communities(best)) > 1
    True
    """

    elite_share: float = probability(0.1, ELITE_SHARE_HELP)
    split: float = probability(0.1, "Probability that a step of local search splits a community, where supported.")
    distinct_elite: bool = parameter(True, "Prefer individuals of different fitness in the elite, to keep it diverse.")

    reads: ClassVar = ("reassignment",)  # Parameters of the representation that this strategy makes use of.

    @mark_builtin
    def step(self, state: State, work: Work) -> State:
        population = ranked(state["population"])
        scores = scores_of(population)
        alleles = Alleles(work.call("alleles"))
        n_elite = elite_size(self.elite_share, len(population))

        elite = self._select_elite(population, scores, n_elite)
        selected = reproduce(scores, n_elite, work.rng)
        loci = rank_loci_by_bias(population, scores, selected, alleles, work)
        alpha = 1 - cumulative_fitness(scores[selected])

        # The elite counts in the statistics above, but it does not change.
        parents = [population[index] for index in selected[n_elite:].tolist()]
        changes = self._mutate_or_search(parents, alpha[n_elite:], loci, alleles, work)
        return {"population": self.map_in_chunks(work, _make_child, changes) + elite}

    def _select_elite(self, population: list[Individual], scores: np.ndarray, n_elite: int) -> list[Individual]:
        """Step 2: return the individuals that survive unchanged. The population is sorted, best first."""
        if not self.distinct_elite:
            return population[:n_elite]
        equals_previous = np.diff(scores, prepend=np.inf) > -SCORE_TOLERANCE * np.abs(scores)
        distinct_first = np.argsort(equals_previous, kind="stable")
        return [population[index] for index in distinct_first[:n_elite]]

    def _mutate_or_search(
        self, parents: list[Individual], alpha: np.ndarray, ranked_loci: np.ndarray, alleles: Alleles, work: Work
    ) -> list[_Change]:
        """Step 5: mutate each parent with its probability α, and give each of the others one step of local search."""
        rng = work.rng
        genes = np.array(parents)
        mutates = rng.random(len(parents)) < alpha
        mutate_leading_loci(genes, np.flatnonzero(mutates), ranked_loci, alpha, alleles, rng)

        split_probability = self.split if work.has("split") else 0.0
        splits = ~mutates & (rng.random(len(parents)) < split_probability)
        mutate_one_locus(genes, np.flatnonzero(~mutates & ~splits), ranked_loci, alleles, rng)
        return [(parent, None if split else row) for parent, row, split in zip(parents, genes, splits.tolist())]


def reproduce(scores: np.ndarray, n_elite: int, rng: np.random.Generator) -> np.ndarray:
    """Step 3: return the indices of the best `n_elite` individuals, followed by a roulette draw for each other place.

    The scores are sorted, best first.
    """
    drawn = roulette(rng, fitness_shares(scores), len(scores) - n_elite)
    return np.array([*range(n_elite), *drawn])


def rank_loci_by_bias(
    population: list[Individual], scores: np.ndarray, selected: np.ndarray, alleles: Alleles, work: Work
) -> np.ndarray:
    """Step 4: return the mutable loci, with the lowest normalised bias first. Ties are in random order.

    The bias is measured on the selected individuals. A low bias means that they say little about the best allele.
    """
    # An individual that was selected several times is processed once, with the sum of its shares.
    shares = np.bincount(selected, fitness_shares(scores[selected]))
    present = np.flatnonzero(shares).tolist()
    genes = _comparable_genes([population[index] for index in present], work)

    loci = work.rng.permutation(alleles.mutable_loci)
    bias = allele_bias(genes, shares[present], alleles.counts)[loci]
    normalised_bias = bias / np.log2(alleles.counts[loci])
    return loci[np.argsort(normalised_bias.round(_BIAS_DECIMALS), kind="stable")]


def _comparable_genes(individuals: list[Individual], work: Work) -> np.ndarray:
    """Return the genes as a matrix of integers, with equivalent alleles given one value if the toolbox can do that."""
    if work.has("reassign"):
        individuals = [work.call("reassign", individual) for individual in individuals]
    genes = np.array(individuals)
    if genes.dtype.kind in "iub":
        return genes
    _, codes = np.unique(genes, return_inverse=True)
    return codes.reshape(genes.shape)


def mutate_one_locus(
    genes: np.ndarray, rows: np.ndarray, mutable_loci: np.ndarray, alleles: Alleles, rng: np.random.Generator
) -> None:
    """In each of the given rows of `genes`, draw a new allele for one random locus. This is the usual local search."""
    if len(mutable_loci) == 0:
        return
    loci = mutable_loci[rng.integers(len(mutable_loci), size=len(rows))]
    genes[rows, loci] = alleles.draw(loci, rng)


def _make_child(work: Work, change: _Change) -> list[Individual]:
    """Return a list of one evaluated child: a copy of the parent with the change applied."""
    parent, genes = change
    child = work.clone(parent)
    child.fitness.wvalues = ()
    child = work.vary("split", child)[0] if genes is None else set_genes(child, genes)
    return [work.evaluate(child)]
