"""The solutions that a result presents."""

from dataclasses import dataclass, field, replace

import numpy as np

from ...problems.evaluation.solution import Solution
from ...problems.evaluation.succession import EarlierCover, succeeding_names, unused_numbers
from ...problems.evaluation.tree import Tree, TreePlan
from .hierarchy import Hierarchy


@dataclass(frozen=True)
class Choice:
    """What a selector picks, and each finishing step adds to. The fields are those of `Result`.

    `hierarchy` is the analysis of all resolutions, if the selector made one.
    """

    best: Solution
    front: list[Solution]
    levels: list[Solution] = field(default_factory=list)
    confidence: np.ndarray | None = None
    hierarchy: Hierarchy | None = None
    tree: Tree | None = None

    def named_after(self, earlier: EarlierCover) -> "Choice":
        """Give the best solution's communities the names of their matches in an earlier partition."""
        names = succeeding_names(earlier, self.best.cover)
        first_unused = next(unused_numbers(earlier.names, earlier.first_unused))
        is_evident = first_unused <= next(unused_numbers(names))
        return self.replacing(self.best, self.best.with_names(names, None if is_evident else first_unused))

    def with_tree(self, plan: TreePlan) -> "Choice":
        """Grow a tree below the best solution. If that has names, it notes that the tree's ids are taken too."""
        tree = plan.grow(self.best)
        if self.best.names is None:
            return replace(self, tree=tree)
        is_evident = tree.first_unused <= next(unused_numbers(tree_id for _, _, tree_id, _ in tree.communities()))
        named = self.best.with_names(self.best.names, None if is_evident else tree.first_unused)
        return replace(self.replacing(self.best, named), tree=tree)

    def replacing(self, old: Solution, new: Solution) -> "Choice":
        """Put one solution in the place of another, wherever that appears."""

        def swap(solution: Solution) -> Solution:
            return new if solution is old else solution

        return replace(self, best=swap(self.best), front=[*map(swap, self.front)], levels=[*map(swap, self.levels)])
