"""The fitted constants of the steps that turn a partition into overlapping communities."""

from dataclasses import dataclass


@dataclass(frozen=True)
class OverlapRule:
    """When a node gets a further community, and how hard overlapping communities are searched for.

    Attributes:
        min_edges: The weight, in typical edges, that a node must exceed towards a further community. It lies between
            1 and 2, because a single edge is not a membership.
        min_share_of_own_weight: The least weight towards a further community, as a share of the node's weight inside
            its own.
        test_rounds: How often the rate of chance edges is estimated and the memberships are tested with it.
        edge_budget: The work for a search of the map equation: the number of restarts times the number of edges.
        max_restarts: The most restarts on the whole network.
        max_restarts_in_community: The most restarts inside one community.
        min_size_to_split: The fewest nodes that a community must have to be searched for subcommunities.
        min_saving_to_split: The share of a community's own code length that its subcommunities must save.
        start_count_factors: The link model starts from the partitions whose numbers of communities are nearest to these
            multiples of the number in the best partition.
        max_link_table_size: The limit on edges times communities, which is the size of the link model's largest array.
            Each edge counts in both directions.
        min_link_model_gain: The factor by which the link model's cover must save more than the best partition.
        min_mean_memberships: The fewest communities per node, on average, for that cover to be taken.
    """

    min_edges: float = 1.5
    min_share_of_own_weight: float = 0.5
    test_rounds: int = 5

    edge_budget: int = 2_000_000
    max_restarts: int = 24
    max_restarts_in_community: int = 2
    min_size_to_split: int = 6
    min_saving_to_split: float = 0.02

    start_count_factors: tuple[float, ...] = (1, 1.5, 2.25)
    max_link_table_size: int = 3_000_000
    min_link_model_gain: float = 1.8
    min_mean_memberships: float = 1.2


OVERLAP_RULE = OverlapRule()
