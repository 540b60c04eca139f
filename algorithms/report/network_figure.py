"""The network for print, laid out as on the page."""

from typing import Any

import numpy as np
from matplotlib.collections import EllipseCollection, LineCollection, PolyCollection

from .axes import FOE, INK, MUTED, SOFT
from .captions import Captions
from .scene import colour, title_of

_TITLES, _NAMED_NODES = 24, 40
_CORNERS = 0.9 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])


def draw_network(ax: Any, scene: dict[str, Any]) -> None:
    best, captions = scene["solutions"][scene["best"]], Captions(ax)
    notes = _nodes(ax, scene, best, captions) if "points" in scene else _communities(ax, scene, best, captions)
    ax.annotate("   ".join(notes), (0, 0), (0, -9), "axes fraction", "offset points", fontsize=8, color=SOFT)
    ax.set_aspect("equal", adjustable="datalim")
    ax.margins(0.04)
    ax.autoscale_view()
    ax.yaxis.set_inverted(True)
    ax.set_axis_off()


def _discs(ax: Any, centres: np.ndarray, radii: np.ndarray, **looks: Any) -> None:
    how = {"units": "xy", "offsets": centres, "offset_transform": ax.transData, "zorder": 2}
    ax.add_collection(EllipseCollection(2 * radii, 2 * radii, 0, **how, **looks))
    ax.update_datalim(np.vstack([centres - radii[:, None], centres + radii[:, None]]))


def _nodes(ax: Any, scene: dict[str, Any], best: dict[str, Any], captions: Captions) -> list[str]:
    points, radii, homes = (np.array(each) for each in (scene["points"], scene["radii"], best["homes"]))
    edges, fills = np.array(scene["edges"], int).reshape(-1, 3), np.array(list(map(colour, homes)))
    friends, foes = edges[edges[:, 2] > 0, :2], edges[edges[:, 2] < 0, :2]
    tints = np.where(homes[friends[:, 0]] == homes[friends[:, 1]], fills[friends[:, 0]], MUTED)
    looks: dict[str, Any] = {"alpha": float(np.clip(10 / np.sqrt(len(edges) + 1), 0.1, 0.6)), "zorder": 1}
    ax.add_collection(LineCollection(list(points[foes]), colors=FOE, linewidths=0.6, linestyles=(0, (4, 3)), **looks))
    ax.add_collection(LineCollection(list(points[friends]), colors=list(tints), linewidths=0.8, **looks))
    shared, square = np.zeros(len(points), bool), np.array(scene["side"] or [0] * len(points), bool)
    shared[[node for node, _ in best["further"]]] = "slices" not in scene

    def painted(chosen: np.ndarray) -> dict[str, Any]:
        rims, widths = np.where(shared, INK, "white"), np.where(shared, 1.3, 0.5)
        return {"facecolors": fills[chosen], "edgecolors": rims[chosen], "linewidths": widths[chosen]}

    _discs(ax, points[~square], radii[~square], **painted(~square))
    corners = points[square, None] + radii[square, None, None] * _CORNERS
    ax.add_collection(PolyCollection(list(corners), zorder=2, **painted(square)))
    sizes = np.bincount(homes)
    for community in np.flatnonzero(sizes > (sizes.max() > 1))[:_TITLES].tolist():
        own = points[homes == community]
        where = np.median(own[:, 0]), np.quantile(own[:, 1], 0.04) - 3 * radii.mean()
        captions.title(np.array(where), title_of(scene, community), colour(community))
    for node in np.argsort(-radii, kind="stable").tolist() if len(points) <= _NAMED_NODES else ():
        captions.name(points[node] - (0, radii[node] * 1.1), (scene["labels"] or scene["names"])[node])
    notes = {
        "Dashed: negative edge.": len(foes),
        "Squares: second side.": square.any(),
        "Ringed: in several communities.": shared.any(),
        "Each node has the colour of the community in which it spent the most slices.": "slices" in scene,
        "Only each node's strongest edges are drawn.": not scene["all_edges"],
    }
    return [note for note, applies in notes.items() if applies]


def _communities(ax: Any, scene: dict[str, Any], best: dict[str, Any], captions: Captions) -> list[str]:
    discs, links = np.array(best["discs"]), np.array(best["links"], float).reshape(-1, 3)
    for chosen, tint, style in ((links[:, 2] > 0, MUTED, "solid"), (links[:, 2] < 0, FOE, "dashed")):
        widths = 0.2 + 5 * np.sqrt(np.abs(links[chosen, 2]) / np.abs(links[:, 2]).max(initial=1e-300))
        ends = list(discs[links[chosen, :2].astype(int), :2])
        ax.add_collection(LineCollection(ends, linewidths=widths, alpha=0.3, zorder=1, colors=tint, linestyles=style))
    _discs(ax, discs[:, :2], discs[:, 2], facecolors=list(map(colour, range(len(discs)))), edgecolors="white")
    for community in range(min(len(discs), _TITLES // 2)):
        captions.title(discs[community, :2], title_of(scene, community), colour(community))
    largest = (
        f"one of the {len(discs)} largest of {best['count']:,} communities"
        if len(discs) < best["count"]
        else "a community"
    )
    size = best["homes"].count(0)
    return [f"Each disc is {largest}; the largest has {size:,} nodes. A line's width is the weight between two."]
