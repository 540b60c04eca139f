"""`evocom score`."""

import click

from ...algorithms.pipeline.options import CommonParameters, Method
from ...problems.io.partitions.options import GivenPartitions
from .. import options
from ..output.summary import say_what_was_read, show_solution
from ..output.terminal import emit_json, show
from ..preparing import load_plugins
from ..settings import Command, Settings, options_of


@click.command(cls=Command)
@click.argument("network")
@click.argument("communities")
@options.as_json
@options_of(Method, CommonParameters, GivenPartitions, only=("problem", "resolution", "truth", "column"))
@options.parameters
@options.reading
@options.plugins
def score(network: str, communities: str, as_json: bool, settings: Settings, plugins: tuple[str, ...]) -> None:
    """Measure communities that you already have.

    COMMUNITIES is a result of evocom, a table of nodes and their communities, or the name of a node attribute.
    """
    from ...algorithms.pipeline.progress import progress_bar
    from ...problems.evaluation.timeline import Timeline
    from ...problems.scoring import score_quietly

    load_plugins(plugins)
    problem = settings.pop("problem", "modularity")
    truth = settings.pop("truth", None)
    column = settings.pop("column", None)
    with progress_bar("score"):
        solution = score_quietly(network, communities, problem, truth, column, settings)
    say_what_was_read(network, solution.network)
    if as_json:
        emit_json(solution.to_dict())
    else:
        show_solution(solution)
        if isinstance(solution, Timeline) and solution.coupling is not None:
            show(f"The coupling between slices is {solution.coupling:g}. To measure at another, use --set coupling=X.")
