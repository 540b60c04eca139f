"""Crossover operators. They change the two parents in place, which makes them the children."""

import numpy as np

from ...framework.individuals.genome import Genome
from ..kernels.tightness import partially_matched_crossover
from ..local_search.graft import graft_regions
from ..local_search.leiden import overlay_crossover
from ..scores.score import Score
from .binding import builtin_operator


@builtin_operator("mate")
def one_way(first: Genome, second: Genome, rng: np.random.Generator) -> None:
    """Copy the community of one random node from each parent into the other (Tasgin's one-way crossover).

    The community keeps its label. If the receiving parent already uses that label, the two communities merge.
    """
    first_labels = np.asarray(first)
    second_labels = np.asarray(second)
    node = rng.integers(len(first_labels))
    first_label = first_labels[node]
    second_label = second_labels[node]
    first_community = first_labels == first_label
    second_community = second_labels == second_label
    first_labels[second_community] = second_label
    second_labels[first_community] = first_label


@builtin_operator("mate", "locus")
@builtin_operator("mate", "labels")
def uniform(first: Genome, second: Genome, rng: np.random.Generator) -> None:
    """Swap each gene between the parents with probability 0.5."""
    first_genes = np.asarray(first)
    second_genes = np.asarray(second)
    swapped = rng.random(len(first_genes)) < 0.5
    # Adding the difference swaps the genes without indexing by a mask, which is slower.
    difference = (second_genes - first_genes) * swapped
    first_genes += difference
    second_genes -= difference


@builtin_operator("mate", "labels")
@builtin_operator("mate", "locus")
def two_point(first: Genome, second: Genome, rng: np.random.Generator) -> None:
    """Swap the genes that lie between two random positions."""
    start, end = sorted(int(rng.random() * (len(first) + 1)) for _ in range(2))
    first_segment = first[start:end]  # A slice of a `Genome` is a copy.
    first[start:end] = second[start:end]
    second[start:end] = first_segment


@builtin_operator("mate")
def overlay(first: Genome, second: Genome, quality: Score, rng: np.random.Generator) -> None:
    """Merge the nodes that both parents keep together, and search the smaller graph with Leiden.

    Iterated local search follows Leiden. The result replaces the first parent, and the second parent is unchanged.
    """
    first[:] = overlay_crossover(np.asarray(first), np.asarray(second), quality, rng)


@builtin_operator("mate")
def graft(first: Genome, second: Genome, quality: Score) -> None:
    """In each region of the network, keep the communities of the parent that scores better there.

    A region is a minimal set of nodes that consists of whole communities in both parents. The result replaces the
    first parent, and the second parent is unchanged.
    """
    first[:] = graft_regions(quality, np.asarray(first), np.asarray(second))


@builtin_operator("mate", "permutation")
def pmx(first: Genome, second: Genome, rng: np.random.Generator) -> None:
    """Exchange a random segment between two permutations (Goldberg and Lingle's partially matched crossover).

    Nodes outside the segment are swapped as needed, so that each node still appears exactly once.
    """
    first_order = np.asarray(first)
    second_order = np.asarray(second)
    start, end = np.sort(rng.integers(len(first_order) + 1, size=2))
    first_segment = first_order[start:end].copy()
    partially_matched_crossover(first_order, second_order[start:end], start)
    partially_matched_crossover(second_order, first_segment, start)
