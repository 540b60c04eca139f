"""Measuring communities that the user gives."""

from collections.abc import Mapping
from typing import Any

from ..framework.errors import InputError, issue_notices, warn
from ..framework.parameters.keywords import keywords_for, validate_keywords
from .cover import Cover
from .evaluation.solution import Evaluator, Solution
from .inputs import holding_out, warn_if_truth_is_feature
from .io.networks import read_quietly
from .io.options import ReadOptions
from .io.partitions.reader import CommunityReader
from .io.partitions.slices import Given, read_as_given
from .network import Network
from .objectives.problem import PROBLEMS, AnyProblem, Problem, problem_class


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
            node attribute, or a path. With `time`, a result or a table with times gives each slice its own communities.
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
    sliced_type = PROBLEMS[problem_type.sliced_variant] if problem_type.sliced_variant else problem_type
    owners: list[type] = [ReadOptions, sliced_type if _may_have_slices(graph, keywords) else problem_type]
    settings = validate_keywords(keywords, owners, f"parameter of {problem_type.name} called")
    reading = holding_out(ReadOptions.from_settings(settings, owners[1:]), graph, [communities, truth], column)
    network = read_quietly(graph, reading)

    reader = CommunityReader(network, column)
    given = read_as_given(network, communities, reader, "The partition", "Each other node is a community of its own.")
    known = None
    if truth is not None:
        known = read_as_given(network, truth, reader, "The truth", "Agreement is measured on those.")
    reader.check_column_found()
    warn_if_truth_is_feature(network, truth, column)

    has_slices = given.is_by_slice or (known is not None and known.is_by_slice)
    sets_coupling = keywords_for(sliced_type, settings).keys() > keywords_for(problem_type, settings).keys()
    if problem_type.partitions_each_slice or has_slices or sets_coupling:
        return _score_slices(network, sliced_type, settings, given, known)
    if network.timed:
        _report_summed_slices(sliced_type)
    measured = problem_type(network, **keywords_for(problem_type, settings))
    evaluator = Evaluator(network, measured, None if known is None else known.cover)
    return evaluator.solution(given.cover.with_singletons()).measured()


def _may_have_slices(graph: Any, keywords: Mapping[str, Any]) -> bool:
    if isinstance(graph, Network):
        return graph.timed
    return keywords.get("time") is not None or keywords.get("window") is not None


def _score_slices(
    network: Network, problem_type: type[Problem], settings: Mapping[str, Any], given: Given, known: Given | None
) -> Solution:
    """Measure a partition of each time slice, as a run with the same settings would."""
    if not problem_type.partitions_each_slice:
        raise InputError(
            f"The problem {problem_type.name} does not support time slices, but the communities are given by slice. "
            "Use the problem modularity."
        )
    problem = problem_type(network, **keywords_for(problem_type, settings))
    assert network.strata is not None  # The problem has refused any other network.
    cover = given.of_copies(network.strata)
    if cover.overlapping:
        raise InputError("With time slices, a node can be in one community at a time, but some are in several.")
    evaluator = Evaluator(network, problem, None if known is None else known.of_copies(network.strata))
    return evaluator.solution(Cover.of(cover.with_singletons().labels)).measured()


def _report_summed_slices(sliced_type: type[Problem]) -> None:
    message = "The partition has no times, so it was measured on the sum of the time slices."
    if sliced_type.partitions_each_slice:
        message += f" To measure it in each slice, as a run with --time does, use --problem {sliced_type.name}."
    warn(message, "summed-slices")
