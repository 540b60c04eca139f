"""A result as a matplotlib figure."""

from collections import Counter
from io import BytesIO
from typing import Any

import numpy as np
from matplotlib.collections import EllipseCollection, LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from .scene import COLOURS, scene_of

INK, MUTED, FOE = "#1c2330", "#9aa3b2", "#c9302c"
_NAMED_NODES, _BARS = 40, 40


class NotebookFigure(Figure):
    """Shows itself in a notebook, though pyplot never heard of it."""

    def _repr_png_(self) -> bytes:
        self.savefig(image := BytesIO(), format="png")
        return image.getvalue()


def colour(community: int) -> str:
    return COLOURS[community % len(COLOURS)]


def tidy(ax: Any, title: str, x: str, y: str) -> None:
    ax.set_title(title, loc="left", fontsize=10, fontweight="bold", color=INK, parse_math=False)
    ax.set_xlabel(x, fontsize=9, parse_math=False)
    ax.set_ylabel(y, fontsize=9, parse_math=False)
    ax.tick_params(labelsize=8, color=MUTED)
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(MUTED)


def result_figure(result: dict[str, Any], ax: Any = None) -> Any:
    scene = scene_of(result)
    best = scene["solutions"][scene["best"]]
    if ax is not None:
        _network(ax, scene, best)
        return ax.figure
    figure = NotebookFigure(figsize=(12, 7), layout=ConstrainedLayoutEngine(w_pad=0.15, h_pad=0.1))
    panels = [_sizes, _convergence, *([_front] if scene["objectives"] else [])]
    grid = figure.add_gridspec(len(panels), 2, width_ratios=(2.4, 1))
    main = figure.add_subplot(grid[:, 0])
    _network(main, scene, best)
    count = len(best["communities"])
    headline = f"{count:,} communit{'y' if count == 1 else 'ies'}, modularity {best['modularity']:.4f}"
    figure.suptitle(headline, x=0.15 / 12, ha="left", fontsize=16, fontweight="bold", color=INK)
    main.set_title(f"{scene['title']} · {scene['facts']}", loc="left", fontsize=9, color="#5b6575", parse_math=False)
    for row, panel in enumerate(panels):
        panel(figure.add_subplot(grid[row, 1]), scene, best)
    return figure


def _network(ax: Any, scene: dict[str, Any], best: dict[str, Any]) -> None:
    notes = _nodes(ax, scene, best) if "points" in scene else _communities(ax, best)
    ax.annotate("   ".join(notes), (0, 0), xycoords="axes fraction", fontsize=8, color="#5b6575")
    ax.set_aspect("equal", adjustable="datalim")
    ax.autoscale_view()
    ax.margins(0.06)
    ax.set_axis_off()


def _discs(ax: Any, centres: np.ndarray, radii: np.ndarray, **looks: Any) -> None:
    ax.add_collection(
        EllipseCollection(2 * radii, 2 * radii, 0, units="xy", offsets=centres, offset_transform=ax.transData, **looks)
    )
    ax.update_datalim(np.vstack([centres - radii[:, None], centres + radii[:, None]]))


def _nodes(ax: Any, scene: dict[str, Any], best: dict[str, Any]) -> list[str]:
    points, radii, edges = (
        np.array(scene["points"]),
        np.array(scene["radii"]),
        np.array(scene["edges"], int).reshape(-1, 3),
    )
    labels = np.zeros(len(points), int)
    for label, members in reversed(list(enumerate(best["communities"]))):
        labels[members] = label
    fills, fade = (
        np.array([colour(label) for label in labels]),
        float(np.clip(12 / np.sqrt(len(edges) + 1), 0.12, 0.6)),
    )
    friends, foes = edges[edges[:, 2] > 0, :2], edges[edges[:, 2] < 0, :2]
    tints = np.where(labels[friends[:, 0]] == labels[friends[:, 1]], fills[friends[:, 0]], MUTED)
    ax.add_collection(
        LineCollection(
            list(points[foes]), colors=FOE, linewidths=0.7, linestyles=(0, (4, 3)), alpha=fade * 0.8, zorder=1
        )
    )
    ax.add_collection(LineCollection(list(points[friends]), colors=list(tints), linewidths=0.8, alpha=fade, zorder=1))
    times = Counter(node for members in best["communities"] for node in members)
    shared = np.array([times[node] > 1 for node in range(len(points))])
    square = np.array(scene["side"] or [0] * len(points), bool)
    rims, widths = np.where(shared, INK, "white"), np.where(shared, 1.3, 0.5)
    round_ = ~square
    _discs(
        ax,
        points[round_],
        radii[round_],
        facecolors=fills[round_],
        edgecolors=rims[round_],
        linewidths=widths[round_],
        zorder=2,
    )
    corners = points[square, None] + 0.9 * radii[square, None, None] * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    ax.add_collection(
        PolyCollection(
            list(corners),
            facecolors=fills[square],
            edgecolors=rims[square],
            linewidths=widths[square],
            zorder=2,
        )
    )
    named = (
        range(len(points))
        if len(points) <= _NAMED_NODES
        else [max(members, key=radii.__getitem__) for members in best["communities"][:12]]
    )
    for node in named:
        text = "".join(filter(str.isprintable, (scene["labels"] or scene["names"])[node]))[:24]
        where = points[node] + (0, radii[node] * 1.15)
        halo = [withStroke(linewidth=2.5, foreground="white")]
        ax.text(
            *where,
            text,
            fontsize=8,
            ha="center",
            va="bottom",
            color=INK,
            parse_math=False,
            path_effects=halo,
            zorder=3,
        )
    notes = {
        "dashed: negative edge": len(foes),
        "squares: second side": square.any(),
        "ringed: in several communities": shared.any(),
    }
    return [note for note, applies in notes.items() if applies]


def _communities(ax: Any, best: dict[str, Any]) -> list[str]:
    discs, links = np.array(best["discs"]), np.array(best["links"], float).reshape(-1, 3)
    for chosen, looks in (
        (links[:, 2] > 0, {"colors": MUTED}),
        (links[:, 2] < 0, {"colors": FOE, "linestyles": "dashed"}),
    ):
        widths = 0.2 + 5 * np.sqrt(np.abs(links[chosen, 2]) / np.abs(links[:, 2]).max(initial=1e-300))
        ends = discs[links[chosen, :2].astype(int), :2]
        ax.add_collection(LineCollection(list(ends), linewidths=widths, alpha=0.35, zorder=1, **looks))
    _discs(
        ax,
        discs[:, :2],
        discs[:, 2],
        facecolors=[colour(at) for at in range(len(discs))],
        edgecolors="white",
        zorder=2,
    )
    for (x, y, radius), members in zip(discs, best["communities"]):
        if radius > 0.045:
            ax.text(
                x,
                y,
                f"{len(members):,}",
                fontsize=7,
                ha="center",
                va="center",
                color="white",
                fontweight="bold",
            )
    left_out = f" (the {len(discs)} largest)" if len(discs) < len(best["communities"]) else ""
    return [f"Each disc is a community{left_out}. Its area is its size, and a line's width the weight between two."]


def _sizes(ax: Any, scene: dict[str, Any], best: dict[str, Any]) -> None:
    sizes = [len(members) for members in best["communities"][:_BARS]]
    ax.bar(range(len(sizes)), sizes, color=[colour(at) for at in range(len(sizes))])
    tidy(ax, "Sizes" + f" of the {_BARS} largest" * (len(best["communities"]) > _BARS), "community", "nodes")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, nbins=6))


def _convergence(ax: Any, scene: dict[str, Any], best: dict[str, Any]) -> None:
    generations, highest, mean = np.array(scene["progress"], float).reshape(-1, 3).T
    marker = "o" if len(generations) < 3 else None
    ax.plot(generations, mean, color=MUTED, linewidth=1, marker=marker, label="mean")
    ax.plot(generations, highest, color=COLOURS[0], linewidth=2, marker=marker, label="best")
    ax.legend(frameon=False, fontsize=8)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, nbins=6))
    ax.ticklabel_format(axis="y", useOffset=False)
    tidy(ax, "Convergence", "generation", scene["score"])


def _front(ax: Any, scene: dict[str, Any], best: dict[str, Any]) -> None:
    x, y = scene["objectives"]
    groups = (
        (scene["solutions"], {"s": 12, "color": MUTED}),
        (
            [each for each in scene["solutions"] if "level" in each],
            {"s": 60, "marker": "D", "color": COLOURS[3], "label": "level"},
        ),
        ([best], {"s": 36, "color": COLOURS[0], "label": "best"}),
    )
    for solutions, looks in groups:
        if solutions:
            ax.scatter(*([each["objectives"][name] for each in solutions] for name in (x, y)), **looks)
    ax.legend(fontsize=8, loc="lower left")
    tidy(ax, "Front", x.replace("_", " "), y.replace("_", " "))
