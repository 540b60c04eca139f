"""Pictures of a result: an interactive page, figures for print, and a notebook cell.

All of them are drawn from the result's JSON alone, so they need no network file. This module imports neither NumPy nor
matplotlib until something is drawn, so that the command line can list `FIGURE_KINDS` quickly.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...framework.errors import InputError, require, unknown
from ...framework.storage.files import PathLike, atomic_write, ensure_writable, write_text

# The file name suffixes that `save_picture` can write.
PICTURE_SUFFIXES = (".html", ".png", ".svg", ".pdf")

_DOTS_PER_INCH = 150


@dataclass(frozen=True)
class FigureKind:
    """A kind of figure for print.

    Attributes:
        description: What the figure shows, for help texts.
        function: The function `f(ax, scene)` that draws it, as "module:name" in the package `figures`. It is given by
            name because its module imports matplotlib.
        width, height: Its size in inches.
    """

    description: str
    function: str
    width: float = 5.5
    height: float = 3.4


FIGURE_KINDS = {
    "network": FigureKind("The network, coloured by community.", "network:draw_network", width=10, height=7.2),
    "front": FigureKind("The Pareto front of a search with several objectives.", "charts:draw_front"),
    "convergence": FigureKind("The best and the mean score in each generation.", "charts:draw_convergence"),
    "flows": FigureKind("How nodes move between communities over time.", "flows:draw_flows", width=10, height=5.0),
    "sizes": FigureKind("The number of nodes in each community.", "charts:draw_sizes"),
}
DEFAULT_FIGURE_KIND = "network"


def check_picture(path: PathLike) -> None:
    """Raise an `InputError` if a picture could not be saved to `path`. Call it before a long search."""
    suffix = Path(path).suffix.lower()
    if suffix not in PICTURE_SUFFIXES:
        raise InputError(f"Cannot write {path}: a picture's name must end in one of {', '.join(PICTURE_SUFFIXES)}.")
    if suffix != ".html":
        require("matplotlib", "plot")
    ensure_writable(path)


def draw(result: dict[str, Any], kinds: str | Sequence[str], ax: Any = None) -> Any:
    """Draw a result's JSON, and return the matplotlib figure.

    Several kinds are drawn one below the other. If `ax` is given, only the first kind is drawn, on those axes.
    """
    if isinstance(kinds, str):
        kinds = [kinds]
    unknown_kinds = [kind for kind in kinds if kind not in FIGURE_KINDS]
    if unknown_kinds:
        raise unknown("figure", unknown_kinds[0], FIGURE_KINDS)
    require("matplotlib", "plot")
    from .figures import result_figure

    return result_figure(result, [FIGURE_KINDS[kind] for kind in kinds or [DEFAULT_FIGURE_KIND]], ax)


def save_picture(result: dict[str, Any], path: PathLike, kinds: str | Sequence[str] = ()) -> None:
    """Save a result's JSON as a page or as a figure of the given kinds, depending on the suffix of `path`."""
    if Path(path).suffix.lower() == ".html":
        from .page import result_page

        write_text(path, result_page(result))
    else:
        save_figure(draw(result, kinds), path)


def save_figure(figure: Any, path: PathLike) -> None:
    """Save a matplotlib figure. If that fails, an existing file at `path` is left as it was."""
    image_format = Path(path).suffix.lower().removeprefix(".")
    with atomic_write(path) as stream:
        figure.savefig(stream, format=image_format, dpi=_DOTS_PER_INCH)
