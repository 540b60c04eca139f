"""The fitted constants of the steps that turn a partition into overlapping communities."""

from dataclasses import dataclass


@dataclass(frozen=True)
class OverlapRule:
    """When a node gets a further community, and which partition the overlapping communities start from.

    `benchmarks/real_groups.py clauses` measures what each constant is worth, by leaving it out.

    Attributes:
        min_share_of_own_weight: The least weight towards a further community, as a share of the node's weight inside
            its own.
        test_rounds: How often the rate of chance edges is estimated and the memberships are tested with it.
        min_share_of_bits: The map equation has failed unless its modules save more than this share of the bits that
            the best partition saves.
        much_finer: Modules are much finer than the best partition if they have this many times its entropy.
        far_below_most_bits: If the best partition saves less than this share of the most bits, then much finer modules
            are probably arbitrary cuts.
        min_saving_to_split: The share of a community's own code length that its subcommunities must save.
        min_link_model_gain: The factor by which the link model's cover must save more than the best partition.
        min_mean_memberships: The fewest communities per node, on average, for that cover to be taken.
    """

    min_share_of_own_weight: float = 0.5
    test_rounds: int = 5

    min_share_of_bits: float = 1 / 2
    much_finer: float = 2.0
    far_below_most_bits: float = 2 / 3
    min_saving_to_split: float = 0.02

    min_link_model_gain: float = 1.8
    min_mean_memberships: float = 1.2


OVERLAP_RULE = OverlapRule()
