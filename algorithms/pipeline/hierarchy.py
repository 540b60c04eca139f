"""`choose=persistence`: the best solution over all resolutions, the levels around it, and its overlapping form."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...problems.constraints import Constraints
from ...problems.cover import Cover
from ...problems.evaluation.levels import nest_coarser, nest_finer, select_levels
from ...problems.evaluation.overlap import with_overlap
from ...problems.evaluation.overlap_rule import OVERLAP_RULE, OverlapRule
from ...problems.evaluation.overlap_search import link_model_cover, map_equation_partition, with_subcommunities
from ...problems.evaluation.persistence import (
    SCALE_RULE,
    ScaleRule,
    entropy_of,
    measure_front,
    ratings_of,
    resolution_spans,
)
from ...problems.evaluation.solution import Evaluator, Solution


class Hierarchy:
    """An analysis of solutions whose objectives are the two terms of modularity.

    If none of them saves a bit, `best` is the whole network as one community.
    """

    def __init__(
        self,
        evaluator: Evaluator,
        solutions: Sequence[Solution],
        rng: np.random.Generator,
        constraints: Constraints | None,
        rule: ScaleRule = SCALE_RULE,
    ) -> None:
        self._rule = rule
        self._evaluator = evaluator
        self._rng = rng
        self._constraints = constraints
        self._solutions = list(solutions)
        fallback = self._fallback()
        if fallback not in self._solutions:
            self._solutions.append(fallback)
        terms = np.array([list(solution.objectives.values()) for solution in self._solutions])
        self._bits = np.array([solution.bits_saved or 0.0 for solution in self._solutions])
        partitions = [solution.cover.labels for solution in self._solutions]
        self.front = measure_front(partitions, terms, self._bits, evaluator.degrees)
        self._ratings = ratings_of(self.front, rule, self._end_of_finest())
        self._best_index = int(self._ratings.rating.argmax()) if self._ratings.rating.any() else None
        self.best = fallback if self._best_index is None else self._solutions[self._best_index]

    def levels(self) -> list[Solution]:
        """Return nested partitions, coarsest first, each marked with its range of resolutions. `best` is among them."""
        if self._best_index is None:
            return []
        nested = self._nest(select_levels(self.front, self._ratings, self._rule), self._best_index)
        for index, level in nested.items():
            level.level = tuple(self._ratings.spans[index].tolist())
        allowed = [level for level in nested.values() if self._meets_constraints(level)]
        by_count = {level.cover.count: level for level in (*allowed, self.best)}
        return [level for _, level in sorted(by_count.items()) if level is self.best or (level.bits_saved or 0) > 0]

    def overlapping(self, significance: float, rule: OverlapRule = OVERLAP_RULE) -> Solution:
        """Return overlapping communities, by the first of three methods that suits the network."""
        if not self._evaluator.network.signed and self._best_index is not None:
            solution = self._pervasive_overlap(rule) or self._overlap_of_flow_modules(significance, rule)
            if solution is not None:
                return solution
        cover = with_overlap(self._evaluator.network, self.best.cover.labels, significance, rule)
        return self._evaluator.solution(cover, partition=self.best)

    def _end_of_finest(self) -> float:
        """Return a resolution up to which the finest solution is known to hold, or 0.

        A search on blocks cannot split a block. If the blocks are the real groups, it cannot see that they persist.
        """
        spans = resolution_spans(self.front.terms[:, :2])
        finest = int(self.front.terms[:, 1].argmax())
        if not spans or not self.front.is_candidate[finest]:
            return 0.0
        end: float = spans[-1].high * 2 ** np.ceil(self._rule.unchanged_octaves)
        return end if self._evaluator.hides_no_split(self._solutions[finest].cover.labels, end) else 0.0

    def _fallback(self) -> Solution:
        """Return the answer for a network without communities: one community, if the constraints allow that."""
        whole = self._solution(self._evaluator.description.undivided)
        if self._meets_constraints(whole):
            return whole
        return max(self._solutions, key=lambda solution: solution.bits_saved or 0.0)

    def _nest(self, indices: list[int], best_index: int) -> dict[int, Solution]:
        """Adjust the solutions, which are given coarsest first, so that they nest. The best one stays as it is."""
        middle = indices.index(best_index)
        nested = {best_index: self.best}
        for finer, index in pairwise(indices[middle::-1]):
            nested[index] = self._solution(
                nest_coarser(nested[finer].cover.labels, self._solutions[index].cover.labels)
            )
        for coarser, index in pairwise(indices[middle:]):
            nested[index] = self._solution(self._nested_within(nested[coarser].cover.labels, index))
        return nested

    def _nested_within(self, coarse_labels: np.ndarray, index: int) -> np.ndarray:
        labels = self._solutions[index].cover.labels
        is_nested = np.array_equal(Cover.of(nest_coarser(labels, coarse_labels)).labels, coarse_labels)
        if is_nested:
            return labels
        # These weights select the pair of terms, and the resolution, at which the solution is the best.
        weights = np.zeros_like(self.front.terms[index]).reshape(-1, 2)
        weights[self._ratings.pairs[index]] = 1, self._ratings.spans[index].mean()
        quality = self._evaluator.problem.quality(weights.ravel().tolist())
        return nest_finer(coarse_labels, labels, quality, self._rng)

    def _pervasive_overlap(self, rule: OverlapRule) -> Solution | None:
        """Return a cover in which most nodes have several communities, if that describes the network best."""
        most_bits = self._solutions[int(self._bits.argmax())]
        cover = link_model_cover(self._evaluator.network, most_bits.cover.labels, rule)
        return self._evaluator.solution(cover, partition=most_bits) if cover else None

    def _overlap_of_flow_modules(self, significance: float, rule: OverlapRule) -> Solution | None:
        """Return the map equation's modules with overlap and with their subgroups, unless those modules are poor."""
        network = self._evaluator.network
        modules = self._solution(map_equation_partition(network, self._rng))
        if self._are_poor(modules, rule):
            return None
        labels = modules.cover.labels
        cover = with_subcommunities(network, labels, with_overlap(network, labels, significance, rule), self._rng, rule)
        return self._evaluator.solution(cover, partition=modules)

    def _are_poor(self, modules: Solution, rule: OverlapRule) -> bool:
        """Return whether the map equation has failed, or has only cut well-separated groups into pieces."""
        module_bits = modules.bits_saved or 0.0
        best_bits = self.best.bits_saved or 0.0
        if module_bits <= rule.min_share_of_bits * best_bits:
            return True
        much_finer = entropy_of(modules.cover.labels) > rule.much_finer * entropy_of(self.best.cover.labels)
        # The pieces of a uniform cloud of points either save no further bits, or save more the smaller they get.
        only_pieces = module_bits <= best_bits or best_bits < rule.far_below_most_bits * self._bits.max()
        return bool(much_finer and only_pieces)

    def _meets_constraints(self, solution: Solution) -> bool:
        return self._constraints is None or self._constraints.met_by(solution.cover.labels)

    def _solution(self, labels: np.ndarray) -> Solution:
        """Return the solution that has these labels, reusing a known one so that it is measured only once."""
        cover = Cover.of(labels)
        known = (solution for solution in self._solutions if solution.cover.identity() == cover.identity())
        return next(known, None) or self._evaluator.solution(cover)
