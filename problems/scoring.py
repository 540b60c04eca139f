"""Measuring communities that the user gives."""

from collections.abc import Mapping
from typing import Any

from ..framework.errors import InputError, issue_notices
from ..framework.parameters.keywords import keywords_for, validate_keywords
from .evaluation.solution import Evaluator, Solution
from .inputs import holding_out, warn_if_truth_is_feature
from .io.networks import read_quietly
from .io.options import ReadOptions
from .io.partitions.reader import CommunityReader
from .objectives.problem import AnyProblem, problem_class


def score(
    graph: Any,
    communities: Any,
    problem: AnyProblem = "modularity",
    *,
    truth: Any = None,
    column: str | int | None = None,
    **settings: Any,
) -> Solution:
    """Measure given communities. A node that is in none of them counts as a community of its own.

    Args:
        graph: Anything that `load_network` takes.
        communities: Sets of nodes, a mapping from nodes to labels, a label for each node, a result, the name of a
            node attribute, or a path.
        problem: The problem whose objectives are reported: its name, its class, or a function `f(labels, network)`.
        truth: Known communities in any of the same forms, to measure the agreement with.
        column: The column of a file that holds the communities.
        **settings: Reading options, and the problem's parameters.

    Returns:
        A `Solution`.

    >>> round(score("karate", "club").modularity, 4)
    0.3582
    """
    solution = score_quietly(graph, communities, problem, truth, column, settings)
    if solution.network is not graph:
        issue_notices(solution.network.notices)
    return solution


def score_quietly(
    graph: Any, communities: Any, problem: AnyProblem, truth: Any, column: str | int | None, keywords: Mapping[str, Any]
) -> Solution:
    """Do the work of `score`, for a caller that shows the network's notices itself."""
    problem_type = problem_class(problem)
    settings = validate_keywords(keywords, [ReadOptions, problem_type], f"parameter of {problem_type.name} called")
    reading = holding_out(ReadOptions.from_settings(settings), graph, [communities, truth], column)
    network = read_quietly(graph, reading)
    if problem_type.partitions_each_slice:
        raise InputError("score measures one partition of the whole network. For slices, give it as initial to detect.")
    reader = CommunityReader(network, column)
    cover = reader.read(communities, "The partition", "Each other node is a community of its own.").with_singletons()
    known = None if truth is None else reader.read(truth, "The truth", "Agreement is measured on those.")
    reader.check_column_found()
    warn_if_truth_is_feature(network, truth, column)
    evaluator = Evaluator(network, problem_type(network, **keywords_for(problem_type, settings)), known)
    return evaluator.solution(cover).measured()
