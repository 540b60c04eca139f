"""Box plots and convergence curves of many runs."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .axes import NotebookFigure, tidy
from .scene import colour


def comparison_figure(cells: dict[tuple[str, str], Sequence[dict[str, Any]]], judged: Sequence[dict[Any, Any]]) -> Any:
    """One row for each network. `cells` holds the runs of each network and algorithm, and `judged` their scores."""
    networks, algorithms = (list(dict.fromkeys(key[part] for key in cells)) for part in (0, 1))
    figure = NotebookFigure(figsize=(12, (2.2 + 0.25 * len(algorithms)) * len(networks) + 0.4), layout="constrained")
    for network, (boxes, curves) in zip(networks, figure.subplots(len(networks), 2, squeeze=False)):
        here = {cell for cell, runs in cells.items() if runs and cell[0] == network}
        own = next((group for group in judged if group.keys() == here), {})  # Where all had one problem.
        for at, algorithm in enumerate(algorithms):
            if runs := cells.get((network, algorithm)):
                scores = own[network, algorithm].scores if own else [run["modularity"] for run in runs]
                looks = {
                    "boxprops": {"facecolor": f"{colour(at)}55"},
                    "medianprops": {"color": colour(at), "linewidth": 2},
                }
                boxes.boxplot(
                    scores,
                    positions=[at],
                    orientation="horizontal",
                    widths=0.6,
                    patch_artist=True,
                    showfliers=False,
                    **looks,
                )
                boxes.scatter(scores, at + np.linspace(-0.15, 0.15, len(scores)), s=10, color=colour(at), zorder=3)
                _curve(curves, runs, colour(at))
        boxes.set_yticks(range(len(algorithms)), algorithms, parse_math=False)
        boxes.set_ylim(len(algorithms) - 0.4, -0.6)
        boxes.ticklabel_format(axis="x", useOffset=False)
        curves.ticklabel_format(axis="y", useOffset=False)
        curves.set_xscale("log")
        tidy(boxes, network, next(iter(own.values())).by.replace("_", " ") if own else "modularity", "")
        tidy(curves, "Convergence: median and range", "evaluations", "best score")
    return figure


def _curve(ax: Any, runs: Sequence[dict[str, Any]], tint: str) -> None:
    curves = [np.array(run["curve"]).T for run in runs if run["curve"]]
    if curves:
        grid = np.geomspace(max(curve[0, 0] for curve in curves), max(curve[0, -1] for curve in curves), 100)
        values = np.array(
            [curve[1, (np.searchsorted(curve[0], grid * (1 + 1e-9), side="right") - 1).clip(min=0)] for curve in curves]
        )
        ax.plot(grid, np.median(values, axis=0), color=tint, marker="o", markevery=[-1], markersize=4)
        ax.fill_between(grid, values.min(axis=0), values.max(axis=0), color=tint, alpha=0.15, linewidth=0)
