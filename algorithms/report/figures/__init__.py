"""Figures for print, drawn with matplotlib. Each kind is a function `f(ax, scene)` that is listed in `FIGURE_KINDS`."""

from collections.abc import Callable, Sequence
from pkgutil import resolve_name
from typing import Any

from matplotlib.axes import Axes

from .. import FigureKind
from ..scene import Scene
from ..scene_builder import scene_of
from .axes import NotebookFigure


def result_figure(result: dict[str, Any], kinds: Sequence[FigureKind], ax: Axes | None = None) -> Any:
    """Draw the kinds one below the other on a new figure, or the first kind on `ax`. Returns the figure."""
    scene = scene_of(result)
    if ax is not None:
        _function_of(kinds[0])(ax, scene)
        return ax.figure
    width = max(kind.width for kind in kinds)
    heights = [kind.height for kind in kinds]
    figure = NotebookFigure(figsize=(width, sum(heights)), layout="constrained")
    rows = figure.subplots(len(kinds), squeeze=False, height_ratios=heights)
    for kind, (row_axes,) in zip(kinds, rows):
        _function_of(kind)(row_axes, scene)
    return figure


def _function_of(kind: FigureKind) -> Callable[[Axes, Scene], None]:
    return resolve_name(f"{__name__}.{kind.function}")
