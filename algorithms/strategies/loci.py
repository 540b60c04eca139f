"""The alleles that each locus can take, and the statistics by which MOGA and MAGA rank the loci.

A locus is a position in the genome, and an allele is a value at that position. `genes` is a matrix with one row for
each individual and one column for each locus. Equation numbers refer to the MAGA paper (Zhan, Zhang, Guan and Zhou).
"""

from collections.abc import Mapping, Sequence

import numpy as np

_TINY = 1e-300  # This replaces a share of zero inside a logarithm, so that 0 · log(0) comes out as 0.


class Alleles:
    """The possible alleles of all loci.

    Args:
        alleles: Either one sequence of alleles for each locus, or a mapping with two arrays. In the mapping,
            the alleles of locus j are `values[starts[j] : starts[j + 1]]`.

    Attributes:
        counts: The number of alleles of each locus.
        mutable_loci: The loci that have more than one allele. The other loci never mutate.
    """

    def __init__(self, alleles: Mapping[str, np.ndarray] | Sequence[Sequence[float]]) -> None:
        if isinstance(alleles, Mapping):
            self._starts = alleles["starts"]
            self._values = alleles["values"]
        else:
            self._starts = np.cumsum([0, *map(len, alleles)])
            self._values = np.concatenate(alleles)
        self.counts = np.diff(self._starts)
        self.mutable_loci = np.flatnonzero(self.counts > 1)

    def draw(self, loci: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Return a uniformly random allele for each of the given loci."""
        offsets = (rng.random(len(loci)) * self.counts[loci]).astype(np.int64)
        return self._values[self._starts[loci] + offsets]


def cumulative_fitness(scores: np.ndarray) -> np.ndarray:
    """Return C(i), the fraction of the population that is not fitter than individual i (equation 5)."""
    return np.searchsorted(np.sort(scores), scores, side="right") / len(scores)


def allele_deviation(genes: np.ndarray, cumulative: np.ndarray) -> np.ndarray:
    """Return the standard deviation of the alleles at each locus (equations 6 and 7).

    The squared deviations are weighted by the cumulative fitness C(i), but the mean is not weighted.
    """
    squared_deviations = (genes - genes.mean(axis=0)) ** 2
    return np.sqrt((cumulative[:, None] * squared_deviations).sum(axis=0) / cumulative.sum())


def allele_bias(genes: np.ndarray, shares: np.ndarray, allele_counts: np.ndarray) -> np.ndarray:
    """Return the bias of each locus, in bits.

    The bias is the Kullback-Leibler divergence of the alleles' distribution in the population from the uniform
    distribution. Individual i counts with the weight `shares[i]`. The genes must be integers.
    """
    loci, allele_shares = _allele_shares(genes, shares)
    terms = allele_shares * np.log2(np.maximum(allele_shares, _TINY))
    return np.log2(allele_counts) + np.bincount(loci, terms, genes.shape[1])


def _allele_shares(genes: np.ndarray, shares: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each allele that occurs at a locus, return that locus and the total share of the individuals that have it."""
    n_individuals, n_loci = genes.shape
    # Pack the allele into the high bits of an integer, and the individual into the low bits. One plain sort then
    # groups the individuals by allele, which is faster than an argsort.
    index_bits = n_individuals.bit_length()
    packed = np.sort((genes.T.astype(np.int64) << index_bits) | np.arange(n_individuals), axis=1)
    sorted_alleles = packed >> index_bits
    individuals = packed.ravel() & ((1 << index_bits) - 1)

    starts_group = np.ones((n_loci, n_individuals), bool)
    starts_group[:, 1:] = sorted_alleles[:, 1:] != sorted_alleles[:, :-1]
    group_starts = np.flatnonzero(starts_group)
    return group_starts // n_individuals, np.add.reduceat(shares[individuals], group_starts)
