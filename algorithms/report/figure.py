"""A result as a matplotlib figure: the network, and on request the charts."""

from collections.abc import Sequence
from pkgutil import resolve_name
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ...framework.errors import InputError
from . import FigureKind
from .axes import MUTED, NotebookFigure, printable, tidy
from .scene import COLOURS, colour, scene_of, title_of

_BARS, _KEYS = 40, 12
_BLOCK = 0.09  # Half the width of a slice's blocks.


def result_figure(result: dict[str, Any], kinds: Sequence[FigureKind], ax: Any = None) -> Any:
    scene = scene_of(result)
    painters = [resolve_name(f"{__package__}.{kind.function}") for kind in kinds]
    if ax is not None:
        painters[0](ax, scene)
        return ax.figure
    heights = [kind.height for kind in kinds]
    figure = NotebookFigure(figsize=(max(kind.width for kind in kinds), sum(heights)), layout="constrained")
    for paint, (panel,) in zip(painters, figure.subplots(len(kinds), squeeze=False, height_ratios=heights)):
        paint(panel, scene)
    return figure


def _sizes(ax: Any, scene: dict[str, Any]) -> None:
    best = scene["solutions"][scene["best"]]
    sizes = np.bincount([*best["homes"], *(community for _, community in best["further"])])[:_BARS]
    ax.bar(range(len(sizes)), sizes, color=[colour(at) for at in range(len(sizes))])
    tidy(ax, "Sizes" + f" of the {_BARS} largest" * (best["count"] > _BARS), "community", "nodes")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, nbins=6))


def _convergence(ax: Any, scene: dict[str, Any]) -> None:
    generations, highest, mean = np.array(scene["progress"], float).reshape(-1, 3).T
    marker = "o" if len(generations) < 3 else None
    ax.plot(generations, mean, color=MUTED, linewidth=1, marker=marker, label="mean")
    ax.plot(generations, highest, color=COLOURS[0], linewidth=2, marker=marker, label="best")
    ax.legend(frameon=False, fontsize=8)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, nbins=6))
    ax.ticklabel_format(axis="y", useOffset=False)
    tidy(ax, "Convergence", "generation", scene["score"])


def _front(ax: Any, scene: dict[str, Any]) -> None:
    if not scene["objectives"]:
        raise InputError("This result has no front to draw: it has one objective. multiscale has two.")
    (x, y), solutions = scene["objectives"], scene["solutions"]
    groups = (
        (solutions, {"s": 12, "color": MUTED}),
        (
            [each for each in solutions if "level" in each],
            {"s": 60, "marker": "D", "color": COLOURS[1], "label": "level"},
        ),
        ([solutions[scene["best"]]], {"s": 36, "color": COLOURS[0], "label": "best"}),
    )
    for chosen, looks in groups:
        if chosen:
            ax.scatter(*([each["objectives"][name] for each in chosen] for name in (x, y)), **looks)
    ax.legend(fontsize=8, loc="lower left")
    tidy(ax, "Front", x.replace("_", " "), y.replace("_", " "))


def _flows(ax: Any, scene: dict[str, Any]) -> None:
    if "flows" not in scene:
        raise InputError("This result has no flows to draw: it has no slices. See --time.")
    flows, way = scene["flows"], np.linspace(0, 1, 12)
    bands = []
    for at, _, _, start, end, height in flows["ribbons"]:
        x, y = at + _BLOCK + way * (1 - 2 * _BLOCK), start + (end - start) * way * way * (3 - 2 * way)
        bands.append(np.column_stack([np.append(x, x[::-1]), np.append(y, y[::-1] + height)]))
    ax.add_collection(PolyCollection(bands, facecolors=[colour(each[1]) for each in flows["ribbons"]], alpha=0.45))
    slices, communities, tops, heights = np.array(flows["blocks"]).T
    ax.bar(slices, heights, 2 * _BLOCK, tops, color=[colour(int(each)) for each in communities])
    ticks = range(0, len(scene["slices"]), -(-len(scene["slices"]) // 7))
    ax.set_xticks(ticks, [scene["slices"][at].replace(" ", "\n") for at in ticks], parse_math=False)
    ax.set(ylim=(flows["height"], 0), yticks=[])
    keys = [at for at in dict.fromkeys(communities.astype(int).tolist()) if 0 <= at < _KEYS]
    titles = [printable(title_of(scene, at)) for at in keys]
    legend = ax.legend(
        [Patch(color=colour(at)) for at in keys],
        [" "] * len(keys),
        frameon=False,
        fontsize=8,
        bbox_to_anchor=(1, 1),
        loc="upper left",
    )
    for text, title in zip(legend.get_texts(), titles):
        text.set(text=title, parse_math=False)
    tidy(ax, "Flows between slices", "start of the slice", "nodes")
