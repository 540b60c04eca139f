"""The small charts: the Pareto front, the convergence, and the sizes of the communities."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator

from ....framework.errors import InputError
from ..colours import GREY, PALETTE, community_colour
from ..scene import Scene, Solution, best_communities, best_solution
from .axes import style_axes

_MAX_BARS = 40


def draw_front(ax: Axes, scene: Scene) -> None:
    """Plot the solutions by their first two objectives, and mark the levels and the best solution."""
    objectives = scene["front_axes"]
    if objectives is None:
        raise InputError(
            "This result has no front to draw, because its search had one objective. "
            "Use an algorithm with several objectives, such as multiscale."
        )

    def scatter(solutions: list[Solution], **style: Any) -> None:
        x = [solution["objectives"][objectives["x"]] for solution in solutions]
        y = [solution["objectives"][objectives["y"]] for solution in solutions]
        ax.scatter(x, y, **style)

    scatter(scene["solutions"], s=12, color=GREY)
    levels = [solution for solution in scene["solutions"] if solution["is_level"]]
    if levels:
        scatter(levels, s=60, marker="D", color=PALETTE[1], label="level")
    scatter([best_solution(scene)], s=36, color=PALETTE[0], label="best")
    ax.legend(fontsize=8, loc="lower left")
    style_axes(ax, "Pareto front", objectives["x"].replace("_", " "), objectives["y"].replace("_", " "))


def draw_convergence(ax: Axes, scene: Scene) -> None:
    """Plot the best and the mean score of each generation."""
    convergence = scene["convergence"]
    generations, best, mean = np.array([convergence["generations"], convergence["best"], convergence["mean"]], float)
    # A line through one or two points is hard to see.
    marker = "o" if len(generations) < 3 else None
    ax.plot(generations, mean, color=GREY, linewidth=1, marker=marker, label="mean")
    ax.plot(generations, best, color=PALETTE[0], linewidth=2, marker=marker, label="best")
    ax.legend(frameon=False, fontsize=8)
    _use_integer_ticks(ax.xaxis)
    ax.ticklabel_format(axis="y", useOffset=False)
    style_axes(ax, "Convergence", "generation", convergence["score_name"])


def draw_sizes(ax: Axes, scene: Scene) -> None:
    """Draw a bar for each of the largest communities."""
    communities = best_communities(scene)
    all_sizes = np.bincount(communities["main"] + communities["further"]["communities"])
    sizes = all_sizes[:_MAX_BARS]
    ax.bar(range(len(sizes)), sizes, color=[community_colour(community) for community in range(len(sizes))])
    title = f"Sizes of the {_MAX_BARS} largest communities" if len(all_sizes) > _MAX_BARS else "Community sizes"
    style_axes(ax, title, "community", "nodes")
    _use_integer_ticks(ax.xaxis)
    _use_integer_ticks(ax.yaxis)


def _use_integer_ticks(axis: Axis) -> None:
    axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, nbins=6))
