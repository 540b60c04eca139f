"""Search under constraints: a penalised score for the operators, and the repair of the partitions that they make.

The search moves *units*. Each fixed group of nodes is one unit, and so is each node that is not fixed. The fixed groups
come first. Labels in this module are labels of units, unless they are called node labels.

A *penalty* is what the score loses for each step that a partition is away from meeting the constraints, such as one
node too many in a community. The constants below were tuned by experiment.
"""

from dataclasses import replace

import numpy as np

from ...framework.control.deadline import deadline_passed
from ..constraints import Constraints
from ..kernels.graph import renumber
from ..scores.constrained import ConstrainedScore
from ..scores.score import Score
from .leiden import block_labels, leiden

# The probability that an operator may violate the constraints for a moderate penalty.
_SOFT_PENALTY_PROBABILITY = 0.7
# The range of that penalty, in units of the mean strength of a node. It is drawn on a logarithmic scale.
_SOFT_PENALTY_RANGE = (0.1, 1.5)
# The range of the penalty that a repair starts from, in the same units.
_REPAIR_PENALTY_RANGE = (0.2, 0.6)
# The factor by which a repair raises the penalty before each pass of Leiden.
_PENALTY_GROWTH = 3.0
# A repair stops raising the penalty here. Scores are of the order of 1, so a higher penalty would change little.
_MAX_REPAIR_PENALTY = 1
# A penalty that no gain in the score can make up for.
_PROHIBITIVE_PENALTY = 1e3
# The least total weight that penalties are scaled by, so that they are positive even on a graph without edges.
_MIN_TOTAL_WEIGHT = 0.01

_UNASSIGNED = -1


class Repair:
    """Makes partitions meet the given constraints, at a small cost to their score."""

    def __init__(self, constraints: Constraints) -> None:
        self.constraints = constraints

    def penalised_score(self, score: Score, rng: np.random.Generator) -> ConstrainedScore:
        """Return the score on the units, with a penalty for violating the constraints.

        The penalty is drawn at random for each call, because no single value suits all networks and constraints.
        """
        constraints = self.constraints
        if constraints.fixed is not None:
            score = score.contract(constraints.units, len(constraints.unit_sizes))
        min_communities, _ = constraints.counts
        soft = (min_communities > 1 or constraints.min_size > 1) and rng.random() < _SOFT_PENALTY_PROBABILITY
        soft_penalty = self._mean_strength(score) * np.exp(rng.uniform(*np.log(_SOFT_PENALTY_RANGE)))
        penalty = soft_penalty if soft else _PROHIBITIVE_PENALTY
        return ConstrainedScore(score.graph, constraints.unit_sizes, score, constraints, penalty, unit=score.unit)

    def to_unit_labels(self, node_labels: np.ndarray) -> np.ndarray:
        """Convert labels of nodes to labels of units."""
        labels = np.array(node_labels, np.int32)
        renumber(labels)
        labels = block_labels(labels, self.constraints.units, len(self.constraints.unit_sizes))
        if self.constraints.fixed_sizes.any():
            # There are fewer units than nodes, and the kernels need each label to be below the number of units.
            return np.unique(labels, return_inverse=True)[1].astype(np.int32)
        return labels

    def to_node_labels(self, labels: np.ndarray) -> np.ndarray:
        """Convert labels of units to labels of nodes."""
        return np.asarray(labels)[self.constraints.units]

    def make_feasible(self, score: ConstrainedScore, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Return a partition that is close to `labels` and meets the constraints.

        Leiden runs with a rising penalty, so that the cheapest repairs come first. Any violation that remains is
        removed by `force_feasible`.
        """
        labels = np.array(labels)
        if not score.violation(labels):
            return labels
        penalty = min(score.price, self._mean_strength(score.free) * rng.uniform(*_REPAIR_PENALTY_RANGE))
        while score.violation(labels) and penalty < _MAX_REPAIR_PENALTY and not deadline_passed():
            penalty *= _PENALTY_GROWTH
            labels = leiden(replace(score, price=penalty), labels, rng)
        strict = replace(score, price=_PROHIBITIVE_PENALTY)
        if strict.violation(labels):
            labels = self.force_feasible(labels, rng)
        improved = leiden(strict, labels, rng)
        return labels if strict.violation(improved) else improved

    def force_feasible(self, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Meet the constraints by moving few nodes, which are chosen at random and without regard to the score."""
        fixed_groups = len(self.constraints.fixed_sizes)
        new_label, community_count = self._select_communities(labels)
        free_units = fixed_groups + rng.permutation(len(labels) - fixed_groups)
        communities = new_label[labels[free_units]]

        fixed_sizes = np.pad(self.constraints.fixed_sizes, (0, community_count - fixed_groups))
        sizes = fixed_sizes + np.bincount(communities[communities != _UNASSIGNED], minlength=community_count)
        target_sizes = self._target_sizes(sizes, fixed_sizes)

        # Each community keeps its first members, up to its target size. The other units fill the vacant places.
        by_community = np.argsort(communities, kind="stable")
        free_units = free_units[by_community]
        communities = communities[by_community]
        rank_in_community = np.arange(len(communities)) - np.searchsorted(communities, communities)
        must_move = (communities == _UNASSIGNED) | (rank_in_community >= (target_sizes - fixed_sizes)[communities])
        communities[must_move] = np.repeat(np.arange(community_count), (target_sizes - sizes).clip(min=0))

        repaired = np.arange(len(labels), dtype=np.int32)  # Fixed group g is in community g.
        repaired[free_units] = communities
        return repaired

    def _select_communities(self, labels: np.ndarray) -> tuple[np.ndarray, int]:
        """Choose the communities to keep: first those of the fixed groups, and then the largest of the others.

        Returns the new label for each old label, and the number of communities that the result must have.
        """
        fixed_groups = len(self.constraints.fixed_sizes)
        sizes = np.bincount(labels, self.constraints.unit_sizes[:, 0])
        community_count = int(np.clip(np.count_nonzero(sizes), *self.constraints.counts))
        new_label = np.full(len(sizes), _UNASSIGNED)
        new_label[labels[:fixed_groups]] = np.arange(fixed_groups)
        others = np.flatnonzero((new_label == _UNASSIGNED) & (sizes > 0))
        largest_others = others[np.argsort(-sizes[others], kind="stable")][: community_count - fixed_groups]
        new_label[largest_others] = fixed_groups + np.arange(len(largest_others))
        return new_label, community_count

    def _target_sizes(self, sizes: np.ndarray, fixed_sizes: np.ndarray) -> np.ndarray:
        """Return sizes that are close to `sizes`, lie within the limits, and add up to the number of nodes."""
        constraints = self.constraints
        min_sizes = fixed_sizes.clip(min=constraints.min_size)
        targets = sizes.clip(min_sizes, constraints.largest)
        surplus = int(targets.sum()) - constraints.nodes
        slack = targets - min_sizes if surplus > 0 else constraints.largest - targets
        # The communities absorb the difference one after another, each as far as its limit allows.
        absorbed = np.diff(np.cumsum(slack).clip(max=abs(surplus)), prepend=0)
        return targets - np.sign(surplus) * absorbed

    def _mean_strength(self, score: Score) -> float:
        """Return the absolute edge weight per node, on the scale of the score."""
        total_weight = max(score.unit * float(np.abs(score.graph.weights).sum(dtype=float)), _MIN_TOTAL_WEIGHT)
        return total_weight / 2 / self.constraints.nodes
