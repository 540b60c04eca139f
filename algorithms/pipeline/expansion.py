"""Turning the solutions of a search on a contracted network into solutions of the user's network."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from ...problems.cover import Cover
from ...problems.evaluation.levels import nest_coarser
from ...problems.evaluation.solution import Evaluator, Solution
from ...problems.local_search.leiden import leiden, singletons
from ...problems.local_search.multilevel import refined, refined_within
from ...problems.objectives import Problem
from ...problems.scores.score import Score
from .choice import Choice

# The resolutions at which a solution may be refined, in half octaves. Those nearest to 1 come first, and win ties.
_RESOLUTIONS = 2.0 ** np.array(sorted(np.arange(-12, 20, 0.5), key=abs))
# The number of communities that are searched for splits, and the share of their node pairs that must stay together.
_SAMPLED_COMMUNITIES = 32
_MIN_SHARE_KEPT_TOGETHER = 0.9


class BlockEvaluator(Evaluator):
    """Measures partitions of the blocks. The evidence is that of the partition of the nodes.

    Attributes:
        whole: The evaluator of the user's network.
        blocks: The block of each of its nodes.
    """

    def __init__(self, problem: Problem, whole: Evaluator, blocks: np.ndarray) -> None:
        super().__init__(problem.network, problem, None)
        self.whole = whole
        self.blocks = blocks

    @cached_property
    def degrees(self) -> np.ndarray:
        return np.bincount(self.blocks, self.whole.degrees)

    def node_labels(self, labels: np.ndarray) -> np.ndarray:
        return labels.take(self.blocks)

    def hides_no_split(self, labels: np.ndarray, resolution: float) -> bool:
        """Run Leiden on the nodes inside a sample of the communities."""
        node_labels = self.node_labels(labels)
        is_sampled = node_labels % max(int(labels.max()) // _SAMPLED_COMMUNITIES, 1) == 0
        quality = self.whole.problem.quality().at_resolution(resolution)
        graph = quality.graph
        is_kept = np.repeat(is_sampled, np.diff(graph.indptr))
        sampled_labels = np.repeat(node_labels[is_sampled], np.diff(graph.indptr)[is_sampled])
        is_kept[is_kept] = sampled_labels == node_labels[graph.indices[is_kept]]
        parts = leiden(replace(quality, graph=graph.where(is_kept)), singletons(len(quality)), np.random.default_rng(0))
        pairs_before = np.square(np.bincount(node_labels[is_sampled])).sum()
        pairs_after = np.square(np.bincount(parts[is_sampled])).sum()
        return bool(pairs_after >= _MIN_SHARE_KEPT_TOGETHER * pairs_before)

    def bits_saved(self, cover: Cover) -> float:
        """The weights are left out, since a network that can be contracted shows its groups without them."""
        return self.whole.description.least_bits_saved(self.node_labels(cover.labels))


def expand(choice: Choice, evaluator: BlockEvaluator, rng: np.random.Generator) -> Choice:
    """Expand each solution to the nodes, and move those that were in the wrong block. The levels still nest.

    Only the levels are refined at once. The other solutions of the front are refined when they are first used.
    """
    whole = evaluator.whole
    resolutions = _resolution_of_each(choice.front)
    seed = rng.integers(2**63)

    def quality(solution: Solution) -> Score:
        score: Score = whole.problem.quality().at_resolution(resolutions[solution])
        return score

    def refine(solution: Solution) -> Cover:
        labels = evaluator.node_labels(solution.cover.labels)
        return Cover.of(refined(quality(solution), labels, np.random.default_rng(seed)))

    levels = choice.levels or [choice.best]
    middle = levels.index(choice.best)
    covers = {choice.best: refine(choice.best)}
    for finer, level in pairwise(levels[middle::-1]):
        covers[level] = Cover.of(nest_coarser(covers[finer].labels, evaluator.node_labels(level.cover.labels)))
    for coarser, level in pairwise(levels[middle:]):
        labels = evaluator.node_labels(level.cover.labels)
        covers[level] = Cover.of(refined_within(quality(level), labels, covers[coarser].labels, rng))

    expanded = {}
    for solution in choice.front:
        is_level = solution in covers
        expanded[solution] = (
            whole.solution(covers[solution]) if is_level else whole.lazy_solution(partial(refine, solution))
        )
        expanded[solution].level = solution.level
    new_levels = [expanded[level] for level in choice.levels]
    return replace(choice, best=expanded[choice.best], front=list(expanded.values()), levels=new_levels, hierarchy=None)


def _resolution_of_each(front: Sequence[Solution]) -> dict[Solution, float]:
    """Find the resolution at which each solution comes closest to being the best of the front."""
    intra, inter = np.array([list(solution.objectives.values()) for solution in front]).T
    modularities = intra[:, None] + inter[:, None] * _RESOLUTIONS
    shortfalls = modularities.max(axis=0) - modularities
    return dict(zip(front, _RESOLUTIONS[shortfalls.argmin(axis=1)].tolist()))
