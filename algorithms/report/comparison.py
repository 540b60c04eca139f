"""The figure of a comparison: box plots and convergence curves of many runs."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .colours import community_colour
from .figures.axes import PLAIN_TEXT, NotebookFigure, printable, style_axes

# The stored record of one run, and the network and the algorithm that a group of runs belongs to.
_Run = dict[str, Any]
_Cell = tuple[str, str]

_POINTS_PER_CURVE = 100


def comparison_figure(cells: Mapping[_Cell, Sequence[_Run]], judged: Sequence[Mapping[_Cell, Any]]) -> Figure:
    """Draw a row for each network, with the algorithms' final scores on the left and their convergence on the right.

    Args:
        cells: The finished runs of each network and algorithm.
        judged: Their scores by their own objective, in groups that share a network and a problem.
    """
    networks = list(dict.fromkeys(network for network, _ in cells))
    algorithms = list(dict.fromkeys(algorithm for _, algorithm in cells))
    row_height = 2.2 + 0.25 * len(algorithms)
    figure = NotebookFigure(figsize=(12, row_height * len(networks) + 0.4), layout="constrained")
    for network, (box_axes, curve_axes) in zip(networks, figure.subplots(len(networks), 2, squeeze=False)):
        runs = {cell: runs for cell, runs in cells.items() if runs and cell[0] == network}
        score_name, scores = _comparable_scores(runs, judged)
        for cell in sorted(runs, key=lambda cell: algorithms.index(cell[1])):
            position = algorithms.index(cell[1])
            colour = community_colour(position)
            _draw_box(box_axes, scores[cell], position, colour)
            _draw_convergence(curve_axes, runs[cell], colour)
        _style_row(box_axes, curve_axes, network, algorithms, score_name)
    return figure


def _comparable_scores(
    runs: Mapping[_Cell, Sequence[_Run]], judged: Sequence[Mapping[_Cell, Any]]
) -> tuple[str, dict[_Cell, list[float]]]:
    """Name and list the scores on one network: the objective if all algorithms had the same, or else modularity."""
    for group in judged:
        if group and group.keys() == runs.keys():
            score_name = next(iter(group.values())).by.replace("_", " ")
            return score_name, {cell: judgement.scores for cell, judgement in group.items()}
    return "modularity", {cell: [run["modularity"] for run in cell_runs] for cell, cell_runs in runs.items()}


def _draw_box(ax: Axes, scores: list[float], position: int, colour: str) -> None:
    """Draw a box, and each score as a dot. The dots are spread vertically so that equal scores stay visible."""
    ax.boxplot(
        scores,
        positions=[position],
        orientation="horizontal",
        widths=0.6,
        patch_artist=True,
        showfliers=False,
        boxprops={"facecolor": f"{colour}55"},
        medianprops={"color": colour, "linewidth": 2},
    )
    ax.scatter(scores, position + np.linspace(-0.15, 0.15, len(scores)), s=10, color=colour, zorder=3)


def _draw_convergence(ax: Axes, runs: Sequence[_Run], colour: str) -> None:
    """Draw the median and the range of the runs' best scores, from the point at which every run has one."""
    curves = [np.array(run["curve"]).T for run in runs if run["curve"]]
    if not curves:
        return
    start = max(evaluations[0] for evaluations, _ in curves)
    end = max(evaluations[-1] for evaluations, _ in curves)
    grid = np.geomspace(start, end, _POINTS_PER_CURVE)
    scores = np.array([_best_so_far(evaluations, best_scores, grid) for evaluations, best_scores in curves])
    ax.plot(grid, np.median(scores, axis=0), color=colour, marker="o", markevery=[-1], markersize=4)
    ax.fill_between(grid, scores.min(axis=0), scores.max(axis=0), color=colour, alpha=0.15, linewidth=0)


def _best_so_far(evaluations: np.ndarray, best_scores: np.ndarray, grid: np.ndarray) -> np.ndarray:
    """Look up a run's latest score at each point of the grid. The factor makes up for rounding in the grid."""
    latest = np.searchsorted(evaluations, grid * (1 + 1e-9), side="right") - 1
    return np.asarray(best_scores[latest.clip(min=0)])


def _style_row(box_axes: Axes, curve_axes: Axes, network: str, algorithms: list[str], score_name: str) -> None:
    box_axes.set_yticks(range(len(algorithms)), [printable(name) for name in algorithms], **PLAIN_TEXT)
    box_axes.set_ylim(len(algorithms) - 0.4, -0.6)
    box_axes.ticklabel_format(axis="x", useOffset=False)
    style_axes(box_axes, network, score_name, "")
    curve_axes.ticklabel_format(axis="y", useOffset=False)
    curve_axes.set_xscale("log")
    style_axes(curve_axes, "Convergence: median and range", "evaluations", "best score")
