"""`choose=persistence`: the best of a front of resolutions, the levels around it, and its overlapping groups."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...problems.constraints import Constraints
from ...problems.cover import Cover
from ...problems.evaluation.circles import flow_modules, mostly_overlapping, with_parts
from ...problems.evaluation.levels import around, within, worth_a_look
from ...problems.evaluation.overlap import with_overlap
from ...problems.evaluation.persistence import entropy_of, merits_of
from ...problems.evaluation.solution import Evaluator, Solution


class Hierarchy:
    """Of solutions with the terms of `intra-inter`. Where none saves a bit, `best` is the network undivided."""

    def __init__(
        self,
        evaluator: Evaluator,
        solutions: Sequence[Solution],
        rng: np.random.Generator,
        constraints: Constraints | None,
    ) -> None:
        self._evaluator, self._solutions, self._rng, self._constraints = evaluator, solutions, rng, constraints
        whole = self._solution(evaluator.description.undivided)
        if constraints and not constraints.met_by(whole.cover.labels):
            whole = max(solutions, key=lambda each: each.bits_saved or 0.0)
        self._solutions = solutions = list(dict.fromkeys([*solutions, whole]))
        terms = np.array([list(each.objectives.values()) for each in solutions])
        self._bits = np.array([each.bits_saved or 0.0 for each in solutions])
        self._merits = merits_of([each.cover.labels for each in solutions], terms, self._bits)
        self._at = int(self._merits.merit.argmax()) if self._merits.merit.any() else None
        self.best = whole if self._at is None else solutions[self._at]

    def levels(self) -> list[Solution]:
        """Coarsest first, each nested in the one before and marked with its resolutions. `best` is among them."""
        if self._at is None:
            return []
        taken = worth_a_look(self._merits, self._at)
        middle, nested = taken.index(self._at), {self._at: self.best}
        for finer, at in pairwise(taken[middle::-1]):
            nested[at] = self._solution(around(nested[finer].cover.labels, self._solutions[at].cover.labels))
        for coarser, at in pairwise(taken[middle:]):
            quality = self._evaluator.problem.quality().at(float(self._merits.spans[at].mean()))
            labels = self._solutions[at].cover.labels
            if not np.array_equal(
                Cover.of(around(labels, nested[coarser].cover.labels)).labels, nested[coarser].cover.labels
            ):
                labels = within(nested[coarser].cover.labels, labels, quality, self._rng)
            nested[at] = self._solution(labels)
        for at, level in nested.items():
            level.level = tuple(self._merits.spans[at].tolist())
        allowed = [
            each for each in nested.values() if not self._constraints or self._constraints.met_by(each.cover.labels)
        ]
        by_count = {each.cover.count: each for each in (*allowed, self.best)}
        return [each for _, each in sorted(by_count.items()) if each is self.best or (each.bits_saved or 0) > 0]

    def overlapping(self, significance: float) -> Solution:
        network, base = self._evaluator.network, self.best
        if not network.signed and self._at is not None:
            most_bits = self._solutions[int(self._bits.argmax())]
            front = [each.cover.labels for each in self._solutions]
            if cover := mostly_overlapping(network, most_bits.cover.labels, front):
                return self._evaluator.solution(cover, partition=most_bits)
            modules = self._solution(flow_modules(network, self._rng))
            labels = modules.cover.labels
            if not self._only_tiles(modules):
                cover = with_parts(network, labels, with_overlap(network, labels, significance), self._rng)
                return self._evaluator.solution(cover, partition=modules)
        return self._evaluator.solution(with_overlap(network, base.cover.labels, significance), partition=base)

    def _only_tiles(self, modules: Solution) -> bool:
        """Whether the map equation has failed, or has only cut clear-cut groups to pieces."""
        own, best = modules.bits_saved or 0.0, self.best.bits_saved or 0.0
        finer = entropy_of(modules.cover.labels) > 2 * entropy_of(self.best.cover.labels)
        smooth = own <= best or best < 2 / 3 * self._bits.max()  # Pieces of a blob save nothing, or go on saving.
        return own <= best / 2 or bool(self._merits.clear_cut[self._at] and finer and smooth)

    def _solution(self, labels: np.ndarray) -> Solution:
        cover = Cover.of(labels)
        known = (each for each in self._solutions if each.cover.identity() == cover.identity())
        return next(known, None) or self._evaluator.solution(cover)
